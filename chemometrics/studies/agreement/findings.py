"""What an agreement study concludes. The grades of kappa and of mistakes follow AIAG's manual."""

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.core.tolerances import TIE
from chemometrics.quality.agreement import Agreement, Compared
from chemometrics.studies.agreement.result import AgreementResult
from chemometrics.studies.findings import Finding, Weight
from chemometrics.studies.gage.findings import absent

GOOD_KAPPA = 0.75
ALPHA = 0.05
_POOR_KAPPA = 0.4
_MOST_MISTAKES = 0.05  # of the judgements of one true category
_FEWEST_PARTS = 30
_FEWEST_OF_A_CATEGORY = 10
_TRAIN = "Agree on the borderline parts, with examples, and study again."


def lost_judgements(result: AgreementResult) -> Finding | None:
    """Rows in use whose value is blank."""
    count = int(np.sum(result.in_use & (result.ratings == "")))
    if not count:
        return None
    return Finding("lost-readings", Weight.NOTE, f"{counted(count, 'judgement')} missing, and left out.")


def absent_appraisers(result: AgreementResult) -> Finding | None:
    """Those whose judgements are all blank."""
    return absent(result.appraisers[result.in_use], result.judgements.appraisers)


def parts_without_standard(result: AgreementResult) -> Finding | None:
    """Where others have one."""
    judgements = result.judgements
    names = [part for part, truth in zip(judgements.parts, judgements.truths, strict=True) if truth < 0]
    if len(names) in (0, len(judgements.parts)):
        return None
    sentence = f"Without a standard, and so not judged by one: {counted(len(names), 'part')}."
    return Finding("some-without-standard", Weight.NOTE, sentence, names=names)


def with_standard(result: AgreementResult) -> Finding | None:
    """The appraiser who is right least often decides."""
    lines = result.of(Compared.STANDARD)
    if not lines:
        return None
    worst = min(lines, key=lambda one: one.share)
    sentence = (
        f"{worst.appraiser[:20]} always judges {worst.agreed:,} of {counted(worst.parts, 'part')} rightly "
        f"({worst.share:.0%}), and you need {100 * result.needed:g}%."
    )
    if worst.limits(2 * ALPHA / len(lines))[1] < result.needed:
        return Finding("often-wrong", Weight.FAULT, sentence, _TRAIN)
    if worst.share < result.needed - TIE:
        return Finding("sometimes-wrong", Weight.DOUBT, sentence, _TRAIN)
    return Finding("right", Weight.GOOD, f"{sentence[:-1]}; no one does worse.")


def mistakes(result: AgreementResult) -> Finding | None:
    """Where few parts are bad, someone who passes them all is still right on most."""
    from scipy.special import bdtrc

    judgements = result.judgements
    cases = []
    for place, appraiser in enumerate(judgements.appraisers):
        counts = judgements.counts[:, place]
        for truth, row in enumerate(judgements.confusion(counts)):
            if row.sum():
                parts = int(np.sum((judgements.truths == truth) & counts.any(axis=1)))
                cases.append((1 - row[truth] / row.sum(), parts, appraiser, judgements.categories[truth]))
    if not cases or max(cases)[0] <= max(_MOST_MISTAKES, (1 - result.needed) / 2) + TIE:
        return None
    share, parts, appraiser, category = max(cases)
    # A part's trials are far from independent, so it counts once.
    chance = bdtrc(max(round(share * parts), 1) - 1, parts, 1 - result.needed)
    sentence = f'{appraiser[:20]} misjudges {share:.0%} of the time when the truth is "{category[:20]}".'
    return Finding(
        "mistakes", Weight.FAULT if chance < ALPHA / len(cases) else Weight.DOUBT, sentence, _TRAIN
    )


def among_themselves(result: AgreementResult) -> Finding | None:
    """The lowest kappa, within an appraiser or between them."""
    lines = [
        one for one in result.of(Compared.WITHIN) + result.of(Compared.BETWEEN) if one.kappa == one.kappa
    ]
    if not lines:
        return None
    worst = min(lines, key=lambda one: one.kappa)
    sentence = f"The lowest kappa is {worst.kappa:.2f}, {_between_whom(worst)}; {GOOD_KAPPA} is good."
    if worst.kappa >= GOOD_KAPPA - TIE:
        return Finding("consistent", Weight.GOOD, sentence)
    weight = (
        Weight.FAULT if worst.kappa < _POOR_KAPPA and worst.parts >= _FEWEST_OF_A_CATEGORY else Weight.DOUBT
    )
    return Finding("inconsistent", weight, sentence, _TRAIN)


def _between_whom(agreement: Agreement) -> str:
    is_within = agreement.compared is Compared.WITHIN
    return f"between the trials of {agreement.appraiser[:20]}" if is_within else "between the appraisers"


def no_standard(result: AgreementResult) -> Finding | None:
    """Appraisers who agree may all be wrong."""
    if result.of(Compared.STANDARD):
        return None
    sentence = "Without a standard, nothing shows that the judgements are right."
    return Finding("no-standard", Weight.DOUBT, sentence, "Add each part's true judgement (--standard).")


def too_few(result: AgreementResult) -> Finding | None:
    """Each appraiser must meet enough parts, and of more than one kind."""
    judgements = result.judgements
    is_judged = judgements.counts.any(axis=2)
    kinds = judgements.counts.sum(axis=1).argmax(axis=1)
    if result.of(Compared.STANDARD):
        is_judged &= judgements.truths[:, None] >= 0
        kinds = judgements.truths
    met = (kinds == np.arange(len(judgements.categories))[:, None]).astype(int) @ is_judged
    has_two_kinds = np.sum(met.min(axis=1) >= _FEWEST_OF_A_CATEGORY) > 1
    if has_two_kinds and is_judged.sum(axis=0).min() >= _FEWEST_PARTS:
        return None
    return Finding(
        "too-few",
        Weight.DOUBT,
        "Too few parts were judged, or too few of one kind.",
        f"Give each appraiser {_FEWEST_PARTS} or more, with at least {_FEWEST_OF_A_CATEGORY} good and as "
        "many bad.",
    )


def stray_words(result: AgreementResult) -> Finding | None:
    """A judgement that no standard has is more often a spelling than a mistake."""
    judgements = result.judgements
    words = [word for place, word in enumerate(judgements.categories) if place not in judgements.truths]
    if not words or len(set(judgements.truths) - {-1}) < 2:
        return None
    sentence = "Some judgements are words that no standard has, and count as wrong."
    return Finding("stray-words", Weight.DOUBT, sentence, "Check their spelling.", words, is_cause=True)


def excluded(result: AgreementResult) -> Finding | None:
    """To exclude the mistakes makes anyone right."""
    count = int(np.sum(~result.in_use & (result.ratings != "")))
    if not count:
        return None
    sentence = f"Excluded, and not counted: {counted(count, 'judgement')}."
    return Finding(
        "excluded-judgements", Weight.DOUBT, sentence, "Delete those that are no part of the study."
    )
