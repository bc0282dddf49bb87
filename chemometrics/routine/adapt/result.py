"""The adapted model, with the intervals and limits that leaving standards out gives it."""

from dataclasses import dataclass, replace

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.inference import t_critical
from chemometrics.core.progress import bar, tell
from chemometrics.handover.numbers import NO_LIMIT
from chemometrics.handover.stored import Model, StatedError
from chemometrics.routine.adapt import altering
from chemometrics.routine.adapt.standards import Standards
from chemometrics.spectra.standardising import standardised
from chemometrics.studies.calibration.testing import Errors
from chemometrics.studies.models import limits
from chemometrics.studies.models.predictor import Predicted, Predictor, ResponsePredictor, SimcaPredictor

_MOST_FOLDS = 20
_FEWEST_FOR_A_LIMIT = 3
_FEWEST_FOR_A_SLOPE = 5
_FOREIGN = 4  # times the limit of Q
_MANY = 0.25
_FAR_FROM_THE_USUAL = 8  # times the median distance
_FAR_FROM_A_PARTNER = 25  # times the usual square
_HARMLESS_DIFFERENCE = 0.01  # of the variance among the standards


@dataclass(frozen=True, eq=False, kw_only=True)
class AdaptedResponse:
    """One response. Without references, its errors are against the first instrument's predictions."""

    name: str
    has_references: bool
    rows: np.ndarray
    errors: Errors  # of the standards when left out
    before: Floats  # the same rows' errors by the parent as it was
    offset: float
    slope: float
    stated: StatedError
    widening: float  # of the intervals


@dataclass(frozen=True, eq=False, kw_only=True)
class Adapted:
    """The new model, and how it was made."""

    parent: Model
    standards: Standards
    has_slope: bool
    predictor: Predictor
    left_out: Predicted  # each standard, by a model that was adapted without it
    on_primary: Predicted | None
    responses: list[AdaptedResponse]
    is_odd: np.ndarray  # the rows that lie far from the other standards
    limitless: list[int]  # the places of the limits that too few standards bear on


def adapt(parent: Model, standards: Standards, *, has_slope: bool) -> Adapted:
    """With `has_slope`, the references correct the slope as well as the bias."""
    if has_slope:
        _check_slope(standards)
    predictor, offsets, slopes = _fitted(standards, has_slope=has_slope)
    left_out, half_widths = _left_out(standards, has_slope=has_slope)
    on_primary = None
    if standards.primary is not None:
        original = parent.task.predictor
        on_primary = original.of_prepared(*original.recipe.apply_each(standards.primary))
    responses = [
        _response(
            parent,
            standards,
            place,
            left_out,
            on_primary,
            half_widths[:, place],
            (offsets[place], slopes[place]),
        )
        for place in range(len(parent.errors))
    ]
    new_limits, is_odd, limitless = _limits(parent, standards, left_out, on_primary)
    if on_primary is None:
        is_odd |= _foreign_among_usual(standards)
    risk = parent.alpha / len(standards.names) / max(2 * len(responses), 1)
    for response in responses:
        sizes = np.abs(response.errors.errors - np.median(response.errors.errors))
        far = limits.outlier_limit(sizes, response.errors.sample_numbers, limits.far_error, risk)
        is_odd[response.rows] |= sizes > max(
            far, half_widths[response.rows, responses.index(response)].mean()
        )
    if responses:
        predictor = altering.widened(predictor, np.array([response.widening for response in responses]))
    else:
        is_odd |= _unlike_their_partners(standards, risk)
    return Adapted(
        parent=parent,
        standards=standards,
        has_slope=has_slope,
        predictor=altering.with_limits(predictor, new_limits),
        left_out=left_out,
        on_primary=on_primary,
        responses=responses,
        is_odd=is_odd,
        limitless=limitless,
    )


def _foreign_among_usual(standards: Standards) -> np.ndarray:
    """If the parent accepts many standards as they are, no change of the instrument explains the far ones."""
    start = standards.start
    times = (start.apply(standards.secondary).q / start.limits[:, 1]).max(axis=1)
    return (times > _FOREIGN) & (np.mean(times <= 1) >= _MANY)


def _unlike_their_partners(standards: Standards, risk: float) -> np.ndarray:
    """The rows that differ from the first instrument's far more than the rest, as a swapped pair does."""
    assert standards.primary is not None
    deviations = standards.primary.std(axis=0)
    differences = standards.start.as_modelled(standards.secondary) - standards.primary
    scaled = (differences - np.median(differences, axis=0)) / np.where(deviations > 0, deviations, np.inf)
    distances = np.mean(scaled**2, axis=1)
    far = limits.outlier_limit(distances, standards.sample_numbers, limits.far_distance, risk)
    return distances > max(far, _FAR_FROM_A_PARTNER * float(np.median(distances)), _HARMLESS_DIFFERENCE)


def _check_slope(standards: Standards) -> None:
    counts = [len(set(standards.sample_numbers[~np.isnan(y)])) for y in standards.Y.T]
    varies = all(len(set(y[~np.isnan(y)])) != 1 for y in standards.Y.T)
    if not any(counts) or not varies or any(0 < count < _FEWEST_FOR_A_SLOPE for count in counts):
        raise ChemometricsError(
            f"A slope takes at least {_FEWEST_FOR_A_SLOPE} standards with different references."
        )


def _fitted(standards: Standards, *, has_slope: bool) -> tuple[Predictor, Floats, Floats]:
    """The model, and the offset and the slope of each response's correction."""
    predictor = standards.start
    if standards.primary is None:
        predictor = altering.recentred(predictor, standards.secondary)
    else:
        assert predictor.transfer
        banded = standardised(predictor.transfer.banded, standards.primary, standards.secondary)
        predictor = replace(predictor, transfer=replace(predictor.transfer, banded=banded))
    offsets = np.zeros(standards.Y.shape[1])
    slopes = np.ones_like(offsets)
    if not isinstance(predictor, ResponsePredictor):
        return predictor, offsets, slopes
    for place, (values, references) in enumerate(
        zip(predictor.apply(standards.secondary).values.T, standards.Y.T, strict=True)
    ):
        is_known = ~np.isnan(references)
        if is_known.any():
            x, y = values[is_known], references[is_known]
            if has_slope and np.ptp(x):
                slopes[place] = (x - x.mean()) @ y / np.sum((x - x.mean()) ** 2)
            offsets[place] = y.mean() - slopes[place] * x.mean()
    return altering.corrected(predictor, offsets, slopes), offsets, slopes


def _left_out(standards: Standards, *, has_slope: bool) -> tuple[Predicted, Floats]:
    """With the half-widths that the parent's intervals have there."""
    folds = standards.sample_numbers % _MOST_FOLDS
    numbers = np.unique(folds).tolist()
    parts = []
    for done, fold in enumerate(numbers):
        tell(bar("Leaving standards out", done, len(numbers)))
        predictor, *_ = _fitted(standards.of_rows(folds != fold), has_slope=has_slope)
        parts.append(predictor.apply(standards.secondary[folds == fold]))
    places = np.argsort(np.argsort(folds, kind="stable"))
    terms, values, t2, q = (
        np.vstack([getattr(part, name) for part in parts])[places] for name in ("terms", "values", "t2", "q")
    )
    if np.isnan(values).any():
        name = standards.names[np.isnan(values).any(axis=1)][0]
        raise ChemometricsError(
            f"{name} has no result once the other standards have corrected it. Check that it is the same "
            "sample on both instruments."
        )
    left_out = Predicted(terms, values, t2, q, {})
    start = standards.start
    return left_out, start.half_widths(left_out) if isinstance(start, ResponsePredictor) else np.empty(
        (len(values), 0)
    )


def _response(
    parent: Model,
    standards: Standards,
    place: int,
    left_out: Predicted,
    on_primary: Predicted | None,
    half_widths: Floats,
    line: tuple[float, float],
) -> AdaptedResponse:
    """Neither its error nor its intervals ever fall below the parent's: a few standards cannot show that."""
    rows = np.flatnonzero(~np.isnan(standards.Y[:, place]))
    has_references = bool(rows.size)
    if has_references:
        targets = standards.Y[rows, place]
    else:
        assert on_primary
        targets = on_primary.values[:, place]
        rows = np.arange(len(targets))
    errors = Errors(targets, left_out.values[rows, place], standards.sample_numbers[rows])
    count = errors.samples
    shares = t_critical(parent.alpha, count - 1) * float(
        np.sqrt(np.mean((errors.errors / half_widths[rows]) ** 2))
    )
    before = parent.errors[place]
    if has_references:
        least = float(np.sqrt(1 + 1 / count))  # for the doubt about the bias
        error, widening = max(errors.rmse, least * before.error), max(shares, least)
    else:
        error, widening = float(np.hypot(errors.rmse, before.error)), float(np.hypot(shares, 1))
    return AdaptedResponse(
        name=standards.start.outputs[place],
        has_references=has_references,
        rows=rows,
        errors=errors,
        before=standards.start.apply(standards.secondary[rows]).values[:, place] - targets,
        offset=float(line[0]),
        slope=float(line[1]),
        stated=before._replace(error=error, samples=count if has_references else min(count, before.samples)),
        widening=widening,
    )


def _limits(
    parent: Model, standards: Standards, left_out: Predicted, on_primary: Predicted | None
) -> tuple[Floats, np.ndarray, list[int]]:
    """The limits, which never shrink; the rows that are odd; and the places that keep the parent's limits."""
    original = parent.task.predictor
    new_limits = original.limits.copy()
    is_odd = np.zeros(len(standards.names), bool)
    limitless = []
    alpha = parent.alpha / (1 if isinstance(original, SimcaPredictor) else len(new_limits))
    for place, (t2_limit, q_limit) in enumerate(original.limits):
        rows = np.arange(len(is_odd))
        if on_primary:  # one that was beyond a limit there already must not widen it here
            rows = rows[(on_primary.t2[:, place] <= t2_limit) & (on_primary.q[:, place] <= q_limit)]
        if len(set(standards.sample_numbers[rows])) < _FEWEST_FOR_A_LIMIT:
            limitless.append(place)
            continue
        t2, q = left_out.t2[rows, place], left_out.q[rows, place]
        is_ordinary = np.ones(len(rows), bool)
        for distances, limit in ((t2, t2_limit), (q, q_limit)):
            risk = parent.alpha / 2 / len(rows) / len(new_limits)
            far = limits.outlier_limit(distances, standards.sample_numbers[rows], limits.far_distance, risk)
            # Several spoilt standards would hide one another from that limit.
            is_ordinary &= distances <= max(min(far, _FAR_FROM_THE_USUAL * np.median(distances)), limit)
        is_odd[rows[~is_ordinary]] = True
        if on_primary:  # standards are chosen to be extreme, so only the growth of their T2 tells
            t2_needed = t2_limit * t2[is_ordinary].mean() / on_primary.t2[rows[is_ordinary], place].mean()
        else:
            t2_needed = limits.predicted_distance(t2[is_ordinary], alpha)
        q_needed = limits.predicted_distance(q[is_ordinary], alpha) if q_limit < NO_LIMIT else q_limit
        new_limits[place] = max(t2_limit, t2_needed), max(q_limit, q_needed)
    return new_limits, is_odd, limitless
