"""O-PLS, the other orthogonal filters, and N-PLS."""

from collections.abc import Callable
from typing import Any

import numpy as np

from chemometrics.arrays import Floats, column_squares, ratio
from chemometrics.projection import diagnostics, multiway, orthogonal
from chemometrics.projection.folds import MOST_COMPONENTS
from chemometrics.projection.pls import PLS
from chemometrics.projection.validation import cross_validate
from chemometrics.sheet.arguments import integer
from chemometrics.sheet.cache import cached
from chemometrics.sheet.families._common import (
    CENT_WEIGHT_X,
    CENT_WEIGHT_Y,
    EXAMPLE_X,
    EXAMPLE_X_NEW,
    EXAMPLE_Y,
    PC,
    X_NEW,
    X,
    Y,
    padded,
)
from chemometrics.sheet.families._models import FOLDS
from chemometrics.sheet.families.calibration_validation import validation_table
from chemometrics.sheet.function import Family
from chemometrics.sheet.results import Gaps, Table, no_value

family = Family("O-PLS, orthogonal filters and N-PLS")

_MODES = (CENT_WEIGHT_X, CENT_WEIGHT_Y)
_OPLS = (X, Y, integer("PC", "Number of orthogonal components. Default 1.", 1, 1000).optional(1), *_MODES)
_NPLS = (X, Y, integer("Mode1", "Size of the mode that varies fastest along a row of X.", 1), PC, *_MODES)
_O = (EXAMPLE_X, EXAMPLE_Y, 1, 1, 1)
_N = (EXAMPLE_X, EXAMPLE_Y, 2, 2, 1, 1)
_PRINCIPAL = integer("Principal", "Remove only this many principal components of the orthogonal part.", 1)
_opls, _cached_npls = cached(orthogonal.fit_opls), cached(multiway.fit_npls)


def _rows(given: tuple[Any, ...], position: int = 5) -> Floats:
    return given[0] if given[position] is None else given[position]


def _npls(
    X: Floats, Y: Floats, mode1: int, count: int | None, x_mode: int, y_mode: int, *_: Any
) -> multiway.NPLS:
    return _cached_npls(X, Y, count, x_mode, y_mode, mode1=mode1)


def _validate(fit: Callable[..., PLS], counts: range, X: Floats, Y: Floats, modes: Any, folds: Any) -> Table:
    """For models whose components are not nested: each count is fitted by itself."""

    def with_count(count: int) -> tuple[Floats, Floats]:
        def fixed(x: Floats, y: Floats, _: int | None, x_mode: int, y_mode: int) -> PLS:
            return fit(x, y, count, x_mode, y_mode)

        own = fixed(X, Y, None, *modes)
        return own.predict(), cross_validate(X, Y, max(count, Y.shape[1]), modes[0], modes[1], folds, fixed)[
            -1
        ]

    own, validated = zip(*map(with_count, counts), strict=True)
    return validation_table(Y, np.array(own), np.array(validated), counts[0])


@family.function(*_OPLS, X_NEW, _PRINCIPAL.optional(), example=(*_O, EXAMPLE_X_NEW))
def FilterOPLS(*given: Any) -> Floats:
    """X without the variation that O-PLS finds orthogonal to Y, in preprocessed units."""
    model = _opls(*given[:5])
    return (model.principal(given[6]) if given[6] else model.orthogonal).apply(_rows(given))


@family.function(*_OPLS, X_NEW, example=_O)
def ScoresOPLS(*given: Any) -> Floats:
    """Predictive O-PLS scores, a column for each independent response."""
    return _opls(*given[:5]).predictive.scores(given[5])


@family.function(*_OPLS, X_NEW, example=_O)
def OScoresOPLS(*given: Any) -> Floats | Gaps:
    """Orthogonal O-PLS scores, which are uncorrelated with every response."""
    return padded(_opls(*given[:5]).orthogonal.scores(_rows(given)), given[2])


@family.function(*_OPLS, X_NEW, example=_O)
def PredictOPLS(*given: Any) -> Floats:
    """Responses predicted by O-PLS; for one response, the same as PLS with PC + 1 components."""
    return _opls(*given[:5]).predictive.predict(given[5])


@family.function(*_OPLS, example=_O)
def LoadingsOPLS(*given: Any) -> Floats:
    """Predictive O-PLS loadings."""
    return _opls(*given).predictive.P


@family.function(*_OPLS, example=_O)
def WLoadingsOPLS(*given: Any) -> Floats:
    """Predictive O-PLS weights, which apply to the filtered X."""
    return _opls(*given).predictive.W


@family.function(*_OPLS, example=_O)
def OLoadingsOPLS(*given: Any) -> Floats | Gaps:
    """Orthogonal O-PLS loadings."""
    return padded(_opls(*given).orthogonal.P, given[2])


@family.function(*_OPLS, example=_O)
def OWLoadingsOPLS(*given: Any) -> Floats | Gaps:
    """Orthogonal O-PLS weights."""
    return padded(_opls(*given).W, given[2])


@family.function(*_OPLS, example=_O)
def CoefOPLS(*given: Any) -> Floats:
    """O-PLS coefficients for the raw, unfiltered cells, the intercept first."""
    return _opls(*given).predictive.coefficients()


@family.function(*_OPLS, example=_O)
def ExplainedOPLS(*given: Any) -> Table:
    """The variance that each O-PLS component explains.

    A table: Kind (predictive or orthogonal), PC, Percent and Cumulative for X, PercentY, CumulativeY, and
    Ratio, the length of w-ortho over that of p, which falls towards zero when no orthogonal variation is
    left.
    """
    model = _opls(*given)
    pls, apart = model.predictive, len(model.ratios)
    x = diagnostics.explained(
        np.hstack([pls.T, model.T]), np.hstack([pls.P, model.orthogonal.P]), pls.x_scaling
    )[1]
    y = np.append(diagnostics.explained(pls.T, pls.Q, pls.y_scaling)[1], np.zeros(apart))
    return Table(
        {
            "Kind": ["predictive"] * pls.components + ["orthogonal"] * apart,
            "PC": np.r_[: pls.components, :apart] + 1,
            "Percent": x,
            "Cumulative": x.cumsum(),
            "PercentY": y,
            "CumulativeY": y.cumsum(),
            "Ratio": [no_value("Only orthogonal components have a ratio.")] * pls.components
            + list(model.ratios),
        }
    )


@family.function(*_OPLS, example=_O)
def SPlotOPLS(*given: Any) -> Table:
    """The S-plot of the first predictive component.

    A table: Variable, Covariance, Correlation.
    """
    model = _opls(*given).predictive
    E, t = (values - values.mean(axis=0) for values in (model.x_scaling.apply(given[0]), model.T[:, 0]))
    lengths = np.sqrt(column_squares(diagnostics.without_rounding(E, model.x_scaling)) * (t @ t))
    constant = no_value("This variable or the score is constant.")
    columns = {"Covariance": ratio(t @ E, len(t) - 1), "Correlation": ratio(t @ E, lengths)}
    return Table(
        {"Variable": np.arange(E.shape[1]) + 1, **{k: Gaps(v, constant) for k, v in columns.items()}}
    )


@family.function(*_OPLS, FOLDS, example=(*_O, 2))
def CrossValOPLS(*given: Any) -> Table:
    """The table of CrossValPLS for O-PLS with 0, 1, 2, ... orthogonal components."""
    counts = range(len(_opls(*given[:5]).ratios) + 1)
    return _validate(
        lambda *model: orthogonal.fit_opls(*model).predictive,
        counts,
        given[0],
        given[1],
        given[3:5],
        given[5],
    )


@family.function(*_OPLS, X_NEW, example=_O)
def FilterPOSC(*given: Any) -> Floats:
    """X after projected orthogonal signal correction, in preprocessed units.

    Its regression is PLS with PC components, and one more for each independent response.
    """
    return orthogonal.fit_posc(*given[:5]).apply(_rows(given))


@family.function(*_OPLS, X_NEW, example=_O)
def FilterOSC(*given: Any) -> Floats:
    """X after Wold's orthogonal signal correction, in preprocessed units.

    This is the limit of the iteration with every internal PLS component. It overfits wide data; O-PLS does
    not.
    """
    return orthogonal.fit_osc(*given[:5]).apply(_rows(given))


@family.function(*_OPLS, X_NEW, example=_O)
def FilterFearn(*given: Any) -> Floats:
    """X after Fearn's orthogonal filter, in preprocessed units."""
    return orthogonal.fit_fearn(*given[:5]).apply(_rows(given))


@family.function(*_NPLS, X_NEW, example=_N)
def ScoresNPLS(*given: Any) -> Floats | Gaps:
    """N-PLS scores of unfolded three-way data."""
    return padded(_npls(*given).regression.scores(given[6]), given[3])


@family.function(*_NPLS, X_NEW, example=_N)
def PredictNPLS(*given: Any) -> Floats:
    """Responses predicted by N-PLS."""
    return _npls(*given).regression.predict(given[6])


@family.function(*_NPLS, X_NEW, example=_N)
def ResidualsNPLS(*given: Any) -> Floats:
    """What the N-PLS model with its core array leaves of X, in preprocessed units."""
    return _npls(*given).residuals(given[0], _rows(given, 6))


@family.function(
    *_NPLS, integer("Mode", "1 for the fastest mode (the default), or 2.", 1, 2).optional(1), example=_N
)
def WLoadingsNPLS(*given: Any) -> Floats | Gaps:
    """N-PLS weights of one mode, of unit length."""
    model = _npls(*given)
    return padded(model.W1 if given[6] == 1 else model.W2, given[3])


@family.function(*_NPLS, example=_N)
def QLoadingsNPLS(*given: Any) -> Floats | Gaps:
    """N-PLS Y-loadings, of unit length."""
    return padded(_npls(*given).Q, given[3])


@family.function(*_NPLS, example=_N)
def CoefNPLS(*given: Any) -> Floats:
    """N-PLS coefficients for the raw, unfolded cells, the intercept first."""
    return _npls(*given).regression.coefficients()


@family.function(*_NPLS, example=_N)
def CoreNPLS(*given: Any) -> Floats:
    """The N-PLS core array: a row a score, and PC x PC columns in which mode 1 varies fastest."""
    return _npls(*given).core(given[0])


@family.function(*_NPLS, FOLDS, example=(*_N, 2))
def CrossValNPLS(
    X: Floats, Y: Floats, mode1: int, count: int | None, x_mode: int, y_mode: int, folds: Any
) -> Table:
    """The table of CrossValPLS for N-PLS with 1, 2, ... components."""
    most = _npls(X, Y, mode1, count or MOST_COMPONENTS, x_mode, y_mode).Q.shape[1]

    def fit(*model: Any) -> PLS:
        return multiway.fit_npls(*model, mode1=mode1).regression

    return _validate(fit, range(1, most + 1), X, Y, (x_mode, y_mode), folds)
