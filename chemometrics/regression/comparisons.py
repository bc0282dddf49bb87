"""Simultaneous limits and adjusted p values for differences between means."""

import warnings
from collections.abc import Callable
from functools import cache
from itertools import combinations
from typing import Any

import numpy as np

from chemometrics.core.arrays import Floats, Objects
from chemometrics.core.errors import ChemometricsError, NoSolution
from chemometrics.core.inference import f_tail, t_critical, t_tails
from chemometrics.core.labels import label_key, label_text
from chemometrics.core.tolerances import TIE
from chemometrics.regression.anova import GeneralModel

METHODS = ("lsd", "tukey", "dunnett", "scheffe", "bonferroni", "multivariate t")
MAX_LEVELS = 50
_DIRECTIONS, _BINS = 2**17, 2**11


def adjust(method: str, t: Floats, roots: Floats, levels: int, df: int, alpha: float) -> tuple[float, Floats]:
    """The multiple of a standard error that makes the limits, and p. roots roots' is the covariance."""
    from scipy.optimize import brentq
    from scipy.stats import f

    count, single = len(t), t_tails(t, df)
    if method == "lsd" or (count == 1 and method != "scheffe"):
        return t_critical(alpha, df), single
    if method == "scheffe":
        return float(np.sqrt((levels - 1) * f.isf(alpha, levels - 1, df))), f_tail(
            t**2 / (levels - 1), levels - 1, df
        )
    widest, most = t_critical(alpha / count, df), np.minimum(count * single, 1)
    if method == "bonferroni":
        return widest, most
    integrated = (
        _range_tail(levels, df)
        if method == "tukey"
        else _largest_t_tail(roots, np.linalg.matrix_rank(roots), df)
    )

    def tail(size: float) -> float:
        """Far out the integration loses its accuracy, but these bounds hold."""
        least = float(t_tails(np.array(size), df))
        return float(np.clip(integrated(size), least, min(count * least, 1)))

    critical = brentq(lambda size: tail(size) - alpha, t_critical(alpha, df) * 0.999, widest * 1.001)
    return critical, np.array([tail(abs(size)) for size in t])


def _range_tail(levels: int, df: int) -> Callable[[float], float]:
    from scipy.stats import studentized_range

    @cache
    def far_tail() -> Callable[[float], float]:
        pairs = np.array([first - second for first, second in combinations(np.eye(levels), 2)])
        return _largest_t_tail(pairs, levels - 1, df)

    def tail(size: float) -> float:
        if size > 100 or t_tails(np.array(size), df) < 1e-9:  # out here scipy's integral misses the tail
            return far_tail()(size)
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("ignore")
            return studentized_range.sf(size * np.sqrt(2), levels, df)

    return tail


def _largest_t_tail(roots: Floats, rank: int, df: int) -> Callable[[float], float]:
    """Along each direction the tail is an exact F tail; a fixed Sobol sequence averages the directions."""
    from scipy.special import ndtri
    from scipy.stats import qmc

    U, s, _ = np.linalg.svd(roots / np.linalg.norm(roots, axis=1, keepdims=True), full_matrices=False)
    directions = ndtri(qmc.Sobol(rank, seed=0).random(_DIRECTIONS) + 2.0**-31)
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    axes = (U[:, :rank] * s[:rank]).T
    reach = np.concatenate([np.abs(part @ axes).max(axis=1) for part in np.split(directions, 32)])
    reach = np.sort(reach).reshape(_BINS, -1).mean(axis=1)
    return lambda size: float(f_tail((size / reach) ** 2 / rank, rank, df).mean())


def compare(
    fitted: GeneralModel,
    factor: int,
    method: str,
    alpha: float,
    control: Objects | None,
    given: Floats | None,
) -> dict[str, Any]:
    rows, names = fitted.level_rows(factor), list(fitted.factors[factor].levels)
    if len(names) > MAX_LEVELS:
        raise NoSolution(f"The factor has {len(names):,} levels; the limit is {MAX_LEVELS}.")
    if not fitted.fits[0].variance:
        raise NoSolution("Model fits Y exactly, so there is no error to compare the differences with.")
    versus, level = np.array(_pairs(names, method, control)).T
    if given is None:
        contrasts, sides = (
            rows[level] - rows[versus],
            [[names[place] for place in each] for each in (level, versus)],
        )
    else:
        _check_contrasts(given, names, method)
        contrasts, sides = given @ rows, [[_sum_text(sign * row, names) for row in given] for sign in (1, -1)]
        contrasts[:, 0] = 0
    found = fitted.combinations(contrasts)
    roots = contrasts @ fitted.fits[0].root
    critical, p = adjust(method, found.t, roots, len(names), fitted.fits[0].df, alpha)
    half = critical * found.standard_errors
    return {
        "Level": sides[0],
        "Versus": sides[1],
        "Difference": found.values,
        "SE": found.standard_errors,
        "Lower": found.values - half,
        "Upper": found.values + half,
        "p": p,
        "Significant": np.abs(found.values) > half,
    }


def _check_contrasts(given: Floats, names: list[Any], method: str) -> None:
    if method in ("tukey", "dunnett"):
        raise ChemometricsError(f'"{method}" is for pairs. With Contrasts use "scheffe" or "multivariate t".')
    if given.shape[1] != len(names) or len(given) > MAX_LEVELS:
        raise ChemometricsError(
            f"Contrasts needs up to {MAX_LEVELS} rows, and a column for each level: "
            f"{', '.join(map(label_text, names))}."
        )
    wrong = np.abs(given.sum(axis=1)) >= TIE * np.abs(given).sum(axis=1)
    if wrong.any():
        row = wrong.argmax()
        raise ChemometricsError(
            f"Contrasts, row {row + 1} must add up to 0, as {{2,-1,-1}} does, and not be all 0."
        )


def _sum_text(weights: Floats, names: list[Any]) -> str:
    """The levels that have positive weights."""
    return " + ".join(
        label_text(name) if weight == 1 else f"{weight:.3g} x {label_text(name)}"
        for weight, name in zip(weights.tolist(), names, strict=True)
        if weight > 0
    )


def _pairs(names: list[Any], method: str, control: np.ndarray | None) -> list[tuple[int, int]]:
    if method != "dunnett":
        if control is not None:
            raise ChemometricsError('Control is used only by the Method "dunnett".')
        return list(combinations(range(len(names)), 2))
    keys = [*map(label_key, names)]
    if control is not None and (len(control) > 1 or label_key(control[0]) not in keys):
        raise ChemometricsError(f"Control must be one of the levels: {', '.join(map(label_text, names))}.")
    base = 0 if control is None else keys.index(label_key(control[0]))
    return [(base, other) for other in range(len(names)) if other != base]
