"""Scenarios of PCA, with 40 samples unless said otherwise."""

from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

from benchmarks.decisions import simulating
from benchmarks.decisions.simulating import FOREIGN_BAND, Scenario, Study, Truth


def _samples(
    random: Generator,
    size: int = 40,
    test: int = 0,
    is_even: bool = False,
    shifted: int = 0,
    shift: float = 0.0,
    band: float = 0.0,
    is_labelled: bool = False,
) -> Study:
    """The last `shifted` samples lie `shift` standard deviations higher, and have any foreign `band`."""
    count = size + test
    is_shifted = np.arange(count) >= count - shifted
    amounts = simulating.amounts(random, count) if is_even else random.normal(5, 1, (count, 3))
    X = simulating.spectra(random, amounts + shift / np.sqrt(3) * is_shifted[:, None])
    X += np.outer(band * is_shifted, FOREIGN_BAND)
    columns: dict[str, Any] = {"Role": simulating.roles(size, test)}
    if is_labelled:
        columns["Class"] = np.where(is_shifted, "new", "old")
    return Study("pca", simulating.table_of(columns, X))


def _scenario(name: str, truth: Truth, code: str = "", **changes: Any) -> Scenario:
    return Scenario(f"PCA, {name}", truth, partial(_samples, **changes), code)


SCENARIOS = [
    _scenario("one normal population", Truth.GOOD),
    _scenario("one evenly spread, with a test", Truth.GOOD, is_even=True, test=20),
    _scenario("labels that mean nothing", Truth.GOOD, shifted=20, is_labelled=True),
    _scenario("two groups, 6 deviations apart", Truth.FAULTY, "groups", shifted=20, shift=6),
    _scenario("8 samples, 8 deviations from the rest", Truth.FAULTY, "groups", shifted=8, shift=8),
    _scenario(
        "two classes, 2.5 deviations apart",
        Truth.FAULTY,
        "labelled-groups",
        shifted=20,
        shift=2.5,
        is_labelled=True,
    ),
    _scenario("one contaminated sample", Truth.FAULTY, "gross-outliers", shifted=1, band=1.0),
    _scenario("a contaminated test", Truth.FAULTY, "changed", test=20, shifted=20, band=0.2),
]
