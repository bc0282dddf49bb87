"""Whether the rows to test and to predict are like the calibration. `predict` counts by the same limits."""

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.studies.decision import Risks
from chemometrics.studies.declared.roles import PREDICT
from chemometrics.studies.findings import Finding, Weight
from chemometrics.studies.models.predictor import UNLIKE, ResponsePredictor, Verdict
from chemometrics.studies.models.rates import Tally, tally
from chemometrics.studies.models.result import ModelResult

# Each of the two limits is passed by Alpha of the good samples, and by more where few samples set it.
_BY_CHANCE = 3


def is_beyond_chance(unlike: Tally, alpha: float) -> bool:
    """Whether surely more samples pass the limits than good ones would."""
    return unlike.at_least(Risks.of(alpha).of_alarm) > min(_BY_CHANCE * alpha, 0.5)


def unlike_tests(result: ModelResult, if_most: Weight = Weight.DOUBT) -> Finding | None:
    """Test rows beyond the limit of T2 or Q."""
    rows = result.samples.test_rows
    is_unlike = _is_unlike(result)[rows]
    if not is_unlike.any():
        return None
    count = f"{is_unlike.sum():,} of {counted(len(rows), 'test sample')}"
    sentence = f"{count} {'is' if is_unlike.sum() == 1 else 'are'} unlike the calibration, by T2 or Q."
    unlike = tally(result.samples, rows, is_unlike)
    is_too_many = is_beyond_chance(unlike, result.alpha)
    if is_too_many and unlike.share > 0.5:
        action = (
            "The instrument or the material has changed. Find out which, and calibrate again with samples "
            "like these."
        )
        return Finding("changed", if_most, sentence, action)
    if is_too_many:
        action = "That is more than chance gives. Add samples like them to the calibration, and test anew."
        return Finding("test-unlike", Weight.DOUBT, sentence, action)
    chance = f"By chance, about {1 - (1 - result.alpha) ** 2:.0%} of good samples are."
    return Finding("few-unlike", Weight.NOTE, sentence, chance)


def _is_unlike(result: ModelResult) -> np.ndarray:
    """A row is not held against the model of a response that it lacks, if it has another."""
    predictor = result.predictor
    if not isinstance(predictor, ResponsePredictor):
        return np.array([bool(verdict & UNLIKE) for verdict in predictor.verdicts(result.predicted)])
    by_output = predictor.verdicts_by_output(result.predicted)
    is_unlike = np.array([[bool(verdict & UNLIKE) for verdict in verdicts] for verdicts in by_output]).T
    lacks = np.isnan(result.samples.Y)
    return np.asarray((is_unlike & (~lacks | lacks.all(axis=1, keepdims=True))).any(axis=1))


_DOUBTS = (
    ("new-unlike", UNLIKE, "unlike the calibration"),
    ("new-out-of-range", Verdict.OUT_OF_RANGE, "outside the calibrated range"),
    ("new-between", Verdict.BETWEEN_CLASSES, "between the classes"),
    ("new-in-no-class", Verdict.NO_CLASS, "in no class"),
    ("new-in-several", Verdict.SEVERAL_CLASSES, "in several classes"),
)


def new_samples(result: ModelResult) -> list[Finding]:
    """What the rows to predict get. It is said of them, and not against the model."""
    samples = result.samples
    rows = [row for row in samples.rows_of(PREDICT).tolist() if row not in result.prepared.reasons]
    verdicts = result.predictor.verdicts(result.predicted)
    to_predict = f"{counted(len(rows), 'sample')} to predict"
    findings = []
    for code, cause, words in _DOUBTS:
        names = [samples.names[row] for row in rows if verdicts[row] & cause]
        if names:
            sentence = f"Of {to_predict}, {len(names):,} {words}."
            action = "Have those measured by the reference method."
            findings.append(Finding(code, Weight.NOTE, sentence, action, names))
    if rows and not findings:
        return [Finding("new-within", Weight.GOOD, f"{to_predict}, all within the limits.")]
    return findings
