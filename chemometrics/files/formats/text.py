"""Delimited text: from lines to rows of cells."""

import re
from dataclasses import dataclass, replace
from itertools import accumulate

import numpy as np

from chemometrics.core.arrays import MAX_CELLS, MAX_COLUMNS, MAX_ROWS
from chemometrics.core.errors import ChemometricsError
from chemometrics.files.formats import sections
from chemometrics.files.formats.bulk import Bulk, find_bulk
from chemometrics.files.formats.delimiters import DELIMITERS, filled_lines, find_delimiter, records
from chemometrics.files.table import Reading, Row

_SAMPLED_LINES = 40
_MOST_OTHER_LINES = 1000  # of titles and footers, when a table's size is judged by its file's


@dataclass
class Text:
    rows: list[Row]  # empty ones too, but not those that `bulk` hides
    delimiter: str
    notes: list[str]
    core: range = range(0)  # lines that surely belong to the table
    bulk: Bulk | None = None

    def without_bulk(self) -> "Text":
        hidden = self.bulk.rows(self.bulk.hidden) if self.bulk else []
        return replace(self, rows=sorted(self.rows + hidden), bulk=None)


def split(text: str, reading: Reading) -> Text:
    if text.count("\n") > 2 * MAX_ROWS and not reading.lines:
        raise _too_many_rows()
    lines = text.split("\n", reading.lines[1] if reading.lines else -1)
    lines = reading.within_lines(lines if lines[-1] else lines[:-1])
    delimiter, first, notes = reading.delimiter, reading.lines[0] if reading.lines else 1, []
    if hint := re.fullmatch(r'"?sep=(.)"?\W*', "".join(lines[:1])):
        delimiter, lines, first = delimiter or hint[1], lines[1:], first + 1
    bulk, run = _quickly(lines, first, delimiter, reading), range(0)
    if bulk is None or len(lines) - len(bulk.lines) >= sections.FEWEST_LINES:
        runs = sections.numeric_runs(lines)
        if not reading.lines and (wanted := sections.main_table(lines, runs, first)):
            notes = sections.describe(runs, wanted, first)
            lines, first = lines[wanted.start : wanted.stop], first + wanted.start
            bulk, runs = _quickly(lines, first, delimiter, reading), sections.numeric_runs(lines)
        run = sections.dominant(lines, runs)
        if bulk and run and not first + run.start <= bulk.hidden.start < first + run.stop:
            bulk = None  # it was a long list of settings
    if bulk:
        delimiter, hidden = bulk.delimiter, bulk.hidden
        rows = _rows(lines[: hidden.start - first], first, delimiter)
        rows += _rows(lines[hidden.stop - first :], hidden.stop, delimiter)
        core = range(bulk.first, bulk.first + len(bulk.lines))
    else:
        if delimiter is None:
            filled = filled_lines(lines[run.start : run.stop] or lines)
            half = filled[len(filled) // 2 :]  # past any preamble
            delimiter = find_delimiter(lines, half[:: max(1, len(half) // _SAMPLED_LINES)])
        _check_size(lines, delimiter, reading)
        rows, core = _rows(lines, first, delimiter), range(first + run.start, first + run.stop)
    return Text(rows, delimiter, notes, core, bulk)


def separation(delimiter: str) -> str:
    name = next((name for name, mark in DELIMITERS.items() if mark == delimiter), f'"{delimiter}"')
    return f", separated by {name}s" if delimiter else ""


def _rows(lines: list[str], first: int, delimiter: str) -> list[Row]:
    return [Row(first + offset, cells) for offset, cells in records(lines, delimiter)]


def _quickly(lines: list[str], first: int, delimiter: str | None, reading: Reading) -> Bulk | None:
    typical = [lines[len(lines) * eighths // 8] for eighths in (4, 5, 6)] if lines else [""]
    if len(lines) < Bulk.FEWEST_LINES or len(filled_lines(typical)) < len(typical):
        return None
    try:
        delimiter = find_delimiter(lines, typical) if delimiter is None else delimiter
    except ChemometricsError:  # more lines may tell
        return None
    _check_size(lines, delimiter, reading)
    return find_bulk(lines, first, delimiter, reading)


def _check_size(lines: list[str], delimiter: str, reading: Reading) -> None:
    """Before any cell is made. What passes here is counted exactly once the table is found."""
    size = sum(map(len, lines)) + len(lines)
    if size < MAX_COLUMNS:
        return
    rows = len(lines) - lines.count("")
    if rows > (MAX_COLUMNS if reading.samples_in_columns else MAX_ROWS) + _MOST_OTHER_LINES:
        raise _too_many_rows(in_columns=bool(reading.samples_in_columns))
    sample = [line for line in lines[:: 1 + len(lines) // 9] if line] or [""]
    widths = sorted(_width(line, delimiter) for line in sample)
    width = widths[len(widths) // 2]
    if width > MAX_COLUMNS and not reading.samples_in_columns:
        raise ChemometricsError(
            f"It has {width:,} cells in a line, and a sheet holds {MAX_COLUMNS:,} columns. If they are "
            "samples, give --samples-in-columns."
        )
    is_large = size > 2 * MAX_CELLS or 2 * width * rows > MAX_CELLS
    if width > MAX_ROWS or (is_large and _passes(MAX_CELLS + MAX_COLUMNS, lines, delimiter)):
        raise ChemometricsError(f"It has more than the limit of {MAX_CELLS:,} cells.")


def _passes(limit: int, lines: list[str], delimiter: str) -> bool:
    """Whether there are more cells. It stops counting once there are."""
    if delimiter != " ":
        counts = (line.count(delimiter or "\n") + 1 for line in lines)
    else:
        step = 1 + len(lines) // 1000
        pieces = (" ".join(["", *lines[start : start + step]]) for start in range(0, len(lines), step))
        filled = (np.frombuffer(piece.encode("ascii", "replace"), np.uint8) > ord(" ") for piece in pieces)
        counts = (int(np.count_nonzero(each[1:] > each[:-1])) for each in filled)
    return any(cells > limit for cells in accumulate(counts))


def _width(line: str, delimiter: str) -> int:
    if delimiter == " ":
        return len(line.split(None, MAX_ROWS))
    return line.rstrip(f"{delimiter} ").count(delimiter) + 1 if delimiter else 1


def _too_many_rows(*, in_columns: bool = False) -> ChemometricsError:
    held = f"{MAX_COLUMNS:,} columns" if in_columns else f"{MAX_ROWS:,} rows"
    return ChemometricsError(
        f"It has more lines than the {held} that a sheet holds; --lines reads part of it."
    )
