"""A gage's variation by source, with confidence limits, where its parts are crossed or nested.

The limits are generalised ones (Hamada and Weerahandi 2000): each expected mean square is its sum of squares
over a chi-squared value, and the sources are worked out for many even draws of those.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from chemometrics.core.arrays import Floats, ratio
from chemometrics.core.errors import NoSolution
from chemometrics.core.inference import f_tail
from chemometrics.core.tolerances import slack
from chemometrics.quality import gage

SOURCES = ("Repeatability", "Operators", "Interaction", "Gage R&R", "Parts")
_DRAWS = 4000
_PRIMES = np.array([2, 3, 5, 7])


@dataclass(frozen=True, eq=False)
class Analysis:
    """The arrays are of parts, operators, their interaction and the repeats, in that order."""

    freedom: Floats
    sums: Floats
    expected: Floats  # mean squares x sources: how many times each variance a mean square expects
    variances: Floats  # as estimated; NaN for a source that the study cannot show

    @property
    def by_source(self) -> Floats:
        """The variances of `SOURCES`."""
        return _by_source(self.variances)

    def draws(self) -> Floats:
        """The same, with a column for each draw."""
        from scipy.special import chdtri

        known = np.flatnonzero(self.freedom > 0)
        shares = np.outer(np.sqrt(_PRIMES[known]), np.arange(1, _DRAWS + 1)) % 1
        squares = self.sums[known, None] / chdtri(self.freedom[known, None], shares)
        variances = np.full((4, _DRAWS), np.nan)
        variances[known] = np.linalg.solve(self.expected[np.ix_(known, known)], squares).clip(min=0)
        if not self.freedom[3]:  # the interaction then stands in for the repeats
            variances[[2, 3]] = variances[[3, 2]]
        return _by_source(variances)


def _by_source(variances: Floats) -> Floats:
    parts, operators, interaction, repeats = variances
    return np.array([repeats, operators, interaction, np.nansum(variances[1:], axis=0), parts])


def is_nested(study: gage.Crossed) -> bool:
    """Whether each part had one operator, of several."""
    return len(study.operators) > 1 and bool(((study.counts > 0).sum(axis=1) == 1).all())


def of_crossed(study: gage.Crossed) -> Analysis:
    """The estimates are GageRR's, which pools an interaction that hardly shows."""
    squares = gage.squares_of(study)
    expected = np.diag(np.nan_to_num(squares.own))
    expected[:2, 2] = np.nan_to_num(squares.joint[:2])
    expected[:, 3] = 1
    variances = gage.variances_by_source(squares)
    if not squares.freedom[2:].all():
        variances[2] = np.nan
    if not squares.freedom[3]:
        expected[:3, 2] = 1
    return Analysis(squares.freedom, squares.sums, expected, variances)


def of_nested(study: gage.Crossed) -> Analysis:
    """By Henderson's first method, which for a balanced study is the usual analysis of variance."""
    counts, means = study.counts, study.means
    parts, operators = counts.shape
    total, by_operator = counts.sum(), counts.sum(axis=0)
    freedom = np.array([parts - operators, operators - 1, 0, total - parts], float)
    if not freedom[0] or not freedom[3]:
        raise NoSolution("In a nested study each operator needs several parts, and several readings of each.")
    operator_means = (counts * means).sum(axis=0) / by_operator
    repeats = float(np.nansum(study.cells.deviations**2 * (study.cells.sizes - 1)))
    if np.sqrt(repeats / total) <= slack(np.nanmax(np.abs(study.readings))):
        raise NoSolution(f"Repeated Values are all equal: {gage.COARSE}")
    sums = np.array(
        [(counts * (means - operator_means) ** 2).sum(), by_operator @ operator_means**2, 0, repeats]
    )
    within = (counts**2 / by_operator).sum()
    expected = np.zeros((4, 4))
    expected[0, 0] = (total - within) / freedom[0]
    expected[1, :2] = np.array(
        [within - (counts**2).sum() / total, total - by_operator @ by_operator / total]
    )
    expected[1] /= freedom[1]
    expected[:, 3] = 1
    known = [0, 1, 3]
    variances = np.full(4, np.nan)
    variances[known] = np.linalg.solve(expected[np.ix_(known, known)], sums[known] / freedom[known]).clip(
        min=0
    )
    return Analysis(freedom, sums, expected, variances)


def nested_anova(analysis: Analysis) -> dict[str, Any]:
    """Laid out as `gage_anova`. Operators are tested against their parts, and those against the repeats."""
    freedom, sums = (np.r_[values, values.sum()] for values in (analysis.freedom, analysis.sums))
    squares = ratio(sums, freedom)
    against = [3, 0, 3, 3, 3]
    F = ratio(squares, squares[against]) * [1, 1, np.nan, np.nan, np.nan]
    p = f_tail(F, freedom, freedom[against])
    return {"Source": list(gage.ANOVA_ROWS), "DF": freedom, "SS": sums, "MS": squares, "F": F, "p": p}
