"""A study's table: a header row, then a row a sample, in which any cell may hold anything."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from chemometrics.core.arrays import Floats, counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key, label_text, shown
from chemometrics.studies.declared.roles import BOOKKEEPING, EXCLUDE, ROLE
from chemometrics.xlsx.addresses import cell_address

HEADER_ROW = -1


class Fault(str):
    """What a cell holds that is neither a number nor text, as a message goes on: "holds the error #N/A"."""


class Corner(NamedTuple):
    """Where a table's header starts, counted from 0."""

    sheet: str  # with its "!"
    row: int
    column: int


@dataclass(frozen=True, eq=False)
class Records:
    """Rows are counted from 0, under the header."""

    header: tuple[float | str | None, ...]
    numbers: Floats  # NaN where a cell holds no number
    texts: dict[tuple[int, int], str]  # the other cells that are not blank
    corner: Corner | None = None
    own: frozenset[int] = frozenset()  # the user's own columns, which are shown and never calculated with
    places: np.ndarray | None = None  # where each row stands on the sheet, if they were put in order
    ranks: Mapping[int, int] = field(default_factory=dict)  # the columns' declared order

    def __len__(self) -> int:
        return len(self.numbers)

    @cached_property
    def filled(self) -> np.ndarray:
        """Rows x columns: the cells that are not blank, in any column."""
        filled = ~np.isnan(self.numbers)
        for position in self.texts:
            filled[position] = True
        return filled

    @property
    def has_content(self) -> np.ndarray:
        """The rows that hold more than a report's own bookkeeping."""
        kept_by_us = [column for heading in BOOKKEEPING if (column := self.find(heading)) is not None]
        return np.asarray(self.filled.sum(axis=1) > self.filled[:, kept_by_us].sum(axis=1))

    @cached_property
    def has_data(self) -> np.ndarray:
        """The rows that hold more than a role and the user's own notes."""
        return np.asarray(
            self.filled.sum(axis=1) > self.filled[:, [self.column(ROLE), *self.own]].sum(axis=1)
        )

    def find(self, heading: object) -> int | None:
        """The column with this heading, in any letter case."""
        return self._columns_by_key.get(label_key(heading))

    @cached_property
    def _columns_by_key(self) -> dict[str, int]:
        """Of equal headings, the first."""
        columns: dict[str, int] = {}
        for column, heading in enumerate(self.header):
            if heading is not None:
                columns.setdefault(label_key(heading), column)
        return columns

    def column(self, heading: object) -> int:
        """The column with this heading, which must be there."""
        column = self.find(heading)
        if column is None:
            raise ChemometricsError(
                f"The table's first row has no heading {shown(heading)}. Undo the change."
            )
        return column

    def other_columns(self, taken: Iterable[int | None]) -> list[int]:
        """All but those taken and the user's own. An empty one, as one just inserted is, does not count."""
        left_out = {*taken, *self.own}
        is_used = np.asarray(self.filled.any(axis=0))
        columns = []
        for column, heading in enumerate(self.header):
            if column in left_out:
                continue
            if heading is not None:
                columns.append(column)
            elif is_used[column]:
                raise ChemometricsError(
                    f"{self.address(HEADER_ROW, column)} is blank; its column needs a heading."
                )
        return self.as_declared(columns)

    def as_declared(self, columns: Iterable[int]) -> list[int]:
        """In their declared order, so that moving one changes nothing. Any other keeps its place."""
        columns = list(columns)
        ranked = iter(
            sorted((column for column in columns if column in self.ranks), key=self.ranks.__getitem__)
        )
        return [next(ranked) if column in self.ranks else column for column in columns]

    def cell(self, row: int, column: int) -> float | str | None:
        """What one cell holds."""
        number = float(self.numbers[row, column])
        return number if number == number else self.texts.get((row, column))

    def typed(self, row: int, column: int) -> float | str | None:
        """A cell as it is written again; an error becomes its name."""
        cell = self.cell(row, column)
        return cell.rpartition(" ")[2] if isinstance(cell, Fault) else cell

    def labels(self, column: int | None, checked: np.ndarray) -> list[str]:
        """A text for every row, empty for a blank. In the rows marked `checked`, an error is refused."""
        if column is None:
            return [""] * len(self)
        cells = [self.cell(row, column) for row in range(len(self))]
        has_fault = np.array([isinstance(cell, Fault) for cell in cells], bool)
        self.refuse_any(checked & has_fault, column)
        return ["" if cell is None else label_text(cell) for cell in cells]

    def roles(self, known: Sequence[str]) -> np.ndarray:
        """Each row's role: empty if it has none, and "exclude" if it holds nothing but a role."""
        column = self.column(ROLE)
        roles = np.array([text.casefold() for text in self.labels(column, self.has_data)], dtype=object)
        is_unknown = ~np.isin(roles, [*known, EXCLUDE, ""])
        self.refuse_any(self.has_data & is_unknown, column, f"A role is {', '.join(known)} or {EXCLUDE}.")
        return np.where(self.has_data, roles, EXCLUDE)

    def bad_cells(self, rows: np.ndarray, columns: Sequence[int], *, blanks: bool) -> np.ndarray:
        """Rows x `columns`: where the rows marked hold no number. `blanks` are allowed or not."""
        bad = np.isnan(self.numbers[:, columns]) & rows[:, None]
        return bad & self.filled[:, columns] if blanks else bad

    def check_numbers(self, rows: np.ndarray, columns: Sequence[int], *, blanks: bool) -> None:
        """Refuse the first of the `bad_cells`, and count the others."""
        bad = self.bad_cells(rows, columns, blanks=blanks)
        if not bad.any():
            return
        row, place = divmod(int(bad.argmax()), len(columns))
        remedy = f"Type a number, or give the row the role {EXCLUDE}."
        if bad.sum() > 1:
            remedy += f" {counted(int(bad.sum()) - 1, 'more cell')} to mend."
        raise self.refusal(row, columns[place], remedy)

    def refuse_any(self, wrong_rows: np.ndarray, column: int, remedy: str = "") -> None:
        """If a row is marked, refuse the first such row's cell in this column."""
        if wrong_rows.any():
            raise self.refusal(int(wrong_rows.argmax()), column, remedy)

    def refusal(self, row: int, column: int, remedy: str = "") -> ChemometricsError:
        """The error that names a cell and what it holds."""
        return ChemometricsError(f"{self.describe(row, column)}. {remedy}".strip())

    def sheet_row(self, row: int) -> int:
        """The number that the user sees beside a row."""
        place = row if self.places is None or row == HEADER_ROW else int(self.places[row])
        return place + 2 + (self.corner.row if self.corner else 0)

    def address(self, row: int, column: int) -> str:
        """Where the user finds a cell."""
        if self.corner is None:
            return f"Table, row {self.sheet_row(row)}, column {column + 1}"
        return self.corner.sheet + cell_address(self.sheet_row(row) - 1, self.corner.column + column)

    def describe(self, row: int, column: int) -> str:
        """Such as: Data!F12 is blank."""
        cell = self.cell(row, column)
        if cell is None:
            what = "is blank"
        elif isinstance(cell, Fault):
            what = cell
        elif isinstance(cell, str):
            what = f"is text, {shown(cell)}"
        else:
            what = f"is {shown(cell)}"
        return f"{self.address(row, column)} {what}"
