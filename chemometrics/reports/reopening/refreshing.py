"""A report made anew from its own data, roles and settings."""

from collections import Counter
from dataclasses import replace

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.memory import without_collection
from chemometrics.core.progress import Progress, silent
from chemometrics.files.table import Table
from chemometrics.reports.frame.assembling import INFO
from chemometrics.reports.frame.settling import settle
from chemometrics.reports.making import Report, build_report, sheets_of
from chemometrics.reports.reopening.current import Reopened, reopen_current
from chemometrics.reports.reopening.first_format import is_first_format, reopen_first_format
from chemometrics.reports.reopening.opened import Opened
from chemometrics.reports.selection.draft import appended, picked_columns, picked_rows
from chemometrics.reports.selection.repeats import without_repeats
from chemometrics.reports.selection.units import check_further_units
from chemometrics.studies.declared.roles import BOOKKEEPING, EXCLUDE, ROLE
from chemometrics.studies.records import Records


@without_collection()
def reopen(opened: Opened) -> Reopened:
    """A report of any format."""
    if ("", INFO.upper()) in opened.contents.names:
        return reopen_current(opened)
    if is_first_format(opened):
        return reopen_first_format(opened)
    raise ChemometricsError(f"{opened.package.name} is not a report. Make one with: chemometrics report")


def refreshed(
    reopened: Reopened,
    more: Table | None = None,
    role: str | None = None,
    resample: bool = False,
    progress: Progress = silent,
) -> Report:
    """With the rows of `more` under the others."""
    kind = reopened.draft.kind
    if role and (more is None or role not in (*kind.roles, EXCLUDE)):
        raise ChemometricsError(
            f"--role is for the rows of further files: {', '.join(kind.roles)} or {EXCLUDE}."
        )
    draft = replace(reopened.draft, records=_without_gaps(reopened.draft.records))
    first_new_row = draft.records.sheet_row(len(draft.records))
    notes: list[str] = []
    if more:
        sheets = sheets_of(kind.study)
        check_further_units(draft, more)
        further = sheets.more(draft, more, role, resample)
        merged = without_repeats(draft, further)
        notes = [
            *more.notes,
            *further.notes,
            *merged.notes,
            _added(merged.new, sheets.row_noun, len(kind.roles) > 1),
        ]
        records = appended(merged.old, merged.new)
        draft = replace(draft, records=records, notes=[*draft.notes, *notes], details=more.details)
    try:
        made = build_report(draft, progress)
    except ChemometricsError as error:
        settle(reopened.draft)  # a fault of the old table must have the address that the user can find
        if more is None:
            raise
        raise ChemometricsError(f"With the new rows, from row {first_new_row} on: {error}") from None
    lost = [f"Not carried over: {what}." for what in reopened.lost]
    return Report(made.built, [*reopened.remarks, *notes, *lost])


def _added(rows: Records, noun: str, by_role: bool) -> str:
    roles = Counter(rows.labels(rows.column(ROLE), np.zeros(len(rows), bool)))
    shares = ", ".join(f"{count:,} as {name}" for name, count in roles.items())
    return f"Added {counted(len(rows), noun)}{f': {shares}' if by_role and shares else ''}."


def _without_gaps(records: Records) -> Records:
    """Empty rows go, and empty columns."""
    kept_by_us = [column for heading in BOOKKEEPING if (column := records.find(heading)) is not None]
    rows = np.flatnonzero(np.delete(records.filled, [records.column(ROLE), *kept_by_us], axis=1).any(axis=1))
    columns = [
        column
        for column, heading in enumerate(records.header)
        if heading is not None or records.filled[:, column].any()
    ]
    return picked_columns(picked_rows(records, rows.tolist()), columns)
