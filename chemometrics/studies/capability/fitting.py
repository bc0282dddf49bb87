"""The curves that the readings may follow, each with its overall indices."""

from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.quality import pearson
from chemometrics.quality.curve_limits import likely_points
from chemometrics.quality.curves import CURVES, NORMAL, OF_LOGARITHMS, Curve, fit_curve

_RULED_OUT = 1.5  # in the logarithm of the likelihood, under the best
_TELLING = 25  # readings; with more, a skewed process ever more seldom looks normal
_FEWEST_FOR_SHAPE = 8
_MOST_FOR_SHAPIRO = 5000


@dataclass(frozen=True, eq=False)
class Fitted:
    """Each index is its value, then its confidence limits."""

    curve: Curve
    pp: Floats
    ppk: Floats
    surely: tuple[float, float]  # the limits of Ppk that a decision takes
    expected_ppm: float
    is_plausible: bool


@dataclass(frozen=True)
class Shape:
    """How the readings differ from a curve, as their normal scores do from a normal one."""

    skewness: float
    excess_kurtosis: float
    p: float  # of Shapiro and Wilk's test


@dataclass(frozen=True)
class Asked:
    """The specification, with NaN for no limit, and the risks of the two kinds of interval."""

    low: float
    high: float
    alpha: float
    risk: float


def fit_all(values: Floats, chosen: str, asked: Asked, count: float) -> dict[str, Fitted]:
    """The chosen curve and all that the readings cannot rule out, the likeliest first.

    The readings are worth `count` that are independent.
    """
    kinds = [kind for kind in CURVES if kind == chosen or kind not in OF_LOGARITHMS or values.min() > 0]
    if len(values) < 3 and chosen == NORMAL:
        curves = [Curve(NORMAL, float(values.mean()), float(values.std(ddof=1)))]
    else:
        curves = [fit_curve(values, kind) for kind in kinds]
    likelihoods = np.array([curve.log_likelihood(values) for curve in curves]) * count / len(values)
    least = max(likelihoods.max() - _RULED_OUT, likelihoods[0] - _RULED_OUT * min(_TELLING / count, 1))
    fitted = {}
    for place in np.argsort(-likelihoods, kind="stable"):
        is_plausible = bool(likelihoods[place] >= least)
        if curves[place].kind == chosen:  # to judge by one curve more can only be stricter
            is_plausible = bool(likelihoods[place] >= likelihoods.max() - 2 * _RULED_OUT)
        if is_plausible or curves[place].kind == chosen:
            fitted[curves[place].kind] = _fitted(
                curves[place], values, asked, count, is_plausible=is_plausible
            )
    return fitted


def _fitted(curve: Curve, values: Floats, asked: Asked, count: float, *, is_plausible: bool) -> Fitted:
    from scipy.special import ndtr

    # The manual's 0.135% is 3 sigma to three digits.
    shares = ndtr([-3.0, 0.0, 3.0]) if curve.kind == NORMAL else pearson.POINTS
    # A limit of 0 cannot be passed by a curve that ends there, however near it lies.
    low = np.nan if curve.kind in OF_LOGARITHMS and asked.low <= 0 and asked.high > 0 else asked.low

    def indices(points: Floats) -> tuple[Floats, Floats]:
        bottom, median, top = points
        sides = np.fmin((median - low) / (median - bottom), (asked.high - median) / (top - median))
        return (asked.high - asked.low) / (top - bottom), np.nan_to_num(sides)

    pp, ppk = indices(curve.quantiles(shares))
    with np.errstate(all="ignore"):
        likely_pp, likely_ppk = indices(likely_points(curve, values, shares, count))
    ends = [asked.alpha / 2, 1 - asked.alpha / 2]
    lowest, highest = np.quantile(likely_ppk, [asked.risk / 2, 1 - asked.risk / 2]).tolist()
    below, above = np.exp(curve.log_tails(np.array([asked.low, asked.high])))
    return Fitted(
        curve=curve,
        pp=np.r_[pp, np.quantile(likely_pp, ends)],
        ppk=np.r_[ppk, np.quantile(likely_ppk, ends)],
        surely=(lowest, highest),
        expected_ppm=1e6 * float(np.nansum([below[0], above[1]])),
        is_plausible=is_plausible,
    )


def shape_beside(curve: Curve, values: Floats) -> Shape | None:
    """Of enough readings."""
    from scipy import stats

    if len(values) < _FEWEST_FOR_SHAPE:
        return None
    scores = curve.normal_scores(values)
    thinned = np.sort(scores)[:: -(-len(values) // _MOST_FOR_SHAPIRO)]
    return Shape(stats.skew(scores), stats.kurtosis(scores), stats.shapiro(thinned).pvalue)
