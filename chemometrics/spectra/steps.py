"""The steps of preprocessing. Each is one record: what it learns, what it does, and its plain formulas."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.projection import filters as orthogonal
from chemometrics.projection.filling import Filler, fit_filler
from chemometrics.projection.scaling import CentWeight
from chemometrics.spectra import filters, pointwise, scatter, splices
from chemometrics.spectra.axis import as_axis, widths

Lesson: TypeAlias = tuple[Floats, ...]  # what a step has learnt: an array for each of its parts

_FLAT = "1E-13"


@dataclass(frozen=True)
class Context:
    """What a step may depend on, besides the rows."""

    window: int
    axis: Floats | float
    modes: tuple[int, int] = (1, 1)  # the scaling of X and Y, for an orthogonal filter
    count: int = 1  # the number after a filter's name
    rows_name: str = "X"  # for messages


class Part(NamedTuple):
    """One array of a lesson: a number for each variable or, if a matrix, a column of them a component."""

    name: str
    is_matrix: bool = False


@dataclass(frozen=True)
class RowFormula:
    """A spreadsheet formula of the row {x}. Its other fields are the `constants`, and the step's parts.

    A matrix has a row a component there.
    """

    template: str
    constants: Mapping[str, Floats] = field(default_factory=dict)


@dataclass(frozen=True)
class NeighbourSum:
    """Each point becomes a weighted sum of its neighbours."""

    shifts: range
    weights: Floats  # shifts x variables


Formulas: TypeAlias = Sequence[RowFormula | NeighbourSum]


@dataclass(frozen=True, kw_only=True)
class Step:
    """`apply` gives NaN for a row that has no result, and `problem` says what is wrong with such a row."""

    name: str
    apply: Callable[[Floats, Lesson, Context], Floats]
    # From the lesson and the number of variables. None if plain formulas cannot do it.
    formulas: Callable[[Lesson, Context, int], Formulas] | None
    # From the calibration's X and Y to the lesson, and X after the step.
    learn: Callable[[Floats, Floats | None, Context], tuple[Lesson, Floats]] | None = None
    parts: Sequence[Part] = ()
    needs_y: bool = False
    problem: str = "is flat"
    is_linear: bool = False  # in each row, and it learns nothing
    scatter_order: int | None = None  # of the polynomial, if it is MSC


def _logarithm(name: str, transform: Callable[[Floats], Floats], template: str) -> Step:
    return Step(
        name=name,
        apply=lambda rows, *_: transform(rows),
        formulas=lambda *_: [RowFormula(template)],
        problem="has a value of 0 or less",
    )


def _savgol(name: str, derivative: int) -> Step:
    def apply(rows: Floats, _: Lesson, context: Context) -> Floats:
        return filters.savgol(rows, context.window, 2, derivative, context.axis)

    def formulas(lesson: Lesson, context: Context, columns: int) -> Formulas:
        # No window covers two teeth of a comb, so the filtered combs show every weight.
        points = np.arange(columns)
        period = 2 * context.window - 1
        combs = (points % period == np.arange(period)[:, None]).astype(float)
        filtered = apply(combs, lesson, context)
        shifts = range(1 - context.window, context.window)
        weights = np.array([filtered[(points + shift) % period, points] for shift in shifts])
        return [NeighbourSum(shifts, weights)]

    return Step(name=name, apply=apply, formulas=formulas, is_linear=True)


def _unless_flat(divisor: str, size: str) -> str:
    return f"IF(ABS({divisor})>{_FLAT}*{size},{divisor},0)"


_LESS_POLYNOMIALS = "({x}-MMULT(MMULT({x},TRANSPOSE({polynomials})),{polynomials}))"


def _detrend_formulas(_: Lesson, context: Context, columns: int) -> Formulas:
    return [RowFormula(_LESS_POLYNOMIALS, {"polynomials": scatter.polynomials(columns, 2, context.axis).T})]


def _snv_formulas(*_: object) -> Formulas:
    return [RowFormula("({x}-AVERAGE({x}))/" + _unless_flat("STDEV({x})", "ABS(AVERAGE({x}))"))]


def _area_formulas(_: Lesson, context: Context, columns: int) -> Formulas:
    point_widths = widths(as_axis(context.axis, columns))
    return [RowFormula("{x}/SUMPRODUCT(ABS({x}),{widths})", {"widths": point_widths})]


def _scatter_correction(name: str, order: int) -> Step:
    def apply(rows: Floats, lesson: Lesson, context: Context) -> Floats:
        (reference,) = lesson
        return scatter.msc(reference[None], rows, "full", order, context.axis)

    def learn(X: Floats, _: Floats | None, context: Context) -> tuple[Lesson, Floats]:
        lesson = (X.mean(axis=0),)
        return lesson, apply(X, lesson, context)

    def formulas(lesson: Lesson, context: Context, columns: int) -> Formulas:
        (reference,) = lesson
        polynomials = scatter.polynomials(columns, order, context.axis).T
        base = reference @ polynomials.T @ polynomials
        match = (reference - base) / np.sum((reference - base) ** 2)
        size = _unless_flat("SUMPRODUCT({x},{match})", "SQRT(SUMSQ({x})*SUMSQ({match}))")
        constants = {"polynomials": polynomials, "match": match, "base": base}
        return [RowFormula(f"{_LESS_POLYNOMIALS}/{size}+{{base}}", constants)]

    return Step(
        name=name, apply=apply, formulas=formulas, learn=learn, parts=[Part("reference")], scatter_order=order
    )


def _learn_splices(X: Floats, _: Floats | None, context: Context) -> tuple[Lesson, Floats]:
    lesson = splices.correction(splices.find_joins(X), as_axis(context.axis, X.shape[1]))
    return lesson, splices.spliced(X, *lesson)


def _learn_filling(X: Floats, *_: object) -> tuple[Lesson, Floats]:
    filler, filled = fit_filler(X, None, CentWeight.AUTOSCALE)
    return (filler.center, filler.scale, filler.P), filled


def _fill(rows: Floats, lesson: Lesson, context: Context) -> Floats:
    return Filler(*lesson).fill(rows, context.rows_name) if np.isnan(rows).any() else rows


def _remove_orthogonal(rows: Floats, lesson: Lesson, _: Context) -> Floats:
    center, scale, R, P = lesson
    scaled = (rows - center) / scale
    return scaled - scaled @ R @ P.T


def _learn_filter(
    fit: Callable[..., orthogonal.Filter], X: Floats, Y: Floats | None, context: Context
) -> tuple[Lesson, Floats]:
    fitted = fit(X, Y, context.count, *context.modes)
    lesson = fitted.x_scaling.center, fitted.x_scaling.scale, fitted.R, fitted.P
    return lesson, _remove_orthogonal(X, lesson, context)


def _orthogonal_filter(name: str, fit: Callable[..., orthogonal.Filter]) -> Step:
    return Step(
        name=name,
        apply=_remove_orthogonal,
        formulas=lambda *_: [
            RowFormula("({x}-{centre})/{scale}"),
            RowFormula("({x}-MMULT(MMULT({x},TRANSPOSE({weights})),{loadings}))"),
        ],
        learn=partial(_learn_filter, fit),
        parts=[Part("centre"), Part("scale"), Part("weights", True), Part("loadings", True)],
        needs_y=True,
    )


FILL = Step(
    name="fill",
    apply=_fill,
    formulas=None,
    learn=_learn_filling,
    parts=[Part("centre"), Part("scale"), Part("loadings", True)],
)

_ALL = (
    FILL,
    _logarithm("absorbance", pointwise.absorbance, "-LOG10({x})"),
    _logarithm("log", pointwise.log, "LOG10({x})"),
    Step(
        name="splice",
        apply=lambda rows, lesson, _: splices.spliced(rows, *lesson),
        formulas=lambda *_: [RowFormula("({x}-MMULT(MMULT({x},TRANSPOSE({steps})),{shifts}))")],
        learn=_learn_splices,
        parts=[Part("steps", True), Part("shifts", True)],
    ),
    _savgol("smooth", 0),
    _savgol("d1", 1),
    _savgol("d2", 2),
    Step(
        name="detrend",
        apply=lambda rows, _, context: scatter.detrend(rows, 2, context.axis),
        formulas=_detrend_formulas,
        is_linear=True,
    ),
    Step(
        name="baseline",
        apply=lambda rows, _, context: filters.remove_baseline(rows, "arpls", 1e5, context.axis),
        formulas=None,
    ),
    Step(name="snv", apply=lambda rows, *_: scatter.snv(rows), formulas=_snv_formulas),
    Step(
        name="area",
        apply=lambda rows, _, context: scatter.normalize(rows, "area", context.axis),
        formulas=_area_formulas,
    ),
    _scatter_correction("msc", 0),
    _scatter_correction("emsc", 2),
    _orthogonal_filter("opls", orthogonal.orthogonal_part),
    _orthogonal_filter("osc", orthogonal.fit_osc),
    _orthogonal_filter("posc", orthogonal.fit_posc),
    _orthogonal_filter("fearn", orthogonal.fit_fearn),
)
STEPS_BY_NAME = {step.name: step for step in _ALL}
