"""A1 addresses and rectangles of cells. Rows and columns count from zero.

Any layer may need an address, so this module imports nothing that is slow to load.
"""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import product
from typing import NamedTuple, TypeAlias, TypeVar

Position: TypeAlias = tuple[int, int]  # row, column
Held = TypeVar("Held")

SHEET_ROWS = 1_048_576
SHEET_COLUMNS = 16_384

_CELL = re.compile(r"\$?([A-Z]{1,3})\$?(\d+)")
_CELLS = re.compile(r"([A-Z]{1,3}\d+)(?::([A-Z]{1,3}\d+))?")
_COLUMNS = re.compile(r"([A-Z]{1,3}):([A-Z]{1,3})")
_ROWS = re.compile(r"(\d+):(\d+)")


@cache
def column_letters(index: int) -> str:
    """A for 0, Z for 25, AA for 26."""
    if index < 0:
        raise ValueError(f"There is no column {index}; the first is 0.")
    letters = ""
    while index >= 0:
        letters = chr(ord("A") + index % 26) + letters
        index = index // 26 - 1
    return letters


@cache
def column_index(letters: str) -> int:
    """0 for A, 26 for AA. The letters may be of either case."""
    if not (letters.isascii() and letters.isalpha()):
        raise ValueError(f'"{letters}" is not the letters of a column.')
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def cell_address(row: int, column: int, *, absolute: bool = False) -> str:
    """B1 for row 0 and column 1; $B$1 if `absolute`."""
    if row < 0:
        raise ValueError(f"There is no row {row}; the first is 0.")
    dollar = "$" if absolute else ""
    return f"{dollar}{column_letters(column)}{dollar}{row + 1}"


def cell_position(address: str) -> Position:
    """The row and column of B1 or $B$1."""
    match = _CELL.fullmatch(address)
    if match is None:
        raise ValueError(f'"{address}" is not the address of a cell.')
    return int(match[2]) - 1, column_index(match[1])


class Area(NamedTuple):
    """A rectangle of cells, both ends included."""

    top: int
    left: int
    bottom: int
    right: int

    @property
    def address(self) -> str:
        """A1:B2, or A1 for one cell."""
        return self._address(absolute=False)

    @property
    def absolute_address(self) -> str:
        """$A$1:$B$2, or $A$1 for one cell."""
        return self._address(absolute=True)

    def _address(self, *, absolute: bool) -> str:
        first = cell_address(self.top, self.left, absolute=absolute)
        last = cell_address(self.bottom, self.right, absolute=absolute)
        return first if first == last else f"{first}:{last}"

    @property
    def top_left(self) -> Position:
        return self.top, self.left

    @property
    def size(self) -> int:
        rows, columns = self.shape
        return rows * columns

    @property
    def shape(self) -> tuple[int, int]:
        return self.bottom - self.top + 1, self.right - self.left + 1

    @property
    def is_on_sheet(self) -> bool:
        return self.top >= 0 and self.bottom < SHEET_ROWS and self.right < SHEET_COLUMNS

    def positions(self) -> Iterator[Position]:
        """Row by row."""
        return product(range(self.top, self.bottom + 1), range(self.left, self.right + 1))

    def rows_from(self, values: Mapping[Position, Held], blank: Held) -> list[list[Held]]:
        """Those of a sheet's `values` that are in the area, with `blank` where there is none."""
        columns = range(self.left, self.right + 1)
        rows = range(self.top, self.bottom + 1)
        return [[values.get((row, column), blank) for column in columns] for row in rows]

    def holds(self, other: "Area") -> bool:
        """Whether every cell of the other is one of its own."""
        holds_rows = self.top <= other.top and other.bottom <= self.bottom
        return holds_rows and self.left <= other.left and other.right <= self.right

    def overlaps(self, other: "Area") -> bool:
        """Whether they have a cell in common."""
        shares_rows = self.top <= other.bottom and other.top <= self.bottom
        return shares_rows and self.left <= other.right and other.left <= self.right

    def resized(self, rows: int, columns: int) -> "Area":
        """The area of that shape with the same top left cell."""
        return Area(self.top, self.left, self.top + rows - 1, self.left + columns - 1)

    def within(self, extent: Position) -> "Area":
        """Whole columns end at the row of `extent`, and whole rows at its column."""
        height, width = self.shape
        last_row, last_column = extent
        bottom = min(self.bottom, last_row) if height == SHEET_ROWS else self.bottom
        right = min(self.right, last_column) if width == SHEET_COLUMNS else self.right
        return Area(self.top, self.left, bottom, right)


def parse_area(address: str) -> Area | None:
    """A1, $A$1:B2, A:B or 1:2; None for anything else."""
    plain = address.replace("$", "").upper()
    if match := _CELLS.fullmatch(plain):
        corners = match[1], match[2] or match[1]
    elif match := _COLUMNS.fullmatch(plain):
        corners = f"{match[1]}1", f"{match[2]}{SHEET_ROWS}"
    elif match := _ROWS.fullmatch(plain):
        corners = f"A{match[1]}", f"XFD{match[2]}"
    else:
        return None
    rows, columns = zip(*map(cell_position, corners), strict=True)
    area = Area(min(rows), min(columns), max(rows), max(columns))
    return area if area.is_on_sheet else None


def split_sheet(reference: str) -> tuple[str, str]:
    """The unquoted sheet name, which may be empty, and the rest."""
    sheet, _, rest = reference.rpartition("!")
    if sheet.startswith("'"):
        sheet = sheet[1:-1].replace("''", "'")
    return sheet, rest
