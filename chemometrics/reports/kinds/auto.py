"""The charts of an automatic calibration."""

from chemometrics.reports.frame.drawing import Charts, Frame
from chemometrics.reports.kinds import _agreement
from chemometrics.reports.kinds import _model_charts as shared
from chemometrics.reports.layout.charts import Chart, Series
from chemometrics.studies.auto.tables import AutoDrawn, ResponseDrawn


def _charts(frame: Frame[AutoDrawn]) -> Charts:
    responses = frame.drawn.responses
    agreements = [_agreement.chart(frame, one.name, one.agreement) for one in responses]
    comparisons = [_comparison(frame, one) for one in responses]
    importances = [
        shared.by_variable(frame, f"What matters for {one.name}", "Importance", [one.importance])
        for one in responses
    ]
    return Charts(
        summary=[
            agreements[0],
            comparisons[0],
            shared.distances(frame, frame.drawn.distances),
            importances[0],
        ],
        samples=agreements[1:],
        members=comparisons[1:],
        variables=[*importances, *shared.spectra(frame)[:1]],
        off_chart=[_agreement.count_off_chart(frame, one.agreement) for one in responses],
    )


def _comparison(frame: Frame[AutoDrawn], response: ResponseDrawn) -> Chart:
    bars = Series(None, frame.filled(frame.drawn.compared), frame.filled(response.comparison), "bars")
    return Chart(
        f"Error in {response.name}, on the same folds", "", "RMSECV", [bars], y_axis=shared.FROM_ZERO
    )


SHEETS = shared.model_sheets(_charts)
