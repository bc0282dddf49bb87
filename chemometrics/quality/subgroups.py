"""Ragged subgroups (a row each, NaN for no reading) and the sigma within them."""

from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import Floats, check_size
from chemometrics.core.errors import ChemometricsError, NoSolution
from chemometrics.core.tolerances import slack, whole
from chemometrics.quality.constants import c4, d2_d3, range_moments


@dataclass(frozen=True)
class Summary:
    """An entry a subgroup; NaN where it has too few readings."""

    sizes: Floats
    means: Floats
    ranges: Floats
    deviations: Floats


def summarise(data: Floats) -> Summary:
    sizes = (~np.isnan(data)).sum(axis=1).astype(float)
    sizes[sizes == 0] = np.nan
    lowest = np.fmin.reduce(data, axis=1)
    above = data - lowest[:, None]  # equal readings then have no spread, exactly
    offset = np.nansum(above, axis=1) / sizes
    freedom = np.where(sizes > 1, sizes - 1, np.nan)
    ranges = np.where(sizes > 1, np.fmax.reduce(above, axis=1), np.nan)
    squares = np.nansum((above - offset[:, None]) ** 2, axis=1)
    return Summary(sizes, lowest + offset, ranges, np.sqrt(squares / freedom))


def stand_ins(summaries: Floats, holds: str, name: str) -> Floats:
    """Readings with each row's mean, size, and range or standard deviation (as `holds` says)."""
    if summaries.shape[1] != 3:
        raise ChemometricsError(
            f"With {holds}, {name} needs 3 columns: the means, the {holds} and the sizes."
        )
    means, spreads, sizes = summaries[:, 0], summaries[:, 1], whole(summaries[:, 2])
    present = ~np.isnan(means)
    sound = (sizes % 1 == 0) & np.where(sizes == 1, ~(np.abs(spreads) > 0), (sizes > 1) & (spreads >= 0))
    wrong = present & ~sound
    if wrong.any():
        row = wrong.argmax()
        raise ChemometricsError(
            f"{name}, row {row + 1} needs a whole size from 1, and a spread of 0 or more (none for size 1)."
        )
    sizes = np.where(present, sizes, 0)
    check_size(len(sizes), width := int(max(sizes.max(), 2)), f"The readings of {name}")
    apart = np.nan_to_num(spreads) * (0.5 if holds == "ranges" else np.sqrt(np.maximum(sizes - 1, 0) / 2))
    rows = means[:, None] + np.outer(apart, np.r_[-1, 1, np.zeros(width - 2)])
    return np.where(np.arange(width) < sizes[:, None], rows, np.nan)


def readings(data: Floats) -> Floats:
    present = data[~np.isnan(data)]
    if not present.size:
        raise ChemometricsError("Data has no readings to use. Add some, or exclude fewer points.")
    return present


def moving_ranges(values: Floats, span: int) -> Floats:
    """NaN until `span` readings in a row are present."""
    if span > len(values):
        raise ChemometricsError(f"A moving range needs {span:,} readings; Data has {len(values):,}.")
    windows = np.lib.stride_tricks.sliding_window_view(values, span)
    return np.r_[np.full(span - 1, np.nan), np.ptp(windows, axis=1)]


def within_sigma(data: Floats, estimator: str = "range", span: int = 2) -> float:
    """Short-term sigma; from moving ranges when there is one column."""
    if data.shape[1] == 1:
        if estimator != "range":
            raise ChemometricsError(f'Estimator "{estimator}" needs subgroups; for individuals use "range".')
        estimates = moving_ranges(data[:, 0], span) / range_moments(span)[0]
    else:
        groups = summarise(data)
        if estimator == "range":
            estimates = groups.ranges / d2_d3(groups.sizes)[0]
        elif estimator == "sd":
            estimates = groups.deviations / c4(groups.sizes)
        else:
            estimates = groups.deviations
    usable = ~np.isnan(estimates)
    if not usable.any():
        raise ChemometricsError(
            f"Sigma cannot be estimated: Data needs a subgroup of 2 readings, or {span} individuals in a row."
        )
    if estimator == "pooled":
        sigma = np.sqrt(np.average(estimates[usable] ** 2, weights=groups.sizes[usable] - 1))
    else:
        sigma = estimates[usable].mean()
    if sigma <= slack(np.nanmax(np.abs(data))) / 8:
        raise NoSolution("Data has no short-term variation, so sigma is 0. Record more digits.")
    return float(sigma)
