"""What the result of every model's study has."""

from dataclasses import dataclass

from chemometrics.studies.given import Room
from chemometrics.studies.models.predictor import Predictor
from chemometrics.studies.models.preparing import Prepared
from chemometrics.studies.models.regressions import Chosen, Counts
from chemometrics.studies.models.samples import Samples
from chemometrics.studies.models.screening import Distances, Screening


@dataclass(frozen=True, eq=False, kw_only=True)
class ModelResult:
    """A model that can judge new samples."""

    samples: Samples
    prepared: Prepared
    alpha: float
    room: Room
    predictor: Predictor
    screening: Screening


@dataclass(frozen=True, eq=False, kw_only=True)
class LatentResult(ModelResult):
    """One that has a single number of components, and limits of T2 and Q."""

    counts: Counts
    distances: Distances


@dataclass(frozen=True, eq=False, kw_only=True)
class RegressionResult(LatentResult):
    """One of responses or of classes."""

    main: Chosen  # the model of the most rows, whose scores and distances are shown
