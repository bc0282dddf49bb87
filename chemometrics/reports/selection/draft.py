"""All that a report is made from, and that a refresh reads back from it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

import numpy as np

from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import AS_REPORTED
from chemometrics.files.conversion import Units
from chemometrics.studies.columns import Uses, uses_of
from chemometrics.studies.declared.forms import Kind
from chemometrics.studies.declared.roles import ROLE
from chemometrics.studies.records import Corner, Records

MAX_CELLS = 5_000_000
MAX_SAMPLES = 50_000
MAX_VARIABLES = 16_000
_MOST_OTHER_COLUMNS = 14  # of labels and responses, which do not count towards the cells
UNITS = "units"  # in a draft's origin
_PLAIN_NUMBER = re.compile(r"0|[1-9][0-9]{0,14}")
ON_DATA_SHEET = Corner("Data!", 0, 0)

Cells: TypeAlias = Sequence[Any] | np.ndarray
Headed: TypeAlias = tuple[float | str, Cells]


@dataclass(frozen=True)
class Draft:
    """A report without its sheets."""

    kind: Kind
    records: Records
    responses: Sequence[float | str]  # their headings
    settings: dict[str, Any]  # by label; those that are absent are chosen, or get their default
    origin: dict[str, Any] = field(default_factory=dict)  # the user's names for our columns
    notes: Sequence[str] = ()
    details: Sequence[str] = ()  # for the sheet Source alone

    @property
    def units(self) -> Units:
        """Those that its first files stated."""
        return Units(*self.origin.get(UNITS, ()))

    @property
    def uses(self) -> Uses:
        """What each column is for."""
        return uses_of(self.kind, self.records, self.responses)


@dataclass(frozen=True)
class Further:
    """The rows of further files, in the columns of a report's table."""

    records: Records
    notes: Sequence[str] = ()
    has_names: bool = False  # of their own, rather than numbers that we gave them


def names_as_cells(names: Sequence[str]) -> list[float | str]:
    """Numbers stay numbers, so that a spreadsheet sorts 2 before 10."""
    return [float(name) if _PLAIN_NUMBER.fullmatch(name) else name for name in names]


def records_of(columns: Sequence[Headed]) -> Records:
    """From headings and columns of numbers, or of cells in which None, NaN and empty text are blank."""
    rows = len(columns[0][1])
    check_table_size(rows, len(columns))
    numbers = np.full((rows, len(columns)), np.nan)
    texts: dict[tuple[int, int], str] = {}
    for column, (_, cells) in enumerate(columns):
        if isinstance(cells, np.ndarray) and cells.dtype == float:
            numbers[:, column] = cells
            continue
        for row, cell in enumerate(cells):
            if isinstance(cell, str):
                if cell:
                    texts[row, column] = cell
            elif cell is not None:
                numbers[row, column] = cell
    return Records(tuple(heading for heading, _ in columns), numbers, texts, ON_DATA_SHEET)


def columns_of(records: Records) -> list[Headed]:
    """What `records_of` takes."""
    return [
        (heading or "", [records.cell(row, column) for row in range(len(records))])
        for column, heading in enumerate(records.header)
    ]


def picked_rows(records: Records, rows: Sequence[int]) -> Records:
    """These rows, in this order."""
    new_rows = {old: new for new, old in enumerate(rows)}
    texts = {
        (new_rows[row], column): text for (row, column), text in records.texts.items() if row in new_rows
    }
    return replace(records, numbers=records.numbers[list(rows)], texts=texts, corner=ON_DATA_SHEET)


def with_column(records: Records, heading: str, cells: Cells, *, is_own: bool) -> Records:
    """In place of any column of that heading, and at the right."""
    kept = [place for place in range(len(records.header)) if place != records.find(heading)]
    records = appended_columns(picked_columns(records, kept), [(heading, cells)])
    return records if is_own else replace(records, own=records.own - {len(kept)})


def picked_columns(records: Records, columns: Sequence[int]) -> Records:
    """These columns, in this order."""
    if list(columns) == list(range(len(records.header))):
        return records
    new_places = {old: new for new, old in enumerate(columns)}
    return Records(
        tuple(records.header[column] for column in columns),
        records.numbers[:, columns],
        {(row, new_places[old]): text for (row, old), text in records.texts.items() if old in new_places},
        ON_DATA_SHEET,
        frozenset(new_places[old] for old in records.own if old in new_places),
        ranks={new_places[old]: rank for old, rank in records.ranks.items() if old in new_places},
    )


def appended_columns(records: Records, own: Sequence[Headed]) -> Records:
    """With further columns at the right, which enter no figure."""
    if not own:
        return records
    more = records_of(own)
    start = len(records.header)
    return Records(
        records.header + more.header,
        np.hstack([records.numbers, more.numbers]),
        records.texts | {(row, start + column): text for (row, column), text in more.texts.items()},
        ON_DATA_SHEET,
        records.own | set(range(start, start + len(own))),
        ranks=records.ranks,
    )


def under_headings(more: Records, table: Records, role: str) -> Records:
    """The rows of `more` with this role, in the columns of `table`; one that they lack stays blank."""
    cells = dict(columns_of(more)) | {ROLE: [role] * len(more)}
    blank = [None] * len(more)
    known = [heading for heading in table.header if heading is not None]
    records = records_of([(heading, cells.get(heading, blank)) for heading in known])
    return with_reported(
        records, [(heading, column) for heading, column in cells.items() if heading not in known]
    )


def with_reported(records: Records, others: Sequence[Headed]) -> Records:
    """Of further files' other columns, those that keep results such as >10 must come along."""
    return appended_columns(
        records, [(title, cells) for title, cells in others if str(title).endswith(AS_REPORTED)]
    )


def check_table_size(rows: int, columns: int) -> None:
    """Refuse a table that would make the report too slow to use."""
    if rows * (columns - _MOST_OTHER_COLUMNS) > MAX_CELLS or rows > MAX_SAMPLES or columns > MAX_VARIABLES:
        raise ChemometricsError(
            f"The table would have {rows:,} rows and {columns:,} columns; a report takes {MAX_SAMPLES:,} "
            f"rows, {MAX_VARIABLES:,} columns and {MAX_CELLS:,} cells. Choose fewer with --x or --lines."
        )


def appended(records: Records, more: Records) -> Records:
    """`more` has the same columns, and perhaps further own ones."""
    further = more.header[len(records.header) :]
    records = appended_columns(records, [(heading or "", [None] * len(records)) for heading in further])
    check_table_size(len(records) + len(more), len(records.header))
    texts = {(row + len(records), column): text for (row, column), text in more.texts.items()}
    return replace(records, numbers=np.vstack([records.numbers, more.numbers]), texts=records.texts | texts)
