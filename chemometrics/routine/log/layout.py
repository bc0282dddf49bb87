"""A new log, and the rows that go into one. docs/routine.md describes this stored format."""

import io
from collections.abc import Sequence
from datetime import datetime
from typing import Any, TypeAlias

from openpyxl.utils.datetime import to_excel
from xlsxwriter import Workbook

from chemometrics.handover import results_file
from chemometrics.handover.numbers import NO_LIMIT
from chemometrics.handover.predicting import Predictions
from chemometrics.handover.stored import Model
from chemometrics.handover.tasks import FILE, SAMPLE, Meaning, Result
from chemometrics.reports.layout import charts, style
from chemometrics.reports.layout.block import Block
from chemometrics.routine.loading import Loaded
from chemometrics.studies.models.predictor import ClassPredictor, ResponsePredictor, SimcaPredictor
from chemometrics.xlsx.writing import new_workbook

FORMAT = 1
FORMAT_NAME = "LogFormat"
LOG = "Log"
TRENDS = "Trends"
TIME = "Time"
MODEL = "Model"
MEASUREMENT = "Measurement"
ENTRY = "Entry"  # it keeps the order of one run's rows through a sort
Q_LIMIT = "Limit of Q"
LIMITS = "Limits applied"
REFERENCE_CLASS = "Reference class"
MOST_DRAWN = 500  # of the latest rows
_MOST_CHARTS = 12
_TIME_FORMAT = "yyyy-mm-dd hh:mm:ss"

Row: TypeAlias = dict[str, Any]  # by heading


def reference_heading(response: str) -> str:
    """Of the column in which the user types the laboratory's values."""
    return f"Reference {response}"


def reference_headings(model: Model) -> list[str]:
    """All those of the model's log."""
    predictor = model.task.predictor
    if isinstance(predictor, ResponsePredictor):
        return list(map(reference_heading, predictor.outputs))
    return [REFERENCE_CLASS] if isinstance(predictor, ClassPredictor | SimcaPredictor) else []


def examples_of(model: Model) -> list[Result]:
    """Its results, under the headings that a log gives them."""
    results = model.task.results(model.task.predictor.apply(model.usual[None, model.task.predictor.used]))
    return [Result(_heading(result.title), result.meaning, result.values) for result in results]


def _heading(title: str) -> str:
    return f"Predicted {title}" if title in (TIME, MODEL, ENTRY, MEASUREMENT) else title


def rows_of(loaded: Loaded, predictions: Predictions, now: datetime) -> list[Row]:
    """A row for each prediction. Its entry is numbered when the log takes it."""
    model = loaded.model
    predictor = model.task.predictor
    count = len(predictions.names)
    results = {_heading(title): cells for title, cells in predictions.columns.items()}
    columns = {TIME: [float(to_excel(now.replace(microsecond=0)))] * count, SAMPLE: [], FILE: []} | results
    if not isinstance(predictor, SimcaPredictor) and predictor.limits[0, 1] < NO_LIMIT:
        columns[Q_LIMIT] = [float(predictor.limits[0, 1])] * count
    if model.specification:
        columns[LIMITS] = [model.specification.text] * count
    columns |= {MODEL: [loaded.fingerprint] * count, ENTRY: [0.0] * count, MEASUREMENT: predictions.marks}
    columns |= {heading: [""] * count for heading in reference_headings(model)}
    return [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]


def headings_of(rows: Sequence[Row]) -> list[str]:
    """Rows that have waited may have others than the latest."""
    return list(
        dict.fromkeys(heading for headings in dict.fromkeys(map(tuple, rows)) for heading in headings)
    )


def new_log(model: Model, rows: Sequence[Row]) -> bytes:
    """The sheets Log and Trends."""
    columns = {heading: [row.get(heading, "") for row in rows] for heading in headings_of(rows)}
    formats = {_heading(title): look for title, look in model.task.number_formats(model.usual).items()}
    formats |= {TIME: _TIME_FORMAT, Q_LIMIT: formats.get("Q", "General")}
    file = io.BytesIO()
    with new_workbook(file, "Log of predictions") as workbook:
        sheet = results_file.add_sheet_without_rows(workbook, LOG, columns, formats, grows=True)
        sheet.freeze_panes(1, 2)
        headings = list(columns)
        for heading in reference_headings(model):
            place = headings.index(heading)
            sheet.set_column(place, place, len(heading) + 5, workbook.add_format(style.STYLES["input"]))
        _add_trends(workbook, examples_of(model), headings, len(rows))
        workbook.define_name(FORMAT_NAME, f"={FORMAT}")
    return results_file.with_rows(file, columns)


def _add_trends(workbook: Workbook, results: Sequence[Result], headings: list[str], rows: int) -> None:
    sheet = workbook.add_worksheet(TRENDS)
    sheet.hide_gridlines(2)
    sheet.set_default_row(0.75 * style.ROW_PIXELS)
    sheet.fit_to_pages(1, 0)
    sheet.set_row(0, 30)
    sheet.write_string(0, 0, "Trends", workbook.add_format(style.STYLES["title"]))
    sheet.write_string(
        1, 0, f"The last {MOST_DRAWN} rows of the log, in their order. They move on whenever rows are added."
    )

    def cells(heading: str) -> Block:
        shown = min(rows, MOST_DRAWN)
        return Block(LOG, 1 + rows - shown, headings.index(heading), shown)

    drawn = [result for result in results if result.meaning in (Meaning.RESPONSE, Meaning.VALUE)]
    distances = [result for result in results if result.meaning is Meaning.Q]
    for place, result in enumerate([*drawn[: _MOST_CHARTS - 1], *distances][:_MOST_CHARTS]):
        limit = cells(Q_LIMIT) if result.title == "Q" and Q_LIMIT in headings else None
        chart = charts.trend(workbook, result.title, cells(TIME), cells(result.title), limit)
        down, across = divmod(place, style.CHARTS_ACROSS)
        options = {
            "x_offset": 4 + across * (style.CHART_WIDTH + 10),
            "description": f"The trend of {result.title}",
        }
        sheet.insert_chart(3 + down * style.CHART_ROWS, 0, chart, options)
