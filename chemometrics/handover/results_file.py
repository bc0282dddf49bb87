"""Predictions as a workbook or as CSV. A name from a user's file stays text in both."""

import csv
import io
import math
from collections.abc import Mapping, Sequence
from typing import Any

from xlsxwriter import Workbook

from chemometrics.handover.flagged_sheet import add_flagged
from chemometrics.handover.predict_sheet import SPECIFICATION_LOOKS
from chemometrics.handover.predicting import Predictions
from chemometrics.handover.specification import SPECIFICATION
from chemometrics.handover.stored import Model
from chemometrics.handover.tasks import SAMPLE
from chemometrics.reports.frame.summary import ANSWER_LOOKS
from chemometrics.reports.layout import style
from chemometrics.reports.layout.book import DECISION
from chemometrics.studies.models.wording import VERDICT, is_warning
from chemometrics.xlsx import splicing
from chemometrics.xlsx.addresses import SHEET_ROWS, cell_address
from chemometrics.xlsx.package import Package, zipped
from chemometrics.xlsx.writing import new_workbook

_FORMULA_STARTS = tuple("=+-@\t\r")
_SAMPLED_ROWS = 500  # from which a column takes its width and format
_FIRST_SHEET = "xl/worksheets/sheet1.xml"


def as_csv(columns: dict[str, list[Any]]) -> bytes:
    """The columns under their titles, with the mark by which Excel knows UTF-8."""
    file = io.StringIO()
    writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(map(_for_csv, columns))
    for row in zip(*columns.values(), strict=True):
        writer.writerow(map(_for_csv, row))
    return file.getvalue().encode("utf-8-sig", "replace")


def _for_csv(cell: Any) -> Any:
    if isinstance(cell, str):
        looks_like_formula = cell.lstrip(" ").startswith(_FORMULA_STARTS)
        return f"'{cell}" if looks_like_formula else cell
    return "" if cell != cell else cell


def as_workbook(model: Model, predictions: Predictions, notes: Sequence[str]) -> bytes:
    """The sheet Predictions; the `notes` on Source; and why any samples are flagged."""
    file = io.BytesIO()
    columns = predictions.columns
    with new_workbook(file) as workbook:
        add_sheet_without_rows(workbook, "Predictions", columns, model.task.number_formats(model.usual))
        source = workbook.add_worksheet("Source")
        for row, note in enumerate(notes):
            source.write_string(row, 0, note)
        if predictions.explained:
            explained = [
                (predictions.names[one.row], predictions.verdicts[one.row], one)
                for one in predictions.explained
            ]
            add_flagged(workbook, model, explained)
    return with_rows(file, columns)


def with_rows(file: io.BytesIO, columns: Mapping[str, Sequence[Any]]) -> bytes:
    """The workbook, with the rows on its first sheet."""
    parts = Package(file.getvalue(), "The predictions", math.inf).parts
    parts[_FIRST_SHEET] = splicing.with_rows(parts[_FIRST_SHEET], zip(*columns.values(), strict=True))
    return zipped(parts)


def add_sheet_without_rows(
    workbook: Workbook,
    name: str,
    columns: Mapping[str, Sequence[Any]],
    number_formats: Mapping[str, str],
    *,
    grows: bool = False,
) -> Any:
    """The header, and the columns' looks. If it `grows`, its colours reach to the sheet's end."""
    sheet = workbook.add_worksheet(name)
    for column, (title, cells) in enumerate(columns.items()):
        longest = max((len(cell) for cell in cells[:_SAMPLED_ROWS] if isinstance(cell, str)), default=0)
        width = min(max(len(title) + 5, longest + 3, len(number_formats.get(title, "")) + 2, 12), 60)
        look = {"num_format": number_formats[title]} if title in number_formats else {"indent": 1}
        sheet.set_column(column, column, width, workbook.add_format(look))
        header_format = workbook.add_format(style.STYLES["header"] | {"align": "center"})
        sheet.write_string(0, column, title, header_format)
    last_row = len(columns[SAMPLE])
    for column, title in enumerate(columns):
        cell = cell_address(1, column)
        conditions = []
        if title == VERDICT or title.startswith(f"{VERDICT} "):
            conditions = [(is_warning(cell), style.FLAGGED)]
        elif title == DECISION:
            conditions = [(f'{cell}="{answer.value}"', look) for answer, look in ANSWER_LOOKS.items()]
        elif title == SPECIFICATION or title.startswith(f"{SPECIFICATION} "):
            conditions = [(f'{cell}="{words}"', look) for words, look in SPECIFICATION_LOOKS.items()]
        for condition, colours in conditions:
            rule = {"type": "formula", "criteria": f"={condition}", "format": workbook.add_format(colours)}
            sheet.conditional_format(1, column, SHEET_ROWS - 1 if grows else last_row, column, rule)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, last_row, len(columns) - 1)
    sheet.fit_to_pages(1, 0)
    return sheet
