"""The ways of looking at X among which the search chooses."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from chemometrics.core.arrays import Floats, column_squares
from chemometrics.core.errors import ChemometricsError
from chemometrics.projection.scaling import CentWeight, preprocess
from chemometrics.spectra.axis import as_axis
from chemometrics.spectra.recipe import USUAL_WINDOW, Recipe

FEWEST_IN_A_SPECTRUM = 10
_SURELY_A_SPECTRUM = 50  # columns
_SMOOTH = 0.8  # the correlation of neighbouring columns

_FIFTHS = ((0, 5), (0, 3), (1, 4), (2, 5))
# Each comes straight after the one that it continues, whose result it can then start from.
_STEPS = (
    ((), USUAL_WINDOW),
    (("snv",), USUAL_WINDOW),
    (("snv", "detrend"), USUAL_WINDOW),
    *(
        (steps, window)
        for derivative in ("d1", "d2")
        for window in (11, 25)
        for steps in ((derivative,), (derivative, "snv"))
    ),
)
# Autoscaling drowns a few narrow bands in the noise of the channels between them.
_ALSO_UNSCALED = ((), ("snv",))
# What rounding leaves of a flat stretch, as shares of the largest deviation and of the largest value.
_ROUNDING_OF_DEVIATION = 1e-9
_ROUNDING_OF_VALUE = 1e-12


@dataclass(frozen=True)
class View:
    """A stretch of the columns, which is cut out first, and what is then done to it."""

    start: int
    stop: int
    steps: tuple[str, ...] = ()
    window: int = USUAL_WINDOW
    scaling: CentWeight = CentWeight.AUTOSCALE

    @property
    def columns(self) -> slice:
        """Its stretch."""
        return slice(self.start, self.stop)

    @property
    def has_window(self) -> bool:
        """Whether any of its steps uses the window."""
        return not {"d1", "d2"}.isdisjoint(self.steps)

    def recipe(self, axis: Floats | None) -> Recipe:
        """For its stretch. None of the steps learns anything."""
        own_axis = 1.0 if axis is None else axis[self.columns]
        return Recipe(self.steps, self.window, own_axis, lessons=((),) * len(self.steps))

    def of(self, X: Floats, axis: Floats | None) -> Floats:
        """Complete rows after the steps, not yet scaled."""
        return self.recipe(axis).apply(X[:, self.columns], "X")

    def each_of(self, X: Floats, axis: Floats | None) -> tuple[Floats, dict[int, str]]:
        """The same for new rows. One that a step cannot take is NaN, and has its reason."""
        return self.recipe(axis).apply_each(X[:, self.columns])


@dataclass(frozen=True, eq=False)
class Scale:
    """The centring and weighting of a view. A column that does not vary has no weight."""

    center: Floats
    weight: Floats

    def apply(self, rows: Floats) -> Floats:
        """For rows after the view's steps."""
        return (rows - self.center) * self.weight


def scaled(rows: Floats, view: View, *, is_spectrum: bool) -> tuple[Floats, Scale]:
    """The calibration's rows after the view's steps, centred and weighted; and how."""
    Z, centring = preprocess(rows, CentWeight.CENTRE)
    deviations = centring.norms / np.sqrt(len(rows) - 1)
    least = 0.0
    if is_spectrum:
        least = max(
            _ROUNDING_OF_DEVIATION * deviations.max(), _ROUNDING_OF_VALUE * np.abs(centring.center).max()
        )
    varies = deviations > least
    weight = varies / (np.where(varies, deviations, 1.0) if view.scaling.weights else 1.0)
    Z *= weight
    return Z, Scale(centring.center, weight)


def spectral_axis(X: Floats, axis: Floats | None) -> Floats | None:
    """A value a column if X is spectra, or else None. A step of 0 says no; None leaves it open."""
    columns = X.shape[1]
    if axis is None:
        is_spectrum = columns >= _SURELY_A_SPECTRUM or _is_smooth(X)
        axis = np.array([1.0 if is_spectrum else 0.0])
    if len(axis) == 1 and axis[0] == 0:
        return None
    axis = as_axis(axis, columns)
    return axis if columns >= FEWEST_IN_A_SPECTRUM else None


def _is_smooth(X: Floats) -> bool:
    if len(X) < 2 or X.shape[1] < 2:
        return False
    Z = preprocess(X, CentWeight.AUTOSCALE)[0]
    correlations = np.einsum("ij,ij->j", Z[:, 1:], Z[:, :-1]) / (len(X) - 1)
    return bool(np.median(correlations) > _SMOOTH)


def each_preprocessing(X: Floats, axis: Floats | None) -> Iterator[tuple[View, Floats]]:
    """Every stretch with every choice of steps that suits these rows, and the rows after them."""
    if axis is None:
        yield View(0, X.shape[1]), X
        return
    for first, last in _FIFTHS:
        stretch = View(X.shape[1] * first // 5, X.shape[1] * last // 5)
        raw = X[:, stretch.columns]
        before, rows = stretch, raw
        for steps, window in _STEPS:
            view = replace(stretch, steps=steps, window=window)
            if before != replace(view, steps=steps[:-1]):
                before, rows = stretch, raw
            try:
                rows = replace(view, steps=steps[len(before.steps) :]).recipe(axis).apply(rows)
            except ChemometricsError:  # too few points for the window, or a flat row
                continue
            before = view
            yield view, rows


def each_view(X: Floats, axis: Floats | None) -> Iterator[tuple[View, Floats]]:
    """Those with their scalings, and the scaled rows. A view in which the rows do not differ is left out."""
    for autoscaled, rows in each_preprocessing(X, axis):
        views = [autoscaled]
        if axis is not None and autoscaled.steps in _ALSO_UNSCALED:
            views.append(replace(autoscaled, scaling=CentWeight.CENTRE))
        for view in views:
            Z, _ = scaled(rows, view, is_spectrum=axis is not None)
            if column_squares(Z).any():
                yield view, Z


def most_views(axis: Floats | None) -> int:
    """How many `each_view` gives, if all suit the rows."""
    return 1 if axis is None else len(_FIFTHS) * (len(_STEPS) + len(_ALSO_UNSCALED))
