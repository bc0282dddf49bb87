"""Taking typed numbers out of a sheet's XML before it is parsed, which is far quicker and smaller."""

import math
import re
from functools import cache

from xlsxwriter.utility import xl_cell_to_rowcol

from chemometrics.sheet.cell import Cell
from chemometrics.xlsx.addresses import Position

_NUMBER = re.compile(rb'<c r="([A-Z]{1,3})([1-9]\d{0,6})"(?: s="\d+")?(?: t="n")?><v>([-+.\deE]+)</v></c>')
# A cell with no address depends on the one before it, and a comment may hold anything.
_NEEDS_PARSER = re.compile(rb'<c(?:>|/>| (?!r="))|<!')
_CHUNK = 1 << 22


def without_plain_numbers(xml: bytes) -> tuple[dict[Position, Cell], bytes]:
    """Raises ValueError for a number that is none."""
    numbers, rest, start = dict[Position, Cell](), list[bytes](), 0
    if _NEEDS_PARSER.search(xml):
        return numbers, xml
    row_of = cache(lambda digits: int(digits) - 1)
    column_of = cache(lambda letters: xl_cell_to_rowcol(f"{letters.decode()}1")[1])
    while start < len(xml):
        end = found if (found := xml.find(b"</row>", start + _CHUNK)) > 0 else len(xml)
        pieces, start = _NUMBER.split(xml[start:end]), end
        values = [*map(float, pieces[3::4])]
        if not all(map(math.isfinite, values)):
            raise ValueError("not finite")
        places = zip(map(row_of, pieces[2::4]), map(column_of, pieces[1::4]), strict=True)
        numbers.update(zip(places, values, strict=True))
        rest += filter(None, pieces[::4])
    return numbers, b"".join(rest)
