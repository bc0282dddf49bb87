"""Two-level factorials: fractions, their aliases, and blocks. A column is a bit mask of the base factors."""

import re
from functools import cache
from itertools import combinations
from math import comb, prod

import numpy as np

from chemometrics.core.arrays import Floats, check_size
from chemometrics.core.errors import ChemometricsError, NoSolution
from chemometrics.core.tolerances import whole
from chemometrics.design.factors import in_coded_units, letters

MOST_RUNS = 256
_BEAM = 60


def grid(levels: list[int]) -> np.ndarray:
    """Every combination of level numbers from 0, the first factor changing fastest."""
    if len(levels) > 20 or prod(levels) > 10**7:
        raise NoSolution(
            "The design would have more runs than a sheet has rows. Use fewer factors or levels."
        )
    check_size(prod(levels), len(levels))
    return np.indices(levels[::-1]).reshape(len(levels), -1)[::-1].T


def two_level(factors: int) -> Floats:
    return 2.0 * grid([2] * factors) - 1


@cache
def _krawtchouk(k: int) -> Floats:
    """Turns counts of distances between runs into counts of words by length (MacWilliams)."""
    return np.array(
        [
            [sum((-1) ** s * comb(w, s) * comb(k - w, j - s) for s in range(j + 1)) for j in range(k + 1)]
            for w in range(k + 1)
        ],
        dtype=float,
    )


def word_lengths(design: Floats) -> Floats:
    """The (generalised) number of words of each length from 1."""
    runs, k = design.shape
    if runs > 4096 or k > 47:
        raise NoSolution("Aliases are worked out for up to 4,096 runs and 47 factors.")
    distances = np.bincount(((k - design @ design.T) / 2).astype(int).ravel(), minlength=k + 1)
    return (distances @ _krawtchouk(k))[1:] / runs**2


def resolution(design: Floats) -> float:
    lengths = np.flatnonzero(word_lengths(design) > 1e-9)
    return float(lengths[0] + 1) if lengths.size else np.inf


def bit_columns(base: int) -> np.ndarray:
    """Runs x masks: the parity of each run's bits under each mask."""
    bits = grid([2] * base)
    return bits @ bits.T % 2


@cache
def _least_aberration(factors: int, base: int) -> tuple[int, ...]:
    """A beam search: add a column at a time, keeping the designs with the fewest short words."""
    parity = bit_columns(base)
    beam = [tuple(1 << bit for bit in range(base))]
    for k in range(base + 1, factors + 1):
        found: dict[tuple[float, ...], tuple[int, ...]] = {}
        for columns in beam:
            weights = parity[:, columns].sum(axis=1) + parity  # a row a candidate, as parity is symmetric
            counts = np.bincount(
                (weights + (k + 1) * np.arange(len(parity))[:, None]).ravel(), minlength=len(parity) * (k + 1)
            )
            for mask, pattern in enumerate((counts.reshape(-1, k + 1) @ _krawtchouk(k)).tolist()):
                if mask and mask not in columns:
                    found.setdefault(tuple(pattern), (*columns, mask))
        beam = [found[pattern] for pattern in sorted(found)[:_BEAM]]
    return beam[0]


def _fraction(factors: int, base: int) -> Floats:
    full = two_level(base)
    masks = _least_aberration(factors, base)
    return np.column_stack(
        [full[:, [bit for bit in range(base) if mask >> bit & 1]].prod(axis=1) for mask in masks]
    )


def _generated(factors: int, generators: str) -> Floats:
    words = re.split(r"[,;\s]+", re.sub(r"\s*=\s*", "=", generators.upper()))
    base = factors - len(words)
    columns = list(two_level(max(base, 1)).T)
    for word in words:
        match = re.fullmatch(r"(?:([A-Z])=)?([-+]?)([A-Z]{2,})", word)
        used = [ord(letter) - 65 for letter in match[3]] if match else []
        if (
            not match
            or max(used) >= base
            or len(set(used)) < len(used)
            or match[1] not in (None, chr(65 + len(columns)))
        ):
            raise ChemometricsError(
                'Generators must give the last factors in order, from the others, as in "D=AB E=-AC"; '
                f'"{word[:30]}" does not.'
            )
        columns.append(np.prod([columns[j] for j in used], axis=0) * (-1 if match[2] == "-" else 1))
    return np.column_stack(columns)


def fractional(factors: int, runs: int | None, wanted: int | None, generators: str | None = None) -> Floats:
    least, bases = wanted or 3, range(factors.bit_length(), min(factors, MOST_RUNS.bit_length() - 1) + 1)
    if generators:
        design = _generated(factors, generators)
        if runs not in (None, len(design)) or resolution(design) < least:
            raise NoSolution(
                f"Generators give {len(design)} runs at resolution {resolution(design):g}, which is "
                "not what is needed."
            )
        return design
    if runs is not None and runs not in [2**base for base in bases]:
        raise NoSolution(
            f"For {factors} factors, Runs can be {', '.join(str(2**base) for base in bases)}; see "
            "also DesignPB."
        )
    for base in bases:
        if 2**base >= (runs or 0) and resolution(design := _fraction(factors, base)) >= least:
            if runs not in (None, len(design)):
                raise NoSolution(f"Resolution {least} for {factors} factors needs {len(design)} runs.")
            return design
    raise NoSolution(
        f"With up to {MOST_RUNS} runs, {factors} factors reach resolution {resolution(design):g} at most."
    )


def cube_rows(design: Floats) -> Floats:
    coded = in_coded_units(design)
    cube = coded[coded.any(axis=1)]
    if not cube.size or (np.abs(cube) != 1).any():
        raise ChemometricsError(
            "Design must have two levels of each factor, such as -1 and 1, and any centre points."
        )
    return cube


def generators(cube: Floats) -> str:
    """Each factor that is a product of earlier ones, as "D=ABC". Empty unless the fraction is regular."""
    names, found = letters(cube.shape[1]), []
    products: dict[bytes, tuple[int, ...]] = {np.ones(len(cube)).tobytes(): ()}  # times their first entry
    for j, column in enumerate(cube.T):
        word = products.get((column * column[0]).tobytes())
        if word is not None:
            sign = "-" if column[0] * cube[0, list(word)].prod() < 0 else ""
            times = "*" if len(names) > 26 else ""
            found.append(f"{names[j]}={sign}{times.join(names[i] for i in word) or 1}")
        elif 2 * len(products) > len(cube):
            return ""
        else:
            products |= {
                (np.frombuffer(key) * column * column[0]).tobytes(): (*old, j)
                for key, old in products.items()
            }
    return " ".join(found) if len(np.unique(cube, axis=0)) == len(products) else ""


def aliases(design: Floats, order: int) -> list[tuple[str, str]]:
    """Each main effect and two-factor interaction, with the terms up to `order` that it is mixed with."""
    k, names = design.shape[1], letters(design.shape[1])
    check_size(max(len(design), k * k), sum(comb(k, size) for size in range(order + 1)), "The aliases")
    words = [word for size in range(order + 1) for word in combinations(range(k), size)]
    labels = [("" if k <= 26 else "*").join(names[j] for j in word) or "Intercept" for word in words]
    M = np.column_stack([design[:, list(word)].prod(axis=1) for word in words])
    rows = []
    for term in range(1, 1 + k + comb(k, 2)):
        overlap = M[:, term] @ M / len(M)
        overlap[term] = 0
        factor = {1.0: "", -1.0: "-"}
        mixed = (factor.get(overlap[j], f"{overlap[j]:.2f} ") + labels[j] for j in np.flatnonzero(overlap))
        rows.append((labels[term], ", ".join(mixed)))
    return rows


def blocks(design: Floats, count: int) -> np.ndarray:
    """Each run's block, confounded with interactions of as high an order as possible."""
    cube, centre = cube_rows(design), ~design.any(axis=1)
    if resolution(cube) < 3 or len(cube) > MOST_RUNS or count & (count - 1):
        raise NoSolution(
            "Blocks must be 2, 4, 8, ..., and Design a factorial or regular fraction of up to "
            f"{MOST_RUNS} runs."
        )
    # Each contrast as a bit a run, relative to the first run, with the length of its shortest word.
    orders = {0: 0}
    for column in (sum(1 << int(run) for run in np.flatnonzero(values != values[0])) for values in cube.T):
        for contrast, length in list(orders.items()):
            orders[contrast ^ column] = min(orders.get(contrast ^ column, 99), length + 1)
        if len(orders) > len(cube):
            raise NoSolution("Design is not a regular fraction, so it has no orthogonal blocks.")
    beam = [frozenset([0])]
    for _ in range(count.bit_length() - 1):
        grown = {
            group | {each ^ new for each in group} for group in beam for new in orders if new not in group
        }
        scored = sorted(
            (sorted(-1 / orders[each] for each in group if each), sorted(group)) for group in grown
        )
        beam = [frozenset(group) for score, group in scored[::-1] if score[0] > -1][: 4 * _BEAM]
    if not beam or centre.sum() % count:
        raise NoSolution(
            f"{count} blocks would be mixed with a main effect, or share the centre points "
            "unevenly. Use fewer."
        )
    numbers: dict[tuple[int, ...], int] = {}
    block = np.empty(len(design))
    block[~centre] = [
        numbers.setdefault(tuple(each >> run & 1 for each in beam[0]), len(numbers))
        for run in range(len(cube))
    ]
    block[centre] = np.arange(centre.sum()) % count
    return block + 1


def _checked_grid(levels: Floats, least: int) -> np.ndarray:
    levels = whole(levels)
    if (levels % 1).any() or (levels < least).any():
        raise ChemometricsError(f"Levels must be whole numbers from {least}, one for each factor.")
    return grid([int(count) for count in levels])


def factorial(levels: Floats) -> Floats:
    return 2 * _checked_grid(levels, 2) / (whole(levels) - 1) - 1


def nested(levels: Floats) -> Floats:
    return _checked_grid(levels[::-1], 1)[:, ::-1] + 1.0
