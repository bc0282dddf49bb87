"""What single rows say by themselves: new points, and results that have no point."""

import numpy as np

from chemometrics.core.arrays import Floats, counted
from chemometrics.core.inference import t_tails
from chemometrics.quality.subgroups import summarise
from chemometrics.studies.control.result import ControlResult
from chemometrics.studies.control.stability import Misfit, Stability
from chemometrics.studies.declared.roles import MONITOR
from chemometrics.studies.findings import Finding, Weight, some
from chemometrics.studies.reported import reported_results

_FAR = 5.0  # standard errors
_FAR_IF_LATEST = 4.0
_LATEST = 3  # points
_UNLIKELY_NEW = 0.01
_UNLIKELY_COUNT = 0.005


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
