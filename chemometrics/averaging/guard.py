"""Whether a new row is like the calibration, in the very views by which the members predict it.

A curved member sinks back to the mean far from its data, which looks plausible. So the distances come from
a PLS model of each member's view, in which they grow without bound.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from chemometrics.averaging.average import Average, Member
from chemometrics.averaging.data import Data
from chemometrics.averaging.kernels import OF_SPECTRA
from chemometrics.averaging.process import MOST_LANDMARKS, Curved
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
_HARMLESS_GAP = 0.1  # over this, a bell falls by a tenth


@dataclass(frozen=True, eq=False)
class Watch:
    """One member's part. Its weights make a usual sample's share of Q about 1."""

    space: Space
    q_weight: float  # 0 if the components leave no room for Q
    gap_weight: float  # of the distance to the nearest landmark; 0 unless the member is sharply curved

    def distances(self, member: Member, rows: Floats) -> tuple[Floats, Floats]:
        """T2 and Q of rows after the view's steps."""
        _, t2, q = self.space.project(rows)
        q = self.q_weight * q
        if self.gap_weight:
            q += self.gap_weight * _gaps(member, rows).min(axis=1)
        return t2, q


@dataclass(frozen=True, eq=False)
class Guard:
    """T2 and Q are the means of the members' own."""

    watches: Sequence[Watch]

    def distances(self, average: Average, viewed: Sequence[Floats]) -> tuple[Floats, Floats]:
        """T2 and Q of each row."""
        parts = zip(self.watches, average.members, viewed, strict=True)
        t2, q = np.mean([watch.distances(member, rows) for watch, member, rows in parts], axis=0)
        return t2, q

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


def guarded(data: Data, average: Average, folds: np.ndarray) -> Guarded:
    """`folds` has a number for each row."""
    pair = rounded_pair(data.X)
    parts = []
    for done, member in enumerate(average.members):
        tell(bar("Setting the limits", done, len(average.members)))
        parts.append(_watch(data, member, folds % _MOST_FOLDS, pair))
    watches, t2, q, least = zip(*parts, strict=True)
    has_q = any(watch.q_weight or watch.gap_weight for watch in watches)
    least_q = float(np.mean(least)) if has_q else np.inf
    return Guarded(Guard(watches), np.mean(t2, axis=0), np.mean(q, axis=0), least_q)


def _watch(
    data: Data, member: Member, folds: np.ndarray, pair: Floats
) -> tuple[Watch, Floats, Floats, float]:
    view = member.view
    rows = view.of(data.X, data.axis)
    # The steps leave rounding in a flat stretch of a spectrum. Elsewhere, a constant that changes is news.
    is_watched = (member.scale.weight > 0) | (not data.is_spectrum)
    most = min(MOST_COMPONENTS, data.sample_count - 3)
    widest: Regression = Regression(
        rows * is_watched, most, view.scaling, data.y[:, None], CentWeight.CENTRE, fit_pls
    )
    validated = left_out(widest, folds)
    count = select_components(validated.predicted - data.y[:, None])
    space = Space.of(replace(widest, components=count).model)
    space = replace(
        space,
        center=member.scale.center,
        weight=member.scale.weight,
        unheard_of=space.unheard_of * is_watched,
    )

    rounding = rounding_q(view.recipe(data.axis).apply_each(pair[:, view.columns])[0], space)
    usual_q = max(float(np.median(validated.q[count])), rounding)
    q_weight = 1 / usual_q if usual_q else 0.0
    q = q_weight * validated.q[count]
    least = q_weight * rounding if q_weight else 0.0

    gap_weight = 0.0
    if member.curvature > max(OF_SPECTRA):  # it can sink back even between the samples
        is_own_fold = folds[:, None] == folds[data.spread_rows(MOST_LANDMARKS)]
        gaps = np.where(is_own_fold, np.inf, _gaps(member, rows)).min(axis=1)
        gap_weight = 1 / max(float(np.median(gaps)), _HARMLESS_GAP)
        q = q + gap_weight * gaps
        least += gap_weight * _HARMLESS_GAP
    return Watch(space, q_weight, gap_weight), validated.t2[count], q, least


def _gaps(member: Member, rows: Floats) -> Floats:
    assert isinstance(member.function, Curved)
    return member.function.squared_distances(member.scale.apply(rows)).clip(min=0)
