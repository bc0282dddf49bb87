"""Which rows are one physical sample. Validated apart, its scans would predict each other."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.labels import label_key
from chemometrics.core.scan_names import without_ending
from chemometrics.studies.models.neighbours import MOST_NEIGHBOURS, Neighbours, nearest, views

_MOST_SCANS = MOST_NEIGHBOURS - 1  # of a sample, unless equal references show more
_MOST_WITH_EQUAL_REFERENCES = 50
_FEWEST_GROUPS = 5
_NEARLY_ALL = 0.8
_TIGHT = 0.4  # the distance within a sample, over that to the next
_FEWEST_TWINS = 3
_MORE_TWINS = 0.4  # of the test's rows
_COPY = 0.005  # of the usual distance to a row's neighbourhood
_FEWEST_FOR_COPIES = 10  # variables; two samples may well agree in fewer


@dataclass(frozen=True, eq=False)
class Evidence:
    """The rows of the calibration and the test."""

    names: list[str]
    stated: list[str]  # in the column Scan of
    X: Floats
    is_spectrum: bool
    Y: Floats
    classes: np.ndarray
    is_test: np.ndarray

    @cached_property
    def answers(self) -> np.ndarray:
        """Equal for rows whose references and class are."""
        texts = [f"{name} {values}" for name, values in zip(self.classes, self.Y.tolist(), strict=True)]
        return numbered(texts)

    @cached_property
    def views(self) -> list[Floats]:
        """X, for finding neighbours."""
        return views(self.X, is_spectrum=self.is_spectrum)

    @property
    def is_free(self) -> np.ndarray:
        """The rows of which nobody has said what sample they are."""
        return np.array(self.stated, object) == ""


@dataclass(frozen=True)
class Scans:
    """What each row is a scan of; empty for one that has no name and stands alone."""

    samples: list[str]
    are_inferred: bool  # some rows of different names were joined
    doubt: str  # why rows may yet be scans of one sample; empty if there is no reason to think so


def find_scans(evidence: Evidence) -> Scans:
    """As stated, or else by name; then by the names' endings, and by copies."""
    as_given = [stated or name for stated, name in zip(evidence.stated, evidence.names, strict=True)]
    if not evidence.is_free.any():
        return Scans(as_given, are_inferred=False, doubt="")
    samples, doubt = _by_endings(evidence, as_given)
    if not doubt and samples != as_given:
        samples = _by_endings(evidence, samples, only_if_equal=True)[0]  # as in S1_a_2
    neighbours = [nearest(view, numbered(samples), evidence.is_test) for view in evidence.views]
    with_copies = _with_copies(evidence, samples, neighbours[0])
    if with_copies != samples:
        neighbours = [nearest(view, numbered(with_copies), evidence.is_test) for view in evidence.views]
    doubt = doubt or _doubt_without_names(evidence, numbered(with_copies), neighbours)
    return Scans(with_copies, numbered(with_copies).max() < numbered(as_given).max(), doubt)


def numbered(names: list[str]) -> np.ndarray:
    """A row without a name has a number to itself."""
    numbers: dict[str | int, int] = {}
    return np.array(
        [numbers.setdefault(label_key(name) or row, len(numbers)) for row, name in enumerate(names)]
    )


def _by_endings(
    evidence: Evidence, samples: list[str], *, only_if_equal: bool = False
) -> tuple[list[str], str]:
    """S1_1 and S1_2 are one sample if their references are equal, or their spectra nearly so."""
    stems = [name[: len(without_ending(name))] or name for name in samples]
    stems = [
        stem if is_free else name
        for stem, name, is_free in zip(stems, samples, evidence.is_free, strict=True)
    ]
    numbers = numbered(samples)
    by_stem: dict[int, list[int]] = {}
    for row, number in enumerate(numbered(stems).tolist()):
        by_stem.setdefault(number, []).append(row)
    groups = [rows for rows in by_stem.values() if np.ptp(numbers[rows])]
    has_references = evidence.Y.shape[1] > 0
    equal = [
        rows
        for rows in groups
        if has_references and len(rows) <= _MOST_WITH_EQUAL_REFERENCES and not np.ptp(evidence.answers[rows])
    ]
    possible = [rows for rows in groups if _could_be_scans(evidence, rows)]
    doubt = ""
    if only_if_equal:
        chosen = equal
    elif 2 * len(equal) > len(groups):
        chosen = equal + possible  # the endings mean scans here, even where a reference was typed differently
    else:
        share, is_tight = _likeness(evidence, possible, numbers)
        is_sure = share >= _NEARLY_ALL and is_tight and not has_references
        chosen = possible if is_sure else equal
        if not is_sure and share >= 0.5 and (is_tight or not has_references):
            doubt = "Rows whose names differ only in their endings have like values too."
    joined = list(samples)
    for rows in chosen:
        for row in rows:
            joined[row] = stems[row]
    return joined, doubt


def _could_be_scans(evidence: Evidence, rows: list[int]) -> bool:
    """Olive 1 to Olive 9 are a class, and no sample."""
    classes = evidence.classes
    is_whole_class = classes[rows[0]] != "" and np.sum(classes == classes[rows[0]]) <= len(rows)
    return len(rows) <= _MOST_SCANS and len(set(classes[rows])) == 1 and not is_whole_class


def _likeness(evidence: Evidence, groups: list[list[int]], numbers: np.ndarray) -> tuple[float, bool]:
    """The share of their rows whose nearest is of their own group, and whether that is much the nearest."""
    if len(groups) < _FEWEST_GROUPS:
        return 0.0, False
    group_of = -1 - np.arange(len(numbers))
    for number, rows in enumerate(groups):
        group_of[rows] = number
    likenesses = []
    for view in evidence.views:
        found = nearest(view, numbers, evidence.is_test)
        is_grouped = group_of[found.asked] >= 0
        if not is_grouped.any():
            return 0.0, False
        is_own = (group_of[found.rows] == group_of[found.asked, None])[is_grouped]
        distances = found.distances[is_grouped]
        within = np.median(np.where(is_own, distances, np.inf).min(axis=1))
        between = np.median(np.where(is_own, np.inf, distances).min(axis=1))
        likenesses.append((float(is_own[:, 0].mean()), bool(within < _TIGHT * between)))
    return max(likenesses)


def _with_copies(evidence: Evidence, samples: list[str], neighbours: Neighbours) -> list[str]:
    """A spectrum that is there twice, perhaps rounded, is one sample under any names."""
    if evidence.X.shape[1] < _FEWEST_FOR_COPIES:
        return samples
    first_rows: dict[bytes, int] = {}
    pairs = [
        (first_rows.setdefault(values.tobytes(), row), row) for row, values in enumerate(evidence.views[0])
    ]
    finite = np.where(np.isinf(neighbours.distances), 0, neighbours.distances)
    is_near = neighbours.distances[:, 0] < _COPY * np.median(finite.max(axis=1))
    is_near &= evidence.answers[neighbours.asked] == evidence.answers[neighbours.rows[:, 0]]
    pairs += zip(neighbours.asked[is_near].tolist(), neighbours.rows[is_near, 0].tolist(), strict=True)

    joined = np.array(samples, object)
    is_free = evidence.is_free
    for pair in pairs:
        kept, other = sorted(pair, key=lambda row: (is_free[row], row))
        if kept != other and is_free[other]:
            joined[kept] = joined[kept] or f"copy {kept + 1}"
            joined[(joined == joined[other]) & is_free if joined[other] else other] = joined[kept]
    return joined.tolist()


def _doubt_without_names(evidence: Evidence, numbers: np.ndarray, all_neighbours: list[Neighbours]) -> str:
    """Scans whose names say nothing still share their references, or lie in tight clumps."""
    rows = np.unique(numbers, return_index=True)[1]
    rows = rows[evidence.is_free[rows]]
    if evidence.Y.shape[1] and _are_repeated(evidence.answers[rows]):
        return "Several rows share each reference value."
    if evidence.Y.shape[1] and any(_test_has_twins(evidence, neighbours) for neighbours in all_neighbours):
        return "Many test rows have both the reference and nearly the spectrum of a calibration row."
    sizes = np.unique(evidence.classes.astype(str), return_counts=True)[1]
    most = min(_MOST_SCANS, len(numbers) // _FEWEST_GROUPS, sizes.min() // 2)
    for neighbours in all_neighbours:
        distances = neighbours.distances[evidence.is_free[neighbours.asked], :most]
        has_gap = (distances[:, :-1] < _TIGHT * distances[:, 1:]) & np.isfinite(distances[:, 1:])
        if len(distances) >= 2 * _FEWEST_GROUPS and (has_gap.mean(axis=0) >= _NEARLY_ALL).any():
            return "The rows lie in small, tight clumps."
    return ""


def _test_has_twins(evidence: Evidence, neighbours: Neighbours) -> bool:
    """Far more often than the calibration's rows have among themselves, as with rounded or planned values."""
    is_candidate = ~evidence.is_test[neighbours.rows] & np.isfinite(neighbours.distances)
    nearest_rows = np.take_along_axis(neighbours.rows, is_candidate.argmax(axis=1)[:, None], axis=1)[:, 0]
    has_reference = ~np.isnan(evidence.Y[neighbours.asked]).all(axis=1)
    has_twin = is_candidate.any(axis=1) & has_reference
    has_twin &= evidence.answers[nearest_rows] == evidence.answers[neighbours.asked]
    is_test = evidence.is_test[neighbours.asked]
    of_test = has_twin[is_test & evidence.is_free[neighbours.asked]]
    if of_test.sum() < _FEWEST_TWINS or is_test.all():
        return False
    return bool(of_test.mean() > _MORE_TWINS + 2 * has_twin[~is_test].mean())


def _are_repeated(answers: np.ndarray) -> bool:
    """In runs of neighbouring rows, or in any order if nearly all occur equally often."""
    counts = np.unique(answers, return_counts=True)[1]
    if len(counts) < _FEWEST_GROUPS:
        return False
    if counts.min() > 1 and np.count_nonzero(np.diff(answers)) + 1 == len(counts):
        return True
    usual = np.bincount(counts).argmax()
    return bool(len(counts) >= 2 * _FEWEST_GROUPS and usual > 1 and np.mean(counts == usual) >= _NEARLY_ALL)
