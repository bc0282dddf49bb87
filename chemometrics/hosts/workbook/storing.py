"""Putting fresh results into a file's stored values, and leaving the rest of it alone."""

import re
from collections.abc import Container, Mapping
from typing import Any

from lxml import etree
from xlsxwriter.utility import xl_rowcol_to_cell

from chemometrics.files.package import Package
from chemometrics.hosts.workbook.reader import Contents, Sheet, cells_of
from chemometrics.sheet.cell import Cell, CellError
from chemometrics.xlsx.addresses import Position, parse_area, split_sheet

NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")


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


def _child(parent: Any, name: str, **attributes: str) -> Any:
    return etree.SubElement(parent, parent.tag[: parent.tag.find("}") + 1] + name, attributes)


def _sheet(xml: Any, sheet: Sheet, values: Mapping[Position, Cell]) -> Any:
    cells, data = dict(cells_of(xml)), xml.find("{*}sheetData")
    lines = {int(line.get("r")) - 1: line for line in data.iterfind("{*}row")}
    added = [position for position in values if position not in cells]
    for row, column in added:
        if row not in lines:
            lines[row] = _child(data, "row", r=str(row + 1))
        cells[row, column] = _child(lines[row], "c")
    if added:  # rows and cells must stand in order, and the stated extent no longer holds
        for row in sorted(lines):
            data.append(lines[row])
            lines[row].attrib.pop("spans", None)
        for position in sorted(cells):
            cells[position].set("r", xl_rowcol_to_cell(*position))
            lines[position[0]].append(cells[position])
        etree.strip_elements(xml, "{*}dimension")
    for formula in sheet.formulas:
        if formula.kind == "spill":
            cells[formula.area[:2]].find("{*}f").set("ref", formula.area.address)
        for position in {*formula.stored_area.positions(), *formula.area.positions()} & cells.keys():
            _set(cells[position], values.get(position))
    return xml


def _set(cell: Any, value: Cell | None) -> None:
    etree.strip_elements(cell, "{*}v", "{*}is")
    for attribute in ("t", "vm"):
        cell.attrib.pop(attribute, None)
    if value is None:
        return
    if not isinstance(value, float):
        cell.set("t", {bool: "b", str: "str", CellError: "e"}[type(value)])
    _child(cell, "v").text = _text(value)


def _text(value: Cell) -> str:
    if isinstance(value, CellError):  # the file format has only the classic errors
        return "#VALUE!" if value.code in ("#SPILL!", "#CALC!") else value.code
    if isinstance(value, str):
        return NOT_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", value)
    return str(int(value)) if isinstance(value, bool) else repr(value)


def _chart(xml: Any, contents: Contents, values: Mapping[str, Mapping[Position, Cell]]) -> Any:
    """Previews draw a chart from its own copy of the cells."""
    for cache in list(xml.iter("{*}numCache", "{*}strCache")):
        name, address = split_sheet(cache.getparent().findtext("{*}f") or "")
        sheet, area = contents.sheet_named(name), parse_area(address)
        if sheet is None or area is None or min(area.shape) > 1:
            continue
        etree.strip_elements(cache, "{*}pt", "{*}ptCount", "{*}extLst")
        _child(cache, "ptCount", val=str(area.size))
        for index, position in enumerate(area.positions()):
            value = values[sheet].get(position, contents.sheets[sheet].typed.get(position))
            if isinstance(value, float) or (isinstance(value, str) and cache.tag.endswith("strCache")):
                _child(_child(cache, "pt", idx=str(index)), "v").text = _text(value)
    return xml
