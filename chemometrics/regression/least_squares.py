"""Weighted least squares by a centred QR with iterative refinement. Collinear columns are named."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from chemometrics.core.arrays import (
    EPS,
    Floats,
    as_matrix,
    as_vector,
    check_same_rows,
    column_squares,
    counted,
)
from chemometrics.core.errors import ChemometricsError, NoSolution
from chemometrics.regression import compensated

_ALWAYS_REFINED_CELLS = 20_000
_WELL_CONDITIONED, _NEARLY_ORTHOGONAL = 1e3, 30
_NOISE = 100 * EPS
_SMALLEST = 1e-140  # squares of less underflow


class Collinear(NoSolution):
    """A column is a combination of earlier ones. `names` are the columns concerned."""

    def __init__(self, message: str, *names: str) -> None:
        super().__init__(message)
        self.names = names


@dataclass(frozen=True)
class LinearFit:
    """Q R = sqrt(weights) (design - shift); the design's first column is ones if there is an intercept."""

    names: tuple[str, ...]
    intercept: bool
    y: Floats
    weights: Floats
    shift: Floats
    Q: Floats
    R: Floats
    root: Floats  # root root' is the inverse of X'WX
    coefficients: Floats
    residuals: Floats  # zeros if the fit is exact to rounding
    model_squares: float

    @property
    def df(self) -> int:
        return len(self.y) - len(self.coefficients)

    @cached_property
    def error_squares(self) -> float:
        return float(self.weights @ self.residuals**2)

    @property
    def variance(self) -> float:
        if self.df < 1:
            raise NoSolution(
                f"With {counted(len(self.y), 'row')} and as many coefficients, none is left to estimate "
                "the error. Add rows or remove terms."
            )
        return self.error_squares / self.df

    @property
    def standard_errors(self) -> Floats:
        return np.sqrt(self.variance * column_squares(self.root.T))

    @property
    def covariance(self) -> Floats:
        return self.variance * self.root @ self.root.T

    @property
    def inflation(self) -> Floats:
        """Variance inflation factors; NaN for the intercept, and uncentred without one."""
        factors = column_squares(self.root.T) * column_squares(self.R)
        factors[: self.intercept] = np.nan
        return factors

    @property
    def condition(self) -> float:
        """Of X, centred if there is an intercept, with columns of length 1."""
        return _condition(self.R[self.intercept :, self.intercept :])


def design_matrix(X: Floats, intercept: bool) -> Floats:
    design = np.empty((len(X), X.shape[1] + intercept))
    design[:, 0] = 1
    design[:, intercept:] = X
    return design


def fit_linear(
    X: ArrayLike,
    y: ArrayLike,
    weights: ArrayLike | None = None,
    intercept: bool = True,
    names: Sequence[str] | None = None,
) -> LinearFit:
    """`weights` are reciprocal variances, up to a factor. `names` are those of X's columns."""
    X, y = as_matrix(X, "X"), as_vector(y, "Y")
    check_same_rows(y, "Y", X, "X")
    w = checked_weights(weights, X)
    terms = tuple(names or (f"X{j + 1}" for j in range(X.shape[1])))
    if intercept:
        terms = ("Intercept", *terms)
    if len(y) < len(terms):
        raise NoSolution(
            f"{counted(len(terms), 'coefficient')} cannot be found from {counted(len(y), 'row')}. "
            "Add rows, remove terms, or use PLS."
        )
    root_w, centred = np.sqrt(w), design_matrix(X, intercept)
    shift, level = np.zeros(len(terms)), 0.0
    if intercept:
        shift[1:], level = w @ X / w.sum(), y[0] + w @ (y - y[0]) / w.sum()
        centred -= shift
    if weights is not None:
        centred *= root_w[:, None]
    Q, R = _factorise(centred)
    if any(0 < size < _SMALLEST for size in (*np.abs(R).max(axis=0), np.abs(root_w * y).max())):
        raise NoSolution(f"The data are smaller than {_SMALLEST:g}, too small to square. Change their units.")
    sizes = np.sqrt(column_squares(R) + w.sum() * shift**2)
    _check_rank(R, sizes, terms)
    root = np.linalg.inv(R).astype(float)
    root[0] -= shift @ root

    target = root_w * (y - level)
    effects = Q.T @ target
    b, residuals = root @ effects, (target - Q @ effects) / root_w
    b[0] += level
    if Q.size <= _ALWAYS_REFINED_CELLS or _condition(R) > _WELL_CONDITIONED:
        _refine(design_matrix(X, intercept), y, w, Q, root, b, residuals)
    if np.linalg.norm(root_w * residuals) <= 2 * EPS * (np.linalg.norm(root_w * y) + sizes @ np.abs(b)):
        residuals[:] = 0
    explained = float(effects[intercept:] @ effects[intercept:])
    return LinearFit(terms, intercept, y, w, shift, Q, R, root, b, residuals, explained)


def _factorise(A: Floats) -> tuple[Floats, Floats]:
    """Cholesky's R is several times quicker, but squares the condition number."""
    from scipy.linalg import qr

    if A.size > _ALWAYS_REFINED_CELLS:
        with suppress(np.linalg.LinAlgError):
            R = np.linalg.cholesky(A.T @ A).T.astype(float)
            if _condition(R) < _NEARLY_ORTHOGONAL:
                return A @ np.linalg.inv(R), R
    return qr(A, mode="economic", overwrite_a=True, check_finite=False)


def _refine(A: Floats, y: Floats, w: Floats, Q: Floats, root: Floats, b: Floats, residuals: Floats) -> None:
    """Björck's refinement, in place. Correcting the residuals too makes it work when they are large."""
    root_w = np.sqrt(w)
    for _ in range(2):
        misfit = compensated.misfit(A, b, y, residuals)
        step = Q.T @ (root_w * misfit) + root.T @ compensated.column_products(A, w * residuals)
        b += root @ step
        residuals += misfit - Q @ step / root_w


def _condition(R: Floats) -> float:
    return float(np.linalg.cond(R / np.sqrt(column_squares(R))))


def checked_weights(weights: ArrayLike | None, X: Floats) -> Floats:
    if weights is None:
        return np.ones(len(X))
    w = as_vector(weights, "Weights")
    check_same_rows(w, "Weights", X, "X")
    if w.min() <= 0:
        raise ChemometricsError(f"Weights must be above 0; row {w.argmin() + 1} is {w.min():g}.")
    return w


def _check_rank(R: Floats, sizes: Floats, names: Sequence[str]) -> None:
    """What is new in a column must exceed the rounding of the columns that nearly make it up."""
    from scipy.linalg import solve_triangular

    for j, name in enumerate(names):
        shares = np.abs(solve_triangular(R[:j, :j], R[:j, j])) * sizes[:j] if j else np.zeros(0)
        if abs(R[j, j]) > _NOISE * (sizes[j] + shares.sum()):
            continue
        if np.linalg.norm(R[: j + 1, j]) <= _NOISE * sizes[j]:
            raise Collinear(f"{name} is constant, so its effect cannot be estimated. Remove it.", name)
        partners = dict.fromkeys(names[int(i)] for i in np.flatnonzero(shares >= 1e-8 * shares.max()))
        raise Collinear(
            f"{name} is collinear with {', '.join(partners)}: their effects cannot be told apart. "
            "Remove one of them.",
            *partners,
            name,
        )
