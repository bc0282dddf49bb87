"""Whether a new row is like the calibration, in the very views by which the members predict it.

A curved member sinks back to the mean far from its data, which looks plausible. So the distances come from
a PLS model of each member's view, in which they grow without bound. The members may have left a
stretch out, where a contaminant could yet show, so one more model looks at all the columns.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from chemometrics.averaging.average import Average, Member
from chemometrics.averaging.data import Data
from chemometrics.averaging.kernels import OF_SPECTRA
from chemometrics.averaging.process import MOST_LANDMARKS, Curved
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
_HARMLESS_GAP = 0.1  # over this, a bell falls by a tenth


@dataclass(frozen=True, eq=False)
class Watch:
    """The distances in one view. Its weights make a usual sample's Q about 1."""

    view: View
    space: Space
    q_weight: float  # 0 if the components leave no room for Q
    gap_weight: float = 0.0  # of the distance to the nearest landmark, if its member is sharply curved

    def distances(self, rows: Floats, member: Member | None = None) -> tuple[Floats, Floats]:
        """T2 and Q of rows after the view's steps."""
        _, t2, q = self.space.project(rows)
        q = self.q_weight * q
        if member and self.gap_weight:
            q += self.gap_weight * _gaps(member, rows).min(axis=1)
        return t2, q


@dataclass(frozen=True, eq=False)
class Guard:
    """T2 is the mean of the members' own. So is Q, unless that of all the columns is greater."""

    watches: Sequence[Watch]  # of the members
    overall: Watch

    def distances(self, average: Average, X: Floats, viewed: Sequence[Floats]) -> tuple[Floats, Floats]:
        """T2 and Q of each row of X, which is `viewed` as the members see it."""
        parts = zip(self.watches, viewed, average.members, strict=True)
        t2, q = np.mean([watch.distances(rows, member) for watch, rows, member in parts], axis=0)
        rows, _ = self.overall.view.each_of(X, average.axis)
        # A row that its steps cannot take is flat, as no calibration row is.
        return t2, np.maximum(q, np.nan_to_num(self.overall.distances(rows)[1], nan=_FAR))

    def contributions(self, X: Floats, axis: Floats | None) -> tuple[Floats, Floats]:
        """Rows x J twice: each variable's part of T2, and of Q, over all the views."""
        of_t2, of_q = np.zeros((2, *X.shape))
        for watch in (*self.watches, self.overall):
            share = 1.0 if watch is self.overall else 1 / len(self.watches)
            t2, q = np.nan_to_num(watch.space.contributions(watch.view.each_of(X, axis)[0]))
            of_t2[:, watch.view.columns] += share * t2
            of_q[:, watch.view.columns] += share * watch.q_weight * q
        # Where the components leave no residual, Q is a gap among the samples, which no variable has alone.
        return of_t2, np.where(of_q.any(axis=1, keepdims=True), of_q, of_t2.clip(min=0))

    def inflations(self, t2: Floats) -> Floats:
        """The root of 1 + the leverage, by which the error of a prediction grows."""
        size = self.watches[0].space.size
        return np.sqrt(1 + 1 / size + t2 / (size - 1))


@dataclass(frozen=True, eq=False)
class Guarded:
    """A guard, and the calibration's rows as it would see them without their folds."""

    guard: Guard
    t2: Floats
    q: Floats
    least_q: float  # under which no limit should lie; infinite if Q says nothing


class _Validated(NamedTuple):
    watch: Watch
    t2: Floats
    q: Floats
    least_q: float


def guarded(data: Data, average: Average, of_all_columns: View, folds: np.ndarray) -> Guarded:
    """`folds` has a number for each row."""
    folds = folds % _MOST_FOLDS
    pair = rounded_pair(data.X)
    parts = []
    for done, member in enumerate(average.members):
        tell(bar("Setting the limits", done, len(average.members)))
        parts.append(_with_gaps(data, member, folds, _watched(data, member.view, folds, pair)))
    q = np.mean([part.q for part in parts], axis=0)
    least_q = float(np.mean([part.least_q for part in parts]))

    # With tails of one length, neither of the two widens the other's limit.
    overall = _watched(data, of_all_columns, folds, pair, models_x=True)
    ours, theirs = np.quantile(q, _TAIL), np.quantile(overall.q, _TAIL)
    factor = min(float(ours / theirs), 1.0) if ours and theirs else 1.0
    guard = Guard(
        [part.watch for part in parts], replace(overall.watch, q_weight=factor * overall.watch.q_weight)
    )
    has_q = any(watch.q_weight or watch.gap_weight for watch in (*guard.watches, guard.overall))
    return Guarded(
        guard=guard,
        t2=np.mean([part.t2 for part in parts], axis=0),
        q=np.maximum(q, factor * overall.q),
        least_q=max(least_q, factor * overall.least_q) if has_q else np.inf,
    )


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


def _with_gaps(data: Data, member: Member, folds: np.ndarray, plain: _Validated) -> _Validated:
    """A sharply curved member can sink back even between the samples."""
    if member.curvature <= max(OF_SPECTRA):
        return plain
    is_own_fold = folds[:, None] == folds[data.spread_rows(MOST_LANDMARKS)]
    gaps = np.where(is_own_fold, np.inf, _gaps(member, member.view.of(data.X, data.axis))).min(axis=1)
    weight = 1 / max(float(np.median(gaps)), _HARMLESS_GAP)
    watch = replace(plain.watch, gap_weight=weight)
    return _Validated(watch, plain.t2, plain.q + weight * gaps, plain.least_q + weight * _HARMLESS_GAP)


def _gaps(member: Member, rows: Floats) -> Floats:
    assert isinstance(member.function, Curved)
    return member.function.squared_distances(member.scale.apply(rows)).clip(min=0)
