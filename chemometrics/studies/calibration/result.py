"""The numbers of a calibration."""

from dataclasses import dataclass, replace

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.inference import t_critical
from chemometrics.projection.intervals import left_out_leverages, validated_noise
from chemometrics.projection.scaling import CentWeight
from chemometrics.projection.validation.cross_validation import select_components, validated
from chemometrics.studies.calibration.performance import Performance
from chemometrics.studies.calibration.references import meant_values, screen_references
from chemometrics.studies.calibration.testing import Errors, Tests, run_tests
from chemometrics.studies.decision import Risks
from chemometrics.studies.declared import settings
from chemometrics.studies.declared.roles import CALIBRATION, PREDICT, TEST
from chemometrics.studies.findings import Weight
from chemometrics.studies.given import Given
from chemometrics.studies.models.distances import Distances, Yardstick, yardstick
from chemometrics.studies.models.excluded import Excluded, predict_excluded
from chemometrics.studies.models.predictor import Predicted, ResponsePredictor, on_whitened
from chemometrics.studies.models.preparing import Prepared, prepare
from chemometrics.studies.models.regressions import Candidates, Chosen, Counts, choose_counts, fit_candidates
from chemometrics.studies.models.result import RegressionResult
from chemometrics.studies.models.samples import FEWEST_SAMPLES, Samples, read_samples
from chemometrics.studies.models.screening import OutOfRange, Screen, Screening, WrongReference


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
    validation_errors: Errors
    test_errors: Errors
    tests: Tests
    aside: Aside
    errors_with_excluded: Errors
    tests_with_excluded: Tests
    ends: Floats  # of the ordinary references
    spread: float  # their standard deviation
    rmsecv_alone: float  # if it were the only response; NaN if it is
    fitted: Floats  # by the final model
    half_widths: Floats
    screen: WrongReference
    distances: Distances  # in its own model
    coefficients: Floats  # the intercept first

    @property
    def unseen(self) -> Errors:
        """Of the cross-validation and the test together."""
        return self.validation_errors + self.test_errors

    @property
    def rpd(self) -> float:
        """The spread of the references over the error."""
        return self.spread / self.unseen.rmse


@dataclass(frozen=True, eq=False, kw_only=True)
class CalibrationResult(RegressionResult):
    """A model of one response or several."""

    predictor: ResponsePredictor
    responses: list[Response]


@dataclass(frozen=True, eq=False)
class _Home:
    """Where a response is modelled."""

    chosen: Chosen
    column: int  # among that model's responses


def calculate(given: Given) -> CalibrationResult:
    """Fit, validate and test each response, and screen every row."""
    samples = read_samples(given)
    Y = samples.Y[samples.calibration_rows]
    _check_responses(samples.responses, Y)
    needed_errors = _needed_errors(given, samples.responses)
    # Several responses are autoscaled, so that their units do not decide which is fitted best.
    y_scaling = CentWeight.CENTRE if Y.shape[1] == 1 else CentWeight.AUTOSCALE
    prepared = prepare(given, samples, None if np.isnan(Y).any() else Y, y_scaling)
    alpha = given.settings[settings.ALPHA]
    homes, counts = _fit_models(given, samples, prepared)
    models = sorted(dict.fromkeys(home.chosen for home in homes), key=lambda model: -len(model.regression.X))

    measure = yardstick(samples, prepared, alpha, tests=2 * len(models) + len(homes), by_class=False)
    all_distances = [_distances(measure, chosen, homes, is_main=chosen is models[0]) for chosen in models]
    predictor = _predictor(measure, models, all_distances, homes)
    predicted = predictor.of_prepared(prepared.X, prepared.reasons)
    wrong_references = [
        _screen(measure, predictor, predicted, place, home) for place, home in enumerate(homes)
    ]
    screens = _screens(all_distances, wrong_references, measure.apart)

    # An outlier must not lend its range, nor its spread, to the samples that the model is good for.
    is_ordinary = Screening(samples, prepared, screens).weights < Weight.DOUBT
    ordinary_Y = np.where(is_ordinary[samples.calibration_rows, None], Y, np.nan)
    predictor = replace(predictor, ranges=np.array([np.nanmin(ordinary_Y, 0), np.nanmax(ordinary_Y, 0)]))
    excluded = predict_excluded(samples, predictor, all_distances[0])
    risk = Risks.of(alpha).of_alarm / 2 / len(homes)  # the other half is for the other findings

    responses = []
    for place, home in enumerate(homes):
        calibration, validation, test = _performances(samples, prepared, samples.Y[:, place], home, counts)
        validation_errors = _errors(samples, validation)
        test_errors = _errors(samples, test)
        aside = _aside(samples, predictor, excluded, place)
        has_reference = ~np.isnan(aside.errors.measured)
        with_excluded = test_errors + aside.errors.where(has_reference & excluded.may_have_been_tested)
        responses.append(
            Response(
                name=samples.responses[place],
                needed_error=needed_errors[place],
                calibration=calibration,
                validation=validation,
                test=test,
                validation_errors=validation_errors,
                test_errors=test_errors,
                tests=run_tests(test_errors, validation_errors, counts.used, risk),
                aside=aside,
                errors_with_excluded=with_excluded,
                tests_with_excluded=run_tests(with_excluded, validation_errors, counts.used, risk),
                ends=predictor.ranges[:, place],
                spread=float(np.nanstd(ordinary_Y[:, place], ddof=1)),
                rmsecv_alone=_rmsecv_alone(given, samples, prepared, place, home),
                fitted=predicted.values[:, place],
                half_widths=predictor.half_widths(predicted)[:, place],
                screen=wrong_references[place],
                distances=all_distances[predictor.homes[place]],
                coefficients=home.chosen.regression.model.coefficients()[:, home.column],
            )
        )
    return CalibrationResult(
        samples=samples,
        prepared=prepared,
        alpha=alpha,
        room=given.room,
        predictor=predictor,
        predicted=predicted,
        screening=Screening(samples, prepared, screens + _range_screens(samples, predictor, predicted)),
        excluded=excluded,
        counts=counts,
        distances=all_distances[0],
        main=models[0],
        responses=responses,
    )


def _needed_errors(given: Given, names: list[str]) -> list[float | None]:
    """The plain setting serves any response that has none of its own."""
    of_all = given.settings[settings.NEEDED_ERROR]
    return [given.settings[settings.NEEDED_ERROR.of_name(name)] or of_all for name in names]


def _check_responses(names: list[str], Y: Floats) -> None:
    for name, column in zip(names, Y.T, strict=True):
        known = column[~np.isnan(column)]
        if len(known) < FEWEST_SAMPLES:
            raise ChemometricsError(
                f"{name} needs values for at least {FEWEST_SAMPLES} calibration samples; it has {len(known)}."
            )
        if not np.ptp(known):
            raise ChemometricsError(
                f"{name} is the same in every calibration sample, so it cannot be modelled."
            )


def _fit_models(given: Given, samples: Samples, prepared: Prepared) -> tuple[list[_Home], Counts]:
    """A response is modelled on the samples that have it, along with the others that those all have."""
    Y = samples.Y[samples.calibration_rows]
    by_pattern: dict[bytes, Candidates] = {}
    places = []
    for response, has_it in enumerate(~np.isnan(Y.T)):
        companions = ~np.isnan(Y[has_it]).any(axis=0)
        pattern = has_it.tobytes()
        if pattern not in by_pattern:
            among = np.flatnonzero(has_it)
            folds = samples.folding.folds(among)
            by_pattern[pattern] = fit_candidates(given, samples, prepared, among, Y[:, companions], folds)
        places.append((pattern, int(companions[:response].sum())))
    counts = choose_counts(given, list(by_pattern.values()), len(Y))
    chosen = {pattern: candidates.choose(counts.used) for pattern, candidates in by_pattern.items()}
    return [_Home(chosen[pattern], column) for pattern, column in places], counts


def _noise(home: _Home) -> tuple[float, int]:
    """The standard error at no leverage, and its degrees of freedom."""
    noises, freedom = validated_noise(home.chosen.regression, home.chosen.left_out)
    return float(noises[home.column]), freedom


def _distances(measure: Yardstick, chosen: Chosen, homes: list[_Home], *, is_main: bool) -> Distances:
    samples = measure.samples
    rows = samples.calibration_rows[chosen.candidates.among]
    distances = measure.distances(chosen.regression.model, chosen.left_out, rows)
    if is_main and len(rows) == len(samples.calibration_rows):
        return distances
    # A calibration sample that lacks these responses may well be another product.
    is_foreign = (samples.roles == CALIBRATION) & ~np.isin(np.arange(len(samples)), rows)
    names = [name for name, home in zip(samples.responses, homes, strict=True) if home.chosen is chosen]
    return distances.of_responses(", ".join(names), is_foreign, is_main=is_main)


def _predictor(
    measure: Yardstick, models: list[Chosen], all_distances: list[Distances], homes: list[_Home]
) -> ResponsePredictor:
    samples = measure.samples
    Y = samples.Y[samples.calibration_rows]
    spaces = [distances.space for distances in all_distances]
    starts = np.cumsum([1, *(space.components for space in spaces)])
    slopes = np.zeros((starts[-1], len(homes)))
    spread = np.zeros_like(slopes)
    for output, home in enumerate(homes):
        model = home.chosen.regression.model
        space = models.index(home.chosen)
        scores = slice(starts[space], starts[space + 1])
        slopes[0, output] = model.y_scaling.center[home.column]
        slopes[scores, output] = on_whitened(model, model.Q[home.column] * model.y_scaling.scale[home.column])
        noise, freedom = _noise(home)
        squared_width = (t_critical(measure.alpha, freedom) * noise) ** 2
        spread[0, output] = squared_width * (1 + model.x_scaling.mode.centres / len(model.T))
        spread[scores, output] = squared_width
    return ResponsePredictor(
        variables=samples.variables.names,
        used=samples.variables.used,
        recipe=measure.prepared.recipe,
        outputs=samples.responses,
        spaces=spaces,
        slopes=slopes,
        spread=spread,
        homes=[models.index(home.chosen) for home in homes],
        ranges=np.array([np.nanmin(Y, axis=0), np.nanmax(Y, axis=0)]),
    )


def _performances(
    samples: Samples, prepared: Prepared, y: Floats, home: _Home, counts: Counts
) -> tuple[Performance, Performance, Performance]:
    """In the calibration, its validation and the test."""
    candidates = home.chosen.candidates

    def performance(rows: np.ndarray, predictions: Floats) -> Performance:
        return Performance(rows, y[rows], predictions[: counts.most + 1, :, home.column], counts.used)

    rows = samples.calibration_rows[candidates.among]
    test_rows = samples.test_rows[~np.isnan(y[samples.test_rows])]
    if test_rows.size:
        test_predictions = candidates.widest.predictions(prepared.X[test_rows])
    else:
        test_predictions = candidates.validated[:, :0]
    return (
        performance(rows, candidates.widest.predictions()),
        performance(rows, candidates.validated),
        performance(test_rows, test_predictions),
    )


def _errors(samples: Samples, part: Performance) -> Errors:
    return Errors(part.measured, part.predicted, samples.sample_numbers[part.rows])


def _screen(
    measure: Yardstick, predictor: ResponsePredictor, as_new: Predicted, place: int, home: _Home
) -> WrongReference:
    """The rows that made the model are judged by their predictions in cross-validation."""
    chosen = home.chosen
    rows = measure.samples.calibration_rows[chosen.candidates.among]
    noise, freedom = _noise(home)
    limit = t_critical(measure.alpha, freedom) * noise
    predicted = as_new.values[:, place].copy()
    predicted[rows] = chosen.left_out.predicted[-1][:, home.column]
    inflations = predictor.half_widths(as_new)[:, place] / limit
    inflations[rows] = np.sqrt(1 + left_out_leverages(chosen.regression, chosen.left_out))
    return screen_references(measure, place, rows, predicted, inflations, limit)


def _screens(all_distances: list[Distances], references: list[WrongReference], apart: Screen) -> list[Screen]:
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


def _rmsecv_alone(given: Given, samples: Samples, prepared: Prepared, place: int, home: _Home) -> float:
    shared = home.chosen.candidates
    if len(samples.responses) == 1:
        return np.nan
    y = samples.Y[samples.calibration_rows, place, None]
    try:
        alone = fit_candidates(given, samples, prepared, shared.among, y, shared.folds)
        errors = validated(alone.widest, alone.folds) - y[shared.among]
    except ChemometricsError:  # the comparison is an extra, and no reason to refuse the study
        return np.nan
    return float(np.sqrt(np.mean(errors[select_components(errors)] ** 2)))
