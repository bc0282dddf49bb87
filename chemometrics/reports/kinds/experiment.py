"""The run sheet and the charts of the design report."""

from collections.abc import Sequence
from dataclasses import replace

from chemometrics.reports.frame import data_sheet
from chemometrics.reports.frame.drawing import COLORS, Charts, Frame, Sheets
from chemometrics.reports.layout import style
from chemometrics.reports.layout.block import Block
from chemometrics.reports.layout.book import Book
from chemometrics.reports.layout.charts import Chart, Look, Series
from chemometrics.reports.layout.page import Content
from chemometrics.reports.selection.draft import Draft
from chemometrics.reports.selection.experiment import more_runs, select_experiment
from chemometrics.studies.experiment.contours import Contours
from chemometrics.studies.experiment.plots import NamedLines
from chemometrics.studies.experiment.tables import ExperimentDrawn
from chemometrics.studies.plotting import Cloud

_SHADES = ("#3B4CC0", "#56B4E9", style.GREEN, style.ORANGE, "#B40426")  # from low to high
_LOW_TO_HIGH = {"min": -1, "max": 1, "major_unit": 1, "num_format": '"High";"Low";" "', "crossing": "min"}
_SIZE = "Size of the effect, in standard errors"


def _run_sheet(book: Book, draft: Draft, rows: int) -> Block:
    """The Data sheet, ruled for printing, with the responses last."""
    records = draft.records
    page = book.page(data_sheet.SHEET, "")
    table = Block(data_sheet.SHEET, 0, 0, rows + 1, len(records.header))
    body = table.part(slice(1, None))
    runs = body.part(slice(len(records)))
    y_columns = sorted(map(records.column, draft.responses))
    page.put(table.row(0), [records.header], "header")
    for column in range(table.columns):
        cells = [[records.typed(row, column)] for row in range(len(records))]
        look = "input" if column in y_columns else "ruled"
        choices = data_sheet.role_list(draft) if column == 0 else None
        page.contents.append(Content(runs.column(column), look, cells, validation=choices))
    page.flag(body, data_sheet.IS_EXCLUDED, style.SET_ASIDE)
    page.frozen = (1, 2)
    page.filtered = table
    page.widths = {column: max(16, 1.1 * len(str(records.header[column])) + 2) for column in y_columns}
    page.take_rows(table.rows)
    responses = table.part(columns=slice(y_columns[0], y_columns[-1] + 1))
    book.names["DataTable"] = table
    book.names["Roles"] = body.column(0)
    book.names["Responses"] = responses.row(0)
    book.names["Xraw"] = responses.part(slice(1, None))
    return table


def _lines(
    frame: Frame[ExperimentDrawn], drawn: NamedLines, colors: Sequence[str], look: Look
) -> list[Series]:
    names = frame[drawn.names]
    return [
        frame.line(line, names.cell(place), look, colors[place]) for place, line in enumerate(drawn.lines)
    ]


def _pareto(frame: Frame[ExperimentDrawn]) -> Chart:
    effects = frame.drawn.effects
    bars = [
        Series(
            column.heading,
            frame.filled(effects.terms),
            frame.filled(column),
            "bars",
            color,
            options={"overlap": 100},
        )
        for column, color in ((effects.significant, style.RED), (effects.others, style.BLUE))
    ]
    return Chart("Pareto chart of effects", "", _SIZE, bars, y_axis={"min": 0})


def _half_normal(frame: Frame[ExperimentDrawn]) -> Chart:
    drawn = frame.drawn.effects.half_normal
    series = [
        replace(one, name="Significant") if one.look == "flags" else one for one in frame.cloud(drawn.cloud)
    ]
    series.append(frame.line(drawn.line, "Noise alone"))
    return Chart("Half-normal plot of effects", _SIZE, "Half-normal score", series, {"min": 0}, {"min": 0})


def _sweeps(frame: Frame[ExperimentDrawn], title: str, drawn: NamedLines) -> Chart:
    responses = frame.draft.responses
    unit = str(responses[0]) if len(responses) == 1 else "Response"
    return Chart(title, "The factor's range", unit, _lines(frame, drawn, COLORS, "line"), _LOW_TO_HIGH)


def _contours(frame: Frame[ExperimentDrawn], drawn: Contours) -> Chart:
    series = [frame.line(drawn.outline, None, "thin", style.GREY)]
    for level in _lines(frame, drawn.levels, _SHADES, "points"):
        dot = {"type": "circle", "size": 3, "fill": {"color": level.color}, "border": {"color": level.color}}
        series.append(replace(level, options={"marker": dot}))
    series.append(frame.line(drawn.runs, "Runs", "points", style.BLACK))
    series.append(frame.line(drawn.best, "Best", "flags"))
    bare_label = {
        "marker": {"type": "none"},
        "data_labels": {"series_name": True, "position": "center", "font": {"size": 9}},
    }
    for place in range(len(drawn.label_texts.values)):
        text, x, y = (
            frame[column].cell(place) for column in (drawn.label_texts, *drawn.label_places.columns)
        )
        series.append(Series(text, x, y, "name", options=bare_label))
    hidden = {"visible": False, "major_gridlines": {"visible": False}}
    x_axis = hidden | {"min": -1.5, "max": 1.4}
    y_axis = hidden | {"min": -1.45, "max": 1.3}
    return Chart("Contours, with any other factors at their best", "", "", series, x_axis, y_axis)


def _residuals(frame: Frame[ExperimentDrawn], title: str, x_title: str, cloud: Cloud) -> Chart:
    return Chart(title, x_title, "Residual", frame.cloud(cloud), legend=False)


def _charts(frame: Frame[ExperimentDrawn]) -> Charts:
    drawn = frame.drawn
    summary = [_pareto(frame), _half_normal(frame), _sweeps(frame, "Main effects", drawn.main_effects)]
    if drawn.interaction:
        summary.append(_sweeps(frame, "The strongest interaction", drawn.interaction))
    if drawn.contours:
        summary.append(_contours(frame, drawn.contours))
    summary.append(_residuals(frame, "Residuals", "Fitted value", drawn.residuals.by_fit))
    return Charts(
        summary=summary,
        samples=[
            _residuals(frame, "Residuals in order", "Row", drawn.residuals.by_order),
            _residuals(frame, "Normal plot of residuals", "Normal score", drawn.residuals.by_score),
        ],
    )


SHEETS = Sheets(select=select_experiment, more=more_runs, row_noun="run", charts=_charts, add_data=_run_sheet)
