"""Whether the adapted model is fit for use."""

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.routine.adapt.result import Adapted, AdaptedResponse
from chemometrics.routine.inherited import inherited
from chemometrics.studies.calibration.findings.error import GOOD_RPD, error_bound
from chemometrics.studies.calibration.testing import slope_test
from chemometrics.studies.decision import Decision, Risks, decide
from chemometrics.studies.declared.kinds import IS_IT_FIT
from chemometrics.studies.findings import Finding, Weight, run_checks, worst_first
from chemometrics.studies.models.predictor import ResponsePredictor

_FEWEST = 10
_WORSE = 1.5  # times the parent's error
_MUCH_WORSE = 2.0
_NARROW = 0.4  # the standards' spread over the calibration's
_WIDER = 4  # times the parent's limit, which is a square
_MUCH_WIDER = 10
_STEEPEST = 2.0
# The share of the standards' differences in the model that the transfer leaves wrong.
_POOR_TRANSFER = 0.1
_NO_TRANSFER = 0.5
_RECALIBRATE = "Measure more standards, or calibrate anew on this instrument."


def decision_of(adapted: Adapted) -> Decision:
    """It is never better than the parent's."""
    checks = (
        _parent,
        _too_few,
        _errors,
        _narrow,
        wrong_slopes,
        _odd_slopes,
        _odd,
        _swapped,
        _transfer,
        _limits,
    )
    return decide(IS_IT_FIT, worst_first(run_checks(checks, adapted)))


def _parent(adapted: Adapted) -> Finding | None:
    return inherited(adapted.parent, if_undecided=Weight.DOUBT)


def _too_few(adapted: Adapted) -> Finding | None:
    counts = [len(set(response.errors.sample_numbers)) for response in adapted.responses]
    count = min(counts, default=adapted.standards.count)
    if count >= _FEWEST:
        return None
    sentence = f"{counted(count, 'standard')} are too few to judge the new model by."
    return Finding("too-few", Weight.DOUBT, sentence, f"Use at least {_FEWEST}, or better 15.")


def _errors(adapted: Adapted) -> list[Finding]:
    pairs = zip(adapted.responses, adapted.parent.errors, strict=True)
    return [_error(adapted, response, before.error) for response, before in pairs]


def _error(adapted: Adapted, response: AdaptedResponse, before: float) -> Finding:
    risks = Risks.of(adapted.parent.alpha)
    stated = response.stated
    start = f"The error of {response.name[:30]} is {stated.error:.3g}, and the parent's was {before:.3g}"

    def bound(risk: float) -> float:
        own = error_bound(response.errors, risk)
        return own if response.has_references else float(np.hypot(own, before))

    at_least = bound(1 - risks.of_alarm / len(adapted.responses))
    if stated.needed:
        sentence = f"{start}; your purpose needs {stated.needed:g} or less."
        if at_least > stated.needed:
            return Finding("need-missed", Weight.FAULT, sentence, _RECALIBRATE)
        if max(stated.error, bound(risks.of_all_clear)) > stated.needed:
            return Finding(
                "need-unproved", Weight.DOUBT, f"{sentence} It may be more than that.", _RECALIBRATE
            )
        return Finding("need-met", Weight.GOOD, sentence)
    if stated.error > _WORSE * before:
        weight = Weight.FAULT if at_least > _MUCH_WORSE * before else Weight.DOUBT
        more = (
            ""
            if adapted.on_primary
            else "The same samples on the first instrument (--primary) may correct more. "
        )
        return Finding("worse", weight, f"{start}.", f"{more}{_RECALIBRATE}")
    if stated.spread and stated.spread < GOOD_RPD * stated.error:
        sentence = (
            f"{start}: RPD is now {np.floor(10 * stated.spread / stated.error) / 10:.1f}, which serves for "
            "rough work only."
        )
        return Finding("rough", Weight.DOUBT, sentence, _RECALIBRATE)
    return Finding("error", Weight.GOOD, f"{start}.")


def _narrow(adapted: Adapted) -> list[Finding]:
    """Standards that are much alike agree with any slope."""
    predictor = adapted.predictor
    if not isinstance(predictor, ResponsePredictor):
        return []
    findings = []
    for response, ends in zip(adapted.responses, predictor.ranges.T, strict=True):
        targets = response.errors.measured
        if targets.std(ddof=1) < _NARROW * response.stated.promised(ends).spread:
            sentence = (
                f"The standards have {response.name[:30]} from {targets.min():.4g} to {targets.max():.4g}, "
                "and the "
                f"calibration from {ends[0]:.4g} to {ends[1]:.4g}."
            )
            findings.append(
                Finding("narrow", Weight.DOUBT, sentence, "Add standards from both ends of the range.")
            )
    return findings


def wrong_slopes(adapted: Adapted) -> list[Finding]:
    """Of the responses whose references would have the slope corrected too."""
    predictor = adapted.predictor
    if not isinstance(predictor, ResponsePredictor) or adapted.has_slope:
        return []
    risk = Risks.of(adapted.parent.alpha).of_alarm / len(adapted.responses)
    findings = []
    for response, before, ends in zip(
        adapted.responses, adapted.parent.errors, predictor.ranges.T, strict=True
    ):
        test = slope_test(response.errors, before.promised(ends), risk)
        if response.has_references and test.passes is False:
            sentence = (
                f"The references of {response.name[:30]} rise {test.value:.3g} times as fast as its "
                "predictions."
            )
            findings.append(
                Finding(
                    "wrong-slope", Weight.DOUBT, sentence, "Ask for the slope to be corrected too (--slope)."
                )
            )
    return findings


def _odd_slopes(adapted: Adapted) -> list[Finding]:
    """No change of an instrument halves the results, or turns them round."""
    return [
        Finding(
            "odd-slope",
            Weight.FAULT,
            f"The correction multiplies {response.name[:30]} by {response.slope:.3g}.",
            "Check that the references are of this response, and in its unit.",
        )
        for response in adapted.responses
        if not 1 / _STEEPEST < response.slope < _STEEPEST
    ]


def _swapped(adapted: Adapted) -> Finding | None:
    """The model should be at home with the first instrument's standards, more than with the new one's."""
    if adapted.on_primary is None:
        return None
    start = adapted.standards.start
    first, second = (
        float(np.median((predicted.q / start.limits[:, 1]).min(axis=1)))
        for predicted in (adapted.on_primary, start.apply(adapted.standards.secondary))
    )
    if first <= max(1, second):
        return None
    sentence = "The model fits the new instrument's standards better than the first one's, which it flags."
    return Finding("swapped", Weight.DOUBT, sentence, "Check which files are whose.", is_cause=True)


def _odd(adapted: Adapted) -> Finding | None:
    if not adapted.is_odd.any():
        return None
    standards = adapted.standards
    count = len(set(standards.sample_numbers[adapted.is_odd]))
    return Finding(
        "odd-standards",
        Weight.DOUBT,
        f"The others cannot account for {counted(count, 'standard')}, and that distorts the new model.",
        "Check the names and the references, and measure again.",
        standards.names[adapted.is_odd].tolist(),
        is_cause=True,
    )


def _transfer(adapted: Adapted) -> Finding | None:
    """Standards that were mixed up teach the transfer to give every sample the same, usual spectrum."""
    if adapted.on_primary is None or adapted.responses:
        return None
    scores = adapted.on_primary.terms[:, 1:]
    variation = np.sum((scores - scores.mean(axis=0)) ** 2)
    share = float(np.sum((adapted.left_out.terms[:, 1:] - scores) ** 2) / variation) if variation else np.inf
    sentence = (
        f"The transfer reproduces {max(1 - share, 0):.0%} of what the standards differ by in the model."
    )
    if share <= _POOR_TRANSFER:
        return Finding("transfer", Weight.GOOD, sentence)
    action = f"Check that each name is the same sample on both instruments. {_RECALIBRATE}"
    return Finding("poor-transfer", Weight.FAULT if share > _NO_TRANSFER else Weight.DOUBT, sentence, action)


def _limits(adapted: Adapted) -> list[Finding]:
    findings = []
    old = adapted.parent.task.predictor.limits
    times = float(np.max(adapted.predictor.limits[np.isfinite(old)] / old[np.isfinite(old)]))
    if times > _WIDER:
        findings.append(
            Finding(
                "wide-limits",
                Weight.DOUBT if times > _MUCH_WIDER else Weight.NOTE,
                f"A limit of T2 or Q had to grow {times:,.0f} times, so a foreign sample is less sure to be "
                "flagged.",
                _RECALIBRATE if times > _MUCH_WIDER else "",
            )
        )
    if adapted.limitless:
        sentence = (
            "Too few standards were within a limit on the first instrument to set it anew, so good samples "
            "may be flagged."
        )
        findings.append(
            Finding("limits-kept", Weight.DOUBT, sentence, "Add ordinary samples, and some of every class.")
        )
    return findings
