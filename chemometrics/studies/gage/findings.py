"""What a gage study concludes."""

from collections.abc import Iterable

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.core.tolerances import TIE
from chemometrics.studies.declared.roles import VALUE
from chemometrics.studies.findings import Finding, Weight, some
from chemometrics.studies.gage.result import MOST_DRAWN, GageResult

# AIAG's: two percentages, and a count.
GOOD = 10
USABLE = 30
ENOUGH_CATEGORIES = 5
_ENOUGH_PARTS = 5


def lost_readings(result: GageResult) -> Finding | None:
    """Rows in use whose value is blank."""
    column = result.records.column(VALUE)
    rows = np.flatnonzero(result.in_use & np.isnan(result.values))
    if not rows.size:
        return None
    addresses = some(result.records.address(int(row), column) for row in rows)
    sentence = f"{counted(len(rows), 'reading')} missing, and left out: {addresses}."
    return Finding("lost-readings", Weight.NOTE, sentence)


def undrawn_operators(result: GageResult) -> Finding | None:
    """Those for whom the charts have no room."""
    undrawn = result.crossed.operators[result.drawn_operators :]
    if not undrawn:
        return None
    remedy = " until you press Refresh" if result.drawn_operators < MOST_DRAWN else ""
    sentence = f"The figures count {some(undrawn)}, whom the charts leave out{remedy}."
    return Finding("undrawn", Weight.NOTE, sentence)


def _pairs(result: GageResult, places: Iterable[Iterable[int]]) -> str:
    crossed = result.crossed
    return some(f"{crossed.operators[operator]} on {crossed.parts[part]}" for part, operator in places)


def unmeasured_pairs(result: GageResult) -> Finding | None:
    """Parts that an operator did not measure."""
    places = np.argwhere(result.crossed.counts == 0)
    if not places.size:
        return None
    sentence = f"No reading by {_pairs(result, places[:5])}:"
    return Finding("unmeasured", Weight.NOTE, sentence, "check the spelling of the labels.")


def few_parts(result: GageResult) -> Finding | None:
    """Too few to show the spread of the process."""
    count = len(result.crossed.parts)
    if count >= _ENOUGH_PARTS:
        return None
    return Finding("few-parts", Weight.DOUBT, f"{count} parts tell little of the process; 10 are usual.")


def _grade(percent: float) -> tuple[Weight, str]:
    if percent < GOOD * (1 - TIE):
        return Weight.GOOD, "acceptable"
    if percent <= USABLE * (1 + TIE):
        return Weight.DOUBT, "marginal"
    return Weight.FAULT, "not acceptable"


def against_parts(result: GageResult) -> Finding:
    """Whether the gage tells the parts apart."""
    share = result.both.of_study
    weight, grade = _grade(share)
    sentence = f"For telling these parts apart the gage is {grade} ({share:.1f}% of the variation)"
    if result.categories < ENOUGH_CATEGORIES:
        sentence += f", with only {result.categories} of the {ENOUGH_CATEGORIES} categories needed"
    return Finding("against-parts", weight, f"{sentence}.")


def against_tolerance(result: GageResult) -> Finding | None:
    """Whether it tells good parts from bad."""
    share = result.both.of_tolerance
    if np.isnan(share):
        return None
    weight, grade = _grade(share)
    sentence = f"For judging them against the specification it is {grade} ({share:.1f}%)."
    return Finding("against-tolerance", weight, sentence)


def cause(result: GageResult) -> Finding:
    """Where the gage's variation comes from."""
    if len(result.crossed.operators) == 1:
        sentence = "With one operator this is repeatability alone; other operators may add to it."
        return Finding("one-operator", Weight.NOTE, sentence)
    if result.crossed.counts.max() == 1:
        sentence = "Without repeats, repeatability includes any interaction of parts and operators."
        return Finding("no-repeats", Weight.NOTE, sentence)
    if result.reproducibility.deviation > result.repeatability.deviation * (1 + TIE):
        sentence = "The operators differ more than their repeats do:"
        return Finding(
            "operators-differ", Weight.NOTE, sentence, "look first at the method and the training."
        )
    sentence = "Repeats differ more than the operators do:"
    return Finding("repeats-differ", Weight.NOTE, sentence, "look first at the gage and its fixture.")


def wide_ranges(result: GageResult) -> Finding | None:
    """Repeats whose range is beyond its limit."""
    ranges = result.ranges
    places = sorted(zip(ranges.parts[ranges.is_wide], ranges.operators[ranges.is_wide], strict=True))
    if not places:
        return None
    sentence = f"Repeats disagree unusually for {_pairs(result, places)}:"
    return Finding("wide-ranges", Weight.DOUBT, sentence, "check those readings first.")
