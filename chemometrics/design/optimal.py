"""D-optimal designs by Fedorov's exchange, and a design's efficiencies."""

from dataclasses import replace

import numpy as np

from chemometrics.core.arrays import Floats, column_squares
from chemometrics.core.errors import NoSolution
from chemometrics.design.factors import Design, in_coded_units
from chemometrics.design.terms import Model, estimable_basis, level_columns

_MOST_STARTS = 20
_WORK = 1.5e9  # multiplications to spend on more than one start


def exchange(basis: Floats, fixed: int, runs: int, seed: int) -> np.ndarray:
    """The rows of an orthonormal model matrix to add to its first `fixed`; a row may be taken again."""
    M, kept, (rows, terms) = basis[fixed:], basis[:fixed], basis.shape
    free, cost = runs - fixed, float(rows) * runs * runs * terms
    fewest = fixed + terms - (np.linalg.matrix_rank(kept) if fixed else 0)
    if runs < fewest:
        raise NoSolution(f"Runs must be at least {fewest} to estimate the {terms} terms of the Model.")
    if cost > 200 * _WORK:
        raise NoSolution("The search would take too long. Use fewer Candidates or Runs.")
    random, best, best_size = np.random.default_rng(seed), np.empty(0, int), -np.inf
    if not free:
        return best
    for _ in range(int(np.clip(_WORK / cost, 1, _MOST_STARTS))):
        chosen = random.integers(len(M), size=free)
        for _ in range(10 * runs):
            design = M[chosen]
            information = kept.T @ kept + design.T @ design
            # The ridge lets the exchange climb out of a singular start.
            spread = M @ np.linalg.inv(information + 1e-7 * runs / rows * np.eye(terms))
            variance = np.einsum("ij,ij->i", spread, M)
            gain = (spread[chosen] @ M.T) ** 2
            gain += np.outer(1 - variance[chosen], 1 + variance)
            out, into = np.unravel_index(gain.argmax(), gain.shape)
            if gain[out, into] < 1 + 1e-7:
                break
            chosen[out] = into
        size = np.linalg.slogdet(kept.T @ kept + M[chosen].T @ M[chosen])[1]
        if size > best_size + 1e-9:
            best, best_size = chosen, size
    return np.sort(best)


def efficiencies(design: Design, model: str) -> tuple[float, float, float]:
    """D, A and G in percent, of the coded design; G is over its own points."""
    X, numeric = design.X.copy(), design.numeric
    if Model.of(design, model).is_mixture:
        X[:, numeric] /= X[:, numeric].sum(axis=1).mean()
    else:
        X[:, numeric] = in_coded_units(X[:, numeric])
    Q, R = _basis(replace(design, X=X), model)
    runs, terms = Q.shape
    D = np.exp(2 * np.log(np.abs(np.diag(R))).mean()) / runs
    A = terms / (runs * (np.linalg.inv(R) ** 2).sum())
    return 100 * D, 100 * A, 100 * np.sqrt(terms / runs / column_squares(Q.T).max())


def _basis(design: Design, model: str) -> tuple[Floats, Floats]:
    """Levels are coded by orthogonal contrasts, so that a balanced design has an efficiency of 100%."""
    terms = Model.of(design, model)
    return estimable_basis(
        terms.matrix(contrasts=_orthogonal_contrasts), [label for label, _ in terms.columns()]
    )


def _orthogonal_contrasts(places: np.ndarray, count: int) -> Floats:
    return np.sqrt(count) * np.linalg.qr(level_columns(np.arange(count), count)).Q[places.astype(int)]


def d_optimal(
    candidates: np.ndarray,
    runs: int,
    model: str,
    fixed: np.ndarray | None,
    seed: int,
    categorical: Floats | None,
) -> np.ndarray:
    given = candidates[:0] if fixed is None else fixed
    design = Design.of(candidates, None, categorical)
    X = np.vstack([design.placed(given, "Fixed"), design.X]) if len(given) else design.X
    basis, _ = _basis(replace(design, X=X), model)
    return np.vstack([given, candidates[exchange(basis, len(given), runs, seed)]])
