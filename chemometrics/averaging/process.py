"""One Gaussian process, fitted to all the rows for any ridge."""

from dataclasses import dataclass

import numpy as np

from chemometrics.averaging import kernels
from chemometrics.averaging.data import Data
from chemometrics.averaging.kernels import LINEAR, Pairs
from chemometrics.core.arrays import Floats

# With more rows, the kernel is that of Nystroem's approximation by this many, so that time grows in step.
MOST_LANDMARKS = 1000
_NEGLIGIBLE = 1e-14  # of the eigenvalues' sum
_BLOCK_ROWS = 2000


@dataclass(frozen=True, eq=False)
class Straight:
    """A linear function of scaled rows."""

    intercept: float
    slopes: Floats

    def values(self, Z: Floats) -> Floats:
        """One for each row."""
        return self.intercept + Z @ self.slopes

    def steepness(self) -> Floats:
        """How much the value moves with each column."""
        return np.abs(self.slopes)


@dataclass(frozen=True, eq=False)
class Curved:
    """A sum of bells, exp(-gain x squared distance), one about each landmark."""

    intercept: float
    heights: Floats
    gain: float
    landmarks: Floats  # scaled rows of the calibration

    def squared_distances(self, Z: Floats) -> Floats:
        """Rows x landmarks, times the gain."""
        return Pairs.of(Z, self.landmarks, 1 / self.gain).squared_distances

    def values(self, Z: Floats) -> Floats:
        """One for each row."""
        blocks = np.array_split(Z, 1 + len(Z) // _BLOCK_ROWS)
        sums = [np.exp(-self.squared_distances(block)) @ self.heights for block in blocks]
        return self.intercept + np.concatenate(sums)

    def steepness(self) -> Floats:
        """The root mean square of the derivative by each column, over the landmarks."""
        terms = np.exp(-self.squared_distances(self.landmarks)) * self.heights
        gradients = 2 * self.gain * (terms @ self.landmarks - terms.sum(axis=1)[:, None] * self.landmarks)
        return np.sqrt(np.mean(gradients**2, axis=0))


class Process:
    """The centred kernel of the rows is U diag(values) U'."""

    def __init__(self, data: Data, Z: Floats, curvature: float) -> None:
        """Z is the rows of `data`, centred and scaled."""
        self._curvature = curvature
        self._unit = kernels.mean_squared_distance(Z)
        landmark_rows = data.spread_rows(MOST_LANDMARKS)
        self._landmarks = Z[landmark_rows]
        kernel = Pairs.of(Z, self._landmarks, self._unit).kernel(curvature)
        self._kernel_means = kernel.mean(axis=0)
        if len(self._landmarks) == len(Z):
            self._values, self._U = _beyond_rounding(*kernels.eigen_of_centred(kernels.centred(kernel)))
            self._to_heights = self._U
        else:
            sizes, directions = _beyond_rounding(*np.linalg.eigh(kernel[landmark_rows]))
            to_features = directions / np.sqrt(sizes)
            features = (kernel - self._kernel_means) @ to_features
            self._values, axes = _beyond_rounding(*np.linalg.eigh(features.T @ features))
            self._U = features @ (axes / np.sqrt(self._values))
            self._to_heights = to_features @ (axes * np.sqrt(self._values))
        self._y = data.y
        self._mean = float(data.y.mean())
        self._along = (data.y - self._mean) @ self._U
        # The search gave each sample one row. Its scans together must weigh no more than that.
        self._scans = len(Z) / data.sample_count

    def function(self, ridge: float) -> Straight | Curved:
        """What predicts new rows."""
        heights = self._to_heights @ (self._along / (self._values + ridge * self._scans))
        if self._curvature == LINEAR:
            return Straight(self._mean, heights @ self._landmarks / self._unit)
        intercept = self._mean - float(self._kernel_means @ heights)
        return Curved(intercept, heights, self._curvature / self._unit, self._landmarks)

    def without(self, rows: np.ndarray, ridge: float) -> Floats:
        """These rows, as predicted by the others."""
        shrinks = self._values / (self._values + ridge * self._scans)
        residuals = self._y[rows] - self._mean - self._U[rows] @ (shrinks * self._along)
        # The hat matrix of these rows is B B', and their errors are (1 - B B')^-1 times their residuals.
        B = np.column_stack([np.full(len(rows), len(self._y) ** -0.5), self._U[rows] * np.sqrt(shrinks)])
        if len(rows) <= B.shape[1]:
            errors = np.linalg.solve(np.eye(len(rows)) - B @ B.T, residuals)
        else:
            errors = residuals + B @ np.linalg.solve(np.eye(B.shape[1]) - B.T @ B, residuals @ B)
        return self._y[rows] - errors


def _beyond_rounding(values: Floats, vectors: Floats) -> tuple[Floats, Floats]:
    is_kept = values > _NEGLIGIBLE * values.sum()
    return values[is_kept], vectors[:, is_kept]
