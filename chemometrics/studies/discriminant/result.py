"""The numbers of a discriminant analysis."""

from dataclasses import dataclass

import numpy as np

from chemometrics.classification import plsda
from chemometrics.core.arrays import Floats
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.inference import t_critical
from chemometrics.studies.declared import settings
from chemometrics.studies.declared.roles import CALIBRATION, CLASS, PREDICT, TEST
from chemometrics.studies.given import Given, check_room
from chemometrics.studies.models.distances import yardstick
from chemometrics.studies.models.excluded import predict_excluded
from chemometrics.studies.models.predictor import ClassPredictor, on_whitened
from chemometrics.studies.models.preparing import prepare
from chemometrics.studies.models.rates import Needs, Rate, class_rates
from chemometrics.studies.models.regressions import choose_counts, fit_candidates
from chemometrics.studies.models.result import RegressionResult
from chemometrics.studies.models.samples import check_class_sizes, read_samples
from chemometrics.studies.models.screening import Between, Screening, WrongClass

_FEWEST_MEMBERS = 2
_RARER = 5  # than Alpha, since T2 and Q have each had that
_CLEAR_MEMBER = 0.9


@dataclass(frozen=True, eq=False)
class Classified:
    """How one set of rows is classified: the calibration, its validation or the test."""

    rows: np.ndarray
    members: np.ndarray  # rows x classes; a row of a class that the calibration lacks has no mark
    winners: np.ndarray  # the place of each row's predicted class
    rmse: float  # of the 0/1 memberships

    @property
    def confusion(self) -> Floats:
        """Counts, with a row for each true class and a column for each predicted one."""
        predicted = self.winners[:, None] == np.arange(self.members.shape[1])
        return self.members.T.astype(float) @ predicted

    @property
    def wrong(self) -> int:
        """How many rows get another class than their own."""
        return len(self.rows) - int(np.trace(self.confusion))

    @property
    def sensitivities(self) -> Floats:
        """The share of each class that is found."""
        return plsda.class_rates(self.confusion)[0]

    @property
    def specificities(self) -> Floats:
        """The share of the other classes' rows that each class does not take."""
        return plsda.class_rates(self.confusion)[1]


@dataclass(frozen=True, eq=False, kw_only=True)
class DiscriminantResult(RegressionResult):
    """A model that must choose one of its classes. Of two, only the second is modelled."""

    predictor: ClassPredictor
    priors: str
    needs: Needs
    rates: list[Rate]  # of the calibration's classes
    calibration: Classified
    validation: Classified
    test: Classified
    modelled: range  # the places of the classes that are the columns of Y
    rmsecv_by_count: Floats
    q2_by_count: Floats
    wrong_by_count: Floats  # NaN with no component
    memberships: Floats  # rows x classes; the calibration's are those of cross-validation
    predicted_classes: list[str]
    coefficients: Floats  # variables in use x classes

    @property
    def excluded_wrongly(self) -> np.ndarray:
        """Which of the excluded rows get another class than their own, if that is one of the model's."""
        members = self.samples.members[self.excluded.rows]
        winners = plsda.winners(self.excluded.predicted.values)
        return np.asarray(members.any(axis=1) & (members.argmax(axis=1) != winners))


def calculate(given: Given) -> DiscriminantResult:
    """Fit, validate and test the model, and screen every row."""
    given.records.column(CLASS)
    samples = read_samples(given, needs_classes=True)
    check_class_sizes(samples, _FEWEST_MEMBERS)
    class_count = len(samples.class_names)
    if class_count < 2:
        raise ChemometricsError(
            "The calibration has one class, and telling classes apart needs at least two."
        )
    check_room("classes", class_count, given.room.classes, exactly=True)
    alpha = given.settings[settings.ALPHA]
    priors = given.settings[settings.PRIORS]
    rows = samples.calibration_rows
    members = samples.members[rows].astype(float)
    modelled = range(1 if class_count == 2 else 0, class_count)
    Y = members[:, modelled]

    folds = samples.folding.folds()
    if samples.folding.labels is None and samples.folding.count:
        folds = plsda.stratified(samples.folding.count, members, samples.folding.samples)
    prepared = prepare(given, samples, Y)
    among = np.arange(len(rows))
    candidates = fit_candidates(given, samples, prepared, among, Y, folds)
    counts = choose_counts(given, [candidates], len(rows))
    chosen = candidates.choose(counts.used)
    model = chosen.regression.model

    slopes = plsda.class_loadings(model, members, priors)
    slopes[1:] = on_whitened(model, slopes[1:])
    measure = yardstick(samples, prepared, alpha, tests=2, by_class=True)
    distances = measure.distances(model, chosen.left_out, rows)
    space = distances.space_of(model)
    by_count = plsda.validated_memberships(
        candidates.widest, members, folds, priors, range(1, counts.most + 1)
    )
    predictor = ClassPredictor(
        variables=samples.variables.names,
        used=samples.variables.used,
        recipe=prepared.recipe,
        outputs=samples.class_names,
        spaces=[space],
        slopes=slopes,
        least_memberships=_least_memberships(by_count[counts.used - 1], members, alpha),
    )
    predicted = predictor.of_prepared(prepared.X, prepared.reasons)
    memberships = predicted.values.copy()
    memberships[rows] = by_count[counts.used - 1]
    predicted_classes = predictor.class_names(memberships)

    def classified(rows: np.ndarray, memberships: Floats, regressed: Floats) -> Classified:
        errors = regressed - samples.members[rows][:, modelled]
        rmse = float(np.sqrt((errors**2).mean())) if rows.size else np.nan
        return Classified(rows, samples.members[rows], plsda.winners(memberships[rows]), rmse)

    test_rows = samples.test_rows[samples.classes[samples.test_rows] != ""]
    test_regressed = model.predict(prepared.X[test_rows]) if test_rows.size else Y[:0]
    mean_squares = ((candidates.validated[: counts.most + 1] - Y) ** 2).mean(axis=(1, 2))
    accepts = np.array(predicted_classes, object)[:, None] == np.array(samples.class_names, object)
    has_class = np.isin(samples.roles, (CALIBRATION, TEST)) & (samples.classes != "")
    wrong_class = WrongClass(
        values=(has_class & (np.array(predicted_classes, object) != samples.classes)).astype(float),
        limit=0.5,
        outlier_limit=1.0,
        stated=list(samples.classes),
        predicted=predicted_classes,
    )
    is_between = predictor.is_between(predicted) & np.isin(samples.roles, (TEST, PREDICT))
    between = Between(values=is_between.astype(float), limit=0.5, outlier_limit=1.0)
    return DiscriminantResult(
        samples=samples,
        prepared=prepared,
        alpha=alpha,
        room=given.room,
        predictor=predictor,
        predicted=predicted,
        screening=Screening(
            samples, prepared, [distances.t2, distances.q, wrong_class, measure.apart, between]
        ),
        excluded=predict_excluded(samples, predictor, distances),
        priors=priors,
        needs=Needs.of(given),
        rates=class_rates(samples, accepts, test_rows[samples.members[test_rows].any(axis=1)]),
        counts=counts,
        distances=distances,
        main=chosen,
        calibration=classified(rows, predicted.values, model.predict()),
        validation=classified(rows, memberships, candidates.validated[counts.used]),
        test=classified(test_rows, memberships, test_regressed),
        modelled=modelled,
        rmsecv_by_count=np.sqrt(mean_squares),
        q2_by_count=1 - mean_squares / Y.var(axis=0).mean(),
        wrong_by_count=np.r_[np.nan, (plsda.winners(by_count) != members.argmax(axis=1)).sum(axis=1)],
        memberships=memberships,
        predicted_classes=predicted_classes,
        coefficients=space.R @ slopes[1:] / model.x_scaling.scale[:, None],
    )


def _least_memberships(validated: Floats, members: Floats, alpha: float) -> Floats:
    """For each class, a prediction limit under which few of the samples fall that it rightly finds."""
    least = np.zeros(members.shape[1])
    for place in range(members.shape[1]):
        own = validated[(members[:, place] == 1) & (plsda.winners(validated) == place), place]
        if len(own) > _FEWEST_MEMBERS:
            reach = t_critical(2 * alpha / _RARER, len(own) - 1) * own.std(ddof=1) * np.sqrt(1 + 1 / len(own))
            least[place] = np.clip(own.mean() - reach, 0, _CLEAR_MEMBER)
    return least
