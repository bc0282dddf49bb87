"""Each row's nearest other rows, by which scans and copies of one sample are known."""

from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import Floats

MOST_NEIGHBOURS = 13
_MOST_COLUMNS = 100
_MOST_ASKED = 1000  # rows
_BLOCK_CELLS = 2_000_000


@dataclass(frozen=True, eq=False)
class Neighbours:
    """Of the rows `asked` about. Each of those has a row in the others, with the nearest first."""

    asked: np.ndarray
    rows: np.ndarray
    distances: Floats  # infinite where there is no further row of another sample


def views(X: Floats, *, is_spectrum: bool) -> list[Floats]:
    """The rows on a common scale and, if they are spectra, also without their scatter."""
    X = X[:, :: -(-X.shape[1] // _MOST_COLUMNS)]
    X = X[:, ~np.isnan(X).all(axis=0)]
    X = np.where(np.isnan(X), np.nanmean(X, axis=0), X)
    if not is_spectrum:
        return [_standardised(X, axis=0)]
    return [view - view.mean(axis=0) for view in (X, _standardised(X, axis=1))]


def _standardised(X: Floats, axis: int) -> Floats:
    deviations = X.std(axis=axis, keepdims=True)
    return (X - X.mean(axis=axis, keepdims=True)) / np.where(deviations > 0, deviations, 1.0)


def nearest(X: Floats, samples: np.ndarray, first: np.ndarray) -> Neighbours:
    """Among the rows of other samples. Of many rows only some are asked about, `first` above all."""
    asked = np.arange(len(X))
    if len(X) > _MOST_ASKED:
        spread = np.linspace(0, len(X) - 1, _MOST_ASKED // 2).astype(int)
        asked = np.union1d(spread, np.flatnonzero(first)[:_MOST_ASKED])
    count = min(MOST_NEIGHBOURS, len(X) - 1)
    squares = (X**2).sum(axis=1)
    all_rows = []
    all_distances = []
    for block in np.array_split(asked, 1 + len(asked) * len(X) // _BLOCK_CELLS):
        squared = squares[block, None] + squares - 2 * X[block] @ X.T
        squared[samples[block, None] == samples] = np.inf
        near = np.argpartition(squared, count - 1, axis=1)[:, :count]
        near = np.take_along_axis(
            near, np.take_along_axis(squared, near, 1).argsort(axis=1, kind="stable"), 1
        )
        all_rows.append(near)
        all_distances.append(np.sqrt(np.take_along_axis(squared, near, 1).clip(min=0)))
    return Neighbours(asked, np.vstack(all_rows), np.vstack(all_distances))
