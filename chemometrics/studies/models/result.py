"""What the result of every model's study has."""

from dataclasses import dataclass, replace
from typing import TypeVar

from chemometrics.studies.decision import Risks
from chemometrics.studies.given import Room
from chemometrics.studies.models.distances import Distances
from chemometrics.studies.models.excluded import Excluded
from chemometrics.studies.models.predictor import Predicted, Predictor
from chemometrics.studies.models.preparing import Prepared
from chemometrics.studies.models.regressions import Chosen, Counts
from chemometrics.studies.models.samples import Samples
from chemometrics.studies.models.screening import Screening


@dataclass(frozen=True, eq=False, kw_only=True)
class ModelResult:
    """A model that can judge new samples."""

    samples: Samples
    prepared: Prepared
    alpha: float
    room: Room
    predictor: Predictor
    predicted: Predicted  # every row, as if it were new
    screening: Screening
    excluded: Excluded

    @property
    def risks(self) -> Risks:
        """Those that its decision takes."""
        return Risks.of(self.alpha)


Result = TypeVar("Result", bound=ModelResult)


def as_unfit(result: Result) -> Result:
    """After a decision of No, no sample is ever within the limits."""
    return replace(result, predictor=replace(result.predictor, is_unfit=True))


@dataclass(frozen=True, eq=False, kw_only=True)
class LatentResult(ModelResult):
    """One that has a single number of components, and limits of T2 and Q."""

    counts: Counts
    distances: Distances


@dataclass(frozen=True, eq=False, kw_only=True)
class RegressionResult(LatentResult):
    """One of responses or of classes."""

    main: Chosen  # the model of the most rows, whose scores and distances are shown
