"""Errors of prediction, cross-validation and resampling."""

import math
from typing import Any

from chemometrics.core.arrays import Floats, check_size
from chemometrics.core.errors import ChemometricsError
from chemometrics.projection.calibration import Calibration, Regression
from chemometrics.projection.validation import cross_validation, resampling
from chemometrics.projection.validation.statistics import Agreement, agreement, paired, validation_tests
from chemometrics.sheet.arguments import integer, matrix, number, series, word
from chemometrics.sheet.cache import cached
from chemometrics.sheet.families.common import ALPHA, FOLDS, FOLDS_OR_LEVERAGE, SEED, X_NEW, Y_NEW
from chemometrics.sheet.families.examples import EXAMPLE_X_NEW, EXAMPLE_Y2_NEW, EXAMPLE_Y_NEW
from chemometrics.sheet.families.methods import NPLS, OPLS, PCA, PCR, PLS, SIMPLS, for_methods
from chemometrics.sheet.function import Family
from chemometrics.sheet.results import Gaps, Table, no_value
from chemometrics.sheet.tables import by_response, numbered

family = Family("Validation")

_NO_SPREAD = no_value(
    "This needs values that vary: the response is constant, or there is no error or one sample."
)
_MEASURED = matrix("Y", "Reference values: a row a sample, a column a response. One row is one response.")
_PAIR = (EXAMPLE_Y_NEW, [[12.1], [16.9], [9.4]])
_PREDICTED = matrix("Ypred", "Predicted values, laid out like Y.")


_validated = cached(cross_validation.validated)


def _paired(Y: Floats, predicted: Floats) -> Agreement:
    return agreement(*paired(Y, predicted))


def _by_count(given: Regression, **columns: Floats) -> Table:
    return by_response(_NO_SPREAD, {"PC": numbered(len(given.counts), given.counts[0])[:, None], **columns})


@family.function(_MEASURED, _PREDICTED, example=_PAIR)
def RMSEP(Y: Floats, predicted: Floats) -> Floats:
    """The root mean square error of prediction, for each response."""
    return _paired(Y, predicted).rmse[None]


@family.function(_MEASURED, matrix("Yfit", "Fitted values, laid out like Y."), example=_PAIR)
def RMSEC(Y: Floats, fitted: Floats) -> Floats:
    """The root mean square error of calibration, for each response, with the divisor n."""
    return RMSEP(Y, fitted)


@family.function(_MEASURED, _PREDICTED, example=_PAIR)
def SEP(Y: Floats, predicted: Floats) -> Gaps:
    """The standard deviation of the prediction errors about their bias, for each response."""
    return Gaps(_paired(Y, predicted).sep[None], _NO_SPREAD)


@family.function(_MEASURED, _PREDICTED, example=_PAIR)
def Bias(Y: Floats, predicted: Floats) -> Floats:
    """The mean of predicted minus measured, for each response."""
    return _paired(Y, predicted).bias[None]


@family.function(_MEASURED, _PREDICTED, example=_PAIR)
def PredictionStats(Y: Floats, predicted: Floats) -> Table:
    """How well predictions agree with reference values.

    A table: Response, RMSEP, SEP, Bias, Slope, Offset, Correlation, R2, RPD. The line is predicted against
    measured, R2 is 1 - SSE/SST, and RPD the standard deviation of Y over SEP.
    """
    found = _paired(Y, predicted)
    errors = {"RMSEP": found.rmse, "SEP": found.sep, "Bias": found.bias}
    line = {"Slope": found.slope, "Offset": found.offset, "Correlation": found.correlation}
    return by_response(_NO_SPREAD, errors | line | {"R2": found.r2, "RPD": found.rpd})


@for_methods(family, [SIMPLS, OPLS, NPLS], FOLDS, example=(2,))
@for_methods(family, [PLS, PCR], FOLDS_OR_LEVERAGE, example=(4,))
def CrossVal(given: Regression, folds: Any) -> Table:
    """Errors of calibration and cross-validation for {method} with each number of components up to PC.

    A table: Response, PC, RMSEC, RMSECV, R2, Q2, Bias, SECV. Centring and scaling are redone in each fold. PC
    starts at 0, or in N-PLS at 1.
    """
    own, cv = (agreement(given.Y, values) for values in (given.predictions(), _validated(given, folds)))
    return _by_count(given, RMSEC=own.rmse, RMSECV=cv.rmse, R2=own.r2, Q2=cv.r2, Bias=cv.bias, SECV=cv.sep)


@for_methods(family, [OPLS, NPLS], FOLDS, example=(2,))
@for_methods(family, [PLS, PCR], FOLDS_OR_LEVERAGE, example=(4,))
def CVPredict(given: Regression, folds: Any) -> Floats:
    """Each calibration sample as {method} predicts it with its fold left out."""
    return _validated(given, folds)[-1]


@for_methods(
    family,
    [PLS, PCR],
    FOLDS_OR_LEVERAGE,
    word("Rule", "How to choose.", "onesigma", "minimum", "wold"),
    example=(4, "minimum"),
)
def Select(given: Regression, folds: Any, rule: str) -> int:
    """The number of {method} components, from 1 to PC, that cross-validation favours.

    "onesigma": the fewest whose mean squared error is within one standard error of the lowest. "wold": the
    first after which the error does not fall. Several responses are pooled in preprocessed units.
    """
    return cross_validation.select_components(
        (_validated(given, folds) - given.Y) / given.model.y_scaling.scale, rule
    )


@for_methods(family, [PCA], FOLDS, example=(4,))
def CrossValPCA(given: Calibration, folds: Any) -> Table:
    """Errors of cross-validation for PCA with 0, 1, 2, ... components.

    A table: PC, PRESS, RMSECV, Q2, in preprocessed units. Each value of a held-out row is predicted from
    the row's other values, so the error has a minimum.
    """
    return Table(
        list(
            zip(
                ("PC", "PRESS", "RMSECV", "Q2"),
                (given.counts, *cross_validation.pca_errors(given, folds)),
                strict=True,
            )
        )
    )


_X_TEST = X_NEW.with_help("Test samples, with the columns of X.")


@for_methods(family, [PCA], _X_TEST, example=(EXAMPLE_X_NEW,))
def TestSetPCA(given: Calibration, Xnew: Floats | None) -> Table:
    """Errors on a test set for PCA with 0, 1, 2, ... components.

    A table: PC, PRESS, RMSEP, Q2, as in CrossValPCA. Xnew must be given.
    """
    if Xnew is None:
        raise ChemometricsError("A test set needs Xnew.")
    return Table(
        list(
            zip(
                ("PC", "PRESS", "RMSEP", "Q2"),
                (given.counts, *cross_validation.pca_errors(given, None, Xnew)),
                strict=True,
            )
        )
    )


@for_methods(family, [OPLS, NPLS], _X_TEST, Y_NEW.optional(), example=(EXAMPLE_X_NEW, EXAMPLE_Y_NEW))
@for_methods(family, [PLS, PCR, SIMPLS], _X_TEST, Y_NEW.optional(), example=(EXAMPLE_X_NEW, EXAMPLE_Y2_NEW))
def TestSet(given: Regression, Xnew: Floats | None, Ynew: Floats | None) -> Table:
    """Errors on a test set for {method} with each number of components up to PC.

    A table: Response, PC, RMSEP, R2, Bias, SEP. Xnew and Ynew must both be given.
    """
    if Xnew is None or Ynew is None:
        raise ChemometricsError("A test set needs both Xnew and Ynew.")
    check_size(len(Ynew), len(given.counts) * Ynew.shape[1], "The predictions")
    found = agreement(Ynew, given.predictions(Xnew))
    return _by_count(given, RMSEP=found.rmse, R2=found.r2, Bias=found.bias, SEP=found.sep)


@family.function(
    _MEASURED,
    _PREDICTED,
    series("SECV", "The calibration's own error, SECV or SEC, for each response.").optional(),
    number(
        "DF", "The degrees of freedom of SECV, such as n - PC - 1. Default: SECV is exact.", 1, 1e9
    ).optional(),
    ALPHA,
    example=(*_PAIR, 0.3, 20),
)
def ValidationTests(
    Y: Floats, predicted: Floats, secv: Floats | None, df: float | None, alpha: float
) -> Table:
    """Tests of bias, slope and SEP, by which NIR laboratories accept a model on independent samples.

    A table: Response, Test, Value, Limit, p, Passed. Bias passes within Limit of 0: t SEP / sqrt(n). The
    slope of reference against predicted passes within Limit of 1. SEP passes up to SECV sqrt(F), and needs
    SECV. These are the tests that ISO 12099 describes; passing them is no claim of compliance with it.
    """
    found = validation_tests(*paired(Y, predicted), secv, df, alpha)
    gap = no_value("The SEP test needs SECV, and the others need predictions and errors that vary.")
    table = dict(by_response(gap, found).columns)
    verdicts = [gap if math.isnan(each) else bool(each) for each in found["Passed"].T.ravel()]
    return Table(
        {
            "Response": table["Response"],
            "Test": ["Bias", "Slope", "SEP"] * (len(verdicts) // 3),
            **table,
            "Passed": verdicts,
        }
    )


@for_methods(family, [PLS], FOLDS, ALPHA, example=(4,))
def Jackknife(given: Regression, folds: Any, alpha: float) -> Table:
    """Martens' uncertainty test of each PLS coefficient.

    A table: Response, Variable, Coef, SE, t, p, Lower, Upper. With M folds, the variance is (M-1)/M times
    the sum of squared differences from the full model, on M-1 degrees of freedom.
    """
    b = resampling.jackknife(given, folds)
    return by_response(_NO_SPREAD, {"Variable": numbered(len(b.values))[:, None], **b.columns(alpha)})


@for_methods(
    family,
    [PLS],
    FOLDS,
    integer("Count", "Number of permutations. Default 199.", 1, 10_000).optional(199),
    SEED,
    example=(4, 9),
)
def Permutation(given: Regression, folds: Any, count: int, seed: int) -> Table:
    """Tests whether the model predicts better than models of a shuffled Y.

    A table: Response, Q2, MeanPermuted, MaxPermuted, p. p is (1 + the shuffles that do as well) / (1 +
    Count). Where Y is constant within each label of Folds, as it is for replicates, whole groups are
    shuffled.
    """
    return by_response(_NO_SPREAD, resampling.permutation_test(given, folds, count, seed))


@for_methods(
    family,
    [PLS],
    integer("Intervals", "Number of intervals. Default 10, or a column each if fewer.", 1).optional(),
    FOLDS,
    example=(2, 4),
)
def IntervalSearch(given: Regression, intervals: int | None, folds: Any) -> Table:
    """Interval PLS: the cross-validated error of a model on each stretch of variables.

    A table: Response, From, To, PC, RMSECV. From and To are column numbers, PC is the best up to the PC
    given, and each response's last row is for all the columns.
    """
    return by_response(_NO_SPREAD, resampling.interval_search(given, intervals, folds))
