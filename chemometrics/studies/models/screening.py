"""Every row against the limits of a study, and the flag that it gets."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.projection.latent import Latent
from chemometrics.projection.validation.cross_validation import LeftOut
from chemometrics.studies.declared.roles import PREDICT, TEST
from chemometrics.studies.models import limits
from chemometrics.studies.models.predictor import Predicted, Space
from chemometrics.studies.models.preparing import Prepared
from chemometrics.studies.models.samples import Samples


class Flag(Enum):
    """What is said of a row. The values are the words of the Samples sheet."""

    NONE = ""
    UNUSUAL = "unusual"
    OUTLIER = "outlier"
    NO_RESULT = "no result"


@dataclass(frozen=True, eq=False, kw_only=True)
class Screen:
    """One measure of every row, NaN where it has none. Good samples pass the `limit` now and then."""

    values: Floats
    limit: float
    outlier_limit: float
    excusable: np.ndarray | bool = False  # the rows that it never makes outliers

    @property
    def is_beyond(self) -> np.ndarray:
        """The rows past the nearer limit."""
        return self.values > min(self.limit, self.outlier_limit)

    @property
    def is_excused(self) -> np.ndarray:
        """The rows past the outlier limit that are yet no outliers."""
        return (self.values > self.outlier_limit) & self.excusable

    @property
    def severity(self) -> Floats:
        """Above 1 for an outlier, and 0 within the limits."""
        with np.errstate(divide="ignore", invalid="ignore"):
            ratios = np.where(self.is_beyond, self.values / self.outlier_limit, 0.0)
        return np.where(self.is_excused, 1.0, ratios)


class HighT2(Screen):
    """Far out within the model."""


class HighQ(Screen):
    """Far from the model."""


@dataclass(frozen=True, eq=False, kw_only=True)
class WrongReference(Screen):
    """The error of a response, over the root of 1 + the row's leverage."""

    response: str
    measured: Floats
    predicted: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class WrongClass(Screen):
    """1 where the predicted class is not the stated one."""

    stated: Sequence[str]
    predicted: Sequence[str]


@dataclass(frozen=True, eq=False, kw_only=True)
class Rejected(Screen):
    """A row's ratio to the limit of its own class."""

    class_name: str


class InNoClass(Screen):
    """1 for a row to predict that no class accepts."""


@dataclass(frozen=True, eq=False)
class Screening:
    """All the screens of a study."""

    samples: Samples
    prepared: Prepared
    screens: Sequence[Screen]

    @cached_property
    def severity(self) -> Floats:
        """Each row's worst."""
        return np.max([screen.severity for screen in self.screens], axis=0)

    @property
    def outliers(self) -> np.ndarray:
        """Among the rows of the calibration and the test, the worst first."""
        return self._worst_first((self.severity > 1) & (self.samples.roles != PREDICT))

    @property
    def doubtful_new_rows(self) -> np.ndarray:
        """The rows to predict that pass any limit, the worst first."""
        return self._worst_first(self.samples.roles == PREDICT)

    @property
    def marked(self) -> np.ndarray:
        """Both of those, as the charts ring them."""
        return self._worst_first((self.severity > 1) | (self.samples.roles == PREDICT))

    @property
    def excused_count(self) -> int:
        """How many test rows lie as far out as outliers do."""
        return int(np.any([screen.is_excused for screen in self.screens], axis=0).sum())

    @property
    def flags(self) -> list[Flag]:
        """One for each row of the table."""
        flags = np.full(len(self.samples), Flag.NONE, object)
        flags[np.any([screen.is_beyond for screen in self.screens], axis=0)] = Flag.UNUSUAL
        flags[self.severity > 1] = Flag.OUTLIER
        flags[list(self.prepared.reasons)] = Flag.NO_RESULT
        return list(flags)

    def _worst_first(self, among: np.ndarray) -> np.ndarray:
        severity = np.where(among, self.severity, 0.0)
        return np.argsort(-severity, kind="stable")[: np.count_nonzero(severity)]


@dataclass(frozen=True)
class Distances:
    """T2 and Q of every row in one model. Its own rows have those of cross-validation."""

    t2: HighT2
    q: HighQ


def screen_distances(
    samples: Samples, space: Space, predicted: Predicted, left_out: LeftOut, among: np.ndarray, risk: float
) -> Distances:
    """In the predictor's first space, which these of the calibration's rows made."""
    rows = samples.calibration_rows[among]

    def screened(as_new: Floats, validated: Floats, limit: float) -> dict:
        values = as_new.copy()
        values[rows] = validated
        far = limits.outlier_limit(validated, samples.folding.samples[among], limits.far_distance, risk)
        # To drop a test sample only for being unlike the calibration would flatter the test.
        is_test = samples.roles == TEST
        return {"values": values, "limit": limit, "outlier_limit": max(limit, far), "excusable": is_test}

    return Distances(
        HighT2(**screened(predicted.t2[:, 0], left_out.t2[-1], space.t2_limit)),
        HighQ(**screened(predicted.q[:, 0], left_out.q[-1], space.q_limit)),
    )


def validated_space(model: Latent, left_out: LeftOut, alpha: float) -> Space:
    """A model with the limits that its rows set when left out."""
    return Space.of(
        model, limits.distance_limit(left_out.t2[-1], alpha), limits.distance_limit(left_out.q[-1], alpha)
    )
