"""What the calling formula tells that its arguments do not.

Calc passes one blank cell as 0, which would turn "no lower limit" into a limit of 0, and it repeats a
one-column result across a wider area, which would make one component look like three. It does not say which
cell is calling, so the document is searched for the calls that could have given these arguments.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from .formulas import Box, Formula, calls, defined_names, formulas

_NUMBER = re.compile(r"[-+]?\d*\.?\d+(E[-+]?\d+)?")
_TEXT = re.compile(r'"(?:[^"]|"")*"')
_CELL = r"\$?[A-Z]{1,3}\$?\d+"
_REFERENCE = re.compile(rf"(?:\$?('(?:[^']|'')+'|\w+)\.)?({_CELL}(?::{_CELL})?)")
_ABSOLUTE = re.compile(r"\$.+\.\$[A-Z]+\$\d+(:\$[A-Z]+\$\d+)?")

_BLANK, _COMPUTED = object(), object()


class Ambiguous(Exception):
    """A zero may be a blank cell or a true zero."""


class _Shape(NamedTuple):
    rows: int
    columns: int


class _Call(NamedTuple):
    arguments: list[Any]  # each a value, None, a _Shape, _BLANK or _COMPUTED
    area: tuple[int, int] | None  # None inside a larger formula


class Callers:
    """The calls in a document as it is now."""

    def __init__(self, document: Any) -> None:
        self._document = document
        self._formulas = list(formulas(document))
        for name in defined_names(document):
            content = name.Content
            if "(" in content:
                self._formulas.append(Formula(None, Box(0, 0, 0, 0), f"({content})", False))
        self._calls: dict[str, list[_Call]] = {}
        self._fills_an_area: dict[str, bool] = {}
        self._has_blanks: dict[str, bool] = {}

    def blanks(self, name: str, given: Sequence[Any], zeros: Mapping[int, str]) -> set[int]:
        """Which of the `zeros` (position: argument name) are blank cells."""
        if name not in self._has_blanks:
            self._has_blanks[name] = any(_BLANK in call.arguments for call in self._all(name))
        if not self._has_blanks[name]:
            return set()
        readings = [
            {position for position in zeros if call.arguments[position] is _BLANK}
            for call in self._matching(name, given)
        ] or [set()]
        doubtful = readings[0].union(*readings) - readings[0].intersection(*readings)
        if doubtful:
            raise Ambiguous(
                f"Calc passes a blank cell as 0, and {zeros[min(doubtful)]} is blank in one {name} formula "
                'and may be 0 in a like one. Leave the blank argument out, or enter ="" in its cell.'
            )
        return readings[0]

    def largest_area(self, name: str, given: Sequence[Any]) -> tuple[int, int]:
        """The rows and columns that the result must fill; one cell if another function may be taking it."""
        if name not in self._fills_an_area:
            self._fills_an_area[name] = any(
                is_whole
                for formula in self._formulas
                if formula.box.shape != (1, 1)
                for _, is_whole in calls(formula.text, name)
            )
        areas = [call.area for call in self._matching(name, given)] if self._fills_an_area[name] else []
        known = [area for area in areas if area]
        if not known or len(known) < len(areas):
            return 1, 1
        return max(rows for rows, _ in known), max(columns for _, columns in known)

    def _matching(self, name: str, given: Sequence[Any]) -> list[_Call]:
        seen = [_Shape(len(each), len(each[0])) if isinstance(each, tuple) else each for each in given]
        while seen and seen[-1] is None:
            seen.pop()
        return [
            call
            for call in self._all(name)
            if len(call.arguments) >= len(seen)
            and all(map(_could_give, call.arguments, [*seen, *[None] * len(call.arguments)]))
        ]

    def _all(self, name: str) -> list[_Call]:
        if name not in self._calls:
            self._calls[name] = [
                _Call([self._written(each.sheet, text) for text in texts], each.box.shape if whole else None)
                for each in self._formulas
                if name.upper() in each.text.upper()
                for texts, whole in calls(each.text, name)
            ]
        return self._calls[name]

    def _written(self, sheet: Any, text: str) -> Any:
        """What an argument is known to give. Reading a formula's result could start a circle."""
        if not text:
            return None
        if _NUMBER.fullmatch(text):
            return float(text)
        if _TEXT.fullmatch(text):
            return text[1:-1].replace('""', '"')
        cells = self._cells(sheet, text)
        if cells is None:
            return _COMPUTED
        shape = _Shape(*Box.of(cells.getRangeAddress()).shape)
        if shape != (1, 1):
            return shape
        kind = cells.getCellByPosition(0, 0).getType().value
        if kind in ("EMPTY", "FORMULA"):
            return _BLANK if kind == "EMPTY" else _COMPUTED
        return cells.getDataArray()[0][0]

    def _cells(self, sheet: Any, text: str) -> Any:
        """The cells that `text` is the address or name of, if it is."""
        reference = _REFERENCE.fullmatch(text)
        if reference is None:
            scopes = (scope.NamedRanges for scope in (sheet, self._document) if scope is not None)
            content = next((each.getByName(text).Content for each in scopes if each.hasByName(text)), "")
            return self._cells(sheet, content) if _ABSOLUTE.fullmatch(content) else None
        sheet_name, address = reference.groups()
        if sheet_name:
            sheet_name = sheet_name[1:-1].replace("''", "'") if sheet_name[0] == "'" else sheet_name
            sheets = self._document.Sheets
            sheet = sheets.getByName(sheet_name) if sheets.hasByName(sheet_name) else None
        return None if sheet is None else sheet.getCellRangeByName(address)


def _could_give(written: Any, seen: Any) -> bool:
    if written is _COMPUTED or seen == (1, 1):
        return written is not None
    if written is _BLANK:
        return seen == 0
    if isinstance(written, float) and isinstance(seen, float):
        return abs(written - seen) <= 1e-14 * abs(seen)  # a formula's text has 15 digits
    return written == seen
