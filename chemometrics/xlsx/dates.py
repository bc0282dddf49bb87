"""Which of a sheet's numbers are shown as dates or times."""

import re
from collections.abc import Sequence
from datetime import datetime, time

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from chemometrics.xlsx.addresses import Position, column_index, column_letters
from chemometrics.xlsx.package import Package

_STYLES = "xl/styles.xml"
_STYLE = re.compile(rb'\bs="(\d+)"')


def date_cells(package: Package, part: str, columns: Sequence[int]) -> list[Position]:
    """The cells of these columns that have such a format."""
    styles = _date_styles(package) if columns and _STYLES in package.parts else set()
    if not styles:
        return []
    letters = "|".join(map(column_letters, columns))
    cells = []
    for tag in re.finditer(rf'<(?:\w+:)?c [^>]*?\br="({letters})(\d+)"[^>]*'.encode(), package.parts[part]):
        style = _STYLE.search(tag[0])
        if style and int(style[1]) in styles:
            cells.append((int(tag[2]) - 1, column_index(tag[1].decode())))
    return cells


def _date_styles(package: Package) -> set[int]:
    xml = package.xml(_STYLES)
    formats = {str(number): code for number, code in BUILTIN_FORMATS.items()}
    formats |= {
        one.get("numFmtId", ""): one.get("formatCode", "") for one in xml.iterfind("{*}numFmts/{*}numFmt")
    }
    styles = enumerate(xml.iterfind("{*}cellXfs/{*}xf"))
    return {place for place, style in styles if is_date_format(formats.get(style.get("numFmtId", ""), ""))}


def date_text(serial: float, *, from_1904: bool) -> str:
    """Such as 2024-03-01 or 2024-03-01 10:15:00, which sort as they should."""
    moment = from_excel(serial, MAC_EPOCH if from_1904 else WINDOWS_EPOCH)
    if isinstance(moment, datetime) and moment.time() == time():
        return moment.date().isoformat()
    return str(moment)
