"""How a response is predicted in one set of rows."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.projection.validation.statistics import Agreement, agreement


@dataclass(frozen=True, eq=False)
class Performance:
    """How one response is predicted in one set of rows: the calibration, its validation or the test."""

    rows: np.ndarray
    measured: Floats
    predicted_by_count: Floats  # (1 + the most components) x rows
    count: int  # in use

    @property
    def predicted(self) -> Floats:
        """With the components in use."""
        return self.predicted_by_count[self.count]

    @cached_property
    def _agreement(self) -> Agreement:
        return agreement(self.measured[:, None], self.predicted_by_count[:, :, None])

    @property
    def rmse_by_count(self) -> Floats:
        """The root mean square error; NaN without rows."""
        if not self.rows.size:
            return np.full(len(self.predicted_by_count), np.nan)
        return self._agreement.rmse[:, 0]

    @property
    def r2_by_count(self) -> Floats:
        """The share of the response's variation that is predicted. In validation it is called Q2."""
        return self._agreement.r2[:, 0]

    @property
    def rmse(self) -> float:
        """With the components in use."""
        return float(self.rmse_by_count[self.count])

    @property
    def r2(self) -> float:
        """With the components in use."""
        return float(self.r2_by_count[self.count])

    @property
    def sep(self) -> float:
        """The standard deviation of the errors."""
        return float(self._agreement.sep[self.count, 0])
