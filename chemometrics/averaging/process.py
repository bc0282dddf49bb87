"""One Gaussian process, fitted to all the rows for any ridge."""

from dataclasses import dataclass

import numpy as np

from chemometrics.averaging import kernels
from chemometrics.averaging.data import Data
from chemometrics.averaging.kernels import LINEAR, Pairs
from chemometrics.core.arrays import Floats, column_squares

# With more rows, the kernel is that of Nystroem's approximation by this many, so that time grows in step.
MOST_LANDMARKS = 1000
_NEGLIGIBLE = 1e-14  # of the eigenvalues' sum
_OF_THE_NOISE = 1e-3  # a smaller component adds nothing to the doubt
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

    def bells(self, Z: Floats) -> Floats:
        """Rows x landmarks."""
        return Pairs.of(Z, self.landmarks, 1 / self.gain).kernel(1.0)

    def values(self, Z: Floats) -> Floats:
        """One for each row."""
        return self.intercept + np.concatenate([self.bells(block) @ self.heights for block in blocks_of(Z)])

    def steepness(self) -> Floats:
        """The root mean square of the derivative by each column, over the landmarks."""
        terms = self.bells(self.landmarks) * self.heights
        gradients = 2 * self.gain * (terms @ self.landmarks - terms.sum(axis=1)[:, None] * self.landmarks)
        return np.sqrt(np.mean(gradients**2, axis=0))


@dataclass(frozen=True, eq=False)
class Doubt:
    """A curved function's own variance at a row, plus the noise, over what that usually is.

    From the row's bells b it is constant + b slopes' - |b roots' - offsets|^2.
    """

    constant: float
    slopes: Floats  # landmarks
    roots: Floats  # components x landmarks
    offsets: Floats  # components

    def values(self, bells: Floats) -> Floats:
        """One for each row."""
        return self.constant + bells @ self.slopes - column_squares((bells @ self.roots.T - self.offsets).T)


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
            self._to_mean = np.full(len(Z), 1 / len(Z))
        else:
            sizes, directions = _beyond_rounding(*np.linalg.eigh(kernel[landmark_rows]))
            to_features = directions / np.sqrt(sizes)
            features = (kernel - self._kernel_means) @ to_features
            self._values, axes = _beyond_rounding(*np.linalg.eigh(features.T @ features))
            self._U = features @ (axes / np.sqrt(self._values))
            self._to_heights = to_features @ (axes * np.sqrt(self._values))
            self._to_mean = to_features @ (self._kernel_means @ to_features)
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

    def doubt(self, ridge: float, usual: float) -> Doubt:
        """Of the curved function. `usual` is the usual one of `variances_without`."""
        noise = ridge * self._scans
        unit = noise * usual
        is_kept = self._values > _OF_THE_NOISE * noise
        is_kept[-1] = True
        roots = (self._to_heights / np.sqrt((self._values + noise) * unit))[:, is_kept].T
        constant = 1 + self._kernel_means @ self._to_mean + noise * (1 + 1 / len(self._y))
        return Doubt(float(constant / unit), -2 * self._to_mean / unit, roots, roots @ self._kernel_means)

    def without(self, rows: np.ndarray, ridge: float) -> Floats:
        """These rows, as predicted by the others."""
        shrinks = self._values / (self._values + ridge * self._scans)
        residuals = self._y[rows] - self._mean - self._U[rows] @ (shrinks * self._along)
        B = self._root_of_hat(rows, ridge)
        if len(rows) <= B.shape[1]:
            errors = np.linalg.solve(np.eye(len(rows)) - B @ B.T, residuals)
        else:
            errors = residuals + B @ np.linalg.solve(np.eye(B.shape[1]) - B.T @ B, residuals @ B)
        return self._y[rows] - errors

    def variances_without(self, rows: np.ndarray, ridge: float) -> Floats:
        """Of those predictions' errors, over that of the noise."""
        B = self._root_of_hat(rows, ridge)
        if len(rows) <= B.shape[1]:
            return np.diag(np.linalg.inv(np.eye(len(rows)) - B @ B.T))
        return 1 + np.einsum("ia,ai->i", B, np.linalg.solve(np.eye(B.shape[1]) - B.T @ B, B.T))

    def _root_of_hat(self, rows: np.ndarray, ridge: float) -> Floats:
        """B, where these rows' hat matrix is B B'. Left out, their residuals grow by (1 - B B')^-1."""
        shrinks = self._values / (self._values + ridge * self._scans)
        return np.column_stack([np.full(len(rows), len(self._y) ** -0.5), self._U[rows] * np.sqrt(shrinks)])


def blocks_of(Z: Floats) -> list[Floats]:
    """So few rows each that their bells take little memory."""
    return np.array_split(Z, 1 + len(Z) // _BLOCK_ROWS)


def _beyond_rounding(values: Floats, vectors: Floats) -> tuple[Floats, Floats]:
    is_kept = values > _NEGLIGIBLE * values.sum()
    return values[is_kept], vectors[:, is_kept]
