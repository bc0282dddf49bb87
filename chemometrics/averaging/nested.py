"""Nested validation: each fold is predicted by members that were chosen, and fitted, without it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from chemometrics.averaging.average import process_of
from chemometrics.averaging.data import Data, numbered
from chemometrics.averaging.search import Choice, Ranking, rank_without_folds
from chemometrics.averaging.views import View
from chemometrics.core.arrays import Floats
from chemometrics.core.progress import bar, tell


@dataclass(frozen=True, eq=False)
class Nested:
    """Each row as predicted without its fold."""

    predicted: Floats
    by_linear_members: Floats
    shares: Mapping[View, float]  # of the folds that chose each view


def nested(data: Data, whole: Ranking, folds: np.ndarray) -> Nested:
    """`folds` has a number for each row, from 0. `whole` is the ranking by all the samples."""
    # Where the folds part a sample's scans, each part counts as a sample.
    parts = numbered(data.samples * (folds.max() + 1) + folds)
    fold_of_part = folds[np.unique(parts, return_index=True)[1]]
    parted = data if parts.max() + 1 == data.sample_count else Data(data.X, data.y, data.axis, parts)
    own_rankings = rank_without_folds(parted, whole.curvatures, fold_of_part)
    rankings = [own_rankings.get(fold, whole) for fold in range(folds.max() + 1)]
    full = [ranking.members() for ranking in rankings]
    linear = [ranking.members(is_linear=True) for ranking in rankings]
    counts = Counter(choice.view for choices in full for choice in choices)
    by_full, by_linear = predict_folds(data, folds, [full, linear])
    return Nested(by_full, by_linear, {view: count / len(rankings) for view, count in counts.items()})


def predict_folds(
    data: Data, folds: np.ndarray, averages: Sequence[Sequence[Sequence[Choice]]]
) -> list[Floats]:
    """Each of the `averages` has the members of each fold. A kernel is decomposed once for all who use it."""
    uses: dict[tuple[View, float], list[tuple[int, int, float]]] = {}
    for average, by_fold in enumerate(averages):
        for fold, choices in enumerate(by_fold):
            for choice in choices:
                uses.setdefault((choice.view, choice.curvature), []).append((average, fold, choice.ridge))
    held = np.split(np.argsort(folds, kind="stable"), np.cumsum(np.bincount(folds))[:-1])
    predicted = [np.zeros(len(folds)) for _ in averages]
    for done, ((view, curvature), its_uses) in enumerate(uses.items()):
        tell(bar("Predicting the folds", done, len(uses)))
        process, _ = process_of(data, view, curvature)
        for average, fold, ridge in its_uses:
            rows = held[fold]
            predicted[average][rows] += process.without(rows, ridge) / len(averages[average][fold])
    return predicted
