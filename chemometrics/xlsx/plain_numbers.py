"""Taking typed numbers out of a sheet's XML before it is parsed.

For a million numbers, that takes a third of the time and of the memory.
"""

import math
import re
from functools import cache

from chemometrics.xlsx.addresses import Position, column_index

_NUMBER = re.compile(rb'<c r="([A-Z]{1,3})([1-9]\d{0,6})"(?: s="\d+")?(?: t="n")?><v>([-+.\deE]+)</v></c>')
# A cell with no address depends on the one before it, and a comment may hold anything.
_NEEDS_PARSER = re.compile(rb'<c(?:>|/>| (?!r="))|<!')
_CHUNK = 1 << 22


def without_plain_numbers(xml: bytes) -> tuple[dict[Position, float], bytes]:
    """The numbers, and the XML that is left. Raises ValueError for a number that is none."""
    if _NEEDS_PARSER.search(xml):
        return {}, xml
    row_of = cache(lambda digits: int(digits) - 1)
    column_of = cache(lambda letters: column_index(letters.decode()))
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
        positions = zip(map(row_of, pieces[2::4]), map(column_of, pieces[1::4]), strict=True)
        numbers.update(zip(positions, values, strict=True))
        rest += filter(None, pieces[::4])
        start = end
    return numbers, b"".join(rest)
