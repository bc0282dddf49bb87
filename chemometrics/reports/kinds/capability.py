"""The sheets of the capability report."""

from chemometrics.reports.frame.drawing import Charts, Frame, Sheets
from chemometrics.reports.kinds.control import control_chart
from chemometrics.reports.layout import style
from chemometrics.reports.layout.charts import Chart
from chemometrics.reports.selection.appending import more_subgroups
from chemometrics.reports.selection.subgroups import select_capability
from chemometrics.studies.capability.tables import CapabilityDrawn


def _charts(frame: Frame[CapabilityDrawn]) -> Charts:
    drawn = frame.drawn
    series = [
        frame.line(drawn.bars, "Readings", "line", style.BLUE),
        frame.line(drawn.normal, "Fitted curve"),
        frame.line(drawn.lower_limit, "Specification", "line", style.RED),
        frame.line(drawn.upper_limit, None, "line", style.RED),
    ]
    histogram = Chart("Histogram", frame.draft.origin.get("Measure", ""), "Count", series, y_axis={"min": 0})
    points = [
        frame.line(drawn.ranked, None, "points", style.BLUE),
        frame.line(drawn.diagonal, None, "thin", style.GREY),
    ]
    ranked = Chart("Probability plot", "As the fitted curve expects", histogram.x_title, points)
    return Charts(summary=[histogram, ranked, *(control_chart(frame, chart) for chart in drawn.charts)])


SHEETS = Sheets(select=select_capability, more=more_subgroups, charts=_charts)
