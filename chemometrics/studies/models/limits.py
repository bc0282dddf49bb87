"""Telling outliers from samples that only pass a limit, as Alpha of them do by chance."""

from collections.abc import Callable

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.inference import t_critical
from chemometrics.projection.limits import validated_limit

_MOST_SET_ASIDE = 10
_FEWEST_LEFT = 6
_LONGER_TAIL = 8  # left-out distances have one; this cuts the risk to make up for it

Limit = Callable[[Floats, float], float]


def distance_limit(distances: Floats, alpha: float) -> float:
    """That which Alpha of new samples pass; 0 if the calibration lies exactly on its model."""
    return validated_limit(distances, alpha) if distances.any() else 0.0


def far_distance(distances: Floats, risk: float) -> float:
    """The limit of an outlier's distance."""
    return predicted_distance(distances, risk / _LONGER_TAIL)


def predicted_distance(distances: Floats, risk: float) -> float:
    """A prediction limit, for where the doubt about the distribution's shape counts.

    Fourth roots of chi-squared values are nearly normal (Hawkins and Wixley 1986).
    """
    roots = distances**0.25
    count = len(distances)
    reach = t_critical(2 * risk, count - 1) * roots.std(ddof=1) * np.sqrt(1 + 1 / count)
    return float(roots.mean() + reach) ** 4


def far_error(sizes: Floats, risk: float) -> float:
    """A prediction limit for the size of a normal error."""
    return t_critical(risk, len(sizes)) * float(np.sqrt(np.mean(sizes**2)))


def outlier_limit(values: Floats, samples: np.ndarray, limit_of: Limit, risk: float) -> float:
    """The limit that the ordinary samples set. Replicates share a number in `samples`.

    An outlier would widen it, and two would hide each other. So the highest samples are set aside one by
    one, and stay aside as far as the last that lies beyond the limit of all below it (Rosner's way).
    """
    highest = np.zeros(samples.max() + 1)
    np.maximum.at(highest, samples, values)
    order = np.argsort(-highest, kind="stable")
    sample_count = len(set(samples))
    most_aside = min(sample_count // 10 + 1, _MOST_SET_ASIDE, sample_count - _FEWEST_LEFT)
    limit = limit_of(values, risk)
    for aside in range(1, most_aside + 1):
        limit_of_rest = limit_of(values[~np.isin(samples, order[:aside])], risk)
        if highest[order[aside - 1]] > limit_of_rest:
            limit = limit_of_rest
    return limit
