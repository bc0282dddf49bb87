"""Adding large blocks of cells to a sheet's XML as text, without parsing it.

A million numbers take 1 s and 90 MB this way, 4 s and 260 MB through XlsxWriter, and 10 s and 1 GB by
`patching`. But only XML that XlsxWriter has just written is regular enough for it.
"""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from xml.sax.saxutils import escape

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.xlsx.addresses import Area, Position, column_letters
from chemometrics.xlsx.values import Value, value_text, value_type

_COLUMN_STYLE = re.compile(r'<col min="(\d+)" max="(\d+)"[^>]* style="(\d+)"')


def with_block(xml: bytes, area: Area, numbers: Floats, texts: Mapping[Position, str]) -> bytes:
    """The sheet with `numbers` in `area`. A NaN is blank, unless `texts` has its position in `numbers`.

    The area must end its rows, and every row down to its bottom must have some cell already.
    """
    letters = [column_letters(column) for column in range(area.left, area.right + 1)]
    full_row = "".join(f'<c r="{letter}#"><v>%r</v></c>' for letter in letters)
    rows = re.sub(rb' spans="[^"]*"', b"", xml).split(b"</row>")
    for row, values in enumerate(numbers):
        row_number = str(area.top + row + 1)
        if np.isnan(values).any():
            cells = "".join(
                _cell(f'r="{letter}{row_number}"', texts.get((row, column), value))
                for column, (letter, value) in enumerate(zip(letters, values.tolist(), strict=True))
            )
        else:
            cells = full_row.replace("#", row_number) % tuple(values.tolist())
        rows[area.top + row] += cells.encode()
    return b"</row>".join(rows)


def with_rows(xml: bytes, rows: Iterable[Sequence[Value]]) -> bytes:
    """The sheet with `rows` under its one row, each cell in its column's format."""
    styles = {
        column - 1: style
        for first, last, style in _COLUMN_STYLE.findall(xml.decode())
        for column in range(int(first), int(last) + 1)
    }
    columns = [(column_letters(column), styles[column]) for column in range(len(styles))]
    lines = []
    for row_number, row in enumerate(rows, 2):
        cells = "".join(
            _cell(f'r="{letters}{row_number}" s="{style}"', value)
            for (letters, style), value in zip(columns, row, strict=True)
        )
        lines.append(f'<row r="{row_number}">{cells}</row>')
    xml = re.sub(rb"<dimension [^>]*>", b"", xml)
    return xml.replace(b"</sheetData>", "".join(lines).encode(errors="replace") + b"</sheetData>")


def _cell(attributes: str, value: Value) -> str:
    """Nothing for an empty text, or a number that is not finite."""
    if isinstance(value, float):
        return f"<c {attributes}><v>{value_text(value)}</v></c>" if math.isfinite(value) else ""
    if value == "":
        return ""
    if kind := value_type(value, is_result=False):
        attributes += f' t="{kind}"'
    if isinstance(value, str):
        return f"<c {attributes}><is><t>{escape(value_text(value))}</t></is></c>"
    return f"<c {attributes}><v>{value_text(value)}</v></c>"
