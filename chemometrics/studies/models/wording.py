"""The words for a sample's verdict, and for the reasons of its flag, in reports and exported models."""

from functools import cache

from chemometrics.studies.models import screening
from chemometrics.studies.models.predictor import Predicted, SimcaPredictor, Verdict
from chemometrics.studies.models.screening import Screen, Screening

WITHIN = "within the limits"
UNLIKE = "unlike the calibration"
NO_CLASS = "none"
SEVERAL = "several"
NO_RESULT = "no result"
DOUBTFUL = (NO_RESULT, UNLIKE, NO_CLASS, SEVERAL)  # how the verdicts begin that need a look
PREDICTED_CLASS = "Predicted class"

_LONGEST_REASON = 250


@cache
def limits_text(verdict: Verdict) -> str:
    """For a row that has a result, by a model with limits of T2 and Q."""
    passed = [name for name, cause in (("T2", Verdict.HIGH_T2), ("Q", Verdict.HIGH_Q)) if cause in verdict]
    return f"{UNLIKE}: {' and '.join(passed)}" if passed else WITHIN


def acceptance_texts(predictor: SimcaPredictor, predicted: Predicted) -> list[str]:
    """The class that accepts each row, or else a word; empty for a row without a result."""
    words = {Verdict.NO_CLASS: NO_CLASS, Verdict.SEVERAL_CLASSES: SEVERAL, Verdict.NO_RESULT: ""}
    nearest = predictor.nearest_classes(predicted.values)
    return [
        words.get(verdict, name) for verdict, name in zip(predictor.verdicts(predicted), nearest, strict=True)
    ]


def reasons(screened: Screening) -> list[str]:
    """For each row of the table, why it has its flag."""
    by_row: list[list[str]] = [[] for _ in range(len(screened.samples))]
    for screen in screened.screens:
        for row in screen.is_beyond.nonzero()[0].tolist():
            by_row[row].append(_reason(screen, row))
    texts = ["; ".join(parts)[:_LONGEST_REASON] for parts in by_row]
    for row, reason in screened.prepared.reasons.items():
        texts[row] = reason
    return texts


def _reason(screen: Screen, row: int) -> str:
    times = screen.values[row] / screen.limit
    match screen:
        case screening.HighT2():
            return f"far out within the model: T2 is {times:.1f} times its limit"
        case screening.HighQ():
            return f"far from the model: Q is {times:.1f} times its limit"
        case screening.WrongReference():
            return (
                f"the reference {screen.response}, {screen.measured[row]:.4g}, is far from the predicted "
                f"{screen.predicted[row]:.4g}"
            )
        case screening.WrongClass():
            return f"of class {screen.stated[row]}, but predicted as {screen.predicted[row]}"
        case screening.Rejected():
            return f"rejected by its class {screen.class_name}, at {times:.1f} times the limit"
        case screening.InNoClass():
            return "accepted by no class"
    raise TypeError(screen)
