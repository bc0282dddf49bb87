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
_RECALIBRATE = "Add these samples to the model's report by refresh, and export it again."


def decision_of(checked: Checked) -> Decision:
    """A No says which of the two remedies it takes."""
    findings = worst_first(
        run_checks((_of_the_model, _responses, _far, _classes, _unlike, _unusable), checked)
    )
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
        return Finding("wrong-slope", Weight.FAULT, sentence, _RECALIBRATE)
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
        sentence = f"{name} has a reference in only {counted(count, 'recent sample')}: too few to tell."
        return Finding(
            "too-few", Weight.DOUBT, sentence, "Check with 10 to 20. Scans of one sample count as one."
        )
    bias = float(latest.errors.mean())
    reach = t_critical(2 * RISKS.of_all_clear, math.inf) * stated / math.sqrt(latest.samples)
    figures = (
        f"in the last {counted(count, 'sample')} the bias is {bias:.2g} and the error {latest.rmse:.3g}, "
        f"beside a stated {stated:.3g}"
    )
    if abs(bias) + reach > stated or error_bound(latest, RISKS.of_all_clear) > _MOST_ERROR * stated:
        sentence = f"{name} passes the tests, but may yet be off: {figures}."
        return Finding("unproved", Weight.DOUBT, sentence, "Send more samples to the reference method.")
    return Finding("agrees", Weight.GOOD, f"{name} passes the tests of bias, slope and SEP: {figures}.")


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
    """Of the latest samples. Those of a class that the model lacks should be."""
    model = checked.loaded.model
    samples = checked.compared
    rows = np.arange(len(samples.names))
    if checked.rates:
        strangers = {rate.judged for rate in checked.rates} - set(model.task.predictor.outputs)
        rows = rows[~np.isin(samples.references[:, 0], list(strangers))]
    rows = rows[-LATEST:]
    is_unlike = np.array([verdict.startswith(UNLIKE) for verdict in samples.verdicts[rows]], bool)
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
