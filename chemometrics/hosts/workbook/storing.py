"""Putting fresh results into a file's stored values, and leaving the rest of it alone."""

import re
from collections.abc import Container, Mapping
from typing import Any

from chemometrics.hosts.workbook.reader import Contents, Sheet
from chemometrics.sheet.cell import Cell
from chemometrics.xlsx import patching
from chemometrics.xlsx.addresses import Position, parse_area, split_sheet
from chemometrics.xlsx.package import Package


def store(
    package: Package,
    contents: Contents,
    values: Mapping[str, Mapping[Position, Cell]],
    sheets: Container[str],
) -> bytes:
    """The file with the results on those `sheets`, and in every chart."""
    changed = {
        sheet.part: _sheet(package.xml(sheet.part), sheet, values[name])
        for name, sheet in contents.sheets.items()
        if sheet.formulas and name in sheets
    }
    for part in package.parts:
        if re.fullmatch(r"xl/charts/chart\d+\.xml", part):
            changed[part] = _chart(package.xml(part), contents, values)
    return package.with_parts(changed)


def _sheet(xml: Any, sheet: Sheet, values: Mapping[Position, Cell]) -> Any:
    cells = patching.cells_with(xml, values)
    for formula in sheet.formulas:
        if formula.kind == "spill":
            cells[formula.area.top_left].find("{*}f").set("ref", formula.area.address)
        for position in {*formula.stored_area.positions(), *formula.area.positions()} & cells.keys():
            patching.set_result(cells[position], values.get(position))
    return xml


def _chart(xml: Any, contents: Contents, values: Mapping[str, Mapping[Position, Cell]]) -> Any:
    """Previews draw a chart from its own copy of the cells."""
    for cache in list(xml.iter("{*}numCache", "{*}strCache")):
        name, address = split_sheet(cache.getparent().findtext("{*}f") or "")
        sheet = contents.sheet_named(name)
        area = parse_area(address)
        if sheet is None or area is None or min(area.shape) > 1:
            continue
        typed = contents.sheets[sheet].typed
        patching.fill_chart_cache(
            cache, [values[sheet].get(position, typed.get(position)) for position in area.positions()]
        )
    return xml
