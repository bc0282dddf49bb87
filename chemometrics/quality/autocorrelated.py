"""Control charts for a process that follows an ARIMA model."""

import numpy as np

from chemometrics.arrays import Floats
from chemometrics.errors import ChemometricsError
from chemometrics.quality.shewhart import Chart, chart
from chemometrics.timeseries.arima import ARIMA


def arima_chart(values: Floats, model: ARIMA, kind: str, multiples: tuple[float, float]) -> Chart:
    """The model, fitted to the first of the values, judges them all."""
    from statsmodels.tsa.arima_process import arma_acovf
    from statsmodels.tsa.innovations.api import arma_innovations

    p, d = model.orders.p, model.orders.d
    ar, ma = model.coefficients[:p].copy(), -model.coefficients[p:]  # statsmodels needs them writable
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
