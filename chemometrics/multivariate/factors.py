"""Factor analysis with orthogonal rotation."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from chemometrics.core.arrays import EPS, Floats, column_squares, counted
from chemometrics.core.errors import NoSolution
from chemometrics.core.tolerances import TIE, largest_positive
from chemometrics.projection.scaling import Scaling, preprocess

ROTATIONS = ("varimax", "quartimax", "equimax", "none")
_MOST_ROTATED, _MOST_AXES_VARIABLES = 50, 200


@dataclass(frozen=True)
class Factors:
    Z: Floats  # X, scaled
    scaling: Scaling
    eigenvalues: Floats
    loadings: Floats  # J x factors
    weights: Floats  # J x factors, which give regression scores

    def scores(self, X: Floats | None, weights: str) -> Floats:
        Z = self.Z if X is None else self.scaling.apply(X)
        return Z @ (self.weights if weights == "regression" else self.loadings)

    def summary(self) -> dict[str, Floats]:
        values, kept = self.eigenvalues, column_squares(self.loadings)
        rotated, percent = np.append(kept, [np.nan] * (len(values) - len(kept))), 100 * values / values.sum()
        whole = {"Factor": np.arange(1.0, len(values) + 1), "Eigenvalue": values, "Percent": percent}
        return whole | {
            "Cumulative": percent.cumsum(),
            "Rotated": rotated,
            "RotatedPercent": 100 * rotated / values.sum(),
        }


def fit_factors(
    X: Floats,
    count: int | None = None,
    rotation: str = "varimax",
    method: str = "components",
    standardize: bool = True,
) -> Factors:
    Z, scaling = preprocess(X, 3 if standardize else 1)
    constant = scaling.norms == 0
    if constant.any():
        column = constant.argmax()
        raise NoSolution(f"X{column + 1} is constant, so it correlates with nothing. Remove it.")
    _, s, Vt = np.linalg.svd(Z, full_matrices=False)
    rank = max(1, int((s > np.linalg.norm(scaling.noise) + len(s) * EPS * s[0]).sum()))
    values, V = s[:rank] ** 2 / (len(X) - 1), Vt[:rank].T
    count = count or max(1, int((values > values.sum() / len(V) * (1 + TIE)).sum()))
    if count > rank:
        raise NoSolution(f"Factors is {count:,}, but the data support only {rank:,}.")
    loadings = (
        (V * np.sqrt(values))[:, :count] if method == "components" else _principal_axes(values, V, count)
    )
    if rotation != "none":
        loadings = _rotated(loadings, {"varimax": 1, "quartimax": 0, "equimax": count / 2}[rotation])
    loadings = loadings[:, np.argsort(-column_squares(loadings), kind="stable")]
    loadings = loadings * largest_positive(loadings)
    return Factors(Z, scaling, values, loadings, V / values @ (V.T @ loadings))


def _principal_axes(values: Floats, V: Floats, count: int) -> Floats:
    """Communalities start as squared multiple correlations, and are iterated until they stand still."""
    variables = len(V)
    if len(values) < variables or variables > _MOST_AXES_VARIABLES:
        raise NoSolution(
            f'"axes" takes up to {_MOST_AXES_VARIABLES} variables, none a combination of the others, '
            'and more rows than variables. Use "components".'
        )
    if (variables - count) ** 2 < variables + count:
        raise NoSolution(
            f'{counted(variables, "variable")} cannot determine {counted(count, "factor")} by "axes".'
        )
    reduced = V * values @ V.T
    variances = reduced.diagonal().copy()
    common = variances - 1 / (V**2 @ (1 / values))
    for _ in range(min(20_000, 400_000 // variables)):
        np.fill_diagonal(reduced, common)
        roots, vectors = np.linalg.eigh(reduced)
        loadings = (vectors * np.sqrt(np.maximum(roots, 0)))[:, ::-1][:, :count]
        before, common = common, np.minimum(column_squares(loadings.T), variances)
        if (np.abs(common - before) <= 1e-11 * variances).all():
            break
    else:
        raise NoSolution('The communalities did not settle. Use fewer Factors, or "components".')
    too_large = common >= variances
    if too_large.any():
        column = too_large.argmax()
        raise NoSolution(
            f'The communality of X{column + 1} passes 1 (a Heywood case). Use fewer Factors, or "components".'
        )
    if not loadings[:, -1].any():
        raise NoSolution(f"The variables do not share {counted(count, 'factor')}. Use fewer Factors.")
    return loadings


def _rotated(loadings: Floats, gamma: float) -> Floats:
    """Kaiser's exact rotations of pairs, which cannot stall on a saddle as a gradient method can."""
    if loadings.shape[1] > _MOST_ROTATED:
        raise NoSolution(
            f'At most {_MOST_ROTATED} factors can be rotated. Use fewer, or the Rotation "none".'
        )
    lengths = np.linalg.norm(loadings, axis=1, keepdims=True)
    L = loadings / np.where(lengths > 0, lengths, 1)
    for _ in range(2000):
        turned = False
        for j, k in combinations(range(L.shape[1]), 2):
            z = L[:, j] + 1j * L[:, k]
            gain = np.sum(z**4) - gamma * np.sum(z**2) ** 2 / len(z)
            if max(abs(gain.imag), -gain.real) > 1e-12 * len(z):
                z *= np.exp(-0.25j * np.angle(gain))
                L[:, j], L[:, k], turned = z.real, z.imag, True
        if not turned:
            return L * lengths
    raise NoSolution("The rotation did not converge. Use fewer Factors, or another Rotation.")
