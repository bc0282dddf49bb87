"""Excel's workbooks of 1997 to 2003, through xlrd."""

import io
from collections.abc import Iterator
from functools import partial
from typing import Any

from chemometrics.core.errors import ChemometricsError
from chemometrics.files.formats.binary import library_faults
from chemometrics.files.formats.sheets import chosen_rows
from chemometrics.files.table import Row
from chemometrics.xlsx.streaming import Sheet

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_BEFORE_1995 = (
    b"\x09\x00\x04\x00",
    b"\x09\x02\x06\x00",
    b"\x09\x04\x06\x00",
    b"\x09\x08\x08\x00",
    b"\x09\x08\x10\x00",
)


def recognises(content: bytes) -> bool:
    """Instruments use compound files too, but without these streams."""
    streams = (name.encode("utf-16-le") for name in ("Workbook\0", "Book\0", "EncryptedPackage"))
    return content.startswith(_BEFORE_1995) or (
        content.startswith(_COMPOUND_FILE) and any(name in content for name in streams)
    )


def sheet_rows(content: bytes, name: str | None) -> tuple[list[Row], str]:
    import xlrd

    locked = ChemometricsError("It is password-protected. Save a copy without the password.")
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise locked
    with library_faults():
        try:
            book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ragged_rows=True)
        except xlrd.XLRDError as error:
            raise (locked if "encrypted" in str(error) else error) from None
        sheets = [Sheet(each.name, not each.visibility, partial(_lines, each)) for each in book.sheets()]
        return chosen_rows(sheets, name)


def _lines(sheet: Any) -> Iterator[list[Any]]:
    import xlrd

    def as_date(days: float) -> Any:
        moment = xlrd.xldate_as_datetime(days, sheet.book.datemode)
        return moment.time() if days < 1 else moment

    meanings: dict[int, Any] = {
        xlrd.XL_CELL_DATE: as_date,
        xlrd.XL_CELL_BOOLEAN: bool,
        xlrd.XL_CELL_ERROR: xlrd.error_text_from_code.__getitem__,
    }
    for row in range(sheet.nrows):
        cells = zip(sheet.row_types(row), sheet.row_values(row), strict=True)
        yield [meanings[kind](value) if kind in meanings else value for kind, value in cells]
