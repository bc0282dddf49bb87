"""The chart of predictions against references."""

from dataclasses import replace
from typing import Any

import numpy as np

from chemometrics.reports.frame.drawing import Frame
from chemometrics.reports.kinds import _model_charts as shared
from chemometrics.reports.layout import style
from chemometrics.reports.layout.charts import Chart, Series
from chemometrics.studies.plotting import Group, Scatter


def _axis(agreement: Scatter) -> dict[str, float]:
    """One for both sides, so that the ideal line is the diagonal."""
    cloud = agreement.cloud
    columns = [cloud.x, *(heights for _, heights in cloud.groups), agreement.line.x]
    return shared.round_ends(np.concatenate([column.values for column in columns]), 0.04, 4)


def chart(frame: Frame[Any], name: str, agreement: Scatter) -> Chart:
    """For the response of this name."""
    ideal = Series(None, frame.filled(agreement.line.x), frame.filled(agreement.line.y), "thin", style.GREY)
    series = [*shared.samples(frame, agreement.cloud, without=Group.TO_PREDICT), ideal]
    title = f"Predicted against measured {name}"
    return Chart(title, "Measured", "Predicted, as new samples", series, _axis(agreement), _axis(agreement))


def count_off_chart(frame: Frame[Any], agreement: Scatter) -> str:
    """A formula for the points that later edits put beyond its fixed axes."""
    cloud = agreement.cloud
    points = replace(frame[cloud.x], columns=1 + len(cloud.groups))
    axis = _axis(agreement)
    return f'COUNTIF({points},"<"&{axis["min"]!r})+COUNTIF({points},">"&{axis["max"]!r})'
