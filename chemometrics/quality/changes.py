"""Searching a series for a change, with a p-value that allows for the search.

The chance that any of a row of tests is passed is bounded by that of the first, plus that of each later one
being passed while the one before is not (Hunter 1976; Worsley 1982).
"""

from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.quality.series import Counted, Measured, Series

FEWEST = 5  # points that can be searched
_MOST_MASKING = 5  # far points that may hide one another
_SHORTEST_STRETCH = 3
_FEWEST_CYCLES = 3
_LEAST_FREEDOM = 4  # of a spread


class Shape(Enum):
    """What kind of change it is."""

    POINTS = auto()
    STEP = auto()
    DRIFT = auto()
    STRETCH = auto()  # that ended again
    SPREAD = auto()
    CYCLE = auto()
    WIDE = auto()  # subgroups


@dataclass(frozen=True, eq=False)
class Change:
    """The likeliest change of one shape, however unlikely that is."""

    shape: Shape
    places: np.ndarray  # of the points that it is of
    score: float
    p: float
    or_step_at: int | None = None  # where a drift may as well be a step


def _likeliest(series: Series, shape: Shape, starts: np.ndarray, stops: np.ndarray) -> Change:
    from scipy.special import ndtri, owens_t

    if not starts.size:
        return Change(shape, series.places[:0], 0.0, 1.0)
    scores = series.scores(starts, stops)
    best = int(np.argmax(scores if shape is Shape.WIDE else np.abs(scores)))
    tail = series.tail(float(scores[best])) if shape is not Shape.WIDE or scores[best] > 0 else 0.5

    totals = np.r_[0, np.cumsum(series.weights)]
    weights = totals[stops] - totals[starts]
    variances = weights * (1 - weights / totals[-1] * (series.center is None))
    moved = np.diff(totals[starts]) + np.diff(totals[stops])
    products = np.sqrt(variances[1:] * variances[:-1])
    correlations = ((variances[1:] + variances[:-1] - moved) / (2 * products)).clip(0, 1)
    crossings = 2 * owens_t(-ndtri(max(tail, 1e-300)), np.sqrt((1 - correlations) / (1 + correlations)))
    sides = 1 if shape is Shape.WIDE else 2
    p = min(sides * (tail + float(crossings.sum())), 1.0)
    return Change(shape, series.places[starts[best] : stops[best]], float(scores[best]), p)


def far_points(series: Series, shape: Shape, risk: float) -> tuple[Change, Series]:
    """Those that are far at this risk, and the other points. They are set aside in Rosner's way."""
    found: list[Change] = []
    rests = [series]
    for _ in range(min(1 + len(series) // 12, _MOST_MASKING, len(series) - FEWEST + 1)):
        each = np.arange(len(rests[-1]))
        found.append(_likeliest(rests[-1], shape, each, each + 1))
        rests.append(rests[-1].without(int(np.searchsorted(rests[-1].places, found[-1].places[0]))))
    if not found:
        return Change(shape, series.places[:0], 0.0, 1.0), series
    # Setting points aside narrows the rest, which makes the next one seem further out.
    ps = [min(change.p * (2 if depth else 1), 1.0) for depth, change in enumerate(found)]
    count = max((depth + 1 for depth, p in enumerate(ps) if p < risk), default=0)
    places = np.concatenate([change.places for change in found[: max(count, 1)]])
    return Change(shape, places, found[0].score, min(ps)), rests[count]


def step(series: Series) -> Change:
    """From some point on. With a known centre, that may be the first."""
    starts = np.arange(2 * (series.center is None), len(series) - 1)
    return _likeliest(series, Shape.STEP, starts, np.full(len(starts), len(series)))


def step_in_spread(series: Series) -> Change:
    """The same, where each side has readings enough for a variance."""
    before = np.cumsum(series.weights) - series.weights
    is_long = series.weights.sum() - before >= _LEAST_FREEDOM
    starts = np.flatnonzero(is_long & ((before >= _LEAST_FREEDOM) | (series.center is not None)))
    return _likeliest(series, Shape.SPREAD, starts, np.full(len(starts), len(series)))


def stretch(series: Series) -> Change:
    """Of 3, 6, 12, ... points, up to half of them."""
    count = len(series)
    lengths = [length for power in range(20) if 2 * (length := _SHORTEST_STRETCH << power) <= count]
    found = [
        _likeliest(series, Shape.STRETCH, np.arange(count + 1 - length), np.arange(length, count + 1))
        for length in lengths
    ]
    if not found:
        return Change(Shape.STRETCH, series.places[:0], 0.0, 1.0)
    best = surest(found)
    return replace(best, p=min(best.p * len(found), 1.0))


def drift(series: Series) -> Change:
    """Along a straight line."""
    measured = as_measured(series)
    score = measured.score_of(_ramp(series))
    return Change(Shape.DRIFT, series.places, score, 2 * measured.tail(score))


def cycle(series: Measured) -> Change:
    """By Fisher's (1929) test of the greatest wave. Its score is its length, in points."""
    count = len(series)
    powers = np.abs(np.fft.rfft(series.residuals)[1 : (count + 1) // 2]) ** 2
    if len(powers) <= _FEWEST_CYCLES or not powers.any():
        return Change(Shape.CYCLE, series.places, 0.0, 1.0)
    place = _FEWEST_CYCLES - 1 + int(powers[_FEWEST_CYCLES - 1 :].argmax())
    p = len(powers) * (1 - powers[place] / powers.sum()) ** (len(powers) - 1)
    return Change(Shape.CYCLE, series.places, count / (place + 1), min(float(p), 1.0))


def by_own_scatter(series: Series) -> Measured:
    """Where the points differ by more than their readings explain, a large one is not much surer."""
    measured = as_measured(series)
    weights = measured.weights
    if measured.sigma and len(measured) > 1:
        within = measured.sigma**2 / weights
        between = max(float(np.mean(np.diff(measured.values) ** 2) / 2 - within.mean()), 0.0)
        weights = weights / (1 + between / within)
    return replace(measured, weights=weights, sigma=None)


def _ramp(series: Series) -> Floats:
    return series.places - np.average(series.places, weights=series.weights)


def as_measured(series: Series) -> Measured:
    """Counts, by the normal approximation."""
    if isinstance(series, Measured):
        return series
    assert isinstance(series, Counted)
    return Measured(
        places=series.places,
        values=series.values,
        weights=series.weights,
        center=series.center,
        sigma=series.sigma,
    )


def surest(changes: list[Change]) -> Change:
    """Where the p-values are too small to tell, the scores do."""
    return min(changes, key=lambda change: (max(change.p, 1e-12), -abs(change.score)))


def without_change(series: Series, change: Change) -> Measured:
    """The points as they would be without a step, a stretch or a drift."""
    is_drift = change.shape is Shape.DRIFT
    return as_measured(series).less(
        _ramp(series) if is_drift else np.isin(series.places, change.places).astype(float)
    )


def autocorrelation(deviations: Floats) -> float:
    """Between neighbours."""
    centred = deviations - deviations.mean()
    total = float(centred @ centred)
    return float(centred[1:] @ centred[:-1]) / total if total else 0.0
