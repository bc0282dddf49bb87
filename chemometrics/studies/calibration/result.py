"""The numbers of a calibration."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.inference import t_critical
from chemometrics.projection.intervals import unit_errors, validated_noise
from chemometrics.projection.scaling import CentWeight
from chemometrics.projection.validation.statistics import Agreement, agreement, validation_tests
from chemometrics.studies.declared import settings
from chemometrics.studies.declared.roles import TEST
from chemometrics.studies.given import Given
from chemometrics.studies.models import limits
from chemometrics.studies.models.predictor import ResponsePredictor, on_whitened
from chemometrics.studies.models.preparing import Prepared, prepare
from chemometrics.studies.models.regressions import Candidates, Chosen, Counts, choose_counts, fit_candidates
from chemometrics.studies.models.result import RegressionResult
from chemometrics.studies.models.samples import FEWEST_SAMPLES, Samples, read_samples
from chemometrics.studies.models.screening import Screening, WrongReference, screen_distances, validated_space

FEWEST_TESTED = 3


@dataclass(frozen=True, eq=False)
class Performance:
    """How one response is predicted in one set of rows: the calibration, its validation or the test."""

    rows: np.ndarray
    measured: Floats
    predicted_by_count: Floats  # (1 + the most components) x rows
    count: int  # in use

    @property
    def predicted(self) -> Floats:
        """With the components in use."""
        return self.predicted_by_count[self.count]

    @cached_property
    def _agreement(self) -> Agreement:
        return agreement(self.measured[:, None], self.predicted_by_count[:, :, None])

    @property
    def rmse_by_count(self) -> Floats:
        """The root mean square error; NaN without rows."""
        if not self.rows.size:
            return np.full(len(self.predicted_by_count), np.nan)
        return self._agreement.rmse[:, 0]

    @property
    def r2_by_count(self) -> Floats:
        """The share of the response's variation that is predicted. In validation it is called Q2."""
        return self._agreement.r2[:, 0]

    @property
    def rmse(self) -> float:
        """With the components in use."""
        return float(self.rmse_by_count[self.count])

    @property
    def r2(self) -> float:
        """With the components in use."""
        return float(self.r2_by_count[self.count])

    @property
    def sep(self) -> float:
        """The standard deviation of the errors."""
        return float(self._agreement.sep[self.count, 0])


@dataclass(frozen=True)
class Test:
    """One test of the test set. NaN, and None, where it cannot be made."""

    value: float = np.nan
    limit: float = np.nan
    p: float = np.nan
    passes: bool | None = None


@dataclass(frozen=True)
class Tests:
    """The tests of one response."""

    bias: Test = Test()
    slope: Test = Test()
    sep: Test = Test()


@dataclass(frozen=True, eq=False, kw_only=True)
class Response:
    """The results of one response. `fitted`, `half_widths` and the screen have an entry for each row."""

    name: str
    calibration: Performance
    validation: Performance
    test: Performance
    tests: Tests
    fitted: Floats  # by the final model
    half_widths: Floats
    screen: WrongReference
    coefficients: Floats  # the intercept first


@dataclass(frozen=True, eq=False, kw_only=True)
class CalibrationResult(RegressionResult):
    """A model of one response or several."""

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
    # Several responses are autoscaled, so that their units do not decide which is fitted best.
    y_scaling = CentWeight.CENTRE if Y.shape[1] == 1 else CentWeight.AUTOSCALE
    prepared = prepare(given, samples, None if np.isnan(Y).any() else Y, y_scaling)
    alpha = given.settings[settings.ALPHA]
    homes, counts = _fit_models(given, samples, prepared)
    models = sorted(dict.fromkeys(home.chosen for home in homes), key=lambda model: -len(model.regression.X))

    predictor = _predictor(samples, prepared, models, homes, alpha)
    predicted = predictor.of_prepared(prepared.X, prepared.reasons)
    half_widths = predictor.half_widths(predicted)
    risk = limits.risk_of_each(samples, alpha, tests=2 + len(homes))
    main = models[0]
    distances = screen_distances(
        samples, predictor.spaces[0], predicted, main.left_out, main.candidates.among, risk
    )
    responses = []
    for place, home in enumerate(homes):
        y = samples.Y[:, place]
        fitted = predicted.values[:, place]
        calibration, validation, test = _performances(samples, prepared, y, home, counts)
        responses.append(
            Response(
                name=samples.responses[place],
                calibration=calibration,
                validation=validation,
                test=test,
                tests=_tests(test, validation, home, alpha),
                fitted=fitted,
                half_widths=half_widths[:, place],
                screen=_screen_references(samples, place, home, fitted, half_widths[:, place], alpha, risk),
                coefficients=home.chosen.regression.model.coefficients()[:, home.column],
            )
        )
    screens = [distances.t2, distances.q, *(response.screen for response in responses)]
    return CalibrationResult(
        samples=samples,
        prepared=prepared,
        alpha=alpha,
        room=given.room,
        predictor=predictor,
        screening=Screening(samples, prepared, screens),
        counts=counts,
        distances=distances,
        main=main,
        responses=responses,
    )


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


def _predictor(
    samples: Samples, prepared: Prepared, models: list[Chosen], homes: list[_Home], alpha: float
) -> ResponsePredictor:
    spaces = [validated_space(chosen.regression.model, chosen.left_out, alpha) for chosen in models]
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
        squared_width = (t_critical(alpha, freedom) * noise) ** 2
        spread[0, output] = squared_width * (1 + model.x_scaling.mode.centres / len(model.T))
        spread[scores, output] = squared_width
    return ResponsePredictor(
        variables=samples.variables.names,
        used=samples.variables.used,
        recipe=prepared.recipe,
        outputs=samples.responses,
        spaces=spaces,
        slopes=slopes,
        spread=spread,
    )


def _performances(
    samples: Samples, prepared: Prepared, y: Floats, home: _Home, counts: Counts
) -> tuple[Performance, Performance, Performance]:
    """In the calibration, its validation and the test."""
    candidates = home.chosen.candidates

    def performance(rows: np.ndarray, predictions: Floats) -> Performance:
        return Performance(rows, y[rows], predictions[: counts.most + 1, :, home.column], counts.used)

    rows = samples.calibration_rows[candidates.among]
    test_rows = np.flatnonzero((samples.roles == TEST) & ~np.isnan(y))
    if test_rows.size:
        test_predictions = candidates.widest.predictions(prepared.X[test_rows])
    else:
        test_predictions = candidates.validated[:, :0]
    return (
        performance(rows, candidates.widest.predictions()),
        performance(rows, candidates.validated),
        performance(test_rows, test_predictions),
    )


def _tests(test: Performance, validation: Performance, home: _Home, alpha: float) -> Tests:
    if len(test.rows) < FEWEST_TESTED:
        return Tests()
    _, freedom = _noise(home)
    table = validation_tests(
        test.measured[:, None], test.predicted[:, None], np.array([validation.sep]), freedom, alpha
    )
    columns = [table[name][:, 0] for name in ("Value", "Limit", "p", "Passed")]
    return Tests(
        *(
            Test(value, limit, p, None if np.isnan(passed) else bool(passed))
            for value, limit, p, passed in zip(*columns, strict=True)
        )
    )


def _screen_references(
    samples: Samples, place: int, home: _Home, fitted: Floats, half_widths: Floats, alpha: float, risk: float
) -> WrongReference:
    """The rows that made the model are judged by their predictions in cross-validation."""
    chosen = home.chosen
    among = chosen.candidates.among
    rows = samples.calibration_rows[among]
    measured = samples.Y[:, place]
    predicted = fitted.copy()
    predicted[rows] = chosen.left_out.predicted[-1][:, home.column]
    noise, freedom = _noise(home)
    limit = t_critical(alpha, freedom) * noise
    sizes = np.abs(predicted - measured) * limit / half_widths
    sizes[rows] = np.abs(unit_errors(chosen.regression, chosen.left_out)[:, home.column])
    return WrongReference(
        values=sizes,
        limit=limit,
        outlier_limit=limits.outlier_limit(
            sizes[rows], samples.folding.samples[among], limits.far_error, risk
        ),
        response=samples.responses[place],
        measured=measured,
        predicted=predicted,
    )
