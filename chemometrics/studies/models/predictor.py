"""A finished model as bare numbers: all that a new sample's results need."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Flag, auto

import numpy as np

from chemometrics.classification.plsda import winners
from chemometrics.core.arrays import Floats
from chemometrics.projection.latent import Latent
from chemometrics.projection.space import Space
from chemometrics.spectra.recipe import Recipe
from chemometrics.spectra.standardising import Banded


class Verdict(Flag):
    """What is wrong with a new sample. Several may hold."""

    FINE = 0
    HIGH_T2 = auto()
    HIGH_Q = auto()
    OUT_OF_RANGE = auto()
    BETWEEN_CLASSES = auto()
    NO_CLASS = auto()
    SEVERAL_CLASSES = auto()
    NO_RESULT = auto()


UNLIKE = Verdict.HIGH_T2 | Verdict.HIGH_Q


@dataclass(frozen=True)
class Predicted:
    """The results of some rows; NaN for a row that has a reason."""

    terms: Floats  # a 1 and all the spaces' scores; in an average, how much each output's interval grows
    values: Floats  # rows x outputs
    t2: Floats  # rows x spaces
    q: Floats  # rows x spaces
    reasons: dict[int, str]


@dataclass(frozen=True)
class Transfer:
    """From another instrument's rows to those that the model was made for."""

    banded: Banded
    variables: Sequence[float | str]  # of its results


@dataclass(frozen=True, kw_only=True)
class Predictor:
    """What every model has. Its outputs are responses, classes or scores."""

    variables: Sequence[float | str]
    used: np.ndarray  # the places of those within the ranges
    recipe: Recipe
    outputs: Sequence[str]
    is_unfit: bool = False  # its report's decision was No
    transfer: Transfer | None = None

    @property
    def modelled_variables(self) -> Sequence[float | str]:
        """The names of those that the recipe is applied to."""
        return self.transfer.variables if self.transfer else [self.variables[place] for place in self.used]

    def as_modelled(self, raw: Floats) -> Floats:
        """Raw rows of the variables used, after any transfer."""
        return self.transfer.banded.apply(raw) if self.transfer else raw

    def apply(self, raw: Floats) -> Predicted:
        """The results for raw rows of the variables used."""
        return self.of_prepared(*self.recipe.apply_each(self.as_modelled(raw)))

    def of_prepared(self, X: Floats, reasons: dict[int, str]) -> Predicted:
        """The results for rows that the recipe has been applied to."""
        raise NotImplementedError

    def verdicts(self, predicted: Predicted) -> list[Verdict]:
        """One for each row."""
        return _as_verdicts(self._verdict_codes(predicted), predicted)

    @property
    def limits(self) -> Floats:
        """Those of T2 and Q, with a row for each column of `Predicted.t2`."""
        raise NotImplementedError

    def contributions(self, X: Floats, place: int) -> tuple[Floats, Floats]:
        """Rows x variables twice: what each adds to the T2, and to the Q, at this place of `limits`."""
        raise NotImplementedError

    def _verdict_codes(self, predicted: Predicted) -> np.ndarray:
        return self._distance_codes(predicted, 0)

    def _distance_codes(self, predicted: Predicted, place: int) -> np.ndarray:
        t2_limit, q_limit = self.limits[place]
        high_t2 = _codes(predicted.t2[:, place] > t2_limit, Verdict.HIGH_T2)
        return high_t2 | _codes(predicted.q[:, place] > q_limit, Verdict.HIGH_Q)


@dataclass(frozen=True, kw_only=True)
class LatentPredictor(Predictor):
    """Its results come from the scores and distances of the prepared rows."""

    spaces: Sequence[Space]

    def of_prepared(self, X: Floats, reasons: dict[int, str]) -> Predicted:
        scores, t2_by_space, q_by_space = zip(*(space.project(X) for space in self.spaces), strict=True)
        terms = np.column_stack([np.ones(len(X)), *scores])
        t2 = np.column_stack(t2_by_space)
        q = np.column_stack(q_by_space)
        return Predicted(terms, self._values(terms, t2, q), t2, q, reasons)

    @property
    def limits(self) -> Floats:
        return np.array([[space.t2_limit, space.q_limit] for space in self.spaces])

    def contributions(self, X: Floats, place: int) -> tuple[Floats, Floats]:
        return self.spaces[place].contributions(X)

    def _values(self, terms: Floats, t2: Floats, q: Floats) -> Floats:
        raise NotImplementedError


def _as_verdicts(codes: np.ndarray, predicted: Predicted) -> list[Verdict]:
    verdicts = [Verdict(code) for code in codes.tolist()]
    for row in predicted.reasons:
        verdicts[row] = Verdict.NO_RESULT
    return verdicts


def _codes(holds: np.ndarray, verdict: Verdict) -> np.ndarray:
    return np.where(holds, verdict.value, 0)


@dataclass(frozen=True, kw_only=True)
class LinearPredictor(LatentPredictor):
    """Each output is a weighted sum of the terms. By itself, it gives the scores of PCA."""

    slopes: Floats  # terms x outputs

    def _values(self, terms: Floats, t2: Floats, q: Floats) -> Floats:
        return terms @ self.slopes


@dataclass(frozen=True, kw_only=True)
class ResponsePredictor(Predictor):
    """It predicts measured responses, with intervals."""

    homes: Sequence[int]  # for each output, the place of its T2 and Q
    ranges: Floats  # 2 x outputs: the lowest and the highest reference

    def half_widths(self, predicted: Predicted) -> Floats:
        """Rows x outputs."""
        raise NotImplementedError

    def is_out_of_range(self, predicted: Predicted) -> np.ndarray:
        """Rows x outputs: where not even the interval reaches the range of the references."""
        half_widths = self.half_widths(predicted)
        lowest, highest = self.ranges
        return (predicted.values - half_widths > highest) | (predicted.values + half_widths < lowest)

    def verdicts_by_output(self, predicted: Predicted) -> list[list[Verdict]]:
        """Each response is judged by its own model's limits and its own range."""
        return [_as_verdicts(codes, predicted) for codes in self._codes_by_output(predicted)]

    def _verdict_codes(self, predicted: Predicted) -> np.ndarray:
        return np.bitwise_or.reduce(self._codes_by_output(predicted))

    def _codes_by_output(self, predicted: Predicted) -> list[np.ndarray]:
        return [
            self._distance_codes(predicted, home) | _codes(is_outside, Verdict.OUT_OF_RANGE)
            for home, is_outside in zip(self.homes, self.is_out_of_range(predicted).T, strict=True)
        ]


@dataclass(frozen=True, kw_only=True)
class RegressionPredictor(ResponsePredictor, LinearPredictor):
    """Responses by PLS or one of its relatives."""

    spread: Floats  # terms x outputs: times the squared terms, it gives an interval's squared half-width

    def half_widths(self, predicted: Predicted) -> Floats:
        return np.sqrt(predicted.terms**2 @ self.spread)


@dataclass(frozen=True, kw_only=True)
class ClassPredictor(LinearPredictor):
    """Its outputs are the memberships of classes, of which the highest wins."""

    least_memberships: Floats  # that each class's own samples have

    def is_between(self, predicted: Predicted) -> np.ndarray:
        """The rows that some class must take, though they are no usual sample of it."""
        return predicted.values.max(axis=1) < self.least_memberships[winners(predicted.values)]

    def _verdict_codes(self, predicted: Predicted) -> np.ndarray:
        return super()._verdict_codes(predicted) | _codes(self.is_between(predicted), Verdict.BETWEEN_CLASSES)

    def class_names(self, memberships: Floats) -> list[str]:
        """Each row's class; empty for a row without a result."""
        return [
            "" if np.isnan(first) else self.outputs[winner]
            for first, winner in zip(memberships[:, 0], winners(memberships), strict=True)
        ]


class SimcaPredictor(LatentPredictor):
    """Each class has a space, and accepts a row while the shares of its two limits add up to 1 at most."""

    def ratios(self, t2: Floats, q: Floats) -> Floats:
        """Rows x classes: those sums."""
        t2_limits, q_limits = self.limits.T
        return t2 / t2_limits + q / q_limits

    def nearest_classes(self, ratios: Floats) -> list[str]:
        """For each row, the class with the least ratio."""
        return [self.outputs[place] for place in np.nan_to_num(ratios, nan=np.inf).argmin(axis=1)]

    def _values(self, terms: Floats, t2: Floats, q: Floats) -> Floats:
        return self.ratios(t2, q)

    def _verdict_codes(self, predicted: Predicted) -> np.ndarray:
        accepting = (predicted.values <= 1).sum(axis=1)
        return _codes(accepting == 0, Verdict.NO_CLASS) | _codes(accepting > 1, Verdict.SEVERAL_CLASSES)


def on_whitened(model: Latent, slopes: Floats) -> Floats:
    """From A x K slopes on a model's scores to slopes on those of its `Space`."""
    return np.asarray(np.linalg.solve(model.whitening, slopes), float)
