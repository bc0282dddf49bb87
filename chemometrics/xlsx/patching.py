"""Changing cells in a sheet's parsed XML, whichever program wrote it, and leaving the rest alone."""

import math
from collections.abc import Iterable
from typing import Any

from lxml import etree

from chemometrics.xlsx.addresses import Position, cell_address
from chemometrics.xlsx.reading import cells_of
from chemometrics.xlsx.values import Value, value_text, value_type

_SPACE = "{http://www.w3.org/XML/1998/namespace}space"


def cells_with(sheet_xml: Any, wanted: Iterable[Position]) -> dict[Position, Any]:
    """The element of each cell, after adding an empty one at each `wanted` position that has none."""
    cells = dict(cells_of(sheet_xml))
    lacking = [position for position in wanted if position not in cells]
    if not lacking:
        return cells
    data = sheet_xml.find("{*}sheetData")
    lines = {int(line.get("r")) - 1: line for line in data.iterfind("{*}row")}
    for row, column in lacking:
        if row not in lines:
            lines[row] = _child(data, "row", r=str(row + 1))
        cells[row, column] = _child(lines[row], "c")

    # Rows and cells must stand in order, and the stated extent no longer holds.
    for row in sorted(lines):
        data.append(lines[row])
        lines[row].attrib.pop("spans", None)
    for row, column in sorted(cells):
        cells[row, column].set("r", cell_address(row, column))
        lines[row].append(cells[row, column])
    etree.strip_elements(sheet_xml, "{*}dimension")
    return cells


def set_result(cell: Any, value: Value | None) -> None:
    """Replace the stored result in a cell of a formula."""
    etree.strip_elements(cell, "{*}v", "{*}is")
    for attribute in ("t", "vm"):
        cell.attrib.pop(attribute, None)
    if value is None:
        return
    if kind := value_type(value, is_result=True):
        cell.set("t", kind)
    _child(cell, "v").text = value_text(value)


def set_typed(cell: Any, value: float | str) -> None:
    """Give an empty cell a typed value. An empty text, or a number that is not finite, leaves it empty."""
    if isinstance(value, str) and value:
        set_result(cell, value.encode(errors="replace").decode())
        drop_formula(cell)
    else:
        set_result(cell, value if isinstance(value, float) and math.isfinite(value) else None)


def drop_formula(cell: Any) -> None:
    """Make a cell's stored result its typed value."""
    etree.strip_elements(cell, "{*}f")
    cell.attrib.pop("cm", None)
    if cell.get("t") == "str":
        cell.set("t", "inlineStr")
        text = cell.find("{*}v")
        text.tag = _tag(cell, "t")
        text.set(_SPACE, "preserve")
        _child(cell, "is").append(text)


def fill_chart_cache(cache: Any, values: list[Value | None]) -> None:
    """Replace a chart's copy of some cells. A numCache takes only numbers, and a strCache texts too."""
    etree.strip_elements(cache, "{*}pt", "{*}ptCount", "{*}extLst")
    _child(cache, "ptCount", val=str(len(values)))
    takes_texts = cache.tag.endswith("strCache")
    for index, value in enumerate(values):
        if isinstance(value, float) or (isinstance(value, str) and takes_texts):
            point = _child(cache, "pt", idx=str(index))
            _child(point, "v").text = value_text(value)


def _child(parent: Any, name: str, **attributes: str) -> Any:
    return etree.SubElement(parent, _tag(parent, name), attributes)


def _tag(element: Any, name: str) -> str:
    """The name in the namespace of that element."""
    return element.tag[: element.tag.find("}") + 1] + name
