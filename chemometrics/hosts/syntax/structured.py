"""References to parts of a Table, such as Lots[[#This Row],[Mass]]."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

BRACKETS = r"\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*\]"
REFERENCE = re.compile(rf"([\w.\\]*)({BRACKETS})", re.DOTALL)
_ITEM = re.compile(r"\[((?:'.|[^\[\]'])*)\]|((?:'.|[^\[\]',;: ])(?:'.|[^\[\]',;:])*)", re.DOTALL)
_PARTS = ("#all", "#data", "#headers", "#totals", "#this row")


class Table(NamedTuple):
    sheet: str
    top: int
    left: int
    bottom: int
    columns: Sequence[str]
    has_header: bool
    has_totals: bool

    def select(self, brackets: str, row: int | None) -> tuple[int, int, int, int] | None:
        """Top, left, bottom and right of what a formula in that `row` refers to; None if it is not there."""
        inner = brackets[1:-1]
        parts = []
        if inner.startswith("@"):
            parts.append("#this row")
            inner = inner[1:]
        items = (
            [one or other for one, other in _ITEM.findall(inner)] if inner.lstrip()[:1] == "[" else [inner]
        )
        parts += [item.lower() for item in items if item.lower() in _PARTS]
        named = [
            re.sub("'(.)", r"\1", item).casefold() for item in items if item and item.lower() not in _PARTS
        ]
        known = [column.casefold() for column in self.columns]
        first, last = self.top + self.has_header, self.bottom - self.has_totals
        spans = {"#all": (self.top, self.bottom), "#data": (first, last)}
        if self.has_header:
            spans["#headers"] = self.top, self.top
        if self.has_totals:
            spans["#totals"] = self.bottom, self.bottom
        if row is not None and first <= row <= last:
            spans["#this row"] = row, row
        rows = [end for part in parts or ["#data"] for end in spans.get(part, ())]
        if not rows or not set(named) <= set(known):
            return None
        columns = [known.index(name) for name in named] or [0, len(known) - 1]
        return min(rows), self.left + min(columns), max(rows), self.left + max(columns)
