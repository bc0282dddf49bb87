"""The limits of T2 and Q, which the ordinary samples set, and every row against them."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.projection.latent import Latent
from chemometrics.projection.validation.cross_validation import LeftOut
from chemometrics.studies.declared.roles import CALIBRATION, TEST
from chemometrics.studies.models import limits
from chemometrics.studies.models.apart import screen_apart
from chemometrics.studies.models.predictor import Space
from chemometrics.studies.models.preparing import Prepared
from chemometrics.studies.models.rounding import rounding_q
from chemometrics.studies.models.samples import Samples
from chemometrics.studies.models.screening import CLEAR_EXCESS, Apart, Distance, HighQ, HighT2

_FEWEST_TO_OUTWEIGH = 40  # samples


@dataclass(frozen=True)
class Distances:
    """One model with its limits, and T2 and Q of every row. Its own rows have those of cross-validation."""

    space: Space
    t2: HighT2
    q: HighQ

    def of_responses(self, names: str, is_foreign: np.ndarray, *, is_main: bool) -> "Distances":
        """For a model of some responses. Foreign rows are not its outliers; the main one shows them."""

        def changes(screen: Distance) -> dict[str, Any]:
            values = screen.values if is_main else np.where(is_foreign, np.nan, screen.values)
            return {"values": values, "excusable": screen.excusable | is_foreign, "model_of": names}

        return Distances(self.space, replace(self.t2, **changes(self.t2)), replace(self.q, **changes(self.q)))


@dataclass(frozen=True, eq=False)
class Yardstick:
    """What the limits of all of a study's models have in common."""

    samples: Samples
    prepared: Prepared
    apart: Apart
    alpha: float
    risk: float  # that one ordinary row is called an outlier

    def far_limit(self, rows: np.ndarray, validated: Floats) -> float:
        """Beyond this distance a row is an outlier."""
        stays = self.apart.excess[rows] <= 1
        numbers = self.samples.sample_numbers[rows]
        return limits.outlier_limit(validated[stays], numbers[stays], limits.far_distance, self.risk)

    def ordinary(self, rows: np.ndarray, left_out: LeftOut, least_q: float = 0.0) -> np.ndarray:
        """Which of a model's rows may set its limits: all but those that are clearly outliers."""
        t2 = left_out.t2[-1]
        q = left_out.q[-1]
        is_near = t2 <= CLEAR_EXCESS**2 * self.far_limit(rows, t2)
        is_near &= q <= CLEAR_EXCESS**2 * max(self.far_limit(rows, q), least_q)
        return is_near & (self.apart.excess[rows] <= 1)

    def distances(self, model: Latent, left_out: LeftOut, rows: np.ndarray) -> Distances:
        """For a model that these rows made."""
        unbounded = Space.of(model, np.inf, np.inf)
        least_q = rounding_q(self.samples, self.prepared, unbounded)
        is_ordinary = self.ordinary(rows, left_out, least_q)
        _, t2, q = unbounded.project(self.prepared.X)

        def screened(fitted: Floats, validated: Floats, least: float) -> dict[str, Any]:
            values = fitted.copy()
            values[rows] = validated
            limit = max(limits.distance_limit(validated[is_ordinary], self.alpha), least)
            far = max(self.far_limit(rows, validated), limit)
            # To drop a test sample only for being unlike the calibration would flatter the test.
            is_test = self.samples.roles == TEST
            of_all = max(self.samples.count(rows), _FEWEST_TO_OUTWEIGH) * validated[is_ordinary].mean()
            return {
                "values": values,
                "limit": limit,
                "outlier_limit": far,
                "excusable": is_test,
                "outweighs_at": max(of_all, least * _FEWEST_TO_OUTWEIGH),
            }

        t2_screen = HighT2(**screened(t2, left_out.t2[-1], 0.0))
        q_screen = HighQ(**screened(q, left_out.q[-1], least_q))
        # A weak component may turn when any one row is left out. Such a row is at home in the whole model.
        is_at_home = (t2 <= t2_screen.limit) & (q <= q_screen.limit) & (t2_screen.excess <= 1)
        q_screen = replace(q_screen, excusable=q_screen.excusable | is_at_home)
        return Distances(
            replace(unbounded, t2_limit=t2_screen.limit, q_limit=q_screen.limit), t2_screen, q_screen
        )


def yardstick(samples: Samples, prepared: Prepared, alpha: float, tests: int, *, by_class: bool) -> Yardstick:
    """Alpha is shared among the rows and their `tests`, so that ordinary samples seldom show any outlier."""
    risk = alpha / tests / np.isin(samples.roles, (CALIBRATION, TEST)).sum()
    return Yardstick(samples, prepared, screen_apart(samples, prepared, by_class=by_class), alpha, risk)
