"""Whether a process is stable: a few searches for a change, which share one risk."""

from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.inference import f_tail
from chemometrics.core.tolerances import slack_of
from chemometrics.quality import changes
from chemometrics.quality.changes import Change, Shape
from chemometrics.quality.series import Counted, Measured, Series, Variances
from chemometrics.quality.subgroups import summarise

SURE = 0.045  # the risk of calling a stable process changed
POSSIBLE = 0.1
_SHARES = {
    Shape.POINTS: 0.24,
    Shape.STEP: 0.28,
    Shape.CYCLE: 0.03,
    Shape.DRIFT: 0.15,
    Shape.STRETCH: 0.1,
    Shape.SPREAD: 0.1,
    Shape.WIDE: 0.1,
}
_FEWEST_TO_DIAGNOSE = 10  # points
_UNLIKELY_MISFIT = 0.004
_CORRELATION_ERRORS = 2.6
_LEAST_CORRELATION = 0.2
_WIDER = 1.25  # the points' scatter, over what the chart expects
_NARROWER = 0.6
_FEWEST_VALUES = 5
_TWO_GROUPS = 0.82  # of the variance; a cut accounts for 0.64 of normal readings, and 0.75 of even ones
_LIKELIER = 2.0  # in the logarithm of the likelihood


class Misfit(Enum):
    """Why the chart's limits do not suit the points."""

    AUTOCORRELATED = auto()
    OVERDISPERSED = auto()
    UNDERDISPERSED = auto()
    SKEWED = auto()
    MIXED = auto()


@dataclass(frozen=True, eq=False)
class Process:
    """The points of one stage, as the chart takes them."""

    level: Series
    within: Variances | None  # of subgroups
    is_study: np.ndarray
    known_sigma: float | None = None
    allows_autocorrelation: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Stability:
    """What was found in one stage. The changes' p-values allow for all the searches."""

    places: np.ndarray
    changes: list[Change]  # those that are at least possible
    misfit: Misfit | None
    correlation: float
    dispersion: float  # the points' scatter, over what the chart expects


def of_readings(
    readings: Floats,
    places: np.ndarray,
    is_study: np.ndarray,
    known: tuple[float | None, float | None],
    *,
    allows_autocorrelation: bool,
) -> Process:
    """`known` is any centre and sigma."""
    center, sigma = known
    groups = summarise(readings)
    level = Measured(places=places, values=groups.means, weights=groups.sizes, center=center, sigma=sigma)
    has_spread = groups.sizes > 1
    within = None
    if np.nansum(groups.deviations):
        within = Variances(
            places=places[has_spread],
            values=groups.deviations[has_spread] ** 2,
            weights=groups.sizes[has_spread] - 1,
            center=sigma and sigma**2,
        )
        if not sigma:
            level = replace(level, sigma=float(np.sqrt(within.mean)), freedom=float(within.weights.sum()))
        within = replace(within, values=np.maximum(within.values, _rounding(readings)))
    return Process(level, within, is_study, sigma, allows_autocorrelation)


def _rounding(readings: Floats) -> float:
    """The variance that equal readings may hide."""
    values = np.unique(readings[~np.isnan(readings)])
    steps = np.diff(values)
    steps = steps[steps > slack_of(values)]
    return float(steps.min() ** 2 / 12) if steps.size else 0.0


def judge(process: Process) -> Stability:
    """A chart that does not suit the points would find changes everywhere, so that is looked at first."""
    level = process.level
    if len(level) < changes.FEWEST:
        return Stability(places=level.places, changes=[], misfit=None, correlation=0.0, dispersion=1.0)
    misfit, correlation, dispersion = _diagnosed(process)
    if process.allows_autocorrelation or misfit is Misfit.AUTOCORRELATED:
        level = _beside_the_previous(level)
    elif misfit:
        level = changes.by_own_scatter(level)
    found = _search(level, process.within, process.known_sigma)
    if not misfit and found and _is_skewed(process):
        misfit = Misfit.SKEWED
        found = _search(replace(level, values=np.log(level.values)), None, None)
    if not (misfit or found) and _is_mixed(process):
        misfit = Misfit.MIXED
    return Stability(
        places=process.level.places,
        changes=found,
        misfit=misfit,
        correlation=correlation,
        dispersion=dispersion,
    )


def _by_itself(level: Series) -> Measured:
    return replace(changes.as_measured(level), sigma=None)


def _beside_the_previous(level: Series) -> Measured:
    return replace(_by_itself(level), previous=np.r_[level.values[0], level.values[:-1]])


def _without_far(series: Series, shape: Shape) -> tuple[Change, Series]:
    return changes.far_points(series, shape, POSSIBLE * _SHARES[shape])


def _change_of_level(level: Series) -> Change:
    step, drift, stretch = map(
        _of_all_searches, (changes.step(level), changes.drift(level), changes.stretch(level))
    )
    if step.p < POSSIBLE:
        drift = replace(drift, or_step_at=int(step.places[0]))
    return changes.surest([step, drift, stretch])


def _of_all_searches(change: Change) -> Change:
    return replace(change, p=change.p / _SHARES[change.shape])


def _search(level: Series, within: Variances | None, known_sigma: float | None) -> list[Change]:
    far, rest = _without_far(level, Shape.POINTS)
    of_level = _change_of_level(rest)
    if len(rest) < len(level) and abs((of_all := _change_of_level(level)).score) > abs(far.score):
        # The points are far because the level moved, unless they are so beside that too.
        of_level = of_all
        far, rest = _without_far(changes.without_change(level, of_all), Shape.POINTS)
    elif of_level.p < POSSIBLE:
        rest = changes.without_change(rest, of_level)
    others = [far, changes.cycle(changes.as_measured(rest))]
    if within is not None:
        wide, usual = _without_far(within, Shape.WIDE)
        others += [wide, changes.step_in_spread(usual)]
    elif isinstance(level, Measured) and isinstance(rest, Measured) and rest.residuals.any():
        squares = np.maximum(rest.residuals**2, _rounding(level.values))
        variance = known_sigma**2 if known_sigma and rest.previous is None else None
        spread = Variances(places=rest.places, values=squares, weights=np.ones(len(rest)), center=variance)
        others.append(changes.step_in_spread(spread))
    found = [of_level, *map(_of_all_searches, others)]
    if isinstance(level, Measured) and level.previous is not None:
        # The point before is itself fitted, which makes these tests too ready.
        found = [replace(change, p=2 * change.p) for change in found]
    return [change for change in found if change.p < POSSIBLE]


def _diagnosed(process: Process) -> tuple[Misfit | None, float, float]:
    """By what is left beside the likeliest change, which would otherwise pass for either fault."""
    _, rest = _without_far(_by_itself(process.level), Shape.POINTS)
    assert isinstance(rest, Measured)
    of_all = changes.autocorrelation(rest.residuals)
    of_study = rest.residuals[process.is_study[rest.places - process.level.places[0]]]
    in_study = changes.autocorrelation(of_study) if of_study.size else 0.0
    if process.allows_autocorrelation or len(rest) < _FEWEST_TO_DIAGNOSE:
        return None, in_study, 1.0
    residuals = changes.without_change(rest, _change_of_level(rest)).residuals
    correlation = changes.autocorrelation(residuals)
    least = max(_CORRELATION_ERRORS / np.sqrt(len(rest)), _LEAST_CORRELATION)
    # Fitting a change lowers the correlation, so one that is negative is taken from the points as they are.
    if min(correlation, 2 * in_study) > least or max(of_all, 2 * in_study) < -1.2 * least:
        return Misfit.AUTOCORRELATED, of_all, 1.0

    expected = changes.as_measured(process.level)
    if not expected.sigma or (process.known_sigma and process.within is None):
        return None, of_all, 1.0
    freedom = len(rest) - 2.0
    if isinstance(process.level, Counted):  # the scatter of small counts is the less sure
        freedom /= 1 + 0.5 / (expected.sigma**2 * float(rest.weights.mean()))
    ratio = float(residuals @ residuals) / (len(rest) - 2) / expected.sigma**2
    if ratio > _WIDER**2 and f_tail(ratio, freedom, min(expected.freedom, 1e9)) < _UNLIKELY_MISFIT:
        return Misfit.OVERDISPERSED, of_all, float(np.sqrt(ratio))
    ratio = float(np.var(_by_itself(process.level).residuals, ddof=1)) / expected.sigma**2
    if ratio < _NARROWER**2 and 1 - f_tail(ratio, freedom, min(expected.freedom, 1e9)) < _UNLIKELY_MISFIT:
        return Misfit.UNDERDISPERSED, of_all, float(np.sqrt(ratio))
    return None, of_all, 1.0


def _is_mixed(process: Process) -> bool:
    """Whether single readings fall into two groups, whose gap the moving ranges take for noise."""
    values = np.sort(process.level.values)
    count = len(values)
    if process.within or isinstance(process.level, Counted) or len(set(values)) < _FEWEST_VALUES:
        return False
    sizes = np.arange(1, count)
    between = np.cumsum(values - values.mean())[:-1] ** 2 / (sizes * (count - sizes))
    return bool(between.max() / values.var() > _TWO_GROUPS + 1.5 / count)


def _is_skewed(process: Process) -> bool:
    """Whether single readings are much likelier lognormal than normal, even without their far points."""
    level = process.level
    if not isinstance(level, Measured) or (level.weights != 1).any() or level.values.min() <= 0:
        return False
    if level.center is not None or level.sigma or process.allows_autocorrelation:
        return False
    values = _without_far(level, Shape.POINTS)[1].values
    logarithms = np.log(values)
    if not np.ptp(values):
        return False
    return bool(len(values) * np.log(values.std() / logarithms.std()) - logarithms.sum() > _LIKELIER)
