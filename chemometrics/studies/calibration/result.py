"""The numbers of a calibration by PLS, PCR or O-PLS."""

from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.inference import t_critical
from chemometrics.projection.intervals import left_out_leverages, validated_noise
from chemometrics.projection.scaling import CentWeight
from chemometrics.projection.validation.cross_validation import select_components, validated
from chemometrics.studies.calibration.performance import Performance
from chemometrics.studies.calibration.responses import (
    Modelled,
    ResponsesResult,
    check_responses,
    judge,
    ranges_of,
    tested_rows,
)
from chemometrics.studies.declared import settings
from chemometrics.studies.declared.roles import CALIBRATION
from chemometrics.studies.given import Given
from chemometrics.studies.models.distances import Distances, Yardstick, yardstick
from chemometrics.studies.models.predictor import RegressionPredictor, on_whitened
from chemometrics.studies.models.preparing import Prepared, prepare
from chemometrics.studies.models.regressions import Candidates, Chosen, Counts, choose_counts, fit_candidates
from chemometrics.studies.models.result import RegressionResult
from chemometrics.studies.models.samples import Samples, read_samples


@dataclass(frozen=True, eq=False, kw_only=True)
class CalibrationResult(ResponsesResult, RegressionResult):
    """The lists have an entry for each response."""

    rmsecvs_alone: list[float]  # if it were the only response; NaN if it is
    coefficients: list[Floats]  # the intercept first

    @property
    def components(self) -> int:
        return self.main.regression.model.components


@dataclass(frozen=True, eq=False)
class _Home:
    """Where a response is modelled."""

    chosen: Chosen
    column: int  # among that model's responses


def calculate(given: Given) -> CalibrationResult:
    """Fit, validate and test each response, and screen every row."""
    samples = read_samples(given)
    Y = samples.Y[samples.calibration_rows]
    check_responses(samples)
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
    all_modelled = [_modelled(measure, place, home, counts) for place, home in enumerate(homes)]
    return CalibrationResult(
        **vars(judge(given, measure, predictor, predicted, all_modelled, all_distances)),
        counts=counts,
        distances=all_distances[0],
        main=models[0],
        rmsecvs_alone=[
            _rmsecv_alone(given, samples, prepared, place, home) for place, home in enumerate(homes)
        ],
        coefficients=[home.chosen.regression.model.coefficients()[:, home.column] for home in homes],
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


def _half_width(home: _Home, alpha: float) -> float:
    """Of an interval at no leverage."""
    noises, freedom = validated_noise(home.chosen.regression, home.chosen.left_out)
    return t_critical(alpha, freedom) * float(noises[home.column])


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
) -> RegressionPredictor:
    samples = measure.samples
    spaces = [one.space_of(model.regression.model) for one, model in zip(all_distances, models, strict=True)]
    starts = np.cumsum([1, *(space.components for space in spaces)])
    slopes = np.zeros((starts[-1], len(homes)))
    spread = np.zeros_like(slopes)
    for output, home in enumerate(homes):
        model = home.chosen.regression.model
        space = models.index(home.chosen)
        scores = slice(starts[space], starts[space + 1])
        slopes[0, output] = model.y_scaling.center[home.column]
        slopes[scores, output] = on_whitened(model, model.Q[home.column] * model.y_scaling.scale[home.column])
        squared_width = _half_width(home, measure.alpha) ** 2
        spread[0, output] = squared_width * (1 + model.x_scaling.mode.centres / len(model.T))
        spread[scores, output] = squared_width
    return RegressionPredictor(
        variables=samples.variables.names,
        used=samples.variables.used,
        recipe=measure.prepared.recipe,
        outputs=samples.responses,
        spaces=spaces,
        slopes=slopes,
        spread=spread,
        homes=[models.index(home.chosen) for home in homes],
        ranges=ranges_of(samples.Y[samples.calibration_rows]),
    )


def _modelled(measure: Yardstick, place: int, home: _Home, counts: Counts) -> Modelled:
    samples = measure.samples
    candidates = home.chosen.candidates

    def performance(rows: np.ndarray, predictions: Floats) -> Performance:
        by_count = predictions[: counts.most + 1, :, home.column]
        return Performance(rows, samples.Y[rows, place], by_count, counts.used)

    rows = samples.calibration_rows[candidates.among]
    test_rows = tested_rows(samples, place)
    if test_rows.size:
        test_predictions = candidates.widest.predictions(measure.prepared.X[test_rows])
    else:
        test_predictions = candidates.validated[:, :0]
    return Modelled(
        calibration=performance(rows, candidates.widest.predictions()),
        validation=performance(rows, candidates.validated),
        test=performance(test_rows, test_predictions),
        half_width=_half_width(home, measure.alpha),
        inflations=np.sqrt(1 + left_out_leverages(home.chosen.regression, home.chosen.left_out)),
        uncounted=counts.used,
        left_out_by=lambda folds: validated(home.chosen.regression, folds)[-1, :, home.column],
    )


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
