"""How likely the references are under a kernel, for each ridge: the noise's variance over the signal's.

A deviance is minus twice the logarithm of the marginal likelihood, less a constant. The mean is integrated
out and the size of the noise is the likeliest, which leaves (n - 1) log(misfit) + log det(1 + K / ridge).
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from chemometrics.averaging.kernels import eigen_of_centred
from chemometrics.core.arrays import Floats

RIDGES = np.logspace(-10, 0, 41)  # as shares of the centred kernel's trace
_LEAST_MISFIT = 1e-14  # of the whole set's, when a fold holds all that the references vary by


@dataclass(frozen=True, eq=False)
class Tridiagonal:
    """A centred kernel over its trace, turned so that the centred references are its first axis."""

    diagonal: Floats
    beside: Floats
    trace: float

    @staticmethod
    def of(kernel: Floats, y: Floats) -> "Tridiagonal":
        """Householder's reduction takes a quarter of the time of an eigendecomposition."""
        from scipy.linalg import lapack

        size = len(y) + 1
        trace = float(kernel.trace())
        bordered = np.zeros((size, size), order="F")
        bordered[1:, 0] = (y - y.mean()) / y.std()
        bordered[1:, 1:] = kernel.T
        work = int(lapack.dsytrd_lwork(size, lower=1)[0])
        _, diagonal, beside, *_ = lapack.dsytrd(bordered, lower=1, lwork=work, overwrite_a=1)
        return Tridiagonal(diagonal[1:] / trace, beside[1:] / trace, trace)


def deviances(reduced: Sequence[Tridiagonal], ridges: Floats = RIDGES) -> Floats:
    """Kernels x ridges, by eliminating from the last row up."""
    diagonals = np.array([one.diagonal for one in reduced]).T[:, :, None]
    squares = np.array([one.beside for one in reduced]).T[:, :, None] ** 2
    pivot = diagonals[-1] + ridges
    log_determinant = np.log(pivot / ridges)
    for diagonal, square in zip(diagonals[-2::-1], squares[::-1], strict=True):
        pivot = diagonal + ridges - square / pivot
        log_determinant += np.log(pivot / ridges)
    return (len(diagonals) - 1) * np.log(ridges / pivot) + log_determinant


def deviances_without(kernel: Floats, y: Floats, folds: Sequence[np.ndarray]) -> Floats:
    """Folds x ridges, for a centred kernel: the whole set's likelihood less the fold's, given the rest."""
    count = len(y)
    values, U = eigen_of_centred(kernel / kernel.trace())
    y = (y - y.mean()) / y.std()
    unfitted = RIDGES[:, None] / (values + RIDGES[:, None])  # ridges x components
    residuals = (unfitted * (y @ U)) @ U.T  # ridges x rows
    misfit = residuals @ y
    log_determinant = -np.log(unfitted).sum(axis=1)

    # The residuals r are M y, with M = U unfitted U'. Of its own rows, a fold takes r' M^-1 r from the
    # misfit, and adds log det M.
    taken = np.empty((len(folds), len(RIDGES)))
    added = np.empty_like(taken)
    sizes = np.array([len(rows) for rows in folds])
    single = np.array([rows[0] for rows in folds])[sizes == 1]
    free = U[single] ** 2 @ unfitted.T
    taken[sizes == 1] = residuals.T[single] ** 2 / free
    added[sizes == 1] = np.log(free)
    for place in np.flatnonzero(sizes > 1).tolist():
        taken[place], added[place] = _of_fold(U[folds[place]], unfitted, residuals[:, folds[place]])
    left = np.maximum(misfit - taken, _LEAST_MISFIT * misfit)
    return (count - 1 - sizes[:, None]) * np.log(left / count) + log_determinant + added


def _of_fold(U: Floats, unfitted: Floats, residuals: Floats) -> tuple[Floats, Floats]:
    size, components = U.shape
    roots = U * np.sqrt(unfitted)[:, None, :]
    # With the residuals as a last row, Cholesky's factor has them solved for.
    bordered = np.empty((len(roots), size + 1, size + 1))
    bordered[:, :size, :size] = roots @ roots.transpose(0, 2, 1)
    bordered[:, size, :size] = bordered[:, :size, size] = residuals
    bordered[:, size, size] = 4 * components  # more than any misfit
    factors = np.linalg.cholesky(bordered)
    pivots = np.diagonal(factors, axis1=1, axis2=2)[:, :size]
    return (factors[:, size, :size] ** 2).sum(axis=1), 2 * np.log(pivots).sum(axis=1)
