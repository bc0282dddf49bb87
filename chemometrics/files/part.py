"""Spectra as a format gives them, and one file's part of the table. Neither has an object for each point."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np

from chemometrics.core.arrays import MAX_COLUMNS, Floats
from chemometrics.core.wavelengths import dressed_wavelengths
from chemometrics.files.table import Column, Table, count_gaps, summary

Item = TypeVar("Item")


@dataclass(frozen=True)
class Spectra:
    """Spectra of one channel, on one axis."""

    axis: Floats  # points
    values: Floats  # spectra x points
    y_unit: str = ""
    x_unit: str = ""
    titles: Sequence[str] = ()
    channel: str = ""
    is_result: bool = False  # the channel that the instrument worked out from the others
    others: Sequence[Column] = ()  # what else the file tells of each spectrum
    notes: Sequence[str] = ()


@dataclass
class Part:
    """A table whose columns of wavelengths, if it has any, are one matrix."""

    source: str
    others: list[Column]
    places: list[int]  # for each of `others`, how many points of the axis stand before it
    axis: Floats  # points
    spectra: Floats  # rows x points
    notes: list[str] = field(default_factory=list)
    has_header: bool = True
    y_unit: str = ""
    x_unit: str = ""
    is_turned: bool = False  # the file did not have a row a sample
    has_own_names: bool = True  # rather than rows that were numbered here
    details: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, source: str, columns: list[Column], **facts: Any) -> "Part":
        if sum(isinstance(column.name, float) for column in columns) < 3:
            dressed = dressed_wavelengths([None if column.is_text else column.name for column in columns])
            columns = [
                replace(one, name=dressed.by_place.get(place, one.name)) for place, one in enumerate(columns)
            ]
            facts["x_unit"] = facts.get("x_unit") or dressed.unit
        is_point = [isinstance(column.name, float) and not column.is_text for column in columns]
        has_axis = sum(is_point) > 2
        others, places, points = [], [], list[Column]()
        for column, belongs in zip(columns, is_point, strict=True):
            if belongs and has_axis:
                points.append(column)
            else:
                others.append(column)
                places.append(len(points))
        spectra = np.array([each.values for each in points]).reshape(len(points), len(columns[0].values)).T
        axis = np.array([each.name for each in points], float)
        return cls(
            source, others, [MAX_COLUMNS if 0 < n == len(axis) else n for n in places], axis, spectra, **facts
        )

    @property
    def rows(self) -> int:
        return len(self.spectra)

    @property
    def width(self) -> int:
        return len(self.others) + len(self.axis)

    def table(self) -> Table:
        points = [*map(Column, self.axis.tolist(), self.spectra.T)]
        columns = _merged(points, zip(self.places, self.others, strict=True))
        units = (self.y_unit, self.x_unit) if self.y_unit or self.x_unit else ()
        return Table(self.source, columns, self.notes, self.has_header, units, self.details)

    def summary(self) -> str:
        numeric = [pair for pair in zip(self.places, self.others, strict=True) if not pair[1].is_text]
        names = _merged(self.axis.tolist(), [(place, column.name) for place, column in numeric])
        gaps = int(np.isnan(self.spectra).sum()) + count_gaps([column for _, column in numeric])
        return summary(self.rows, names, [column.title for column in self.others if column.is_text], gaps)


def _merged(points: list[Item], others: Iterable[tuple[int, Item]]) -> list[Item]:
    merged, done = list[Item](), 0
    for place, other in others:
        merged += [*points[done:place], other]
        done = place
    return merged + points[done:]
