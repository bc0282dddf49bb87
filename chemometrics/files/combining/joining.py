"""Reference values beside their samples. A wrong partner spoils every figure, so doubt is a refusal."""

import re
from dataclasses import dataclass, replace
from itertools import compress, product

import numpy as np

from chemometrics.core.arrays import MAX_COLUMNS, check_size, counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import AS_REPORTED, label_key
from chemometrics.files.axes import counts_rows, is_numbering
from chemometrics.files.combining.names import numbers_in, partners
from chemometrics.files.headings import is_identifier
from chemometrics.files.part import Part
from chemometrics.files.table import Column, listed

BY_ORDER = "order"
_MOST_KEYS, _MOST_LISTED = 20, 200
_DATE = re.compile(r"\d{1,4}[-./]\d\d?[-./]\d{2,4}|\d\d?:\d\d")


@dataclass(frozen=True)
class _Match:
    ours: Column
    theirs: Column
    partners: list[list[int]]

    @property
    def count(self) -> int:
        return sum(map(bool, self.partners))

    def contradicts(self, other: "_Match") -> bool:
        pairs = zip(self.partners, other.partners, strict=True)
        return any(one and another and set(one).isdisjoint(another) for one, another in pairs)


def joined(left: Part, right: Part, wanted: str | None, notes: list[str]) -> Part:
    """`wanted` is the column that the user says holds the names."""
    check_size(left.rows + 1, left.width + right.width, "The files together")
    match = _best_match(left, right, wanted)
    details: list[str] = []
    if match is None:
        added = right.table().columns
        notes.append(_by_order(left, right, wanted))
    else:
        index = _index(left, right, match, notes)
        names = np.append(match.theirs.texts(), "")[index].tolist()
        details = [
            f'Matched "{ours}" to "{theirs}" of {right.source}.'
            for ours, theirs in dict.fromkeys(zip(match.ours.texts(), names, strict=True))
            if theirs and ours != theirs
        ]
        added = [
            replace(
                each, values=np.append(each.values, "" if each.is_text else np.nan)[index], partners=names
            )
            for each in right.table().columns
            if each is not match.theirs
        ]
    prefix = "" if right.has_header else f"{right.source.rpartition('.')[0] or right.source} "
    added = [
        replace(each, name=prefix + each.title if prefix else each.name, is_joined=True) for each in added
    ]
    keys = {label_key(each.name) for each in added}
    is_kept = [not (each.is_embedded and label_key(each.name) in keys) for each in left.others]
    if not all(is_kept):
        notes.append(
            f"The values of {right.source} replace those of the same name in the spectra's own files."
        )
    return replace(
        left,
        others=[*compress(left.others, is_kept), *added],
        places=[*compress(left.places, is_kept), *[MAX_COLUMNS] * len(added)],
        details=left.details + details,
    )


def shared_names(left: Part, right: Part) -> int:
    """How many of the right's rows are named in the left."""
    matches = _matches(_possible_keys(left), _possible_keys(right))
    return max((len({place for found in match.partners for place in found}) for match in matches), default=0)


def _is_whole(column: Column) -> bool:
    return not column.is_text and not (column.values % 1 > 0).any()


def _is_distinct(column: Column) -> bool:
    names = [name for name in column.texts() if name]
    return 2 * len(set(names)) > len(names)


def _is_counter(column: Column) -> bool:
    return not column.is_text and counts_rows(column.values)


def _possible_keys(part: Part) -> list[Column]:
    ends = part.others[:_MOST_KEYS] + part.others[_MOST_KEYS:][-_MOST_KEYS:]

    def could_number(column: Column) -> bool:
        is_placed = column is ends[0] or (_is_whole(column) and part.width <= 2 * _MOST_KEYS)
        return is_placed and part.width > 1 and _is_distinct(column)

    keys = [each for each in ends if _is_named(each) or could_number(each)]
    return [each for each in keys if not (each.is_embedded or each.title.endswith(AS_REPORTED))]


def _is_named(column: Column) -> bool:
    """Unlike numbers that may as well be results."""
    return column.is_text or is_identifier(column.name)


def _name_columns(part: Part) -> list[Column]:
    """Those that are surely there to tell samples apart, unlike classes, dates and results."""

    def has_names(column: Column) -> bool:
        if is_identifier(column.name):
            return True
        if column.is_text:
            return _is_distinct(column) and not all(map(_DATE.match, column.texts()))
        is_serial = np.fmin.reduce(column.values) >= 1000 or is_numbering(column.values)
        return column is part.others[0] and is_serial and _is_whole(column) and part.rows > 2

    return [*filter(has_names, _possible_keys(part)[not part.has_own_names :])]


def _matches(ours: list[Column], theirs: list[Column], *, is_told: bool = False) -> list[_Match]:
    found = []
    for one, other in product(ours, theirs):
        is_alike = label_key(one.name) == label_key(other.name)
        is_sure = is_told or (_is_named(one) and _is_named(other))
        if is_sure or is_alike or _is_named(one) or _is_named(other):
            match = _Match(one, other, partners(one.texts(), other.texts()))
            # Some results will equal some numbers of samples by chance.
            is_enough = 2 * match.count > min(len(one.values), len(other.values))
            if match.count and (is_sure or is_enough):
                found.append(match)
    return found


def _best_match(left: Part, right: Part, wanted: str | None) -> _Match | None:
    if wanted:
        return _told_match(left, right, wanted)
    names = _name_columns(left), _name_columns(right)
    real = [[each for each in side if not _is_counter(each)] for side in names]
    matches = _matches(_possible_keys(left), _possible_keys(right))
    if all(real):
        matches = [each for each in matches if not _rests_on_a_count(each)]
    matches = [each for each in matches if is_identifier(each.theirs.name) or _is_distinct(each.theirs)] or [
        each for each in matches if all(names) or max(map(len, each.partners)) == 1
    ]
    if matches:
        return _undisputed(matches, right)
    if not all(names):
        return _match_of_numbers(left, right, names)
    if len(names[1]) == 1 and _is_whole(names[1][0]) and (numbers := numbers_in(names[0][0].texts())):
        match = _Match(names[0][0], names[1][0], partners(numbers, names[1][0].texts()))
        if match.count == min(left.rows, right.rows):
            return match
    raise _no_partners(left, right, (real[0] or names[0])[0], (real[1] or names[1])[0])


def _match_of_numbers(left: Part, right: Part, names: tuple[list[Column], list[Column]]) -> _Match | None:
    """Whole numbers that start a table may name its samples, whatever their heading. None joins by order."""
    sides = []
    for part, known in zip((left, right), names, strict=True):
        first = part.others[0] if part.others and part.places[0] == 0 else None
        is_possible = first and part.width > 1 and _is_whole(first) and len(set(first.texts())) == part.rows
        sides.append(known[0] if known else first if is_possible else None)
    ours, theirs = sides
    if ours is None or theirs is None or (_is_counter(theirs) and not names[1]):
        return None
    our_numbers, their_numbers = (numbers_in(side.texts()) or side.texts() for side in (ours, theirs))
    match = _Match(ours, theirs, partners(our_numbers, their_numbers))
    if match.count == min(left.rows, right.rows) > 2:
        return match
    if _is_counter(ours) or _is_counter(theirs):
        return None
    doubtful, part = (ours, left) if names[1] else (theirs, right)
    raise ChemometricsError(
        f"The numbers under {doubtful.title} in {part.source} may name the samples, or be results. Give "
        "--match "
        f'"{doubtful.title}" if they are names, or --match {BY_ORDER} if the rows are in the same order.'
    )


def _rests_on_a_count(match: _Match) -> bool:
    """Beside real names, a count of the rows meets only plain numbers that are said to be names."""
    if _is_counter(match.ours):
        return _is_counter(match.theirs) or not _is_named(match.theirs)
    pairs = zip(match.ours.texts(), match.partners, strict=True)
    return _is_counter(match.theirs) and not all(name.isdecimal() for name, found in pairs if found)


def _told_match(left: Part, right: Part, wanted: str) -> _Match | None:
    ours, theirs = (
        [each for each in part.others if label_key(each.name) == label_key(wanted)] for part in (left, right)
    )
    if not ours and not theirs:
        if label_key(wanted) == BY_ORDER:
            return None
        right.table().column(wanted, "--match")
    matches = _matches(ours, theirs, is_told=True) or _matches(
        _possible_keys(left) if theirs else ours, theirs or _possible_keys(right), is_told=True
    )
    names = _name_columns(left)
    if not matches and theirs and names and (numbers := numbers_in(names[0].texts())):
        matches = [_Match(names[0], theirs[0], partners(numbers, theirs[0].texts()))]
    if not any(match.count for match in matches):
        shown = (names or left.table().columns)[0] if theirs else ours[0]
        raise _no_partners(left, right, shown, (theirs or _name_columns(right) or right.table().columns)[0])
    return max(matches, key=lambda match: (match.count, match.ours.is_text))


def _undisputed(matches: list[_Match], right: Part) -> _Match:
    """Beside a column of real names, numbers that match too are results that do so by chance."""
    most = max(match.count for match in matches)
    named = [each for each in matches if _is_named(each.theirs)]
    if any(2 * each.count >= most and not _is_counter(each.theirs) for each in named):
        matches = named
    best = max(matches, key=lambda each: (each.count, each.theirs.is_text, is_identifier(each.theirs.name)))
    for rival in matches:
        if 2 * rival.count >= best.count and rival.contradicts(best):
            one, other = (
                each.theirs if best.theirs is not rival.theirs else each.ours for each in (best, rival)
            )
            raise ChemometricsError(
                f"The samples of {right.source} can be matched by {one.title} or by {other.title}, with "
                f'different results. Say which with --match, such as --match "{other.title}".'
            )
    return best


def _no_partners(left: Part, right: Part, ours: Column, theirs: Column) -> ChemometricsError:
    return ChemometricsError(
        f"{left.source} ({listed(ours.texts(), 3)}) and {right.source} ({listed(theirs.texts(), 3)}) have no "
        f"sample name in common. Name the column that has them with --match, or give --match {BY_ORDER} if "
        "their rows are in the same order."
    )


def _by_order(left: Part, right: Part, wanted: str | None) -> str:
    nameless = next((part.source for part in (right, left) if not _name_columns(part)), "")
    if left.rows != right.rows:
        raise ChemometricsError(
            f"{left.source} has {counted(left.rows, 'row')} and {right.source} has {right.rows:,}, with "
            "other columns. To be matched, each needs a column of the samples' names; --match says which."
        )
    reason = "as asked" if wanted else f"as {nameless} has no sample names"
    return (
        f"Put {right.source} beside {left.source} row by row, {reason}. Check that their order is the same."
    )


def _index(left: Part, right: Part, match: _Match, notes: list[str]) -> list[int]:
    """For each row of the left, its row in the right, or -1."""
    ours, theirs = match.ours.texts(), match.theirs.texts()
    if [*map(label_key, ours)] == [*map(label_key, theirs)]:
        notes.append(f"Put {right.source} beside {left.source}; they list the same samples.")
        return [*range(len(ours))]
    for name, found in zip(ours, match.partners, strict=True):
        if len(found) > 1:
            spellings = [*dict.fromkeys(theirs[place] for place in found)]
            spelt = "" if spellings == [name] else f" (as {listed(spellings)})"
            raise ChemometricsError(
                f'{right.source} has "{name}" more than once{spelt} in {match.theirs.title}, so its rows '
                "cannot be matched. Keep one, or choose another column with --match."
            )
    index = [found[0] if found else -1 for found in match.partners]
    respelt = [
        f"{name} to {theirs[row]}"
        for name, row in zip(ours, index, strict=True)
        if row >= 0 and name != theirs[row]
    ]
    note = f"Matched the rows of {right.source} to {left.source} by the names in {match.theirs.title}"
    if respelt:
        note += f" ({listed(respelt, 4)}{'; the sheet Source lists them all' if len(respelt) > 4 else ''})"
    notes.append(f"{note}.")
    used = set(index)
    for part, alone, fate in (
        (
            right,
            [name for name, row in zip(ours, index, strict=True) if row < 0],
            "those cells are left empty",
        ),
        (
            left,
            [name for row, name in enumerate(theirs) if row not in used],
            f"those rows of {right.source} are left out",
        ),
    ):
        if alone:
            shown = listed([name or "one with no name" for name in alone], _MOST_LISTED)
            notes.append(f"{part.source} lacks {counted(len(alone), 'sample')} ({shown}); {fate}.")
    return index
