"""Tests and searches that fit a regression many times."""

from dataclasses import replace

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.inference import Estimates
from chemometrics.core.limits import check_work
from chemometrics.core.tolerances import TIE
from chemometrics.projection.calibration import Regression
from chemometrics.projection.validation.cross_validation import by_count
from chemometrics.projection.validation.fold_models import fold_models
from chemometrics.projection.validation.folds import Folds, held_out_rows
from chemometrics.projection.validation.statistics import agreement, spread


def jackknife(given: Regression, folds: Folds) -> Estimates:
    """The J x K raw coefficients, with their standard errors by Martens' test."""
    held, B = held_out_rows(len(given.X), folds), given.model.coefficients()[1:]
    squares = np.zeros_like(B)
    for block in fold_models(given, held, given.model.count, full=True):
        if (sure := block.real.any(axis=1)).any():
            slopes = block.unrotated(block.Q[sure].transpose(0, 2, 1) @ block.R[sure])
            squares += ((slopes - B.T) ** 2).sum(axis=0).T
    return Estimates(B, np.sqrt(squares * (len(held) - 1) / len(held)), len(held) - 1)


def permutation_test(given: Regression, folds: Folds, count: int, seed: int) -> dict[str, Floats]:
    """For each response, Q2 of the data as they are against Q2 with the rows of Y shuffled."""
    X, Y, A, random = given.X, given.Y, given.model.components, np.random.default_rng(seed)
    held, shares = held_out_rows(len(X), folds), not (given.model.x_scaling.mode.weights or given.relearn)
    work = 100.0 * len(X) * A * min(X.shape) if shares else 8.0 * len(held) * A * X.size
    check_work(count * work * (1 + 20 * bool(given.relearn)), "Use fewer Folds or a smaller Count.")
    if shares and 4 * count * A > min(X.shape):
        _ = given.principal  # every shuffle will use it
    # Replicates share their reference value, and must go on sharing one.
    groups = (
        held
        if all((Y[rows] == Y[rows[0]]).all() for rows in held) and isinstance(folds, np.ndarray)
        else None
    )
    firsts, group_of = np.arange(len(Y)), np.arange(len(Y))
    if groups:
        firsts = np.array([rows[0] for rows in groups])
        group_of[np.concatenate(groups)] = np.arange(len(groups)).repeat([len(rows) for rows in groups])
    shuffled = (random.permutation(Y[firsts])[group_of] if turn else Y for turn in range(count + 1))
    errors = np.array(
        [
            ((by_count(given.with_responses(y), held, A)[-1] - y) ** 2).sum(axis=0) / spread(y)[1]
            for y in shuffled
        ]
    )
    q2 = 1 - np.where(np.isfinite(errors), errors, np.nan)
    p = np.where(np.isnan(q2[0]), np.nan, (q2 >= q2[0] - 1e-12).mean(axis=0))
    return {"Q2": q2[0], "MeanPermuted": q2[1:].mean(axis=0), "MaxPermuted": q2[1:].max(axis=0), "p": p}


def interval_search(given: Regression, intervals: int | None, folds: Folds) -> dict[str, Floats]:
    """iPLS: each interval's ends, from 1, with its best count and RMSECV by response; last, all columns."""
    X, Y, columns = given.X, given.Y, np.arange(given.X.shape[1])
    if (intervals or 0) > len(columns):
        raise ChemometricsError(f"Intervals is {intervals:,}, but X has only {len(columns):,} columns.")
    parts = [*np.array_split(columns, intervals or min(10, len(columns))), columns]
    held, relearn = held_out_rows(len(X), folds), given.relearn

    def rmse(part: np.ndarray) -> Floats:
        narrow = replace(given, X=X[:, part], relearn=relearn and (lambda rows, y: relearn(rows, y)[:, part]))
        return agreement(Y, by_count(narrow, held, given.model.components)[1:]).rmse

    errors = np.array([rmse(part) for part in parts])
    ends, lowest = np.array([part[[0, -1]] + 1.0 for part in parts]), errors.min(axis=1)
    best = (errors <= lowest[:, None] * (1 + TIE)).argmax(axis=1) + 1.0
    return {"From": ends[:, :1], "To": ends[:, 1:], "PC": best, "RMSECV": lowest}
