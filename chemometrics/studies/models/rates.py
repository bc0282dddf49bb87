"""How often classes accept their own samples and reject others, and how sure those rates are."""

from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import Floats, Objects
from chemometrics.studies.declared import settings
from chemometrics.studies.given import Given
from chemometrics.studies.models.samples import Samples


@dataclass(frozen=True)
class Tally:
    """Right answers among samples. A sample's scans share its one vote."""

    right: float
    samples: int

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(self.right + other.right, self.samples + other.samples)

    @property
    def share(self) -> float:
        """NaN without samples."""
        return self.right / self.samples if self.samples else np.nan

    def at_least(self, risk: float) -> float:
        """The one-sided lower limit of Clopper and Pearson (1934)."""
        from scipy.special import betaincinv

        return float(betaincinv(self.right, self.samples - self.right + 1, risk)) if self.right else 0.0

    def at_most(self, risk: float) -> float:
        """The upper one."""
        return 1 - Tally(self.samples - self.right, self.samples).at_least(risk)


@dataclass(frozen=True)
class Rate:
    """What one class does with the samples of one class: a sensitivity if they are its own."""

    judge: str
    judged: str
    validation: Tally
    test: Tally

    @property
    def is_sensitivity(self) -> bool:
        """Or else a specificity."""
        return self.judge == self.judged

    @property
    def pooled(self) -> Tally:
        """Of all the samples that the model had not seen."""
        return self.validation + self.test


@dataclass(frozen=True)
class Needs:
    """The rates that the user's purpose requires, where they are given."""

    sensitivity: float | None
    specificity: float | None

    @staticmethod
    def of(given: Given) -> "Needs":
        """From the settings."""
        return Needs(given.settings[settings.NEEDED_SENSITIVITY], given.settings[settings.NEEDED_SPECIFICITY])


def tally(samples: Samples, rows: np.ndarray, is_right: np.ndarray) -> Tally:
    """`is_right` has an entry for each of these rows."""
    if not rows.size:
        return Tally(0.0, 0)
    votes: Floats = samples.averaged(rows, is_right.astype(float))
    return Tally(float(votes.sum()), len(votes))


def class_rates(samples: Samples, accepts: np.ndarray, test_rows: np.ndarray) -> list[Rate]:
    """`accepts` is rows x classes. Each other class counts by itself, so that easy ones hide no hard one."""
    classes: Objects = samples.classes
    rates = []
    for judged in dict.fromkeys([*samples.class_names, *classes[test_rows]]):
        parts = [rows[classes[rows] == judged] for rows in (samples.calibration_rows, test_rows)]
        for place, judge in enumerate(samples.class_names):
            validation, test = (
                tally(samples, rows, accepts[rows, place] == (judge == judged)) for rows in parts
            )
            rates.append(Rate(judge, judged, validation, test))
    return rates
