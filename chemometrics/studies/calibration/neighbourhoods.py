"""Whether validation was flattered by samples that have near relatives: neighbours in time, or of one batch.

A flexible model can predict a sample from those, and know nothing of a sample from next week.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.studies.calibration.performance import Performance
from chemometrics.studies.models.neighbours import nearest, views
from chemometrics.studies.models.samples import Samples

_GROUPS = 8
_PERIODS = 5
_SORTED = 0.95  # the rank correlation of the references with their order
_FEWEST_SAMPLES = 16
_ADJACENT = 3  # samples apart
_OFTEN = 0.3  # more of the samples than chance gives
_NEARLY_AS_GOOD = 2.5  # the nearest sample's reference, as a prediction, beside the model
_MOST_CLUSTERED = 1000


@dataclass(frozen=True)
class Stricter:
    """The error when whole groups of related samples are left out."""

    error: float
    is_in_time: bool  # or else the groups are clumps


def validate_strictly(
    samples: Samples, X: Floats, validation: Performance, left_out_by: Callable[[np.ndarray], Floats]
) -> Stricter | None:
    """None unless the samples look related. `left_out_by` validates the model by each row's fold."""
    rows = validation.rows
    _, firsts, numbers = np.unique(samples.sample_numbers[rows], return_index=True, return_inverse=True)
    count = len(firsts)
    if count < _FEWEST_SAMPLES:
        return None
    in_time = np.argsort(np.argsort(firsts))
    references = validation.measured[firsts]
    is_sorted = abs(np.corrcoef(in_time, np.argsort(np.argsort(references, kind="stable")))[0, 1]) > _SORTED
    groupings: dict[bool, np.ndarray] = {}
    for view in views(X[rows[firsts]], is_spectrum=samples.variables.axis is not None):
        found = nearest(view, np.arange(count), np.zeros(count, bool))
        own, others = found.asked, found.rows[:, 0]
        if np.mean(np.abs(in_time[own] - in_time[others]) <= _ADJACENT) > _OFTEN + 2 * _ADJACENT / count:
            groupings[True] = in_time * _PERIODS // count
        if np.sqrt(np.mean((references[own] - references[others]) ** 2)) < _NEARLY_AS_GOOD * validation.rmse:
            groupings[False] = _clumps(view)
    tried = []
    for is_in_time, groups in groupings.items():
        folds = groups[numbers]
        if len(folds) - np.bincount(folds).max() >= _GROUPS:
            squares = (left_out_by(folds) - validation.measured) ** 2
            by_row = (np.bincount(folds, squares) / np.bincount(folds))[folds]
            # No model promises to extrapolate to a clump at the edge, or to the end of a sorted table.
            mean_square = np.mean(by_row) if is_in_time and not is_sorted else np.median(by_row)
            tried.append(Stricter(float(np.sqrt(mean_square)), is_in_time))
    return max(tried, key=lambda stricter: stricter.error, default=None)


def _clumps(view: Floats) -> np.ndarray:
    """By Ward's method, numbered from 0. Of very many rows, the rest join the nearest that was clustered."""
    from scipy.cluster.hierarchy import fcluster, ward
    from scipy.spatial.distance import cdist

    some = view[:: -(-len(view) // _MOST_CLUSTERED)]
    clusters = fcluster(ward(some), _GROUPS, "maxclust")
    return np.unique(clusters[cdist(view, some).argmin(axis=1)], return_inverse=True)[1]
