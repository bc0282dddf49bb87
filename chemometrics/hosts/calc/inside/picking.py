"""What an argument can give, through IF, INDEX and the other functions that pick a cell.

Only typed cells are read: asking for a formula's result in the middle of a calculation could start a circle.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from ...syntax.signs import COMPARISONS
from .formulas import Box, split, whole_call
from .references import Place, has_formulas, moves, shape_of

BLANK, COMPUTED = object(), object()

_NUMBER = re.compile(r"[-+]?\d*\.?\d+(E[-+]?\d+)?")
_TEXT = re.compile(r'"(?:[^"]|"")*"')
_NUMBER_CELLS = 3  # com.sun.star.sheet.CellFlags.VALUE and DATETIME
_MOST_READ = 100_000
_DEEPEST = 30


class Whole(NamedTuple):
    cells: Any


class Among(NamedTuple):
    """Some part of these cells; of any cells, if they are None."""

    cells: Any


def zero_could_be(outcomes: list[Any]) -> set[bool]:
    """If Calc passes 0 for an argument with these outcomes: True if it may be a blank, False if a zero."""
    found = set()
    for outcome in outcomes:
        if outcome is BLANK:
            found.add(True)
        elif outcome is COMPUTED or outcome == 0:
            found.add(False)
        elif isinstance(outcome, Among):
            if outcome.cells is None or outcome.cells.queryEmptyCells().Count:
                found.add(True)
            if outcome.cells is None or _may_hold_zero(outcome.cells):
                found.add(False)
    return found


def _may_hold_zero(cells: Any) -> bool:
    parts = cells.queryContentCells(_NUMBER_CELLS)
    return has_formulas(cells) or any(0 in row for part in parts for row in part.getDataArray())


def _of_cells(cells: Any) -> Any:
    if shape_of(cells) != (1, 1):
        return Whole(cells)
    kind = cells.getCellByPosition(0, 0).getType().value
    return BLANK if kind == "EMPTY" else COMPUTED if kind == "FORMULA" else cells.getDataArray()[0][0]


def _folded(value: Any) -> Any:
    return value.casefold() if isinstance(value, str) else value


class Picker:
    def __init__(self, place: Place, depth: int = 0, is_moving: bool = False) -> None:
        self._place, self._depth, self._is_moving = place, depth, is_moving

    def outcomes(self, text: str) -> list[Any]:
        """Each is a number, a text, BLANK, COMPUTED, a `Whole` or an `Among`."""
        text = text.strip().lstrip("+")
        if _NUMBER.fullmatch(text):
            return [float(text)]
        if _TEXT.fullmatch(text):
            return [text[1:-1].replace('""', '"')]
        call = whole_call(text)
        if call:
            return list(self._of_call(*call))
        cells, content = self._place.cells(text), self._place.definition(text)
        if cells is not None:
            return [Among(None) if self._is_moving else _of_cells(cells)]
        if content and self._depth < _DEEPEST:
            return Picker(self._place, self._depth + 1, moves(content)).outcomes(content)
        return [COMPUTED]

    def _of_call(self, name: str, arguments: list[str]) -> Iterator[Any]:
        first, second, third, fourth = [*arguments, "", "", ""][:4]
        if name == "INDEX":
            yield from self._index(first, second, third)
        elif name in ("VLOOKUP", "HLOOKUP"):
            yield self._lookup(name == "VLOOKUP", first, second, third, fourth)
        elif name == "OFFSET":
            yield self._offset(first, second, third, len(arguments) > 3)
        elif name in ("LOOKUP", "XLOOKUP"):
            yield from self._any_part(third or second)
            yield from self.outcomes(fourth) if fourth else ()
        elif name == "INDIRECT":
            address = self._value(first)
            cells = (
                self._cells(address.replace("!", ".")) if isinstance(address, str) and not second else None
            )
            yield Among(None) if cells is None else _of_cells(cells)
        else:
            for branch in self._branches(name, arguments):
                yield from self.outcomes(branch)

    def _branches(self, name: str, arguments: list[str]) -> list[str]:
        """The arguments that the call may pass on. An empty one stands for a result of its own."""
        if not name:
            return arguments
        if name == "IF":
            branches, condition = [*arguments[1:], "", ""][:2], self._value(arguments[0])
            return [branches[not condition]] if isinstance(condition, float) else branches
        if name == "CHOOSE":
            number = self._whole_number(arguments[0])
            return arguments[1:] if number is None or not 0 < number < len(arguments) else [arguments[number]]
        if name in ("IFERROR", "IFNA"):
            return arguments if self._value(arguments[0]) is COMPUTED else arguments[:1]
        if name == "IFS":
            return arguments[1::2]
        return [*arguments[2::2], arguments[-1]] if name == "SWITCH" else [""]

    def _any_part(self, text: str) -> list[Any]:
        return [Among(each.cells) if isinstance(each, Whole) else each for each in self.outcomes(text)]

    def _index(self, source: str, down: str, across: str) -> list[Any]:
        cells = self._cells(source)
        if cells is None:
            return self._any_part(source)
        if shape_of(cells)[0] == 1 and not across:
            down, across = "1", down
        return [_part(cells, self._whole_number(down or "0"), self._whole_number(across or "0"))]

    def _lookup(self, is_vertical: bool, key: str, source: str, number: str, is_sorted: str) -> Any:
        cells = self._cells(source)
        if cells is None:
            return Among(None) if zero_could_be(self._any_part(source)) - {False} else COMPUTED
        height, width = shape_of(cells)
        keys = cells.getCellRangeByPosition(0, 0, *((0, height - 1) if is_vertical else (width - 1, 0)))
        found = self._match(key, keys) if is_sorted and self._value(is_sorted) == 0 else None
        line = self._whole_number(number)
        return _part(cells, found, line) if is_vertical else _part(cells, line, found)

    def _offset(self, start: str, down: str, across: str, is_resized: bool) -> Any:
        cells = self._cells(start)
        if cells is None:
            return Among(None)
        if not is_resized and shape_of(cells) != (1, 1):
            return COMPUTED  # several cells, among which Calc passes blanks as such
        box, steps = (
            Box.of(cells.getRangeAddress()),
            [self._whole_number(each or "0") for each in (down, across)],
        )
        row, column = (None if by is None else at + by + 1 for at, by in zip((box.top, box.left), steps))
        return _part(cells.Spreadsheet, row, column, may_grow=is_resized)

    def _cells(self, text: str) -> Any:
        return None if self._is_moving else self._place.cells(text)

    def _whole_number(self, text: str) -> int | None:
        value = self._value(text)
        return int(value) if isinstance(value, float) and value.is_integer() else None

    def _value(self, text: str) -> Any:
        """A number, a text or BLANK, if typed cells settle it; else COMPUTED."""
        for signs in (COMPARISONS, ("+", "-")):
            parts = split(text, signs)
            if len(parts) == 3 and parts[0]:
                return _combined(self._value(parts[0]), parts[1], self._value(parts[2]))
        name, arguments = whole_call(text) or ("", [])
        if name in ("TRUE", "FALSE"):
            return float(name == "TRUE")
        if name == "ISBLANK":
            value = self._value(arguments[0])
            return value if value is COMPUTED else float(value is BLANK)
        if name == "MATCH" and len(arguments) == 3 and self._value(arguments[2]) == 0:
            found = self._match(arguments[0], self._cells(arguments[1]))
            return COMPUTED if found is None else float(found)
        outcomes = self.outcomes(text)
        return outcomes[0] if len(outcomes) == 1 and not isinstance(outcomes[0], tuple) else COMPUTED

    def _match(self, key: str, cells: Any) -> int | None:
        wanted = _folded(self._value(key))
        if cells is None or wanted in (BLANK, COMPUTED) or has_formulas(cells):
            return None
        height, width = shape_of(cells)
        rows = cells.getCellRangeByPosition(0, 0, width - 1, min(height, _MOST_READ) - 1).getDataArray()
        values = [_folded(cell) for row in rows for cell in row]
        if wanted not in values or (isinstance(wanted, str) and re.search(r"[*?~]", wanted)):
            return None
        return values.index(wanted) + 1


def _part(cells: Any, row: int | None, column: int | None, may_grow: bool = False) -> Any:
    """Counted from 1, with 0 for all and None for one that is not known."""
    height, width = shape_of(cells)
    if not (0 <= (row or 0) <= height and 0 <= (column or 0) <= width):
        return COMPUTED
    top, bottom = (row, row) if row else (1, height)
    left, right = (column, column) if column else (1, width)
    part = cells.getCellRangeByPosition(left - 1, top - 1, right - 1, bottom - 1)
    return Among(part) if may_grow or None in (row, column) else _of_cells(part)


def _combined(left: Any, sign: str, right: Any) -> Any:
    if COMPUTED in (left, right):
        return COMPUTED
    nothing = "" if str in (type(left), type(right)) else 0.0
    left, right = (nothing if each is BLANK else each for each in (left, right))
    if sign not in COMPARISONS:
        return COMPUTED if nothing == "" else left + (right if sign == "+" else -right)
    if nothing == "":  # whether letter case counts is a setting of the document
        is_plain = sign in ("=", "<>") and (left == right) == (_folded(left) == _folded(right))
    else:  # Calc takes numbers this near for equal
        is_plain = left == right or abs(left - right) > 1e-13 * abs(left)
    return float(COMPARISONS[sign](left, right)) if is_plain else COMPUTED
