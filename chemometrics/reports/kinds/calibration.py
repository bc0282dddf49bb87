"""The charts of a report on measured responses."""

from chemometrics.reports.frame.drawing import Charts, Frame
from chemometrics.reports.kinds import _agreement
from chemometrics.reports.kinds import _model_charts as shared
from chemometrics.reports.layout.charts import Chart
from chemometrics.studies.calibration.tables import CalibrationDrawn, ResponseDrawn


def _charts(frame: Frame[CalibrationDrawn]) -> Charts:
    drawn = frame.drawn
    errors = [_errors(frame, response) for response in drawn.responses]
    agreements = [_agreement.chart(frame, response.name, response.agreement) for response in drawn.responses]
    coefficients = {response.name: response.coefficients for response in drawn.responses}
    return Charts(
        summary=[errors[0], agreements[0], *shared.maps(frame, drawn.structure.maps)],
        samples=agreements[1:],
        components=errors,
        variables=shared.regression_variables(frame, drawn.structure, coefficients),
        off_chart=[_agreement.count_off_chart(frame, response.agreement) for response in drawn.responses],
    )


def _errors(frame: Frame[CalibrationDrawn], response: ResponseDrawn) -> Chart:
    curves = {"RMSEC": response.rmsec, "RMSECV": response.rmsecv, "RMSEP": response.rmsep}
    return shared.by_count(frame, f"Error in {response.name}", "Error", curves, shared.FROM_ZERO)


SHEETS = shared.model_sheets(_charts)
