"""Finding the formulas of a document, and the calls in a formula, without calculating anything."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import takewhile
from typing import Any, NamedTuple

_FORMULA_CELLS = 16  # com.sun.star.sheet.CellFlags.FORMULA
_PIECES = re.compile(r""""[^"]*"|'[^']*'|[\w.]+\(?|.""", re.DOTALL)


class Box(NamedTuple):
    left: int
    top: int
    right: int
    bottom: int

    @classmethod
    def of(cls, address: Any) -> Box:
        return cls(address.StartColumn, address.StartRow, address.EndColumn, address.EndRow)

    @property
    def shape(self) -> tuple[int, int]:
        return self.bottom - self.top + 1, self.right - self.left + 1

    def without(self, cut: Box) -> list[Box]:
        if cut.left > self.right or cut.right < self.left or cut.top > self.bottom or cut.bottom < self.top:
            return [self]
        beside = self._replace(top=max(self.top, cut.top), bottom=min(self.bottom, cut.bottom))
        pieces = (
            self._replace(bottom=cut.top - 1),
            self._replace(top=cut.bottom + 1),
            beside._replace(right=cut.left - 1),
            beside._replace(left=cut.right + 1),
        )
        return [piece for piece in pieces if min(piece.shape) > 0]


class Formula(NamedTuple):
    sheet: Any
    box: Box
    text: str  # without "=" and braces
    is_array: bool


def formulas(document: Any) -> Iterator[Formula]:
    """Each formula once; an array formula costs the same whatever its size."""
    for sheet in document.Sheets:
        pending = [Box.of(address) for address in sheet.queryContentCells(_FORMULA_CELLS).RangeAddresses]
        while pending:
            left, top, _, bottom = pending[-1]
            corner = sheet.getCellByPosition(left, top)
            text = corner.getFormula()
            if text.startswith("{"):
                cursor = sheet.createCursorByRange(corner)
                cursor.collapseToCurrentArray()
                done = Box.of(cursor.getRangeAddress())
                yield Formula(sheet, done, text[2:-1], True)
                pending = [piece for box in pending for piece in box.without(done)]
            else:
                column = sheet.getCellRangeByPosition(left, top, left, bottom).getFormulaArray()
                for row, (text,) in enumerate(takewhile(lambda cell: cell[0][:1] != "{", column), top):
                    yield Formula(sheet, Box(left, row, left, row), text[1:], False)
                pending += pending.pop().without(Box(left, top, left, row))


def defined_names(document: Any) -> list[Any]:
    scopes = [document.NamedRanges, *(sheet.NamedRanges for sheet in document.Sheets)]
    return [scope.getByName(name) for scope in scopes for name in scope.ElementNames]


def calls(formula: str, name: str) -> Iterator[tuple[list[str], bool]]:
    """For each call of that function: its arguments' text, and whether it is the whole formula."""
    pieces = _PIECES.findall(formula.strip())
    for start, piece in enumerate(pieces):
        if piece.upper().rpartition(".")[2] != f"{name.upper()}(":
            continue
        arguments, depth = [""], 0
        for end in range(start + 1, len(pieces)):
            inner = pieces[end]
            depth += (inner[-1] in "({") - (inner in (")", "}"))
            if depth < 0:
                yield [argument.strip() for argument in arguments], (start, end) == (0, len(pieces) - 1)
                break
            if inner == ";" and not depth:
                arguments.append("")
            else:
                arguments[-1] += inner
