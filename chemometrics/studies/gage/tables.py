"""The tables of a gage study."""

from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import Floats, counted
from chemometrics.studies.declared.roles import EXCLUDE, OPERATOR, PART, ROLE, STUDY, VALUE
from chemometrics.studies.gage.findings import ENOUGH_CATEGORIES, GOOD, USABLE
from chemometrics.studies.gage.result import GageResult
from chemometrics.studies.given import Room
from chemometrics.studies.plotting import Cloud, Line, Marks, captions
from chemometrics.studies.tables import Column, Columns, Headline, Holds, Tables, columns_of

_SOURCES = ("Repeatability", "Reproducibility", "Gage R&R", "Parts")


@dataclass(frozen=True)
class OperatorDrawn:
    """One operator's series."""

    readings: Column
    ranges: Column
    means: Column


@dataclass(frozen=True, kw_only=True)
class GageDrawn:
    """The columns of its charts."""

    operator_names: Column
    by_operator: Column  # where each reading stands in that chart
    by_part: Column
    part_means: Line
    operator_means: Line
    ranges: Cloud
    mean_range: Line
    range_limit: Line
    operators: list[OperatorDrawn]
    sources: Column
    of_variance: Column
    of_study: Column
    of_tolerance: Column

    @property
    def columns(self) -> Columns:
        """As the table of plots has them."""
        shapes = (self.part_means, self.operator_means, self.ranges, self.mean_range, self.range_limit)
        return [
            self.operator_names,
            self.by_operator,
            self.by_part,
            *(column for shape in shapes for column in shape.columns),
            *(column for one in self.operators for column in (one.readings, one.ranges, one.means)),
            self.sources,
            self.of_variance,
            self.of_study,
            self.of_tolerance,
        ]


def tabulate(result: GageResult) -> Tables[GageDrawn]:
    """Lay the result out."""
    drawn = _drawn(result)
    return Tables(
        headlines=_headlines(result),
        sections=[_components(result), columns_of(result.anova), _estimates(result)],
        further_headlines=_further(result),
        samples=_by_row(result),
        plots=drawn.columns,
        drawn=drawn,
        room=Room(classes=result.drawn_operators),
    )


def _headlines(result: GageResult) -> list[Headline]:
    parts, operators = result.crossed.counts.shape
    size = f"{counted(parts, 'part')}, {counted(operators, 'operator')}"
    of_operators = "AV: what the operators add" if operators > 1 else "One operator cannot show it"
    of_repeats = "EV: the standard deviation of one operator's repeats"
    grades = f"Of all the variation; under {GOOD} is good, and over {USABLE} is not acceptable"
    both = result.estimates["Gage R&R"]
    method = " by ANOVA" if result.is_by_ranges else ""
    of_study, of_tolerance = (
        "" if np.isnan(lower) else f". From {lower:.1f} to {upper:.1f}{method}"
        for _, lower, upper in (both.of_study, both.of_tolerance)
    )
    of_categories = f"ndc: groups of parts that it tells apart; {ENOUGH_CATEGORIES} are needed"
    return [
        Headline("Readings", int(result.crossed.counts.sum()), size),
        Headline("Repeatability", result.repeatability.deviation, of_repeats),
        Headline("Reproducibility", result.reproducibility.deviation, of_operators),
        Headline("Gage R&R", result.both.deviation, "Both together"),
        Headline("% of study", result.both.of_study, grades + of_study),
        Headline(
            "% of tolerance",
            result.both.of_tolerance,
            f"6 deviations of the gage, against the Tolerance{of_tolerance}",
        ),
        Headline("Categories", result.categories, of_categories),
        Headline(
            "Signals", int(result.ranges.is_wide.sum()), "Ranges of repeats beyond their limit", is_alarm=True
        ),
    ]


def _components(result: GageResult) -> Columns:
    sources = (result.repeatability, result.reproducibility, result.both, result.parts, result.total)
    return columns_of(
        {
            "Source": [*_SOURCES, "Total", "Categories"],
            "Value": [*(source.deviation for source in sources), result.categories],
            "Contribution": [*(source.of_variance for source in sources), np.nan],
            "Study": [*(source.of_study for source in sources), np.nan],
            "Tolerance": [*(source.of_tolerance for source in sources), np.nan],
        }
    )


def _estimates(result: GageResult) -> Columns:
    estimates = result.estimates.values()
    of_study, of_tolerance = (
        np.transpose([getattr(one, name) for one in estimates]) for name in ("of_study", "of_tolerance")
    )
    return [
        Column("By ANOVA, with 90% limits", list(result.estimates)),
        Column("Deviation", [one.deviation for one in estimates]),
        *map(Column, ("% of study", "Lower", "Upper"), of_study),
        *map(Column, ("% of tolerance", "Lower", "Upper"), of_tolerance),
    ]


def _further(result: GageResult) -> list[Headline]:
    estimates = result.estimates
    return [
        Headline("Operators", estimates["Operators"].deviation, "By ANOVA: some read higher than others"),
        Headline("Interaction", estimates["Interaction"].deviation, "By ANOVA: that depends on the part"),
        Headline("Resolution", result.resolution, "The least step between two readings"),
    ]


def _by_row(result: GageResult) -> Columns:
    ranges = result.ranges
    is_wide = np.zeros(len(result.records), bool)
    for part, operator in zip(ranges.parts[ranges.is_wide], ranges.operators[ranges.is_wide], strict=True):
        is_wide |= (result.part_numbers == part + 1) & (result.operator_numbers == operator + 1)
    roles = np.where(result.in_use, STUDY, EXCLUDE)
    return [
        Column(PART, result.part_labels),
        Column(OPERATOR, result.operator_labels),
        Column(ROLE, np.where(result.records.has_content, roles, "")),
        Column(VALUE, result.values),
        Column("Part number", result.part_numbers),
        Column(
            "Signal", np.where(is_wide, "The range of these repeats is beyond its limit", ""), Holds.SIGNALS
        ),
    ]


def _means(key: str, values: Floats, numbers: Floats, count: int) -> Line:
    x = np.arange(1, count + 1)
    return Line.of(key, x, [values[numbers == number].mean() for number in x])


def _drawn(result: GageResult) -> GageDrawn:
    crossed = result.crossed
    ranges = result.ranges
    parts, operators = crossed.counts.shape
    x = np.arange(1.0, len(ranges.values) + 1)
    pair_names = [
        f"{crossed.operators[operator]}, {crossed.parts[part]}"
        for part, operator in zip(ranges.parts, ranges.operators, strict=True)
    ]
    side_by_side = 0.5 * (result.operator_numbers - (operators + 1) / 2) / operators
    sources = (result.repeatability, result.reproducibility, result.both, result.parts)
    return GageDrawn(
        operator_names=Column("Operators", captions(crossed.operators, result.drawn_operators)),
        by_operator=Column("Operator", result.operator_numbers),
        by_part=Column("Part", result.part_numbers + side_by_side),
        part_means=_means("Parts", result.values, result.part_numbers, parts),
        operator_means=_means("Operators", result.values, result.operator_numbers, operators),
        ranges=Marks([], np.flatnonzero(ranges.is_wide), pair_names).cloud("Ranges", x, ranges.values),
        mean_range=Line.of("Center", x, ranges.center),
        range_limit=Line.of("UCL", x, ranges.upper),
        operators=[_operator_drawn(result, place) for place in range(result.drawn_operators)],
        sources=Column("Source", list(_SOURCES)),
        of_variance=Column("Contribution", np.array([source.of_variance for source in sources])),
        of_study=Column("Study", np.array([source.of_study for source in sources])),
        of_tolerance=Column("Tolerance", np.array([source.of_tolerance for source in sources])),
    )


def _operator_drawn(result: GageResult, place: int) -> OperatorDrawn:
    parts, operators = result.crossed.counts.shape
    means = result.crossed.cells.means.reshape(parts, operators)
    number = place + 1
    return OperatorDrawn(
        readings=Column(
            f"Readings {number}", np.where(result.operator_numbers == number, result.values, np.nan)
        ),
        ranges=Column(
            f"Ranges {number}", np.where(result.ranges.operators == place, result.ranges.values, np.nan)
        ),
        means=Column(f"Means {number}", means[:, place] if place < operators else np.full(parts, np.nan)),
    )
