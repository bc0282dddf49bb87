"""A table as a plain workbook."""

import io
from typing import Any

from xlsxwriter import Workbook

from chemometrics.core.errors import ChemometricsError
from chemometrics.core.progress import Progress, silent
from chemometrics.files.table import Table
from chemometrics.reports.layout import style
from chemometrics.xlsx.addresses import Area
from chemometrics.xlsx.writing import new_workbook

_LONGEST_TEXT = 32_767


def as_workbook(table: Table, progress: Progress = silent) -> bytes:
    """The sheet Data, with the header in row 1, and the sheet Source, which says how it was read."""
    file = io.BytesIO()
    with new_workbook(file, row_by_row=True) as workbook:
        sheet = workbook.add_worksheet("Data")
        sheet.freeze_panes(1, 1 if table.columns[0].is_text else 0)
        _write_header(sheet, table, workbook.add_format(style.STYLES["header"]))
        _write_rows(sheet, table, progress)
        _name_spectra(workbook, table)
        source = workbook.add_worksheet("Source")
        for row, note in enumerate(table.notes + table.details):
            source.write_string(row, 0, note)
    return file.getvalue()


def _write_header(sheet: Any, table: Table, header_format: Any) -> None:
    for index, column in enumerate(table.columns):
        texts = column.values if column.is_text else ()
        longest = max(map(len, [column.title, *texts]))
        if longest > _LONGEST_TEXT:
            raise ChemometricsError(
                f"Column {index + 1} has a text of more than the {_LONGEST_TEXT:,} letters that a cell holds."
            )
        width = min(max(longest + 3, style.COLUMN_WIDTH), 50)
        sheet.set_column(index, index, width)
        if isinstance(column.name, str):
            sheet.write_string(0, index, column.name, header_format)
        else:
            sheet.write_number(0, index, column.name, header_format)


def _write_rows(sheet: Any, table: Table, progress: Progress) -> None:
    writers = [sheet.write_string if column.is_text else sheet.write_number for column in table.columns]
    columns = [column.values.tolist() for column in table.columns]
    for row, values in enumerate(zip(*columns, strict=True), 1):
        progress(f"Writing row {row:,} of {table.rows:,}")
        for index, (write, value) in enumerate(zip(writers, values, strict=True)):
            is_blank = value != value or value == ""
            if not is_blank:
                write(row, index, value)


def _name_spectra(workbook: Workbook, table: Table) -> None:
    """If the columns that are headed by numbers stand together."""
    axis = [index for index, column in enumerate(table.columns) if isinstance(column.name, float)]
    if len(axis) > 2 and axis[-1] - axis[0] + 1 == len(axis):
        wavelengths = Area(0, axis[0], 0, axis[-1])
        spectra = Area(1, axis[0], table.rows, axis[-1])
        workbook.define_name("Wavelengths", f"=Data!{wavelengths.absolute_address}")
        workbook.define_name("Spectra", f"=Data!{spectra.absolute_address}")
