"""Shewhart control charts."""

from typing import Any

from chemometrics.core.arrays import Floats, Objects
from chemometrics.quality import shewhart
from chemometrics.quality.counts import count_chart
from chemometrics.quality.points import Points, multiples
from chemometrics.quality.shewhart import Chart
from chemometrics.quality.weighted import ewma_chart, moving_average_chart
from chemometrics.sheet.arguments import integer, number, word
from chemometrics.sheet.families.quality.shared import (
    AVERAGE,
    COUNTS,
    COUNTS_EXAMPLE,
    COUNTS_NEW,
    EXCLUDE,
    FRACTION,
    GROUPS,
    HOLDS,
    MULTIPLE,
    RATE,
    SAMPLES,
    SINGLES,
    STAGES,
    Given,
    chart,
    chart_table,
)
from chemometrics.sheet.function import Family
from chemometrics.sheet.results import Table

family = Family("Quality control")
_LAST = (EXCLUDE, STAGES, AVERAGE, HOLDS)


def _size(points: Points, average: bool) -> float | None:
    return points.average_size if average else None


@chart(family, *GROUPS, word("Estimator", "How sigma is estimated.", "range", "sd", "pooled"), *_LAST)
def ChartXbar(
    points: Points, mean: float | None, sigma: float | None, multiple: Given, estimator: str, average: bool
) -> Chart:
    """Control chart of subgroup means; each size gets its own limits.

    Columns Point, Value, Center, LCL, UCL, Z, Signal, and Stage if there are Stages. Sigma is the mean of
    R/d2, the mean of s/c4, or the root of the pooled variance. DataNew belongs to the last stage.
    """
    standards = points.standards(mean, sigma, estimator)
    return shewhart.mean_chart(points.all, *standards, multiples(multiple), _size(points, average))


@chart(family, *GROUPS, *_LAST)
def ChartR(points: Points, mean: float | None, sigma: float | None, multiple: Given, average: bool) -> Chart:
    """Control chart of subgroup ranges.

    Columns as ChartXbar. Mean has no effect.
    """
    sigma = points.subgroup_sigma(sigma, "range")
    return shewhart.range_chart(points.all, sigma, multiples(multiple), _size(points, average))


@chart(family, *GROUPS, *_LAST)
def ChartS(points: Points, mean: float | None, sigma: float | None, multiple: Given, average: bool) -> Chart:
    """Control chart of subgroup standard deviations.

    Columns as ChartXbar. Mean has no effect.
    """
    sigma = points.subgroup_sigma(sigma, "sd")
    return shewhart.deviation_chart(points.all, sigma, multiples(multiple), _size(points, average))


@chart(family, *SINGLES, EXCLUDE, STAGES, example=(COUNTS_EXAMPLE,))
def ChartIndividuals(points: Points, mean: float | None, sigma: float | None, multiple: Given) -> Chart:
    """Control chart of single readings, with sigma from their moving ranges.

    Columns as ChartXbar. No moving range crosses a missing or excluded reading.
    """
    return shewhart.mean_chart(points.all, *points.standards(mean, sigma), multiples(multiple))


@chart(
    family,
    *SINGLES,
    integer("Span", "Readings in each range. Default 2.", 2, 1000).optional(2),
    EXCLUDE,
    STAGES,
    example=(COUNTS_EXAMPLE,),
)
def ChartMR(points: Points, mean: float | None, sigma: float | None, multiple: Given, span: int) -> Chart:
    """Control chart of moving ranges.

    Columns as ChartXbar, then Correlated, for RunRules. Mean has no effect. A range that includes a missing
    reading is #N/A.
    """
    return shewhart.moving_range_chart(points, span, sigma, multiples(multiple))


def _declare_count_chart(kind: str, plotted: str) -> None:
    def code(*arguments: Any) -> Table:
        return chart_table(count_chart(kind, *arguments))

    code.__doc__ = (
        f"Control chart of {plotted}.\n\nColumns as ChartXbar. Limits use the normal approximation."
    )
    arguments = (*SAMPLES, RATE if kind == "u" else FRACTION, MULTIPLE, AVERAGE, EXCLUDE, STAGES)
    family.function(*arguments, example=(COUNTS_EXAMPLE, 50), name=f"Chart{kind.upper()}")(code)


_declare_count_chart("p", "the fraction defective")
_declare_count_chart("np", "the number of defectives")
_declare_count_chart("u", "defects a unit")


def _declare_laney_chart(kind: str, plotted: str) -> None:
    def code(
        counts: Floats, sizes: Floats, new: Given, new_sizes: Given, multiple: Given, *later: Any
    ) -> Table:
        points = (counts, sizes, new, new_sizes)
        return chart_table(count_chart(kind, *points, None, multiple, False, *later, is_laney=True))

    code.__doc__ = (
        f"Laney's {kind}' chart of {plotted}, for counts that scatter more than chance gives.\n\n"
        f"Columns as ChartXbar. The standard errors of Chart{kind.upper()} are multiplied by the sigma of "
        "its "
        "Z, from their moving ranges."
    )
    name = f"ChartLaney{kind.upper()}"
    family.function(*SAMPLES, MULTIPLE, EXCLUDE, STAGES, example=(COUNTS_EXAMPLE, 50), name=name)(code)


_declare_laney_chart("p", "the fraction defective")
_declare_laney_chart("u", "defects a unit")


@family.function(COUNTS, COUNTS_NEW, RATE, MULTIPLE, EXCLUDE, STAGES, example=(COUNTS_EXAMPLE,))
def ChartC(
    counts: Floats,
    new: Given,
    standard: float | None,
    multiple: Given,
    exclude: Given,
    stages: Objects | None,
) -> Table:
    """Control chart of the defects in samples of one size.

    Columns as ChartXbar. Limits use the normal approximation.
    """
    return chart_table(count_chart("u", counts, None, new, None, standard, multiple, False, exclude, stages))


@chart(
    family,
    *GROUPS,
    number("Lambda", "Weight of the newest point. Default 0.2.", 0.001, 1).optional(0.2),
    EXCLUDE,
    STAGES,
    in_a_row=True,
)
def ChartEWMA(
    points: Points, mean: float | None, sigma: float | None, multiple: Given, weight: float
) -> Chart:
    """Exponentially weighted moving average chart, of subgroups or one column of individuals.

    Columns as ChartMR. The average starts at the centre; limits use its exact variance at each point.
    """
    return ewma_chart(points.all, *points.standards(mean, sigma), multiples(multiple), weight)


@chart(
    family,
    *GROUPS,
    integer("Span", "Points in each average. Default 5.", 1, 1000).optional(5),
    EXCLUDE,
    STAGES,
    in_a_row=True,
)
def ChartMA(points: Points, mean: float | None, sigma: float | None, multiple: Given, span: int) -> Chart:
    """Moving average chart, of subgroups or one column of individuals.

    Columns as ChartMR. Missing points are skipped. The first averages have fewer points and wider limits.
    """
    return moving_average_chart(points.all, *points.standards(mean, sigma), multiples(multiple), span)
