"""What the model makes of the rows that were set aside, so that setting them aside cannot flatter it."""

from dataclasses import dataclass

import numpy as np

from chemometrics.studies.declared.roles import CALIBRATION, TEST
from chemometrics.studies.models.distances import Distances
from chemometrics.studies.models.predictor import Predicted, Predictor
from chemometrics.studies.models.samples import Samples
from chemometrics.studies.models.screening import Screen


@dataclass(frozen=True, eq=False)
class Excluded:
    """Each array has an entry for each of the `rows`: the excluded ones that have a result."""

    rows: np.ndarray
    predicted: Predicted
    last_roles: np.ndarray
    is_spoilt: np.ndarray  # so far from the model that it would never pass for a sample

    @property
    def were_tested(self) -> np.ndarray:
        """Known to have been in the test."""
        return self.last_roles == TEST

    @property
    def may_have_been_tested(self) -> np.ndarray:
        """Not known to have been in the calibration."""
        return self.last_roles != CALIBRATION


def predict_excluded(samples: Samples, predictor: Predictor, distances: Distances | None = None) -> Excluded:
    """A row that is incomplete, or that a step cannot take, has nothing to say."""
    rows = samples.excluded_rows
    rows = np.delete(rows, list(predictor.apply(samples.raw[rows]).reasons))
    predicted = predictor.apply(samples.raw[rows])
    if distances is None:  # classes that each have a model
        is_spoilt = predicted.values.min(axis=1) >= (2 * Screen.gross_excess) ** 2
    else:
        is_spoilt = predicted.q[:, 0] >= Screen.gross_excess**2 * distances.q.outlier_limit
    return Excluded(rows, predicted, samples.last_roles[rows], is_spoilt)
