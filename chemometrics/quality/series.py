"""A process's points, which can tell how far any stretch of them stands out from the rest.

A stretch runs from its start up to, but not including, its stop. Scores are signed, like those of a t test.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.inference import t_tails

_NEGLIGIBLE = 1e-10


def _sums(values: Floats, starts: np.ndarray, stops: np.ndarray) -> Floats:
    totals = np.concatenate([np.zeros((1, *values.shape[1:])), np.cumsum(values, axis=0)])
    return totals[stops] - totals[starts]


@dataclass(frozen=True, eq=False, kw_only=True)
class Series:
    """Each point is the mean of so many readings, items or degrees of freedom as its weight."""

    places: np.ndarray  # of the points, in the chart
    values: Floats
    weights: Floats
    center: float | None = None  # if it is known

    def __len__(self) -> int:
        return len(self.places)

    def scores(self, starts: np.ndarray, stops: np.ndarray) -> Floats:
        """Of each stretch against the other points, or against a known centre."""
        raise NotImplementedError

    def tail(self, score: float) -> float:
        """The chance of a score this far out on one side."""
        return float(t_tails(np.array(score), np.inf)) / 2

    def without(self, point: int) -> "Series":
        """The other points."""
        arrays = {name: one for name, one in vars(self).items() if name in self.__dataclass_fields__}
        kept: dict[str, Any] = {
            name: np.delete(one, point) for name, one in arrays.items() if isinstance(one, np.ndarray)
        }
        return replace(self, **kept)

    @property
    def mean(self) -> float:
        """Or the known centre."""
        return float(np.average(self.values, weights=self.weights)) if self.center is None else self.center

    def _deviance_scores(self, starts: np.ndarray, stops: np.ndarray) -> Floats:
        """The signed roots of the likelihood ratios, which are nearly normal even for skewed points."""
        totals = self.values * self.weights
        weights = _sums(self.weights, starts, stops)
        inside = _sums(totals, starts, stops) / weights
        deviances = weights * self._deviance(inside)
        if self.center is None:
            others = np.maximum(self.weights.sum() - weights, _NEGLIGIBLE)
            deviances += others * self._deviance(np.maximum(totals.sum() - inside * weights, 0) / others)
        return np.sign(inside - self.mean) * np.sqrt(np.maximum(np.nan_to_num(deviances), 0))

    def _deviance(self, means: Floats) -> Floats:
        raise NotImplementedError


@dataclass(frozen=True, eq=False, kw_only=True)
class Measured(Series):
    """Normal points. Without a sigma, their own scatter about the change is the yardstick."""

    sigma: float | None = None  # at a weight of 1
    freedom: float = np.inf  # of that sigma
    previous: Floats | None = None  # the point before each, where that foretells it

    @cached_property
    def _basis(self) -> Floats:
        """Of what is fitted in any case, orthonormal."""
        columns = [np.ones(len(self))] if self.center is None else []
        if self.previous is not None and np.ptp(self.previous):
            columns.append(self.previous - self.mean)
        if not columns:
            return np.zeros((len(self), 0))
        return np.linalg.qr(np.sqrt(self.weights)[:, None] * np.column_stack(columns))[0]

    def _unfitted(self, values: Floats) -> Floats:
        weighted = np.sqrt(self.weights) * values
        return weighted - self._basis @ (weighted @ self._basis)

    @cached_property
    def residuals(self) -> Floats:
        """Each has the variance of a point of weight 1."""
        return self._unfitted(self.values - self.mean)

    def less(self, shape: Floats) -> "Measured":
        """Once a change of this shape is fitted, and taken away."""
        direction = self._unfitted(shape)
        size = (direction @ self.residuals) / max(float(direction @ direction), _NEGLIGIBLE)
        return replace(self, values=self.values - size * shape)

    @property
    def _freedom(self) -> float:
        return self.freedom if self.sigma else max(len(self) - self._basis.shape[1] - 1, 1)

    def scores(self, starts: np.ndarray, stops: np.ndarray) -> Floats:
        roots = np.sqrt(self.weights)
        fitted = (_sums(roots[:, None] * self._basis, starts, stops) ** 2).sum(axis=1)
        sizes = _sums(self.weights, starts, stops) - fitted
        return self._studentised(_sums(roots * self.residuals, starts, stops), sizes)

    def score_of(self, shape: Floats) -> float:
        """Of a change of this shape."""
        direction = self._unfitted(shape)
        along, size = np.array([[direction @ self.residuals], [direction @ direction]])
        return float(self._studentised(along, size)[0])

    def _studentised(self, along: Floats, sizes: Floats) -> Floats:
        is_real = sizes > _NEGLIGIBLE * self.weights.min()
        gains = np.where(is_real, along, 0.0) / np.sqrt(np.where(is_real, sizes, 1.0))
        if self.sigma:
            return gains / self.sigma
        total = float(self.residuals @ self.residuals)
        if not total:
            return np.zeros_like(gains)
        return gains / np.sqrt(np.maximum(total - gains**2, _NEGLIGIBLE * total) / self._freedom)

    def tail(self, score: float) -> float:
        return float(t_tails(np.array(score), self._freedom)) / 2


@dataclass(frozen=True, eq=False, kw_only=True)
class Counted(Series):
    """Rates of defects, or fractions defective."""

    is_fraction: bool

    @property
    def sigma(self) -> float:
        """At a weight of 1."""
        return float(np.sqrt(self.mean * (1 - self.mean * self.is_fraction)))

    def scores(self, starts: np.ndarray, stops: np.ndarray) -> Floats:
        return self._deviance_scores(starts, stops) if self.sigma else np.zeros(len(starts))

    def _deviance(self, means: Floats) -> Floats:
        from scipy.special import kl_div

        deviances = kl_div(means, self.mean)
        return 2 * (deviances + kl_div((1 - means).clip(0), 1 - self.mean) if self.is_fraction else deviances)


class Variances(Series):
    """Of normal readings. Their weights are their degrees of freedom."""

    def scores(self, starts: np.ndarray, stops: np.ndarray) -> Floats:
        freedoms = _sums(self.weights, starts, stops)
        others = np.maximum(self.weights.sum() - freedoms, 1)
        bartletts = 1 + (1 / freedoms + (self.center is None) / others) / 3
        return self._deviance_scores(starts, stops) / np.sqrt(bartletts)

    def _deviance(self, means: Floats) -> Floats:
        ratios = np.maximum(means / self.mean, _NEGLIGIBLE)
        return ratios - 1 - np.log(ratios)
