"""Transformations of spectra."""

from dataclasses import replace

from chemometrics.core.arrays import Floats, Objects
from chemometrics.sheet.arguments import (
    Argument,
    integer,
    labels,
    matrix,
    number,
    read_integer,
    series,
    text,
    word,
)
from chemometrics.sheet.cell import CellError
from chemometrics.sheet.families.common import AXIS, SEED, X_NEW
from chemometrics.sheet.families.examples import EXAMPLE_SPECTRA
from chemometrics.sheet.families.spectra.shared import SPECTRA, WINDOW
from chemometrics.sheet.function import Family
from chemometrics.sheet.grid import Grid
from chemometrics.sheet.results import Gaps, no_value
from chemometrics.spectra import averaging, filters, pointwise, recipe, scatter, splices

family = Family("Spectra")

_ORDER = integer("Order", "Degree of the polynomial. Default 2.", 0, 20).optional(2)
_FLAT = CellError("#NUM!", "This spectrum is flat, or has no size by this measure, so it cannot be scaled.")
_NOT_POSITIVE = CellError("#NUM!", "This reflectance is zero or negative; it must be a fraction above 0.")


@family.function(
    SPECTRA,
    WINDOW,
    _ORDER,
    integer("Derivative", "0 smooths (the default); 1, 2, ... differentiate.", 0, 20).optional(0),
    AXIS,
    example=(EXAMPLE_SPECTRA, 5, 2, 1),
)
def SavGol(X: Floats, window: int, order: int, derivative: int, axis: Floats) -> Floats:
    """Savitzky-Golay smoothing or derivative of each spectrum, with the polynomial fit at the edges too."""
    return filters.savgol(X, window, order, derivative, axis)


@family.function(SPECTRA, WINDOW, AXIS, example=(EXAMPLE_SPECTRA, 3))
def SmoothAverage(X: Floats, window: int, axis: Floats) -> Floats:
    """The moving average of each spectrum; the window shrinks evenly at the edges."""
    return filters.moving_average(X, window, axis)


@family.function(
    SPECTRA,
    word("Method", "What to divide by.", "mean", "max", "range", "area", "length", "sd"),
    AXIS,
    example=(EXAMPLE_SPECTRA, "max"),
)
def NormalizeRows(X: Floats, method: str, axis: Floats) -> Gaps:
    """Each spectrum divided by its own size.

    The absolute mean, the largest absolute value, the range, the sum of absolute values (on an uneven Axis,
    each by its width), the length, or the standard deviation.
    """
    return Gaps(scatter.normalize(X, method, axis), _FLAT)


@family.function(SPECTRA, example=(EXAMPLE_SPECTRA,))
def SNV(X: Floats) -> Gaps:
    """The standard normal variate: each spectrum less its mean, over its standard deviation (n-1)."""
    return Gaps(scatter.snv(X), _FLAT)


@family.function(SPECTRA, _ORDER, AXIS, example=(EXAMPLE_SPECTRA, 1))
def Detrend(X: Floats, order: int, axis: Floats) -> Floats:
    """Each spectrum less its own least-squares polynomial."""
    return scatter.detrend(X, order, axis)


@family.function(
    SPECTRA,
    X_NEW,
    word("Method", "What to correct.", "full", "offset", "amplification"),
    example=(EXAMPLE_SPECTRA,),
)
def MSC(X: Floats, Xnew: Floats | None, method: str) -> Gaps:
    """Multiplicative scatter correction, towards the mean spectrum of X."""
    return Gaps(scatter.msc(X, Xnew, method), _FLAT)


@family.function(SPECTRA, X_NEW, _ORDER, AXIS, example=(EXAMPLE_SPECTRA,))
def EMSC(X: Floats, Xnew: Floats | None, order: int, axis: Floats) -> Gaps:
    """Extended MSC, which also removes a polynomial baseline."""
    return Gaps(scatter.msc(X, Xnew, "full", order, axis), _FLAT)


@family.function(
    SPECTRA,
    series(
        "Joins", "The last wavelength, or column number, of each lower detector. Default: found from X."
    ).optional(),
    AXIS,
    integer("Points", "How many points on each side give its line. Default 5.", 2).optional(
        splices.USUAL_POINTS
    ),
    X_NEW,
    example=(EXAMPLE_SPECTRA, 4),
)
def Splice(X: Floats, joins: Floats | None, axis: Floats, points: int, Xnew: Floats | None) -> Floats:
    """Each spectrum without the steps where one detector takes over from another.

    The widest stretch stays as it is, and the others are shifted until straight lines through their last
    points meet. Without Joins, a step is sought where most rows of X have one.
    """
    return splices.without_steps(X, joins, axis, points, Xnew)


@family.function(SPECTRA, example=(EXAMPLE_SPECTRA,))
def ToAbsorbance(X: Floats) -> Gaps:
    """log10(1/R) of reflectance or transmittance, given as fractions."""
    return Gaps(pointwise.absorbance(X), _NOT_POSITIVE)


@family.function(SPECTRA, example=(EXAMPLE_SPECTRA,))
def ToReflectance(X: Floats) -> Floats:
    """Reflectance or transmittance, as fractions, from absorbance."""
    return pointwise.reflectance(X)


@family.function(SPECTRA, example=(EXAMPLE_SPECTRA,))
def KubelkaMunk(X: Floats) -> Gaps:
    """(1-R)^2 / 2R of reflectance, given as fractions."""
    return Gaps(pointwise.kubelka_munk(X), _NOT_POSITIVE)


@family.function(
    SPECTRA,
    number("Proportional", "Standard deviation in percent of each value. Default 0.", 0).optional(0.0),
    number("Additive", "Standard deviation in the units of X. Default 0.", 0).optional(0.0),
    SEED,
    example=(EXAMPLE_SPECTRA, 1, 0.01),
)
def AddNoise(X: Floats, percent: float, additive: float, seed: int) -> Floats:
    """X with normal noise added, to try how robust a model is."""
    return pointwise.with_noise(X, percent, additive, seed)


@family.function(
    SPECTRA,
    word("Method", "How to find it.", "arpls", "asls", "rubberband"),
    number("Smoothness", "Stiffness of the arpls or asls baseline. Default 1E5.", 1e-3, 1e12).optional(1e5),
    AXIS,
    example=(EXAMPLE_SPECTRA, "rubberband"),
)
def Baseline(X: Floats, method: str, smoothness: float, axis: Floats) -> Floats:
    """Each spectrum less its baseline, for peaks that point upwards.

    The baselines are those of pybaselines; arpls and asls stop after at most 200 reweightings.
    """
    return filters.remove_baseline(X, method, smoothness, axis)


@family.function(
    SPECTRA,
    series("Axis", "The wavelength of each column of X."),
    series("AxisNew", "The wavelengths wanted."),
    example=(EXAMPLE_SPECTRA, [[1, 2, 3, 4, 5, 6]], [[1.5, 3, 4.5]]),
)
def Resample(X: Floats, axis: Floats, new_axis: Floats) -> Gaps:
    """Spectra at other wavelengths, by linear interpolation."""
    return Gaps(filters.resample(X, axis, new_axis), no_value("This wavelength is outside Axis."))


@family.function(
    matrix("X", "Calibration spectra or other data, a row each.", blanks=True),
    text("Steps", f"Steps joined by +, from: {', '.join(recipe.STEPS)}. Default none.").optional("none"),
    matrix("Xnew", X_NEW.help, blanks=True).optional().matching(columns="X"),
    WINDOW.with_help("Points in smooth, d1 and d2; odd. Default 11.").optional(),
    AXIS,
    example=(EXAMPLE_SPECTRA, "snv+d1"),
)
def Preprocess(X: Floats, steps: str, Xnew: Floats | None, window: int | None, axis: Floats) -> Floats:
    """Several preprocessing steps in turn, so that one cell can choose them for a whole workbook.

    "fill" is FillMissing, autoscaled, and must come first; without it a blank is an error. "log" is to base
    10, and "absorbance" its negative. "smooth", "d1" and "d2" are SavGol of order 2. "area" is that of
    NormalizeRows. The others are the functions of those names, with their defaults. Every step follows
    Axis, and no window reaches across a gap in it.
    """
    return recipe.prepare(X, steps, Xnew, window, axis)


def _read_groups(grid: Grid, name: str) -> int | Objects:
    return (
        read_integer(grid, name, 1) if len(grid) == len(grid[0]) == 1 else labels(name, "").read(grid, name)
    )


@family.function(
    matrix("X", "A row a sample, a column a variable."),
    Argument(
        "Size",
        "How many neighbours to average; or a label for each row, such as the sample of each scan.",
        "labels",
        _read_groups,
    ),
    replace(
        word("Over", "", "columns", "rows").optional(),
        help='"columns" or "rows". Default: columns by a size, and rows by labels.',
    ),
    example=(EXAMPLE_SPECTRA, 2),
)
def ReduceAverage(X: Floats, groups: int | Objects, over: str | None) -> Floats:
    """X with neighbouring columns averaged, or neighbouring or like-labelled rows, such as replicate scans.

    Labels come in order of first appearance. A short last group is averaged as it is.
    """
    return averaging.reduce_average(X, groups, over)
