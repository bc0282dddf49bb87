"""The model without each fold, by the quickest route that keeps its digits."""

from collections.abc import Callable, Iterator

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.limits import check_work
from chemometrics.projection.calibration import Calibration, Regression
from chemometrics.projection.latent import Latent
from chemometrics.projection.pls import PLS, fit_pls
from chemometrics.projection.related import fit_pcr
from chemometrics.projection.scaling import CentWeight
from chemometrics.projection.validation.fast_folds import Columns, FoldBlock, FoldModels
from chemometrics.projection.validation.rescaled_rows import RescaledBlock, RescaledRows

_BLOCK_CELLS = 1_600_000  # of a block of folds: enough that the calls cost little beside their work

Route = Callable[[FoldBlock], FoldModels]


def fold_models(
    given: Calibration, held: list[np.ndarray], count: int, full: bool = False
) -> Iterator[FoldModels]:
    """Blocks of folds, in no particular order. `full` asks for the loadings and weights."""
    regression = given if isinstance(given, Regression) else None
    y = (
        Columns.of(regression.Y, regression.y_mode)
        if regression
        else Columns.of(np.empty((len(given.X), 0)), 0)
    )
    for route, x in _routes(given, held, count, y.values.shape[1]):
        (I, r), YX, unsure = x.values.shape, y.values.T @ x.values, []
        cells = max(map(len, held)) * r + (
            count * (I + 2 * r * full) + 6 * r if route is FoldBlock.by_masks else 2 * count * r
        )
        cells += y.values.shape[1] * (r + I * (route is FoldBlock.by_masks))
        # Where X or X'X is read once a component, a block may as well be as large as that.
        step = max(_BLOCK_CELLS // cells, 0 if x.original is not None else 6 * x.values.size // cells, 1)
        step = -(-len(held) // -(-len(held) // step))
        for start in range(0, len(held), step):
            some = held[start : start + step]
            if isinstance(given.relearn, RescaledRows):
                block: FoldBlock = RescaledBlock(given.relearn, y, some, count, full)
            else:
                block = FoldBlock(x, y, YX, some, count, full)
            yield route(block)
            unsure += [held[start + index] for index in np.flatnonzero(block.unsure)]
        if not unsure:
            return
        held = unsure
    given.check_refits(len(held), count)
    for rows in held:
        yield _as_block(*given.without(rows, count), rows, count if given.nested else None)


def _routes(
    given: Calibration, held: list[np.ndarray], count: int, K: int
) -> Iterator[tuple[Route, Columns]]:
    (I, J), G, fit = given.X.shape, len(held), given.fit if isinstance(given, Regression) else fit_pcr
    rotates = not CentWeight(given.x_mode).weights
    if count < 1:
        return
    if given.relearn is not None:
        is_centred = (
            given.x_mode == CentWeight.CENTRE
            and isinstance(given, Regression)
            and CentWeight(given.y_mode).centres
        )
        if isinstance(given.relearn, RescaledRows) and is_centred and fit is fit_pls and K <= min(I, J):
            check_work(4.0 * count * (G + 30) * I * min(2 * I, J))
            yield FoldBlock.by_masks, given.relearn.columns
        return
    if fit is fit_pcr and rotates and G == I:
        check_work(2.0 * I * J * min(I, J) + 200.0 * I * count * min(I, J))
        yield FoldBlock.by_downdating, given.principal
    if fit is not fit_pls or K > J:
        return
    # Multiplications, roughly, at the speed of a large product.
    by_masks, side = 2.0 * count * (G + 30) * I * J, min(I, J)
    by_rotation = 1.5 * I * J * side + 6.0 * side**3 + 30.0 * I * count * side if rotates else np.inf
    by_gram = 0.5 * I * J * J + G * count * J * (J + 30.0 * min(I / G, J)) if I > 2 * J else np.inf
    if rotates and given.is_rotated:
        by_rotation = 0.0
    check_work(2 * min(by_masks, by_rotation, by_gram))
    if by_rotation < min(by_masks, by_gram):
        yield FoldBlock.by_gram, given.principal
    x = Columns.of(given.X, given.x_mode)
    if by_gram < min(by_masks, by_rotation):
        yield FoldBlock.by_gram, x
    check_work(2 * min(by_masks, 10 * by_rotation, 10 * by_gram))
    yield FoldBlock.by_masks, x


def _as_block(model: Latent, X: Floats, rows: np.ndarray, count: int | None) -> FoldModels:
    """One refitted fold, with its scores made orthonormal, and filled up to `count` components."""
    E, whitening = model.x_scaling.apply(X[rows]), model.whitening
    R, back = model.R @ whitening, np.linalg.inv(whitening)
    Q, center = np.empty((model.components, 0)), np.empty(0)
    if isinstance(model, PLS):
        Q, center = back @ model.Q.T * model.y_scaling.scale, model.y_scaling.center

    def filled(by_component: Floats) -> Floats:
        missing = max((count or 0) - model.components, 0)
        return np.concatenate([by_component, np.zeros((missing, *by_component.shape[1:]))])[None, :count]

    return FoldModels(
        rows[None],
        np.ones((1, len(rows)), bool),
        np.array([float(len(model.T))]),
        filled((E @ R).T).transpose(0, 2, 1),
        filled(np.ones(model.components)),
        filled(Q),
        center[None],
        E[None],
        filled(back @ model.P.T),
        filled(R.T / model.x_scaling.scale),
    )
