"""Capability from a curve fitted to the readings, with how well it fits them."""

from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.errors import ChemometricsError, NoSolution
from chemometrics.core.tolerances import slack
from chemometrics.quality import pearson
from chemometrics.quality.capability import capability, outside, percentile_indices, specification
from chemometrics.quality.subgroups import readings

DISTRIBUTIONS = ("normal", "lognormal", "weibull", "percentiles")
NORMAL = "normal"
OF_LOGARITHMS = ("lognormal", "weibull")
_RIGHT, _LEFT = "right-skewed", "left-skewed"  # Gumbel's, of the largest and of the smallest value
CURVES = (NORMAL, *OF_LOGARITHMS, _RIGHT, _LEFT)
_FEWEST_FOR_PERCENTILES = 741  # 1 / 0.00135
_FEWEST_FOR_TEST = 8


@dataclass(frozen=True)
class Curve:
    """A location and scale of the readings, of their logarithms, or of the readings with the sign turned."""

    kind: str
    location: float
    scale: float

    @property
    def is_extreme(self) -> bool:
        """Whether they have the distribution of a smallest value on that scale, and not the normal one."""
        return self.kind in ("weibull", _RIGHT, _LEFT)

    def standardised(self, x: Floats) -> Floats:
        """On that scale, less the location and over the scale."""
        return (_transformed(x, self.kind) - self.location) / self.scale

    def readings_at(self, u: Floats) -> Floats:
        """The other way."""
        x = self.location + self.scale * u
        return np.exp(x) if self.kind in OF_LOGARITHMS else -x if self.kind == _RIGHT else x

    def log_tails(self, x: Floats) -> tuple[Floats, Floats]:
        """Of the shares below and above x."""
        from scipy.special import log_ndtr

        with np.errstate(all="ignore"):
            u = self.standardised(x)
            if not self.is_extreme:
                return log_ndtr(u), log_ndtr(-u)
            below, above = np.log(-np.expm1(-np.exp(u))), -np.exp(u)
        return (above, below) if self.kind == _RIGHT else (below, above)

    def standard_quantiles(self, shares: Floats) -> Floats:
        """Those of the readings, standardised."""
        from scipy.special import ndtri

        if not self.is_extreme:
            return ndtri(shares)
        return np.log(-np.log(shares) if self.kind == _RIGHT else -np.log1p(-shares))

    def quantiles(self, shares: Floats) -> Floats:
        return self.readings_at(self.standard_quantiles(shares))

    def normal_scores(self, x: Floats) -> Floats:
        """What readings of the same rank would be, were they standard normal."""
        from scipy.special import ndtri_exp

        if not self.is_extreme:
            return self.standardised(x)
        below, above = np.maximum(self.log_tails(x), np.log(np.finfo(float).tiny))
        return np.where(below < above, ndtri_exp(below), -ndtri_exp(above))

    def log_likelihood(self, values: Floats) -> float:
        """At the likeliest scale."""
        u = self.standardised(values)
        density = np.mean(u - np.exp(u)) if self.is_extreme else -np.log(2 * np.pi * np.e * np.mean(u**2)) / 2
        stretch = np.log(values).mean() if self.kind in OF_LOGARITHMS else 0.0
        return len(values) * float(density - np.log(self.scale) - stretch)

    def misfit(self, values: Floats) -> tuple[float, float]:
        """Anderson and Darling's statistic, and its p for estimated parameters."""
        n, (below, above) = len(values), self.log_tails(np.sort(values))
        statistic = float(-n - (2 * np.arange(n) + 1) @ (below + above[::-1]) / n)
        if n < _FEWEST_FOR_TEST:
            return statistic, np.nan
        if self.kind == "weibull":
            a = min(statistic * (1 + 0.2 / n**0.5), 100)
            return statistic, 1 / (1 + np.exp(-0.1 + 1.24 * np.log(a) + 4.48 * a))
        a = min(statistic * (1 + 0.75 / n + 2.25 / n**2), 100)
        if a < 0.34:
            terms = (-223.73, 101.14, -13.436) if a < 0.2 else (-59.938, 42.796, -8.318)
            return statistic, 1 - float(np.exp(np.polyval(terms, a)))
        terms = (-1.38, -4.279, 0.9177) if a < 0.6 else (0.0186, -5.709, 1.2937)
        return statistic, float(np.exp(np.polyval(terms, a)))


def _transformed(x: Floats, kind: str) -> Floats:
    return np.log(np.maximum(x, 0)) if kind in OF_LOGARITHMS else -x if kind == _RIGHT else x


def fit_curve(values: Floats, kind: str) -> Curve:
    """The mean and standard deviation, or for a curve of extreme values the most likely parameters."""
    from scipy.optimize import brentq
    from scipy.special import logsumexp, softmax

    if kind in OF_LOGARITHMS and values.min() <= 0:
        raise ChemometricsError(f'A "{kind}" curve needs readings above 0; Data has {values.min():g}.')
    if len(values) < 3 or np.ptp(values) <= slack(values[0]):
        raise NoSolution("Data needs at least 3 readings that vary.")
    x = _transformed(values, kind)
    mean, deviation = x.mean(), x.std(ddof=1)
    if not (curve := Curve(kind, mean, deviation)).is_extreme:
        return curve
    z = (x - mean) / deviation
    shape = brentq(lambda k: softmax(k * z) @ z - 1 / k, 1e-4, 1e5, xtol=1e-14)
    return Curve(kind, mean + deviation * (logsumexp(shape * z) - np.log(len(z))) / shape, deviation / shape)


def fitted_capability(
    data: Floats,
    lsl: float | None,
    usl: float | None,
    target: float | None,
    alpha: float,
    estimator: str,
    kind: str,
) -> dict[str, Floats]:
    """The rows of `capability`, then the share observed, the fit and the percentiles."""
    values, (low, high, aim) = readings(data), specification(lsl, usl, target)
    if kind == "percentiles":
        points, expected, (statistic, p) = _percentiles(values), np.nan, (np.nan, np.nan)
    else:
        curve = fit_curve(values, kind)
        points, (statistic, p) = curve.quantiles(pearson.POINTS), curve.misfit(values)
        below, above = np.exp(curve.log_tails(np.array([low, high])))
        expected = 1e6 * np.nansum([below[0], above[1]])
    found = percentile_indices(points, (low, high, aim))
    found |= {"Cpm": np.nan, "Pp": found["Cp"], "Ppk": found["Cpk"], "PPM": expected, "AD": statistic, "p": p}
    found["ObservedPPM"] = 1e6 * outside(values, low, high).sum() / len(values)
    names = [
        "Cp",
        "Cpk",
        "Cpl",
        "Cpu",
        "Cpm",
        "Cr",
        "K",
        "Pp",
        "Ppk",
        "PPM",
        "ObservedPPM",
        "AD",
        "p",
        "Lp",
        "Median",
        "Up",
    ]
    rows = {name: np.array([found[name], np.nan, np.nan]) for name in names}
    if kind == "normal":
        return rows | capability(data, lsl, usl, target, alpha, estimator)
    _check_verdict(values, found, low, high, f'"{kind}"', "Look at the Histogram for clusters and outliers.")
    return rows


def pearson_capability(
    data: Floats, lsl: float | None, usl: float | None, target: float | None
) -> dict[str, float]:
    values, (low, high, aim) = readings(data), specification(lsl, usl, target)
    found = percentile_indices(pearson.natural_limits(values), (low, high, aim))
    _check_verdict(values, found, low, high, "Pearson", pearson.REMEDY)
    return found


def _percentiles(values: Floats) -> Floats:
    if len(values) < _FEWEST_FOR_PERCENTILES:
        raise NoSolution(
            f"The 0.135% points need {_FEWEST_FOR_PERCENTILES} readings or more; with {len(values):,} the "
            'process would look better than it is. Use "lognormal" or "weibull".'
        )
    points = np.quantile(values, pearson.POINTS)
    if np.diff(points).min() <= slack(points[1]):
        raise NoSolution("Half of Data is equal to its least or greatest reading. Record more digits.")
    return points


def _check_verdict(
    values: Floats, indices: dict[str, float], low: float, high: float, curve: str, remedy: str
) -> None:
    """An index of 1 or more promises at most 0.135% beyond its limit, which the readings may belie."""
    from scipy.special import bdtrc

    for name, limit, count in zip(("Cpl", "Cpu"), ("LSL", "USL"), outside(values, low, high), strict=True):
        if count and indices[name] >= 1 and bdtrc(count - 1, len(values), pearson.POINTS[0]) < 0.05:
            raise NoSolution(
                f"The {curve} curve gives {name} {indices[name]:.3g}, but {count:,} of {len(values):,} "
                f"readings are beyond {limit}: it does not describe them. {remedy}"
            )
