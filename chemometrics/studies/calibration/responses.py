"""Testing and screening the predictions of measured responses, whatever method made them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.errors import ChemometricsError
from chemometrics.studies.calibration.neighbourhoods import Stricter, validate_strictly
from chemometrics.studies.calibration.performance import Performance
from chemometrics.studies.calibration.references import meant_values, screen_references
from chemometrics.studies.calibration.testing import Errors, Tests, run_tests
from chemometrics.studies.decision import Risks
from chemometrics.studies.declared import settings
from chemometrics.studies.declared.roles import PREDICT, TEST
from chemometrics.studies.findings import Weight
from chemometrics.studies.given import Given
from chemometrics.studies.models.distances import Distances, Yardstick
from chemometrics.studies.models.excluded import Excluded, predict_excluded
from chemometrics.studies.models.predictor import Predicted, ResponsePredictor
from chemometrics.studies.models.result import ModelResult
from chemometrics.studies.models.samples import FEWEST_SAMPLES, Samples
from chemometrics.studies.models.screening import OutOfRange, Screen, Screening, WrongReference


@dataclass(frozen=True, eq=False, kw_only=True)
class Modelled:
    """What a method gives of one response."""

    calibration: Performance
    validation: Performance
    test: Performance
    half_width: float  # of an interval at no leverage
    inflations: Floats  # the roots of 1 + each validated row's leverage
    uncounted: int  # the degrees of freedom that choosing the model by its validation has cost
    left_out_by: Callable[[np.ndarray], Floats]  # from other folds, given for each row, to the predictions


@dataclass(frozen=True, eq=False)
class Aside:
    """One response in the excluded rows that have a result. The masks have an entry for each of them."""

    errors: Errors  # NaN without a reference
    is_missed: np.ndarray  # outside its interval, and no slip
    is_no_slip: np.ndarray  # it has a reference, which may be right


@dataclass(frozen=True, eq=False, kw_only=True)
class Response:
    """The results of one response. `fitted`, `half_widths` and the screen have an entry for each row."""

    name: str
    needed_error: float | None
    calibration: Performance
    validation: Performance
    test: Performance
    stricter: Stricter | None
    validation_errors: Errors
    test_errors: Errors
    tests: Tests
    aside: Aside
    errors_with_excluded: Errors
    tests_with_excluded: Tests
    ends: Floats  # of the ordinary references
    spread: float  # their standard deviation
    fitted: Floats  # by the final model
    half_widths: Floats
    screen: WrongReference
    distances: Distances  # in its own model

    @property
    def unseen(self) -> Errors:
        """Of the cross-validation and the test together."""
        return self.validation_errors + self.test_errors

    @property
    def rpd(self) -> float:
        """The spread of the references over the error."""
        return self.spread / self.unseen.rmse


@dataclass(frozen=True, eq=False, kw_only=True)
class ResponsesResult(ModelResult):
    """A model of one response or several."""

    predictor: ResponsePredictor
    responses: list[Response]

    is_searched: ClassVar[bool] = False  # whether the study has chosen the preprocessing itself

    @property
    def components(self) -> int:
        """How many the samples must support; 0 for a method that has none."""
        return 0


def check_responses(samples: Samples) -> None:
    """Refuse one that the calibration has too little of."""
    for name, column in zip(samples.responses, samples.Y[samples.calibration_rows].T, strict=True):
        known = column[~np.isnan(column)]
        if len(known) < FEWEST_SAMPLES:
            raise ChemometricsError(
                f"{name} needs values for at least {FEWEST_SAMPLES} calibration samples; it has {len(known)}."
            )
        if not np.ptp(known):
            raise ChemometricsError(
                f"{name} is the same in every calibration sample, so it cannot be modelled."
            )


def tested_rows(samples: Samples, place: int) -> np.ndarray:
    """The test rows that have a reference of this response."""
    return samples.test_rows[~np.isnan(samples.Y[samples.test_rows, place])]


def judge(
    given: Given,
    measure: Yardstick,
    predictor: ResponsePredictor,
    predicted: Predicted,
    all_modelled: Sequence[Modelled],
    all_distances: Sequence[Distances],
) -> ResponsesResult:
    """`all_distances` are in the order of the columns of `predicted.t2`."""
    samples = measure.samples
    prepared = measure.prepared
    needed_errors = _needed_errors(given, samples.responses)
    half_widths = predictor.half_widths(predicted)
    wrong_references = [
        _screen(measure, place, modelled, predicted.values[:, place], half_widths[:, place])
        for place, modelled in enumerate(all_modelled)
    ]
    screens = _screens(all_distances, wrong_references, measure.apart)
    # An outlier must not lend its range, nor its spread, to the samples that the model is good for.
    is_ordinary = Screening(samples, prepared, screens).weights < Weight.DOUBT
    ordinary_Y = np.where(is_ordinary[:, None], samples.Y, np.nan)[samples.calibration_rows]
    predictor = replace(predictor, ranges=ranges_of(ordinary_Y))
    excluded = predict_excluded(samples, predictor, all_distances[0])
    risk = (
        Risks.of(measure.alpha).of_alarm / 2 / len(all_modelled)
    )  # the other half is for the other findings
    responses = []
    for place, modelled in enumerate(all_modelled):
        validation_errors = _errors(samples, modelled.validation)
        test_errors = _errors(samples, modelled.test)
        aside = _aside(samples, predictor, excluded, place)
        has_reference = ~np.isnan(aside.errors.measured)
        with_excluded = test_errors + aside.errors.where(has_reference & excluded.may_have_been_tested)
        responses.append(
            Response(
                name=samples.responses[place],
                needed_error=needed_errors[place],
                calibration=modelled.calibration,
                validation=modelled.validation,
                test=modelled.test,
                stricter=validate_strictly(samples, prepared.X, modelled.validation, modelled.left_out_by),
                validation_errors=validation_errors,
                test_errors=test_errors,
                tests=run_tests(test_errors, validation_errors, modelled.uncounted, risk),
                aside=aside,
                errors_with_excluded=with_excluded,
                tests_with_excluded=run_tests(with_excluded, validation_errors, modelled.uncounted, risk),
                ends=predictor.ranges[:, place],
                spread=float(np.nanstd(ordinary_Y[:, place], ddof=1)),
                fitted=predicted.values[:, place],
                half_widths=half_widths[:, place],
                screen=wrong_references[place],
                distances=all_distances[predictor.homes[place]],
            )
        )
    return ResponsesResult(
        samples=samples,
        prepared=prepared,
        alpha=measure.alpha,
        room=given.room,
        predictor=predictor,
        predicted=predicted,
        screening=Screening(samples, prepared, screens + _range_screens(samples, predictor, predicted)),
        excluded=excluded,
        responses=responses,
    )


def ranges_of(Y: Floats) -> Floats:
    """2 x responses: the lowest and the highest reference."""
    return np.array([np.nanmin(Y, axis=0), np.nanmax(Y, axis=0)])


def _needed_errors(given: Given, names: list[str]) -> list[float | None]:
    """The plain setting serves any response that has none of its own."""
    of_all = given.settings[settings.NEEDED_ERROR]
    return [given.settings[settings.NEEDED_ERROR.of_name(name)] or of_all for name in names]


def _errors(samples: Samples, part: Performance) -> Errors:
    return Errors(part.measured, part.predicted, samples.sample_numbers[part.rows])


def _screen(
    measure: Yardstick, place: int, modelled: Modelled, as_new: Floats, half_widths: Floats
) -> WrongReference:
    """The rows that made the model are judged by their predictions in cross-validation."""
    rows = modelled.validation.rows
    predicted = as_new.copy()
    predicted[rows] = modelled.validation.predicted
    inflations = half_widths / modelled.half_width
    inflations[rows] = modelled.inflations
    return screen_references(measure, place, rows, predicted, inflations, modelled.half_width)


def _screens(
    all_distances: Sequence[Distances], references: list[WrongReference], apart: Screen
) -> list[Screen]:
    """A sample that is only far out, with a usual spectrum and a reference that fits, may just be extreme."""
    telling = [*(distances.q for distances in all_distances), *references]
    is_sound = np.all([screen.weights < Weight.DOUBT for screen in telling], axis=0)
    screens: list[Screen] = []
    for distances in all_distances:
        screens += [replace(distances.t2, may_be_genuine=is_sound), distances.q]
    return [*screens, *references, replace(apart, may_be_genuine=apart.may_be_genuine | is_sound)]


def _range_screens(samples: Samples, predictor: ResponsePredictor, predicted: Predicted) -> list[Screen]:
    is_outside = predictor.is_out_of_range(predicted) & np.isin(samples.roles, (TEST, PREDICT))[:, None]
    return [
        OutOfRange(values=column.astype(float), limit=0.5, outlier_limit=1.0, response=name)
        for name, column in zip(samples.responses, is_outside.T, strict=True)
    ]


def _aside(samples: Samples, predictor: ResponsePredictor, excluded: Excluded, place: int) -> Aside:
    records = samples.records
    measured = records.numbers[excluded.rows, samples.response_columns[place]]
    predicted = excluded.predicted.values[:, place]
    half_widths = predictor.half_widths(excluded.predicted)[:, place]
    meant = meant_values(measured, predicted, half_widths, predictor.ranges[:, place])
    is_no_slip = ~np.isnan(measured) & np.isnan(meant)
    errors = Errors(measured, predicted, samples.sample_numbers[excluded.rows])
    return Aside(errors, is_no_slip & (np.abs(errors.errors) > half_widths), is_no_slip)
