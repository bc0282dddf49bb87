"""Which alarms are more than chance. In a process each row follows the last, so they come in runs."""

from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.quality.changes import autocorrelation
from chemometrics.studies.models.screening import CLEAR_EXCESS, Distance

_SHORTEST_RUN = 2
_RISK_OF_A_RUN = 0.01
_MOST_CORRELATED = 0.9
_LOOSENESS = 2  # limits from a short period pass this many times Alpha of the rows


@dataclass(frozen=True, eq=False)
class Alarms:
    """Each array has an entry for each later row that has a result."""

    rows: np.ndarray
    is_alarm: np.ndarray
    is_sure: np.ndarray  # far out, or one of a long run
    chance_of_so_many: float  # in all, or among the latest

    @property
    def first(self) -> int | None:
        """The row at which the process left its normal course."""
        return int(self.rows[self.is_sure][0]) if self.is_sure.any() else None


def judge_alarms(screens: list[Distance], normal_rows: np.ndarray, rows: np.ndarray, alpha: float) -> Alarms:
    """`rows` are the later ones."""
    from scipy.special import betainc

    is_alarm = np.zeros(len(rows), bool)
    is_sure = is_alarm.copy()
    correlations = [_correlation(screen.values[normal_rows]) for screen in screens]
    for screen, correlation in zip(screens, correlations, strict=True):
        is_beyond = screen.values[rows] > screen.limit
        is_alarm |= is_beyond
        is_sure |= screen.excess[rows] > CLEAR_EXCESS
        rate = min(_LOOSENESS * alpha / 2, 0.5)
        persistence = rate + (1 - rate) * correlation
        chances = max(len(rows) * rate / _RISK_OF_A_RUN, 1)
        longest = max(1 + np.log(chances) / -np.log(persistence), _SHORTEST_RUN)
        is_sure |= _run_lengths(is_beyond) >= longest

    worth = (1 - max(correlations)) / (1 + max(correlations))
    lengths = np.unique(np.minimum(10 * 2 ** np.arange(len(rows).bit_length()), len(rows)))
    counts = np.cumsum(is_alarm[::-1])[lengths - 1] * worth
    tails = betainc(counts.clip(min=1e-9), lengths * worth - counts + 1, min(_LOOSENESS * alpha, 0.9))
    return Alarms(rows, is_alarm, is_sure, float((tails * len(lengths)).min(initial=1.0)))


def _correlation(distances: Floats) -> float:
    return float(np.clip(autocorrelation(distances**0.25), 0, _MOST_CORRELATED))


def _run_lengths(holds: np.ndarray) -> np.ndarray:
    """For each row, that of the run that it is in; 0 where it does not hold."""
    runs = np.cumsum(~holds)
    return np.bincount(runs, holds)[runs] * holds
