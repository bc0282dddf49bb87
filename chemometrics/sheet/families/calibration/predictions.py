"""Predictions, coefficients, intervals, and the preparation of X."""

from dataclasses import replace

from chemometrics.core.arrays import Floats, or_else
from chemometrics.projection import expansion, filling, intervals, variances
from chemometrics.projection.calibration import Regression
from chemometrics.projection.scaling import preprocess
from chemometrics.projection.validation import cross_validation
from chemometrics.projection.validation.folds import Folds
from chemometrics.sheet.arguments import matrix, number, word
from chemometrics.sheet.families.common import (
    ALPHA,
    CENT_WEIGHT_X,
    FOLDS,
    FOLDS_OR_LEVERAGE,
    PC,
    X_NEW,
    X_TEST,
    Y_TEST,
    X,
    held_back,
)
from chemometrics.sheet.families.examples import EXAMPLE_X, EXAMPLE_X_NEW
from chemometrics.sheet.families.methods import NPLS, PCR, PLS, PLS1, REGRESSIONS, SIMPLS, for_methods
from chemometrics.sheet.families.original.scores import RESPONSES_NEW, Loadings, QLoadings, Scores, UScores
from chemometrics.sheet.function import Family
from chemometrics.sheet.results import Gaps, Table, no_value
from chemometrics.sheet.tables import padded, stacked

family = Family("Calibration")

_SIGMA_X = number("SigmaX", "Standard deviation of the noise in each raw X value. Default 0.", 0).optional(
    0.0
)


@for_methods(family, REGRESSIONS, X_NEW, example=(EXAMPLE_X_NEW,))
def Predict(given: Regression, Xnew: Floats | None) -> Floats:
    """Responses predicted by {method}, in the units of Y.

    A row a sample and a column a response. Usually both CentWeightX and CentWeightY should centre. O-PLS of
    one response predicts as PLS does with PC + 1 components.
    """
    return given.model.predict(Xnew)


@for_methods(family, REGRESSIONS)
def Coef(given: Regression) -> Floats:
    """{method} regression coefficients, which apply to the raw cells.

    The intercept, then a row a variable; a column a response.
    """
    return given.model.coefficients()


for_methods(family, [SIMPLS, NPLS], X_NEW, example=(EXAMPLE_X_NEW,))(Scores)
for_methods(family, [SIMPLS])(Loadings)


@for_methods(family, [SIMPLS])
def WLoadings(given: Regression) -> Floats | Gaps:
    """SIMPLS weights R, which give scores of unit length from the preprocessed X."""
    return padded(given.model.R, given.components)


@for_methods(
    family,
    [replace(PLS, example=PLS1.example)],
    X_NEW,
    ALPHA,
    _SIGMA_X,
    FOLDS.with_help(
        "A number of folds, or a column of labels that keeps replicates together. The interval then comes "
        "from left-out errors."
    ),
    example=(EXAMPLE_X_NEW, 0.05, 0.02),
    capped=False,
)
def Interval(given: Regression, Xnew: Floats | None, alpha: float, sigma_x: float, folds: Folds) -> Table:
    """PLS predictions, each with its own interval for a new reference measurement.

    A table: Predicted, SE, Lower, Upper, DF; with several responses they follow each other, and a last column
    is Response. One response is linearised. With several, with Folds, with Steps that learn, or when the fit
    is too close for that, SE is from left-out errors and the leverage; SigmaX is already in those.
    """
    rows = or_else(Xnew, given.X)
    if folds is None and given.relearn is None and given.Y.shape[1] == 1:
        found = intervals.prediction_intervals(given, rows, sigma_x)
    else:
        found = intervals.validated_intervals(given, cross_validation.left_out(given, folds), rows)
    columns = {"Predicted": found.values, "SE": found.standard_errors}
    columns["Lower"], columns["Upper"] = found.interval(alpha)
    return stacked(
        [
            Table({name: each[:, k] for name, each in columns.items()} | {"DF": found.df})
            for k in range(given.Y.shape[1])
        ]
    )


@for_methods(family, [PLS1], ALPHA, _SIGMA_X, example=(0.05, 0.02))
def CoefInterval(given: Regression, alpha: float, sigma_x: float) -> Table:
    """The PLS coefficients of one response, with intervals from their linearised variance.

    A table: Coef, SE, Lower, Upper; a row a variable, without the intercept. The interval is for the
    coefficient of a model with PC components, which is shrunk from that of least squares.
    """
    columns = intervals.coefficient_intervals(given, sigma_x).columns(alpha)
    return Table({name: columns[name] for name in ("Coef", "SE", "Lower", "Upper")})


for_methods(family, [PCR])(QLoadings)
for_methods(family, [NPLS], X_NEW, RESPONSES_NEW)(UScores)


@for_methods(family, [PLS1])
def Jacobian(given: Regression) -> Floats:
    """The derivative of each coefficient by each calibration value of one response.

    A row a variable and a column a sample, in raw units.
    """
    return intervals.jacobian(given.model, given.X, given.Y)


@for_methods(family, [PLS, PCR], X_NEW, FOLDS_OR_LEVERAGE, X_TEST, Y_TEST, example=(EXAMPLE_X_NEW, 4))
def Deviation(
    given: Regression, Xnew: Floats | None, folds: Folds, Xtest: Floats | None, Ytest: Floats | None
) -> Gaps:
    """The Unscrambler's deviation of each {method} prediction, in the units of Y.

    A row a sample and a column a response. It is a guide to reliability, not a confidence interval.
    """
    reason = no_value("The components leave no residual in X. Give a smaller PC.")
    return Gaps(
        variances.deviation(
            given, folds, or_else(Xnew, given.X), held_back(Xtest, Ytest, "test", needs_y=True)
        ),
        reason,
    )


@family.function(X, CENT_WEIGHT_X, X_NEW, example=(EXAMPLE_X, 3, EXAMPLE_X_NEW))
def CentWeight(X: Floats, mode: int, Xnew: Floats | None) -> Floats:
    """X, or new samples, centred and weighted as the models see them."""
    E, scaling = preprocess(X, mode)
    return E if Xnew is None else scaling.apply(Xnew)


@family.function(
    matrix("X", "Data in which blanks and #N/A are missing values.", blanks=True, not_available=True),
    PC.with_help(
        "Number of components. Default: chosen by cross-validating the complete rows, or else by hiding "
        "some known values."
    ),
    CENT_WEIGHT_X,
    matrix("Xnew", X_NEW.help, blanks=True, not_available=True).optional().matching(columns="X"),
    example=([*EXAMPLE_X[:4], [3.9, None, 2.2, 7.7], *EXAMPLE_X[5:]], 1, 1),
)
def FillMissing(X: Floats, count: int | None, mode: int, Xnew: Floats | None) -> Floats:
    """X with its missing values estimated by iterated PCA, or new samples filled from X's model alone."""
    return filling.fill_missing(X, count, mode, Xnew)


@family.function(
    X,
    X_NEW,
    word("Terms", "What to add.", "both", "interactions", "squares"),
    example=(EXAMPLE_X, EXAMPLE_X_NEW),
)
def InteractionsSquares(X: Floats, Xnew: Floats | None, terms: str) -> Floats:
    """X, or new samples, followed by the products and squares of the autoscaled variables.

    The columns of X, then the products 1x2, 1x3, ..., 2x3, ..., then the squares.
    """
    return expansion.add_terms(
        X, or_else(Xnew, X), interactions=terms != "squares", squares=terms != "interactions"
    )
