"""Whether classes accept their own samples and reject the others often enough."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.studies.decision import Risks
from chemometrics.studies.findings import Finding, Weight, some
from chemometrics.studies.models.rates import Rate, Tally
from chemometrics.studies.models.result import ModelResult

FEWEST_IN_CLASS = 10
_OF_A_GOOD_MODEL = 0.95


@dataclass(frozen=True)
class Standard:
    """What a rate is held to. A need must be proved; the usual aim need only be reached."""

    aim: float
    floor: float  # a rate that is surely under it gives No
    is_needed: bool = False

    def unless_needed(self, needed: float | None) -> "Standard":
        """The user's own, if there is one."""
        return self if needed is None else Standard(needed, needed, is_needed=True)


USUAL = Standard(aim=0.9, floor=0.8)


def small_classes(result: ModelResult) -> Finding | None:
    """Too few samples show neither a class's variety nor its rates."""
    samples = result.samples
    rows = samples.calibration_rows
    small = [
        name
        for name in samples.class_names
        if samples.count(rows[samples.classes[rows] == name]) < FEWEST_IN_CLASS
    ]
    if not small:
        return None
    sentence = f"Too few calibration samples to judge by: fewer than {FEWEST_IN_CLASS} of {some(small)}."
    return Finding(
        "too-few", Weight.DOUBT, sentence, "Add more samples of each. Scans of one sample count as one."
    )


def foreign_classes(result: ModelResult, test_rows: np.ndarray) -> str:
    """The names of the test's classes that the calibration lacks; empty if there are none."""
    samples = result.samples
    return some(samples.classes[test_rows[~samples.members[test_rows].any(axis=1)]])


def weakest(rates: Sequence[Rate], standard: Standard, risks: Risks, remedy: str) -> Finding:
    """Of rates that are all sensitivities or all specificities."""
    # The two kinds of rate share the risk, and each rate is tried twice: with and without the validation.
    alarm = risks.of_alarm / (4 * len(rates))
    judged = [(*_weigh(rate, standard, risks, alarm), rate) for rate in rates]
    weight, shown, where, rate = max(judged, key=lambda one: (one[0], -one[1].share))
    name = "sensitivity" if rate.is_sensitivity else "specificity"
    start = f"The lowest {name}" if len(rates) > 1 else f"The {name}"
    sentence = f"{start} is {shown.share:.0%}: {where}, {_account(rate, shown)}."
    wanted = f"{100 * standard.aim:.10g}% is {'needed' if standard.is_needed else 'the usual aim'}."
    if weight is Weight.GOOD:
        return Finding(name, weight, f"{sentence} {wanted}" if standard.is_needed else sentence)
    if shown.share >= standard.aim:
        fewest = math.ceil(math.log(risks.of_all_clear) / math.log(standard.aim))
        action = f"Test more samples. It takes at least {fewest:,} of a class, all judged rightly."
        return Finding(f"{name}-unproved", weight, f"{sentence} {wanted} So few cannot prove it.", action)
    return Finding(f"low-{name}", weight, f"{sentence} {wanted}", remedy)


def _weigh(rate: Rate, standard: Standard, risks: Risks, alarm: float) -> tuple[Weight, Tally, str]:
    """With the tally that decides, and where it was counted."""
    test = rate.test
    pooled = rate.pooled
    in_test = "in the test"
    if not test.samples:
        in_all = "in cross-validation"
    else:
        in_all = "in cross-validation and the test" if rate.validation.samples else in_test
    if test.samples and test.at_most(alarm) < standard.floor:
        return Weight.FAULT, test, in_test
    if pooled.at_most(alarm) < standard.floor:
        return Weight.FAULT, pooled, in_all
    if test.share < standard.aim and (standard.is_needed or test.at_most(risks.of_alarm) < _OF_A_GOOD_MODEL):
        return Weight.DOUBT, test, in_test
    reached = pooled.at_least(risks.of_all_clear) if standard.is_needed else round(pooled.share, 9)
    return Weight.GOOD if reached >= standard.aim else Weight.DOUBT, pooled, in_all


def _account(rate: Rate, shown: Tally) -> str:
    judge = rate.judge[:30]
    if rate.is_sensitivity:
        return f"{judge} accepts {round(shown.right, 1):g} of its own {counted(shown.samples, 'sample')}"
    wrong = round(shown.samples - shown.right, 1)
    return f"{judge} accepts {wrong:g} of {counted(shown.samples, 'sample')} of {rate.judged[:30]}"
