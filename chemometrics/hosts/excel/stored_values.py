"""The results that a workbook of ours holds, for comparing with what Excel calculates."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from chemometrics.sheet.cell import Cell, CellError, Rows
from chemometrics.xlsx.package import Package
from chemometrics.xlsx.reading import cell_value, cells_of, formula_area, shared_strings, worksheet_parts


class Stored(NamedTuple):
    sheet: str
    address: str
    rows: Rows


def stored_results(path: Path) -> Iterator[Stored]:
    """One for each formula. A blank is an empty text."""
    package = Package(path.read_bytes(), str(path), math.inf)
    strings = shared_strings(package)
    for sheet, part in worksheet_parts(package).items():
        values: dict[tuple[int, int], Cell] = {}
        areas = []
        for position, cell in cells_of(package.xml(part)):
            if (value := cell_value(cell, strings, CellError)) is not None:
                values[position] = value
            if (formula := cell.find("{*}f")) is not None:
                areas.append(formula_area(position, formula))
        for area in areas:
            yield Stored(sheet, area.address, area.rows_from(values, ""))
