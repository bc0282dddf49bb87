"""The limits of T2 and Q, which the ordinary samples set, and every row against them."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.projection.latent import Latent
from chemometrics.projection.rounding import rounded_pair, rounding_q
from chemometrics.projection.space import Space
from chemometrics.projection.validation.cross_validation import LeftOut
from chemometrics.studies.declared.roles import CALIBRATION, TEST
from chemometrics.studies.models import limits
from chemometrics.studies.models.apart import screen_apart
from chemometrics.studies.models.preparing import Prepared
from chemometrics.studies.models.samples import Samples
from chemometrics.studies.models.screening import CLEAR_EXCESS, Apart, Distance, HighQ, HighT2

_FEWEST_TO_OUTWEIGH = 40  # samples


class Pair(NamedTuple):
    """The two distances of some rows."""

    t2: Floats
    q: Floats


@dataclass(frozen=True)
class Distances:
    """T2 and Q of every row from one model, with their limits. Its own rows have those of validation."""

    t2: HighT2
    q: HighQ

    def space_of(self, model: Latent) -> Space:
        """That model, with these limits."""
        return Space.of(model, self.t2.limit, self.q.limit)

    def of_responses(self, names: str, is_foreign: np.ndarray, *, is_main: bool) -> "Distances":
        """For a model of some responses. Foreign rows are not its outliers; the main one shows them."""

        def changes(screen: Distance) -> dict[str, Any]:
            values = screen.values if is_main else np.where(is_foreign, np.nan, screen.values)
            return {"values": values, "excusable": screen.excusable | is_foreign, "model_of": names}

        return Distances(replace(self.t2, **changes(self.t2)), replace(self.q, **changes(self.q)))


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

    def ordinary(self, rows: np.ndarray, t2: Floats, q: Floats, least_q: float = 0.0) -> np.ndarray:
        """Which of a model's rows may set its limits: all but those whose distances are clear outliers."""
        is_near = t2 <= CLEAR_EXCESS**2 * self.far_limit(rows, t2)
        is_near &= q <= CLEAR_EXCESS**2 * max(self.far_limit(rows, q), least_q)
        return is_near & (self.apart.excess[rows] <= 1)

    def distances(self, model: Latent, left_out: LeftOut, rows: np.ndarray) -> Distances:
        """For a model that these rows made."""
        space = Space.of(model)
        pair = rounded_pair(self.samples.raw[self.samples.calibration_rows])
        least_q = rounding_q(self.prepared.recipe.apply_each(pair)[0], space)
        _, t2, q = space.project(self.prepared.X)
        return self.bounded(Pair(t2, q), Pair(left_out.t2[-1], left_out.q[-1]), rows, least_q, self.alpha)

    def bounded(
        self, as_new: Pair, left_out: Pair, rows: np.ndarray, least_q: float, alpha: float
    ) -> Distances:
        """`as_new` has every row's distances, and `left_out` those of the `rows` that made the model."""
        t2, q = as_new
        is_ordinary = self.ordinary(rows, *left_out, least_q)

        def screened(fitted: Floats, validated: Floats, least: float) -> dict[str, Any]:
            values = fitted.copy()
            values[rows] = validated
            limit = max(limits.distance_limit(validated[is_ordinary], alpha), least)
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

        t2_screen = HighT2(**screened(t2, left_out.t2, 0.0))
        q_screen = HighQ(**screened(q, left_out.q, least_q))
        # A weak component may turn when any one row is left out. Such a row is at home in the whole model.
        is_at_home = (t2 <= t2_screen.limit) & (q <= q_screen.limit) & (t2_screen.excess <= 1)
        q_screen = replace(q_screen, excusable=q_screen.excusable | is_at_home)
        return Distances(t2_screen, q_screen)


def yardstick(samples: Samples, prepared: Prepared, alpha: float, tests: int, *, by_class: bool) -> Yardstick:
    """Alpha is shared among the rows and their `tests`, so that ordinary samples seldom show any outlier."""
    risk = alpha / tests / np.isin(samples.roles, (CALIBRATION, TEST)).sum()
    return Yardstick(samples, prepared, screen_apart(samples, prepared, by_class=by_class), alpha, risk)
