"""A few spoilt spectra that are alike get a component to themselves, so that T2 and Q do not show them."""

from functools import partial

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.projection.pca import fit_pca
from chemometrics.projection.scaling import CentWeight
from chemometrics.studies.models import pursuit
from chemometrics.studies.models.preparing import Prepared
from chemometrics.studies.models.samples import Samples
from chemometrics.studies.models.screening import CLEAR_EXCESS, Apart

_GAP = 4.0  # how many times as far out as any other sample a group must lie
_LARGEST_GROUP = 9  # ten samples are a population of their own
_MIDDLE = (20, 80)  # percentiles, which such a group cannot move far
_MOST_DIRECTIONS = 8
_SAMPLES_A_DIRECTION = 4
_MOST_COLUMNS = 300


def screen_apart(samples: Samples, prepared: Prepared, *, by_class: bool) -> Apart:
    """Its values are a row's distance over the greatest of the rest: in all, or along one direction."""
    rows = samples.calibration_rows
    groups = samples.classes[rows] if by_class else np.zeros(len(rows))
    in_all = np.full(len(samples), np.nan)
    along_one = in_all.copy()
    for group in dict.fromkeys(groups):
        members = rows[groups == group]
        numbers = np.unique(samples.sample_numbers[members], return_inverse=True)[1]
        X = _from_middle(prepared.X[members], is_scaled=prepared.scaling > CentWeight.CENTRE)
        in_all[members] = _gaps(np.linalg.norm(X, axis=1), numbers)
        along_one[members] = _gaps_along_a_direction(X, numbers)
    limit = _GAP / CLEAR_EXCESS
    # A weak band that few samples have may be a real additive, and does the model little harm.
    return Apart(
        values=np.fmax(in_all, along_one), limit=limit, outlier_limit=limit, may_be_genuine=np.isnan(in_all)
    )


def _from_middle(X: Floats, *, is_scaled: bool) -> Floats:
    centred = X - np.median(X, axis=0)
    if not is_scaled:
        return centred
    low, high = np.percentile(X, _MIDDLE, axis=0)
    spread = np.where(high > low, high - low, np.ptp(X, axis=0))
    return centred / np.where(spread > 0, spread, 1.0)


def _largest_group(samples: int) -> int:
    return min(_LARGEST_GROUP, samples // 5)


def _gaps(distances: Floats, numbers: np.ndarray) -> Floats:
    """For the rows of such a group, their distance over the greatest of the rest; NaN for the others."""
    farthest = np.zeros(numbers.max() + 1)
    np.maximum.at(farthest, numbers, distances)
    descending = np.sort(farthest)[::-1]
    for size in range(_largest_group(len(descending)), 0, -1):
        rest = descending[size]
        if descending[size - 1] >= _GAP * rest > 0:
            return np.where(distances >= _GAP * rest, distances / rest, np.nan)
    return np.full(len(distances), np.nan)


def _gaps_along_a_direction(X: Floats, numbers: np.ndarray) -> Floats:
    """A contaminant's band may be small beside what the samples differ in anyway."""
    gaps = np.full(len(X), np.nan)
    count = numbers.max() + 1
    # With few variables, a rare ingredient or level is one of them, and no fault.
    most = min(_MOST_DIRECTIONS, count // _SAMPLES_A_DIRECTION, X.shape[1] // 2)
    if most < 2 or _largest_group(count) < 2 or not X.any():
        return gaps
    means = np.zeros((count, X[:, :: 1 + X.shape[1] // _MOST_COLUMNS].shape[1]))
    np.add.at(means, numbers, X[:, :: 1 + X.shape[1] // _MOST_COLUMNS])
    means /= np.bincount(numbers)[:, None]
    if not np.ptp(means, axis=0).any():
        return gaps
    scores = fit_pca(means, most, CentWeight.CENTRE).T
    part = partial(_beyond_widest_gap, most=_largest_group(count))
    for values in pursuit.directions(scores / np.linalg.norm(scores, axis=0), part, from_far=True):
        found = _gaps(np.abs(values - np.median(values)), np.arange(count))
        if np.sum(~np.isnan(found)) > 1:  # T2 and Q show a single one
            gaps = np.fmax(gaps, found[numbers])
    return gaps


def _beyond_widest_gap(values: Floats, most: int) -> Floats:
    """1 for the few values at the longer end that the widest gap parts from the rest."""
    values = values if values.max() >= -values.min() else -values
    highest = np.sort(values)[::-1][: most + 1]
    return (values >= highest[np.argmax(-np.diff(highest))]).astype(float)
