"""Starting a new workbook with XlsxWriter."""

from datetime import datetime
from pathlib import Path
from typing import IO

from xlsxwriter import Workbook

_AUTHOR = "Chemometrics for Excel"
_EXCEL_365 = 191029  # the version of its calculation


def new_workbook(
    file: IO[bytes] | Path, title: str = "", *, created: datetime | None = None, row_by_row: bool = False
) -> Workbook:
    """One with a `title` names us as its author; unless `created` is given, it is dated now.

    With `row_by_row` a million numbers take 13 MB rather than 260, but rows must be written in order.
    """
    workbook = Workbook(file, {"constant_memory": True} if row_by_row else {"in_memory": True})
    properties: dict[str, str | datetime] = {}
    if title:
        properties |= {"title": title, "author": _AUTHOR}
    if created:
        properties["created"] = created
    workbook.set_properties(properties)
    return workbook


def keep_stored_results(workbook: Workbook) -> None:
    """Excel recalculates what an older version saved; without the add-in that would wipe the results."""
    workbook.set_calc_mode("auto", calc_id=_EXCEL_365)
    workbook.calc_on_load = False
