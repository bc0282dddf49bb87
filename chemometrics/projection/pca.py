"""Principal component analysis: X = T P' + E."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from chemometrics.core.arrays import EPS, Floats, as_matrix
from chemometrics.core.errors import NoSolution
from chemometrics.core.tolerances import TIE
from chemometrics.projection.components import component_limit, nipals_direction
from chemometrics.projection.latent import Latent
from chemometrics.projection.scaling import Scaling, preprocess

# The Gram matrix squares the condition number: below this share of the first eigenvalue it is not exact.
GRAM_RANGE = 1e-5
_LARGE = 400  # under this, importing SciPy costs more than it saves


@dataclass(frozen=True)
class PCA(Latent):
    """A principal component model of I rows and J variables, with A components."""

    x_scaling: Scaling
    T: Floats  # I x A scores
    P: Floats  # J x A orthonormal loadings

    @property
    def R(self) -> Floats:  # type: ignore[override]
        """The weights that give the scores, which in PCA are the loadings."""
        return self.P

    W = R  # type: ignore[assignment]

    def first(self, count: int) -> "PCA":
        """The model with only this many components."""
        return PCA(self.x_scaling, self.T[:, :count], self.P[:, :count])


def fit_pca(X: ArrayLike, components: int | None = None, cent_weight: int = 0) -> PCA:
    """Fit PCA, with the answers and signs that NIPALS has at convergence.

    Parameters
    ----------
    X : I x J
    components : The most to keep; None for all. The model never has more than the rank of X.
    cent_weight : 0 nothing, 1 centre, 2 divide by the standard deviation, 3 both, 4 centre and Pareto.
    """
    E, scaling = preprocess(as_matrix(X, "X"), cent_weight)
    wanted = component_limit(E.shape, scaling, components)
    squares, P = _axes_by_gram(E, wanted) or _axes_by_svd(E, wanted)
    singular = np.sqrt(squares[:wanted])
    real = singular > scaling.noise @ np.abs(P[:, :wanted]) + np.sqrt(max(E.shape)) * 4 * EPS * singular[0]
    rank = wanted if real.all() else int(np.argmin(real))
    if rank == 0:
        raise NoSolution("X has no variation to model: its rows differ only by rounding.")
    P = _oriented(P, squares, scaling.norms**2, rank)
    return PCA(scaling, E @ P, P)


def _end_of_tie(squares: Floats, index: int) -> int:
    """One past the last component as large as that at `index`."""
    return int(np.count_nonzero(squares >= squares[index] * (1 - TIE)))


def _leading_eigen(gram: Floats, wanted: int) -> tuple[Floats, Floats]:
    """In rising order: those wanted and any as large, or else all. A few of many take a third of the time."""
    size = len(gram)
    if size >= _LARGE and 10 * wanted <= size:
        from scipy.linalg import eigh

        values, vectors = eigh(gram, subset_by_index=(size - wanted - 1, size - 1), check_finite=False)
        if values[0] < values[1] * (1 - TIE):
            return values, vectors
    return np.linalg.eigh(gram)


def _axes_by_gram(E: Floats, wanted: int) -> tuple[Floats, Floats] | None:
    wide = E.shape[0] < E.shape[1]
    values, vectors = _leading_eigen(E @ E.T if wide else E.T @ E, wanted)
    squares = np.maximum(values[::-1], 0.0)
    if squares[wanted - 1] <= GRAM_RANGE * squares[0]:
        return None
    kept = _end_of_tie(squares, wanted - 1)
    vectors = np.ascontiguousarray(vectors[:, ::-1][:, :kept])
    return squares, (vectors.T @ E).T / np.sqrt(squares[:kept]) if wide else vectors


def _axes_by_svd(E: Floats, wanted: int) -> tuple[Floats, Floats]:
    tall = E.shape[0] > 2 * E.shape[1]
    _, singular, Vt = np.linalg.svd(np.linalg.qr(E, mode="r") if tall else E, full_matrices=False)
    squares = singular**2
    return squares, Vt[: _end_of_tie(squares, wanted - 1)].T


def _oriented(P: Floats, squares: Floats, column_squares: Floats, count: int) -> Floats:
    """The first `count` loadings as NIPALS finds them; P may be overwritten."""
    parts = P**2 * squares[: P.shape[1]]
    beyond = column_squares - parts.sum(axis=1)
    beyond[beyond < 1e3 * EPS * column_squares] = 0.0
    # What each column has left before each component, summed from the smallest up to avoid cancellation.
    left = beyond[:, None] + np.cumsum(parts[:, ::-1], axis=1)[:, ::-1]
    for a in range(count):
        tied = P[:, a : _end_of_tie(squares, a)]
        direction = nipals_direction(tied, left[:, a])
        if len(direction) == 1:
            tied *= direction
            continue
        # A reflection brings the chosen direction to the front of the equally large components.
        sign = 1.0 if direction[0] >= 0 else -1.0
        direction[0] += sign
        tied -= np.outer(tied @ direction, 2 * direction / (direction @ direction))
        tied[:, 0] *= -sign
        left[:, a + 1] = left[:, a] - squares[a] * tied[:, 0] ** 2
    return np.ascontiguousarray(P[:, :count])
