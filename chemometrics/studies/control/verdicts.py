"""What speaks against a process being stable."""

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.studies.control.latest import new_points, off_the_scale, unjudged
from chemometrics.studies.control.result import ControlResult
from chemometrics.studies.control.stability import Misfit
from chemometrics.studies.control.told_changes import changes, in_stage
from chemometrics.studies.findings import Finding, Weight, run_checks
from chemometrics.studies.ordering import newest_first

_FEWEST_POINTS = 20
_FEWEST_SUBGROUPS = 10
_ENOUGH_READINGS = 50  # in fewer subgroups
_FEWEST_EVENTS = 10
_FEWEST_INDEPENDENT = 8  # the points that an autocorrelated process is worth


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
    return Finding("stable", Weight.GOOD, in_stage(result, result.stabilities[-1], sentence))
