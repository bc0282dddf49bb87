"""Control charts for a process that follows an ARIMA model."""

import numpy as np

from chemometrics.arrays import Floats
from chemometrics.errors import ChemometricsError
from chemometrics.quality.shewhart import Chart, chart
from chemometrics.timeseries.arima import fit_arima


def arima_chart(
    values: Floats, known: int, order: Floats, kind: str, multiples: tuple[float, float]
) -> Chart:
    """The first `known` values fit the model, which then judges them all."""
    from statsmodels.tsa.arima_process import arma_acovf
    from statsmodels.tsa.innovations.api import arma_innovations

    if np.isnan(values).any():
        raise ChemometricsError(
            f"Point {np.isnan(values).argmax() + 1} of Data is missing; ARIMA needs them all."
        )
    model = fit_arima(values[:known], order)
    p, d = model.orders.p, model.orders.d
    ar, ma = model.coefficients[:p], -model.coefficients[p:]
    if kind == "longterm":
        if d:
            raise ChemometricsError('A differenced process has no long-term limits. Use the Kind "onestep".')
        spread = np.sqrt(arma_acovf(np.r_[1, -ar], np.r_[1, ma], 1)[0])
        return chart(values, model.mean, model.sigma * spread, multiples)
    found = arma_innovations(np.diff(values, d) - model.mean, ar, ma)
    errors, variances = (np.r_[np.full(d, np.nan), part] for part in found)
    sigma = model.sigma * np.sqrt(variances)
    if kind == "onestep":
        return chart(values, values - errors, sigma, multiples)
    return (
        chart(errors, 0.0, sigma, multiples)
        if kind == "residuals"
        else chart(errors / sigma, 0.0, 1.0, multiples)
    )
