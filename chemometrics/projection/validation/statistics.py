"""How well predictions agree with reference values."""

from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import Floats, check_columns, check_same_rows, counted, or_else, ratio
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.inference import Estimates, chi_square_tail, f_tail, t_critical
from chemometrics.core.tolerances import ROUNDING


@dataclass(frozen=True)
class Agreement:
    """A value a response; NaN where it does not exist. The line is predicted against measured."""

    rmse: Floats
    bias: Floats
    sep: Floats
    r2: Floats
    slope: Floats
    offset: Floats
    correlation: Floats
    rpd: Floats


def agreement(Y: Floats, predicted: Floats) -> Agreement:
    """Y is I x K; `predicted` may have a further axis in front, which the statistics keep."""
    (y, yy), (p, pp), (_, ee) = spread(Y), spread(predicted), spread(errors := predicted - Y)
    squares, cross = _products(errors, errors), _products(y, p)
    slope = ratio(cross, yy)
    return Agreement(
        rmse=np.sqrt(squares / len(Y)),
        bias=_means(errors),
        sep=np.sqrt(ratio(ee, len(Y) - 1)),
        r2=1 - ratio(squares, yy),
        slope=slope,
        offset=_means(predicted) - slope * Y.mean(axis=0),
        correlation=ratio(cross, np.sqrt(yy) * np.sqrt(pp)),
        rpd=np.sqrt(ratio(yy, np.where(ee > ROUNDING**2 * (Y**2).sum(axis=0), ee, 0.0))),
    )


def spread(values: Floats) -> tuple[Floats, Floats]:
    centred = values - _means(values)[..., None, :]
    squares = _products(centred, centred)
    return centred, np.where(squares > ROUNDING**2 * _products(values, values), squares, 0.0)


# Matrix products, since numpy adds down a few columns ten times as slowly.
def _means(values: Floats) -> Floats:
    return np.ones(values.shape[-2]) @ values / values.shape[-2]


def _products(left: Floats, right: Floats) -> Floats:
    return np.ones(left.shape[-2]) @ (left * right)


def paired(Y: Floats, predicted: Floats) -> tuple[Floats, Floats]:
    """Reference values and predictions of one shape, a row a sample."""
    Y, predicted = (values.T if len(values) == 1 else values for values in (Y, predicted))
    check_same_rows(predicted, "The prediction", Y, "Y")
    check_columns(predicted, "The prediction", Y.shape[1], "Y")
    return Y, predicted


def validation_tests(
    Y: Floats, predicted: Floats, secv: Floats | None, df: float | None, alpha: float
) -> dict[str, Floats]:
    """3 x K: the tests of bias, of the slope of reference against predicted, and of SEP against `secv`."""
    from scipy.special import chdtri, fdtri

    (n, K), found = Y.shape, agreement(Y, predicted)
    if n < 3:
        raise ChemometricsError(f"The tests need at least 3 samples; Y has {n}.")
    if secv is not None and (len(secv) != K or (secv <= 0).any()):
        raise ChemometricsError(f"SECV must be {counted(K, 'number')} above 0, one for each response.")
    (y, _), (p, pp) = spread(Y), spread(predicted)
    slope, known = ratio((y * p).sum(axis=0), pp), or_else(secv, np.full(K, np.nan))
    bias = Estimates(found.bias, found.sep / np.sqrt(n), n - 1)
    tilt = Estimates(slope - 1, np.sqrt(ratio(((y - slope * p) ** 2).sum(axis=0) / (n - 2), pp)), n - 2)
    most = chdtri(n - 1, alpha) / (n - 1) if df is None else fdtri(n - 1, df, 1 - alpha)
    f = (found.sep / known) ** 2
    sizes = np.array([np.abs(bias.values), np.abs(tilt.values), found.sep])
    limits = np.array(
        [*(t_critical(alpha, each.df) * each.standard_errors for each in (bias, tilt)), known * np.sqrt(most)]
    )
    scales = np.array([np.abs(Y).max(axis=0), ratio(np.abs(Y).max(axis=0), np.sqrt(pp / n)), np.zeros(K)])
    return {
        "Value": np.array([found.bias, slope, found.sep]),
        "Limit": limits,
        "p": np.array(
            [bias.p, tilt.p, chi_square_tail(f * (n - 1), n - 1) if df is None else f_tail(f, n - 1, df)]
        ),
        "Passed": np.where(np.isnan(limits), np.nan, sizes <= limits + ROUNDING * scales),
    }
