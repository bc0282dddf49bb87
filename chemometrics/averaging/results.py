"""The results of the worksheet functions, for one response or several."""

from collections.abc import Sequence

import numpy as np

from chemometrics.averaging import calibration
from chemometrics.averaging.data import Data
from chemometrics.core.arrays import Floats, or_else
from chemometrics.core.inference import Estimates
from chemometrics.projection.limits import validated_limit
from chemometrics.projection.validation.folds import Folds
from chemometrics.projection.validation.statistics import Agreement, agreement
from chemometrics.spectra.recipe import NO_STEP

_GROSS = 10  # times the median distance


def predictions(responses: Sequence[Data], Xnew: Floats | None, *, is_linear: bool) -> Floats:
    """Rows x responses; NaN for a row that a step cannot take."""
    columns = []
    for data in responses:
        _, average = calibration.fit(data, is_linear=is_linear)
        columns.append(average.predict(average.viewed(or_else(Xnew, data.X))[0]))
    return np.transpose(columns)


def agreements(data: Data, folds: Folds, *, is_linear: bool) -> tuple[Agreement, Agreement]:
    """Of the fit, and of the nested validation."""
    fitted = predictions([data], None, is_linear=is_linear)
    validated = left_out([data], folds, is_linear=is_linear)
    return agreement(data.y[:, None], fitted), agreement(data.y[:, None], validated)


def left_out(responses: Sequence[Data], folds: Folds, *, is_linear: bool) -> Floats:
    """Rows x responses, by nested validation."""
    all_validated = [calibration.validate(data, folds, is_linear=is_linear) for data in responses]
    return np.transpose([validated.nested.predicted for validated in all_validated])


def intervals(
    data: Data, Xnew: Floats | None, alpha: float, folds: Folds, *, is_linear: bool
) -> tuple[Estimates, Floats]:
    """The predictions with their errors, and for each row the greater of T2 and Q over its limit."""
    validated = calibration.validate(data, folds, is_linear=is_linear)
    average = validated.average
    guarded = validated.guarded
    rows = or_else(Xnew, data.X)
    viewed, _ = average.viewed(rows)
    t2, q, inflations = validated.guard.judge(average, rows, viewed)
    errors = validated.noise * inflations
    q_limit = max(_limit(guarded.q, alpha), guarded.least_q)
    unlike = np.maximum(t2 / _limit(guarded.t2, alpha), q / q_limit)
    return Estimates(average.predict(viewed), errors, validated.freedom), unlike


def _limit(distances: Floats, alpha: float) -> float:
    """One spoilt row of the calibration must not open the limit to its like."""
    ordinary = distances[distances <= _GROSS * np.median(distances)]
    return validated_limit(ordinary, alpha) if ordinary.any() else 0.0


def members(data: Data, *, is_linear: bool) -> list[tuple[str | float, ...]]:
    """For each: its steps, window, first and last column from 1, scaling, curvature and ridge."""
    choices, _ = calibration.fit(data, is_linear=is_linear)
    rows: list[tuple[str | float, ...]] = []
    for choice in choices:
        view = choice.view
        steps = "+".join(view.steps) or NO_STEP
        rows.append(
            (steps, view.window, view.start + 1, view.stop, int(view.scaling), choice.curvature, choice.ridge)
        )
    return rows
