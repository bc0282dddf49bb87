"""The numbers of control charts."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np

from chemometrics.core.arrays import Floats, Objects
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import same_spelling
from chemometrics.core.tolerances import whole
from chemometrics.quality.changes import by_own_scatter
from chemometrics.quality.rules import BEYOND, broken_rules, chosen_rules
from chemometrics.quality.series import Counted
from chemometrics.quality.shewhart import STAGE, Chart
from chemometrics.quality.stages import stage_starts
from chemometrics.studies.control.charting import Plan, Statistic, charts_of
from chemometrics.studies.control.stability import Process, Stability, judge, of_readings
from chemometrics.studies.declared import kinds, settings
from chemometrics.studies.declared.roles import EXCLUDE, MONITOR, ROLE, SAMPLE, STUDY
from chemometrics.studies.given import Given, check_room
from chemometrics.studies.records import Records

_BEYOND_RULE = 1  # its number in every set


@dataclass(frozen=True, eq=False, kw_only=True)
class ControlResult:
    """The points are the rows in use that have a reading, in the table's order."""

    records: Records
    row_names: list[str]  # of every row of the table
    row_roles: Objects  # likewise; empty for a row without one
    skipped_rows: np.ndarray  # in use, but without a reading
    rows: np.ndarray  # of the points
    readings: Floats  # a row a point
    excluded: Floats  # the readings of each of the `excluded_rows`
    excluded_rows: np.ndarray
    judged: Floats  # the readings, on the scale on which they should be normal
    stages: Objects | None
    plan: Plan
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
    def first_chart(self) -> Chart:
        """That of the level."""
        return next(iter(self.charts.values()))

    @cached_property
    def stabilities(self) -> list[Stability]:
        """Of each stage."""
        starts = np.flatnonzero([] if self.stages is None else stage_starts(self.stages))[1:]
        return [judge(self._process(places)) for places in np.split(np.arange(len(self.rows)), starts)]

    def _process(self, places: np.ndarray) -> Process:
        plan = self.plan
        readings = self.judged[places]
        is_study = self.is_study[places]
        if not plan.counts:
            known = (plan.center, plan.sigma)
            return of_readings(
                readings, places, is_study, known, allows_autocorrelation=plan.is_autocorrelated
            )
        sizes = np.ones(len(places)) if plan.counts == "c" else readings[:, 1]
        level = Counted(
            places=places,
            values=readings[:, 0] / sizes,
            weights=sizes,
            center=plan.center,
            is_fraction=plan.counts in ("p", "np"),
        )
        return Process(by_own_scatter(level) if plan.is_laney else level, None, is_study)

    @property
    def breaks_a_rule(self) -> np.ndarray:
        """The points of the first chart that are beyond a limit, or complete a pattern."""
        return np.any([self.first_chart.signals, *self.patterns.values()], axis=0)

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
    plan = _read_plan(given, has_stages=stage_column is not None)
    records.check_numbers(in_use, columns, blanks=True)
    names = [name or str(row + 1) for row, name in enumerate(records.labels(name_column, in_use))]

    has_value = records.filled[:, columns[:1] if plan.counts else columns].any(axis=1)
    is_point = in_use & has_value
    rows = np.flatnonzero(is_point)
    readings = records.numbers[rows][:, columns]
    is_study = roles[rows] == STUDY
    if is_study.sum() < 2:
        raise ChemometricsError(
            f"The limits need at least 2 rows with the role {STUDY}; there are {is_study.sum()}."
        )
    stages = None if stage_column is None else _read_stages(records, stage_column, in_use, rows, is_study)
    if plan.counts:
        _check_counts(records, is_point, columns, plan.counts)
    charts = charts_of(plan, readings, is_study, stages)

    rules = chosen_rules(given.settings[settings.RULES])
    broken = broken_rules(next(iter(charts.values())), rules | {_BEYOND_RULE: BEYOND})
    return ControlResult(
        records=records,
        row_names=names,
        row_roles=roles,
        skipped_rows=np.flatnonzero(in_use & ~has_value),
        rows=rows,
        readings=readings,
        excluded=records.numbers[~in_use & has_value][:, columns],
        excluded_rows=np.flatnonzero(~in_use & has_value),
        judged=readings,
        stages=stages,
        plan=plan,
        charts=charts,
        patterns={rules[number]: broken[number] for number in sorted(broken) if number != _BEYOND_RULE},
        unsuited_rules=[rule for number, rule in rules.items() if number not in broken],
    )


def _read_plan(given: Given, *, has_stages: bool) -> Plan:
    cells = given.settings
    is_control = given.kind is kinds.CONTROL
    center, sigma = (
        (cells[settings.KNOWN_CENTRE], cells[settings.KNOWN_SIGMA]) if is_control else (None, None)
    )
    chart = cells[settings.CHART if is_control else settings.CHART_OF_READINGS]
    plan = Plan(chart, cells[settings.LIMITS_AT], center, sigma)
    if has_stages and (center is not None or sigma):
        raise ChemometricsError(
            "Each stage sets its own limits, so leave Known centre and Known sigma empty."
        )
    if sigma and chart != settings.READINGS:
        raise ChemometricsError(f"The {chart} chart finds its own sigma, so leave Known sigma empty.")
    if plan.counts and center is not None and not 0 < center < (1 if "p" in plan.counts else np.inf):
        wanted = "the fraction defective, between 0 and 1" if "p" in plan.counts else "a rate above 0"
        raise ChemometricsError(f"The Known centre of a {chart} chart is {wanted}; it is {center:g}.")
    return plan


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
