"""A second instrument's rows as the first would have given them, for a model to keep.

This is piecewise direct standardisation (Wang, Veltkamp and Kowalski 1991). Each window's regression is
shrunk towards leaving the point as it is, not towards 0. So where the standards show nothing, a foreign band
still comes through, and the model's limits can see it.
"""

from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import Floats

_WINDOW = 11  # of the first instrument's points
_WIDEST = 41
_USUAL_CHANGE = 0.1  # of one weight: the deviation that is expected before the standards are seen
_LEAST_RIDGE = 1e-10  # of a window's variation


@dataclass(frozen=True, eq=False)
class Banded:
    """Each result is an offset plus a weighted sum of neighbouring columns."""

    starts: np.ndarray  # J, the first of those columns
    weights: Floats  # J x their number
    offsets: Floats  # J

    def apply(self, rows: Floats) -> Floats:
        """Rows x J."""
        result = np.tile(self.offsets, (len(rows), 1))
        for step, weights in enumerate(self.weights.T):
            result += rows[:, self.starts + step] * weights
        return result


def as_they_are(columns: int) -> Banded:
    """For variables that are no spectrum, each of which then gets its own slope and offset."""
    return Banded(np.arange(columns), np.ones((columns, 1)), np.zeros(columns))


def points_needed(axis: Floats, wanted: Floats) -> np.ndarray:
    """The places of the second instrument's points that lie at or between those wanted."""
    ascending = np.sort(wanted)
    after = np.searchsorted(ascending, axis).clip(1, len(ascending) - 1)
    distances = np.minimum(np.abs(axis - ascending[after - 1]), np.abs(axis - ascending[after]))
    is_needed = distances < 0.9 * np.median(np.diff(ascending))
    order = np.argsort(axis)
    below, shares = _between(axis[order], wanted)
    is_needed[order[below[shares < 0.99]]] = True
    is_needed[order[below[shares > 0.01] + 1]] = True
    return np.flatnonzero(is_needed)


def _between(ascending: Floats, wanted: Floats) -> tuple[np.ndarray, Floats]:
    """For each point wanted, the one below it, and how far it lies from that towards the next."""
    below = np.searchsorted(ascending, wanted).clip(1, len(ascending) - 1) - 1
    return below, (wanted - ascending[below]) / (ascending[below + 1] - ascending[below])


def interpolating(axis: Floats, wanted: Floats) -> Banded:
    """By straight lines, with room for a window about each point. `axis` rises or falls throughout."""
    way = np.sign(axis[-1] - axis[0])
    below, shares = _between(way * axis, way * wanted)
    finer = np.median(np.abs(np.diff(wanted))) / np.median(np.abs(np.diff(axis)))
    width = min(round(_WINDOW * max(finer, 1)) | 1, _WIDEST, len(axis))
    starts = np.clip(below + (shares > 0.5) - width // 2, 0, len(axis) - width)
    weights = np.zeros((len(wanted), width))
    points = np.arange(len(wanted))
    weights[points, below - starts] = 1 - shares
    weights[points, below + 1 - starts] = shares
    return Banded(starts, weights, np.zeros(len(wanted)))


def standardised(start: Banded, primary: Floats, secondary: Floats) -> Banded:
    """`start`, corrected by the same samples on both instruments."""
    count, width = len(primary), start.weights.shape[1]
    centred = secondary - secondary.mean(axis=0)
    windows = centred.T[start.starts[:, None] + np.arange(width)]  # J x width x rows
    as_started = np.einsum("jw,jwi->ji", start.weights, windows)
    differences = (primary - primary.mean(axis=0)).T - as_started

    # What a change of gain alone leaves tells the noise, and so how far the standards can be trusted.
    sizes = (as_started**2).sum(axis=1)
    gains = (as_started * differences).sum(axis=1) / np.where(sizes > 0, sizes, 1.0)
    noises = ((differences - gains[:, None] * as_started) ** 2).sum(axis=1) / max(count - 2, 1)
    grams = windows @ windows.transpose(0, 2, 1)
    ridges = noises / _USUAL_CHANGE**2 + _LEAST_RIDGE * np.trace(grams, axis1=1, axis2=2)
    grams += np.where(ridges > 0, ridges, 1.0)[:, None, None] * np.eye(width)
    weights = start.weights + np.linalg.solve(grams, windows @ differences[:, :, None])[:, :, 0]

    unshifted = Banded(start.starts, weights, np.zeros(len(weights)))
    return Banded(start.starts, weights, (primary - unshifted.apply(secondary)).mean(axis=0))
