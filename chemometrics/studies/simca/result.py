"""The numbers of a SIMCA classification."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np

from chemometrics.classification import simca
from chemometrics.core.arrays import Floats, ratio
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.tolerances import TIE
from chemometrics.projection.space import Space
from chemometrics.studies.declared import settings
from chemometrics.studies.declared.roles import PREDICT, TEST
from chemometrics.studies.given import Given, check_room
from chemometrics.studies.models.distances import Yardstick, yardstick
from chemometrics.studies.models.excluded import predict_excluded
from chemometrics.studies.models.predictor import Predicted, SimcaPredictor, Verdict
from chemometrics.studies.models.preparing import prepare
from chemometrics.studies.models.rates import Needs, Rate, class_rates
from chemometrics.studies.models.result import ModelResult
from chemometrics.studies.models.samples import Samples, check_class_sizes, read_samples
from chemometrics.studies.models.screening import InNoClass, Rejected, Screening
from chemometrics.studies.tables import padded

_USUAL_MOST = 20
_FEWEST_MEMBERS = 4


@dataclass(frozen=True, eq=False)
class Accepted:
    """Which classes accept one set of rows: the calibration in its validation, or the test."""

    rows: np.ndarray
    members: np.ndarray  # rows x classes
    accepted: np.ndarray  # likewise

    @property
    def sensitivities(self) -> Floats:
        """The share of its own rows that each class accepts."""
        return ratio((self.members & self.accepted).sum(axis=0), self.members.sum(axis=0))

    @property
    def specificities(self) -> Floats:
        """The share of the other rows that each class rejects."""
        return ratio((~self.members & ~self.accepted).sum(axis=0), (~self.members).sum(axis=0))

    @property
    def is_wrong(self) -> np.ndarray:
        """The rows that their own class rejects, or another accepts."""
        return np.asarray((self.members != self.accepted).any(axis=1))

    @property
    def in_no_class(self) -> int:
        """How many rows every class rejects."""
        return int((~self.accepted.any(axis=1)).sum())


@dataclass(frozen=True, eq=False, kw_only=True)
class ClassResult:
    """One class's model."""

    name: str
    model: simca.ClassModel
    limits: simca.Limits
    sensitivity_by_count: Floats  # from 0 components, where it is NaN
    specificity_by_count: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class SimcaResult(ModelResult):
    """A model of each class."""

    predictor: SimcaPredictor
    classes: list[ClassResult]
    most_components: int
    judged: Predicted  # every row; a class's own rows have the distances of cross-validation
    validation: Accepted
    test: Accepted
    needs: Needs
    rates: list[Rate]

    @property
    def excluded_wrongly(self) -> np.ndarray:
        """Which of the excluded rows have a class, and are judged wrongly."""
        rows = self.excluded.rows
        judged = Accepted(rows, self.samples.members[rows], self.excluded.predicted.values <= 1 + TIE)
        return judged.is_wrong & (self.samples.classes[rows] != "")


def calculate(given: Given) -> SimcaResult:
    """Fit each class, and judge every row by all of them."""
    samples = read_samples(given, needs_classes=True)
    check_class_sizes(samples, _FEWEST_MEMBERS)
    method = given.settings[settings.SIMCA_METHOD]
    alpha = given.settings[settings.ALPHA]
    prepared = prepare(given, samples)
    check_room("classes", len(samples.class_names), given.room.classes, exactly=True)
    largest_class = int(samples.members[samples.calibration_rows].sum(axis=0).max())
    most = given.room.components or min(_USUAL_MOST, largest_class - 3, len(samples.variables.used) - 1)
    measure = yardstick(samples, prepared, alpha, tests=1, by_class=True)
    classes = [_fit_class(given, measure, name, method, most) for name in samples.class_names]

    predictor = SimcaPredictor(
        variables=samples.variables.names,
        used=samples.variables.used,
        recipe=prepared.recipe,
        outputs=samples.class_names,
        spaces=[_space(one) for one in classes],
    )
    as_new = predictor.of_prepared(prepared.X, prepared.reasons)
    judged = _with_validation(as_new, samples, predictor, classes)
    accepts = judged.values <= 1 + TIE

    def accepted(rows: np.ndarray) -> Accepted:
        rows = rows[samples.classes[rows] != ""]
        return Accepted(rows, samples.members[rows], accepts[rows])

    is_rejected = np.array([verdict is Verdict.NO_CLASS for verdict in predictor.verdicts(judged)])
    is_stranger = (samples.roles == PREDICT) & is_rejected
    screens = [
        *(_screen_members(measure, one, judged.values[:, place]) for place, one in enumerate(classes)),
        InNoClass(values=is_stranger.astype(float), limit=0.5, outlier_limit=1.0),
        measure.apart,
    ]
    return SimcaResult(
        samples=samples,
        prepared=prepared,
        alpha=alpha,
        room=given.room,
        predictor=predictor,
        predicted=as_new,
        screening=Screening(samples, prepared, screens),
        excluded=predict_excluded(samples, predictor),
        classes=classes,
        most_components=most,
        judged=judged,
        validation=accepted(samples.calibration_rows),
        test=accepted(samples.test_rows),
        needs=Needs.of(given),
        rates=class_rates(samples, accepts, accepted(samples.test_rows).rows),
    )


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except ChemometricsError as error:
        raise ChemometricsError(f"Class {name} has no model. {error}") from None


def _fit_class(given: Given, measure: Yardstick, name: str, method: str, most: int) -> ClassResult:
    samples = measure.samples
    prepared = measure.prepared
    alpha = measure.alpha
    is_member = samples.classes[samples.calibration_rows] == name
    among = np.flatnonzero(is_member)
    unfitted = simca.ClassModel(
        prepared.X[samples.calibration_rows[among]],
        given.settings[settings.CLASS_COMPONENTS.of_name(name)],
        prepared.scaling,
        is_member,
        samples.folding.folds(among),
        relearn=prepared.relearn_among(among),
    )
    with _naming(name):
        model = simca.fit_class(unfitted, method)
        is_ordinary = measure.ordinary(
            samples.calibration_rows[among], model.left_out.t2[-1], model.left_out.q[-1]
        )
        class_limits = simca.limits(model, alpha, method, is_ordinary)
    widest = replace(model, components=max(min(most, len(among) - 3), 1))
    others = prepared.X[samples.calibration_rows[~is_member]]
    members_accepted, others_accepted = simca.acceptance(widest, method, alpha, others)
    return ClassResult(
        name=name,
        model=model,
        limits=class_limits,
        sensitivity_by_count=padded(np.r_[np.nan, members_accepted], most + 1),
        specificity_by_count=padded(np.r_[np.nan, 1 - others_accepted], most + 1),
    )


def _space(one: ClassResult) -> Space:
    """Each limit is the distance at which the other has no share left."""
    found = one.limits
    t2_limit = found.h0 / found.h_freedom * found.critical
    q_limit = found.q0 / found.q_freedom * found.critical
    return Space.of(one.model.model, t2_limit, q_limit)


def _with_validation(
    as_new: Predicted, samples: Samples, predictor: SimcaPredictor, classes: list[ClassResult]
) -> Predicted:
    t2 = as_new.t2.copy()
    q = as_new.q.copy()
    for place, one in enumerate(classes):
        rows = samples.calibration_rows[one.model.members]
        t2[rows, place] = one.model.left_out.t2[-1]
        q[rows, place] = one.model.left_out.q[-1]
    return replace(as_new, values=predictor.ratios(t2, q), t2=t2, q=q)


def _screen_members(measure: Yardstick, one: ClassResult, ratios: Floats) -> Rejected:
    samples = measure.samples
    rows = samples.calibration_rows[one.model.members]
    is_said_member = (samples.classes == one.name) & (samples.roles != PREDICT)
    return Rejected(
        values=np.where(is_said_member, ratios, np.nan),
        limit=1.0,
        outlier_limit=max(measure.far_limit(rows, ratios[rows]), 1.0),
        excusable=samples.roles == TEST,
        class_name=one.name,
    )
