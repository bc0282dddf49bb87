"""Distances, limits and the importance of variables."""

from dataclasses import replace

from chemometrics.core.arrays import Floats, or_else
from chemometrics.core.errors import ChemometricsError
from chemometrics.projection import diagnostics, limits
from chemometrics.projection.calibration import Calibration, Regression
from chemometrics.projection.related import fit_simpls
from chemometrics.projection.validation import cross_validation
from chemometrics.projection.validation.folds import Folds
from chemometrics.sheet.arguments import integer, matrix, word
from chemometrics.sheet.cache import cached
from chemometrics.sheet.families.common import ALPHA, FOLDS, X_NEW
from chemometrics.sheet.families.examples import EXAMPLE_X, EXAMPLE_X_NEW
from chemometrics.sheet.families.methods import LATENT, NPLS, PCA, PCR, PLS, for_methods
from chemometrics.sheet.function import Family
from chemometrics.sheet.results import Gaps, Table, no_value
from chemometrics.sheet.tables import gapped, numbered, padded

family = Family("Diagnostics")

_left_out = cached(cross_validation.left_out)
_NEW = (EXAMPLE_X_NEW,)
_NOTHING_LEFT = no_value("There is no residual variation here: the column is constant, or PC is too large.")


@for_methods(family, [PCA, PLS, NPLS])
def Explained(given: Calibration) -> Table:
    """The variance that each {method} component explains.

    A table: PC, Variance, Percent, Cumulative, for X; a regression adds VarianceY, PercentY, CumulativeY.
    """
    return Table(
        {
            "PC": numbered(given.model.components),
            **gapped(
                _NOTHING_LEFT,
                (
                    diagnostics.explained_by_refits(given)
                    if isinstance(given, Regression) and not given.nested
                    else diagnostics.explained(given.model)
                ),
            ),
        }
    )


@for_methods(family, [PCA, PLS, NPLS], X_NEW, example=_NEW)
def Residuals(given: Calibration, Xnew: Floats | None) -> Floats:
    """What the {method} components leave of each X value, in preprocessed units."""
    return given.model.residuals(or_else(Xnew, given.X))


@for_methods(family, LATENT, X_NEW, example=_NEW)
def T2(given: Calibration, Xnew: Floats | None) -> Floats:
    """Hotelling's T2 of each sample in {method}: the sum of its squared scores over their variances.

    Without centring it is the distance from zero, the model's origin, while T2Ellipse is always drawn about
    the scores' mean: a sample can then lie outside the ellipse with a small T2. Centre X to make them agree.
    """
    return diagnostics.hotelling(given.model, or_else(Xnew, given.X))


@for_methods(family, LATENT, X_NEW, example=_NEW)
def QRes(given: Calibration, Xnew: Floats | None) -> Floats:
    """The Q residual of each sample in {method}: the sum of its squared X-residuals."""
    return diagnostics.q_residuals(given.model, or_else(Xnew, given.X))


@for_methods(family, [PCA, PLS, NPLS], X_NEW, example=_NEW)
def Leverage(given: Calibration, Xnew: Floats | None) -> Floats:
    """The leverage of each sample in {method}, including 1/n when X is centred."""
    return diagnostics.leverage(given.model, or_else(Xnew, given.X))


@family.function(
    integer("N", "Number of calibration samples.", 2),
    integer("PC", "Number of components.", 1),
    ALPHA,
    word("Kind", "Whose limit it is.", "new", "calibration", "classic"),
    example=(20, 2),
)
def T2Limit(samples: int, components: int, alpha: float, kind: str) -> float:
    """The critical limit of Hotelling's T2.

    With A components, "new" is A(N^2-1)/(N(N-A)) F, "classic" A(N-1)/(N-A) F, and "calibration" the beta
    limit.
    """
    return limits.t2_limit(samples, components, alpha, kind)


@for_methods(
    family,
    LATENT,
    ALPHA,
    word("Method", "Jackson-Mudholkar, or a scaled chi-square.", "jm", "chisq", "box", "cv"),
    FOLDS,
    capped=False,
)
def QLimit(given: Calibration, alpha: float, method: str, folds: Folds) -> float:
    """The critical limit of the Q residual in {method}. To judge new samples, use the Method "cv".

    "cv" fits a scaled chi-square to the mean and variance of Q of samples left out by Folds. The others use
    the calibration's own residuals, as other programs do, and so flag far more than Alpha of new spectra.
    "box" is that fit to them; "chisq" is PLS_Toolbox's form of it, with the degrees of freedom rounded down.
    """
    if method == "cv":
        return limits.validated_limit(_left_out(given, folds).q[-1], alpha)
    if folds is not None:
        raise ChemometricsError('Folds is used only by the Method "cv".')
    return limits.q_limit(given.model.residuals(given.X), alpha, method)


@for_methods(family, LATENT, ALPHA, FOLDS, capped=False)
def T2Limit_(given: Calibration, alpha: float, folds: Folds) -> float:
    """The limit of T2 in {method} for new samples: a scaled chi-square fitted to T2 of left-out samples."""
    return limits.validated_limit(_left_out(given, folds).t2[-1], alpha)


@family.function(
    matrix("Scores", "Two columns of calibration scores."),
    ALPHA,
    integer("Points", "Number of points; the last repeats the first. Default 73.", 4, 10_000).optional(73),
    example=([row[:2] for row in EXAMPLE_X], 0.05, 9),
)
def T2Ellipse(scores: Floats, alpha: float, points: int) -> Floats:
    """x and y of the T2 ellipse on a score plot, at the limit for new samples.

    It lies about the scores' mean, so it matches T2 of those two components only if X is centred. Uncentred,
    T2 measures from zero, and misses samples that the ellipse shows.
    """
    return limits.t2_ellipse(scores, alpha, points)


@for_methods(family, [PCA, PLS], X_NEW, word("Statistic", "What to divide up.", "q", "t2"), example=_NEW)
def Contrib(given: Calibration, Xnew: Floats | None, statistic: str) -> Floats:
    """Each variable's contribution to a sample's Q or T2 in {method}; a row sums to the statistic."""
    return diagnostics.contributions(given.model, or_else(Xnew, given.X), statistic)


@for_methods(family, [PCA, PLS])
def VarLeverage(given: Calibration) -> Floats:
    """The leverage of each variable in {method}: the sum of its squared loading weights."""
    return diagnostics.variable_leverage(given.model)


@for_methods(family, [PLS, PCR])
def Studentized(given: Regression) -> Gaps:
    """Y-residuals of {method}, measured minus fitted, over their standard errors.

    f / (s sqrt(1 - leverage)), where s has n - PC degrees of freedom, one fewer when Y is centred.
    """
    return Gaps(diagnostics.studentized(given.model, given.X, given.Y), _NOTHING_LEFT)


@for_methods(family, [PCA])
def CorrLoadings(given: Calibration) -> Gaps:
    """The correlation of each variable with each principal component."""
    found = padded(diagnostics.score_covariances(given.model, given.X)[1], given.components)
    return found if isinstance(found, Gaps) else Gaps(found, _NOTHING_LEFT)


@for_methods(family, [PLS], word("Weights", "Whose weights to use.", "nipals", "simpls"))
def Vip(given: Regression, weights: str) -> Floats:
    """Each variable's importance in the projection; the mean of the squares is 1.

    Wold's definition uses the NIPALS weights W. MATLAB's plsregress gives the values of "simpls".
    """
    return diagnostics.vip(replace(given, fit=fit_simpls).model if weights == "simpls" else given.model)


@for_methods(family, [PLS])
def Selectivity(given: Regression) -> Gaps:
    """Selectivity ratios: each variable's variance that is explained by the prediction, over the rest."""
    return Gaps(diagnostics.selectivity(given.model, given.X), _NOTHING_LEFT)
