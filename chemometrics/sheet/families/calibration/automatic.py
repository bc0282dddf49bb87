"""Calibrations that choose their own preprocessing, and the Gaussian process that they are made of."""

from dataclasses import dataclass

from chemometrics.averaging import results, single
from chemometrics.averaging.data import Data, each_response
from chemometrics.core.arrays import Floats, Objects
from chemometrics.projection.validation.folds import Folds
from chemometrics.sheet.arguments import labels, number, series, word
from chemometrics.sheet.families.common import ALPHA, CENT_WEIGHT_X, FOLDS, X_NEW, X, Y
from chemometrics.sheet.families.examples import EXAMPLE_X, EXAMPLE_X_NEW, EXAMPLE_Y
from chemometrics.sheet.function import Family
from chemometrics.sheet.results import Gaps, Table, no_value
from chemometrics.sheet.tables import gapped, stacked

family = Family("Calibration")

_LAST = (
    word("Method", "Whether members may be curved.", "full", "linear"),
    labels(
        "Samples", "Each row's sample: rows of one name are scans, and stay together. Default: a row each."
    )
    .optional()
    .matching(rows="X"),
    series(
        "Axis",
        "The columns' wavelengths, or their step; 0 if they are no spectrum. Default: a spectrum if there "
        "are "
        "50 or more, or 10 that correlate with their neighbours.",
    ).optional(),
)
_FOLDS = FOLDS.with_help(
    "Omitted: one sample at a time. A number: that many interleaved folds of samples. A column: each row's "
    "fold label."
)
_FLAT = no_value("The row is flat within a member's range, so its preprocessing has no result.")


@dataclass(frozen=True)
class _Asked:
    responses: list[Data]
    is_linear: bool


def _asked(X: Floats, Y: Floats, method: str, samples: Objects | None, axis: Floats | None) -> _Asked:
    return _Asked(each_response(X, Y, axis, samples), method == "linear")


_declared = family.gathering("X Y Method Samples Axis", _asked)


@_declared(X, Y, X_NEW, *_LAST, example=(EXAMPLE_X, EXAMPLE_Y, EXAMPLE_X_NEW))
def PredictAuto(asked: _Asked, Xnew: Floats | None) -> Gaps:
    """Responses predicted by the mean of the likeliest models, among many preprocessings and ranges.

    A row a sample and a column a response, each with its own search. Give X raw. Far from the calibration a
    prediction can look plausible and be wrong: IntervalAuto tells such rows.
    """
    return Gaps(results.predictions(asked.responses, Xnew, is_linear=asked.is_linear), _FLAT)


@_declared(X, Y, X_NEW, ALPHA, _FOLDS, *_LAST, example=(EXAMPLE_X, EXAMPLE_Y, EXAMPLE_X_NEW))
def IntervalAuto(asked: _Asked, Xnew: Floats | None, alpha: float, folds: Folds) -> Table:
    """PredictAuto's predictions, each with an interval for a new reference, from nested validation.

    A table: Predicted, SE, Lower, Upper, DF, Unlike; with several responses they follow each other, and a
    last column is Response. Unlike is the greater of T2 and Q, each over its limit: above 1, the row is
    unlike the calibration and its interval does not hold.
    """
    tables = []
    for data in asked.responses:
        found, unlike = results.intervals(data, Xnew, alpha, folds, is_linear=asked.is_linear)
        columns = {"Predicted": found.values, "SE": found.standard_errors}
        columns["Lower"], columns["Upper"] = found.interval(alpha)
        tables.append(Table(gapped(_FLAT, columns) | {"DF": found.df, "Unlike": Gaps(unlike, _FLAT)}))
    return stacked(tables)


@_declared(X, Y, _FOLDS, *_LAST, example=(EXAMPLE_X, EXAMPLE_Y))
def CrossValAuto(asked: _Asked, folds: Folds) -> Table:
    """Errors of PredictAuto in the calibration and in nested cross-validation, which repeats the search.

    A table: Response, RMSEC, RMSECV, R2, Q2, Bias, SECV. RMSECV is the error to state; RMSEC can be near 0.
    """
    rows = []
    for number_of_response, data in enumerate(asked.responses, 1):
        own, cv = results.agreements(data, folds, is_linear=asked.is_linear)
        figures = (own.rmse, cv.rmse, own.r2, cv.r2, cv.bias, cv.sep)
        rows.append([number_of_response, *(float(figure[0]) for figure in figures)])
    return Table.of_rows(("Response", "RMSEC", "RMSECV", "R2", "Q2", "Bias", "SECV"), rows)


@_declared(X, Y, _FOLDS, *_LAST, example=(EXAMPLE_X, EXAMPLE_Y))
def CVPredictAuto(asked: _Asked, folds: Folds) -> Floats:
    """Each row as PredictAuto predicts it when its fold has no part in the search or the fit.

    A row a sample and a column a response.
    """
    return results.left_out(asked.responses, folds, is_linear=asked.is_linear)


@_declared(X, Y, *_LAST, example=(EXAMPLE_X, EXAMPLE_Y))
def MembersAuto(asked: _Asked) -> Table:
    """The models whose mean is PredictAuto, the likeliest first.

    A table: Steps, Window, From, To, CentWeightX, Curvature, Ridge; with several responses, a last column
    is Response. From and To count the columns of X, which are cut out before the steps. Without scans,
    PredictGP with these values gives the member.
    """
    header = ("Steps", "Window", "From", "To", "CentWeightX", "Curvature", "Ridge")
    return stacked(
        [Table.of_rows(header, results.members(data, is_linear=asked.is_linear)) for data in asked.responses]
    )


@family.function(
    X,
    Y,
    number(
        "Curvature", "0 is linear; 0.01 bends slightly and 1 strongly. Default: the likeliest.", 0, 1000
    ).optional(),
    CENT_WEIGHT_X,
    X_NEW,
    number(
        "Ridge", "The variance of the noise over that of the kernel. Default: the likeliest.", 0, strict=True
    ).optional(),
    example=(EXAMPLE_X, EXAMPLE_Y, 0.1, 3, EXAMPLE_X_NEW),
)
def PredictGP(
    X: Floats, Y: Floats, curvature: float | None, mode: int, Xnew: Floats | None, ridge: float | None
) -> Floats:
    """Responses predicted by a Gaussian process with one kernel, on X as you have prepared it.

    A row a sample and a column a response. The kernel is exp(-Curvature x d), where d is the squared distance
    of two rows over its mean in X; for Curvature 0 it is their product over that mean. X is always centred,
    and the mean of Y is estimated with the model. Far from X, a curved prediction sinks back to that mean.
    """
    return single.predict(X, Y, Xnew, mode, curvature, ridge)
