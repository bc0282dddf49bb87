"""Whether values fall into groups, more than evenly spread ones would.

An even spread is the flattest that one population is taken to be, as in the Hartigans' dip test.
"""

from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.studies.models import pursuit

_FEWEST_IN_A_GROUP = 3
_THIN = 0.02
_SAMPLES_A_DIRECTION = 7
# Of two and of three groups: the most that may be left within them. Evenly spread values leave 1/4 and 1/9.
_TIGHT = {2: 0.08, 3: 0.03}
_EVEN_DRAWS = 4000
_MOST_DRAWN = 200  # values in one draw


@dataclass(frozen=True, eq=False)
class Split:
    """Two groups, and the chance that evenly spread values would part as clearly."""

    is_high: np.ndarray
    p: float


def share_between(groups: np.ndarray, values: Floats) -> float:
    """Of the values' variation, that which lies between the groups."""
    means = np.bincount(groups, values) / np.bincount(groups)
    return float(means[groups].var() / values.var()) if np.ptp(values) else 0.0


def best_split(values: Floats) -> Split:
    """By the two tightest groups or by the widest gap, whichever is the clearer."""
    ascending = np.sort(values)
    if not np.ptp(values):
        return Split(values > ascending[0], 1.0)
    return min(_by_tightness(values, ascending), _by_gap(values, ascending), key=lambda split: split.p)


def _by_gap(values: Floats, ascending: Floats) -> Split:
    """This finds groups of unequal size, and three in a row."""
    # Without the ends, where a single population has its long gaps too.
    fewest = max(_FEWEST_IN_A_GROUP, len(values) // 10)
    inner = ascending[fewest - 1 : len(values) - fewest + 1]
    gaps = np.diff(inner)
    widest = int(gaps.argmax())
    is_high = values > inner[widest]
    # A skewed population has long gaps in its tail too, but what lies beyond them is as thinly spread.
    smaller = min(values[is_high], values[~is_high], key=len)
    if not gaps[widest] or _chance_of_gap(gaps[widest], np.ptp(smaller) + gaps[widest], len(smaller)) > _THIN:
        return Split(is_high, 1.0)
    return Split(is_high, len(gaps) * _chance_of_gap(gaps[widest], np.ptp(values), len(values) - 1))


def _chance_of_gap(gap: float, span: float, gaps: int) -> float:
    """That a given one of the gaps among evenly spread values is so wide."""
    return float((1 - gap / span) ** (gaps - 1))


def _split_shares(ascending: Floats) -> Floats:
    """Along the last axis: the share of the variation that lies between the first k values and the rest."""
    count = ascending.shape[-1]
    centred = ascending - ascending.mean(axis=-1, keepdims=True)
    sizes = np.arange(1, count)
    between = centred.cumsum(axis=-1)[..., :-1] ** 2 * count / (sizes * (count - sizes))
    return between / (centred**2).sum(axis=-1, keepdims=True)


def _by_tightness(values: Floats, ascending: Floats) -> Split:
    """This finds groups whose edges touch."""
    from scipy.special import ndtr

    shares = _split_shares(ascending)
    best = int(shares.argmax())
    mean, deviation = _left_by_chance(min(len(values), _MOST_DRAWN))
    left = np.log(max(1 - shares[best], 1e-12))
    return Split(values > ascending[best], float(ndtr((left - mean) / deviation)))


@cache
def _left_by_chance(count: int) -> tuple[float, float]:
    """The mean and the deviation of the logarithm of what two groups leave of evenly spread values."""
    even = np.sort(np.random.default_rng(0).random((_EVEN_DRAWS, count)), axis=1)
    left = np.log(1 - _split_shares(even).max(axis=1))
    return float(left.mean()), float(left.std())


def groups_in_any_direction(scores: Floats) -> np.ndarray | None:
    """Each row's group, if there are two or three that are far tighter than a search could make by chance."""
    scores = scores[:, : len(scores) // _SAMPLES_A_DIRECTION]
    if scores.shape[1] < 2:
        return None
    basis = np.linalg.qr(scores - scores.mean(axis=0)).Q
    for count, most_left in _TIGHT.items():
        for values in pursuit.directions(basis, partial(_group_levels, count=count), from_far=False):
            groups = np.unique(_group_levels(values, count), return_inverse=True)[1]
            if np.bincount(groups).min() >= len(values) / 6 and share_between(groups, values) > 1 - most_left:
                return groups
    return None


def _group_levels(values: Floats, count: int) -> Floats:
    """The mean of each value's group, by a few rounds of k-means."""
    means = np.quantile(values, (np.arange(count) + 0.5) / count)
    for _ in range(3):
        groups = np.unique(np.searchsorted((means[1:] + means[:-1]) / 2, values), return_inverse=True)[1]
        means = np.bincount(groups, values) / np.bincount(groups)
    return means[groups]
