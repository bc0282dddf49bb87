"""The charts of the SIMCA report."""

from chemometrics.reports.frame.drawing import Charts, Frame
from chemometrics.reports.kinds import _model_charts as shared
from chemometrics.reports.layout.charts import Chart
from chemometrics.studies.plotting import Scatter
from chemometrics.studies.simca.tables import ClassDrawn, SimcaDrawn

_MOST_CLASSES = 6
_ON_SUMMARY = 4


def _charts(frame: Frame[SimcaDrawn]) -> Charts:
    classes = frame.drawn.classes[:_MOST_CLASSES]
    distances = [_acceptance(frame, one) for one in classes]
    if frame.drawn.coomans:
        distances.insert(_ON_SUMMARY - 1, _coomans(frame, frame.drawn.coomans))
    rates = [_rates(frame, one) for one in classes]
    summary = distances[:_ON_SUMMARY]
    if len(summary) % 2:  # a place is free beside the last
        summary.append(rates[0])
    title = "How well each class describes each variable"
    power = shared.by_variable(frame, title, "Modelling power", [one.modelling_power for one in classes])
    return Charts(
        summary=summary,
        samples=distances[_ON_SUMMARY:],
        components=rates,
        variables=[power, *shared.spectra(frame)],
    )


def _acceptance(frame: Frame[SimcaDrawn], one: ClassDrawn) -> Chart:
    series = [*shared.samples(frame, one.acceptance.cloud), frame.line(one.acceptance.line, "Limit")]
    return Chart(
        f"Acceptance by {one.name}", "ln(1 + h/h0), within the model", "ln(1 + q/q0), from it", series
    )


def _coomans(frame: Frame[SimcaDrawn], coomans: Scatter) -> Chart:
    x_title, y_title = (f"ln(1 + ratio to {one.name})" for one in frame.drawn.classes[:2])
    series = [*shared.samples(frame, coomans.cloud), frame.line(coomans.line, "Limits")]
    return Chart("Coomans plot", x_title, y_title, series)


def _rates(frame: Frame[SimcaDrawn], one: ClassDrawn) -> Chart:
    curves = {"Sensitivity": one.sensitivity}
    if len(frame.drawn.classes) > 1:
        curves["Specificity"] = one.specificity
    return shared.by_count(frame, f"Validated rates of {one.name}", "%", curves, shared.PERCENT)


SHEETS = shared.model_sheets(_charts)
