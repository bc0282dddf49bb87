"""A workbook's Tables, and the cells that a reference such as Lots[Mass] stands for."""

from collections.abc import Mapping
from typing import Any

from openpyxl.utils.escape import unescape

from chemometrics.hosts.syntax.structured import REFERENCE, Table
from chemometrics.hosts.workbook.values import CannotCalculate
from chemometrics.xlsx.addresses import Area, Position, parse_area
from chemometrics.xlsx.package import Package

__all__ = ["Table", "cells_named", "read_tables"]


def read_tables(package: Package, sheets: Mapping[str, Any]) -> dict[str, Table]:
    tables = {}
    for name, sheet in sheets.items():
        links = package.links(sheet.part) if package.links_part(sheet.part) in package.parts else {}
        for xml in (package.xml(part) for kind, part in links.values() if kind == "table"):
            area = parse_area(xml.get("ref"))
            if area is None:
                raise package.damaged()
            columns = [unescape(each.get("name")) for each in xml.iterfind("{*}tableColumns/{*}tableColumn")]
            ends = xml.get("headerRowCount", "1") != "0", xml.get("totalsRowCount", "0") != "0"
            tables[xml.get("displayName").upper()] = Table(name, *area[:3], columns, *ends)
    return tables


def cells_named(
    written: str, tables: Mapping[str, Table], sheet: str, at: Position
) -> tuple[str, Area] | None:
    """For a formula `at` that place on that `sheet`; None if `written` refers to no Table."""
    found = REFERENCE.fullmatch(written)
    name, brackets = found.groups() if found else (written, "[]")
    around = (
        each
        for each in tables.values()
        if each.sheet == sheet
        and each.top <= at[0] <= each.bottom
        and 0 <= at[1] - each.left < len(each.columns)
    )
    table = tables.get(name.upper()) if name else next(around, None)
    if table is None:
        return None
    part = table.select(brackets, at[0])
    if part is None:
        raise CannotCalculate(f"{written} names a column or a row that its Table does not have.")
    return table.sheet, Area(*part)
