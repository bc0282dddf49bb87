"""A column of labels, such as the day, that tells the answer by itself: the model may have learnt that."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.labels import WRITTEN_DATE
from chemometrics.studies.findings import Finding, Weight
from chemometrics.studies.models.result import ModelResult
from chemometrics.studies.models.samples import Samples

_TELLS_ALONE = 0.8  # the share of the variation that the labels predict
_SPARED = 0.1  # the share of the labels that may be wrong
_PERIODS = 10
_MOST_LEVELS = 10  # of a setting with decimals, such as a pH
_OF_TIME = re.compile(r"(?i)date|time|stamp|\b(day|week|month|run|order|sequence)s?\b")


class Grouping(NamedTuple):
    """How one column sorts some rows."""

    heading: str
    kept: np.ndarray  # which of the rows have a label
    groups: np.ndarray  # of those


def groupings(samples: Samples, rows: np.ndarray) -> Iterator[Grouping]:
    """Each of the user's columns that sorts most of these rows into a few groups."""
    for heading, all_labels in samples.own_labels.items():
        kept = all_labels[rows] != ""
        if 2 * kept.sum() > len(rows) and not _is_measured(heading, all_labels[rows][kept]):
            groups = _groups(heading, all_labels[rows][kept].astype(str))
            if 2 <= groups.max() + 1 <= len(groups) / 2:
                yield Grouping(heading, kept, groups)


def _is_measured(heading: str, labels: np.ndarray) -> bool:
    """Another result of the laboratory repeats its values only because they are rounded."""
    distinct = set(labels)
    if len(distinct) <= _MOST_LEVELS or _OF_TIME.search(heading):
        return False
    try:
        return not all(float(label).is_integer() for label in distinct)
    except ValueError:
        return False


def _groups(heading: str, labels: np.ndarray) -> np.ndarray:
    """Times that all differ are taken by the day, or else in periods."""
    days = [match[0] if (match := WRITTEN_DATE.match(label)) else label for label in labels]
    groups = np.unique(days, return_inverse=True)[1]
    if 2 * (groups.max() + 1) <= len(groups) or not _OF_TIME.search(heading):
        return groups
    try:
        times = labels.astype(float)
    except ValueError:
        return groups
    whole_days = np.unique(np.floor(times), return_inverse=True)[1]
    if 2 <= whole_days.max() + 1 <= len(times) / 2:
        return whole_days
    periods = min(_PERIODS, len(times) // 4)
    return np.unique(np.argsort(np.argsort(times)) * periods // len(times), return_inverse=True)[1]


def usual_size(errors: Floats) -> float:
    """Their root mean square, but for the largest few."""
    squares = np.sort(errors**2)
    return float(np.sqrt(squares[: len(squares) - int(_SPARED * len(squares))].mean()))


def levels_of(groups: np.ndarray, values: Floats) -> Floats:
    """For each value, the median of the others in its group, or of all if it is alone there."""
    levels = np.full(len(values), np.median(values))
    for group in np.flatnonzero(np.bincount(groups) > 1):
        rows = np.flatnonzero(groups == group)
        rows = rows[np.argsort(values[rows])]
        # Leaving one out moves the middle by half a place, away from it.
        middles = np.array([(len(rows) - 2) // 2, (len(rows) - 1) // 2])
        places = middles + (middles >= np.arange(len(rows))[:, None])
        levels[rows] = values[rows][places].mean(axis=1)
    return levels


def tells(groups: np.ndarray, values: Floats) -> bool:
    """Whether the others in its group predict each value well."""
    errors = values - levels_of(groups, values)
    # A wrong label must not hide it. Of a class's 0 and 1, the few that differ are all that there is to tell.
    is_membership = np.isin(values, (0, 1)).all()
    left = np.mean(errors**2) / 2 if is_membership else usual_size(errors) ** 2
    return bool(left < (1 - _TELLS_ALONE) * values.var())


def untested_groupings(samples: Samples, rows: np.ndarray) -> Iterator[Grouping]:
    """Those that the folds do not keep whole. If they do, validation has already asked the question."""
    folds = samples.folding.labels
    for grouping in groupings(samples, rows):
        if folds is None:
            yield grouping
            continue
        their_folds = folds[np.searchsorted(samples.calibration_rows, rows[grouping.kept])]
        if len(set(zip(grouping.groups, their_folds, strict=True))) > grouping.groups.max() + 1:
            yield grouping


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
        for heading, kept, groups in untested_groupings(samples, rows)
        if any(tells(groups, values[kept]) for values in memberships)
    ]
