"""Shewhart control charts."""

from typing import Any

import numpy as np

from chemometrics.arrays import Floats
from chemometrics.errors import ChemometricsError
from chemometrics.quality import shewhart
from chemometrics.quality.subgroups import readings, within_sigma
from chemometrics.quality.weighted import ewma_chart, moving_average_chart
from chemometrics.sheet.arguments import flag, integer, matrix, number, series, word
from chemometrics.sheet.function import Family
from chemometrics.sheet.results import Gaps, Table, no_value

family = Family("Quality control")

Given = Floats | None

_MULTIPLE = series(
    "Multiple", "Standard errors to the limits: one number, or {lower, upper}. Default 3."
).optional()
_EXCLUDE = series("Exclude", "Numbers of the points to show but leave out of the limits.").optional(
    may_be_empty=True
)
_STANDARDS = (
    number("Mean", "Standard process mean. Default: estimated from Data.").optional(),
    number(
        "Sigma", "Standard sigma of one reading. Default: estimated from Data.", 0, strict=True
    ).optional(),
    _MULTIPLE,
)
_LATER = "Later points, judged by the limits from Data."
_GROUPS = (
    matrix("Data", "A row a subgroup. Blanks are missing readings.", blanks=True),
    matrix("DataNew", _LATER, blanks=True).optional(may_be_empty=True),
    *_STANDARDS,
)
_SINGLES = (
    series("Data", "Readings in time order. Blanks are missing readings.", blanks=True),
    series("DataNew", _LATER, blanks=True).optional(may_be_empty=True),
    *_STANDARDS,
)
_COUNTS = series("Counts", "The count in each sample. Blanks are missing samples.", blanks=True)
_COUNTS_NEW = series("CountsNew", "Later counts, judged by the same limits.", blanks=True).optional(
    may_be_empty=True
)
_SAMPLES = (
    _COUNTS,
    series("Sizes", "The size of each sample, or one size for all.", blanks=True),
    _COUNTS_NEW,
    series(
        "SizesNew", "Sizes of the later samples. Default: Sizes, if that is one number.", blanks=True
    ).optional(may_be_empty=True),
)
_AVERAGE = flag("AverageSize", "TRUE sets all limits by the average size in Sizes. Default FALSE.", False)
_FRACTION = number(
    "Standard", "Standard fraction defective. Default: estimated.", 0, 1, strict=True
).optional()
_RATE = number("Standard", "Standard defects a unit. Default: estimated.", 0, strict=True).optional()
_GROUPS_EXAMPLE = ([[9, 11, 10], [10, 12, 13], [11, 9, 12]],)
_COUNTS_EXAMPLE = [[4], [7], [3], [6]]


def _multiples(given: Given) -> tuple[float, float]:
    if given is None:
        return 3, 3
    if len(given) > 2 or (given <= 0).any():
        raise ChemometricsError("Multiple must be one number above 0, or two: {lower, upper}.")
    return given[0], given[-1]


def _kept(data: Floats, exclude: Given) -> Floats:
    if exclude is None:
        return data
    for point in exclude[(exclude < 1) | (exclude > len(data)) | (exclude % 1 > 0)][:1]:
        raise ChemometricsError(f"Exclude must list points from 1 to {len(data):,}; it has {point:g}.")
    kept = data.copy()
    kept[exclude.astype(int) - 1] = np.nan
    return kept


def _study(
    data: Floats, new: Given, sigma: float | None, exclude: Given, estimator: str = "range", span: int = 2
) -> tuple[Floats, Floats, float]:
    """All the subgroups, those that set the limits, and sigma."""
    parts = [part.reshape(len(part), -1) for part in (data, new) if part is not None]
    width = max(part.shape[1] for part in parts)
    padded = [np.pad(part, ((0, 0), (0, width - part.shape[1])), constant_values=np.nan) for part in parts]
    kept = _kept(parts[0], exclude)
    return np.vstack(padded), kept, sigma or within_sigma(kept, estimator, span)


def _mean_study(
    data: Floats,
    new: Given,
    mean: float | None,
    sigma: float | None,
    exclude: Given,
    estimator: str = "range",
) -> tuple[Floats, float, float]:
    if len(data) == 1 and new is None and mean is None:
        raise ChemometricsError(
            "Data is one subgroup, which cannot be judged by itself. Give a row a subgroup."
        )
    points, kept, sigma = _study(data, new, sigma, exclude, estimator)
    center = float(readings(kept).mean()) if mean is None else mean
    return points, center, sigma


def _need_subgroups(data: Floats) -> None:
    if data.shape[1] == 1:
        raise ChemometricsError(
            "Data needs 2 or more columns, a row a subgroup. For individuals use ChartMR."
        )


def _table(chart: shewhart.Chart) -> Table:
    gap = no_value("This point has too few readings.")
    numbers = {
        "Value": chart.values,
        "Center": chart.center,
        "LCL": chart.lower,
        "UCL": chart.upper,
        "Z": chart.z,
    }
    gapped = {name: Gaps(column, gap) for name, column in numbers.items()}
    return Table({"Point": np.arange(len(chart.values)) + 1, **gapped, "Signal": chart.signals})


@family.function(
    *_GROUPS,
    word("Estimator", "How sigma is estimated.", "range", "sd", "pooled"),
    _EXCLUDE,
    example=_GROUPS_EXAMPLE,
)
def ChartXbar(
    data: Floats,
    new: Given,
    mean: float | None,
    sigma: float | None,
    multiple: Given,
    estimator: str,
    exclude: Given,
) -> Table:
    """Control chart of subgroup means; each size gets its own limits.

    Columns Point, Value, Center, LCL, UCL, Z, Signal. Sigma is the mean of R/d2, the mean of s/c4, or the
    root of the pooled variance.
    """
    points, center, sigma = _mean_study(data, new, mean, sigma, exclude, estimator)
    return _table(shewhart.mean_chart(points, center, sigma, _multiples(multiple)))


@family.function(*_GROUPS, _EXCLUDE, example=_GROUPS_EXAMPLE)
def ChartR(
    data: Floats, new: Given, mean: float | None, sigma: float | None, multiple: Given, exclude: Given
) -> Table:
    """Control chart of subgroup ranges.

    Columns as ChartXbar. Mean has no effect.
    """
    _need_subgroups(data)
    points, _, sigma = _study(data, new, sigma, exclude)
    return _table(shewhart.range_chart(points, sigma, _multiples(multiple)))


@family.function(*_GROUPS, _EXCLUDE, example=_GROUPS_EXAMPLE)
def ChartS(
    data: Floats, new: Given, mean: float | None, sigma: float | None, multiple: Given, exclude: Given
) -> Table:
    """Control chart of subgroup standard deviations.

    Columns as ChartXbar. Mean has no effect.
    """
    _need_subgroups(data)
    points, _, sigma = _study(data, new, sigma, exclude, "sd")
    return _table(shewhart.deviation_chart(points, sigma, _multiples(multiple)))


@family.function(*_SINGLES, _EXCLUDE, example=(_COUNTS_EXAMPLE,))
def ChartIndividuals(
    data: Floats, new: Given, mean: float | None, sigma: float | None, multiple: Given, exclude: Given
) -> Table:
    """Control chart of single readings, with sigma from their moving ranges.

    Columns as ChartXbar. No moving range crosses a missing or excluded reading.
    """
    return ChartXbar(data, new, mean, sigma, multiple, "range", exclude)


@family.function(
    *_SINGLES,
    integer("Span", "Readings in each range. Default 2.", 2, 1000).optional(2),
    _EXCLUDE,
    example=(_COUNTS_EXAMPLE,),
)
def ChartMR(
    data: Floats,
    new: Given,
    mean: float | None,
    sigma: float | None,
    multiple: Given,
    span: int,
    exclude: Given,
) -> Table:
    """Control chart of moving ranges.

    Columns as ChartXbar. Mean has no effect. A range that includes a missing reading is #N/A.
    """
    points, _, sigma = _study(data, new, sigma, exclude, span=span)
    return _table(shewhart.moving_range_chart(points[:, 0], span, sigma, _multiples(multiple)))


def _counts_table(
    kind: str,
    counts: Floats,
    sizes: Floats,
    new: Given,
    new_sizes: Given,
    standard: float | None,
    multiple: Given,
    average: bool,
    exclude: Given,
) -> Table:
    if new_sizes is None and len(sizes) == 1:
        new_sizes = sizes
    sizes = shewhart.sample_sizes(counts, sizes, kind != "u")
    used = ~np.isnan(_kept(counts, exclude))
    if not used.any():
        raise ChemometricsError("Exclude leaves no point of Counts to set the limits.")
    rate, usual_size = standard or counts[used].sum() / sizes[used].sum(), sizes[used].mean()
    if new is not None:
        if new_sizes is None:
            raise ChemometricsError("SizesNew is missing; CountsNew needs it unless Sizes is one number.")
        counts, sizes = (
            np.r_[counts, new],
            np.r_[sizes, shewhart.sample_sizes(new, new_sizes, kind != "u", "New")],
        )
    limit_sizes = np.full(len(sizes), usual_size) if average else sizes
    return _table(shewhart.count_chart(kind, counts, sizes, limit_sizes, rate, _multiples(multiple)))


def _declare_count_chart(kind: str, plotted: str) -> None:
    def code(*arguments: Any) -> Table:
        return _counts_table(kind, *arguments)

    code.__doc__ = (
        f"Control chart of {plotted}.\n\nColumns as ChartXbar. Limits use the normal approximation."
    )
    arguments = (*_SAMPLES, _RATE if kind == "u" else _FRACTION, _MULTIPLE, _AVERAGE, _EXCLUDE)
    family.function(*arguments, example=(_COUNTS_EXAMPLE, 50), name=f"Chart{kind.upper()}")(code)


_declare_count_chart("p", "the fraction defective")
_declare_count_chart("np", "the number of defectives")
_declare_count_chart("u", "defects a unit")


@family.function(_COUNTS, _COUNTS_NEW, _RATE, _MULTIPLE, _EXCLUDE, example=(_COUNTS_EXAMPLE,))
def ChartC(counts: Floats, new: Given, standard: float | None, multiple: Given, exclude: Given) -> Table:
    """Control chart of the defects in samples of one size.

    Columns as ChartXbar. Limits use the normal approximation.
    """
    return _counts_table("u", counts, np.ones(1), new, None, standard, multiple, False, exclude)


@family.function(
    *_GROUPS,
    number("Lambda", "Weight of the newest point. Default 0.2.", 0.001, 1).optional(0.2),
    _EXCLUDE,
    example=_GROUPS_EXAMPLE,
)
def ChartEWMA(
    data: Floats,
    new: Given,
    mean: float | None,
    sigma: float | None,
    multiple: Given,
    weight: float,
    exclude: Given,
) -> Table:
    """Exponentially weighted moving average chart, of subgroups or one column of individuals.

    Columns as ChartXbar. The average starts at the centre; limits use its exact variance at each point.
    """
    points, center, sigma = _mean_study(data, new, mean, sigma, exclude)
    return _table(ewma_chart(points, center, sigma, _multiples(multiple), weight))


@family.function(
    *_GROUPS,
    integer("Span", "Points in each average. Default 5.", 1, 1000).optional(5),
    _EXCLUDE,
    example=_GROUPS_EXAMPLE,
)
def ChartMA(
    data: Floats,
    new: Given,
    mean: float | None,
    sigma: float | None,
    multiple: Given,
    span: int,
    exclude: Given,
) -> Table:
    """Moving average chart, of subgroups or one column of individuals.

    Columns as ChartXbar. Missing points are skipped. The first averages have fewer points and wider limits.
    """
    points, center, sigma = _mean_study(data, new, mean, sigma, exclude)
    return _table(moving_average_chart(points, center, sigma, _multiples(multiple), span))
