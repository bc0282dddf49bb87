"""Cross-validation, with centring and scaling redone in each fold, and the choice of components."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from chemometrics.core.arrays import Floats, as_matrix, check_same_rows, check_size, or_else
from chemometrics.core.errors import ChemometricsError, NoSolution
from chemometrics.core.tolerances import TIE, first_largest
from chemometrics.projection.calibration import Calibration, Fit, Regression
from chemometrics.projection.pls import fit_pls
from chemometrics.projection.validation.fast_folds import FoldModels
from chemometrics.projection.validation.fold_models import fold_models
from chemometrics.projection.validation.folds import MOST_COMPONENTS, Folds, held_out_rows


@dataclass(frozen=True)
class LeftOut:
    """Each row as the model without its fold sees it, with 0, 1, ... components; unless nested, with all."""

    predicted: Floats  # counts x I x K
    t2: Floats  # counts x I
    q: Floats  # counts x I
    sizes: Floats  # I, the rows that made the model


def cross_validate(
    X: ArrayLike,
    Y: ArrayLike,
    components: int = MOST_COMPONENTS,
    cent_weight_x: int = 0,
    cent_weight_y: int = 0,
    folds: Folds = None,
    fit: Fit = fit_pls,
) -> Floats:
    """(1 + components) x I x K: each row as predicted without its fold, with 0, 1, ... components.

    `folds` is None for leave-one-out, a number of interleaved folds, or a label for each row.
    A fold that supports fewer components uses all that it has.
    """
    X, Y = as_matrix(X, "X"), as_matrix(Y, "Y")
    check_same_rows(X, "X", Y, "Y")
    regression = Regression(X, components, cent_weight_x, Y, cent_weight_y, fit)
    return by_count(regression, held_out_rows(len(X), folds), components)


def by_count(given: Regression, held: list[np.ndarray], count: int) -> Floats:
    """Left-out predictions with 0 to `count` nested components; unless nested, only with `count`."""
    check_size(len(given.Y), (count + 1) * given.Y.shape[1], "The predictions")
    predicted = np.empty((count + 1 if given.nested else 1, *given.Y.shape))
    for block in fold_models(given, held, count):
        _put(predicted, block, _running(block.T[..., None] * block.Q[:, None]) + block.y_center[:, None])
    return predicted


def _running(terms: Floats) -> Floats:
    """From G x H x A terms to their sums with 0 to A components, the count first."""
    sums = np.zeros((terms.shape[2] + 1, *terms.shape[:2], *terms.shape[3:]))
    np.cumsum(np.moveaxis(terms, 2, 0), axis=0, out=sums[1:])
    return sums


def _put(target: Floats, block: FoldModels, values: Floats) -> None:
    target[:, block.rows[block.real]] = values[-len(target) :, block.real]


def left_out(
    given: Calibration, folds: Folds, residuals: Floats | None = None, press: Floats | None = None
) -> LeftOut:
    """`residuals`, if given, is filled with what all the components leave of X. `press` gets `pca_press`
    added to it, from the same models."""
    I, model = len(given.X), given.model
    if isinstance(given, Regression) and given.twin:
        return left_out(given.twin, folds, residuals)
    counts, K = (
        model.count + 1 if given.nested else 1,
        given.Y.shape[1] if isinstance(given, Regression) else 0,
    )
    found = LeftOut(np.empty((counts, I, K)), np.empty((counts, I)), np.empty((counts, I)), np.empty(I))
    for block in fold_models(given, held_out_rows(I, folds), model.count, full=True):
        _put(
            found.predicted, block, _running(block.T[..., None] * block.Q[:, None]) + block.y_center[:, None]
        )
        sizes = np.broadcast_to(block.count[:, None], block.rows.shape)
        _put(found.t2, block, _running(block.T**2 * block.inverses[:, None]) * (sizes - 1))
        _put(found.sizes[None], block, sizes[None])
        E, squares = block.E.copy(), [np.einsum("ghj,ghj->gh", block.E, block.E)]
        for a in range(block.T.shape[2]):
            E -= block.T[:, :, a, None] * block.P[:, None, a]
            squares.append(np.einsum("ghj,ghj->gh", E, E))
        _put(found.q, block, np.array(squares))
        if residuals is not None and block.real.any():
            residuals[block.rows[block.real]] = block.unrotated(E[block.real])
        if press is not None:
            press += _block_press(block)
    found.q[found.q <= 256 * (model.x_scaling.noise**2).sum()] = 0.0
    return found


def validated(given: Regression, folds: Folds | str) -> Floats:
    """Counts x I x K: each row as predicted without its fold, or by "leverage" correction."""
    Y, model = given.Y, given.model
    if isinstance(folds, str):
        return (
            Y + (given.predictions() - Y) / freedom_of_rows(model.T, model.y_scaling.mode.centres)[:, :, None]
        )
    held = held_out_rows(len(Y), folds)
    if given.nested:
        return by_count(given.twin or given, held, model.count)
    if given.twin:
        return by_count(given.twin, held, model.components)[1:]
    given.check_refits(len(held) * len(given.counts), model.count)
    return np.concatenate([by_count(given, held, count) for count in given.counts])


def freedom_of_rows(T: Floats, centred: bool) -> Floats:
    """(1 + A) x I: one less each row's leverage, by which leverage correction divides its residual."""
    leverage = centred / len(T) + np.vstack([np.zeros(len(T)), (T**2 / (T**2).sum(axis=0)).T.cumsum(axis=0)])
    if leverage.max() > 1 - 1e-9:
        raise NoSolution("A sample has leverage 1, so leverage correction fails. Give a smaller PC.")
    return 1 - leverage


def select_components(errors: Floats, rule: str = "onesigma") -> int:
    """The number of components, at least 1, from (1 + A) x I x K validation errors."""
    by_row = (errors[1:] ** 2).sum(axis=2)
    mean = by_row.mean(axis=1)
    best = int(first_largest(-mean))
    match rule:
        case "minimum":
            return best + 1
        case "onesigma":
            return (
                int(
                    np.argmax(
                        mean * (1 - TIE) <= mean[best] + by_row[best].std(ddof=1) / np.sqrt(by_row.shape[1])
                    )
                )
                + 1
            )
        case "wold":
            return int(np.argmax(np.append(mean[1:] >= mean[:-1] * (1 - TIE), True))) + 1
    raise ChemometricsError(f'The rule must be "onesigma", "minimum" or "wold"; it is "{rule}".')


def pca_press(given: Calibration, components: int, folds: Folds) -> Floats:
    """PRESS for 0, 1, ... components. A held-out value is predicted from the rest of its row."""
    press = np.zeros(components + 1)
    for block in fold_models(given, held_out_rows(len(given.X), folds), components, full=True):
        press += _block_press(block)
    return press


def _block_press(block: FoldModels) -> Floats | float:
    sure = block.real.any(axis=1)
    if not sure.any():
        return 0.0
    rows = block.E[sure] * block.real[sure, :, None]
    return element_press(block.unrotated(rows), block.unrotated(block.P[sure]))


def element_press(E: Floats, P: Floats) -> Floats:
    """For G x H x J rows, by the G x A x J orthogonal loadings of their models."""
    left, free, press = E.copy(), np.ones((len(E), 1, E.shape[2])), [np.vdot(E, E)]
    for p in P.transpose(1, 0, 2)[:, :, None]:
        p = p / np.maximum(np.sqrt(p @ p.transpose(0, 2, 1)), np.finfo(float).tiny)
        left -= (E @ p.transpose(0, 2, 1)) * p
        free -= p * p
        error = left / free if free.min() > 1e-9 else np.divide(left, free, out=E.copy(), where=free > 1e-9)
        press.append(np.vdot(error, error))
    return np.array(press)


def pca_errors(given: Calibration, folds: Folds, Xnew: Floats | None = None) -> tuple[Floats, Floats, Floats]:
    """PRESS, its root mean and Q2 for each count: of the new rows, or else by cross-validation."""
    model = given.model
    if Xnew is None:
        press = pca_press(given, model.components, folds)
    else:
        press = element_press(model.x_scaling.apply(Xnew)[None], model.P.T[None])
    return press, np.sqrt(press / or_else(Xnew, given.X).size), 1 - press / press[0]
