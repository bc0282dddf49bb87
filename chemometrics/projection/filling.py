"""Estimating missing values (NaN) by iterated PCA."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import Floats, counted, has_gaps, or_else
from chemometrics.core.errors import ChemometricsError, NoSolution
from chemometrics.core.iteration import Accelerator
from chemometrics.core.limits import check_work
from chemometrics.projection.calibration import Calibration
from chemometrics.projection.pca import fit_pca
from chemometrics.projection.scaling import CentWeight
from chemometrics.projection.validation.cross_validation import pca_press
from chemometrics.projection.validation.folds import MOST_COMPONENTS

_MOST_ROUNDS, _ROUNDS_ON_THE_WAY = 600, 25
_SETTLED, _NEARLY = 1e-10, 1e-3  # of a column's deviation
_HIDDEN = 0.05  # the share of the known values that chooses the components
_FEWEST_COMPLETE = 4


@dataclass(frozen=True)
class Filler:
    """A PCA model as filling needs it."""

    center: Floats
    scale: Floats
    P: Floats

    def fill(self, rows: Floats, name: str = "Xnew") -> Floats:
        """Each row from its own known values, whose scores are found by least squares."""
        missing = np.isnan(rows)
        _check_enough(missing, self.P.shape[1], name)
        filled = rows.copy()
        filled[missing] = self.estimates(rows, missing)
        return filled

    def estimates(self, rows: Floats, missing: np.ndarray) -> Floats:
        (J, A), gapped = self.P.shape, missing.any(axis=1)
        known = ~missing[gapped]
        E = np.where(known, (rows[gapped] - self.center) / self.scale, 0.0)
        normal = (known @ (self.P[:, :, None] * self.P[:, None]).reshape(J, -1)).reshape(-1, A, A)
        # The trace of a ridge keeps a component that a row does not see at zero.
        T = np.linalg.solve(normal + 1e-14 * np.eye(A), (E @ self.P)[:, :, None])[:, :, 0]
        return (T @ self.P.T * self.scale + self.center)[~known]


def fit_filler(X: Floats, components: int | None, mode: int) -> tuple[Filler, Floats]:
    """The model, and X filled in. By default cross-validation chooses the components."""
    missing, centres = np.isnan(X), CentWeight(mode).centres
    _check_enough(missing, components or 1, "X")
    _check_enough(missing.T, (components or 1) + centres, "X", "column")
    check_work(100.0 * (components or MOST_COMPONENTS) * X.size * min(X.shape), "Use fewer rows or columns.")
    if components:
        found = _settled(X, components, mode)
    else:
        known = [(~each).sum(axis=1)[each.any(axis=1)].min(initial=10**6) for each in (missing, missing.T)]
        most, complete = min(known[0], known[1] - centres), X[~missing.any(axis=1)]
        count = (
            choose_components(complete, mode)
            if len(complete) >= _FEWEST_COMPLETE and X.shape[1] > 1
            else most + 1
        )
        found = _settled(X, count, mode) if count <= most else None
        if found is None:
            for count in range(_by_hiding(X, most, mode), 0, -1):
                if found := _settled(X, count, mode):
                    break
    if found is None:
        raise NoSolution(
            f"The estimates do not settle with {counted(components or 1, 'component')}. Give a smaller PC."
        )
    return found


def fill_missing(
    X: Floats, components: int | None = None, mode: int = 0, Xnew: Floats | None = None
) -> Floats:
    """X filled in, or else Xnew from the model of X alone."""
    if not np.isnan(or_else(Xnew, X)).any():
        return or_else(Xnew, X)
    filler, filled = fit_filler(X, components, mode)
    return filled if Xnew is None else filler.fill(Xnew)


def choose_components(complete: Floats, cent_weight: int) -> int:
    """The count with the least PRESS."""
    most = min(len(complete) - 3, complete.shape[1] - 1, MOST_COMPONENTS)
    if most < 1:
        raise ChemometricsError("X has too few complete rows or columns to choose the components. Give PC.")
    press = pca_press(Calibration(complete, most, cent_weight), most, 10)
    return int(np.argmax(press[1:] <= press[1:].min() + 1e-12 * press[0])) + 1


def _check_enough(missing: np.ndarray, fewest: int, name: str, line: str = "row") -> None:
    short = missing.any(axis=1) & ((~missing).sum(axis=1) < fewest)
    if short.any():
        number = short.argmax() + 1
        raise ChemometricsError(f"{name}, {line} {number} has too few values: filling it needs {fewest}.")


def _by_hiding(X: Floats, most: int, mode: int) -> int:
    """The count that best finds some known values again."""
    known = ~np.isnan(X)
    hidden, places = np.zeros_like(known), np.random.default_rng(0).permutation(np.flatnonzero(known))
    hidden.flat[places[: max(round(_HIDDEN * len(places)), 5)]] = True
    most = min(most - 1, len(X) - 3, X.shape[1] - 1, MOST_COMPONENTS)
    hidden[(known & ~hidden).sum(axis=1) < max(most, 1)] = False
    hidden[:, (known & ~hidden).sum(axis=0) < 2] = False
    errors: list[float] = []
    for filled in _stages(np.where(hidden, np.nan, X), most, mode):
        errors.append(float((((filled - X) / _deviations(X))[hidden] ** 2).sum()))
        if len(errors) - np.argmin(errors) > 2:
            break
    return int(np.argmax(np.array(errors) <= 1.05 * min(errors))) + 1 if errors else 1


def _deviations(X: Floats) -> Floats:
    spread = np.nanstd(X, axis=0)
    return np.where(spread > 0, spread, 1.0) + 1e-4 * np.abs(np.nanmean(X, axis=0))


def _stages(X: Floats, most: int, mode: int) -> Iterator[Floats]:
    """X roughly filled with 1, 2, ... components. All at once, they would fit the first guesses instead."""
    filled = np.where(np.isnan(X), np.nanmean(X, axis=0), X)
    for count in range(1, most + 1):
        _iterate(X, filled, count, mode, _NEARLY, _ROUNDS_ON_THE_WAY)
        yield filled


def _settled(X: Floats, count: int, mode: int) -> tuple[Filler, Floats] | None:
    *_, filled = (
        np.where(np.isnan(X), np.nanmean(X, axis=0), X),
        *_stages(X, (count - 1) * has_gaps(X), mode),
    )
    filler = _iterate(X, filled, count, mode, _SETTLED, _MOST_ROUNDS)
    return None if filler is None else (filler, filled)


def _iterate(
    X: Floats, filled: Floats, count: int, mode: int, tolerance: float, rounds: int
) -> Filler | None:
    """Improve `filled` in place. The model, if the estimates have settled."""
    missing, accelerator = np.isnan(X), Accelerator()
    spread, mean = (
        np.broadcast_to(each, X.shape)[missing] for each in (_deviations(X), np.nanmean(X, axis=0))
    )
    for _ in range(rounds):
        model = fit_pca(filled, count, mode)
        filler = Filler(model.x_scaling.center, model.x_scaling.scale, model.P)
        start, end = (filled[missing] - mean) / spread, (filler.estimates(filled, missing) - mean) / spread
        if (np.abs(end - start) <= tolerance).all():
            filled[missing] = mean + end * spread
            return filler
        ahead = accelerator.ahead(start, end)
        if not np.abs(ahead).max() < 1e6:  # a component has taken to the estimates themselves
            break
        filled[missing] = mean + ahead * spread
    return None
