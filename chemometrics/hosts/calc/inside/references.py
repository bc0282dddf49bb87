"""The cells that an address, a defined name or a part of a Table stands for."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from ...syntax.structured import REFERENCE, Table
from .formulas import FORMULA_CELLS, Box, without_texts, words

_CELL = r"\$?[A-Z]{1,3}\$?\d+"
_ADDRESS = re.compile(
    rf"(?:\$?('(?:[^']|'')+'|\w+)\.)?({_CELL}(?::{_CELL})?|\$?[A-Z]{{1,3}}:\$?[A-Z]{{1,3}}|\$?\d+:\$?\d+)"
)
_RELATIVE = re.compile(r"(?<![\w$])(?:[A-Z]{1,3}\$?|\$[A-Z]{1,3})\d+(?![\w.(\[])")
_DEEPEST_NAME = 20


class Place(NamedTuple):
    """Where a formula is. One in a defined name has no sheet and no row."""

    document: Any
    sheet: Any
    row: int | None

    def definition(self, name: str) -> str | None:
        scopes = (scope.NamedRanges for scope in (self.sheet, self.document) if scope is not None)
        return next((each.getByName(name).Content for each in scopes if each.hasByName(name)), None)

    def with_definitions(self, text: str) -> list[str]:
        """The formula, and those of the defined names that it uses."""
        texts = [text]
        for each in texts:
            for word in words(each):
                content = self.definition(word)
                if content and content not in texts:
                    texts.append(content)
        return texts

    def cells(self, text: str, depth: int = 0) -> Any:
        """None if `text` is no plain reference."""
        address, structured = _ADDRESS.fullmatch(text), REFERENCE.fullmatch(text)
        if address:
            name, sheets = address[1], self.document.Sheets
            if name:
                name = name[1:-1].replace("''", "'") if name[0] == "'" else name
            sheet = (sheets.getByName(name) if sheets.hasByName(name) else None) if name else self.sheet
            return None if sheet is None else sheet.getCellRangeByName(address[2])
        content = self.definition(text)
        if content is not None:
            return None if moves(content) or depth > _DEEPEST_NAME else self.cells(content, depth + 1)
        return self._in_table(*structured.groups()) if structured else self._in_table(text, "[]")

    def _in_table(self, name: str, brackets: str) -> Any:
        if not self.document.DatabaseRanges.hasByName(name):
            return None
        found = self.document.DatabaseRanges.getByName(name)
        box, sheet = Box.of(found.DataArea), self.document.Sheets[found.DataArea.Sheet]
        columns = [
            sheet.getCellByPosition(column, box.top).String for column in range(box.left, box.right + 1)
        ]
        table = Table(
            sheet.Name, box.top, box.left, box.bottom, columns, found.ContainsHeader, found.TotalsRow
        )
        part = table.select(brackets, self.row)
        return None if part is None else sheet.getCellRangeByPosition(part[1], part[0], part[3], part[2])


def moves(definition: str) -> bool:
    """Whether a defined name has a relative reference, which differs with the cell that uses it."""
    return _RELATIVE.search(without_texts(definition)) is not None


def shape_of(cells: Any) -> tuple[int, int]:
    return Box.of(cells.getRangeAddress()).shape


def has_formulas(cells: Any) -> bool:
    return bool(cells.queryContentCells(FORMULA_CELLS).Count)
