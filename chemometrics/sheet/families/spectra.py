"""Transformations of spectra, curve resolution, transfer and the choice of samples."""

import numpy as np

from chemometrics.arrays import Floats, check_size
from chemometrics.errors import ChemometricsError
from chemometrics.sheet.arguments import cells, integer, matrix, number, series, text, word
from chemometrics.sheet.cache import cached
from chemometrics.sheet.cell import CellError
from chemometrics.sheet.families._common import SEED, X_NEW
from chemometrics.sheet.function import Family
from chemometrics.sheet.results import Gaps, no_value
from chemometrics.spectra import filters, recipe, resolution, scatter, transfer

family = Family("Spectra")

_X = matrix("X", "Spectra, a row each.")
_WINDOW = integer("Window", "Number of neighbouring points; odd.", 1)
_ORDER = integer("Order", "Degree of the polynomial. Default 2.", 0, 20).optional(2)
_AXIS = series("Axis", "The step between columns, or their wavelengths, even or not. Default 1.").optional(
    1.0
)
_FLAT = CellError("#NUM!", "This spectrum is flat, or has no size by this measure, so it cannot be scaled.")
_NOT_POSITIVE = CellError("#NUM!", "This reflectance is zero or negative; it must be a fraction above 0.")
_SPECTRA = [[0.1, 0.3, 0.9, 0.4, 0.2, 0.1], [0.2, 0.4, 0.8, 0.6, 0.5, 0.2], [0.1, 0.2, 0.3, 0.7, 0.9, 0.3]]
_MCR = (
    _X,
    integer("PC", "Number of pure components.", 1, 50),
    word(
        "Constraints",
        "All keep both factors non-negative.",
        "nonnegative",
        "closure",
        "unimodal",
        "closure+unimodal",
    ),
)
_resolve = cached(resolution.resolve)


@family.function(
    _X,
    _WINDOW,
    _ORDER,
    integer("Derivative", "0 smooths (the default); 1, 2, ... differentiate.", 0, 20).optional(0),
    _AXIS,
    example=(_SPECTRA, 5, 2, 1),
)
def SavGol(X: Floats, window: int, order: int, derivative: int, axis: Floats) -> Floats:
    """Savitzky-Golay smoothing or derivative of each spectrum, with the polynomial fit at the edges too."""
    return filters.savgol(X, window, order, derivative, axis)


@family.function(_X, _WINDOW, example=(_SPECTRA, 3))
def SmoothAverage(X: Floats, window: int) -> Floats:
    """The moving average of each spectrum; the window shrinks evenly at the edges."""
    return filters.moving_average(X, window)


@family.function(
    _X,
    word("Method", "What to divide by.", "mean", "max", "range", "area", "length"),
    example=(_SPECTRA, "max"),
)
def NormalizeRows(X: Floats, method: str) -> Gaps:
    """Each spectrum divided by its own size.

    The absolute mean, the largest absolute value, the range, the sum of absolute values, or the length.
    """
    return Gaps(scatter.normalize(X, method), _FLAT)


@family.function(_X, example=(_SPECTRA,))
def SNV(X: Floats) -> Gaps:
    """The standard normal variate: each spectrum less its mean, over its standard deviation (n-1)."""
    return Gaps(scatter.snv(X), _FLAT)


@family.function(_X, _ORDER, example=(_SPECTRA, 1))
def Detrend(X: Floats, order: int) -> Floats:
    """Each spectrum less its own least-squares polynomial."""
    return scatter.detrend(X, order)


@family.function(
    _X, X_NEW, word("Method", "What to correct.", "full", "offset", "amplification"), example=(_SPECTRA,)
)
def MSC(X: Floats, Xnew: Floats | None, method: str) -> Gaps:
    """Multiplicative scatter correction, towards the mean spectrum of X."""
    return Gaps(scatter.msc(X, Xnew, method), _FLAT)


@family.function(_X, X_NEW, _ORDER, example=(_SPECTRA,))
def EMSC(X: Floats, Xnew: Floats | None, order: int) -> Gaps:
    """Extended MSC, which also removes a polynomial baseline."""
    return Gaps(scatter.msc(X, Xnew, "full", order), _FLAT)


@family.function(_X, example=(_SPECTRA,))
def ToAbsorbance(X: Floats) -> Gaps:
    """log10(1/R) of reflectance or transmittance, given as fractions."""
    return Gaps(-np.log10(np.where(X > 0, X, np.nan)), _NOT_POSITIVE)


@family.function(_X, example=(_SPECTRA,))
def ToReflectance(X: Floats) -> Floats:
    """Reflectance or transmittance, as fractions, from absorbance."""
    return 10.0**-X


@family.function(_X, example=(_SPECTRA,))
def KubelkaMunk(X: Floats) -> Gaps:
    """(1-R)^2 / 2R of reflectance, given as fractions."""
    return Gaps((1 - X) ** 2 / np.where(X > 0, 2 * X, np.nan), _NOT_POSITIVE)


@family.function(
    _X,
    number("Proportional", "Standard deviation in percent of each value. Default 0.", 0).optional(0.0),
    number("Additive", "Standard deviation in the units of X. Default 0.", 0).optional(0.0),
    SEED,
    example=(_SPECTRA, 1, 0.01),
)
def AddNoise(X: Floats, percent: float, additive: float, seed: int) -> Floats:
    """X with normal noise added, to try how robust a model is."""
    first, second = np.random.default_rng(seed).normal(size=(2, *X.shape))
    return X * (1 + percent / 100 * first) + additive * second


@family.function(
    _X,
    word("Method", "How to find it.", "arpls", "asls", "rubberband"),
    number("Smoothness", "Stiffness of the arpls or asls baseline. Default 1E5.", 1e-3, 1e12).optional(1e5),
    example=(_SPECTRA, "rubberband"),
)
def Baseline(X: Floats, method: str, smoothness: float) -> Floats:
    """Each spectrum less its baseline, for peaks that point upwards.

    The baselines are those of pybaselines; arpls and asls stop after at most 200 reweightings.
    """
    return filters.remove_baseline(X, method, smoothness)


@family.function(
    _X,
    series("Axis", "The wavelength of each column of X."),
    series("AxisNew", "The wavelengths wanted."),
    example=(_SPECTRA, [[1, 2, 3, 4, 5, 6]], [[1.5, 3, 4.5]]),
)
def Resample(X: Floats, axis: Floats, new_axis: Floats) -> Gaps:
    """Spectra at other wavelengths, by linear interpolation."""
    return Gaps(filters.resample(X, axis, new_axis), no_value("This wavelength is outside Axis."))


@family.function(
    matrix("X", "Calibration spectra or other data, a row each.", blanks=True),
    text("Steps", f"Steps joined by +, from: {', '.join(recipe.STEPS)}. Default none.").optional("none"),
    matrix("Xnew", X_NEW.help, blanks=True).optional().matching(columns="X"),
    _WINDOW.with_help("Points in smooth, d1 and d2; odd. Default 11.").optional(),
    _AXIS,
    example=(_SPECTRA, "snv+d1"),
)
def Preprocess(X: Floats, steps: str, Xnew: Floats | None, window: int | None, axis: Floats) -> Floats:
    """Several preprocessing steps in turn, so that one cell can choose them for a whole workbook.

    "fill" is FillMissing, autoscaled, and must come first; without it a blank is an error. "log" is to base
    10, and "absorbance" its negative. "smooth", "d1" and "d2" are SavGol of order 2. "area" is that of
    NormalizeRows. The others are the functions of those names, with their defaults.
    """
    return recipe.prepare(X, steps, Xnew, window, axis)


@family.function(*_MCR, example=(_SPECTRA, 2))
def ConcentrationsMCR(X: Floats, count: int, constraints: str) -> Floats:
    """Concentration profiles by MCR-ALS: a row a sample, a column a component.

    Components are in the order of their peaks. "closure" makes each row sum to 1, and "unimodal" gives each
    profile one peak. Where components never occur alone, other resolutions may fit as well.
    """
    return _resolve(X, count, "closure" in constraints, "unimodal" in constraints)[0]


@family.function(*_MCR, example=(_SPECTRA, 2))
def SpectraMCR(X: Floats, count: int, constraints: str) -> Floats:
    """Pure spectra by MCR-ALS, a row each; of unit length unless there is closure."""
    return _resolve(X, count, "closure" in constraints, "unimodal" in constraints)[1]


@family.function(
    matrix("Primary", "Transfer samples measured on the instrument that the model is for."),
    matrix("Secondary", "The same samples on the other instrument.").matching(
        rows="Primary", columns="Primary"
    ),
    matrix("Xnew", "New spectra from the other instrument.").matching(columns="Secondary"),
    _WINDOW.with_help("Number of neighbouring points; odd. Default 5.").optional(5),
    example=(_SPECTRA, [[value + 0.1 for value in row] for row in _SPECTRA], _SPECTRA[:2], 3),
)
def TransferPDS(primary: Floats, secondary: Floats, Xnew: Floats, window: int) -> Floats:
    """New spectra as the primary instrument would see them, by piecewise direct standardisation.

    Each window is a principal component regression with an intercept, on the components above 10% of the
    first.
    """
    return transfer.piecewise_standardise(primary, secondary, Xnew, window)


@family.function(_X, integer("Count", "How many rows to choose.", 1), example=(_SPECTRA, 2))
def KennardStone(X: Floats, count: int) -> Floats:
    """The numbers of the rows that cover X most evenly, in the order chosen."""
    return np.array(transfer.kennard_stone(X, count)) + 1.0


@family.function(
    cells("X", "Numbers, text or both."),
    series("Rows", "Row numbers, from 1."),
    example=(_SPECTRA, [[3], [1]]),
)
def MSelectRows(X: np.ndarray, rows: Floats) -> np.ndarray:
    """The given rows of an array."""
    wrong = (rows != np.round(rows)) | (rows < 1) | (rows > len(X))
    if wrong.any():
        raise ChemometricsError(
            f"Rows must be whole numbers from 1 to {len(X):,}; it has {rows[wrong][0]:g}."
        )
    check_size(len(rows), X.shape[1])
    return X[rows.astype(int) - 1]
