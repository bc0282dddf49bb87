"""The numbers of an automatic calibration."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from chemometrics.averaging import calibration
from chemometrics.averaging.calibration import Validated
from chemometrics.averaging.data import Data, check_limits, numbered
from chemometrics.averaging.rivals import Rivals
from chemometrics.averaging.views import FEWEST_IN_A_SPECTRUM
from chemometrics.core.arrays import Floats
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.inference import t_critical
from chemometrics.spectra.recipe import read_steps
from chemometrics.studies.auto.predictor import AveragePredictor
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
from chemometrics.studies.models.distances import Distances, Pair, Yardstick, yardstick
from chemometrics.studies.models.predictor import Predicted
from chemometrics.studies.models.preparing import Prepared, check_has_results, prepare
from chemometrics.studies.models.samples import Samples, read_samples


@dataclass(frozen=True, eq=False)
class Search:
    """What was found for one response, from these `rows`."""

    rows: np.ndarray
    validated: Validated
    rivals: Rivals
    linear_error: float  # of the average that keeps to linear members
    refitted: Callable[[np.ndarray], Floats]  # the same members, without each of other folds


@dataclass(frozen=True, eq=False, kw_only=True)
class AutoResult(ResponsesResult):
    """It has a search for each response."""

    searches: list[Search]
    is_linear: bool  # whether curved members were left untried

    is_searched = True


def calculate(given: Given) -> AutoResult:
    """Search, validate and test each response, and screen every row."""
    if not given.responses:
        raise ChemometricsError("An automatic calibration needs a response: a column of reference values.")
    _check_first_steps(given.settings[settings.BEFORE_THE_SEARCH])
    is_linear = given.settings[settings.AUTO_METHOD] == settings.LINEAR
    alpha = given.settings[settings.ALPHA]
    samples = read_samples(given)
    check_responses(samples)
    check_limits(len(samples.calibration_rows), len(samples.variables.used))
    prepared = prepare(given, samples)
    count = len(samples.responses)
    searches = [_search(samples, prepared, place, is_linear=is_linear) for place in range(count)]

    predictor = _unbounded_predictor(samples, prepared, searches, alpha)
    predicted = predictor.of_prepared(prepared.X, prepared.reasons)
    check_has_results(samples, predicted.reasons)
    prepared = replace(prepared, reasons=predicted.reasons)
    measure = yardstick(samples, prepared, alpha, tests=3 * count, by_class=False)
    all_distances = [_distances(measure, predicted, place, search) for place, search in enumerate(searches)]
    predictor = replace(predictor, bounds=np.array([[one.t2.limit, one.q.limit] for one in all_distances]))
    all_modelled = [
        _modelled(samples, predictor, predicted, place, one) for place, one in enumerate(searches)
    ]
    judged = judge(given, measure, predictor, predicted, all_modelled, all_distances)
    return AutoResult(**vars(judged), searches=searches, is_linear=is_linear)


def _check_first_steps(text: str) -> None:
    for step in read_steps(text):
        if step not in settings.FIRST_STEPS:
            raise ChemometricsError(
                f'Preprocessing has "{step}", but the search chooses such steps itself. Before it, you may '
                f"ask for {', '.join(settings.FIRST_STEPS)} or none."
            )


def _search(samples: Samples, prepared: Prepared, place: int, *, is_linear: bool) -> Search:
    among = np.flatnonzero(~np.isnan(samples.Y[samples.calibration_rows, place]))
    rows = samples.calibration_rows[among]
    variables = samples.variables
    axis = None
    if variables.axis is not None and len(variables.used) >= FEWEST_IN_A_SPECTRUM:
        axis = variables.axis[variables.used]
    data = Data(prepared.X[rows], samples.Y[rows, place], axis, numbered(samples.folding.samples[among]))
    folds = samples.folding.folds(among)
    validated = calibration.validate(data, folds, is_linear=is_linear)
    return Search(
        rows=rows,
        validated=validated,
        rivals=calibration.compare(data, folds),
        linear_error=float(np.sqrt(np.mean((validated.nested.by_linear_members - data.y) ** 2))),
        refitted=partial(calibration.refit, data, is_linear=is_linear),
    )


def _unbounded_predictor(
    samples: Samples, prepared: Prepared, searches: list[Search], alpha: float
) -> AveragePredictor:
    all_validated = [search.validated for search in searches]
    return AveragePredictor(
        variables=samples.variables.names,
        used=samples.variables.used,
        recipe=prepared.recipe,
        outputs=samples.responses,
        homes=range(len(searches)),
        ranges=ranges_of(samples.Y[samples.calibration_rows]),
        averages=[one.average for one in all_validated],
        guards=[one.guard for one in all_validated],
        bounds=np.full((len(searches), 2), np.inf),
        least_half_widths=np.array([t_critical(alpha, one.freedom) * one.noise for one in all_validated]),
    )


def _distances(measure: Yardstick, predicted: Predicted, place: int, search: Search) -> Distances:
    samples = measure.samples
    guarded = search.validated.guarded
    as_new = Pair(predicted.t2[:, place], predicted.q[:, place])
    # A row is flagged if any response's model finds it unlike, so they share Alpha.
    alpha = measure.alpha / len(samples.responses)
    distances = measure.bounded(as_new, Pair(guarded.t2, guarded.q), search.rows, guarded.least_q, alpha)
    if len(samples.responses) == 1:
        return distances
    is_foreign = (samples.roles == CALIBRATION) & np.isnan(samples.Y[:, place])
    return distances.of_responses(samples.responses[place], is_foreign, is_main=place == 0)


def _modelled(
    samples: Samples, predictor: AveragePredictor, predicted: Predicted, place: int, search: Search
) -> Modelled:
    def performance(rows: np.ndarray, predictions: Floats) -> Performance:
        return Performance(rows, samples.Y[rows, place], predictions[None], 0)

    validated = search.validated
    test_rows = tested_rows(samples, place)
    return Modelled(
        calibration=performance(search.rows, predicted.values[search.rows, place]),
        validation=performance(search.rows, validated.nested.predicted),
        test=performance(test_rows, predicted.values[test_rows, place]),
        half_width=float(predictor.least_half_widths[place]),
        inflations=validated.guarded.inflations,
        uncounted=0,
        left_out_by=search.refitted,
    )
