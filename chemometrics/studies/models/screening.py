"""Every row against the limits of a study, and the flag that it gets."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import ClassVar

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.studies.declared.roles import PREDICT
from chemometrics.studies.findings import Weight
from chemometrics.studies.models.preparing import Prepared
from chemometrics.studies.models.samples import Samples

CLEAR_EXCESS = 1.25  # an outlier that passes its limit by less may yet be the tail of the ordinary samples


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
    outweighs_at: float = np.inf  # an outlier this far out counts for more than all other samples together
    may_be_genuine: np.ndarray | bool = False  # the rows that it never makes gross outliers

    is_squared: ClassVar[bool] = True
    gross_excess: ClassVar[float] = 3.0

    @property
    def excess(self) -> Floats:
        """How many times as far out as the outlier limit each row lies; 0 without a value."""
        with np.errstate(divide="ignore", invalid="ignore"):
            ratios = np.nan_to_num(self.values / self.outlier_limit)
        return np.sqrt(ratios) if self.is_squared else ratios

    @property
    def weights(self) -> np.ndarray:
        """How much each row speaks against the model, as the values of `Weight`."""
        excess = np.where(self.excusable, 0.0, self.excess)
        is_clear = excess > CLEAR_EXCESS
        is_gross = (excess >= self.gross_excess) | (is_clear & (self.values >= self.outweighs_at))
        levels = [is_gross & np.logical_not(self.may_be_genuine), is_clear, excess > 1]
        return np.select(levels, [Weight.FAULT, Weight.DOUBT, Weight.NOTE], Weight.GOOD)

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


@dataclass(frozen=True, eq=False, kw_only=True)
class Distance(Screen):
    """From one model."""

    model_of: str = ""  # its responses, unless it is the main model


class HighT2(Distance):
    """Far out within the model."""


class HighQ(Distance):
    """Far from the model."""


class Apart(Screen):
    """The distance from the middle of the calibration, for a few samples that lie far from all the rest."""

    is_squared = False


@dataclass(frozen=True, eq=False, kw_only=True)
class WrongReference(Screen):
    """The error of a response, over the root of 1 + the row's leverage."""

    response: str
    measured: Floats
    predicted: Floats
    meant: Floats  # what the reference should be, where it is plainly a slip; else NaN

    is_squared = False
    gross_excess = 2.0


@dataclass(frozen=True, eq=False, kw_only=True)
class OutOfRange(Screen):
    """1 for a row to test or predict whose interval lies wholly outside the range of the references."""

    response: str


@dataclass(frozen=True, eq=False, kw_only=True)
class WrongClass(Screen):
    """1 where the predicted class is not the stated one."""

    stated: Sequence[str]
    predicted: Sequence[str]


@dataclass(frozen=True, eq=False, kw_only=True)
class Rejected(Screen):
    """A row's ratio to the limit of its own class."""

    class_name: str


class Between(Screen):
    """1 for a row to test or predict whose highest membership is low for that class."""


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
    def marked(self) -> np.ndarray:
        """What the charts ring: outliers, rows to predict that pass a limit, and far misses."""
        is_missed = [screen.is_excused for screen in self.screens if isinstance(screen, WrongReference)]
        return self._worst_first(
            np.any([self.severity > 1, self.samples.roles == PREDICT, *is_missed], axis=0)
        )

    @cached_property
    def weights(self) -> np.ndarray:
        """Each row's worst."""
        return np.max([screen.weights for screen in self.screens], axis=0)

    def ordinary(self, rows: np.ndarray) -> np.ndarray:
        """Which of these rows are not clearly outliers."""
        return self.weights[rows] < Weight.DOUBT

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
