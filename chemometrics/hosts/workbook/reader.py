"""A workbook's typed values, formulas and names. Stored results are never read."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal

from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import Translator, TranslatorError
from openpyxl.utils.datetime import to_excel
from openpyxl.utils.escape import unescape
from xlsxwriter.utility import xl_cell_to_rowcol, xl_rowcol_to_cell

from chemometrics.core.arrays import MAX_CELLS
from chemometrics.core.errors import ChemometricsError
from chemometrics.files.package import Package
from chemometrics.hosts.workbook.plain_numbers import without_plain_numbers
from chemometrics.hosts.workbook.tables import Table, read_tables
from chemometrics.sheet.cell import Cell, CellError
from chemometrics.xlsx.addresses import Area, Position, parse_area


@dataclass(eq=False)
class Formula:
    sheet: str
    area: Area  # a spilling formula's changes with its result
    text: str  # without "="
    kind: Literal["plain", "array", "spill", "data table"]
    stored_area: Area


@dataclass
class Sheet:
    part: str
    typed: dict[Position, Cell] = field(default_factory=dict)
    formulas: list[Formula] = field(default_factory=list)


@dataclass
class Contents:
    sheets: dict[str, Sheet]
    names: dict[tuple[str, str], str]  # (sheet or "", upper-case name): its formula
    dates_from_1904: bool
    tables: dict[str, Table] = field(default_factory=dict)  # by upper-case name

    def sheet_named(self, name: str) -> str | None:
        return next((known for known in self.sheets if known.casefold() == name.casefold()), None)


def read(package: Package) -> Contents:
    try:
        return _read(package)
    except ChemometricsError:
        raise
    except (LookupError, ValueError, TypeError, AttributeError, StopIteration) as error:
        raise package.damaged() from error


def _read(package: Package) -> Contents:
    book_part = package.workbook_part
    book, links = package.xml(book_part), package.links(book_part)
    tables = [package.xml(part) for kind, part in links.values() if kind == "sharedStrings"]
    strings = [_text(item) for table in tables for item in table.iterfind("{*}si")]
    listed = book.find("{*}sheets").findall("{*}sheet")
    sheets = {}
    for entry in listed:
        kind, part = links[next(value for key, value in entry.items() if key.endswith("}id"))]
        if kind == "worksheet":
            sheets[entry.get("name")] = _read_sheet(package, part, entry.get("name"), strings)
    names = {}
    for name in book.iterfind("{*}definedNames/{*}definedName"):
        scope = name.get("localSheetId")
        names[listed[int(scope)].get("name") if scope else "", name.get("name").upper()] = name.text or ""
    from_1904 = any(item.get("date1904") in ("1", "true") for item in book.iterfind("{*}workbookPr"))
    return Contents(sheets, names, from_1904, read_tables(package, sheets))


def cells_of(sheet_xml: Any) -> Iterator[tuple[Position, Any]]:
    """Each cell's element with its position, which a file may leave implied."""
    row = -1
    for line in sheet_xml.iterfind("{*}sheetData/{*}row"):
        row, column = int(line.get("r", row + 2)) - 1, -1
        line.set("r", str(row + 1))
        for cell in line.iterfind("{*}c"):
            column = xl_cell_to_rowcol(cell.get("r"))[1] if cell.get("r") else column + 1
            yield (row, column), cell


def _read_sheet(package: Package, part: str, name: str, strings: list[str]) -> Sheet:
    numbers, rest = without_plain_numbers(package.parts.get(part, b""))
    sheet = Sheet(part, numbers)
    shared: dict[str, tuple[str, str]] = {}
    for position, cell in cells_of(package.xml(part, rest)):
        element = cell.find("{*}f")
        if element is not None:
            sheet.formulas.append(_formula(name, position, cell, element, shared))
        elif (value := _value(cell, strings)) is not None:
            sheet.typed[position] = value
    if sum(rows * columns for rows, columns in (each.area.shape for each in sheet.formulas)) > MAX_CELLS:
        raise ChemometricsError(
            f"The formulas of sheet {name} fill more than the limit of {MAX_CELLS:,} cells."
        )
    for formula in sheet.formulas:
        for position in formula.area.positions():
            sheet.typed.pop(position, None)
    return sheet


def _formula(sheet: str, position: Position, cell: Any, element: Any, shared: dict) -> Formula:
    area, text, kind = Area(*position, *position), element.text or "", element.get("t")
    if kind in ("array", "dataTable"):
        area = parse_area(element.get("ref", "")) or area
        if kind == "dataTable":
            return Formula(sheet, area, "TABLE()", "data table", area)
        return Formula(sheet, area, text, "spill" if cell.get("cm") else "array", area)
    if kind == "shared":
        here = xl_rowcol_to_cell(*position)
        first, origin = shared.setdefault(element.get("si"), (text, here))
        try:
            text = text or Translator(f"={first}", origin).translate_formula(here)[1:]
        except (TokenizerError, TranslatorError):
            text = ""  # reported as unreadable
    return Formula(sheet, area, text, "plain", area)


def _value(cell: Any, strings: list[str]) -> Cell | None:
    kind, stored = cell.get("t", "n"), cell.findtext("{*}v")
    if kind == "inlineStr":
        return "".join(map(_text, cell.iterfind("{*}is")))
    if not stored:
        return None
    match kind:
        case "n":
            if not math.isfinite(float(stored)):
                raise ValueError(stored)
            return float(stored)
        case "s":
            return strings[int(stored)]
        case "b":
            return stored in ("1", "true")
        case "e":
            return CellError(stored)
        case "d":
            return float(to_excel(datetime.fromisoformat(stored.rstrip("Z"))))
    return unescape(stored)


def _text(item: Any) -> str:
    return unescape("".join(run.text or "" for run in (*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t"))))
