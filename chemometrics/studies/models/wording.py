"""The words for a sample's verdict, and for the reasons of its flag, in reports and exported models."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from chemometrics.studies.models import screening
from chemometrics.studies.models.predictor import (
    Predicted,
    Predictor,
    ResponsePredictor,
    SimcaPredictor,
    Verdict,
)
from chemometrics.studies.models.screening import Screen, Screening

WITHIN = "within the limits"
UNLIKE = "unlike the calibration"
OUT_OF_RANGE = "outside the calibrated range"
BETWEEN = "between the classes"
UNFIT = "model not fit for use"
NO_RESULT = "no result"
VERDICT = "Verdict"
PREDICTED_CLASS = "Predicted class"

_LONGEST_REASON = 250
_WARNING_STARTS = (NO_RESULT, UNLIKE, OUT_OF_RANGE, BETWEEN, UNFIT)
_LIKE_A_VERDICT = {
    *("none", "nil", "nothing", "neither", "no class", "in no class", "rejected"),
    *("several", "both", "in several classes", WITHIN),
}


@dataclass(frozen=True)
class ClassWords:
    """How SIMCA names the class that accepts a row, and says that none does, or several."""

    before_name: str
    no_class: str
    several: str


_SHORT = ClassWords("", "none", "several")
_LONG = ClassWords("class ", "in no class", "in several classes")


def class_words(class_names: Sequence[str]) -> ClassWords:
    """The long ones, if the name of a class could be mistaken for a verdict."""
    keys = [name.casefold() for name in class_names]
    return _LONG if any(key in _LIKE_A_VERDICT or key.startswith(_WARNING_STARTS) for key in keys) else _SHORT


def is_warning(cell: str) -> str:
    """A worksheet's condition: whether the verdict in this cell needs a look."""
    tests = [f'(LEFT({cell},{len(start)})="{start}")' for start in _WARNING_STARTS]
    # Calc compares an add-in's text rightly only once it is joined to another.
    tests += [
        f'({cell}&""="{word}")' for words in (_SHORT, _LONG) for word in (words.no_class, words.several)
    ]
    return f"{'+'.join(tests)}>0"


@cache
def limits_text(verdict: Verdict, is_unfit: bool) -> str:
    """For a row that has a result, by a model with limits of T2 and Q."""
    passed = [name for name, cause in (("T2", Verdict.HIGH_T2), ("Q", Verdict.HIGH_Q)) if cause in verdict]
    parts = [f"{UNLIKE}: {' and '.join(passed)}"] if passed else []
    if Verdict.OUT_OF_RANGE in verdict:
        parts.append(OUT_OF_RANGE)
    if Verdict.BETWEEN_CLASSES in verdict:
        parts.append(BETWEEN)
    return "; ".join(parts) or (UNFIT if is_unfit else WITHIN)


def before_class(predictor: SimcaPredictor) -> str:
    """What stands before the name of the accepting class in a verdict."""
    words = class_words(predictor.outputs)
    return f"{UNFIT}: accepted by {words.before_name}" if predictor.is_unfit else words.before_name


def acceptance_texts(predictor: SimcaPredictor, predicted: Predicted, before_name: str) -> list[str]:
    """The class that accepts each row, or else a word; empty for a row without a result."""
    words = class_words(predictor.outputs)
    others = {Verdict.NO_CLASS: words.no_class, Verdict.SEVERAL_CLASSES: words.several, Verdict.NO_RESULT: ""}
    nearest = predictor.nearest_classes(predicted.values)
    return [
        others.get(verdict, before_name + name)
        for verdict, name in zip(predictor.verdicts(predicted), nearest, strict=True)
    ]


def verdict_texts(predictor: Predictor, predicted: Predicted) -> list[str]:
    """One for each row. A row without a result says why."""
    if isinstance(predictor, SimcaPredictor):
        return _with_reasons(acceptance_texts(predictor, predicted, before_class(predictor)), predicted)
    texts = [limits_text(verdict, predictor.is_unfit) for verdict in predictor.verdicts(predicted)]
    return _with_reasons(texts, predicted)


def verdicts_by_response(predictor: ResponsePredictor, predicted: Predicted) -> dict[str, list[str]]:
    """Further columns by heading, where there are several responses."""
    if len(predictor.outputs) == 1:
        return {}
    return {
        f"{VERDICT} {name}": _with_reasons(
            [limits_text(one, predictor.is_unfit) for one in verdicts], predicted
        )
        for name, verdicts in zip(predictor.outputs, predictor.verdicts_by_output(predicted), strict=True)
    }


def _with_reasons(texts: list[str], predicted: Predicted) -> list[str]:
    for row, reason in predicted.reasons.items():
        texts[row] = f"{NO_RESULT}: {reason}"
    return texts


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
            return f"far out within {_model(screen)}: T2 is {times:.1f} times its limit"
        case screening.HighQ():
            return f"far from {_model(screen)}: Q is {times:.1f} times its limit"
        case screening.Apart():
            return "one of a few samples that lie far from all the others"
        case screening.Between():
            return f"{BETWEEN}: its highest membership is low for that class"
        case screening.OutOfRange():
            return f"{screen.response} is {OUT_OF_RANGE}"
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


def _model(screen: screening.Distance) -> str:
    return f"the model of {screen.model_of}" if screen.model_of else "the model"
