"""The confidence limits of a fitted curve's indices.

Given the readings, a location and a scale have a distribution whose quantiles are exact confidence limits
(Lawless 1978). It is laid out as a grid of curves that are equally likely, and the indices are taken of each.
"""

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.quality.curves import Curve

_GRID = 120
_SHARES = (np.arange(_GRID) + 0.5) / _GRID
_SHAPES = 81
_REACH = 7  # standard errors of the logarithm of the scale


def likely_points(curve: Curve, values: Floats, shares: Floats, count: float) -> Floats:
    """Shares x curves: their quantiles. The readings are worth `count` that are independent."""
    u = curve.standardised(values)
    locations, scales = (_extreme if curve.is_extreme else _normal)(u, count)
    return curve.readings_at(locations + scales * curve.standard_quantiles(shares)[:, None])


def _normal(u: Floats, count: float) -> tuple[Floats, Floats]:
    from scipy.special import chdtri, ndtri

    scales = u.std(ddof=1) * np.sqrt((count - 1) / chdtri(count - 1, _SHARES))
    return np.outer(scales, ndtri(_SHARES)).ravel() / np.sqrt(count), scales.repeat(_GRID)


def _extreme(u: Floats, count: float) -> tuple[Floats, Floats]:
    """At any one shape k, the sum of exp(k (u - location)) has a gamma distribution."""
    from scipy.special import gammaincinv, logsumexp

    logarithms = np.linspace(-_REACH, _REACH, _SHAPES) / np.sqrt(count)
    shapes = np.exp(logarithms)
    sums = np.array([logsumexp(shape * u) for shape in shapes]) + np.log(count / len(u))
    densities = (count - 1) * logarithms + count * (shapes * u.mean() - sums)
    masses = np.exp(densities - densities.max())
    chosen = np.interp(_SHARES, (np.cumsum(masses) - masses / 2) / masses.sum(), logarithms)
    scales = np.exp(-chosen)
    gaps = np.interp(chosen, logarithms, sums)[:, None] - np.log(gammaincinv(count, _SHARES))
    return (scales[:, None] * gaps).ravel(), scales.repeat(_GRID)
