"""How well a linear fit does, as a whole and sample by sample. NaN marks what has no value."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from chemometrics.core.arrays import Floats, column_squares, ratio
from chemometrics.core.inference import f_tail
from chemometrics.projection import outliers
from chemometrics.projection.validation.statistics import agreement
from chemometrics.projection.variances import Residuals
from chemometrics.regression.least_squares import LinearFit

_ALL_OF_IT = 1e-12  # a share this near to 1 is 1 but for rounding


def leverages(fit: LinearFit) -> Floats:
    h = column_squares(fit.Q.T)
    return np.where(h > 1 - _ALL_OF_IT, 1.0, h)


def deleted_residuals(fit: LinearFit) -> Floats:
    """Each sample's residual from the fit without it."""
    return ratio(fit.residuals, 1 - leverages(fit))


def _error_statistics(fit: LinearFit, y: Floats) -> dict[str, Any]:
    e, w = fit.residuals, fit.weights
    relative = 100 * ratio(e * np.sign(y), np.abs(y))
    return {
        "SE": np.sqrt(fit.variance),
        "DurbinWatson": ratio(np.sum(np.diff(np.sqrt(w) * e) ** 2), fit.error_squares),
        "MAE": np.average(np.abs(e), weights=w),
        "ME": 0.0 if fit.intercept else np.average(e, weights=w),
        "MPE": np.average(relative, weights=w),
        "MAPE": np.average(np.abs(relative), weights=w),
    }


def curve_statistics(tangent: LinearFit, y: Floats) -> dict[str, float]:
    """Of a nonlinear fit to y, from the regression of its residuals on its derivatives."""
    total = tangent.weights @ (y - y[0] - np.average(y - y[0], weights=tangent.weights)) ** 2
    statistics = {
        "R2": 1 - ratio(tangent.error_squares, total),
        "AdjR2": 1 - ratio(tangent.variance * (len(y) - 1), total),
        **_error_statistics(tangent, y),
        "Condition": tangent.condition,
        "N": len(y),
        "DFError": tangent.df,
        "SSError": tangent.error_squares,
    }
    return {name: float(value) for name, value in statistics.items()}


def fit_statistics(fit: LinearFit) -> dict[str, float]:
    rows, variance, total = len(fit.y), fit.variance, fit.model_squares + fit.error_squares
    model_df = len(fit.coefficients) - fit.intercept
    f = ratio(fit.model_squares / model_df, variance)
    press = fit.weights @ deleted_residuals(fit) ** 2
    statistics = {
        "R2": ratio(fit.model_squares, total),
        "AdjR2": 1 - ratio(variance * (rows - fit.intercept), total),
        **_error_statistics(fit, fit.y),
        "Condition": fit.condition,
        "F": f,
        "p": f_tail(f, model_df, fit.df),
        "N": rows,
        "DFModel": model_df,
        "DFError": fit.df,
        "SSModel": fit.model_squares,
        "SSError": fit.error_squares,
        "PRESS": press,
        "Q2": 1 - ratio(press, total),
    }
    return {name: float(value) for name, value in statistics.items()}


def sample_diagnostics(fit: LinearFit) -> dict[str, Floats]:
    h, e, rows = leverages(fit), np.sqrt(fit.weights) * fit.residuals, len(fit.y)
    removed = ratio(e**2, 1 - h)
    left = fit.error_squares - removed
    left[left <= _ALL_OF_IT * fit.error_squares] = np.nan
    studentized = e * np.sqrt(ratio(fit.df - 1 or np.nan, left * (1 - h)))
    # The distance from the mean and covariance of the other samples, by a rank-one downdate.
    spread = np.maximum(h - fit.intercept * fit.weights / fit.weights.sum(), 0)
    others = 1 - fit.intercept * fit.weights / fit.weights.sum()
    distance = ratio(spread * (rows - 1 - fit.intercept), others * (1 - h))
    return {
        "Fitted": fit.y - fit.residuals,
        "Residual": fit.residuals,
        "Leverage": h,
        "Studentized": studentized,
        "DFITS": studentized * np.sqrt(ratio(h, 1 - h)),
        "Mahalanobis": distance * ratio(fit.weights.sum() - fit.weights, (rows - 1) * fit.weights),
        "Cook": ratio(removed * h, (1 - h) * len(fit.coefficients) * fit.variance),
    }


def warnings(fits: Sequence[LinearFit], limits: Floats) -> Iterator[outliers.Finding]:
    """For the fits of several responses on one X. Validation leaves each sample out in turn."""
    Y = np.column_stack([fit.y for fit in fits])
    E = np.column_stack([fit.residuals for fit in fits])
    V = np.column_stack([deleted_residuals(fit) for fit in fits])
    (rows, responses), h = Y.shape, leverages(fits[0])
    parts = [
        Residuals(left, np.array([np.nan, np.sum(left**2)]), np.array([np.nan, freedom]), responses)
        for left, freedom in ((E, fits[0].df), (V, rows))
    ]
    yield from outliers.warnings(h, {"Y": parts}, limits)
    fitted, validated = (np.abs(agreement(Y, Y - left).correlation) for left in (E, V))
    for text, number, block, values in (
        ("The correlation is much higher in calibration", 3, "Y", ratio(fitted, validated)),
        ("The correlation is much higher in validation", 7, "Y", ratio(validated, fitted)),
        ("The variables are nearly collinear", 4, "X", np.array(fits[0].condition)),
    ):
        yield from outliers.breaches(limits, text, number, block, values)
