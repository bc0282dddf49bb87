"""The stored values of a workbook of data, a row at a time and with dates as dates, through openpyxl.

`reading` keeps every cell with its position, as a calculation needs. For a million numbers that is quicker
(1.4 s against 5.6), but takes twice the memory (230 MB against 110), and a table may have 20 million.
"""

import io
import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

from chemometrics.core.arrays import MAX_CELLS, MAX_COLUMNS, check_size
from chemometrics.core.errors import ChemometricsError
from chemometrics.xlsx.addresses import column_index
from chemometrics.xlsx.package import Package

_UNCALCULATED = re.compile(rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>')
_CELL_START = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,9})"')
_ROW_END = re.compile(rb'<c r="([A-Z]{2,3})\d+"[^>/]*><[^/]*/v></c></row>')


class Sheet(NamedTuple):
    """A sheet whose rows are read only if they are asked for."""

    title: str
    is_visible: bool
    lines: Callable[[], Iterable[Sequence[Any]]]


@contextmanager
def streamed_sheets(content: bytes, package: Package) -> Iterator[list[Sheet]]:
    """The sheets of the file, which is `package` when unpacked. Read their lines within the block."""
    import openpyxl

    if any(b"<!DOCTYPE" in part[:1000] for name, part in package.parts.items() if name.endswith(".xml")):
        raise package.damaged()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions that do not concern the values
            book = openpyxl.load_workbook(
                io.BytesIO(content), read_only=True, data_only=True, keep_links=False
            )
            yield [
                Sheet(sheet.title, sheet.sheet_state == "visible", partial(_lines, sheet, package))
                for sheet in book.worksheets
            ]
    except ChemometricsError:
        raise
    except Exception as error:  # openpyxl has no one error for a damaged part
        raise package.damaged() from error


def _lines(sheet: Any, package: Package) -> Iterable[Sequence[Any]]:
    xml = package.parts[sheet._worksheet_path]
    if b"</f>" in xml and (stale := _UNCALCULATED.search(xml)):
        raise ChemometricsError(
            f"Cell {stale[1].decode()} of sheet {sheet.title} has a formula but no stored result. Open "
            "and save the workbook, or run chemometrics calc on it."
        )
    _check_extent(xml)
    sheet.reset_dimensions()  # some programs state a wrong extent
    return sheet.iter_rows(values_only=True)


def _check_extent(xml: bytes) -> None:
    """openpyxl would take minutes to reach the cell that passes a limit."""
    last_value = max(xml.rfind(b"</v>"), xml.rfind(b"</is>"), 0)
    last_cell = _CELL_START.match(xml, max(xml.rfind(b'<c r="', 0, last_value), 0))
    if last_cell and int(last_cell[2]) * MAX_COLUMNS > MAX_CELLS:
        last_columns = {last_cell[1], *_ROW_END.findall(xml[-5_000_000:])}
        width = 1 + max(column_index(letters.decode()) for letters in last_columns)
        check_size(int(last_cell[2]), width, "The sheet")
