"""A table's body by columns, whether its cells were split one by one or read in bulk."""

import re
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.files import numerals
from chemometrics.files.formats.bulk import Bulk
from chemometrics.files.table import Raw, Reading, Row

_CODE = re.compile(r"0\d+|\d{16,}")  # 007 and long serial numbers would lose digits
_VERSION = re.compile(r"\d+\.(\d+)")
_ROWS_FOR_CODES = 50


class Body:
    def __init__(self, rows: list[Row], mark: str, reading: Reading) -> None:
        self._rows, self.mark, self.width = rows, mark, len(rows[0].cells)
        self.missing = numerals.MISSING.union(reading.missing)
        self.lines: Sequence[int] = [row.line for row in rows]
        self._numbers: dict[int, Floats | None] = {}

    @property
    def height(self) -> int:
        return len(self.lines)

    @property
    def rows(self) -> list[Row]:
        return self._rows

    @cached_property
    def _columns(self) -> list[tuple[Raw, ...]]:
        return [*zip(*(row.cells for row in self.rows), strict=True)]

    def cells(self, place: int) -> Sequence[Raw]:
        return self._columns[place]

    def is_filled(self, place: int) -> bool:
        return any(cell != "" for cell in self.cells(place))

    def has_codes(self, place: int) -> bool:
        return has_codes(self.cells(place))

    def numbers(self, place: int) -> Floats | None:
        """With NaN for a gap; None if the column has words, or percentages, which want a note."""
        if place not in self._numbers:
            self._numbers[place] = plain_or_missing(self.cells(place), self.mark, self.missing)
        return self._numbers[place]


class BulkBody(Body):
    """`rows` lack those that `bulk` hides. They are split only if something asks for their cells."""

    def __init__(self, rows: list[Row], reading: Reading, bulk: Bulk, numbers: Floats) -> None:
        super().__init__(rows, bulk.mark, reading)
        self._bulk, self._skipped = bulk, rows[0].line - bulk.first
        self._matrix = numbers[self._skipped :]
        self.lines = range(rows[0].line, rows[-1].line + 1)

    @cached_property
    def rows(self) -> list[Row]:
        return self._first_rows(self.height)

    def _first_rows(self, count: int) -> list[Row]:
        wanted = range(self.lines[0], self.lines[:count][-1] + 1)
        return [Row(line, cells[: self.width]) for line, cells in self._bulk.rows(wanted)]

    @cached_property
    def _start(self) -> list[tuple[Raw, ...]]:
        return [*zip(*(row.cells for row in self._first_rows(_ROWS_FOR_CODES)), strict=True)]

    def cells(self, place: int) -> Sequence[Raw]:
        if place in self._bulk.texts:
            return self._bulk.texts[place][self._skipped :]
        return super().cells(place)

    def is_filled(self, place: int) -> bool:
        return place not in self._bulk.texts or super().is_filled(place)

    def has_codes(self, place: int) -> bool:
        if place in self._bulk.texts:
            return super().has_codes(place)
        is_whole = self._matrix[0, place] % 1 == 0
        return (
            is_whole and any(map(_CODE.fullmatch, map(str, self._start[place]))) and super().has_codes(place)
        )

    def numbers(self, place: int) -> Floats | None:
        return super().numbers(place) if place in self._bulk.texts else self._matrix[:, place]


def in_bulk(rows: list[Row], mark: str, reading: Reading, bulk: Bulk) -> BulkBody | None:
    """If the body is just the bulk, less any header, and nothing stands beside it."""
    last, width = bulk.first + len(bulk.lines) - 1, len(rows[0].cells)
    is_same = bulk.first <= rows[0].line < bulk.hidden.start and rows[-1].line == last and mark == bulk.mark
    if not is_same or len(rows) + len(bulk.hidden) != last + 1 - rows[0].line or bulk.numbers is None:
        return None
    if width > bulk.width or any(any(bulk.texts.get(place, "?")) for place in range(width, bulk.width)):
        return None
    return BulkBody(rows, reading, bulk, bulk.numbers)


def has_versions(cells: Sequence[Raw]) -> bool:
    """Names such as 1.9 and 1.10, of which a number would lose a 0 that others do not have."""
    decimals = [match[1] for cell in cells if isinstance(cell, str) and (match := _VERSION.fullmatch(cell))]
    return len(set(map(len, decimals))) > 1 and any(len(one) > 1 and one.endswith("0") for one in decimals)


def has_codes(cells: Sequence[Raw]) -> bool:
    starts_so = any(_CODE.fullmatch(cell) for cell in cells[:_ROWS_FOR_CODES] if isinstance(cell, str))
    return starts_so and all(str(cell).isdecimal() for cell in cells)


def plain_or_missing(cells: Sequence[Raw], mark: str, missing: frozenset[str]) -> Floats | None:
    plain = numerals.plain_numbers(cells, mark) if missing.isdisjoint(cells) else None
    if plain is not None:
        return plain
    values = []
    for cell in cells:
        value = np.nan if cell in missing else numerals.number(cell, mark)
        if value is None or (isinstance(cell, str) and cell.endswith("%")):
            return None
        values.append(value)
    return np.array(values)
