"""Control charts for a process that follows an ARIMA model."""

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.errors import ChemometricsError
from chemometrics.quality.points import Points
from chemometrics.quality.shewhart import Chart, chart
from chemometrics.quality.subgroups import summarise
from chemometrics.timeseries.arima import fit_arima


def arima_chart(points: Points, order: Floats, kind: str, multiples: tuple[float, float]) -> Chart:
    """The model, fitted to the study's means, judges them all."""
    values = summarise(points.all).means
    missing = np.isnan(values)
    if missing.any():
        point = missing.argmax()
        raise ChemometricsError(f"Point {point + 1} of Data is missing; ARIMA needs them all.")
    model = fit_arima(values[: len(points.kept)], order)
    if kind == "longterm":
        if model.orders.d:
            raise ChemometricsError('A differenced process has no long-term limits. Use the Kind "onestep".')
        # The first value has no past, so its error is as wide as the process.
        return chart(values, model.mean, model.residual_sd[0], multiples).correlated()
    errors, sigma = model.one_step_errors(values)
    if kind == "onestep":
        return chart(values, values - errors, sigma, multiples)
    return (
        chart(errors, 0.0, sigma, multiples)
        if kind == "residuals"
        else chart(errors / sigma, 0.0, 1.0, multiples)
    )
