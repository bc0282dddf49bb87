"""The numbers of control charts."""

from dataclasses import dataclass
from enum import Enum
from functools import cache, partial
from itertools import accumulate

import numpy as np

from chemometrics.core.arrays import Floats, Objects
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import same_spelling
from chemometrics.core.tolerances import whole
from chemometrics.quality import shewhart
from chemometrics.quality.counts import count_chart
from chemometrics.quality.points import Points
from chemometrics.quality.rules import BEYOND, broken_rules, chosen_rules
from chemometrics.quality.shewhart import STAGE, Chart
from chemometrics.quality.stages import stage_starts, staged
from chemometrics.quality.weighted import ewma_chart
from chemometrics.studies.declared import settings
from chemometrics.studies.declared.roles import EXCLUDE, MONITOR, ROLE, SAMPLE, STUDY
from chemometrics.studies.given import Given, check_room
from chemometrics.studies.records import Records

_LARGEST_FOR_RANGES = 10
_EWMA_WEIGHT = 0.2
_BEYOND_RULE = 1  # its number in every set


class Statistic(Enum):
    """What a chart's points are. The values are the charts' titles."""

    INDIVIDUALS = "Individual readings"
    MOVING_RANGES = "Moving ranges"
    MEANS = "Means"
    RANGES = "Ranges"
    DEVIATIONS = "Standard deviations"
    EWMA = "EWMA"
    FRACTION_DEFECTIVE = "Fraction defective"
    NUMBER_DEFECTIVE = "Number defective"
    DEFECTS = "Defects"
    DEFECTS_A_UNIT = "Defects a unit"


COUNT_STATISTICS = {
    "p": Statistic.FRACTION_DEFECTIVE,
    "np": Statistic.NUMBER_DEFECTIVE,
    "c": Statistic.DEFECTS,
    "u": Statistic.DEFECTS_A_UNIT,
}


@dataclass(frozen=True, eq=False, kw_only=True)
class ControlResult:
    """The points are the rows in use that have a reading, in the table's order."""

    records: Records
    row_names: list[str]  # of every row of the table
    row_roles: Objects  # likewise; empty for a row without one
    skipped_rows: np.ndarray  # in use, but without a reading
    rows: np.ndarray  # of the points
    readings: Floats  # a row a point
    stages: Objects | None
    multiple: float
    charts: dict[Statistic, Chart]  # the level first, then any of the spread, then any EWMA
    patterns: dict[str, np.ndarray]  # by run rule: the points of the first chart that complete one
    unsuited_rules: list[str]

    @property
    def names(self) -> list[str]:
        """Of the points."""
        return [self.row_names[row] for row in self.rows]

    @property
    def is_study(self) -> np.ndarray:
        """The points that set the limits. The others are monitored."""
        return self.row_roles[self.rows] == STUDY

    @property
    def breaks_a_rule(self) -> np.ndarray:
        """The points of the first chart that are beyond a limit, or complete a pattern."""
        first_chart = next(iter(self.charts.values()))
        return np.any([first_chart.signals, *self.patterns.values()], axis=0)

    @property
    def signals(self) -> np.ndarray:
        """The points that signal in any way, on any chart."""
        return np.any([self.breaks_a_rule, *(chart.signals for chart in self.charts.values())], axis=0)


def calculate(given: Given) -> ControlResult:
    """Chart the rows, in stages if a column has them."""
    return chart_rows(given, given.records.find(STAGE))


def chart_rows(given: Given, stage_column: int | None) -> ControlResult:
    """Set the limits from the rows of the study, and judge all rows by them."""
    records = given.records
    roles = records.roles((STUDY, MONITOR))
    in_use = roles != EXCLUDE
    name_column = records.find(SAMPLE)
    columns = records.other_columns([records.column(ROLE), name_column, stage_column])
    check_room("variables", len(columns) + (stage_column is not None), given.room.variables, exactly=True)
    holds = given.settings[settings.CHART]
    multiple = given.settings[settings.LIMITS_AT]
    records.check_numbers(in_use, columns, blanks=True)
    names = [name or str(row + 1) for row, name in enumerate(records.labels(name_column, in_use))]

    has_value = records.filled[:, columns if holds == settings.READINGS else columns[:1]].any(axis=1)
    is_point = in_use & has_value
    rows = np.flatnonzero(is_point)
    readings = records.numbers[rows][:, columns]
    is_study = roles[rows] == STUDY
    if is_study.sum() < 2:
        raise ChemometricsError(
            f"The limits need at least 2 rows with the role {STUDY}; there are {is_study.sum()}."
        )
    stages = None if stage_column is None else _read_stages(records, stage_column, in_use, rows, is_study)
    if holds == settings.READINGS:
        charts = _staged_charts(readings, is_study, stages, multiple)
    else:
        _check_counts(records, is_point, columns, holds)
        charts = {COUNT_STATISTICS[holds]: _count_chart(holds, readings, is_study, stages, multiple)}

    rules = chosen_rules(given.settings[settings.RULES])
    broken = broken_rules(next(iter(charts.values())), rules | {_BEYOND_RULE: BEYOND})
    return ControlResult(
        records=records,
        row_names=names,
        row_roles=roles,
        skipped_rows=np.flatnonzero(in_use & ~has_value),
        rows=rows,
        readings=readings,
        stages=stages,
        multiple=multiple,
        charts=charts,
        patterns={rules[number]: broken[number] for number in sorted(broken) if number != _BEYOND_RULE},
        unsuited_rules=[rule for number, rule in rules.items() if number not in broken],
    )


def _read_stages(
    records: Records, column: int, in_use: np.ndarray, rows: np.ndarray, is_study: np.ndarray
) -> Objects:
    """A blank goes on with the stage above it."""
    labels = same_spelling(records.labels(column, in_use), STAGE)
    stages = np.array(list(accumulate(labels, lambda above, label: label or above)), object)[rows]
    starts = np.flatnonzero(stage_starts(stages))
    too_short = starts[np.add.reduceat(is_study.astype(int), starts) < 2]
    if too_short.size:
        remedy = f"That starts a stage, whose limits need 2 rows with the role {STUDY}."
        raise records.refusal(int(rows[too_short[0]]), column, remedy)
    return stages


def _staged_charts(
    readings: Floats, is_study: np.ndarray, stages: Objects | None, multiple: float
) -> dict[Statistic, Chart]:
    @cache
    def charts_of_stage(start: int | None, stop: int | None) -> dict[Statistic, Chart]:
        in_stage = readings[start:stop]
        return _charts_of_readings(Points(in_stage, in_stage[is_study[start:stop]]), (multiple, multiple))

    def chart_of_stage(statistic: Statistic, rows: slice) -> Chart:
        return charts_of_stage(rows.start, rows.stop)[statistic]

    return {
        statistic: staged(stages, len(readings), partial(chart_of_stage, statistic))
        for statistic in (*_level_and_spread(readings.shape[1]), Statistic.EWMA)
    }


def _level_and_spread(subgroup_size: int) -> tuple[Statistic, Statistic]:
    if subgroup_size == 1:
        return Statistic.INDIVIDUALS, Statistic.MOVING_RANGES
    if subgroup_size <= _LARGEST_FOR_RANGES:
        return Statistic.MEANS, Statistic.RANGES
    return Statistic.MEANS, Statistic.DEVIATIONS


def _charts_of_readings(points: Points, multiples: tuple[float, float]) -> dict[Statistic, Chart]:
    level, spread = _level_and_spread(points.all.shape[1])
    mean, sigma = points.standards(None, None, "sd" if spread is Statistic.DEVIATIONS else "range")
    if spread is Statistic.MOVING_RANGES:
        spread_chart = shewhart.moving_range_chart(points, 2, sigma, multiples)
    elif spread is Statistic.RANGES:
        spread_chart = shewhart.range_chart(points.all, sigma, multiples)
    else:
        spread_chart = shewhart.deviation_chart(points.all, sigma, multiples)
    return {
        level: shewhart.mean_chart(points.all, mean, sigma, multiples),
        spread: spread_chart,
        Statistic.EWMA: ewma_chart(points.all, *points.standards(None, None), multiples, _EWMA_WEIGHT),
    }


def _count_chart(
    kind: str, readings: Floats, is_study: np.ndarray, stages: Objects | None, multiple: float
) -> Chart:
    return count_chart(
        kind="u" if kind == "c" else kind,  # a c chart is a u chart of samples of size 1
        counts=readings[:, 0],
        sizes=None if kind == "c" else readings[:, 1],
        new=None,
        new_sizes=None,
        standard=None,
        multiple=np.array([multiple]),
        average=False,
        exclude=np.flatnonzero(~is_study).astype(float) + 1,
        stages=stages,
    )


def _check_counts(records: Records, is_point: np.ndarray, columns: list[int], kind: str) -> None:
    has_sizes = kind != "c"
    if len(columns) != 1 + has_sizes:
        wanted = "a column of counts and one of sizes" if has_sizes else "a column of counts"
        raise ChemometricsError(f"A {kind} chart takes {wanted}; the table has {len(columns)}.")
    counts = whole(records.numbers[:, columns[0]])
    is_no_count = (counts < 0) | (counts % 1 > 0)
    records.refuse_any(is_point & is_no_count, columns[0], "A count is a whole number, 0 or more.")
    if not has_sizes:
        return
    sizes = whole(records.numbers[:, columns[1]])
    counts_items = kind != "u"
    is_no_size = ~(sizes > 0) | (counts_items & (sizes % 1 > 0))
    records.refuse_any(is_point & is_no_size, columns[1], "The count needs its sample's size.")
    if counts_items:
        records.refuse_any(is_point & (counts > sizes), columns[0], "That is more defectives than items.")
