"""The sheets of the monitoring report."""

from dataclasses import replace

from chemometrics.files.table import Table
from chemometrics.reports.frame.drawing import Charts, Frame, Sheets
from chemometrics.reports.kinds import _model_charts as shared
from chemometrics.reports.kinds.control import IN_TIME
from chemometrics.reports.layout import style
from chemometrics.reports.layout.charts import Chart, Series
from chemometrics.reports.selection.appending import more_samples
from chemometrics.reports.selection.draft import Draft, Further
from chemometrics.reports.selection.monitor import select_monitored
from chemometrics.studies.declared.roles import MONITOR
from chemometrics.studies.monitor.tables import InTime, MonitorDrawn


def _in_time(frame: Frame[MonitorDrawn], drawn: InTime) -> Chart:
    x = frame[frame.drawn.points]
    series = [
        Series("Normal period", x, frame[drawn.normal], "thin", style.BLUE),
        Series("Later", x, frame[drawn.later], "thin", style.BLACK),
        frame.line(frame.drawn.limit, "Limit", color=style.RED),
        replace(frame.captions(drawn.shown, "left")[0], look="name"),
        *frame.captions(drawn.axis, "below"),
    ]
    return Chart(f"{drawn.name} in time", "Row", "Times its limit", series, IN_TIME, shared.FROM_ZERO)


def _charts(frame: Frame[MonitorDrawn]) -> Charts:
    drawn = frame.drawn
    names, of_t2, of_q, deviations = map(frame.filled, drawn.greatest)
    parts = [Series("T2", names, of_t2, "bars", style.BLUE), Series("Q", names, of_q, "bars", style.ORANGE)]
    ways = [Series(None, names, deviations, "bars", style.BLUE)]
    return Charts(
        summary=[
            *(_in_time(frame, one) for one in drawn.in_time),
            Chart("What adds most to the row drawn", "", "% of the limit", parts),
            Chart("Which way they moved", "", "Standard deviations from normal", ways),
        ],
        variables=[
            shared.by_variable(frame, "Contributions to the row drawn", "%", [drawn.of_t2, drawn.of_q]),
            shared.by_variable(
                frame, "Its deviations from normal", "Standard deviations", [drawn.deviations]
            ),
        ],
    )


def _more(draft: Draft, table: Table, role: str | None, resample: bool) -> Further:
    return more_samples(draft, table, role or MONITOR, resample)


SHEETS = Sheets(select=select_monitored, more=_more, charts=_charts)
