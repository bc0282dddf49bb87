"""Spectra of three overlapping bands, and the tables that a study takes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

import numpy as np
from numpy.random import Generator

from chemometrics.core.arrays import Floats

AXIS = np.arange(1000.0, 1200, 5)
BANDS = 0.1 * np.exp(-0.5 * ((AXIS - [[1060], [1100], [1140]]) / 25) ** 2)
FOREIGN_BAND = 0.1 * np.exp(-0.5 * ((AXIS - 1185) / 6) ** 2)
NOISE = 0.002
REFERENCE_ERROR = 0.15


class Truth(Enum):
    """What a scenario is, which sets its target."""

    GOOD = auto()
    NOISE = auto()
    FAULTY = auto()


@dataclass(frozen=True)
class Study:
    """The arguments of a Study function."""

    kind: str
    table: list[list[Any]]
    responses: list[str] = field(default_factory=list)
    settings: list[list[Any]] = field(default_factory=list)


@dataclass(frozen=True)
class Scenario:
    """A way to make studies, with the finding that it should raise."""

    name: str
    truth: Truth
    make: Callable[[Generator], Study]
    code: str = ""


def amounts(random: Generator, count: int) -> Floats:
    """Of three constituents, each from 2 to 8."""
    return random.uniform(2, 8, (count, 3))


def spectra(random: Generator, of_amounts: Floats) -> Floats:
    """Absorbances, with an even noise."""
    return of_amounts @ BANDS + 0.2 + random.normal(0, NOISE, (len(of_amounts), len(AXIS)))


def references(random: Generator, true_values: Floats) -> Floats:
    """As a laboratory reports them."""
    return true_values + random.normal(0, REFERENCE_ERROR, true_values.shape)


def roles(calibration: int, test: int = 0) -> list[str]:
    """In that order."""
    return ["calibration"] * calibration + ["test"] * test


def table_of(columns: Mapping[str, Sequence[Any] | np.ndarray], X: Floats) -> list[list[Any]]:
    """Named columns, and then the spectra."""
    cells = [np.asarray(values, object).tolist() for values in columns.values()]
    rows = [[*labels, *spectrum] for *labels, spectrum in zip(*cells, X.tolist(), strict=True)]
    return [[*columns, *AXIS.tolist()], *rows]
