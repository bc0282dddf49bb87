"""What speaks against a process being stable."""

import numpy as np

from chemometrics.core.arrays import Floats, counted
from chemometrics.core.inference import t_tails
from chemometrics.quality.changes import Change, Shape
from chemometrics.quality.subgroups import summarise
from chemometrics.studies.control.result import ControlResult
from chemometrics.studies.control.stability import SURE, Misfit, Stability
from chemometrics.studies.declared.roles import MONITOR
from chemometrics.studies.findings import Finding, Weight, run_checks, some
from chemometrics.studies.ordering import newest_first
from chemometrics.studies.reported import reported_results

_FEWEST_POINTS = 20
_FEWEST_SUBGROUPS = 10
_ENOUGH_READINGS = 50  # in fewer subgroups
_FEWEST_EVENTS = 10
_FEWEST_INDEPENDENT = 8  # the points that an autocorrelated process is worth
_FAR = 5.0  # standard errors
_FAR_IF_LATEST = 4.0
_LATEST = 3  # points
_UNLIKELY_NEW = 0.01
_UNLIKELY_COUNT = 0.005
_NEARLY_ALL = 0.8
_FIND_THE_CAUSE = "Look for what happened then."


def changes(result: ControlResult) -> list[Finding]:
    """An earlier stage is past, so it cannot make the answer No."""
    findings = []
    for stability in result.stabilities:
        is_last = stability is result.stabilities[-1]
        for change in stability.changes:
            code, sentence, action, names = _told(result, stability, change)
            is_narrower = change.shape is Shape.SPREAD and change.score < 0
            if change.p >= SURE:
                if is_last:
                    sentence = f"Possibly {sentence[0].lower()}{sentence[1:]}"
                    action = "Chance may do that; further points will tell."
                    findings.append(Finding(f"possible-{code}", Weight.DOUBT, sentence, action, names))
            else:
                weight = Weight.FAULT if is_last and not is_narrower else Weight.DOUBT
                findings.append(Finding(code, weight, _in_stage(result, stability, sentence), action, names))
    return findings


def _in_stage(result: ControlResult, stability: Stability, sentence: str) -> str:
    if len(result.stabilities) == 1 or result.stages is None:
        return sentence
    return f"{sentence[:-1]}, in the stage {result.stages[stability.places[0]][:20]}."


def _told(result: ControlResult, stability: Stability, change: Change) -> tuple[str, str, str, list[str]]:
    """Its code, sentence and action, and the names that go with them."""
    names = result.names
    first, last = (_unmistakably(names, int(change.places[end])) for end in (0, -1))
    is_up = change.score > 0
    values = result.first_chart.values
    others = np.setdiff1d(stability.places, change.places)
    before = (
        values[others].mean() if result.plan.center is None and others.size else result.first_chart.center[-1]
    )
    levels = _apart(float(before), float(values[change.places].mean()))
    match change.shape:
        case Shape.STEP:
            sentence = f"The level {'rose' if is_up else 'fell'} {levels}, at about point {first}."
            return "step", sentence, f"{_FIND_THE_CAUSE} If it is meant to stay, start a stage there.", []
        case Shape.DRIFT:
            ends = np.polyval(np.polyfit(change.places, values[change.places], 1), change.places[[0, -1]])
            sentence = f"The level drifts {_apart(*ends)}, from about point {first} on."
            if change.or_step_at is not None:
                sentence = (
                    f"The level drifts {_apart(*ends)}, or stepped at about point "
                    f"{_unmistakably(names, change.or_step_at)}."
                )
            return "drift", sentence, "Look for wear, ageing or a slow change in the conditions.", []
        case Shape.STRETCH:
            sentence = f"The level moved {levels} for a while, from about point {first} to {last}."
            return "stretch", sentence, _FIND_THE_CAUSE, []
        case Shape.CYCLE:
            sentence = f"The level goes up and down every {change.score:.3g} points or so."
            return (
                "cycle",
                sentence,
                "Look for what comes round so often: a machine, a shift or a refill.",
                [],
            )
        case Shape.SPREAD if result.plan.sigma and len(change.places) > _NEARLY_ALL * len(stability.places):
            sentence = f"The readings scatter {'more' if is_up else 'less'} than the Known sigma."
            return "spread", sentence, "Check that it is the sigma of one reading.", []
        case Shape.SPREAD:
            sentence = f"The readings scatter {'more' if is_up else 'less'} from about point {first} on."
            return "spread", sentence, _FIND_THE_CAUSE, []
    action = "Find the cause. Exclude a row only once that is known and removed."
    far = [names[place] for place in change.places]
    if change.shape is Shape.WIDE:
        return "wide-subgroups", "Some subgroups scatter more than chance gives.", action, far
    return "far-points", "Some points lie further out than chance gives.", action, far


def _unmistakably(names: list[str], place: int) -> str:
    """A time of day comes again."""
    name = names[place]
    return name[:20] if names.count(name) == 1 else f"{place + 1} ({name[:20]})"


def _apart(before: float, after: float) -> str:
    """With digits enough to show the difference."""
    ratio = max(abs(before), abs(after)) / (abs(after - before) or 1.0)
    digits = int(np.clip(np.ceil(np.log10(max(ratio, 1))) + 2, 3, 10))
    return f"from {before:.{digits}g} to {after:.{digits}g}"


def misfits(result: ControlResult) -> Finding | None:
    """Of the last stage."""
    stability = result.stabilities[-1]
    times = f"{stability.dispersion:.2g} times as much as"
    counts = result.plan.counts
    laney = f"set Chart to laney-{counts[-1]}" if counts in ("p", "u") else "use --chart laney-p or laney-u"
    match stability.misfit:
        case Misfit.AUTOCORRELATED:
            sentence = (
                f"Each point {'follows' if stability.correlation > 0 else 'swings against'} the one before "
                f"(autocorrelation {stability.correlation:.2f}), so these limits and their signals mislead."
            )
            remedy = "chart the rates as readings, with Chart" if counts else "set Chart to"
            action = f"If the process does so by its nature, {remedy} autocorrelated."
            return Finding("autocorrelated", Weight.DOUBT, sentence, action, is_cause=True)
        case Misfit.OVERDISPERSED if counts:
            sentence = f"The counts scatter {times} chance gives, so the limits are too narrow."
            action = f"If the rate differs from sample to sample by its nature, {laney}."
            return Finding("over-dispersed", Weight.DOUBT, sentence, action, is_cause=True)
        case Misfit.OVERDISPERSED:
            sentence = f"The subgroups' means scatter {times} their readings explain."
            action = "Look for what differs between them. If that is natural, set Chart to autocorrelated."
            return Finding("subgroups-differ", Weight.FAULT, sentence, action)
        case Misfit.UNDERDISPERSED:
            sentence = f"The points scatter only {times} the limits allow for, so those are too wide."
            action = f"Check the sizes, or {laney}." if counts else "A subgroup may mix machines: part them."
            return Finding("under-dispersed", Weight.DOUBT, sentence, action)
        case Misfit.MIXED:
            sentence = "The readings fall into two groups, which makes the limits wide."
            return Finding("mixed", Weight.DOUBT, sentence, "Chart each machine or material by itself.")
        case Misfit.SKEWED:
            sentence = "The readings are skewed, so high ones pass the limit more often than they should."
            action = "Chart their logarithms; in a capability study, choose a Distribution."
            return Finding("skewed", Weight.DOUBT, sentence, action, is_cause=True)
    return None


def new_points(result: ControlResult) -> Finding | None:
    """Whoever monitors a process acts on each new point, whatever the record as a whole shows."""
    stability = result.stabilities[-1]
    places = stability.places[~result.is_study[stability.places]]
    if not places.size:
        return None
    sizes = np.abs(_scores(result, stability))[places - stability.places[0]]
    is_far = sizes >= np.where(places >= len(result.rows) - _LATEST, _FAR_IF_LATEST, _FAR)
    is_unlikely = t_tails(sizes, np.inf) * len(places) < _UNLIKELY_NEW
    is_unlikely[-1] |= sizes[-1] > result.plan.multiple
    if result.plan.counts and not result.plan.is_laney:
        chances = _chances_of_counts(result, places) * len(places)
        is_far &= chances < _UNLIKELY_COUNT
        is_unlikely &= chances < 3 * _UNLIKELY_NEW
    if is_far.any():
        names = [result.names[place] for place in places[is_far][::-1]]
        sentence = f"Far beyond a limit: {counted(len(names), 'new point')}."
        return Finding("new-points-far", Weight.FAULT, sentence, "Find the cause before you go on.", names)
    if not is_unlikely.any():
        return None
    names = [result.names[place] for place in places[is_unlikely][::-1]]
    sentence = f"Beyond a limit: {counted(len(names), 'new point')}."
    return Finding("new-points-beyond", Weight.DOUBT, sentence, "Look into it, and measure again.", names)


def _scores(result: ControlResult, stability: Stability) -> Floats:
    """The chart's own, unless its limits are too narrow for the study itself, or are on another scale."""
    places = stability.places
    scores = result.first_chart.z[places]
    if result.judged is not result.readings:
        scores = summarise(result.judged[places]).means
    elif stability.misfit not in (Misfit.AUTOCORRELATED, Misfit.OVERDISPERSED):
        return scores
    of_study = scores[result.is_study[places]]
    least = 1.0 if result.judged is result.readings else np.finfo(float).tiny
    return (scores - of_study.mean()) / max(float(of_study.std(ddof=1)), least)


def _chances_of_counts(result: ControlResult, places: np.ndarray) -> Floats:
    """A small count is many standard errors from its centre more often than a reading is."""
    from scipy.special import pdtr, pdtrc

    counts = result.readings[places, 0]
    sizes = result.readings[places, 1] if result.plan.counts in ("p", "u") else 1.0
    expected = result.first_chart.center[places] * sizes
    if "p" in result.plan.counts:  # the rarer outcome is the one that is counted
        items = result.readings[places, 1]
        counts, expected = np.where(
            2 * expected > items, [items - counts, items - expected], [counts, expected]
        )
    return np.where(counts > expected, pdtrc(np.maximum(counts - 1, 0), expected), pdtr(counts, expected))


def _reach_of_a_reading(result: ControlResult) -> float:
    """From the centre to where a single reading would be on its limit."""
    chart = result.first_chart
    size = (
        1 if result.plan.counts or result.plan.is_autocorrelated else np.isfinite(result.readings[-1]).sum()
    )
    return float((chart.upper[-1] - chart.center[-1]) * np.sqrt(size))


def off_the_scale(result: ControlResult) -> Finding | None:
    """A result such as >105 has no point, or one that flatters it, and yet may be known to be far out."""
    center = result.first_chart.center[-1]
    outward = [
        one
        for one in reported_results(result.records)
        if (one.limit > center) == one.is_above and not result.plan.counts
    ]
    beyond = [one for one in outward if abs(one.limit - center) >= _reach_of_a_reading(result)]
    if not beyond:
        return None
    sentence = f"Reported only as {some(one.text for one in beyond)}, which is beyond a limit."
    names = [result.row_names[one.row] for one in beyond]
    return Finding("off-the-scale", Weight.FAULT, sentence, "Find the cause.", names)


def unjudged(result: ControlResult) -> Finding | None:
    """The latest rows are what a reader takes the answer to be about."""
    chart = result.first_chart
    is_last = result.excluded_rows > result.rows[-1]
    values = summarise(result.excluded[is_last]).means
    is_beyond = np.abs(values - chart.center[-1]) > chart.upper[-1] - chart.center[-1]
    rows = result.excluded_rows[is_last][is_beyond | bool(result.plan.counts)]
    sentence = "The latest rows are excluded, and no good one has followed them."
    if not rows.size and result.is_study.all():
        rows = result.skipped_rows[result.row_roles[result.skipped_rows] == MONITOR]
        sentence = "None of the rows to monitor has a reading."
    if not rows.size:
        return None
    return Finding(
        "unjudged", Weight.DOUBT, sentence, "Measure again.", [result.row_names[row] for row in rows]
    )


def backwards(result: ControlResult) -> Finding | None:
    """By the points' names."""
    return newest_first(result.names)


CHECKS = (backwards, new_points, off_the_scale, unjudged, misfits, changes)


def is_calm(result: ControlResult) -> bool:
    """Whether none of those objects."""
    return not run_checks(CHECKS, result)


def too_few(result: ControlResult) -> Finding | None:
    """Limits from a short study are so loose that they would pass most changes."""
    plan = result.plan
    stability = result.stabilities[-1]
    in_study = result.readings[stability.places[result.is_study[stability.places]]]
    points = len(in_study)
    if plan.counts:
        events = in_study[:, 0].sum()
        events = min(events, in_study[:, 1].sum() - events) if "p" in plan.counts else events
        if events < _FEWEST_EVENTS and plan.center is None:
            sentence = (
                f"The study has counted only {events:.0f} of the rarer outcome: too few to show a change."
            )
            return Finding("too-few", Weight.DOUBT, sentence, "Take larger samples, or more.")
    elif plan.is_autocorrelated and independent_share(result) * points < _FEWEST_INDEPENDENT:
        sentence = "The process wanders so slowly that the study cannot tell that from a drift."
        return Finding("wandering", Weight.DOUBT, sentence, "Study a longer time.")
    has_readings = (
        not plan.counts and points >= _FEWEST_SUBGROUPS and np.isfinite(in_study).sum() >= _ENOUGH_READINGS
    )
    is_known = plan.center is not None and bool(plan.sigma or plan.counts)
    if points >= _FEWEST_POINTS or has_readings or (is_known and len(stability.places) >= _FEWEST_SUBGROUPS):
        return None
    sentence = f"The limits rest on only {counted(points, 'point')}: too few to show a change."
    return Finding("too-few", Weight.DOUBT, sentence, f"Study at least {_FEWEST_POINTS}, or better 25.")


def independent_share(result: ControlResult) -> float:
    """What each point of an autocorrelated process is worth, for its mean."""
    correlation = max(result.stabilities[-1].correlation, 0.0)
    return (1 - correlation) / (1 + correlation)


def stable(result: ControlResult) -> Finding | None:
    """That nothing was found, where it could have been."""
    if not is_calm(result) or too_few(result):
        return None
    points = counted(len(result.stabilities[-1].places), "point")
    sentence = f"No step, drift, far point or change of scatter shows in {points}."
    return Finding("stable", Weight.GOOD, _in_stage(result, result.stabilities[-1], sentence))
