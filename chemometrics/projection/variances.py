"""Residual variances, outlier warnings and the deviation of a prediction, as the Unscrambler defines them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from chemometrics.arrays import Floats, check_size
from chemometrics.projection import diagnostics
from chemometrics.projection.folds import Fit, Folds, held_out_rows, refits
from chemometrics.projection.pls import PLS
from chemometrics.projection.scaling import Scaling
from chemometrics.projection.statistics import ratio
from chemometrics.projection.validation import leverage_corrected

# C1 to C14; C2 and C6 are percentages, and C3, C4 and C7 are for multiple regression.
DEFAULT_LIMITS = (3.0, 6.0, 2.0, 50.0, 0.5, 20.0, 1.3, 3.0, 2.6, 3.0, 3.0, 0.75, 3.0, 2.6)


@dataclass(frozen=True)
class Residuals:
    """Of X or Y, in calibration or validation, in preprocessed units."""

    last: Floats  # I x columns, with all A components
    squares: Floats  # 1 + A, the sum of squares with each number of components
    variable_freedom: Floats  # 1 + A
    sample_freedom: float

    @property
    def total(self) -> Floats:
        return ratio(self.squares / self.last.shape[1], self.variable_freedom)

    @property
    def by_variable(self) -> Floats:
        return ratio((self.last**2).sum(axis=0), self.variable_freedom[-1])

    @property
    def by_sample(self) -> Floats:
        return ratio((self.last**2).sum(axis=1), self.sample_freedom)


class Finding(NamedTuple):
    text: str
    constant: str
    block: str
    sample: int | None  # counted from 1
    variable: int | None
    value: float
    limit: float


def _by_count(values: Floats, T: Floats, loadings: Floats, most: int, scaling: Scaling) -> Floats:
    left = np.empty((most + 1, *values.shape))
    for a in range(most + 1):
        left[a] = diagnostics.without_rounding(values - T[:, :a] @ loadings[:, :a].T, scaling)
    return left


def residuals(fit: Fit, model: PLS, X: Floats, Y: Floats, folds: Folds | str) -> dict[str, list[Residuals]]:
    """For "X" and "Y", those of calibration and of validation. `folds` may also be "leverage"."""
    (I, J), K, A, centres = X.shape, Y.shape[1], model.components, model.x_scaling.mode.centres
    check_size(I * (A + 1), J + K, "The residuals of every number of components")

    def of(part: PLS, rows: np.ndarray | slice) -> tuple[Floats, Floats]:
        T = part.scores(X[rows])
        E = _by_count(part.x_scaling.apply(X[rows]), T, part.P, A, part.x_scaling)
        F = _by_count(part.y_scaling.apply(Y[rows], "Y"), T, part.Q, A, part.y_scaling)
        return E, F * (part.y_scaling.scale / model.y_scaling.scale)

    def summed(left: Floats, variable_freedom: Floats, sample_freedom: int) -> Residuals:
        return Residuals(
            left[-1].copy(), np.einsum("aij,aij->a", left, left), variable_freedom, sample_freedom
        )

    counts, every = np.arange(A + 1), np.full(A + 1, float(I))
    E, F = of(model, slice(None))
    x, y = summed(E, every, J), summed(F, every, K)
    if isinstance(folds, str):
        E, F = (leverage_corrected(left, model.T, centres) for left in (E, F))
        validated = summed(E, (J * (I - centres) - counts * max(I - centres, J)) / J, J)
    else:
        modes = (model.x_scaling.mode, model.y_scaling.mode)
        for rows, part in refits(fit, X, Y, A, modes, held_out_rows(I, folds)):
            E[:, rows], F[:, rows] = of(part, rows)
        validated = summed(E, I * (J - counts) / J, J - A)
    return {"X": [x, validated], "Y": [y, summed(F, every, K)]}


def warnings(
    model: PLS, X: Floats, blocks: Mapping[str, list[Residuals]], limits: Floats
) -> Iterator[Finding]:
    def test(text: str, number: int, block: str, values: Floats, *, below: bool = False) -> Iterator[Finding]:
        """`values` is samples x variables, with a length of 1 along what the test is not about."""
        values, limit = np.atleast_2d(values), limits[number - 1]
        for row, column in np.argwhere(values < limit if below else values > limit):
            sample = row + 1 if len(values) > 1 else None
            variable = column + 1 if values.shape[1] > 1 else None
            yield Finding(text, f"C{number}", block, sample, variable, values[row, column], limit)

    leverage = diagnostics.leverage(model, X)
    yield from test("High leverage", 1, "X", leverage[:, None] / leverage.mean())
    for block, (calibration, validation) in blocks.items():
        for stage, part, (sample, variable, value) in (
            ("calibration", calibration, (8, 10, 13)),
            ("validation", validation, (9, 11, 14)),
        ):
            total = part.total[-1]
            yield from test(
                f"Outlying sample, {stage}", sample, block, np.sqrt(ratio(part.by_sample, total))[:, None]
            )
            yield from test(
                f"Outlying variable, {stage}", variable, block, np.sqrt(ratio(part.by_variable, total))
            )
            yield from test(
                f"Outlying value, {stage}", value, block, ratio(abs(part.last), np.sqrt(part.by_variable))
            )
            share = 100 * (1 - ratio(total, part.total[0]))
            yield from test(f"Little variance explained, {stage}", 6, block, share, below=True)
        fitted, validated = calibration.total[-1], validation.total[-1]
        rise = 100 * (ratio(validated, validation.total[-2]) - 1)
        yield from test("The last component raises the validation variance", 2, block, rise)
        yield from test(
            "Calibration is much better than validation", 5, block, ratio(fitted, validated), below=True
        )
        yield from test(
            "Validation is much better than calibration", 12, block, ratio(validated, fitted), below=True
        )


def deviation(model: PLS, blocks: Mapping[str, list[Residuals]], Xnew: Floats) -> Floats:
    """Rows x K, in the units of Y, in the form of De Vries and Ter Braak."""
    x, y, I = blocks["X"][1], blocks["Y"][1], len(model.T)
    off = ratio(ratio(diagnostics.q_residuals(model, Xnew), x.sample_freedom), x.total[-1])
    within = model.scores(Xnew) ** 2 @ (1 / (model.T**2).sum(axis=0)) + 1 / I
    spare = 1 - (model.components + 1) / I
    return (
        np.sqrt(np.outer(off + within, y.by_variable) * (spare if spare > 0 else np.nan))
        * model.y_scaling.scale
    )
