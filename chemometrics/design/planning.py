"""From factors and an aim to the runs of an experiment, in real units and in random order."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod
from typing import Any

import numpy as np

from chemometrics.core.arrays import Floats, counted
from chemometrics.core.errors import ChemometricsError, NoSolution
from chemometrics.core.labels import label_key
from chemometrics.design import arranging, fractions, mixtures, orthogonal
from chemometrics.design.factors import Design, letters
from chemometrics.design.optimal import exchange
from chemometrics.design.terms import Model, estimable_basis

MOST_FACTORS, MOST_RUNS = 30, 1000
_MOST_CANDIDATES, _SPARE_RUNS, _CENTRES = 3000, 4, 3


@dataclass(frozen=True)
class Factor:
    """Two numbers are the ends of a range. More numbers, or names, are the only levels that can be set."""

    name: str
    levels: Sequence[Any]

    def __post_init__(self) -> None:
        if len({*map(label_key, self.levels)}) != len(self.levels) or len(self.levels) < 2:
            raise ChemometricsError(f"{self.name} needs two or more levels, all different.")

    @property
    def is_named(self) -> bool:
        return isinstance(self.levels[0], str)

    @property
    def is_range(self) -> bool:
        return len(self.levels) == 2 and not self.is_named

    def settings(self, shares: Floats) -> list[Any]:
        """From 0 for the first level to 1 for the last."""
        if not self.is_range:
            return [self.levels[round(share * (len(self.levels) - 1))] for share in shares.tolist()]
        low, high = sorted(self.levels)
        return [float(f"{value:.12g}") for value in low * (1 - shares) + high * shares]


@dataclass(frozen=True)
class Wishes:
    aim: str  # "screen", "optimise" or "mixture"
    runs: int | None = None  # of one replicate, without centre points
    centres: int | None = None
    replicates: int = 1
    blocks: int = 1
    total: float | None = None
    seed: int = 0


@dataclass(frozen=True)
class Plan:
    name: str
    columns: list[list[Any]]  # of each factor
    blocks: Floats | None


def plan(factors: Sequence[Factor], wishes: Wishes) -> Plan:
    fewest = 1 if wishes.aim == "optimise" else 2
    if not fewest <= len(factors) <= MOST_FACTORS:
        raise ChemometricsError(
            f"This aim takes {fewest} to {MOST_FACTORS} factors; there are {len(factors)}."
        )
    if wishes.total is not None and wishes.aim != "mixture":
        raise ChemometricsError("A total is only for the aim mixture.")
    name, base = {"screen": _screening, "optimise": _surface, "mixture": _mixture}[wishes.aim](
        factors, wishes
    )
    has_centre = wishes.aim != "mixture" and all(each.is_range for each in factors)
    if wishes.centres and not has_centre:
        raise ChemometricsError("Centre points need a range of numbers for every factor, and no mixture.")
    usual = wishes.blocks * -(-_CENTRES // wishes.blocks) * has_centre
    centres = usual if wishes.centres is None else wishes.centres
    if (count := len(base) * wishes.replicates + centres) > MOST_RUNS:
        raise NoSolution(f"The plan would have {count:,} runs; the limit is {MOST_RUNS:,}.")
    X = np.vstack([*[base] * wishes.replicates, np.zeros((centres, len(factors)))])
    blocks = _blocks(X, len(base), wishes)
    order = np.random.default_rng(wishes.seed).permutation(len(X))
    order = order[np.argsort(blocks[order], kind="stable")]
    columns = [
        column.tolist() if wishes.aim == "mixture" else each.settings((column + 1) / 2)
        for each, column in zip(factors, X[order].T, strict=True)
    ]
    parts = [f"{name} of {len(base)} runs"]
    if wishes.replicates > 1:
        parts.append(f"made {wishes.replicates} times")
    if centres:
        parts.append(f"with {counted(centres, 'centre point')}")
    if wishes.blocks > 1:
        parts.append(f"in {wishes.blocks} blocks")
    return Plan(", ".join(parts), columns, blocks[order] if wishes.blocks > 1 else None)


def _blocks(X: Floats, runs: int, wishes: Wishes) -> Floats:
    centres = len(X) - runs * wishes.replicates
    if centres % wishes.blocks:
        raise ChemometricsError(
            f"{wishes.blocks} blocks cannot share {counted(centres, 'centre point')} evenly."
        )
    if wishes.replicates % wishes.blocks == 0:
        return np.r_[np.arange(wishes.replicates).repeat(runs), np.arange(centres)] % wishes.blocks + 1.0
    try:
        return arranging.blocks(X, wishes.blocks, "best")
    except ChemometricsError:
        raise NoSolution(
            f"This design cannot be split into {wishes.blocks} blocks without biasing a factor's effect. "
            f"Ask for {wishes.blocks} replicates, which become the blocks."
        ) from None


def _screening(factors: Sequence[Factor], wishes: Wishes) -> tuple[str, Floats]:
    k = len(factors)
    runs = wishes.runs or (min(2**k, 16) if k <= 8 else (k + 7) // 4 * 4)
    if any(len(each.levels) > 2 for each in factors) or runs % 4 or runs <= k:
        return _optimal(factors, "linear", wishes)
    if runs % 2**k == 0:
        return "A full factorial", np.tile(fractions.two_level(k), (runs // 2**k, 1))
    if runs & (runs - 1) == 0 and runs <= fractions.MOST_RUNS:
        design = fractions.fractional(k, runs, None)
        return f"A resolution {fractions.resolution(design):g} fraction", design
    if runs > 48:
        return _optimal(factors, "linear", wishes)
    return "A Plackett-Burman design", orthogonal.plackett_burman(k, runs, "best")


def _surface(factors: Sequence[Factor], wishes: Wishes) -> tuple[str, Floats]:
    """No run goes beyond the ranges given."""
    k = len(factors)
    if k > 10:
        raise NoSolution(f"{k} factors are too many to optimise together. Screen them first.")
    if wishes.runs or k > 6 or not all(each.is_range for each in factors):
        return _optimal(factors, "quadratic", wishes)
    if k == 1:
        return "A series", np.c_[[-1, -1, -0.5, 0.5, 1, 1]]
    return "A face-centred composite design", orthogonal.central_composite(k, "face", 0)


def _optimal(factors: Sequence[Factor], model: str, wishes: Wishes) -> tuple[str, Floats]:
    counts = [len(each.levels) + (each.is_range and model == "quadratic") for each in factors]
    if prod(counts) <= _MOST_CANDIDATES:
        places = fractions.grid(counts)
    else:
        places = np.random.default_rng(0).integers(0, counts, (_MOST_CANDIDATES, len(counts)))
    coded = 2 * places / (np.array(counts) - 1) - 1
    X, named = coded.copy(), {j: list(each.levels) for j, each in enumerate(factors) if each.is_named}
    for j, each in enumerate(factors):
        if not each.is_range:
            X[:, j] = places[:, j] if each.is_named else np.array(each.levels)[places[:, j]]
    terms = Model.of(Design(X, letters(len(factors)), named).coded(), model)
    runs = wishes.runs or len(terms.columns()) + _SPARE_RUNS + 1
    if runs == prod(counts) or (not wishes.runs and prod(counts) <= 1.5 * runs):
        return "A full factorial", coded
    return "A D-optimal design", coded[_chosen(terms, runs, wishes.seed)]


def _chosen(terms: Model, runs: int, seed: int) -> np.ndarray:
    if not len(terms.columns()) <= runs <= MOST_RUNS:
        raise NoSolution(
            f"These factors need from {len(terms.columns())} to {MOST_RUNS:,} runs for this aim."
        )
    return exchange(
        estimable_basis(terms.matrix(), [label for label, _ in terms.columns()])[0], 0, runs, seed
    )


def _mixture(factors: Sequence[Factor], wishes: Wishes) -> tuple[str, Floats]:
    """Corners, edges and centre of the blends allowed, points between, and repeats if runs are left."""
    for each in factors:
        if not each.is_range:
            raise ChemometricsError(f"In a mixture, {each.name} needs its least and its greatest amount.")
    low, high = np.sort([each.levels for each in factors]).T
    total = wishes.total or (1.0 if high.max() <= 1 else 100.0)
    if not low.sum() < total < high.sum() or low.min() < 0:
        raise ChemometricsError(
            f"No choice of blends adds up to {total:g}: the least amounts give {low.sum():g} and the "
            f"greatest {high.sum():g}, and none may be negative. Change them, or give the total."
        )
    corners, blends = (mixtures.vertices(low, high, total, None, centroids) for centroids in (0, 2))
    blends = np.vstack([blends, (corners + corners.mean(axis=0)) / 2])
    terms = Model.of(Design.of(blends / total), "mixture quadratic")
    runs = wishes.runs or len(terms.terms) + 2 * _SPARE_RUNS
    if len(blends) < runs:
        name, blends = "A mixture design", np.resize(blends, (runs, len(factors)))
    else:
        name, blends = "A D-optimal mixture design", blends[_chosen(terms, runs, wishes.seed)]
    digits = 3 - int(np.floor(np.log10(np.ptp(blends, axis=0).min())))
    blends = blends.round(digits)
    roomiest = np.minimum(blends - low, high - blends).argmax(axis=1)
    blends[np.arange(runs), roomiest] += total - blends.sum(axis=1)
    return name, blends.round(digits + 6)
