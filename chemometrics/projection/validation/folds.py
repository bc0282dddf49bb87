"""Dividing rows into folds."""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from chemometrics.core.errors import ChemometricsError

Folds: TypeAlias = int | ArrayLike | None

MOST_COMPONENTS = 20  # in cross-validation, when no number is given


def held_out_rows(rows: int, folds: Folds) -> list[np.ndarray]:
    """Each fold's rows. `folds` is None (leave-one-out), a number of interleaved folds, or labels."""
    if folds is None or isinstance(folds, int | np.integer):
        fold_of = np.arange(rows) % (rows if folds is None else max(min(int(folds), rows), 1))
    else:
        numbers: dict[object, int] = {}
        fold_of = np.array([numbers.setdefault(label, len(numbers)) for label in np.ravel(folds).tolist()])
        if len(fold_of) != rows:
            raise ChemometricsError(f"Folds has {len(fold_of):,} labels but X has {rows:,} rows.")
    sizes = np.bincount(fold_of)
    if rows - sizes.max() < 2:
        raise ChemometricsError(
            "Folds must leave at least 2 rows of X to calibrate on, whichever fold is out."
        )
    order, ends = np.argsort(fold_of, kind="stable"), sizes.cumsum().tolist()
    return [order[start:end] for start, end in zip([0, *ends], ends, strict=False)]
