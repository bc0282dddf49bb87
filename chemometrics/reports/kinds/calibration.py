"""The charts of a report on measured responses."""

from dataclasses import replace

import numpy as np

from chemometrics.reports.frame.drawing import Charts, Frame
from chemometrics.reports.kinds import _model_charts as shared
from chemometrics.reports.layout import style
from chemometrics.reports.layout.charts import Chart, Series
from chemometrics.studies.calibration.tables import CalibrationDrawn, ResponseDrawn
from chemometrics.studies.plotting import Group


def _charts(frame: Frame[CalibrationDrawn]) -> Charts:
    drawn = frame.drawn
    errors = [_errors(frame, response) for response in drawn.responses]
    agreements = [_agreement(frame, response) for response in drawn.responses]
    coefficients = {response.name: response.coefficients for response in drawn.responses}
    return Charts(
        summary=[errors[0], agreements[0], *shared.maps(frame, drawn.structure.maps)],
        samples=agreements[1:],
        components=errors,
        variables=shared.regression_variables(frame, drawn.structure, coefficients),
        off_chart=[_count_off_chart(frame, response) for response in drawn.responses],
    )


def _errors(frame: Frame[CalibrationDrawn], response: ResponseDrawn) -> Chart:
    curves = {"RMSEC": response.rmsec, "RMSECV": response.rmsecv, "RMSEP": response.rmsep}
    return shared.by_count(frame, f"Error in {response.name}", "Error", curves, shared.FROM_ZERO)


def _axis(response: ResponseDrawn) -> dict[str, float]:
    """One for both sides, so that the ideal line is the diagonal."""
    cloud = response.agreement.cloud
    columns = [cloud.x, *(heights for _, heights in cloud.groups), response.agreement.line.x]
    return shared.round_ends(np.concatenate([column.values for column in columns]), 0.04, 4)


def _agreement(frame: Frame[CalibrationDrawn], response: ResponseDrawn) -> Chart:
    line = response.agreement.line
    ideal = Series(None, frame.filled(line.x), frame.filled(line.y), "thin", style.GREY)
    series = [*shared.samples(frame, response.agreement.cloud, without=Group.TO_PREDICT), ideal]
    title = f"Predicted against measured {response.name}"
    return Chart(title, "Measured", "Predicted, as new samples", series, _axis(response), _axis(response))


def _count_off_chart(frame: Frame[CalibrationDrawn], response: ResponseDrawn) -> str:
    cloud = response.agreement.cloud
    points = replace(frame[cloud.x], columns=1 + len(cloud.groups))
    axis = _axis(response)
    return f'COUNTIF({points},"<"&{axis["min"]!r})+COUNTIF({points},">"&{axis["max"]!r})'


SHEETS = shared.model_sheets(_charts)
