"""The values of a workbook's cells, of which the engine is given only those that it needs.

The engine is slow to take and give back large ranges, so those that only our functions read stay here.
"""

from collections.abc import Iterable, Mapping
from itertools import chain
from typing import Any

import numpy as np

from chemometrics.hosts.workbook.area import Area, Position
from chemometrics.hosts.workbook.engine import Engine
from chemometrics.hosts.workbook.reader import Contents
from chemometrics.hosts.workbook.translation import Translation


class Cells:
    def __init__(self, contents: Contents, translations: Iterable[Translation]) -> None:
        self.engine = Engine(list(contents.sheets), contents.dates_from_1904, self._rows)
        self._kept: dict[str, dict[Position, Any]] = {}
        self._wanted: dict[str, set[Position]] = {}  # by the engine, where that is only a part of the sheet
        self._ranges: dict[tuple[str, Area], Any] = {}
        translations = list(translations)
        for sheet in {sheet for each in translations for sheet, _ in each.kept_ranges}:
            self._kept[sheet] = {}
            seen = {area for each in translations for name, area in each.engine_ranges if name == sheet}
            largest = max(
                area.size for each in translations for name, area in each.kept_ranges if name == sheet
            )
            is_hidden = any(each.computes_references for each in translations)
            if not is_hidden and sum(area.size for area in seen) < largest:
                self._wanted[sheet] = {position for area in seen for position in area.positions()}

    def put(self, sheet: str, cells: Mapping[Position, Any]) -> None:
        if sheet in self._kept:
            self._kept[sheet].update(cells)
            self._ranges = {key: rows for key, rows in self._ranges.items() if key[0] != sheet}
        if sheet in self._wanted:
            cells = {position: cells[position] for position in sorted(self._wanted[sheet] & cells.keys())}
        self.engine.put(sheet, cells)

    def _rows(self, sheet: str, area: Area) -> Any:
        if (sheet, area) not in self._ranges:
            values, across = self._kept[sheet], range(area.left, area.right + 1)
            rows = [
                [values.get((row, column)) for column in across] for row in range(area.top, area.bottom + 1)
            ]
            is_numeric = set(map(type, chain.from_iterable(rows))) == {float}
            self._ranges[sheet, area] = np.array(rows) if is_numeric else rows
        return self._ranges[sheet, area]
