"""Residual variances and the deviation of a prediction, as the Unscrambler defines them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any, TypeAlias

import numpy as np

from chemometrics.core.arrays import Floats, column_squares, or_else, ratio
from chemometrics.core.errors import ChemometricsError
from chemometrics.projection import diagnostics
from chemometrics.projection.calibration import Calibration, Regression
from chemometrics.projection.latent import Latent
from chemometrics.projection.pls import PLS
from chemometrics.projection.scaling import Scaling
from chemometrics.projection.validation.cross_validation import freedom_of_rows, left_out
from chemometrics.projection.validation.folds import Folds, held_out_rows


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

    def by(self, item: str) -> tuple[Floats, Floats]:
        """By "total", "variable" or "sample", or the percent "explained"; and their freedom."""
        if item == "explained":
            return 100 * (1 - ratio(self.total, self.total[0])), self.variable_freedom
        if item == "total":
            return self.total, self.variable_freedom
        if item == "variable":
            return self.by_variable, np.full(self.last.shape[1], self.variable_freedom[-1])
        return self.by_sample, np.full(len(self.last), self.sample_freedom)


TestSet: TypeAlias = tuple[Floats, Floats | None]


def _left(values: Floats, T: Floats, loadings: Floats, scaling: Scaling) -> tuple[Floats, Floats]:
    """What all the components leave, and (1 + A) x I: each row's squares with each number of them."""
    left, squares = values.copy(), [column_squares(values.T)]
    for t, p in zip(T.T, loadings.T, strict=True):
        left -= np.outer(t, p)
        squares.append(column_squares(left.T))
    by_row = np.array(squares)
    by_row[by_row.sum(axis=1) <= 256 * (scaling.noise**2).sum()] = 0.0
    return scaling.without_rounding(left), by_row


def _blocks(model: Latent, X: Floats, Y: Floats | None) -> dict[str, tuple[Floats, Floats]]:
    T = model.scores(X)
    blocks = {"X": _left(model.x_scaling.apply(X), T, model.P, model.x_scaling)}
    if Y is not None and isinstance(model, PLS):
        blocks["Y"] = _left((Y - model.y_scaling.center) / model.y_scaling.scale, T, model.Q, model.y_scaling)
    return blocks


def _responses(given: Calibration) -> Floats | None:
    return given.Y if isinstance(given, Regression) else None


def _cross_validated(given: Calibration, folds: Folds) -> dict[str, tuple[Floats, Floats]]:
    E = np.empty_like(given.X)
    found = left_out(given, folds, E)
    blocks = {"X": (given.model.x_scaling.without_rounding(E), found.q)}
    if isinstance(given, Regression):
        scaling = given.model.y_scaling
        F = np.array([scaling.without_rounding(each / scaling.scale) for each in given.Y - found.predicted])
        blocks["Y"] = F[-1], (F**2).sum(axis=2)
    return blocks


def residuals(
    given: Calibration, folds: Folds | str, test: TestSet | None = None
) -> dict[str, list[Residuals]]:
    """For "X" and any "Y", those of calibration and of validation: by the `test` set, else by `folds`."""
    model, (I, J) = given.model, given.X.shape
    A, centres, counts = model.components, model.x_scaling.mode.centres, np.arange(model.components + 1)
    own = _blocks(model, given.X, _responses(given))
    if test is None and isinstance(folds, str):
        free = freedom_of_rows(model.T, centres)
        validated = {name: (last / free[-1, :, None], rows / free**2) for name, (last, rows) in own.items()}
        x_freedom, lost = (J * (I - centres) - counts * max(I - centres, J)) / J, 0
    else:
        validated = _cross_validated(given, folds) if test is None else _blocks(model, *test)
        x_freedom, lost = len(validated["X"][0]) * (J - counts) / J, A

    def summed(last: Floats, rows: Floats, freedom: Floats | None = None, lost: int = 0) -> Residuals:
        return Residuals(
            last, rows.sum(axis=1), or_else(freedom, np.full(A + 1, float(len(last)))), last.shape[1] - lost
        )

    return {
        name: [summed(*own[name]), summed(*left, x_freedom, lost) if name == "X" else summed(*left)]
        for name, left in validated.items()
    }


def variance_rows(
    given: Calibration, by: str, folds: Folds | str, test: TestSet | None
) -> Iterator[tuple[Any, ...]]:
    """Block, item, the two variances and their degrees of freedom; NaN where a set has no such sample."""
    if by == "segment":
        yield from _by_segment(given, folds, test)
        return
    for block, parts in residuals(given, folds, test).items():
        (own, own_freedom), (validated, freedom) = (part.by(by) for part in parts)
        for item, row in enumerate(
            zip_longest(own, validated, own_freedom, freedom, fillvalue=np.nan), by in ("variable", "sample")
        ):
            yield block, int(item), *row


def _by_segment(given: Calibration, folds: Folds | str, test: TestSet | None) -> list[tuple[Any, ...]]:
    """The total variances of each fold's own model, on the rows that made it and on those left out."""
    if test is not None or isinstance(folds, str):
        raise ChemometricsError('By "segment" is for cross-validation: no test set, and no "leverage".')
    held, Y, A, rows = held_out_rows(len(given.X), folds), _responses(given), given.model.components, []
    given.check_refits(len(held), A)
    for segment, out in enumerate(held, 1):
        model, X = given.without(out, A)
        for block, (last, _) in _blocks(model, X, Y).items():
            if block == "Y" and isinstance(model, PLS) and isinstance(given, Regression):
                last = last * model.y_scaling.scale / given.model.y_scaling.scale
            squares, inside = (last**2).mean(axis=1), len(X) - len(out)
            freedom = len(out) * (1 - A / X.shape[1] * (block == "X"))
            rows.append(
                (
                    block,
                    segment,
                    np.delete(squares, out).mean(),
                    float(ratio(squares[out].sum(), freedom)),
                    inside,
                    freedom,
                )
            )
    return sorted(rows, key=lambda row: row[0])


def deviation(regression: Regression, folds: Folds | str, Xnew: Floats, test: TestSet | None) -> Floats:
    """Rows x K, in the units of Y, in the form of De Vries and Ter Braak."""
    model, blocks = regression.model, residuals(regression, folds, test)
    x, y, I = blocks["X"][1], blocks["Y"][1], len(model.T)
    off = ratio(ratio(diagnostics.q_residuals(model, Xnew), x.sample_freedom), x.total[-1])
    within = model.scores(Xnew) ** 2 @ (1 / (model.T**2).sum(axis=0)) + 1 / I
    spare = 1 - (model.components + 1) / I
    return (
        np.sqrt(np.outer(off + within, y.by_variable) * (spare if spare > 0 else np.nan))
        * model.y_scaling.scale
    )
