"""Changes that last, and yet are too small or too quiet for single rows to alarm."""

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.labels import label_text
from chemometrics.quality import changes
from chemometrics.quality.changes import Change, Shape
from chemometrics.quality.series import Measured
from chemometrics.studies.findings import Finding, Weight, some
from chemometrics.studies.monitor.result import MonitorResult

_LASTING = 10  # rows
_SHIFTED = 3  # deviations of a variable's normal residual
_LEAST = 0.01  # of the greatest such deviation
_UNLIKELY = 3e-4
_LARGE = 0.5  # the deviation of a change, over that of what is left
_LARGE_STEP = 0.75  # deviations of the normal period
_STUCK = 5  # rows; and three times as many as ever in the normal period


def _likeliest_change(scores: Floats, rows: np.ndarray) -> tuple[Change, float]:
    """A step or a drift, allowing for each row following the last; and its size beside what is left."""
    weights = np.ones(len(rows))
    series = Measured(places=rows, values=scores, weights=weights, previous=np.r_[scores[0], scores[:-1]])
    change = changes.surest([changes.step(series), changes.drift(series)])
    left = changes.without_change(Measured(places=rows, values=scores, weights=weights), change).values
    return change, float(np.std(scores - left) / max(left.std(), np.finfo(float).tiny))


def unsteady(result: MonitorResult) -> Finding | None:
    """A step within the normal period makes both of its levels, and all between them, normal."""
    rows = result.samples.calibration_rows
    every_score = result.predicted.values[rows].T
    for scores in every_score:
        change, size = _likeliest_change(scores, rows)
        if change.p * len(every_score) < _UNLIKELY and size > _LARGE:
            name = result.samples.names[change.places[0]][:20]
            how = "drifts" if change.shape is Shape.DRIFT else f"changes at about row {name}"
            sentence = f"The normal period itself {how}, so its limits are wide."
            return Finding(
                "unsteady", Weight.DOUBT, sentence, "Choose a steady period, unless that is normal."
            )
    return None


def shifted_process(result: MonitorResult) -> Finding | None:
    """The process has moved in one of its usual ways, and stays there."""
    normal_rows, later_rows = result.samples.calibration_rows, result.alarms.rows
    if len(later_rows) < _LASTING:
        return None
    rows = result.prepared.usable_rows
    every_score = result.predicted.values.T
    for scores in every_score:
        change, _ = _likeliest_change(scores[rows], rows)
        moved = (
            np.intersect1d(change.places, later_rows)
            if change.shape is Shape.STEP
            else later_rows[-_LASTING:]
        )
        is_large = moved.size > 0 and abs(scores[moved].mean()) > _LARGE_STEP * scores[normal_rows].std()
        if change.p * len(every_score) < _UNLIKELY and is_large:
            raw = result.samples.raw
            spreads = raw[normal_rows].std(axis=0)
            shifts = np.abs(raw[moved].mean(axis=0) - raw[normal_rows].mean(axis=0))
            order = np.argsort(-shifts / np.where(spreads > 0, spreads, np.inf), kind="stable")[:2]
            sentence = (
                "The process has moved, and stays there, from about row "
                f"{result.samples.names[moved[0]][:20]} "
                f"on. Most changed: {_named(result, order)}."
            )
            return Finding("shifted-process", Weight.FAULT, sentence, "Look for what happened then.")
    return None


def shifted_variable(result: MonitorResult) -> Finding | None:
    """One sensor's offset may add little to Q beside the noise of all the others."""
    rows = result.alarms.rows
    if len(rows) < _LASTING:
        return None
    deviations = result.residuals(result.samples.calibration_rows).std(axis=0)
    totals = np.cumsum(np.vstack([0 * deviations, result.residuals(rows)]), axis=0)
    means = (totals[_LASTING:] - totals[:-_LASTING]) / _LASTING
    times = np.abs(means) / np.maximum(deviations, _LEAST * deviations.max())
    is_shifted = times.max(axis=1) > _SHIFTED
    if not is_shifted.any():
        return None
    start = int(is_shifted.argmax())
    name = _named(result, times[start].argmax(keepdims=True))
    row = result.samples.names[rows[start + _LASTING // 2]]
    sentence = f"{name} no longer agrees with the other variables, from about row {row[:20]} on."
    return Finding("shifted-variable", Weight.FAULT, sentence, "Check that sensor first.")


def stuck(result: MonitorResult) -> Finding | None:
    """A logger that hangs repeats its last good row for ever."""
    raw = result.samples.raw
    normal, later = (
        _longest_repeats(raw[rows]) for rows in (result.samples.calibration_rows, result.alarms.rows)
    )
    places = np.flatnonzero(
        (later >= np.maximum(_STUCK, 3 * normal)) & (3 * normal < len(result.samples.calibration_rows))
    )
    if not places.size:
        return None
    sentence = (
        f"The very same value comes for up to {later[places].max():,} later rows in {_named(result, places)}."
    )
    return Finding("stuck", Weight.DOUBT, sentence, "Check the sensor, and the logger.")


def _longest_repeats(values: Floats) -> np.ndarray:
    """Of each column."""
    places = np.arange(len(values))[:, None]
    starts = np.maximum.accumulate(np.where(np.diff(values, axis=0, prepend=np.nan) != 0, places, 0), axis=0)
    return (places - starts + 1).max(axis=0, initial=0)


def _named(result: MonitorResult, places: np.ndarray) -> str:
    names = result.predictor.modelled_variables
    return some(label_text(names[place]) for place in places)
