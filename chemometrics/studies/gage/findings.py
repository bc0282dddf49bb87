"""What a gage study concludes."""

from collections.abc import Iterable, Sequence

import numpy as np

from chemometrics.core.arrays import Floats, Objects, counted
from chemometrics.core.labels import label_key, label_text
from chemometrics.core.tolerances import TIE
from chemometrics.quality.gage_components import SOURCES
from chemometrics.studies.declared.roles import VALUE
from chemometrics.studies.findings import Finding, Weight, some
from chemometrics.studies.gage.result import MOST_DRAWN, GageResult

# AIAG's: two percentages, and a count.
GOOD = 10
USABLE = 30
ENOUGH_CATEGORIES = 5
_ENOUGH_PARTS = 5
_STEPS_NEEDED = 10  # across the parts' spread, and across the tolerance
_SURE_INTERACTION = 0.05
_MANY_EXCLUDED = 0.05  # of the readings
_WILD = 2.5  # times the other parts' deviation
_FAR_RANGE = 1.4  # times its limit
_BOTH = "Gage R&R"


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
    if not places.size or result.is_nested:
        return None
    sentence = f"No reading by {_pairs(result, places[:5])}:"
    return Finding("unmeasured", Weight.NOTE, sentence, "check the spelling of the labels.")


def few_parts(result: GageResult) -> Finding | None:
    """Too few to show the spread of the process."""
    count = len(result.crossed.parts)
    if count >= _ENOUGH_PARTS:
        return None
    return Finding("few-parts", Weight.DOUBT, f"{count} parts tell little of the process; 10 are usual.")


def _grade(result: GageResult, share: float, by_anova: Floats) -> tuple[Weight, str]:
    """The estimate gives the grade, unless its limits reach the grade at the other end."""
    estimate, lowest, highest = by_anova
    share = max(share, estimate)  # ranges cannot see an interaction
    figures = f"{share:.1f}%, and may be from {lowest:.1f} to {max(highest, share):.1f}"
    if share > USABLE * (1 + TIE):
        if lowest > GOOD:
            return Weight.FAULT, f"not acceptable ({figures})"
        return Weight.DOUBT, f"perhaps not acceptable ({figures})"
    if share >= GOOD * (1 - TIE):
        return Weight.DOUBT, f"marginal ({figures})"
    if highest > USABLE or resolution(result):
        return Weight.DOUBT, f"not shown to be good ({figures})"
    return Weight.GOOD, f"acceptable ({figures})"


def _remedy(result: GageResult, weight: Weight, by_anova: Floats) -> str:
    if weight is Weight.GOOD or resolution(result):
        return ""
    if by_anova[1] > GOOD:
        return (
            "" if weight is Weight.FAULT else f"Under {GOOD}% is good; up to {USABLE}% may do for some uses."
        )
    if result.is_nested:
        return (
            "A nested study hardly tells operators from parts; give all of them portions of the same parts."
        )
    return "More operators or parts would tell."


def against_parts(result: GageResult) -> Finding:
    """Whether the gage tells the parts apart. One that judges them well may fail that on parts much alike."""
    by_anova = result.estimates[_BOTH].of_study
    weight, grade = _grade(result, result.both.of_study, by_anova)
    sentence = f"For telling these parts apart the gage is {grade}"
    if result.categories < ENOUGH_CATEGORIES:
        sentence += f", with only {result.categories} of the {ENOUGH_CATEGORIES} categories needed"
    action = _remedy(result, weight, by_anova)
    judging = against_tolerance(result)
    if weight > Weight.GOOD and judging and judging.weight is Weight.GOOD:
        weight = Weight.DOUBT
        action = "That matters for control charts, and not for inspection. Do the parts span the process?"
    return Finding("against-parts", weight, f"{sentence}.", action)


def against_tolerance(result: GageResult) -> Finding | None:
    """Whether it tells good parts from bad."""
    if result.tolerance is None:
        return None
    by_anova = result.estimates[_BOTH].of_tolerance
    weight, grade = _grade(result, result.both.of_tolerance, by_anova)
    sentence = f"For judging them against the specification it is {grade}."
    return Finding("against-tolerance", weight, sentence, _remedy(result, weight, by_anova))


def resolution(result: GageResult) -> Finding | None:
    """Repeats that are equal for want of digits make any gage look perfect."""
    step = result.resolution
    narrowest = min(6 * result.total.deviation, result.tolerance or np.inf)
    with_rounding = 600 * np.hypot(result.both.deviation, step / np.sqrt(12)) / narrowest
    hides = step > 2 * result.repeatability.deviation and with_rounding >= GOOD
    if not hides and step <= narrowest / _STEPS_NEEDED * (1 + TIE):
        return None
    count = len(np.unique(result.values[~np.isnan(result.values)]))
    sentence = (
        f"The readings go in steps of {step:.3g}, with only {count} different values: too coarse to tell."
    )
    action = "Record more digits, or use a finer gage. The categories mean nothing until then."
    return Finding("resolution", Weight.DOUBT, sentence, action, is_cause=True)


def wild_part(result: GageResult) -> Finding | None:
    """One part that is no part of the process makes any gage look fine beside the parts' spread."""
    crossed = result.crossed
    means = (crossed.counts * crossed.means).sum(axis=1) / crossed.counts.sum(axis=1)
    wildest = int(np.abs(means - np.median(means)).argmax())
    if len(means) < _ENOUGH_PARTS or means.std(ddof=1) <= _WILD * np.delete(means, wildest).std(ddof=1):
        return None
    weight = Weight.NOTE if result.tolerance else Weight.DOUBT
    sentence = (
        f"Part {label_text(crossed.parts[wildest])[:20]} lies far from the others, and makes most of their "
        "spread."
    )
    return Finding("wild-part", weight, sentence, "Exclude it, unless the process really makes such parts.")


def absent_operators(result: GageResult) -> Finding | None:
    """Those whose readings are all blank."""
    return absent(result.operator_labels[result.in_use], result.crossed.operators)


def absent(listed: Objects, counted_in: Sequence[object]) -> Finding | None:
    """Those who are listed, and have no result."""
    keys = set(map(label_key, counted_in))
    names = [name for name in listed if name and label_key(name) not in keys]
    if not names:
        return None
    return Finding(
        "absent", Weight.DOUBT, f"There is no result by {some(names)}.", "Add them, or delete the rows."
    )


def excluded(result: GageResult) -> Finding | None:
    """To exclude the readings that disagree makes any gage good."""
    count = int(np.sum(~result.in_use & ~np.isnan(result.records.numbers[:, result.records.column(VALUE)])))
    if not count:
        return None
    sentence = f"Excluded, and not counted: {counted(count, 'reading')}."
    if count <= max(_MANY_EXCLUDED * result.crossed.counts.sum(), 1):
        return Finding("excluded", Weight.NOTE, sentence)
    return Finding("many-excluded", Weight.DOUBT, sentence, "So many flatter the gage. Measure them again.")


def nested(result: GageResult) -> Finding | None:
    """So that whoever mistyped the parts' names learns of it."""
    if not result.is_nested:
        return None
    sentence = "Each operator had parts of their own, so the study is analysed as nested."
    return Finding("nested", Weight.NOTE, sentence)


def cause(result: GageResult) -> Finding:
    """Where the gage's variation comes from."""
    if len(result.crossed.operators) == 1:
        sentence = "With one operator this is repeatability alone; other operators may add to it."
        return Finding("one-operator", Weight.NOTE, sentence)
    if result.crossed.counts.max() == 1:
        sentence = "Without repeats, repeatability includes any interaction of parts and operators."
        return Finding("no-repeats", Weight.NOTE, sentence)
    repeats, operators, interaction = (result.estimates[name].deviation for name in SOURCES[:3])
    if interaction > max(repeats, operators) and result.anova["p"][2] < _SURE_INTERACTION:
        sentence = "The cause is the interaction: operators read different parts differently."
        if result.is_by_ranges:
            sentence = f"{sentence[:-1]}, which ranges cannot see."
        action = (
            "Watch how each handles them. If they had other parts of these names, set Gage method to nested."
        )
        return Finding("interaction", Weight.NOTE, sentence, action)
    if operators > repeats * (1 + TIE):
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
    # Of 30 ranges, chance puts one just beyond its limit in every fourth study.
    is_far = (ranges.values > _FAR_RANGE * ranges.upper + result.resolution).any()
    return Finding(
        "wide-ranges", Weight.DOUBT if is_far else Weight.NOTE, sentence, "check those readings first."
    )
