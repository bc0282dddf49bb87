"""A column of labels, such as the day, that tells the answer by itself: the model may have learnt that."""

from collections.abc import Iterator

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.studies.findings import Finding, Weight
from chemometrics.studies.models.result import ModelResult
from chemometrics.studies.models.samples import Samples

_LEAST_FILLED = 0.8
_TELLS_ALONE = 0.8  # the share of the variation that the labels predict


def groupings(samples: Samples, rows: np.ndarray) -> Iterator[tuple[str, np.ndarray]]:
    """Each of the user's columns that sorts these rows into a few groups, with each row's group."""
    for heading, labels in samples.own_labels.items():
        names, groups = np.unique(labels[rows].astype(str), return_inverse=True)
        if np.mean(labels[rows] != "") >= _LEAST_FILLED and 2 <= len(names) <= len(rows) / 2:
            yield heading, groups


def tells(groups: np.ndarray, values: Floats) -> bool:
    """Whether the mean of the others in its group predicts each value well."""
    others = np.bincount(groups)[groups] - 1
    sums = np.bincount(groups, values)[groups] - values
    predicted = np.where(others > 0, sums / np.maximum(others, 1), values.mean())
    return bool(np.mean((predicted - values) ** 2) < (1 - _TELLS_ALONE) * values.var())


def untested_groupings(samples: Samples, rows: np.ndarray) -> Iterator[tuple[str, np.ndarray]]:
    """Those that the folds do not keep whole. If they do, validation has already asked the question."""
    folds = samples.folding.labels
    for heading, groups in groupings(samples, rows):
        labels = samples.own_labels[heading][samples.calibration_rows]
        if folds is None or len(set(zip(labels, folds, strict=True))) > len(set(labels)):
            yield heading, groups


def confounded(what: str, heading: str) -> Finding:
    """The finding, for a response or for the classes."""
    name = heading[:30]
    return Finding(
        "confounded",
        Weight.DOUBT,
        f"{what} can be told from the column {name} alone, so the model may have learnt {name} instead.",
        f"Measure samples that break the link, or validate by {name} (--folds). If the column only restates "
        "the answer, delete it.",
    )


def confounded_classes(result: ModelResult) -> list[Finding]:
    """One class that coincides with some labels is enough."""
    samples = result.samples
    rows = samples.one_row_each(samples.calibration_rows)
    memberships = samples.members[rows].T.astype(float)
    return [
        confounded("A class", heading)
        for heading, groups in untested_groupings(samples, rows)
        if any(tells(groups, values) for values in memberships)
    ]
