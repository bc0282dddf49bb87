"""The sheets of the control report."""

from typing import Any

from chemometrics.reports.frame.drawing import Charts, Frame, Sheets
from chemometrics.reports.layout import style
from chemometrics.reports.layout.charts import Chart, Look, Series
from chemometrics.reports.selection.appending import more_subgroups
from chemometrics.reports.selection.subgroups import select_process
from chemometrics.studies.control.charting import COUNT_STATISTICS
from chemometrics.studies.control.tables import ChartDrawn

IN_TIME = {"min": 0, "label_position": "none"}  # captions take the numbers' place
_MARKED = {
    "marker": {"type": "triangle", "size": 11, "fill": {"color": style.ORANGE}, "border": {"none": True}}
}
_MOST_DOTS = 300


def control_chart(frame: Frame[Any], drawn: ChartDrawn) -> Chart:
    """The points, their centre and limits, and the signals."""
    x = frame[drawn.points]
    look: Look = "linepoints" if len(frame.draft.records) < _MOST_DOTS else "thin"
    series = [
        Series(None, x, frame[drawn.values], look, style.BLUE),
        Series(None, x, frame[drawn.center], "thin", style.GREY),
        Series(None, x, frame[drawn.lower], "dashed", style.GREY),
        Series(None, x, frame[drawn.upper], "dashed", style.GREY),
        *(
            [Series("Run rule", x, frame[drawn.patterns], "points", style.ORANGE, options=_MARKED)]
            if drawn.patterns
            else []
        ),
        *frame.cloud(drawn.cloud),
        *frame.captions(drawn.axis, "below"),
        *(frame.captions(drawn.stages, "above") if drawn.stages else []),
    ]
    title = drawn.statistic.value
    unit = title if drawn.statistic in COUNT_STATISTICS.values() else frame.draft.origin.get("Measure", "")
    return Chart(title, frame.draft.origin.get("names") or "Point", unit, series, IN_TIME)


def _charts(frame: Frame[list[ChartDrawn]]) -> Charts:
    return Charts(summary=[control_chart(frame, drawn) for drawn in frame.drawn])


SHEETS = Sheets(select=select_process, more=more_subgroups, charts=_charts)
