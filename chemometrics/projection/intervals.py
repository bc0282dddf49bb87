"""Sample-specific prediction intervals for PLS with one response, by local linearisation.

The method is that of Serneels and Van Espen. The gradient of each prediction is found in reverse through the
components, so the derivative of every coefficient by every cell of X is never formed. `validated_intervals`
serves where that does not: several responses, replicates, and steps that learn from the data.
"""

from collections.abc import Iterator

import numpy as np

from chemometrics.core.arrays import Floats, column_squares
from chemometrics.core.errors import NoSolution
from chemometrics.core.inference import Estimates
from chemometrics.core.limits import check_work
from chemometrics.projection.calibration import Regression
from chemometrics.projection.diagnostics import leverage, y_residuals
from chemometrics.projection.pls import PLS
from chemometrics.projection.scaling import CentWeight
from chemometrics.projection.validation.cross_validation import LeftOut, left_out

_BLOCK_CELLS = 2_000_000
_TOO_CLOSE = "The model fits Y too closely to tell its error. Give a smaller PC or more samples."


class Gradients:
    """Derivatives of predictions x'b, where b = W c and c is the least-squares fit of y on B = E W."""

    def __init__(self, model: PLS, X: Floats, Y: Floats) -> None:
        self.model, self.X, self.E = model, X, model.x_scaling.apply(X)
        self.U, triangle = np.linalg.qr(self.E @ model.W)
        self.inverse = np.linalg.inv(triangle)
        y = model.y_scaling.apply(Y, "Y")[:, 0]
        along = self.U.T @ y
        # Column a of each is for the model with a components.
        self.c = np.column_stack([np.zeros(len(along)), (self.inverse * along).cumsum(axis=1)])
        self.f = np.column_stack([y, y[:, None] - (self.U * along).cumsum(axis=1)])
        self.lengths = np.einsum("ja,ja->a", self.E.T @ self.f[:, :-1], model.W)

    def of_y(self, rows: Floats) -> Floats:
        """Rows x I: the derivative of x'b by the raw y, for each preprocessed x, without the mean's part."""
        return np.vstack([by_y for _, by_y, _, _ in self._blocks(rows)])

    def of_x(self, rows: Floats, *, slopes: bool = False) -> Iterator[Floats]:
        """I x J for each preprocessed x: the derivative of its raw prediction by the raw calibration X.

        With `slopes` the intercept is left out of the prediction.
        """
        model, scaling = self.model, self.model.x_scaling
        b, centred = model.R @ model.Q[0], self.X - self.X.mean(axis=0)
        squares = column_squares(centred)
        varies = (scaling.scale != 1) | (np.sqrt(squares) > scaling.noise)
        power = 0.5 if scaling.mode is CentWeight.PARETO else 1.0
        log_scale_by_x = np.divide(power * centred, squares, out=np.zeros_like(centred), where=varies)
        for block, _, by_B, by_s in self._blocks(rows):
            for index, x in enumerate(block):
                G = np.hstack([by_B[:, index].T, self.f[:, :-1]]) @ np.vstack([model.W.T, by_s[:, index]])
                by_log_scale = -np.einsum("ij,ij->j", G, self.E) - b * x
                if scaling.mode.centres:
                    G -= (G.sum(axis=0) + (0 if slopes else b)) / len(G)
                G /= scaling.scale
                if scaling.mode.weights:
                    G += log_scale_by_x * by_log_scale
                yield G * model.y_scaling.scale[0]

    def _blocks(self, rows: Floats) -> Iterator[tuple[Floats, Floats, Floats, Floats]]:
        E, W, U, inverse, c, f = self.E, self.model.W, self.U, self.inverse, self.c, self.f
        A = W.shape[1]
        check_work(len(rows) * A * (8.0 * E.size + 20 * A * len(E)), "Give fewer rows or components.")
        step = max(_BLOCK_CELLS // (A * sum(E.shape)), 1)
        for x in (rows[start : start + step] for start in range(0, len(rows), step)):
            along = x @ W @ inverse
            by_y = along @ U.T
            by_B = (inverse @ along.T)[:, :, None] * f[:, A] - c[:, A, None, None] * by_y  # A x rows x I
            by_s = np.empty((A, *x.shape))  # s = E'f, of which w is the direction
            for a in reversed(range(A)):
                by_w = c[a, A] * x + by_B[a] @ E
                # Only the span of the weights matters; dropping the rest stops rounding from growing.
                by_s[a] = (by_w - by_w @ W[:, : a + 1] @ W[:, : a + 1].T) / self.lengths[a]
                by_f = by_s[a] @ E.T
                along = by_f @ U[:, :a]
                by_f -= along @ U[:, :a].T
                by_y += by_f
                by_B[:a] -= c[:a, a, None, None] * by_f + (inverse[:a, :a] @ along.T)[:, :, None] * f[:, a]
            if self.model.y_scaling.mode.centres:
                by_y -= by_y.mean(axis=1, keepdims=True)
            yield x, by_y, by_B, by_s


def jacobian(model: PLS, X: Floats, Y: Floats) -> Floats:
    """J x I: the derivative of the raw coefficients by the raw y."""
    return Gradients(model, X, Y).of_y(np.diag(1 / model.x_scaling.scale))


def _noise(gradients: Gradients, Y: Floats) -> tuple[float, float] | None:
    """The variance of the residuals and its degrees of freedom; None if the fit is too close to tell."""
    model, I = gradients.model, len(Y)
    basis, triangle = np.linalg.qr(gradients.E)
    M, rows = gradients.of_y(triangle), I - model.y_scaling.mode.centres  # H = 11'/I + basis M
    # Where a component is ill determined the derivatives are huge, and no guide to a finite error.
    freedom = min(float(rows - 2 * np.einsum("ik,ki->", basis, M) + np.vdot(M, M)), rows - model.components)
    residuals = y_residuals(model, Y) * model.y_scaling.scale
    return (
        None
        if freedom < 0.5 or not residuals.any()
        else (float(np.vdot(residuals, residuals)) / freedom, freedom)
    )


def _passed_on(model: PLS, sigma_x: float) -> float:
    """The residuals already hold this error from X; counting it twice would widen an interval."""
    return sigma_x**2 * float((model.coefficients()[1:] ** 2).sum())


def prediction_intervals(given: Regression, Xnew: Floats, sigma_x: float = 0.0) -> Estimates:
    """Rows x 1, for a new reference value of each row of Xnew; `sigma_x` is the noise of each raw X value."""
    model, (I, J) = given.model, given.X.shape
    gradients, rows = Gradients(model, given.X, given.Y), model.x_scaling.apply(Xnew)
    if (found := _noise(gradients, given.Y)) is None:
        return validated_intervals(given, left_out(given, None), Xnew)
    (noise, freedom), passed_on = found, _passed_on(model, sigma_x)
    by_y = rows @ np.linalg.qr(gradients.of_y(np.eye(J)).T).R.T if len(rows) > J else gradients.of_y(rows)
    y_factor = 1 + model.y_scaling.mode.centres / I + column_squares(by_y.T)
    variance = max(noise - passed_on, 0.0) * y_factor + passed_on
    if sigma_x > 0:
        variance += sigma_x**2 * np.array([np.vdot(G, G) for G in gradients.of_x(rows)])
    return Estimates(model.predict(Xnew), np.sqrt(variance)[:, None], freedom)


def coefficient_intervals(given: Regression, sigma_x: float = 0.0) -> Estimates:
    """Of the J raw slopes, by Serneels and Van Espen's equation 11."""
    model = given.model
    gradients, rows = Gradients(model, given.X, given.Y), np.diag(1 / model.x_scaling.scale)
    if (found := _noise(gradients, given.Y)) is None:
        raise NoSolution(_TOO_CLOSE)
    variance = max(found[0] - _passed_on(model, sigma_x), 0.0) * column_squares(gradients.of_y(rows).T)
    if sigma_x > 0:
        variance += sigma_x**2 * np.array([np.vdot(G, G) for G in gradients.of_x(rows, slopes=True)])
    return Estimates(model.coefficients()[1:, 0], np.sqrt(variance), found[1])


def left_out_leverages(given: Regression, found: LeftOut) -> Floats:
    """Of each row, in the model without its fold."""
    return given.model.x_scaling.mode.centres / found.sizes + found.t2[-1] / (found.sizes - 1)


def _unit_errors(given: Regression, found: LeftOut) -> Floats:
    """I x K left-out errors, each divided by the root of 1 + its leverage, so that all have one variance."""
    return (found.predicted[-1] - given.Y) / np.sqrt(1 + left_out_leverages(given, found))[:, None]


def validated_noise(given: Regression, found: LeftOut) -> tuple[Floats, int]:
    """Each response's standard error at no leverage, and the degrees of freedom."""
    model, errors = given.model, _unit_errors(given, found)
    freedom = len(errors) - model.y_scaling.mode.centres - model.components
    if freedom < 1 or not model.y_scaling.without_rounding(errors / model.y_scaling.scale).any():
        raise NoSolution(_TOO_CLOSE)
    return np.sqrt((errors**2).mean(axis=0)), freedom


def validated_intervals(given: Regression, found: LeftOut, Xnew: Floats) -> Estimates:
    """Rows x K."""
    noise, freedom = validated_noise(given, found)
    return Estimates(
        given.model.predict(Xnew), np.outer(np.sqrt(1 + leverage(given.model, Xnew)), noise), freedom
    )
