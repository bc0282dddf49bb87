"""A finished automatic calibration."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from chemometrics.averaging.average import Average
from chemometrics.averaging.guard import Guard
from chemometrics.core.arrays import Floats
from chemometrics.studies.models.predictor import Predicted, ResponsePredictor


@dataclass(frozen=True, kw_only=True)
class AveragePredictor(ResponsePredictor):
    """Each response has its own average, and its own T2 and Q."""

    averages: Sequence[Average]
    guards: Sequence[Guard]
    bounds: Floats  # responses x 2: the limits of T2 and Q
    least_half_widths: Floats  # of each response's interval, at no leverage

    @property
    def limits(self) -> Floats:
        return self.bounds

    def of_prepared(self, X: Floats, reasons: dict[int, str]) -> Predicted:
        rows = np.flatnonzero(~np.isnan(X[:, 0]))
        reasons = dict(reasons)
        values, t2, q, inflations = results = np.full((4, len(X), len(self.outputs)), np.nan)
        for place, (average, guard) in enumerate(zip(self.averages, self.guards, strict=True)):
            viewed, problems = average.viewed(X[rows])
            reasons |= {int(rows[row]): problem for row, problem in problems.items()}
            values[rows, place] = average.predict(viewed)
            t2[rows, place], q[rows, place], inflations[rows, place] = guard.judge(average, X[rows], viewed)
        results[:, list(reasons)] = np.nan
        return Predicted(inflations, values, t2, q, reasons)

    def contributions(self, X: Floats, place: int) -> tuple[Floats, Floats]:
        return self.guards[place].contributions(X, self.averages[place].axis)

    def half_widths(self, predicted: Predicted) -> Floats:
        return predicted.terms * self.least_half_widths
