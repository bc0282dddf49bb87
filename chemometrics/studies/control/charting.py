"""The charts of a process's points, with the limits that its study sets."""

from dataclasses import dataclass, replace
from enum import Enum
from functools import cache, partial

import numpy as np

from chemometrics.core.arrays import Floats, Objects
from chemometrics.core.errors import NoSolution
from chemometrics.quality import shewhart
from chemometrics.quality.changes import autocorrelation
from chemometrics.quality.counts import count_chart
from chemometrics.quality.points import Points
from chemometrics.quality.shewhart import Chart
from chemometrics.quality.stages import staged
from chemometrics.quality.subgroups import summarise
from chemometrics.quality.weighted import ewma_chart
from chemometrics.studies.declared import settings

LARGEST_FOR_RANGES = 10
_EWMA_WEIGHT = 0.2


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


@dataclass(frozen=True)
class Plan:
    """What the settings ask for."""

    chart: str
    multiple: float
    center: float | None
    sigma: float | None

    @property
    def counts(self) -> str:
        """The kind of count, or nothing for readings."""
        return "" if self.chart in settings.OF_READINGS else self.chart.removeprefix(settings.LANEY)

    @property
    def is_laney(self) -> bool:
        """Whether the counts' own scatter sets their limits."""
        return self.chart.startswith(settings.LANEY)

    @property
    def is_autocorrelated(self) -> bool:
        """Whether the long-term scatter sets those of readings."""
        return self.chart == settings.AUTOCORRELATED


def estimator_for(readings: Floats) -> str:
    """Of the sigma within subgroups."""
    return "range" if readings.shape[1] <= LARGEST_FOR_RANGES else "sd"


def charts_of(
    plan: Plan, readings: Floats, is_study: np.ndarray, stages: Objects | None
) -> dict[Statistic, Chart]:
    """The level first, then any of the spread, then any EWMA."""
    if plan.counts:
        return {COUNT_STATISTICS[plan.counts]: _of_counts(plan, readings, is_study, stages)}

    @cache
    def charts_of_stage(start: int | None, stop: int | None) -> dict[Statistic, Chart]:
        in_stage = readings[start:stop]
        return _of_readings(plan, Points(in_stage, in_stage[is_study[start:stop]]))

    def chart_of_stage(statistic: Statistic, rows: slice) -> Chart:
        return charts_of_stage(rows.start, rows.stop)[statistic]

    return {
        statistic: staged(stages, len(readings), partial(chart_of_stage, statistic))
        for statistic in (*_level_and_spread(readings.shape[1]), Statistic.EWMA)
    }


def _level_and_spread(subgroup_size: int) -> tuple[Statistic, Statistic]:
    if subgroup_size == 1:
        return Statistic.INDIVIDUALS, Statistic.MOVING_RANGES
    if subgroup_size <= LARGEST_FOR_RANGES:
        return Statistic.MEANS, Statistic.RANGES
    return Statistic.MEANS, Statistic.DEVIATIONS


def _of_readings(plan: Plan, points: Points) -> dict[Statistic, Chart]:
    level, spread = _level_and_spread(points.all.shape[1])
    multiples = (plan.multiple, plan.multiple)
    mean, sigma = points.standards(plan.center, plan.sigma, estimator_for(points.all))
    if spread is Statistic.MOVING_RANGES:
        spread_chart = shewhart.moving_range_chart(points, 2, sigma, multiples)
    elif spread is Statistic.RANGES:
        spread_chart = shewhart.range_chart(points.all, sigma, multiples)
    else:
        spread_chart = shewhart.deviation_chart(points.all, sigma, multiples)
    level_chart = shewhart.mean_chart(points.all, mean, sigma, multiples)
    ewma = ewma_chart(points.all, *points.standards(plan.center, plan.sigma), multiples, _EWMA_WEIGHT)
    if plan.is_autocorrelated:
        level_chart, ewma = _in_the_long_term(points, mean, multiples, level_chart, ewma)
    return {level: level_chart, spread: spread_chart, Statistic.EWMA: ewma}


def _in_the_long_term(
    points: Points, mean: float, multiples: tuple[float, float], level: Chart, ewma: Chart
) -> tuple[Chart, Chart]:
    """The same points, with the limits of a process in which each follows the one before (Zhang 1998)."""
    means = summarise(points.kept).means
    deviation = float(means.std(ddof=1))
    if not deviation:
        raise NoSolution("The study's points are all equal, so they give no limits.")
    carried = (1 - _EWMA_WEIGHT) * autocorrelation(means)
    share = np.sqrt(_EWMA_WEIGHT / (2 - _EWMA_WEIGHT) * (1 + carried) / (1 - carried))
    return (
        shewhart.chart(level.values, mean, deviation, multiples).correlated(),
        replace(shewhart.chart(ewma.values, mean, share * deviation, multiples), more=ewma.more),
    )


def _of_counts(plan: Plan, readings: Floats, is_study: np.ndarray, stages: Objects | None) -> Chart:
    return count_chart(
        kind="u" if plan.counts == "c" else plan.counts,  # a c chart is a u chart of samples of size 1
        counts=readings[:, 0],
        sizes=None if plan.counts == "c" else readings[:, 1],
        new=None,
        new_sizes=None,
        standard=plan.center,
        multiple=np.array([plan.multiple]),
        average=False,
        exclude=np.flatnonzero(~is_study).astype(float) + 1,
        stages=stages,
        is_laney=plan.is_laney,
    )
