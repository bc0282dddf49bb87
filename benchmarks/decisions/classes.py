"""Scenarios of classifications. Unless said otherwise, 30 samples of a class calibrate and 10 test."""

from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

from benchmarks.decisions import simulating
from benchmarks.decisions.simulating import FOREIGN_BAND, Scenario, Study, Truth


def _classes(
    kind: str,
    random: Generator,
    sizes: tuple[int, ...] = (30, 30),
    tests: tuple[int, ...] = (10, 10),
    apart: float = 0.3,
    scans: int = 1,
    drift: float = 0.0,
    by_day: bool = False,
    in_transmittance: bool = False,
    needed: float | None = None,
) -> Study:
    """Each class has `apart` more of the foreign band than the one before. `drift` adds to the test's."""
    numbers = np.r_[np.arange(len(sizes)).repeat(sizes), np.arange(len(tests)).repeat(tests)].astype(int)
    roles = np.array(simulating.roles(sum(sizes), sum(tests)))
    X = simulating.spectra(random, random.normal(5, 1, (len(numbers), 3)))
    X += np.outer(apart * numbers + drift * (roles == "test"), FOREIGN_BAND)
    if in_transmittance:
        X[0] = 100 * 10 ** -X[0]
    rows = np.arange(len(numbers)).repeat(scans)
    columns: dict[str, Any] = {
        "Role": roles[rows],
        "Sample": [f"s{row}" for row in rows],
        "Class": ["ABC"[number] for number in numbers[rows]],
    }
    if by_day:
        columns["Day"] = [
            f"day {2 * number + row % 2}" for row, number in zip(rows, numbers[rows], strict=True)
        ]
    X = X[rows] + random.normal(0, simulating.NOISE / 2, (len(rows), X.shape[1]))
    settings: list[list[Any]] = [["Needed specificity", needed]]
    if kind == "simca":
        settings += [[f"Components of {name}", 3] for name in "ABC"[: len(sizes)]]
    return Study(kind, simulating.table_of(columns, X), [], settings)


def _scenario(name: str, truth: Truth, code: str = "", **changes: Any) -> Scenario:
    kind = "simca" if name.startswith("SIMCA") else "pls"
    return Scenario(name, truth, partial(_classes, kind, **changes), code)


SCENARIOS = [
    _scenario("PLS-DA, good", Truth.GOOD),
    _scenario("PLS-DA, good, 3 scans a sample, no test", Truth.GOOD, scans=3, tests=()),
    _scenario("PLS-DA, random classes of 3", Truth.NOISE, "chance", sizes=(3, 3), tests=(), apart=0),
    _scenario("PLS-DA, random classes of 10", Truth.NOISE, "chance", sizes=(10, 10), tests=(), apart=0),
    _scenario(
        "PLS-DA, random classes of 50 and 10", Truth.NOISE, "chance", sizes=(50, 10), tests=(), apart=0
    ),
    _scenario("PLS-DA, classes that overlap", Truth.FAULTY, "low-sensitivity", apart=0.035),
    _scenario("PLS-DA, a test that has drifted", Truth.FAULTY, "low-sensitivity", drift=0.2),
    _scenario("PLS-DA, classes that coincide with days", Truth.FAULTY, "confounded", by_day=True),
    _scenario("SIMCA, good", Truth.GOOD),
    _scenario("SIMCA, good, 3 scans a sample", Truth.GOOD, scans=3),
    _scenario("SIMCA, one good class, and 10 fakes", Truth.GOOD, sizes=(30,)),
    _scenario("SIMCA, random classes", Truth.NOISE, "low-specificity", apart=0),
    _scenario("SIMCA, one class, and no fake tried", Truth.FAULTY, "few-strangers", sizes=(30,), tests=(10,)),
    _scenario(
        "SIMCA, one class, and fakes much like it", Truth.FAULTY, "low-specificity", sizes=(30,), apart=0.025
    ),
    _scenario("SIMCA, a test that has drifted", Truth.FAULTY, "low-sensitivity", drift=0.13),
    _scenario("SIMCA, one spectrum in transmittance", Truth.FAULTY, "gross-outliers", in_transmittance=True),
    _scenario("SIMCA, 99% needed of 40 samples", Truth.FAULTY, "specificity-unproved", needed=99),
]
