"""What workbooks of every format share: cells as rows, and the choice of a sheet."""

import re
from collections.abc import Iterable, Sequence
from datetime import datetime, time
from typing import Any

from chemometrics.core.arrays import check_size
from chemometrics.core.errors import ChemometricsError
from chemometrics.files.numerals import MISSING, is_numeral
from chemometrics.files.table import Raw, Row, listed
from chemometrics.xlsx.streaming import Sheet

_READ_ME = re.compile(
    r"(?i)\W*(read.?me|lies.?mich|lisez.?moi|notes?|info(rmation)?|about|cover|contents|description|"
    r"instructions?|legend|licen[cs]e|meta.?data|settings)\b"
)
_SAMPLED_ROWS, _MANY_NUMBERS = 50, 50


def chosen_rows(sheets: list[Sheet], name: str | None) -> tuple[list[Row], str]:
    """The rows of the sheet that is named, or Data, or the first with a table; and a note of which it is."""
    titles = [sheet.title for sheet in sheets]
    wanted = [sheet for sheet in sheets if sheet.title.casefold() == (name or "data").casefold()]
    if name and not wanted:
        raise ChemometricsError(f'--sheet: there is no sheet "{name}". The sheets are {listed(titles)}.')
    best: tuple[int, str, list[Row]] | None = None
    for sheet in wanted or sorted(
        sheets, key=lambda each: (not each.is_visible, bool(_READ_ME.match(each.title)))
    ):
        rows = as_rows(sheet.lines())
        numbers, is_table = _numbers(rows)
        if wanted or is_table or numbers > (best[0] if best else 0):
            is_aside = best and (_READ_ME.match(sheet.title) or not sheet.is_visible)
            best = best if is_aside else (numbers, sheet.title, rows)
        if wanted or is_table:
            break
    if best is None:
        raise ChemometricsError("No sheet has a table of numbers.")
    others = [title for title in titles if title != best[1]]
    note = f"sheet {best[1]}"
    if others:
        note += f" (--sheet chooses among {listed(others)})"
    return best[2], note


def _numbers(rows: list[Row]) -> tuple[int, bool]:
    """How many there are, and whether they make a table. A read-me has them here and there among words."""
    filled = [row.cells for row in rows if any(cell != "" for cell in row.cells)]
    filled = filled[:: 1 + len(filled) // _SAMPLED_ROWS]
    columns = [[cell for cell in column if cell not in MISSING] for column in zip(*filled, strict=True)]
    counts = [sum(map(is_numeral, column)) for column in columns]
    is_table = any(
        count > 2 and count >= 0.75 * len(column) for count, column in zip(counts, columns, strict=True)
    )
    return sum(counts), is_table or sum(counts) > _MANY_NUMBERS


def as_rows(lines: Iterable[Sequence[Any]]) -> list[Row]:
    """A spreadsheet's cells, as rows that are empty or of one length."""
    rows, width, cells = [], 0, 0
    for line, values in enumerate(lines, 1):
        row = [value if type(value) is float else _raw(value) for value in values]
        cells += len(row)
        while row and row[-1] == "":
            row.pop()
        width = max(width, len(row))
        check_size(line, max(width, cells // line), "The sheet")
        rows.append(Row(line, row))
    for _, row in rows:
        row += [""] * (width - len(row) if row else 0)
    return rows


def _raw(value: Any) -> Raw:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return "" if value is None else str(value).strip()
