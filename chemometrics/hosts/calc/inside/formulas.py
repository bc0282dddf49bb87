"""Finding the formulas of a document, and the calls in a formula, without calculating anything."""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Iterator
from itertools import takewhile
from typing import Any, NamedTuple

from ...syntax.structured import BRACKETS

FORMULA_CELLS = 16  # com.sun.star.sheet.CellFlags.FORMULA
_PIECES = re.compile(rf""""[^"]*"|'[^']*'|{BRACKETS}|\d[\d.]*E[-+]\d+|[\w.]+\(?|<>|[<>]=|.""", re.DOTALL)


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


def _formula_cells(sheet: Any) -> Any:
    return sheet.queryContentCells(FORMULA_CELLS)


def formula_at(sheet: Any, column: int, row: int) -> Formula:
    cell = sheet.getCellByPosition(column, row)
    text = cell.getFormula()
    if not text.startswith("{"):
        return Formula(sheet, Box(column, row, column, row), text[1:], False)
    cursor = sheet.createCursorByRange(cell)
    cursor.collapseToCurrentArray()
    return Formula(sheet, Box.of(cursor.getRangeAddress()), text[2:-1], True)


def formulas(document: Any, among: Callable[[Any], Any] = _formula_cells) -> Iterator[Formula]:
    """Each formula once; an array formula costs the same whatever its size."""
    for sheet in document.Sheets:
        pending = [Box.of(address) for address in among(sheet).RangeAddresses]
        while pending:
            left, top, _, bottom = pending[-1]
            first = formula_at(sheet, left, top)
            if first.is_array:
                yield first
                pending = [piece for box in pending for piece in box.without(first.box)]
            else:
                column = sheet.getCellRangeByPosition(left, top, left, bottom).getFormulaArray()
                for row, (text,) in enumerate(takewhile(lambda cell: cell[0][:1] != "{", column), top):
                    yield Formula(sheet, Box(left, row, left, row), text[1:], False)
                pending += pending.pop().without(Box(left, top, left, row))


def defined_names(document: Any) -> list[Any]:
    scopes = [document.NamedRanges, *(sheet.NamedRanges for sheet in document.Sheets)]
    return [scope.getByName(name) for scope in scopes for name in scope.ElementNames]


def without_texts(formula: str) -> str:
    return "".join('""' if piece[0] in "\"'" else piece for piece in _PIECES.findall(formula))


def words(formula: str) -> list[str]:
    return [piece for piece in _PIECES.findall(formula) if re.fullmatch(r"[^\W\d][\w.]*", piece)]


def split(formula: str, signs: Container[str]) -> list[str]:
    """The parts between those `signs` that are outside all brackets, and the signs themselves."""
    parts, depth = [""], 0
    for piece in _PIECES.findall(formula):
        depth += _depth_change(piece)
        if piece in signs and not depth:
            parts += [piece, ""]
        else:
            parts[-1] += piece
    return [part.strip() for part in parts]


def calls(formula: str, name: str) -> Iterator[tuple[list[str], bool]]:
    """For each call of that function: its arguments' text, and whether it is the whole formula."""
    pieces = _PIECES.findall(formula.strip())
    for start, piece in enumerate(pieces):
        if piece.upper().rpartition(".")[2] == f"{name.upper()}(" and (end := _closing(pieces, start)):
            yield split("".join(pieces[start + 1 : end]), [";"])[::2], (start, end) == (0, len(pieces) - 1)


def whole_call(formula: str) -> tuple[str, list[str]] | None:
    """The function in capitals and its arguments, if the formula is one call. Plain brackets have no name."""
    pieces = _PIECES.findall(formula.strip())
    if not (pieces and pieces[0].endswith("(") and _closing(pieces, 0) == len(pieces) - 1):
        return None
    return pieces[0][:-1].upper().rpartition(".")[2], split("".join(pieces[1:-1]), [";"])[::2]


def _depth_change(piece: str) -> int:
    return (piece[-1] in "({") - (piece in (")", "}"))


def _closing(pieces: list[str], start: int) -> int | None:
    depth = 0
    for end in range(start, len(pieces)):
        depth += _depth_change(pieces[end])
        if not depth:
            return end
    return None
