"""Gage studies: parts crossed with operators, balanced or not, and one reference part."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from chemometrics.core.arrays import Floats, Objects, check_size, counted, ratio
from chemometrics.core.errors import ChemometricsError, NoSolution
from chemometrics.core.inference import Estimates, f_tail
from chemometrics.core.labels import label_text, levels
from chemometrics.core.tolerances import TIE, slack
from chemometrics.quality.constants import d2_d3, range_moments
from chemometrics.quality.subgroups import Summary, summarise

_POOL_ABOVE = 0.25  # the interaction's p-value, as in AIAG's manual
_MOST_OPERATORS = 200
ANOVA_ROWS = ("Parts", "Operators", "Interaction", "Repeatability", "Total")
COARSE = "the gage reads too few digits to be studied."


@dataclass(frozen=True)
class Crossed:
    parts: list[Any]
    operators: list[Any]
    readings: Floats  # parts x operators x trials, with NaN for none

    @cached_property
    def cells(self) -> Summary:
        """Of each pair, a part's operators together."""
        return summarise(self.readings.reshape(-1, self.readings.shape[2]))

    @cached_property
    def counts(self) -> Floats:
        return np.nan_to_num(self.cells.sizes).reshape(self.readings.shape[:2])

    @cached_property
    def means(self) -> Floats:
        """About the grand mean; 0 for a pair without readings."""
        return np.nan_to_num(self.cells.means - np.nanmean(self.readings)).reshape(self.counts.shape)


@dataclass(frozen=True)
class Squares:
    """For parts, operators, their interaction and the repeats; each main effect is adjusted for the other."""

    freedom: Floats
    sums: Floats
    own: Floats  # a mean square expects the repeats' variance, this many times its source's own,
    joint: Floats  # and this many times the interaction's


def crossed(values: Floats, parts: Objects, operators: Objects) -> Crossed:
    """NaN is a lost reading. One operator's label may stand for all."""
    if len(operators) not in (1, len(values)):
        raise ChemometricsError(
            f"Operators has {counted(len(operators), 'row')} but Values has {len(values):,}: give one label "
            "for each reading, or one for all."
        )
    present = ~np.isnan(values)
    part_names, part = levels(parts[present])
    operator_names, operator = levels(np.broadcast_to(operators, values.shape)[present])
    if len(part_names) < 2:
        raise ChemometricsError("A gage study needs at least 2 Parts. For one, use GageType1.")
    if len(operator_names) > _MOST_OPERATORS:
        raise NoSolution(f"There are {len(operator_names):,} Operators; the limit is {_MOST_OPERATORS}.")
    cell = part * len(operator_names) + operator
    order = np.argsort(cell, kind="stable")
    trial = np.arange(len(cell)) - np.searchsorted(cell[order], cell[order])
    check_size(len(part_names), len(operator_names) * (trial.max() + 1), "The study")
    readings = np.full((len(part_names), len(operator_names), trial.max() + 1), np.nan)
    readings[part[order], operator[order], trial] = values[present][order]
    return Crossed(part_names, operator_names, readings)


def squares_of(study: Crossed) -> Squares:
    """Henderson's third method, which for a balanced study is the usual analysis of variance."""
    N, means = study.counts, study.means
    (p, o), n, by_part, by_operator = N.shape, N.sum(), N.sum(axis=1), N.sum(axis=0)
    shares = N / by_part[:, None]
    information = np.diag(by_operator) - N.T @ shares
    if np.linalg.matrix_rank(information, TIE * n) < o - 1:
        raise NoSolution("Some Operators share no part with the others. Each must measure the same Parts.")
    inverse = np.linalg.inv(information + 1)  # acts on contrasts as the generalised inverse does
    within = means - (shares * means).sum(axis=1, keepdims=True)
    bias = inverse @ (N * within).sum(axis=0)
    joint = float((N * (within - bias + (shares @ bias)[:, None]) ** 2).sum())
    parts = (N * (means - (N * means).sum(axis=0) / by_operator) ** 2).sum() - joint
    repeats = np.nansum(study.cells.deviations**2 * (study.cells.sizes - 1))
    freedom = np.array([p - 1, o - 1, (N > 0).sum() - p - o + 1, n - (N > 0).sum()])
    in_parts, in_operators, spread = (N * shares).sum(), (N**2 / by_operator).sum(), shares @ inverse
    in_bias = (N**2 * (np.diag(inverse) - 2 * spread + (spread * shares).sum(axis=1, keepdims=True))).sum()
    left = n - in_parts - in_bias
    found = Squares(
        freedom,
        np.maximum([parts, bias @ information @ bias, joint, repeats], 0),
        ratio([n - in_operators, n - in_parts, left, 0], freedom),
        ratio([n - in_operators - left, in_bias, 0, 0], freedom),
    )
    error = 3 if freedom[3] else 2
    if not freedom[error]:
        raise NoSolution("No part is measured twice, by one operator or by two. Add repeated Values.")
    if np.sqrt(found.sums[error] / n) <= slack(np.nanmax(np.abs(study.readings))):
        raise NoSolution(f"Repeated Values are all equal: {COARSE}")
    return found


def gage_anova(study: Crossed) -> dict[str, Any]:
    """Parts and operators are tested against their interaction, where there is one."""
    found = squares_of(study)
    total = np.nansum((study.readings - np.nanmean(study.readings)) ** 2)
    df, ss = np.r_[found.freedom, study.counts.sum() - 1], np.r_[found.sums * (found.freedom > 0), total]
    ms, against = ratio(ss, df), [2 if df[2] else 3] * 2 + [3] * 3
    F = ratio(ms, np.where(ms[against] > 1e-20 * ms[4], ms[against], 0)) * [1, 1, 1, np.nan, np.nan]
    return {"Source": list(ANOVA_ROWS), "DF": df, "SS": ss, "MS": ms, "F": F, "p": f_tail(F, df, df[against])}


def gage_variances(study: Crossed, method: str) -> dict[str, float]:
    """AV includes the interaction, and is NaN for one operator. A negative estimate becomes 0."""
    found = squares_of(study)
    ev, av, pv = _by_ranges(study) if method == "range" else _by_squares(found)
    grr = ev + np.nan_to_num(av)
    return {"EV": ev, "AV": av, "GRR": grr, "PV": pv, "TV": grr + pv}


def _by_squares(found: Squares) -> tuple[float, float, float]:
    pv, bias, joint, ev = variances_by_source(found)
    return ev, bias + joint, pv


def variances_by_source(found: Squares) -> Floats:
    """In the order of the squares."""
    df, ms = found.freedom, ratio(found.sums, found.freedom)
    if df[2:].all() and f_tail(ms[2] / ms[3], df[2], df[3]) <= _POOL_ABOVE + TIE:
        ev, joint = ms[3], (ms[2] - ms[3]) / found.own[2]
    else:
        ev, joint = found.sums[2:] @ (df[2:] > 0) / df[2:].sum(), 0.0
    pv, bias = np.maximum((ms[:2] - ev - found.joint[:2] * joint) / found.own[:2], 0)
    return np.array([pv, bias, max(joint, 0), ev])


def _by_ranges(study: Crossed) -> tuple[float, float, float]:
    (p, o), remedy = study.counts.shape, 'The Method "range" needs them; use "anova".'
    if (study.counts == 0).any():
        part, operator = np.argwhere(study.counts == 0)[0]
        who, what = label_text(study.operators[operator]), label_text(study.parts[part])
        raise ChemometricsError(f"Operator {who} has no Values for part {what}. {remedy}")
    if study.counts.max() == 1:
        raise ChemometricsError(f"There are no repeated Values. {remedy}")
    ev = np.nanmean(study.cells.ranges / d2_d3(study.cells.sizes)[0]) ** 2
    pv = (np.ptp(study.means.mean(axis=1)) / np.hypot(*range_moments(p))) ** 2
    if o == 1:
        return ev, np.nan, pv
    between = (np.ptp(study.means.mean(axis=0)) / np.hypot(*range_moments(o))) ** 2
    return ev, max(between - ev * (1 / study.counts).mean() / p, 0), pv


def gage_table(variances: dict[str, float], tolerance: float | None) -> dict[str, Any]:
    deviations = np.sqrt([*variances.values(), np.nan])
    categories = max(np.floor(1.41 * np.sqrt(variances["PV"] / variances["GRR"]) * (1 + TIE)), 1)
    share = deviations / np.sqrt(variances["TV"])
    return {
        "Source": [*variances, "ndc"],
        "Value": np.r_[deviations[:-1], categories],
        "Contribution": 100 * share**2,
        "Study": 100 * share,
        "Tolerance": 600 * deviations / (tolerance or np.nan),
    }


def type_one(values: Floats, reference: float, tolerance: float, percent: float) -> dict[str, float]:
    """Repeated readings of one part, against `percent` of the tolerance."""
    values = values[~np.isnan(values)]
    if len(values) < 2:
        raise ChemometricsError("Values needs at least 2 readings; 25 or more are usual.")
    if np.ptp(values) <= slack(values[0]):
        raise NoSolution(f"Values are all equal: {COARSE}")
    n, sd, bias, allowed = (
        len(values),
        values.std(ddof=1),
        values.mean() - reference,
        tolerance * percent / 100,
    )
    test = Estimates(np.array([bias]), np.array([sd / n**0.5]), n - 1)
    indices = {"Cg": allowed / (6 * sd), "Cgk": (allowed / 2 - abs(bias)) / (3 * sd)}
    return indices | {"Bias": bias, "t": test.t[0], "p": test.p[0], "Mean": values.mean(), "SD": sd, "N": n}
