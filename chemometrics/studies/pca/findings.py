"""Whether the samples of a PCA are of one population."""

import numpy as np

from chemometrics.core.arrays import Floats, counted
from chemometrics.core.inference import f_tail
from chemometrics.studies.declared.roles import CLASS
from chemometrics.studies.findings import Finding, Weight
from chemometrics.studies.models.findings import confounding, later_rows, set_aside
from chemometrics.studies.models.findings.chance import FEWEST_TO_JUDGE
from chemometrics.studies.models.screening import CLEAR_EXCESS
from chemometrics.studies.pca import grouping
from chemometrics.studies.pca.result import PcaResult

_MOST_SEARCHED = 5  # components
_FEWEST_FOR_GROUPS = 8
_GROUPS_DIFFER = 0.5  # the share of a component's variation that lies between them
_GROUPS_MAY_DIFFER = 0.25


def explained(result: PcaResult) -> Finding:
    """How much of X the components hold."""
    return Finding(
        "explained",
        Weight.GOOD,
        f"With {counted(result.counts.used, 'component')} the model explains {result.calibration.share:.1%} "
        f"of the variation, and predicts {result.validation.share:.1%} of that in samples left out.",
    )


def too_few(result: PcaResult) -> Finding | None:
    """Groups and outliers do not show among a handful."""
    count = result.samples.count(result.samples.calibration_rows)
    if count >= FEWEST_TO_JUDGE:
        return None
    sentence = f"{counted(count, 'sample')} are too few to show groups or outliers reliably."
    return Finding(
        "too-few", Weight.DOUBT, sentence, f"Take at least {FEWEST_TO_JUDGE}. Scans of one count as one."
    )


def _scores(result: PcaResult) -> tuple[np.ndarray, list[Floats]]:
    """A row of each ordinary sample, and their scores on the first components, in use or not."""
    samples = result.samples
    is_ordinary = result.screening.ordinary(samples.calibration_rows)
    rows = samples.calibration_rows[is_ordinary]
    count = min(max(result.counts.used, result.counts.suggested, 2), _MOST_SEARCHED)
    T = result.widest.T[is_ordinary, :count]
    return samples.one_row_each(rows), [samples.averaged(rows, column) for column in T.T]


def groups(result: PcaResult) -> Finding | None:
    """Samples that fall apart along a component."""
    rows, scores = _scores(result)
    if len(rows) < _FEWEST_FOR_GROUPS:
        return None
    splits = [grouping.best_split(column) for column in scores]
    place = int(np.argmin([split.p for split in splits]))
    split = splits[place]
    if split.p > result.risks.of_alarm / len(scores):
        return _slanting_groups(result, rows, scores)
    # Each component has two tests, and half of the risk is kept for the other findings.
    is_sure = split.p < result.risks.of_alarm / (4 * len(scores))
    smaller = min(rows[split.is_high], rows[~split.is_high], key=len)
    return Finding(
        "groups",
        Weight.FAULT if is_sure else Weight.DOUBT,
        f"Along PC{place + 1}, {len(smaller):,} of the {len(rows):,} samples "
        f"{'lie' if is_sure else 'seem to lie'} apart from the others.",
        "Find what sets them apart, with the scores and the loadings, and study each group by itself.",
        result.samples.names_of(smaller),
    )


def _slanting_groups(result: PcaResult, rows: np.ndarray, scores: list[Floats]) -> Finding | None:
    groups = grouping.groups_in_any_direction(np.column_stack(scores))
    if groups is None:
        return None
    return Finding(
        "groups",
        Weight.DOUBT,
        f"The samples seem to fall into {groups.max() + 1} groups, which part across the components.",
        "Find what sets them apart, with the scores and the loadings, and study each group by itself.",
        result.samples.names_of(rows[groups == np.bincount(groups).argmin()]),
    )


def labelled_groups(result: PcaResult) -> list[Finding]:
    """Classes, or the labels of one of the user's columns, that differ along a component."""
    samples = result.samples
    rows, scores = _scores(result)
    groupings = list(confounding.groupings(samples, rows))
    class_names, classes = np.unique(samples.classes[rows].astype(str), return_inverse=True)
    if 1 < len(class_names) <= len(rows) / 2:
        groupings.insert(0, confounding.Grouping(CLASS, np.ones(len(rows), bool), classes))
    findings = []
    for heading, kept, numbers in groupings:
        shares = [grouping.share_between(numbers, column[kept]) for column in scores]
        share = min(max(shares), 1 - 1e-12)
        between = int(numbers.max())
        within = len(numbers) - between - 1
        p = f_tail(share / between / ((1 - share) / within), between, within)
        if share >= _GROUPS_MAY_DIFFER and p < result.risks.of_alarm / (2 * len(scores) * len(groupings)):
            findings.append(
                Finding(
                    "labelled-groups",
                    Weight.FAULT if share >= _GROUPS_DIFFER else Weight.DOUBT,
                    f"The samples differ by {heading[:30]}, which accounts for {share:.0%} of "
                    f"PC{np.argmax(shares) + 1}.",
                    "Study each group by itself, or use PLS or SIMCA to tell them apart.",
                )
            )
    return findings


def unlike_tests(result: PcaResult) -> Finding | None:
    """Here a test set that is mostly unlike the calibration answers the question."""
    return later_rows.unlike_tests(result, if_most=Weight.FAULT)


def far_tests(result: PcaResult) -> Finding | None:
    """Single test samples that lie as far out as outliers do."""
    rows = result.samples.test_rows
    rows = rows[np.maximum(result.distances.t2.excess, result.distances.q.excess)[rows] > CLEAR_EXCESS]
    if not rows.size:
        return None
    sentence = f"Far from all the calibration's samples: {counted(len(rows), 'test sample')}."
    action = "Find what sets them apart; the Samples sheet gives the distances."
    return Finding("far-tests", Weight.DOUBT, sentence, action, result.samples.names_of(rows))


def excluded(result: PcaResult) -> Finding | None:
    """The answer is about the samples that remain."""
    return set_aside.excluded(result, np.zeros(len(result.excluded.rows), bool))
