"""A design's factors: numbers in any units, or named levels."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key, label_text, levels, shown
from chemometrics.core.tolerances import TIE, slack, tied, whole

_LOW_THEN_HIGH = (
    "low high",
    "lo hi",
    "l h",
    "- +",
    "off on",
    "no yes",
    "false true",
    "without with",
    "min max",
)


def letters(count: int) -> list[str]:
    return [chr(65 + index) if count <= 26 else f"X{index + 1}" for index in range(count)]


@dataclass(frozen=True)
class Design:
    X: Floats  # runs x factors; a categorical factor has the places of its levels, from 0
    names: list[str]
    levels: dict[int, list[Any]] = field(default_factory=dict)  # of the categorical factors

    @staticmethod
    def of(
        cells: np.ndarray, names: Iterable[object] | None = None, categorical: Floats | None = None
    ) -> "Design":
        """A column of text is categorical, and so are those that `categorical` lists from 1."""
        count = cells.shape[1]
        titles = letters(count) if names is None else list(map(label_text, names))
        if len(titles) != count:
            raise ChemometricsError(f"Names has {len(titles)} names, but the design has {count} factors.")
        listed = set() if categorical is None else set((whole(categorical) - 1).tolist())
        if not listed <= set(range(count)):
            raise ChemometricsError(f"Categorical must list columns of the design, from 1 to {count}.")
        found = {
            j: _ordered_levels(column, titles[j])
            for j, column in enumerate(cells.T)
            if j in listed or isinstance(column[0], str | bool)
        }
        empty = Design(np.empty((0, count)), titles, found)
        return replace(empty, X=empty.placed(cells, "Design"))

    @property
    def numeric(self) -> list[int]:
        return [j for j in range(len(self.names)) if j not in self.levels]

    def placed(self, cells: np.ndarray, name: str) -> Floats:
        """Other runs of these factors, in the form of X."""
        X = np.empty(cells.shape)
        for j, column in enumerate(cells.T):
            if j not in self.levels:
                if isinstance(column[0], str | bool):
                    raise ChemometricsError(
                        f"{name} has {shown(column[0])} where {self.names[j]} needs a number."
                    )
                X[:, j] = column
                continue
            places = {label_key(level): place for place, level in enumerate(self.levels[j])}
            unknown = [cell for cell in column if label_key(cell) not in places]
            if unknown:
                known = ", ".join(map(shown, self.levels[j][:10]))
                raise ChemometricsError(
                    f"{name} has {shown(unknown[0])}, but the levels of {self.names[j]} are {known}."
                )
            X[:, j] = [places[label_key(cell)] for cell in column]
        return X

    def cells(self, run: Floats) -> list[Any]:
        """A row of X, with its levels by name."""
        return [self.levels[j][int(value)] if j in self.levels else value for j, value in enumerate(run)]

    def coded(self) -> "Design":
        X = self.X.copy()
        X[:, self.numeric] = coded(X[:, self.numeric])
        return replace(self, X=X)


def _ordered_levels(column: np.ndarray, name: str) -> list[Any]:
    """Numbers rise, and low comes before high; other levels are in order of first appearance."""
    found = levels(column, name)[0]
    if len(found) < 2:
        raise ChemometricsError(f"{name} is {shown(found[0])} in every run. Leave that factor out.")
    if not isinstance(found[0], str):
        return sorted(found)
    return found[::-1] if " ".join(map(label_key, found[::-1])) in _LOW_THEN_HIGH else found


def coding(X: Floats) -> tuple[Floats, Floats]:
    """Each column's middle and its step to 1, which in a composite design is the cube's level."""
    middle, half = (X.max(axis=0) + X.min(axis=0)) / 2, np.ptp(X, axis=0) / 2
    for j, column in enumerate(X.T):
        if half[j] <= slack(middle[j]):
            middle[j], half[j] = 0, abs(middle[j]) or 1
            continue
        distances, counts = np.unique(_shares(column), return_counts=True)
        if len(distances) == 3 and not distances[0] and counts[1] > counts[2]:
            half[j] *= distances[1]
    return middle, half


def _shares(column: Floats) -> Floats:
    """Distances from the middle of the range, whose ends are at 1."""
    half = np.ptp(column) / 2
    room = float(slack(np.abs(column).max() / half, 1))
    return tied(whole(np.abs(column - column.min() - half) / half, room), room)


def coded(X: Floats) -> Floats:
    """From -1 to 1, whatever the units."""
    middle, half = coding(X)
    return whole((X - middle) / half, slack(middle / half, 1))


def in_coded_units(X: Floats) -> Floats:
    """As `coded`, but a column that is already coded, perhaps over part of its range, stays as it is."""
    low, high = X.min(axis=0), X.max(axis=0)
    has_ends = (np.abs(X + 1) < TIE).any(axis=0) & (np.abs(X - 1) < TIE).any(axis=0)
    is_coded = has_ends | ((low >= -1 - TIE) & (low < 0) & (high <= 1 + TIE))
    return np.where(is_coded, whole(X), coded(X))


def is_level_numbers(X: Floats) -> np.ndarray:
    """Which columns number their levels 1, 2, ..., each in several runs, as Taguchi's do."""
    found = [np.unique(column) for column in whole(X).T]
    return np.array([1 < len(each) < len(X) and (each == np.arange(len(each)) + 1).all() for each in found])


def is_mixture(X: Floats) -> bool:
    """Rows have one total, to the rounding of shares such as 0.33."""
    totals = X.sum(axis=1)
    return X.shape[1] > 1 and bool(np.ptp(totals) <= 0.011 * totals.mean() > 0)


def same_runs(X: Floats) -> np.ndarray:
    """A number for each run, which its replicates share."""
    return np.unique(np.column_stack([tied(column) for column in X.T]) + 0.0, axis=0, return_inverse=True)[
        1
    ].ravel()
