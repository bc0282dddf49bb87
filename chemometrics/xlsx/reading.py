"""The sheets, names and cells in a workbook's parsed XML."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Any, TypeVar

from openpyxl.utils.datetime import to_excel
from openpyxl.utils.escape import unescape

from chemometrics.core.errors import ChemometricsError
from chemometrics.xlsx.addresses import Area, Position, cell_position, parse_area
from chemometrics.xlsx.package import Package

ErrorType = TypeVar("ErrorType")


@contextmanager
def faults_as_damage(package: Package) -> Iterator[None]:
    """Within it, XML that lacks what every workbook has gives the package's one clear error."""
    try:
        yield
    except ChemometricsError:
        raise
    except (LookupError, ValueError, TypeError, AttributeError, StopIteration) as error:
        raise package.damaged() from error


def worksheet_parts(package: Package) -> dict[str, str]:
    """The part of each sheet of cells, by the sheet's name and in the order of the tabs."""
    links = package.links(package.workbook_part)
    parts = {}
    for entry in _listed_sheets(package.xml(package.workbook_part)):
        link_id = next(value for key, value in entry.items() if key.endswith("}id"))
        kind, part = links[link_id]
        if kind == "worksheet":
            parts[entry.get("name")] = part
    return parts


def defined_names(package: Package) -> list[tuple[str, str, str]]:
    """For each: the sheet that it belongs to or "", the name, and its formula."""
    book = package.xml(package.workbook_part)
    sheets = _listed_sheets(book)
    names = []
    for name in book.iterfind("{*}definedNames/{*}definedName"):
        scope = name.get("localSheetId")
        sheet = sheets[int(scope)].get("name") if scope else ""
        names.append((sheet, name.get("name"), name.text or ""))
    return names


def has_dates_from_1904(package: Package) -> bool:
    """Whether day 0 is in 1904, as on old Macs, rather than in 1900."""
    book = package.xml(package.workbook_part)
    return any(item.get("date1904") in ("1", "true") for item in book.iterfind("{*}workbookPr"))


def shared_strings(package: Package) -> list[str]:
    """The texts that cells refer to by number."""
    links = package.links(package.workbook_part).values()
    tables = [package.xml(part) for kind, part in links if kind == "sharedStrings"]
    return [_text(item) for table in tables for item in table.iterfind("{*}si")]


def cells_of(sheet_xml: Any) -> Iterator[tuple[Position, Any]]:
    """Each cell's element with its position, which a file may leave implied. Rows get their numbers."""
    row = -1
    for line in sheet_xml.iterfind("{*}sheetData/{*}row"):
        row = int(line.get("r", row + 2)) - 1
        line.set("r", str(row + 1))
        column = -1
        for cell in line.iterfind("{*}c"):
            address = cell.get("r")
            column = cell_position(address)[1] if address else column + 1
            yield (row, column), cell


def formula_area(position: Position, formula: Any) -> Area:
    """The cells that are filled by the formula whose element is at that position."""
    one_cell = Area(*position, *position)
    if formula.get("t") in ("array", "dataTable"):
        return parse_area(formula.get("ref", "")) or one_cell
    return one_cell


def cell_value(
    cell: Any, strings: list[str], as_error: Callable[[str], ErrorType]
) -> float | str | bool | ErrorType | None:
    """What a cell's element holds, typed or stored as a result. A date is its serial number."""
    kind = cell.get("t", "n")
    if kind == "inlineStr":
        return "".join(map(_text, cell.iterfind("{*}is")))
    stored = cell.findtext("{*}v")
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
            return as_error(stored)
        case "d":
            return float(to_excel(datetime.fromisoformat(stored.rstrip("Z"))))
    return unescape(stored)


def _listed_sheets(book: Any) -> list[Any]:
    return book.find("{*}sheets").findall("{*}sheet")


def _text(item: Any) -> str:
    runs = (*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t"))
    return unescape("".join(run.text or "" for run in runs))
