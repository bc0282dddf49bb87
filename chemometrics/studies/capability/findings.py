"""What a capability study concludes."""

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.core.tolerances import TIE, exceeds
from chemometrics.studies.capability.result import CapabilityResult
from chemometrics.studies.control.result import ControlResult, Statistic
from chemometrics.studies.findings import Check, Finding, Weight, some
from chemometrics.studies.reported import reported_results

_USUAL_AIM = 1.33
_CHANCE_TAILS = 7  # two for the means; a range, being skewed, passes its limit as often as about five
_FAR = 1.4  # times the distance to a limit
_UNLIKELY_COUNT = 0.1
_UNLIKELY_SHAPE = 0.01
_LARGE_SKEWNESS = 0.5
_LARGE_KURTOSIS = 1


def of_charts(check: Check[ControlResult]) -> Check[CapabilityResult]:
    """A check of control charts, for those of this study."""
    return lambda result: check(result.control)


def level(result: CapabilityResult) -> Finding:
    """Whether the indices reach the usual aim."""
    reaching = sum(index >= _USUAL_AIM * (1 - TIE) for index in (result.cpk, result.ppk))
    code, weight, words = (
        ("not-capable", Weight.FAULT, "neither reaches"),
        ("half-capable", Weight.DOUBT, "only one reaches"),
        ("capable", Weight.GOOD, "both reach"),
    )[reaching]
    sentence = f"Cpk is {result.cpk:.2f} and Ppk {result.ppk:.2f}: {words} the usual {_USUAL_AIM}."
    return Finding(code, weight, sentence, "" if assumptions_hold(result) else "But do not rely on them yet.")


def instability(result: CapabilityResult) -> Finding | None:
    """A few points just beyond the limits are what chance gives a stable process."""
    from scipy.special import ndtr, pdtrc

    multiple = result.control.multiple
    charts = [chart for statistic, chart in result.control.charts.items() if statistic is not Statistic.EWMA]
    count = int(np.any([chart.signals[result.is_used] for chart in charts], axis=0).sum())
    if not count:
        return None
    is_far = any(exceeds(np.abs(chart.z[result.is_used]), _FAR * multiple, TIE).any() for chart in charts)
    expected = _CHANCE_TAILS * ndtr(-multiple) * result.is_used.sum()
    if not is_far and pdtrc(count - 1, expected) > _UNLIKELY_COUNT:
        return None
    sentence = f"The process is unstable, with {counted(count, 'point')} beyond the control limits."
    return Finding("unstable", Weight.FAULT, sentence)


def non_normality(result: CapabilityResult) -> Finding | None:
    """Both sure and large: among many rounded readings, a test alone would object to any process."""
    shape = result.shape
    if shape is None or shape.p > _UNLIKELY_SHAPE:
        return None
    if abs(shape.skewness) < _LARGE_SKEWNESS and abs(shape.excess_kurtosis) < _LARGE_KURTOSIS:
        return None
    return Finding(
        "not-normal",
        Weight.DOUBT,
        f"The readings are far from normal (skewness {shape.skewness:.1f}, excess kurtosis "
        f"{shape.excess_kurtosis:.1f}), so the indices do not tell the share outside.",
        "Try Capability with a Distribution.",
    )


def unmeasured(result: CapabilityResult) -> Finding | None:
    """A result that is known only to be beyond a limit, on a side that has a specification."""
    texts = [
        one.text
        for one in reported_results(result.control.records)
        if (result.upper_limit if one.is_above else result.lower_limit) is not None
    ]
    if not texts:
        return None
    sentence = (
        f"The true size of {counted(len(texts), 'result')} ({some(texts)}) is not known, so the indices "
        "flatter."
    )
    return Finding("unmeasured", Weight.DOUBT, sentence)


def assumptions_hold(result: CapabilityResult) -> Finding | None:
    """That none of those objects."""
    if instability(result) or non_normality(result) or unmeasured(result):
        return None
    sentence = "These readings fit a stable, normal process, as far as chance allows."
    return Finding("stable-normal", Weight.GOOD, sentence)
