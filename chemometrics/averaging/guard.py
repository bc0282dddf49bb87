"""Whether a new row is like the calibration, in the very views by which the members predict it.

A curved member sinks back to the mean far from its data, which looks plausible. So the distances come from
a PLS model of each member's view, in which they grow without bound. The members may have left a stretch out,
where a contaminant could yet show, so one more model looks at all the columns. None of those sees a hole
among the samples; the most curved member's own variance does.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from chemometrics.averaging.average import Average, process_of
from chemometrics.averaging.data import Data
from chemometrics.averaging.kernels import LINEAR
from chemometrics.averaging.process import Curved, Doubt, blocks_of
from chemometrics.averaging.search import Choice, Ranking
from chemometrics.averaging.views import View, scaled
from chemometrics.core.arrays import Floats
from chemometrics.core.progress import bar, tell
from chemometrics.projection.calibration import Regression
from chemometrics.projection.pls import fit_pls
from chemometrics.projection.rounding import rounded_pair, rounding_q
from chemometrics.projection.scaling import CentWeight
from chemometrics.projection.space import Space
from chemometrics.projection.validation.cross_validation import left_out, select_components

MOST_COMPONENTS = 15
_MOST_FOLDS = 200
_SAMPLES_A_COMPONENT = 4
_NEAR_THE_NOISE = 2.0
_TAIL = 0.8  # a quantile that a few outliers leave as it is
_FAR = 1e99
_HARMLESS_DOUBT = 2.0


@dataclass(frozen=True, eq=False)
class Watch:
    """The distances in one view. Its weight makes a usual sample's Q about 1."""

    view: View
    space: Space
    q_weight: float  # 0 if the components leave no room for Q

    def distances(self, rows: Floats) -> tuple[Floats, Floats]:
        """T2 and Q of rows after the view's steps."""
        _, t2, q = self.space.project(rows)
        return t2, self.q_weight * q


class Judged(NamedTuple):
    """A value for each row."""

    t2: Floats
    q: Floats
    inflations: Floats  # by which the error of its prediction grows


@dataclass(frozen=True, eq=False)
class Guard:
    """T2 is the mean of the members' own. So is Q, unless that of all the columns or the doubt is greater."""

    watches: Sequence[Watch]  # of the members
    overall: Watch
    doubt: Doubt | None  # of the most curved member

    def judge(self, average: Average, X: Floats, viewed: Sequence[Floats]) -> Judged:
        """The rows of X, which are `viewed` as the members see them."""
        t2, q = np.mean(
            [watch.distances(rows) for watch, rows in zip(self.watches, viewed, strict=True)], axis=0
        )
        # A row that its steps cannot take is flat, as no calibration row is.
        overall_q = np.nan_to_num(
            self.overall.distances(self.overall.view.each_of(X, average.axis)[0])[1], nan=_FAR
        )
        doubts = np.zeros(len(X))
        if self.doubt:
            member = average.members[average.most_curved]
            assert isinstance(member.function, Curved)
            blocks = blocks_of(member.scale.apply(viewed[average.most_curved]))
            doubts = np.concatenate([self.doubt.values(member.function.bells(block)) for block in blocks])
        return self.combined(t2, np.maximum(q, overall_q), doubts)

    def combined(self, t2: Floats, q: Floats, doubts: Floats) -> Judged:
        """From the watches' distances, and the doubts."""
        size = self.overall.space.size
        return Judged(t2, np.maximum(q, doubts), np.sqrt(np.maximum(1 + 1 / size + t2 / (size - 1), doubts)))

    def contributions(self, X: Floats, axis: Floats | None) -> tuple[Floats, Floats]:
        """Rows x J twice: each variable's part of T2, and of Q, over all the views."""
        of_t2, of_q = np.zeros((2, *X.shape))
        for watch in (*self.watches, self.overall):
            share = 1.0 if watch is self.overall else 1 / len(self.watches)
            t2, q = np.nan_to_num(watch.space.contributions(watch.view.each_of(X, axis)[0]))
            of_t2[:, watch.view.columns] += share * t2
            of_q[:, watch.view.columns] += share * watch.q_weight * q
        # Where the components leave no residual, Q is the doubt, which belongs to no variable.
        return of_t2, np.where(of_q.any(axis=1, keepdims=True), of_q, of_t2.clip(min=0))


@dataclass(frozen=True, eq=False)
class Guarded:
    """A guard, and the calibration's rows as it would see them without their folds."""

    guard: Guard
    t2: Floats
    q: Floats
    inflations: Floats
    least_q: float  # under which no limit should lie; infinite if Q says nothing


class _Validated(NamedTuple):
    watch: Watch
    t2: Floats
    q: Floats
    least_q: float


def guarded(data: Data, ranking: Ranking, folds: np.ndarray) -> Guarded:
    """For the members that the ranking gives. `folds` has a number for each row."""
    folds = folds % _MOST_FOLDS
    pair = rounded_pair(data.X)
    choices = ranking.members()
    parts = []
    for done, choice in enumerate(choices):
        tell(bar("Setting the limits", done, len(choices)))
        parts.append(_watched(data, choice.view, folds, pair))
    q = np.mean([part.q for part in parts], axis=0)
    least_q = float(np.mean([part.least_q for part in parts]))

    # With tails of one length, neither of the two widens the other's limit.
    overall = _watched(data, ranking.likeliest_of_all_columns, folds, pair, models_x=True)
    ours, theirs = np.quantile(q, _TAIL), np.quantile(overall.q, _TAIL)
    factor = min(float(ours / theirs), 1.0) if ours and theirs else 1.0
    doubt, doubts = _doubted(data, max(choices, key=lambda choice: choice.curvature), folds)
    guard = Guard(
        [part.watch for part in parts],
        replace(overall.watch, q_weight=factor * overall.watch.q_weight),
        doubt,
    )
    judged = guard.combined(
        np.mean([part.t2 for part in parts], axis=0), np.maximum(q, factor * overall.q), doubts
    )
    least_q = max(least_q, factor * overall.least_q, _HARMLESS_DOUBT if doubt else 0.0)
    has_q = doubt or any(watch.q_weight for watch in (*guard.watches, guard.overall))
    return Guarded(guard, *judged, least_q if has_q else np.inf)


def _watched(
    data: Data, view: View, folds: np.ndarray, pair: Floats, *, models_x: bool = False
) -> _Validated:
    rows = view.of(data.X, data.axis)
    _, scale = scaled(rows, view, is_spectrum=data.is_spectrum)
    # The steps leave rounding in a flat stretch of a spectrum. Elsewhere, a constant that changes is news.
    is_watched = (scale.weight > 0) | (not data.is_spectrum)
    most = min(MOST_COMPONENTS, data.sample_count - 3)
    widest: Regression = Regression(
        rows * is_watched, most, view.scaling, data.y[:, None], CentWeight.CENTRE, fit_pls
    )
    validated = left_out(widest, folds)
    count = select_components(validated.predicted - data.y[:, None])
    if models_x:
        count = max(count, _enough_for_x(data, validated.q))
    space = Space.of(replace(widest, components=count).model)
    space = replace(space, center=scale.center, weight=scale.weight, unheard_of=space.unheard_of * is_watched)

    rounding = rounding_q(view.each_of(pair, data.axis)[0], space)
    usual_q = max(float(np.median(validated.q[count])), rounding)
    weight = 1 / usual_q if usual_q else 0.0
    least_q = weight * rounding if weight else 0.0
    return _Validated(Watch(view, space, weight), validated.t2[count], weight * validated.q[count], least_q)


def _enough_for_x(data: Data, q: Floats) -> int:
    """The components that leave little but noise in Q, though the response may need fewer."""
    usual = np.median(q[: 1 + data.sample_count // _SAMPLES_A_COMPONENT], axis=1)
    return int(np.argmax(usual <= _NEAR_THE_NOISE * usual[-1]))


def _doubted(data: Data, choice: Choice, folds: np.ndarray) -> tuple[Doubt | None, Floats]:
    """A member's doubt, and that of each row without its fold."""
    variances = np.zeros(len(folds))
    if choice.curvature == LINEAR:
        return None, variances
    process, _ = process_of(data, choice.view, choice.curvature)
    for fold in np.unique(folds):
        variances[folds == fold] = process.variances_without(np.flatnonzero(folds == fold), choice.ridge)
    usual = float(np.median(variances))
    return process.doubt(choice.ridge, usual), variances / usual
