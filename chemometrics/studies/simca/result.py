"""The numbers of a SIMCA classification."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np

from chemometrics.classification import simca
from chemometrics.core.arrays import Floats, ratio
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.tolerances import TIE
from chemometrics.studies.declared import settings
from chemometrics.studies.declared.roles import CALIBRATION, PREDICT, TEST
from chemometrics.studies.given import Given, check_room
from chemometrics.studies.models import limits
from chemometrics.studies.models.predictor import Predicted, SimcaPredictor, Space, Verdict
from chemometrics.studies.models.preparing import Prepared, prepare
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
    strangers: np.ndarray  # the rows to predict that no class accepts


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
    classes = [_fit_class(given, samples, prepared, name, method, most) for name in samples.class_names]

    predictor = SimcaPredictor(
        variables=samples.variables.names,
        used=samples.variables.used,
        recipe=prepared.recipe,
        outputs=samples.class_names,
        spaces=[_space(one) for one in classes],
    )
    judged = _judge_rows(samples, prepared, predictor, classes)

    def accepted(role: str) -> Accepted:
        rows = np.flatnonzero((samples.roles == role) & (samples.classes != ""))
        return Accepted(rows, samples.members[rows], judged.values[rows] <= 1 + TIE)

    is_rejected = np.array([verdict is Verdict.NO_CLASS for verdict in predictor.verdicts(judged)])
    is_stranger = (samples.roles == PREDICT) & is_rejected
    risk = limits.risk_of_each(samples, alpha, tests=1)
    screens = [
        *(_screen_members(samples, one, judged.values[:, place], risk) for place, one in enumerate(classes)),
        InNoClass(values=is_stranger.astype(float), limit=0.5, outlier_limit=1.0),
    ]
    return SimcaResult(
        samples=samples,
        prepared=prepared,
        alpha=alpha,
        room=given.room,
        predictor=predictor,
        screening=Screening(samples, prepared, screens),
        classes=classes,
        most_components=most,
        judged=judged,
        validation=accepted(CALIBRATION),
        test=accepted(TEST),
        strangers=np.flatnonzero(is_stranger),
    )


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except ChemometricsError as error:
        raise ChemometricsError(f"Class {name} has no model. {error}") from None


def _fit_class(
    given: Given, samples: Samples, prepared: Prepared, name: str, method: str, most: int
) -> ClassResult:
    alpha = given.settings[settings.ALPHA]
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
        class_limits = simca.limits(model, alpha, method)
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


def _judge_rows(
    samples: Samples, prepared: Prepared, predictor: SimcaPredictor, classes: list[ClassResult]
) -> Predicted:
    as_new = predictor.of_prepared(prepared.X, prepared.reasons)
    t2 = as_new.t2.copy()
    q = as_new.q.copy()
    for place, one in enumerate(classes):
        rows = samples.calibration_rows[one.model.members]
        t2[rows, place] = one.model.left_out.t2[-1]
        q[rows, place] = one.model.left_out.q[-1]
    return replace(as_new, values=predictor.ratios(t2, q), t2=t2, q=q)


def _screen_members(samples: Samples, one: ClassResult, ratios: Floats, risk: float) -> Rejected:
    members = one.model.members
    far = limits.outlier_limit(
        ratios[samples.calibration_rows[members]], samples.folding.samples[members], limits.far_distance, risk
    )
    is_said_member = (samples.classes == one.name) & (samples.roles != PREDICT)
    return Rejected(
        values=np.where(is_said_member, ratios, np.nan),
        limit=1.0,
        outlier_limit=max(far, 1.0),
        class_name=one.name,
    )
