"""The numbers of a gage study."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from chemometrics.core.arrays import Floats, Objects
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import levels
from chemometrics.core.tolerances import slack_of
from chemometrics.quality import gage, gage_components
from chemometrics.quality.shewhart import range_chart
from chemometrics.quality.subgroups import within_sigma
from chemometrics.studies.declared import settings
from chemometrics.studies.declared.roles import EXCLUDE, OPERATOR, PART, STUDY, VALUE
from chemometrics.studies.given import Given
from chemometrics.studies.records import Records
from chemometrics.studies.tables import spread_over

MOST_DRAWN = 12  # operators
ALPHA = 0.1  # so that each limit alone has 95%


@dataclass(frozen=True)
class Source:
    """One source of variation. Its shares are percentages, and NaN where there is no tolerance."""

    deviation: float
    of_variance: float
    of_study: float
    of_tolerance: float


@dataclass(frozen=True, eq=False)
class Estimate:
    """One source by ANOVA. Each percentage is followed by its confidence limits."""

    deviation: float
    of_study: Floats
    of_tolerance: Floats


@dataclass(frozen=True, eq=False)
class Ranges:
    """The range chart of the repeats: a point for each pair that was measured, operator by operator."""

    parts: np.ndarray  # their places
    operators: np.ndarray
    values: Floats
    center: Floats
    upper: Floats
    is_wide: np.ndarray


@dataclass(frozen=True, eq=False, kw_only=True)
class GageResult:
    """The arrays have an entry for each row of the table."""

    records: Records
    in_use: np.ndarray
    values: Floats  # NaN in the rows without a reading in use
    part_labels: Objects
    operator_labels: Objects
    part_numbers: Floats  # from 1
    operator_numbers: Floats
    crossed: gage.Crossed
    repeatability: Source
    reproducibility: Source
    both: Source
    parts: Source
    total: Source
    categories: int
    anova: dict[str, Any]
    is_nested: bool
    is_by_ranges: bool
    tolerance: float | None
    estimates: dict[str, Estimate]  # by source, and by ANOVA whatever the method
    resolution: float  # the least step between two readings
    ranges: Ranges
    drawn_operators: int  # that the charts have room for


def calculate(given: Given) -> GageResult:
    """Divide the variation among its sources."""
    records = given.records
    in_use = records.roles([STUDY]) != EXCLUDE
    method = given.settings[settings.GAGE_METHOD]
    tolerance = given.settings[settings.TOLERANCE]
    records.check_numbers(in_use, [records.column(VALUE)], blanks=True)
    values = np.where(in_use, records.numbers[:, records.column(VALUE)], np.nan)
    has_reading = ~np.isnan(values)
    if not has_reading.any():
        raise ChemometricsError(f"No row with the role {STUDY} has a {VALUE}.")
    part_labels = read_labels(records, PART, has_reading)
    operator_labels = read_labels(records, OPERATOR, has_reading)
    rows = np.flatnonzero(has_reading)
    if method == settings.NESTED:
        part_labels = np.where(has_reading, operator_labels + " " + part_labels, part_labels)
    crossed = gage.crossed(values[rows], part_labels[rows], operator_labels[rows])

    is_nested = gage_components.is_nested(crossed)
    if is_nested:
        analysis = gage_components.of_nested(crossed)
        ev, av, _, grr, pv = analysis.by_source
        variances = {"EV": ev, "AV": av, "GRR": grr, "PV": pv, "TV": grr + pv}
    else:
        analysis = gage_components.of_crossed(crossed)
        variances = gage.gage_variances(crossed, method)
    table = gage.gage_table(variances, tolerance)
    lines = zip(table["Value"], table["Contribution"], table["Study"], table["Tolerance"], strict=True)
    repeatability, reproducibility, both, parts, total, _ = (Source(*line) for line in lines)
    return GageResult(
        records=records,
        in_use=in_use,
        values=values,
        part_labels=part_labels,
        operator_labels=operator_labels,
        part_numbers=spread_over(len(records), rows, levels(part_labels[rows])[1] + 1.0),
        operator_numbers=spread_over(len(records), rows, levels(operator_labels[rows])[1] + 1.0),
        crossed=crossed,
        repeatability=repeatability,
        reproducibility=reproducibility,
        both=both,
        parts=parts,
        total=total,
        categories=int(table["Value"][-1]),
        anova=gage_components.nested_anova(analysis) if is_nested else gage.gage_anova(crossed),
        is_nested=is_nested,
        is_by_ranges=method == "range" and not is_nested,
        tolerance=tolerance,
        estimates=_estimates(analysis, tolerance),
        resolution=_resolution(values[rows]),
        ranges=_ranges(crossed),
        drawn_operators=given.room.classes or min(len(crossed.operators), MOST_DRAWN),
    )


def read_labels(records: Records, heading: str, has_reading: np.ndarray) -> Objects:
    """A column in which no row that has a reading may be blank."""
    column = records.column(heading)
    labels = np.array(records.labels(column, has_reading), object)
    records.refuse_any(has_reading & (labels == ""), column, f"Each reading needs its {heading.lower()}.")
    return labels


def _estimates(analysis: gage_components.Analysis, tolerance: float | None) -> dict[str, Estimate]:
    def percentages(variances: Floats) -> Floats:
        of_study = 100 * np.sqrt(variances / variances[-2:].sum(axis=0))
        return np.array([of_study, 600 * np.sqrt(variances) / (tolerance or np.nan)])

    values = percentages(analysis.by_source)
    lower, upper = np.quantile(percentages(analysis.draws()), [ALPHA / 2, 1 - ALPHA / 2], axis=2)
    # Pooling an interaction may move an estimate just outside the limits, which take no notice of that.
    figures = np.stack([values, np.minimum(lower, values), np.maximum(upper, values)], axis=2)
    return {
        name: Estimate(float(np.sqrt(variance)), *figures[:, place])
        for place, (name, variance) in enumerate(
            zip(gage_components.SOURCES, analysis.by_source, strict=True)
        )
    }


def _resolution(values: Floats) -> float:
    steps = np.diff(np.unique(values))
    return float(steps[steps > slack_of(values)].min())


def _ranges(crossed: gage.Crossed) -> Ranges:
    operators, parts = np.nonzero(crossed.counts.T)
    repeats = crossed.readings[parts, operators]
    if repeats.shape[1] == 1:
        nothing = np.full(len(parts), np.nan)
        return Ranges(parts, operators, nothing, nothing, nothing, np.zeros(len(parts), bool))
    chart = range_chart(repeats, within_sigma(repeats), (3, 3))
    is_wide = chart.signals & (chart.values > chart.center)
    return Ranges(parts, operators, chart.values, chart.center, chart.upper, is_wide)
