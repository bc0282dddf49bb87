"""Corrections for the size and offset of each spectrum."""

from collections.abc import Sequence

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import ArrayLike

from chemometrics.core.arrays import Floats, as_matrix, check_columns, check_size, column_squares, ratio
from chemometrics.core.errors import ChemometricsError, NoSolution
from chemometrics.spectra.axis import as_axis, widths

_FLAT = 1e-14  # of a row's size: what rounding can leave
_SMALL_B = 1e-3


def _divisor(values: Floats, rounding: Floats) -> Floats:
    return np.where(np.abs(values) > rounding, values, np.nan)[:, None]


def snv(X: ArrayLike) -> Floats:
    """The standard normal variate: each row less its mean, over its standard deviation."""
    X = as_matrix(X, "X")
    mean = X.mean(axis=1)
    centred = X - mean[:, None]
    centred /= _divisor(np.sqrt(column_squares(centred.T) / max(X.shape[1] - 1, 1)), _FLAT * np.abs(mean))
    return centred


def normalize(X: Floats, method: str, axis: ArrayLike = 1.0) -> Floats:
    sizes = {
        "mean": lambda: np.abs(X.mean(axis=1)),
        "max": lambda: np.abs(X).max(axis=1),
        "range": lambda: np.ptp(X, axis=1),
        "area": lambda: np.abs(X) @ widths(as_axis(axis, X.shape[1])),
        "length": lambda: np.linalg.norm(X, axis=1),
        "sd": lambda: np.sqrt(ratio(column_squares((X - X.mean(axis=1, keepdims=True)).T), X.shape[1] - 1)),
    }
    return X / _divisor(sizes[method](), _FLAT * np.abs(X).max(axis=1))


def polynomials(columns: int, order: int, axis: ArrayLike) -> Floats:
    """An orthonormal basis."""
    if order >= columns - 1:
        raise ChemometricsError(
            f"X has {columns} columns; a polynomial of Order {order} would leave nothing."
        )
    check_size(columns, order + 1)
    x = as_axis(axis, columns)
    return np.linalg.qr(legendre.legvander(2 * (x - x[0]) / (x[-1] - x[0]) - 1, order)).Q


def detrend(X: Floats, order: int, axis: ArrayLike = 1.0) -> Floats:
    basis = polynomials(X.shape[1], order, axis)
    return X - X @ basis @ basis.T


def msc(
    X: ArrayLike, Xnew: ArrayLike | None = None, method: str = "full", order: int = 0, axis: ArrayLike = 1.0
) -> Floats:
    """Fit each row as b times X's mean spectrum plus a polynomial; take the polynomial off and divide by b.

    `method` "offset" only subtracts and "amplification" only divides. An `order` above 0 is extended MSC.
    """
    X = as_matrix(X, "X")
    rows = X if Xnew is None else as_matrix(Xnew, "Xnew")
    check_columns(rows, "Xnew", X.shape[1], "X")
    if method not in ("full", "offset", "amplification"):
        raise ChemometricsError(f'The method must be "full", "offset" or "amplification"; it is "{method}".')
    reference, basis = X.mean(axis=0), polynomials(X.shape[1], order, axis)
    smooth = reference @ basis
    shape = reference - basis @ smooth
    if np.linalg.norm(shape) <= 100 * _FLAT * np.linalg.norm(X[0]):
        raise NoSolution(
            "The mean spectrum of X is flat or a plain polynomial, so there is nothing to match."
        )
    shape -= basis @ (shape @ basis)
    b, along = rows @ shape / (shape @ shape), rows @ basis
    corrected = rows.copy() if method == "amplification" else (b[:, None] * smooth - along) @ basis.T
    if method != "amplification":
        corrected += rows
    if method != "offset":
        corrected /= _divisor(b, _FLAT * np.linalg.norm(along, axis=1) / np.linalg.norm(shape))
    return corrected


def msc_factors(shapes: Floats, folds: Sequence[np.ndarray]) -> Floats:
    """Folds x rows: 1 / b of MSC, by the mean of the rows outside each fold.

    `shapes` is X less its polynomials. NaN where b is so small that `msc` itself must judge the row.
    """
    total = shapes.sum(axis=0)
    means = np.array([(total - shapes[rows].sum(axis=0)) / (len(shapes) - len(rows)) for rows in folds])
    b = ratio(means @ shapes.T, column_squares(means.T)[:, None])
    return 1 / np.where(np.abs(b) > _SMALL_B, b, np.nan)
