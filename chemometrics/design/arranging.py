"""Blocking, folding, crossing, decoding and shuffling a design."""

from math import gcd

import numpy as np

from chemometrics.core.arrays import Floats, Objects, check_size
from chemometrics.core.errors import ChemometricsError, NoSolution
from chemometrics.design import fractions, terms
from chemometrics.design.factors import in_coded_units, is_level_numbers, is_mixture, same_runs


def blocks(design: Floats, count: int, method: str = "standard") -> Floats:
    coded = in_coded_units(design)
    return _replicates_first(coded, count) if method == "best" else _confounded(coded, count)


def _replicates_first(design: Floats, count: int) -> Floats:
    """Whole copies of the design confound nothing, so a copy is split only if the blocks outnumber them."""
    runs, centre = same_runs(design), ~design.any(axis=1)
    copies = gcd(count, *np.bincount(runs)[runs[~centre]].tolist())
    if copies == 1:
        return _confounded(design, count)
    if centre.sum() % count:
        raise NoSolution(f"{count} blocks would share the {centre.sum()} centre points unevenly. Add some.")
    copy, block = np.empty(len(design), int), np.ones(len(design))
    for run in range(runs.max() + 1):
        copy[runs == run] = np.arange((runs == run).sum()) % copies
    if count > copies:
        for each in range(copies):
            block[copy == each] = _confounded(design[copy == each], count // copies)
    return block + copy * (count // copies)


def _confounded(design: Floats, count: int) -> Floats:
    axial = np.count_nonzero(design, axis=1) == 1
    if design.shape[1] == 1 or not axial.any():
        return fractions.blocks(design, count)
    second = np.arange(len(design)) >= axial.argmax()
    M = terms.model_matrix(design, "quadratic")
    if (
        count != 2
        or second.all()
        or np.abs(M[second].mean(axis=0) - M.mean(axis=0)).max() > 1e-9 * np.abs(M).max()
    ):
        raise NoSolution(
            'With axial points there are 2 orthogonal blocks only in a DesignCCD that is "blocked".'
        )
    return second + 1.0


def foldover(design: Floats, factor: int | None) -> Floats:
    if (factor or 0) > design.shape[1]:
        raise ChemometricsError(f"Factor is {factor}, but Design has {design.shape[1]} columns.")
    low, high = design.min(axis=0), design.max(axis=0)
    mirrored = (
        np.where((low > 0) & (high > np.maximum(low, 1)), low + high, 0) - design
    )  # real units or levels
    return np.vstack(
        [design, np.where(factor is None or np.arange(len(low)) == factor - 1, mirrored, design)]
    )


def crossed(inner: Objects, outer: Objects) -> Objects:
    check_size(len(inner) * len(outer), inner.shape[1] + outer.shape[1])
    return np.hstack([np.repeat(inner, len(outer), axis=0), np.tile(outer, (len(inner), 1))])


def decoded(design: Floats, low: Floats, high: Floats) -> Floats:
    if not len(low) == len(high) == design.shape[1] or (low == high).any():
        raise ChemometricsError(
            f"Low and High need different values for each of the {design.shape[1]} factors."
        )
    if len(design) > 2 and design.min() >= 0 and is_mixture(design) and abs(design[0].sum() - 1) < 0.02:
        if np.ptp(high - low) > 1e-9 * np.abs(high).max():
            raise ChemometricsError(
                "Design is a mixture, whose total stays the same only if High - Low is the same for every "
                "component. For other bounds use DesignVertices."
            )
        return low + design * (high - low)
    numbered = is_level_numbers(design)
    design = np.where(numbered, 2 * (design - 1) / np.where(numbered, design.max(axis=0) - 1, 1) - 1, design)
    return (low * (1 - design) + high * (1 + design)) / 2


def shuffled(design: Objects, seed: int) -> Objects:
    return design[np.random.default_rng(seed).permutation(len(design))]
