"""The changes that the searches found, in words."""

import numpy as np

from chemometrics.quality.changes import Change, Shape
from chemometrics.studies.control.result import ControlResult
from chemometrics.studies.control.stability import SURE, Stability
from chemometrics.studies.findings import Finding, Weight

_NEARLY_ALL = 0.8
_FIND_THE_CAUSE = "Look for what happened then."


def changes(result: ControlResult) -> list[Finding]:
    """An earlier stage is past, so it cannot make the answer No."""
    findings = []
    for stability in result.stabilities:
        is_last = stability is result.stabilities[-1]
        for change in stability.changes:
            code, sentence, action, names = _told(result, stability, change)
            is_narrower = change.shape is Shape.SPREAD and change.score < 0
            if change.p >= SURE:
                if is_last:
                    sentence = f"Possibly {sentence[0].lower()}{sentence[1:]}"
                    action = "Chance may do that; further points will tell."
                    findings.append(Finding(f"possible-{code}", Weight.DOUBT, sentence, action, names))
            else:
                weight = Weight.FAULT if is_last and not is_narrower else Weight.DOUBT
                findings.append(Finding(code, weight, in_stage(result, stability, sentence), action, names))
    return findings


def in_stage(result: ControlResult, stability: Stability, sentence: str) -> str:
    """The sentence, with the stage named if there are several."""
    if len(result.stabilities) == 1 or result.stages is None:
        return sentence
    return f"{sentence[:-1]}, in the stage {result.stages[stability.places[0]][:20]}."


def _told(result: ControlResult, stability: Stability, change: Change) -> tuple[str, str, str, list[str]]:
    """Its code, sentence and action, and the names that go with them."""
    names = result.names
    first, last = (_unmistakably(names, int(change.places[end])) for end in (0, -1))
    is_up = change.score > 0
    values = result.first_chart.values
    others = np.setdiff1d(stability.places, change.places)
    before = (
        values[others].mean() if result.plan.center is None and others.size else result.first_chart.center[-1]
    )
    levels = _apart(float(before), float(values[change.places].mean()))
    match change.shape:
        case Shape.STEP:
            sentence = f"The level {'rose' if is_up else 'fell'} {levels}, at about point {first}."
            return "step", sentence, f"{_FIND_THE_CAUSE} If it is meant to stay, start a stage there.", []
        case Shape.DRIFT:
            ends = np.polyval(np.polyfit(change.places, values[change.places], 1), change.places[[0, -1]])
            sentence = f"The level drifts {_apart(*ends)}, from about point {first} on."
            if change.or_step_at is not None:
                sentence = (
                    f"The level drifts {_apart(*ends)}, or stepped at about point "
                    f"{_unmistakably(names, change.or_step_at)}."
                )
            return "drift", sentence, "Look for wear, ageing or a slow change in the conditions.", []
        case Shape.STRETCH:
            sentence = f"The level moved {levels} for a while, from about point {first} to {last}."
            return "stretch", sentence, _FIND_THE_CAUSE, []
        case Shape.CYCLE:
            sentence = f"The level goes up and down every {change.score:.3g} points or so."
            return (
                "cycle",
                sentence,
                "Look for what comes round so often: a machine, a shift or a refill.",
                [],
            )
        case Shape.SPREAD if result.plan.sigma and len(change.places) > _NEARLY_ALL * len(stability.places):
            sentence = f"The readings scatter {'more' if is_up else 'less'} than the Known sigma."
            return "spread", sentence, "Check that it is the sigma of one reading.", []
        case Shape.SPREAD:
            sentence = f"The readings scatter {'more' if is_up else 'less'} from about point {first} on."
            return "spread", sentence, _FIND_THE_CAUSE, []
    action = "Find the cause. Exclude a row only once that is known and removed."
    far = [names[place] for place in change.places]
    if change.shape is Shape.WIDE:
        return "wide-subgroups", "Some subgroups scatter more than chance gives.", action, far
    return "far-points", "Some points lie further out than chance gives.", action, far


def _unmistakably(names: list[str], place: int) -> str:
    """A time of day comes again."""
    name = names[place]
    return name[:20] if names.count(name) == 1 else f"{place + 1} ({name[:20]})"


def _apart(before: float, after: float) -> str:
    """With digits enough to show the difference."""
    ratio = max(abs(before), abs(after)) / (abs(after - before) or 1.0)
    digits = int(np.clip(np.ceil(np.log10(max(ratio, 1))) + 2, 3, 10))
    return f"from {before:.{digits}g} to {after:.{digits}g}"
