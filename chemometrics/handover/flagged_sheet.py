"""The charts that show why the worst samples are flagged."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from xlsxwriter import Workbook

from chemometrics.core.arrays import Floats
from chemometrics.core.labels import label_text
from chemometrics.handover.explaining import Explanation
from chemometrics.handover.stored import Model
from chemometrics.reports.kinds._model_charts import MOST_BARS, round_ends
from chemometrics.reports.layout import charts, style
from chemometrics.reports.layout.block import Block
from chemometrics.reports.layout.charts import Chart, Series
from chemometrics.studies.models.variables import axis_of

FLAGGED = "Flagged"
_CELLS = "Flagged cells"
_DEVIATIONS = 2  # on each side of the calibration's mean
_FIRST_CHART_ROW = 4


def add_flagged(workbook: Workbook, model: Model, explained: Sequence[tuple[str, str, Explanation]]) -> None:
    """Two charts for each sample, which is given by its name, its verdict and its explanation."""
    sheet = workbook.add_worksheet(FLAGGED)
    sheet.hide_gridlines(2)
    sheet.set_default_row(0.75 * style.ROW_PIXELS)
    sheet.fit_to_pages(1, 0)
    sheet.set_row(0, 30)
    sheet.write_string(0, 0, "Why samples are flagged", workbook.add_format(style.STYLES["title"]))
    names = model.task.predictor.modelled_variables
    axis = axis_of(names)
    is_drawn_raw = axis is not None or model.band is None
    sheet.write_string(1, 0, _introduction(model, is_drawn_raw=is_drawn_raw))
    sheet.write_string(
        2,
        0,
        "On the right is how much each variable adds to its distance from the model. The worst sample comes "
        "first.",
    )

    cells = _Cells(workbook.add_worksheet(_CELLS), len(names))
    x = cells.add("Variable", list(map(label_text, names)) if axis is None else axis)
    band = [cells.add(title, values) for title, values in _band(model, is_drawn_raw=is_drawn_raw).items()]
    x_axis: dict[str, Any] = {} if axis is None else round_ends(axis)
    x_title = "" if axis is None else "Wavelength or wavenumber"
    if axis is None and len(names) > MOST_BARS:
        x_axis = {"interval_unit": 1 + len(names) // MOST_BARS}
    for place, (name, verdict, explanation) in enumerate(explained):
        values = explanation.values
        if not is_drawn_raw:
            assert model.band is not None
            mean, deviation = model.band
            values = (values - mean) / np.where(deviation > 0, deviation, np.abs(mean) + (mean == 0))
        own = Series(name[:30], x, cells.add(name, values), "bars" if axis is None else "line", style.RED)
        others = [Series(None if at else "Calibration", x, edge, "dashed") for at, edge in enumerate(band)]
        shares = Series(
            None, x, cells.add(f"{name}, %", explanation.shares), "bars" if axis is None else "line"
        )
        pair = (
            Chart(
                f"{name[:30]}: {verdict}",
                x_title,
                "Signal" if is_drawn_raw else "Deviations",
                [own, *others],
                x_axis,
            ),
            Chart(f"What makes {name[:30]} unusual", x_title, "Share of its distance, %", [shares], x_axis),
        )
        for across, chart in enumerate(pair):
            options = {"x_offset": 4 + across * (style.CHART_WIDTH + 10), "description": chart.title}
            drawn = charts.draw(workbook, chart, has_typed_cells=True)
            sheet.insert_chart(_FIRST_CHART_ROW + place * style.CHART_ROWS, 0, drawn, options)


def _introduction(model: Model, *, is_drawn_raw: bool) -> str:
    if model.band is None:
        return "On the left is each sample, beside a blend of the calibration's samples."
    how = (
        "beside the calibration's band: its mean"
        if is_drawn_raw
        else "in deviations from the calibration's mean. The band is"
    )
    return f"On the left is each sample, {how} plus and minus {_DEVIATIONS} standard deviations."


def _band(model: Model, *, is_drawn_raw: bool) -> dict[str, Floats]:
    if model.band is None:  # format 1 has none
        return {"Blend": model.usual[model.task.predictor.used]}
    mean, deviation = model.band if is_drawn_raw else (np.zeros(model.band.shape[1]), 1.0)
    return {"Low": mean - _DEVIATIONS * deviation, "High": mean + _DEVIATIONS * deviation}


class _Cells:
    def __init__(self, sheet: Any, rows: int) -> None:
        self._sheet = sheet
        self._next = Block(_CELLS, 1, 0, rows)

    def add(self, heading: str, values: Sequence[str] | Floats) -> Block:
        block = self._next
        self._next = Block(_CELLS, 1, block.left + 1, block.rows)
        for row, cell in enumerate([heading, *values]):
            if isinstance(cell, str):
                self._sheet.write_string(row, block.left, cell)
            elif np.isfinite(cell):
                self._sheet.write_number(row, block.left, cell)
        return block
