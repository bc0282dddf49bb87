"""Whether the error is small enough, and whether the samples are enough to tell."""

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.studies.calibration.responses import Response, ResponsesResult
from chemometrics.studies.calibration.testing import FEWEST_TESTED, Errors
from chemometrics.studies.findings import Finding, Weight
from chemometrics.studies.models.findings.chance import FEWEST_TO_JUDGE, beats_chance

# By RPD. At 3 the model explains about 90% of the variation, and at 1.5 little more than half.
GOOD_RPD = 3.0
_POOR_RPD = 1.5
_NOT_POOR_RPD = 2.0
_SAMPLES_A_COMPONENT = 3
_IMPROVE = "Check the reference values, or add samples that differ more."


def with_pointer(result: ResponsesResult, action: str) -> str:
    """The action, and for a model whose preprocessing the user has chosen, the way to have it searched."""
    if result.is_searched:
        return action
    return (
        f"{action} Auto Calibrate (report auto) tries other preprocessing, ranges and curved models for you."
    )


def error_bound(errors: Errors, risk: float) -> float:
    """What the true error exceeds only with this risk. A risk near 1 gives the lower bound."""
    from scipy.special import chdtri

    return errors.rmse * float(np.sqrt(errors.samples / chdtri(errors.samples, 1 - risk)))


def meets_need(result: ResponsesResult, response: Response) -> bool:
    """Whether an error is needed, and the model is shown to stay within it."""
    return response.needed_error is not None and _at_most(result, response) <= response.needed_error


def _at_most(result: ResponsesResult, response: Response) -> float:
    """A test that is worse than the validation is not outvoted by it."""
    unseen = response.unseen
    return error_bound(unseen, result.risks.of_all_clear) * float(
        np.fmax(1, response.test.rmse / unseen.rmse)
    )


def too_few(result: ResponsesResult) -> Finding | None:
    """Few samples can agree with a model by luck, the more so the more components it has."""
    samples = result.samples
    scarcest = min(result.responses, key=lambda response: samples.count(response.calibration.rows))
    count = samples.count(scarcest.calibration.rows)
    components = result.components
    fewest = max(FEWEST_TO_JUDGE, _SAMPLES_A_COMPONENT * (components + 1))
    if count >= fewest:
        return None
    model = f"a model of {counted(components, 'component')}" if components else "a model"
    return Finding(
        "too-few",
        Weight.DOUBT,
        f"{scarcest.name[:30]} has {counted(count, 'calibration sample')}: too few to judge {model}.",
        f"Calibrate with at least {fewest}. Scans of one sample count as one.",
    )


def errors(result: ResponsesResult) -> list[Finding]:
    """One for each response."""
    return [
        against_chance(result, one) or _against_need(result, one) or _against_spread(result, one)
        for one in result.responses
    ]


def against_chance(result: ResponsesResult, response: Response) -> Finding | None:
    """If the response is predicted no better than luck could."""
    q2 = response.validation.r2
    count = result.samples.count(response.validation.rows)
    if beats_chance(q2, count, result.risks):
        return None
    weight = Weight.FAULT if q2 <= 0 or count >= FEWEST_TO_JUDGE else Weight.DOUBT
    sentence = f"The model predicts {response.name[:30]} no better than chance could: Q2 is {q2:.2f}."
    action = "Check that each reference belongs to its sample, and that X can show this property at all."
    return Finding("chance", weight, sentence, with_pointer(result, action))


def _against_need(result: ResponsesResult, response: Response) -> Finding | None:
    needed = response.needed_error
    if needed is None:
        return None
    name = response.name[:30]
    unseen = response.unseen
    test = response.test_errors
    # The two estimates of each response share the risk.
    surely = 1 - result.risks.of_alarm / (2 * len(result.responses))
    for part, where in ((test, "In the test, the"), (unseen, "The")):
        if part.samples >= FEWEST_TESTED and error_bound(part, surely) > needed:
            sentence = (
                f"{where} error of {name} is {part.rmse:.3g}, and your purpose needs {needed:g} or less."
            )
            return Finding("need-missed", Weight.FAULT, sentence, with_pointer(result, _IMPROVE))
    start = f"The error of {name} is {unseen.rmse:.3g}"
    upper = _at_most(result, response)
    if not meets_need(result, response):
        doubt = f"{test.rmse:.3g} in the test" if test.rmse > needed else f"may be as much as {upper:.3g}"
        sentence = f"{start}, and {doubt}; your purpose needs {needed:g} or less."
        return Finding(
            "need-unproved",
            Weight.DOUBT,
            sentence,
            with_pointer(result, "Test more samples, or improve the model."),
        )
    if response.rpd < _POOR_RPD:
        sentence = (
            f"{start}, within the {needed:g} needed, but {name} itself varies by only {response.spread:.3g}."
        )
        action = (
            "The mean would do nearly as well. Add samples that differ more, to show that the model follows "
            "them."
        )
        return Finding("little-spread", Weight.DOUBT, sentence, action)
    return Finding(
        "need-met", Weight.GOOD, f"{start}, and at most {upper:.3g}: within the {needed:g} needed."
    )


def _against_spread(result: ResponsesResult, response: Response) -> Finding:
    name = response.name[:30]
    rpd = response.rpd
    sentence = (
        f"The error of {name} is {response.unseen.rmse:.3g}, beside a standard deviation of "
        f"{response.spread:.3g} among the samples: RPD is {np.floor(10 * rpd) / 10:.1f}"
    )
    ask = "type the error that your purpose allows as Needed error"
    if rpd >= GOOD_RPD:
        return Finding("error", Weight.GOOD, f"{sentence}, which is good.", f"To be sure, {ask}.")
    least_error = error_bound(response.unseen, 1 - result.risks.of_alarm / len(result.responses))
    if rpd < _POOR_RPD and response.spread / least_error < _NOT_POOR_RPD:
        return Finding("poor", Weight.FAULT, f"{sentence}, which is poor.", with_pointer(result, _IMPROVE))
    sentence += f", which serves for rough work only; {GOOD_RPD:g} is good."
    return Finding("rough", Weight.DOUBT, sentence, with_pointer(result, f"Improve the model, or {ask}."))
