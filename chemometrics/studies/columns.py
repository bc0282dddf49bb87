"""What each column of a table is for. A column is known by its heading, never by its position."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from itertools import groupby
from typing import TypeAlias

import numpy as np

from chemometrics.core.labels import AS_REPORTED, WRITTEN_DATE, label_key, label_text
from chemometrics.core.wavelengths import plain_numbers
from chemometrics.studies.declared.forms import Kind
from chemometrics.studies.declared.roles import BOOKKEEPING, ROLE
from chemometrics.studies.findings import Finding, Weight, some
from chemometrics.studies.records import Records

Heading: TypeAlias = float | str


class Use(Enum):
    """The values are the words of a report's Columns sheet."""

    LABEL = "label"  # Role, Sample and the like, whose headings say what they are
    RESPONSE = "response"
    VARIABLE = "variable"
    OWN = "own"


Uses: TypeAlias = Sequence[tuple[Heading, Use]]


@dataclass(frozen=True)
class Assigned:
    """A table that knows the user's own columns, with the headings of its responses."""

    records: Records
    responses: Sequence[Heading]
    remarks: list[Finding]
    renamed: dict[str, str] = field(default_factory=dict)  # from a response's old name to its new one


def assign_columns(kind: Kind, records: Records, uses: Uses, responses: Sequence[Heading]) -> Assigned:
    """By the declared `uses`. Without any, the `responses` are as given, and columns of words are own."""
    records = replace(records, header=tuple(plain_numbers(records.header)))
    if not uses:
        return Assigned(replace(records, own=_plainly_own(kind, records, responses)), responses, [])
    declared = {label_key(heading): use for heading, use in uses}
    ranks = {label_key(heading): rank for rank, (heading, _) in enumerate(uses)}
    old_headings = _renamed(kind, records, uses)
    has_wavelengths = any(use is Use.VARIABLE and isinstance(heading, float) for heading, use in uses)
    header = list(records.header)
    own = set()
    new_headings = []
    for column, heading in enumerate(records.header):
        if heading is None:
            continue
        known_as = old_headings.get(column, heading)
        use = declared.get(label_key(known_as))
        if _is_bookkeeping(known_as):
            header[column] = known_as
            own.add(column)
        elif _is_label(kind, known_as) and use is not Use.OWN:
            header[column] = known_as
        elif use is None and not (has_wavelengths and isinstance(heading, float)):
            new_headings.append(label_text(heading))
            own.add(column)
        elif use in (Use.OWN, Use.LABEL):
            own.add(column)

    now_called = {label_key(old): records.header[column] or old for column, old in old_headings.items()}
    present = {label_key(heading) for heading in records.header if heading is not None} | now_called.keys()
    gone = [label_text(old) for old, use in uses if use is not Use.OWN and label_key(old) not in present]
    renamed = [label_text(old) for old in old_headings.values() if declared[label_key(old)] is not Use.OWN]
    now = {old: now_called.get(label_key(old), old) for old, use in uses if use is Use.RESPONSE}
    keys = {column: label_key(old_headings.get(column, heading)) for column, heading in enumerate(header)}
    records = replace(
        records,
        header=tuple(header),
        own=frozenset(own),
        ranks={column: ranks[key] for column, key in keys.items() if key in ranks},
    )
    new_names = {label_text(old): label_text(new) for old, new in now.items() if new != old}
    return Assigned(records, list(now.values()), _remarks(new_headings, gone, renamed), new_names)


def _is_bookkeeping(heading: object) -> bool:
    return label_key(heading) in map(label_key, BOOKKEEPING)


def _is_label(kind: Kind, heading: object) -> bool:
    return label_key(heading) in map(label_key, kind.labels)


def _remarks(new: list[str], gone: list[str], renamed: list[str]) -> list[Finding]:
    remarks = []
    if new:
        sentence = f"New, and not used in any figure: {some(new)}."
        remarks.append(Finding("new-column", Weight.NOTE, sentence, "The Columns sheet can give it a use."))
    if gone:
        remarks.append(Finding("column-gone", Weight.NOTE, f"No longer in the table: {some(gone)}."))
    if renamed:
        remarks.append(Finding("column-renamed", Weight.NOTE, f"Taken as renamed: {some(renamed)}."))
    return remarks


def _renamed(kind: Kind, records: Records, uses: Uses) -> dict[int, Heading]:
    """By column, the old heading of one that stands just where a column of that heading is missing."""
    columns = [column for column, heading in enumerate(records.header) if heading is not None]
    keys_now = [label_key(records.header[column]) for column in columns]
    keys_then = [label_key(heading) for heading, _ in uses]
    if 2 * len(set(keys_now) & set(keys_then)) < len(keys_then) and label_key(ROLE) not in keys_now:
        return {}  # this is no header
    missing = _runs_of_strangers(keys_then, set(keys_now))
    old_headings = {}
    for neighbours, places in _runs_of_strangers(keys_now, set(keys_then)).items():
        old_places = missing.get(neighbours, [])
        if len(old_places) == len(places):
            for place, old_place in zip(places, old_places, strict=True):
                if not _is_label(kind, keys_now[place]):
                    old_headings[columns[place]] = uses[old_place][0]
    return old_headings


def _runs_of_strangers(keys: list[str], known: set[str]) -> dict[tuple[str, str], list[int]]:
    """The places of each run of keys that are not known, by the keys on its two sides."""
    padded = ["", *keys, ""]
    runs = {}
    for is_known, run in groupby(range(len(keys)), lambda place: keys[place] in known):
        if not is_known:
            places = list(run)
            runs[padded[places[0]], padded[places[-1] + 2]] = places
    return runs


def _plainly_own(kind: Kind, records: Records, responses: Sequence[Heading]) -> frozenset[int]:
    """Columns of words alone, and all from the bookkeeping on, after which a report keeps them."""
    taken = {records.find(heading) for heading in (*kind.labels, *responses)}
    has_no_number = np.asarray(np.isnan(records.numbers).all(axis=0))
    own = {column for heading in BOOKKEEPING if (column := records.find(heading)) is not None}
    if own and any(not has_no_number[column] for column in set(range(min(own))) - taken):
        own = set(range(min(own), len(records.header)))
    for column in np.flatnonzero(has_no_number & records.filled.any(axis=0)).tolist():
        heading = records.header[column]
        if kind.may_hold_words or not isinstance(heading, str):
            continue
        if heading.endswith(AS_REPORTED) or _holds_words(records, column):
            own.add(column)
    return frozenset(column for column in own - taken if records.header[column] is not None)


def _holds_words(records: Records, column: int) -> bool:
    """Numbers that were stored as text, or that are errors, are a fault to report and no notes."""
    texts = [text for (_, place), text in records.texts.items() if place == column]
    if all(map(WRITTEN_DATE.match, texts)):
        return True
    return any(type(text) is str and text[:1].isalpha() for text in texts) and not any(
        text.lstrip("<>+-.,")[:1].isdigit() and not any(map(str.isalpha, text)) for text in texts
    )


def own_columns(records: Records) -> list[tuple[str, list[float | str]]]:
    """The user's own, each with its heading. A blank is empty text."""
    columns = []
    for column in sorted(records.own - set(map(records.find, BOOKKEEPING))):
        cells = [records.typed(row, column) for row in range(len(records))]
        columns.append((label_text(records.header[column]), ["" if cell is None else cell for cell in cells]))
    return columns


def uses_of(kind: Kind, records: Records, responses: Sequence[Heading]) -> list[tuple[Heading, Use]]:
    """What a report declares of a table whose columns have been assigned."""
    response_columns = {records.find(heading) for heading in responses}
    uses = []
    for column in records.as_declared(range(len(records.header))):
        heading = records.header[column]
        if heading is None:
            continue
        if column in response_columns:
            uses.append((heading, Use.RESPONSE))
        elif _is_bookkeeping(heading) or (_is_label(kind, heading) and column not in records.own):
            uses.append((heading, Use.LABEL))
        else:
            uses.append((heading, Use.OWN if column in records.own else Use.VARIABLE))
    return uses
