"""What PLS achieves on the same folds: as it comes, and with the best of the preprocessings."""

from dataclasses import dataclass, replace

import numpy as np

from chemometrics.averaging.data import MOST_SEARCHED, Data
from chemometrics.averaging.guard import MOST_COMPONENTS
from chemometrics.averaging.views import View, each_preprocessing
from chemometrics.core.arrays import Floats
from chemometrics.core.progress import tell
from chemometrics.projection.scaling import CentWeight
from chemometrics.projection.validation.cross_validation import cross_validate, select_components


@dataclass(frozen=True)
class Rival:
    """One PLS model."""

    view: View
    components: int
    rmsecv: float  # as a PLS report with these settings gives it


@dataclass(frozen=True)
class Rivals:
    """The best of many looks better than it is, so its error is that of choosing anew without each fold."""

    plain: Rival
    best: Rival
    error_of_best: float


def rivals(data: Data, folds: np.ndarray) -> Rivals:
    """`folds` has a number for each row, from 0."""
    scaling = CentWeight.CENTRE if data.is_spectrum else CentWeight.AUTOSCALE
    most = min(MOST_COMPONENTS, len(data.y) - 3, data.X.shape[1])

    def errors_of(X: Floats, rows: np.ndarray | slice) -> Floats:
        y = data.y[rows]
        return cross_validate(X, y, most, scaling, CentWeight.CENTRE, folds[rows])[:, :, 0] - y

    searched = data.spread_rows(MOST_SEARCHED)
    on_searched: dict[View, Floats] = {}
    for view, rows in each_preprocessing(data.X[searched], data.axis):
        tell(f"Comparing with PLS, model {len(on_searched) + 1}")
        if np.ptp(rows, axis=0).any():
            on_searched[replace(view, scaling=scaling)] = errors_of(rows, searched)
    views = list(on_searched)
    on_all = dict(on_searched) if len(searched) == len(folds) else {}

    def all_errors(view: View) -> Floats:
        if view not in on_all:
            on_all[view] = errors_of(view.of(data.X, data.axis), slice(None))
        return on_all[view]

    def rival(view: View, components: int) -> Rival:
        return Rival(view, components, _rms(all_errors(view)[components]))

    def winner(sums: Floats) -> tuple[View, int]:
        place, count = np.unravel_index(sums.argmin(), sums.shape)
        return views[place], int(count) + 1

    squares = np.array([errors[1:] ** 2 for errors in on_searched.values()])  # views x counts x rows
    sums = squares.sum(axis=2)
    chosen_anew = np.empty(len(folds))
    for fold in range(folds.max() + 1):
        view, components = winner(sums - squares[:, :, folds[searched] == fold].sum(axis=2))
        chosen_anew[folds == fold] = all_errors(view)[components, folds == fold]
    plain = View(0, data.X.shape[1], scaling=scaling)
    suggested = select_components(all_errors(plain)[:, :, None])
    return Rivals(rival(plain, suggested), rival(*winner(sums)), _rms(chosen_anew))


def _rms(errors: Floats) -> float:
    return float(np.sqrt(np.mean(errors**2)))
