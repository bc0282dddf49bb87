"""What a check concludes: go on, correct the bias, or recalibrate."""

import math

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.core.inference import t_critical
from chemometrics.routine.check.result import LATEST, RISKS, Checked, CheckedResponse
from chemometrics.routine.inherited import inherited
from chemometrics.studies.calibration.findings.error import error_bound
from chemometrics.studies.decision import Decision, decide
from chemometrics.studies.declared.forms import Question
from chemometrics.studies.findings import Finding, Weight, run_checks, worst_first
from chemometrics.studies.models.findings import classes, later_rows
from chemometrics.studies.models.predictor import SimcaPredictor
from chemometrics.studies.models.rates import Tally
from chemometrics.studies.models.wording import UNLIKE
from chemometrics.studies.simca.findings import OF_SENSITIVITY

QUESTION = "Does the model still agree with the reference method?"
_BIASED = "biased"
_FEWEST = 5  # samples
_MOST_ERROR = 2  # times the stated one: what a Yes must rule out, as it must a bias of that error
_TOO_GOOD = 0.2  # times the stated error
_NO_BIAS_AT_ALL = 1e-6
_OTHER_UNIT = 5  # times
_STALE_DAYS = 90
_WRONG_BY_CHANCE = 0.1  # of the samples; twice that in SIMCA, which rejects some of its own by design
_RECALIBRATE = "Add these samples to the model's report by refresh, and export it again."


def decision_of(checked: Checked) -> Decision:
    """A No says which of the two remedies it takes."""
    checks = (_of_the_model, _responses, _needs, _far, _classes, _lately_wrong, _unlike, _unusable, _in_time)
    findings = worst_first(run_checks(checks, checked))
    faults = {finding.code for finding in findings if finding.weight is Weight.FAULT}
    question = Question(
        QUESTION,
        yes="Go on: the model still agrees with the reference method.",
        unsure="The model has not been shown to agree with the reference method still.",
        no="Correct the bias." if faults == {_BIASED} else "Recalibrate.",
    )
    return decide(question, findings)


def _of_the_model(checked: Checked) -> Finding | None:
    """To agree with a stated error is no merit in a model that was never fit for use."""
    return inherited(checked.loaded.model, if_undecided=Weight.NOTE)


def _responses(checked: Checked) -> list[Finding]:
    return [_failure(checked, response) or _agreement(response) for response in checked.responses]


def _failure(checked: Checked, response: CheckedResponse) -> Finding | None:
    name = response.name[:30]
    stated = f"the stated error is {response.promised.sep:.3g}"
    if response.slope.passes is False:
        sentence = (
            f"The references of {name} rise {response.slope.value:.3g} times as fast as its predictions."
        )
        is_near = 1 / _OTHER_UNIT < response.slope.value < _OTHER_UNIT
        action = _RECALIBRATE if is_near else "First check that they are of this response, and in its unit."
        return Finding("wrong-slope", Weight.FAULT, sentence, action)
    if response.sep.passes is False:
        sentence = f"The differences in {name} scatter by {response.sep.value:.3g}, and {stated}."
        return Finding("scattered", Weight.FAULT, sentence, f"Check the reference method too. {_RECALIBRATE}")
    if response.bias.passes is not False:
        return None
    bias = response.bias.value
    since = ""
    if len(response.period) < np.sum(~response.is_far):
        since = f", since about {checked.compared.names[response.rows[response.period[0]]][:20]}"
    return Finding(
        _BIASED,
        Weight.FAULT,
        f"The model predicts {name} {abs(bias):.3g} too {'high' if bias > 0 else 'low'}{since}; {stated}.",
        "Look for a change in the instrument or the reference method. Then adapt the model, with recent "
        "samples.",
    )


def _agreement(response: CheckedResponse) -> Finding:
    name = response.name[:30]
    latest = response.latest
    stated = response.promised.sep
    count = len(set(latest.sample_numbers))
    if count < _FEWEST:
        sentence = f"{name} has a reference in {counted(count, 'recent sample')}: too few to tell."
        return Finding(
            "too-few", Weight.DOUBT, sentence, "Check with 10 to 20. Scans of one sample count as one."
        )
    bias = float(latest.errors.mean())
    reach = t_critical(2 * RISKS.of_all_clear, math.inf) * stated / math.sqrt(latest.samples)
    figures = (
        f"in the last {counted(count, 'sample')} the bias is {bias:.2g} and the error {latest.rmse:.3g}, "
        f"beside a stated {stated:.3g}"
    )
    if latest.rmse < _TOO_GOOD * stated or abs(response.errors.errors.mean()) < _NO_BIAS_AT_ALL * stated:
        sentence = f"{name} agrees too well to be a check: {figures}."
        action = (
            "Use new samples: neither the calibration's, nor the standards, nor copies of the predictions."
        )
        return Finding("too-good", Weight.DOUBT, sentence, action)
    if abs(bias) + reach > stated or error_bound(latest, RISKS.of_all_clear) > _MOST_ERROR * stated:
        sentence = f"{name} passes the tests, but may yet be off: {figures}."
        return Finding("unproved", Weight.DOUBT, sentence, "Send more samples to the reference method.")
    return Finding("agrees", Weight.GOOD, f"{name} passes the tests of bias, slope and SEP: {figures}.")


def _needs(checked: Checked) -> list[Finding]:
    """An error that passes the tests may yet be more than the purpose allows."""
    findings = []
    for response, stated in zip(checked.responses, checked.loaded.model.errors, strict=False):
        latest = response.latest
        if stated.needed and len(latest.errors) >= _FEWEST and latest.rmse > stated.needed:
            sentence = (
                f"The recent error of {response.name[:30]} is {latest.rmse:.3g}, and your purpose needs "
                f"{stated.needed:g} or less."
            )
            findings.append(Finding("need-unproved", Weight.DOUBT, sentence, "Check more samples."))
    return findings


def _lately_wrong(checked: Checked) -> Finding | None:
    """A long record of right classes would hide a failure at its end."""
    from scipy.special import bdtrc

    is_simca = isinstance(checked.loaded.model.task.predictor, SimcaPredictor)
    for length in (LATEST, LATEST // 2, LATEST // 4):
        wrong = int(checked.is_wrong[-length:].sum())
        chance = bdtrc(wrong - 1, length, _WRONG_BY_CHANCE * (1 + is_simca)) if wrong else 1.0
        if chance < RISKS.of_alarm / 5:
            sentence = f"{wrong} of the last {length} rows were given a wrong class, or none."
            return Finding("lately-wrong", Weight.FAULT, sentence, _RECALIBRATE)
    return None


def _in_time(checked: Checked) -> Finding | None:
    """A Yes is about the model as it is now."""
    samples = checked.compared
    if samples.unread_dates and len(samples.names) > LATEST:
        sentence = f"The column {samples.unread_dates[:30]} does not tell which samples are the latest."
        return Finding("unread-dates", Weight.DOUBT, sentence, "Write its dates as 2026-03-31.")
    if samples.days_unchecked > _STALE_DAYS:
        sentence = f"The log goes on for {samples.days_unchecked:.0f} days after its last reference."
        return Finding("stale", Weight.DOUBT, sentence, "Send recent samples to the reference method.")
    return None


def _far(checked: Checked) -> list[Finding]:
    """An old one, which later samples have not repeated, is no reason to doubt the model now."""
    findings = []
    for response in checked.responses:
        if response.is_far.any():
            is_recent = response.is_far[-len(response.latest.errors) - 1 :].any()
            findings.append(
                Finding(
                    "far-differences",
                    Weight.DOUBT if is_recent else Weight.NOTE,
                    f"{response.name[:30]} differs by far more than the stated error in "
                    f"{counted(int(response.is_far.sum()), 'row')}, which the tests leave out.",
                    "Look for a slip, or have them measured again. If they stand, the model fails on such "
                    "samples.",
                    checked.compared.names[response.rows[response.is_far]][::-1].tolist(),
                )
            )
    return findings


def _classes(checked: Checked) -> list[Finding]:
    if not checked.rates:
        return []
    predictor = checked.loaded.model.task.predictor
    sensitivities = [rate for rate in checked.rates if rate.is_sensitivity]
    specificities = [rate for rate in checked.rates if not rate.is_sensitivity]
    standard = OF_SENSITIVITY if isinstance(predictor, SimcaPredictor) else classes.USUAL
    findings = [
        classes.weakest(rates, its_standard, RISKS, _RECALIBRATE)
        for rates, its_standard in ((sensitivities, standard), (specificities, classes.USUAL))
        if rates
    ]
    counts = dict.fromkeys(predictor.outputs, 0) | {rate.judge: rate.test.samples for rate in sensitivities}
    scarce = [name for name, count in counts.items() if count < _FEWEST]
    if scarce or sum(counts.values()) < classes.FEWEST_IN_CLASS:
        sentence = "Too few samples to tell."
        action = f"Check with {classes.FEWEST_IN_CLASS} or more, and at least {_FEWEST} of each class."
        findings.append(Finding("too-few", Weight.DOUBT, sentence, action, scarce))
    return findings


def _unlike(checked: Checked) -> Finding | None:
    """Of the latest samples, with a reference or without. Those of a class that the model lacks should be."""
    model = checked.loaded.model
    strangers = {rate.judged for rate in checked.rates} - set(model.task.predictor.outputs)
    rows = [verdict for verdict, stated in checked.compared.every_verdict if stated not in strangers]
    rows = rows[-LATEST:]
    is_unlike = np.array([verdict.startswith(UNLIKE) for verdict in rows], bool)
    if not later_rows.is_beyond_chance(Tally(float(is_unlike.sum()), len(rows)), model.alpha):
        return None
    return Finding(
        "changed",
        Weight.DOUBT,
        f"{is_unlike.sum()} of the last {counted(len(rows), 'sample')} are unlike the calibration.",
        "The instrument or the material has changed. For the first, adapt the model; for the second, "
        "recalibrate.",
    )


def _unusable(checked: Checked) -> Finding | None:
    unusable = checked.compared.unusable
    if not unusable:
        return None
    sentence = f"Left out: {counted(len(unusable), 'reference')} with no number, or with no result beside it."
    return Finding("unusable", Weight.DOUBT, sentence, "Mend each, or clear the reference.", unusable)
