"""The steps that a spectrum has where one detector takes over from another."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from chemometrics.core.arrays import Floats, check_columns
from chemometrics.core.errors import ChemometricsError
from chemometrics.spectra.axis import as_axis

USUAL_POINTS = 5
_STANDS_OUT = 6.0
_NEAR = 12  # points on each side, by which a step is told from a band's flank
_MOST_JOINS = 10


def find_joins(X: Floats) -> list[int]:
    """The first point after each step: one difference that is far from both its neighbours, in most rows."""
    if X.shape[1] < 8:
        return []
    differences = np.diff(X, axis=1)
    jumps = differences[:, 1:-1] - (differences[:, :-2] + differences[:, 2:]) / 2
    sizes = np.median(np.abs(jumps), axis=0)
    # A step shows in its two neighbours too, at half its size; a spike or a sharp band reaches further.
    windows = sliding_window_view(np.pad(sizes, _NEAR), 2 * _NEAR + 1)
    around = np.delete(windows, [_NEAR - 1, _NEAR, _NEAR + 1], axis=1).max(axis=1)
    is_peak = sizes > 1.5 * np.maximum(windows[:, _NEAR - 1], windows[:, _NEAR + 1])
    is_join = is_peak & (sizes > _STANDS_OUT * around) & (sizes > 1e-9 * np.abs(differences).max())
    largest = np.argsort(-np.where(is_join, sizes, 0))[: min(int(is_join.sum()), _MOST_JOINS)]
    return sorted((largest + 2).tolist())


def joins_at(wavelengths: Floats, axis: Floats) -> list[int]:
    """A step follows each wavelength: the point at it belongs to the detector of the lower ones."""
    is_rising = axis[0] < axis[-1]
    joins = sorted({int(np.sum(axis <= one if is_rising else axis > one)) for one in wavelengths})
    if min(np.diff([0, *joins, len(axis)])) < 2:
        raise ChemometricsError(
            f"Joins must lie within the axis, {axis[0]:g} to {axis[-1]:g}, with at least 2 points between "
            "them and to each end."
        )
    return joins


def correction(joins: list[int], axis: Floats, points: int = USUAL_POINTS) -> tuple[Floats, Floats]:
    """Two J x joins matrices: a row times the first is its steps, and the second spreads them over the row.

    A step is the gap between two straight lines, each through the last points of one side. The widest
    stretch stays as it is, and the others move to meet it.
    """
    edges = [0, *joins, len(axis)]
    widest = int(np.argmax(np.diff(edges)))
    measures = np.zeros((len(axis), max(len(joins), 1)))
    shifts = np.zeros_like(measures)
    for place, join in enumerate(joins):
        count = min(points, join - edges[place], edges[place + 2] - join)
        middle = (axis[join - 1] + axis[join]) / 2
        for side, sign in ((slice(join - count, join), -1), (slice(join, join + count), 1)):
            line = np.column_stack([np.ones(count), axis[side] - middle])
            measures[side, place] = sign * np.linalg.pinv(line)[0]
        if place < widest:
            shifts[:join, place] = -1
        else:
            shifts[join:, place] = 1
    return measures, shifts


def spliced(X: Floats, measures: Floats, shifts: Floats) -> Floats:
    """The rows without their steps."""
    return X - X @ measures @ shifts.T


def without_steps(
    X: Floats, wavelengths: Floats | None, axis: Floats, points: int, Xnew: Floats | None
) -> Floats:
    """At these wavelengths, or else where X has steps. An axis of one value numbers the columns from 1."""
    rows = X if Xnew is None else Xnew
    check_columns(rows, "Xnew", X.shape[1], "X")
    positions = as_axis(axis, X.shape[1]) if np.size(axis) > 1 else np.arange(1.0, X.shape[1] + 1)
    joins = find_joins(X) if wavelengths is None else joins_at(wavelengths, positions)
    return spliced(rows, *correction(joins, positions, points))
