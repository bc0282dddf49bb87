"""What a capability study concludes."""

import math
from dataclasses import replace

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.quality import pearson
from chemometrics.studies.capability.fitting import Fitted
from chemometrics.studies.capability.result import CapabilityResult
from chemometrics.studies.control import verdicts
from chemometrics.studies.control.result import ControlResult
from chemometrics.studies.findings import Check, Finding, Weight, run_checks, some
from chemometrics.studies.reported import reported_results

_FEWEST = 20  # readings
_TO_TELL_CURVES = 100
_HOPELESS = 5000
_UNLIKELY_COUNT = 0.1
_VERY_UNLIKELY = 0.01
_UNLIKELY_SHAPE = 0.01
_LARGE_SKEWNESS = 0.5
_LARGE_KURTOSIS = 1
_COARSE = 1.5  # the readings' step, over their deviation


def of_charts(check: Check[ControlResult]) -> Check[CapabilityResult]:
    """A check of control charts, for those of this study."""
    return lambda result: check(result.control)


def level(result: CapabilityResult) -> Finding:
    """Whether the index surely reaches what is needed, by every curve that the readings may follow."""
    needed = result.needed
    shown = result.shown
    plausible = [fitted for fitted in result.fitted.values() if fitted.is_plausible]
    lowest, highest = shown.surely
    figures = f"Ppk is {shown.ppk[0]:.2f}, and may be from {lowest:.2f} to {highest:.2f}"
    if max(fitted.surely[1] for fitted in plausible) < needed:
        if highest >= needed:
            figures = _by_curve(plausible[0])
        action = "Lessen the scatter, or move the mean away from the nearer limit."
        return Finding("not-capable", Weight.FAULT, f"{figures}; you need {needed:g}.", action)
    if lowest < needed and shown.is_plausible:
        return Finding(
            "unproved", Weight.DOUBT, f"{figures}; you need {needed:g}.", _to_settle(result, shown)
        )
    weakest = min(plausible, key=lambda fitted: fitted.surely[0])
    if weakest.surely[0] < needed:
        action = _to_settle(result, weakest)
        if len(plausible) > 1 and shown.is_plausible:
            more = max(_TO_TELL_CURVES, 2 * len(result.values))
            action = f"About {more:,} readings would tell the curves apart."
        return Finding("other-curve", Weight.DOUBT, f"{_by_curve(weakest)}; you need {needed:g}.", action)
    if not shown.is_plausible:
        sentence = f"{_by_curve(plausible[0])}, but the {shown.curve.kind} one that is shown does not fit."
        return Finding(
            "wrong-curve", Weight.DOUBT, sentence, f"Set Distribution to {plausible[0].curve.kind}."
        )
    if result.cpk < needed:
        sentence = f"{figures}, but Cpk is only {result.cpk:.2f}; you need {needed:g}."
        return Finding("half-capable", Weight.DOUBT, sentence, "Look at how the subgroups were formed.")
    return Finding("capable", Weight.GOOD, f"{figures}: surely the {needed:g} that you need.")


def _by_curve(fitted: Fitted) -> str:
    lowest, highest = fitted.surely
    return (
        f"A {fitted.curve.kind} curve fits the readings, and gives Ppk {fitted.ppk[0]:.2f} "
        f"({lowest:.2f} to {highest:.2f})"
    )


def _to_settle(result: CapabilityResult, fitted: Fitted) -> str:
    """An interval shrinks with the root of the readings."""
    index = fitted.ppk[0]
    count = len(result.values)
    if count < _FEWEST:
        # So few have too wide an interval to scale; this is Bissell's.
        reach = 2 * math.sqrt(1 / 9 + index**2 / 2)
    else:
        reach = abs(index - fitted.surely[int(index < result.needed)]) * math.sqrt(count)
    total = max((reach / max(abs(index - result.needed), 1e-9)) ** 2, 1.2 * count, 30)
    if total > max(_HOPELESS, 2 * count):
        return "It is so near that further readings will hardly settle it; improve the process."
    rounded = float(f"{total:.2g}")
    likely = ", probably as No" if index < result.needed else ""
    return f"About {rounded:,.0f} readings in all would settle it{likely}."


def too_few(result: CapabilityResult) -> Finding | None:
    """To show that the process is stable, and what curve it follows."""
    if len(result.values) >= _FEWEST:
        return verdicts.too_few(result.control)
    sentence = f"{counted(len(result.values), 'reading')} are too few to show a stable process."
    return Finding("too-few", Weight.DOUBT, sentence, "Take at least 25 or 30.", is_cause=True)


def instability(result: CapabilityResult) -> list[Finding]:
    """An index foretells nothing of a process that changes."""
    findings = run_checks(verdicts.CHECKS, result.control)
    return [replace(finding, is_cause=True) for finding in findings]


def no_curve(result: CapabilityResult) -> Finding | None:
    """Both sure and large: among many rounded readings, a test alone would object to any process."""
    shape = result.shape
    if shape is None or shape.p > _UNLIKELY_SHAPE:
        return None
    if abs(shape.skewness) < _LARGE_SKEWNESS and abs(shape.excess_kurtosis) < _LARGE_KURTOSIS:
        return None
    return Finding(
        "no-curve",
        Weight.DOUBT,
        "None of the curves fits the readings, so the indices do not tell the share outside.",
        "Look at the histogram for two groups, a cut end or too few digits.",
    )


def coarse(result: CapabilityResult) -> Finding | None:
    """Readings that are nearly all equal hide their scatter in their rounding."""
    step = np.diff(np.unique(result.values)).min()
    if step <= _COARSE * result.overall_sigma or len(result.values) < _FEWEST:
        return None
    sentence = f"The readings go in steps of {step:.3g}, which is too coarse for their scatter."
    return Finding("coarse", Weight.DOUBT, sentence, "Record more digits.")


def seen_outside(result: CapabilityResult) -> Finding | None:
    """More readings beyond the specification than the needed index allows."""
    from scipy.special import bdtrc, ndtr

    count = max(result.outside, len(result.names_outside))
    if not count:
        return None
    total = int(np.isfinite(result.control.readings).sum()) + count - len(result.names_outside)
    share = 2 * ndtr(-3 * result.needed)
    if bdtrc(count - 1, total, share) > _UNLIKELY_COUNT:
        return None
    # An index by percentiles promises no less than that, whatever its size.
    is_sure = bdtrc(count - 1, total, max(share, 2 * pearson.POINTS[0])) < _VERY_UNLIKELY
    return Finding(
        "outside",
        Weight.FAULT if is_sure else Weight.DOUBT,
        f"Outside the specification: {counted(count, 'reading')} of {total:,}.",
        "A capable process gives hardly any.",
        result.names_outside,
    )


def excluded_outside(result: CapabilityResult) -> Finding | None:
    """To exclude a failure does not undo it."""
    names = result.excluded_outside
    if not names:
        return None
    return Finding(
        "excluded-outside",
        Weight.DOUBT,
        f"Excluded, and outside the specification: {counted(len(names), 'row')}.",
        "The process made it all the same. If it was a slip of typing, correct the value.",
        names,
        is_cause=True,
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


ASSUMPTIONS = (too_few, instability, no_curve, coarse, unmeasured)


def assumptions_hold(result: CapabilityResult) -> Finding | None:
    """That none of those objects."""
    if run_checks(ASSUMPTIONS, result) or not result.shown.is_plausible:
        return None
    words = result.shown.curve.kind
    return Finding(
        "stable", Weight.GOOD, f"The readings fit a stable, {words} process, as far as chance allows."
    )
