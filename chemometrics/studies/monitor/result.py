"""The numbers of a process's monitoring."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from chemometrics.core.arrays import Floats, Objects
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key, shown
from chemometrics.projection import diagnostics
from chemometrics.projection.rounding import rounded_pair, rounding_q
from chemometrics.projection.scaling import preprocess
from chemometrics.projection.space import Space
from chemometrics.studies.declared import settings
from chemometrics.studies.declared.roles import CALIBRATION, EXCLUDE, MONITOR, PREDICT, SAMPLE, STUDY
from chemometrics.studies.given import Given
from chemometrics.studies.models import limits
from chemometrics.studies.models.distances import Distances
from chemometrics.studies.models.excluded import predict_excluded
from chemometrics.studies.models.predictor import LatentPredictor
from chemometrics.studies.models.preparing import prepare
from chemometrics.studies.models.result import LatentResult
from chemometrics.studies.models.samples import Folding, Samples, read_variables
from chemometrics.studies.models.scans import Scans
from chemometrics.studies.models.screening import CLEAR_EXCESS, Distance, HighQ, HighT2, Screening
from chemometrics.studies.monitor.alarms import Alarms, judge_alarms
from chemometrics.studies.pca.result import components_of, scores_predictor

FEWEST_ROWS = 10
_FOLDS = 10
_MOST_SUGGESTED = 30
_SHUFFLES = 5
_RISK_OF_A_FAR_ROW = 0.02


@dataclass(frozen=True, eq=False, kw_only=True)
class MonitorResult(LatentResult):
    """The normal period is its calibration, and the later rows are those to predict."""

    roles: Objects  # as the table has them
    explained: float
    alarms: Alarms
    shown_row: int

    def residuals(self, rows: np.ndarray) -> Floats:
        """What the components leave of these rows."""
        assert isinstance(self.predictor, LatentPredictor)
        space = self.predictor.spaces[0]
        E = space.scaled(self.prepared.X[rows])
        return E - E @ space.R @ space.P.T

    def shares(self, rows: np.ndarray) -> tuple[Floats, Floats]:
        """Each variable's part of these rows' T2, and of their Q, as a share of the limit."""
        of_t2, of_q = self.predictor.contributions(self.prepared.X[rows], 0)
        return of_t2.mean(axis=0) / self.distances.t2.limit, of_q.mean(axis=0) / self.distances.q.limit


def calculate(given: Given) -> MonitorResult:
    """Model the normal period, and judge every row by it."""
    roles = given.records.roles((STUDY, MONITOR))
    samples = _read_rows(given, roles)
    prepared = prepare(given, samples)
    alpha = given.settings[settings.PROCESS_ALPHA]
    components = components_of(
        given, samples, prepared, _beyond_chance(prepared.X[samples.calibration_rows], prepared.scaling)
    )
    model = components.model
    space = Space.of(model)
    normal_rows = samples.calibration_rows
    _, t2, q = space.project(prepared.X)
    t2[normal_rows], q[normal_rows] = components.left_out.t2[-1], components.left_out.q[-1]
    least_q = rounding_q(prepared.recipe.apply_each(rounded_pair(samples.raw[normal_rows]))[0], space)
    risk = _RISK_OF_A_FAR_ROW / 2 / len(prepared.usable_rows)
    distances = Distances(
        HighT2(values=t2, **_limits(t2[normal_rows], alpha / 2, risk, 0.0)),
        HighQ(values=q, **_limits(q[normal_rows], alpha / 2, risk, least_q)),
    )
    screens: list[Distance] = [distances.t2, distances.q]
    predictor = scores_predictor(samples, prepared, model, distances)
    later_rows = np.setdiff1d(prepared.usable_rows, normal_rows)
    alarms = judge_alarms(screens, normal_rows, later_rows, alpha)
    return MonitorResult(
        samples=samples,
        prepared=prepared,
        alpha=alpha,
        room=given.room,
        predictor=predictor,
        predicted=predictor.of_prepared(prepared.X, prepared.reasons),
        screening=Screening(samples, prepared, screens),
        excluded=predict_excluded(samples, predictor, distances),
        counts=components.counts,
        distances=distances,
        roles=np.where(roles == "", MONITOR, roles),
        explained=float(diagnostics.explained(model)["Cumulative"][-1]),
        alarms=alarms,
        shown_row=_shown_row(given, samples, prepared.usable_rows, distances, alarms),
    )


def _read_rows(given: Given, roles: Objects) -> Samples:
    """Every row stands alone, and a fold is a stretch of time, since neighbours foretell each other."""
    records = given.records
    variables = read_variables(given, [])
    is_normal = roles == STUDY
    records.check_numbers(is_normal, variables.columns, blanks=False)
    count = int(is_normal.sum())
    if count < FEWEST_ROWS:
        raise ChemometricsError(
            f"The normal period needs at least {FEWEST_ROWS} rows with the role {STUDY}; there are {count}."
        )
    names = records.labels(records.find(SAMPLE), roles != EXCLUDE)
    alone = [""] * len(records)
    return Samples(
        records=records,
        variables=variables,
        names=[name or str(row + 1) for row, name in enumerate(names)],
        scan_of=alone,
        scans=Scans(alone, are_inferred=False, doubt=""),
        roles=np.select([is_normal, roles == EXCLUDE], [CALIBRATION, EXCLUDE], PREDICT).astype(object),
        rows_without_role=int(np.sum(roles == "")),
        responses=[],
        response_columns=[],
        Y=np.empty((len(records), 0)),
        classes=np.array(alone, object),
        class_names=[],
        folding=Folding(np.arange(count), np.arange(count) * _FOLDS // count, None),
    )


def _beyond_chance(X: Floats, scaling: int) -> int:
    """The components that are larger than those of the columns when each is shuffled (Horn 1965).

    Validation would go on to the last exact relation among the sensors, and leave Q nothing but rounding.
    """

    def sizes(rows: Floats) -> Floats:
        gram = rows.T @ rows if len(rows) > rows.shape[1] else rows @ rows.T
        return np.asarray(np.linalg.eigvalsh(gram), float)[::-1][:_MOST_SUGGESTED]

    E = preprocess(X, scaling)[0]
    random = np.random.RandomState(0)  # whose stream never changes
    orders = (np.argsort(random.random_sample(E.shape), axis=0) for _ in range(_SHUFFLES))
    by_chance = np.mean([sizes(np.take_along_axis(E, order, axis=0)) for order in orders], axis=0)
    return max(int(np.cumprod(sizes(E) > by_chance).sum()), 1)


def _limits(left_out: Floats, alpha: float, risk: float, least: float) -> dict[str, Any]:
    """An upset in the normal period must not widen them."""
    far = max(limits.outlier_limit(left_out, np.arange(len(left_out)), limits.far_distance, risk), least)
    limit = max(limits.distance_limit(left_out[left_out <= CLEAR_EXCESS**2 * far], alpha), least)
    return {"limit": limit, "outlier_limit": max(far, limit)}


def _shown_row(given: Given, samples: Samples, rows: np.ndarray, distances: Distances, alarms: Alarms) -> int:
    """By its name, or else by its number; of equal names, the latest."""
    asked = given.settings[settings.ROW_SHOWN]
    if not asked:
        among = alarms.rows if alarms.rows.size else rows
        worst = np.maximum(*(screen.values[among] / screen.limit for screen in (distances.t2, distances.q)))
        return int(among[worst.argmax()]) if alarms.first is None else alarms.first
    named = [row for row in rows.tolist() if label_key(samples.names[row]) == label_key(asked)]
    if named:
        return named[-1]
    if asked.isdecimal() and len(asked) < 10 and int(asked) - 1 in rows:
        return int(asked) - 1
    raise ChemometricsError(
        f"The setting Row shown is {shown(asked)}, but no row with a result has that name or number."
    )
