"""Taking typed numbers out of a sheet's XML before it is parsed.

For a million numbers, that takes a third of the time and of the memory.
"""

import math
import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.xlsx.addresses import Area, Position, column_index

_NUMBER = re.compile(rb'<c r="([A-Z]{1,3})([1-9]\d{0,6})"(?: s="\d+")?(?: t="n")?><v>([-+.\deE]+)</v></c>')
_STRETCH = re.compile(
    rb'(?:<c r="[A-Z]{1,3}[1-9]\d{0,6}"(?: s="\d+"|)(?: t="n"|)><v>[-+.\deE]+</v></c>){50,}'
)
_NOT_AVAILABLE = re.compile(rb'<c r="([A-Z]{1,3})([1-9]\d{0,6})"(?: s="\d+")? t="e"><v>#N/A</v></c>')
# A cell with no address depends on the one before it, and a comment may hold anything.
_NEEDS_PARSER = re.compile(rb'<c(?:>|/>| (?!r="))|<!')
_SHORTEST_ROW = 1000  # bytes, that could hold such a stretch
_CHUNK = 1 << 22


class Run(NamedTuple):
    """Many numbers side by side, such as a spectrum."""

    area: Area
    values: Floats

    @property
    def cells(self) -> Iterator[tuple[Position, float]]:
        """Each number with its position."""
        return zip(self.area.positions(), self.values.tolist(), strict=True)


def without_plain_numbers(xml: bytes) -> tuple[list[Run], dict[Position, float], bytes]:
    """The runs, the other numbers, and the XML that is left. Raises ValueError for a number that is none."""
    runs = []
    rest = []
    for row in xml.split(b"</row>"):
        run, other_cells = _run_of(row) if len(row) > _SHORTEST_ROW else (None, row)
        rest.append(other_cells)
        if run:
            runs.append(run)
    left = b"</row>".join(rest)
    if _NEEDS_PARSER.search(left):
        return [], {}, xml
    return runs, *_without_single_numbers(left)


def without_not_available(xml: bytes) -> tuple[list[Position], bytes]:
    """The same for the cells that hold #N/A, of which charts' helper cells have many."""
    if _NEEDS_PARSER.search(xml):
        return [], xml
    pieces = _NOT_AVAILABLE.split(xml)
    return list(_positions(pieces[1::3], pieces[2::3])), b"".join(pieces[::3])


def _positions(letters: list[bytes], digits: list[bytes]) -> Iterator[Position]:
    row_of = cache(lambda text: int(text) - 1)
    column_of = cache(lambda text: column_index(text.decode()))
    return zip(map(row_of, digits), map(column_of, letters), strict=True)


def _run_of(row: bytes) -> tuple[Run | None, bytes]:
    """The first long stretch of plain numbers, unless it skips a column; and the row without it."""
    stretch = _STRETCH.search(row)
    if not stretch:
        return None, row
    cells = stretch[0]
    first, last = (_NUMBER.match(cells, start) for start in (0, cells.rindex(b"<c ")))
    assert first
    assert last
    texts = cells.replace(b"</v>", b"<v>").split(b"<v>")[1::2]
    top = int(first[2]) - 1
    area = Area(top, column_index(first[1].decode()), int(last[2]) - 1, column_index(last[1].decode()))
    if area.shape != (1, len(texts)):
        return None, row
    values = np.fromiter(map(float, texts), float, len(texts))
    if not np.isfinite(values).all():
        raise ValueError("not finite")
    return Run(area, values), row[: stretch.start()] + row[stretch.end() :]


def _without_single_numbers(xml: bytes) -> tuple[dict[Position, float], bytes]:
    numbers: dict[Position, float] = {}
    rest: list[bytes] = []
    start = 0
    while start < len(xml):
        row_end = xml.find(b"</row>", start + _CHUNK)
        end = row_end if row_end > 0 else len(xml)
        pieces = _NUMBER.split(xml[start:end])  # other XML, letters, digits, number, other XML, ...
        values = [*map(float, pieces[3::4])]
        if not all(map(math.isfinite, values)):
            raise ValueError("not finite")
        numbers.update(zip(_positions(pieces[1::4], pieces[2::4]), values, strict=True))
        rest += filter(None, pieces[::4])
        start = end
    return numbers, b"".join(rest)
