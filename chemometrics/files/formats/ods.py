"""OpenDocument spreadsheets, as LibreOffice saves them."""

from collections.abc import Iterator
from datetime import datetime
from functools import partial
from typing import Any

from chemometrics.core.arrays import check_size
from chemometrics.core.errors import ChemometricsError
from chemometrics.files.formats.binary import library_faults
from chemometrics.files.formats.sheets import chosen_rows
from chemometrics.files.table import Row
from chemometrics.xlsx.package import Package
from chemometrics.xlsx.streaming import Sheet

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
_ERROR = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def recognises(package: Package) -> bool:
    return package.parts.get("mimetype", b"").startswith(b"application/vnd.oasis.opendocument.spreadsheet")


def sheet_rows(package: Package, name: str | None) -> tuple[list[Row], str]:
    if b"encryption-data" in package.parts.get("META-INF/manifest.xml", b""):
        raise ChemometricsError("It is password-protected. Save a copy without the password.")
    root = package.xml("content.xml")
    hidden = {
        each.getparent().get(f"{_STYLE}name")
        for each in root.iter(f"{_STYLE}table-properties")
        if each.get(f"{_TABLE}display") == "false"
    }
    sheets = [
        Sheet(
            each.get(f"{_TABLE}name", ""),
            each.get(f"{_TABLE}style-name") not in hidden,
            partial(_lines, each),
        )
        for each in root.iterfind(f"{_OFFICE}body/{_OFFICE}spreadsheet/{_TABLE}table")
    ]
    with library_faults():
        return chosen_rows(sheets, name)


def _lines(table: Any) -> Iterator[list[Any]]:
    """Equal cells and rows are stored once with a count, and empty ones run on to the sheet's edge."""
    runs, height, width = [], 0, 0
    for row in table.iter(f"{_TABLE}table-row"):
        cells, place, count = list[Any](), 0, max(int(row.get(f"{_TABLE}number-rows-repeated", 1)), 1)
        for cell in row:
            value, repeats = _value(cell), max(int(cell.get(f"{_TABLE}number-columns-repeated", 1)), 1)
            if value != "":
                width = max(width, place + repeats)
                check_size(height + count, width, "The sheet")
                cells += [""] * (place - len(cells)) + [value] * repeats
            place += repeats
        height += count
        runs.append((cells, count))
    while runs and not runs[-1][0]:
        runs.pop()
    for cells, count in runs:
        yield from [cells] * count


def _value(cell: Any) -> Any:
    kind = None if cell.get(_ERROR) == "error" else cell.get(f"{_OFFICE}value-type")
    if kind in ("float", "percentage", "currency"):
        return float(cell.get(f"{_OFFICE}value"))
    if kind == "date":
        return datetime.fromisoformat(cell.get(f"{_OFFICE}date-value")[:19])
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true"
    for space in cell.iter(f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        space.text = " " * min(int(space.get(f"{_TEXT}c", 1)), 100)
    return "\n".join("".join(paragraph.itertext()) for paragraph in cell.iterfind(f"{_TEXT}p"))
