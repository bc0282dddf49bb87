"""Arguments and example data of the time series functions."""

from chemometrics.sheet.arguments import series
from chemometrics.sheet.cache import cached
from chemometrics.timeseries.arima import fit_arima

SERIES = series("Y", "The series, oldest first, at equal intervals, in one row or column.")
ORDER = series("Order", "{p,d,q}: the numbers of AR terms, differences and MA terms.")
SEASONAL = series("Seasonal", "{P,D,Q,s}: the same for a season of s values. Default: none.").optional()

arima = cached(fit_arima)

EXAMPLE_SERIES = [[10.2, 11.9, 13.1, 11.4, 11.0, 13.2, 14.4, 12.1, 12.3, 14.0, 15.9, 13.5]]
