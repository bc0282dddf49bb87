"""The sheets of the agreement report."""

from chemometrics.reports.frame.drawing import Charts, Frame, Sheets
from chemometrics.reports.layout import style
from chemometrics.reports.layout.charts import Chart, Series
from chemometrics.reports.selection.gage import more_readings, select_gage
from chemometrics.studies.agreement.tables import AgreementDrawn, Bars


def _chart(frame: Frame[AgreementDrawn], title: str, bars: Bars) -> Chart:
    names = frame.filled(frame.drawn.appraisers)
    series = [
        Series("Parts", names, frame.filled(bars.percent), "bars", "#9CC3E0"),
        Series("95% limits", names, frame.filled(bars.lower), "ticks", style.BLACK),
        Series(None, names, frame.filled(bars.upper), "ticks", style.BLACK),
    ]
    return Chart(title, "Appraiser", "% of the parts", series, y_axis={"min": 0, "max": 100})


def _charts(frame: Frame[AgreementDrawn]) -> Charts:
    drawn = frame.drawn
    return Charts(
        summary=[
            _chart(frame, "Judged alike each time", drawn.within),
            _chart(frame, "Always judged as the standard", drawn.with_standard),
        ]
    )


SHEETS = Sheets(select=select_gage, more=more_readings, row_noun="judgement", charts=_charts)
