"""Which of further rows a report has already: a log that has grown repeats its old lines."""

import re
from dataclasses import dataclass, replace

import numpy as np

from chemometrics.core.arrays import Floats, counted
from chemometrics.core.labels import label_key, label_text
from chemometrics.files.table import listed
from chemometrics.reports.selection.draft import Draft, Further, picked_rows
from chemometrics.studies.columns import Use
from chemometrics.studies.declared.roles import CLASS, OPERATOR, PART, PREDICT, ROLE, RUN, SAMPLE
from chemometrics.studies.ordering import true_order
from chemometrics.studies.records import Records

_KEPT_BITS = 30  # of a number; a spreadsheet may have rounded its last digits
_BY_CHANCE = 1e-3  # that any run of new rows equals one of the old
_MOST_WEIGHED = 12  # columns
_NEARLY_ALL = 0.9
_AT_THE_END = 1e-2  # the chance that a whole file equals the report's last rows
_OCCASION = re.compile(r"(?i)date|datum|time|zeit|\b(day|week|shift|lot|batch|charge|file)s?\b")

Pairs = dict[int, int]  # a new row, and the old one that it repeats


@dataclass(frozen=True)
class Merged:
    """The report's rows with what the further ones add to them, and the further rows that are new."""

    old: Records
    new: Records
    notes: list[str]


def without_repeats(draft: Draft, further: Further) -> Merged:
    """A row is known by its name and values together or, without names, by a run of equal rows."""
    old = draft.records
    new = further.records
    is_design = RUN in draft.kind.labels
    compared = [Use.VARIABLE, Use.RESPONSE] if is_design else [Use.VARIABLE]
    columns = [old.column(heading) for heading, use in draft.uses if use in compared]
    old_codes, new_codes = _codes(
        old, new, columns, [old.find(PART), old.find(OPERATOR), *_occasions(old, new)]
    )
    old_names, new_names = (_names(records) if further.has_names else [] for records in (old, new))

    pairs = _by_name(old_names, new_names, old_codes, new_codes)
    if pairs is None and not draft.kind.keeps_order:
        pairs = _if_either_holds_the_other(old_codes, new_codes)
    if pairs is None:
        pairs = _by_runs(true_order(old), old_codes, new_codes, _surprises(old, new, columns))
    pairs |= _grown_rows(old, new, columns, pairs, old_names, new_names)

    kept = [row for row in range(len(new)) if row not in pairs]
    notes = (
        [f"{counted(len(pairs), 'row')} of the files: already in the report, and not added again."]
        if pairs
        else []
    )
    old, remarks = _completed(draft, new, pairs, columns)
    known = set(old_names) - {""}
    as_written = new.labels(new.find(SAMPLE), np.zeros(len(new), bool))
    namesakes = [as_written[row] for row in kept if new_names and new_names[row] in known]
    if pairs and namesakes:
        remarks.append(f"Added with other values under a name that was there already: {listed(namesakes)}.")
    if not pairs and [old_codes[row] for row in true_order(old)[-len(new) :]] == new_codes and not new_names:
        remarks.append(
            "The new rows equal the report's last ones. If you gave that file before, delete them."
        )
    new = picked_rows(new, kept)
    return Merged(old, new if further.has_names else _numbered_on(old, new), notes + remarks)


def _occasions(old: Records, new: Records) -> list[int]:
    """The own columns, such as Date or Lot, by which both tables tell rows of equal values apart."""
    return [
        column
        for column in sorted(old.own)
        if _OCCASION.search(str(old.header[column]))
        and 2 * old.filled[:, column].sum() > len(old)
        and new.filled[:, column].any()
    ]


def _rounded(numbers: Floats) -> Floats:
    mantissas, exponents = np.frexp(numbers)
    return np.where(
        np.isnan(numbers),
        np.nan,
        np.ldexp(np.round(mantissas * 2.0**_KEPT_BITS), exponents - _KEPT_BITS) + 0.0,
    )


def _codes(old: Records, new: Records, columns: list[int], labels: list[int | None]) -> list[list[int]]:
    """For each table, numbers that are equal for equal rows."""
    codes: dict[tuple[bytes, tuple[str, ...]], int] = {}
    both = []
    for records in (old, new):
        worded = {column for _, column in records.texts} if RUN in map(str, records.header) else set()
        unchecked = np.zeros(len(records), bool)
        texts = [records.labels(column, unchecked) for column in (*labels, *sorted(worded & set(columns)))]
        rows = zip(_rounded(records.numbers[:, columns]), *texts, strict=True)
        both.append(
            [
                codes.setdefault((values.tobytes(), tuple(map(label_key, words))), len(codes))
                for values, *words in rows
            ]
        )
    return both


def _names(records: Records) -> list[str]:
    return [label_key(name) for name in records.labels(records.find(SAMPLE), np.zeros(len(records), bool))]


def _paired(old_keys: list, new_keys: list) -> Pairs:
    """Each old row stands for one new row at most."""
    waiting: dict[object, list[int]] = {}
    for row, key in reversed(list(enumerate(old_keys))):
        waiting.setdefault(key, []).append(row)
    return {row: waiting[key].pop() for row, key in enumerate(new_keys) if waiting.get(key)}


def _by_name(
    old_names: list[str], new_names: list[str], old_codes: list[int], new_codes: list[int]
) -> Pairs | None:
    """None if the names cannot tell: there are none, or they come round again, as 1 to 20 each day."""
    if not any(old_names) or not any(new_names):
        return None
    pairs = _paired(
        list(zip(old_names, old_codes, strict=True)), list(zip(new_names, new_codes, strict=True))
    )
    namesakes = len(_paired(old_names, new_names))
    are_names_reused = len(pairs) + 1 < _NEARLY_ALL * namesakes or len(pairs) < namesakes / 2
    are_values_common = 2 * len(set(old_codes)) < len(old_codes) and 2 * len(set(old_names)) < len(old_names)
    return None if are_names_reused or are_values_common else pairs


def _if_either_holds_the_other(old_codes: list[int], new_codes: list[int]) -> Pairs | None:
    pairs = _paired(old_codes, new_codes)
    return pairs if len(pairs) == min(len(old_codes), len(new_codes)) >= 5 else None


def _surprises(old: Records, new: Records, columns: list[int]) -> Floats:
    """For each new row, minus the logarithm of the chance that another row has its values."""
    surprises = np.zeros(len(new))
    for column in columns[:_MOST_WEIGHED]:
        values = np.nan_to_num(_rounded(np.r_[old.numbers[:, column], new.numbers[:, column]]))
        _, places, counts = np.unique(values, return_inverse=True, return_counts=True)
        surprises += np.log(len(values) / counts[places[len(old) :]])
    return surprises


def _by_runs(order: np.ndarray, old_codes: list[int], new_codes: list[int], surprises: Floats) -> Pairs:
    """Runs too long to be chance, or the whole of the old table at the start of the new."""
    # As texts, in which finding a run is quick.
    old_text = "".join(chr(old_codes[row]) for row in order)
    new_text = "".join(map(chr, new_codes))
    if new_text.startswith(old_text[: max(len(old_text) - 1, 3)]):
        surprises = np.r_[np.inf, surprises[1:]]
    totals = np.r_[0, np.cumsum(np.minimum(surprises, 1e6))]
    is_the_end = len(new_text) > 1 and old_text.endswith(new_text) and totals[-1] > -np.log(_AT_THE_END)
    if is_the_end:
        return dict(enumerate(order[-len(new_text) :].tolist()))
    enough = np.log(len(old_text) * len(new_text) / _BY_CHANCE)
    pairs = {}
    row = 0
    while (end := int(np.searchsorted(totals, totals[row] + enough))) <= len(new_text):
        place = old_text.find(new_text[row:end])
        if place < 0:
            row += 1
        while 0 <= place < len(old_text) and row < len(new_text) and old_text[place] == new_text[row]:
            pairs[row] = int(order[place])
            row += 1
            place += 1
    return pairs


def _grown_rows(
    old: Records, new: Records, columns: list[int], pairs: Pairs, old_names: list[str], new_names: list[str]
) -> Pairs:
    """The last subgroup of a log may have gained readings."""
    if not pairs or not len(old):
        return {}
    last = int(true_order(old)[-1])
    row = max(pairs) + 1
    if last in pairs.values() or row == len(new) or (old_names and old_names[last] != new_names[row]):
        return {}
    before, now = _rounded(old.numbers[last, columns]), _rounded(new.numbers[row, columns])
    is_there = ~np.isnan(before)
    return {row: last} if is_there.any() and (before[is_there] == now[is_there]).all() else {}


def _completed(draft: Draft, new: Records, pairs: Pairs, columns: list[int]) -> tuple[Records, list[str]]:
    """An old row takes what it lacked, such as a reference that has come from the laboratory since."""
    old = draft.records
    references = [
        column for heading in (*draft.responses, CLASS) if (column := old.find(heading)) is not None
    ]
    numbers = old.numbers.copy()
    texts = dict(old.texts)
    role = old.column(ROLE)
    gainers = 0
    differing = []
    for row, old_row in pairs.items():
        is_lacking = new.filled[row, : len(old.header)] & ~old.filled[old_row]
        gained = [column for column in np.flatnonzero(is_lacking).tolist() if column in references + columns]
        for column in gained:
            numbers[old_row, column] = new.numbers[row, column]
            if (row, column) in new.texts:
                texts[old_row, column] = new.texts[row, column]
        if set(gained) & set(references) and label_key(texts.get((old_row, role), PREDICT)) == PREDICT:
            texts[old_row, role] = new.texts[row, role]
        gainers += bool(gained)
        both = [column for column in references if new.filled[row, column] and old.filled[old_row, column]]
        if any(label_key(new.cell(row, one)) != label_key(old.cell(old_row, one)) for one in both):
            name = old.cell(old_row, named) if (named := old.find(SAMPLE)) else None
            differing.append(label_text(name) if name else f"row {old.sheet_row(old_row)}")
    notes = []
    if gainers:
        notes.append(f"Of those, {gainers:,} gained values that the report lacked.")
    if differing:
        notes.append(
            f"The files have another reference for {listed(differing)}. The report's own stays; correct it "
            "on Data if it is wrong."
        )
    return replace(old, numbers=numbers, texts=texts), notes


def _numbered_on(old: Records, new: Records) -> Records:
    """Rows that have no names of their own go on from the report's last number."""
    column = old.find(SAMPLE) or old.find(RUN)
    if column is None or np.isnan(old.numbers[:, column]).all():
        return new
    numbers = new.numbers.copy()
    numbers[:, column] = np.nanmax(old.numbers[:, column]) + 1 + np.arange(len(new))
    return replace(
        new, numbers=numbers, texts={at: text for at, text in new.texts.items() if at[1] != column}
    )
