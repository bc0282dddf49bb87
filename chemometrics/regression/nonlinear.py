"""Nonlinear least squares. A fit is returned only if it passes our own test of convergence."""

import warnings
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from chemometrics.core.arrays import EPS, Floats, check_same_rows, check_size, counted
from chemometrics.core.errors import NoSolution
from chemometrics.core.inference import Estimates
from chemometrics.regression.expression import Expression, parse
from chemometrics.regression.least_squares import Collinear, LinearFit, checked_weights, fit_linear
from chemometrics.regression.prediction import unit_variances

MAX_PARAMETERS = 50
_MOST_WORK = 2e8  # rows x steps of the model x evaluations, in one search
_OFFSET = 1e-6  # Bates and Watts's: the share of the residuals that a further step could still remove
_HOPELESS = 1e50


@dataclass(frozen=True)
class NonlinearFit:
    model: Expression
    parameters: Floats
    y: Floats
    tangent: LinearFit  # the residuals regressed on the derivatives

    @property
    def estimates(self) -> Estimates:
        return Estimates(self.parameters, self.tangent.standard_errors, self.tangent.df)

    def predict(self, X: Floats) -> Estimates:
        values, jacobian = _evaluated(self.model, X, self.parameters, "of Xnew")
        errors = np.sqrt(self.tangent.variance * unit_variances(self.tangent, jacobian))
        return Estimates(values, errors, self.tangent.df)


def fit_nonlinear(text: str, X: Floats, y: Floats, start: Floats, weights: Floats | None) -> NonlinearFit:
    check_same_rows(y, "Y", X, "X")
    if len(start) > MAX_PARAMETERS:
        raise NoSolution(f"Start has {len(start):,} values; the limit is {MAX_PARAMETERS}.")
    model = parse(text, X.shape[1], len(start))
    if len(y) <= len(start):
        raise NoSolution(
            f"{counted(len(start), 'parameter')} and an error need more than {counted(len(y), 'row')}."
        )
    check_size(len(y), len(start), "The derivatives")
    _evaluated(model, X, start, "of X with the values of Start")
    problem = _Problem(model, X, y, checked_weights(weights, X))
    reason = ""
    # Marquardt's method first; then trust regions, of which the last is sized by the start.
    for method, scale in (("lm", "jac"), ("trf", "jac"), ("trf", np.where(start, np.abs(start), 1.0))):
        try:
            return problem.finish(problem.search(start, method, scale))
        except NoSolution as failure:
            reason = reason or str(failure)
    raise NoSolution(reason)


def _evaluated(model: Expression, X: Floats, b: Floats, which: str) -> tuple[Floats, Floats]:
    values, jacobian = model.evaluate(X, b)
    undefined = ~np.isfinite(np.column_stack([values, jacobian])).all(axis=1)
    if undefined.any():
        row = undefined.argmax()
        raise NoSolution(
            f"Model has no value or no slope in row {row + 1} {which}: it divides by 0, overflows, or takes "
            "a root or logarithm of a negative number."
        )
    return values, jacobian


class _Problem:
    def __init__(self, model: Expression, X: Floats, y: Floats, weights: Floats) -> None:
        self.model, self.X, self.y, self.weights = model, X, y, weights
        self.factors = np.sqrt(weights) / (np.linalg.norm(np.sqrt(weights) * y) or 1.0)

    def scaled(self, b: Floats) -> tuple[Floats, Floats]:
        """Misfit and slopes relative to the size of y. Where the model has no value the misfit is huge."""
        values, jacobian = self.model.evaluate(self.X, b)
        with np.errstate(all="ignore"):
            misfit, slopes = (values - self.y) * self.factors, jacobian * self.factors[:, None]
        if (np.abs(misfit) < _HOPELESS).all() and (np.abs(slopes) < _HOPELESS**3).all():
            return misfit, slopes
        return np.full(len(values), _HOPELESS), np.zeros_like(slopes)

    def search(self, start: Floats, method: str, scale: Any) -> Floats:
        from scipy.optimize import least_squares

        most = int(np.clip(_MOST_WORK / (len(self.y) * len(self.model.steps)), 30, 2000))
        limits = {"ftol": 1e-15, "xtol": 1e-15, "gtol": 1e-15, "max_nfev": most}
        # scipy asks for the misfit and then for the slopes at one point, and one evaluation gives both.
        latest = lru_cache(1)(lambda *b: self.scaled(np.array(b)))
        misfit, slopes = (lambda b: latest(*b)[0]), (lambda b: latest(*b)[1])
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("ignore")  # `finish` judges the outcome
            try:
                return least_squares(misfit, start, slopes, method=method, x_scale=scale, **limits).x
            except ValueError:  # a step of its own overflowed
                return start

    def finish(self, b: Floats) -> NonlinearFit:
        """Gauss-Newton steps gain the digits that a search, which watches the sum of squares, cannot see."""
        removable, step = self._step(b)
        for _ in range(50):
            nearer, next_step = self._step(b + step)
            if not nearer < removable or self._size(b + step) > self._size(b) * (1 + 1e-8) + EPS:
                break
            b, removable, step = b + step, nearer, next_step
        reached = ", ".join(f"{value:.4g}" for value in b)
        size = self._size(b)
        if size >= _HOPELESS or not removable <= _OFFSET * size + 100 * EPS:
            raise NoSolution(
                f"The fit did not converge; it stopped at {reached}. Give a Start nearer the answer."
            )
        values, jacobian = self.model.evaluate(self.X, b)
        residuals = (self.y - values) * (size > 100 * EPS)
        try:
            names = [f"b{number + 1}" for number in range(len(b))]
            return NonlinearFit(
                self.model, b, self.y, fit_linear(jacobian, residuals, self.weights, False, names)
            )
        except Collinear as error:
            raise NoSolution(
                f"At {reached} the data do not determine {' and '.join(error.names)}. Simplify Model, or "
                "give another Start."
            ) from None

    def _size(self, b: Floats) -> float:
        return float(np.linalg.norm(self.scaled(b)[0]))

    def _step(self, b: Floats) -> tuple[float, Floats]:
        misfit, slopes = self.scaled(b)
        with np.errstate(all="ignore"):
            sizes = np.abs(slopes).max(axis=0)
            sizes[sizes == 0] = 1
            step = np.linalg.lstsq(slopes / sizes, -misfit, rcond=None)[0]
            return float(np.linalg.norm(slopes / sizes @ step)), step / sizes
