"""What the formulas and the report call. Searches are remembered, so a new row to predict needs none."""

from dataclasses import dataclass

import numpy as np

from chemometrics.averaging import search
from chemometrics.averaging.average import Average, fit_members
from chemometrics.averaging.data import Data, numbered
from chemometrics.averaging.guard import Guard, Guarded, guarded
from chemometrics.averaging.nested import Nested, nested, predict_folds
from chemometrics.averaging.rivals import Rivals, rivals
from chemometrics.averaging.search import Choice, Ranking
from chemometrics.core.arrays import Floats
from chemometrics.core.cache import Cache
from chemometrics.projection.validation.folds import Folds, held_out_rows

# Apart from other fits, which would soon push a search out.
searches = Cache(most_bytes=640_000_000)


@dataclass(frozen=True, eq=False)
class Validated:
    """An average, with all that its stated error, its intervals and its limits come from."""

    average: Average
    nested: Nested
    guarded: Guarded
    noise: float  # the standard error of a prediction at no leverage
    freedom: int
    importance: Floats  # of each variable

    @property
    def guard(self) -> Guard:
        """What judges new rows."""
        return self.guarded.guard


def fold_numbers(data: Data, folds: Folds) -> np.ndarray:
    """For each row, from 0. Unless `folds` is labels, it deals out whole samples."""
    if folds is None or isinstance(folds, int):
        return data.samples % (folds or data.sample_count)
    held_out_rows(len(data.y), folds)  # it refuses labels that do not suit
    return numbered(np.ravel(folds))


def fit(data: Data, *, is_linear: bool) -> tuple[list[Choice], Average]:
    """The search, without its validation."""
    ranking, average = _fitted(data.X, data.y, data.axis, data.samples, is_linear)
    return ranking.members(), average


def validate(data: Data, folds: Folds, *, is_linear: bool) -> Validated:
    """The same average, validated."""
    return _validated(data.X, data.y, data.axis, data.samples, is_linear, fold_numbers(data, folds))


def refit(data: Data, folds: np.ndarray, *, is_linear: bool) -> Floats:
    """Each row as predicted by the members that all the rows chose, fitted without its fold."""
    return _refitted(data.X, data.y, data.axis, data.samples, is_linear, folds)


def compare(data: Data, folds: Folds) -> Rivals:
    """PLS on the same folds."""
    return _compared(data.X, data.y, data.axis, data.samples, fold_numbers(data, folds))


@searches
def _fitted(
    X: Floats, y: Floats, axis: Floats | None, samples: np.ndarray, is_linear: bool
) -> tuple[Ranking, Average]:
    data = Data(X, y, axis, samples)
    ranking = search.rank(data, search.curvatures_for(data, is_linear=is_linear))
    return ranking, fit_members(data, ranking.members())


@searches
def _validated(
    X: Floats, y: Floats, axis: Floats | None, samples: np.ndarray, is_linear: bool, folds: np.ndarray
) -> Validated:
    data = Data(X, y, axis, samples)
    ranking, average = _fitted(X, y, axis, samples, is_linear)
    left_out = nested(data, ranking, folds)
    distances = guarded(data, ranking, folds)
    errors = (left_out.predicted - y) / distances.inflations
    return Validated(
        average=average,
        nested=left_out,
        guarded=distances,
        noise=float(np.sqrt(np.mean(errors**2))),
        freedom=data.sample_count - 1,
        importance=average.importance(X),
    )


@searches
def _refitted(
    X: Floats, y: Floats, axis: Floats | None, samples: np.ndarray, is_linear: bool, folds: np.ndarray
) -> Floats:
    ranking, _ = _fitted(X, y, axis, samples, is_linear)
    (predicted,) = predict_folds(Data(X, y, axis, samples), folds, [[ranking.members()] * (folds.max() + 1)])
    return predicted


@searches
def _compared(X: Floats, y: Floats, axis: Floats | None, samples: np.ndarray, folds: np.ndarray) -> Rivals:
    return rivals(Data(X, y, axis, samples), folds)
