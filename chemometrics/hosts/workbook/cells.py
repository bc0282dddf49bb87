"""The values of a workbook's cells, of which the engine is given only those that it needs.

The engine is slow to take and give back large ranges, so those that only Python's functions read stay here.
"""

from collections.abc import Iterable, Mapping
from itertools import chain
from typing import Any

import numpy as np

from chemometrics.hosts.workbook.engine import Engine
from chemometrics.hosts.workbook.reader import Contents
from chemometrics.hosts.workbook.translation import Translation
from chemometrics.hosts.workbook.values import Clipped
from chemometrics.xlsx.addresses import Area, Position


class Cells:
    def __init__(self, contents: Contents, translations: Iterable[Translation], extent: Position) -> None:
        self._extent = extent
        self.engine = Engine(list(contents.sheets), contents.dates_from_1904, self._rows)
        self._kept: dict[str, dict[Position, Any]] = {}
        self._wanted: dict[str, set[Position]] = {}  # by the engine, where that is only a part of the sheet
        self._ranges: dict[tuple[str, Area], Any] = {}
        translations = list(translations)
        for sheet in {sheet for each in translations for sheet, _ in each.kept_ranges}:
            self._kept[sheet] = {}
            seen = {
                area.within(extent)
                for each in translations
                for name, area in each.engine_ranges
                if name == sheet
            }
            largest = max(
                area.within(extent).size
                for each in translations
                for name, area in each.kept_ranges
                if name == sheet
            )
            is_hidden = any(each.computes_references for each in translations)
            if not is_hidden and sum(area.size for area in seen) < largest:
                self._wanted[sheet] = {position for area in seen for position in area.positions()}

    def put(self, sheet: str, cells: Mapping[Position, Any]) -> None:
        if sheet in self._kept:
            self._kept[sheet].update(cells)
            for key in [key for key in self._ranges if key[0] == sheet and _has_any(key[1], cells)]:
                del self._ranges[key]
        if sheet in self._wanted:
            cells = {position: cells[position] for position in sorted(self._wanted[sheet] & cells.keys())}
        self.engine.put(sheet, cells)

    def _rows(self, sheet: str, area: Area) -> Any:
        if (sheet, area) not in self._ranges:
            used = area.within(self._extent)
            rows = used.rows_from(self._kept[sheet], None)
            if used != area:
                rows = Clipped(rows)
                rows.blanks_left_out = area.size - used.size
            is_numeric = set(map(type, chain.from_iterable(rows))) == {float}
            self._ranges[sheet, area] = np.array(rows) if is_numeric else rows
        return self._ranges[sheet, area]


def _has_any(area: Area, positions: Iterable[Position]) -> bool:
    return any(
        area.top <= row <= area.bottom and area.left <= column <= area.right for row, column in positions
    )
