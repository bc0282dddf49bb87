"""A report made anew from its own data, roles and settings."""

from dataclasses import replace

import numpy as np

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
from chemometrics.reports.selection.draft import ON_DATA_SHEET, appended, picked_columns
from chemometrics.studies.declared.roles import EXCLUDE, ROLE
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
        rows, notes = sheets_of(kind.study).more(draft, more, role, resample)
        notes = more.notes + notes
        draft = replace(draft, records=appended(draft.records, rows), notes=[*draft.notes, *notes])
    try:
        made = build_report(draft, progress)
    except ChemometricsError as error:
        settle(reopened.draft)  # a fault of the old table must have the address that the user can find
        if more is None:
            raise
        raise ChemometricsError(f"With the new rows, from row {first_new_row} on: {error}") from None
    lost = [f"Not carried over: {what}." for what in reopened.lost]
    return Report(made.built, [*reopened.remarks, *notes, *lost])


def _without_gaps(records: Records) -> Records:
    """Empty rows go, and empty columns."""
    rows = np.flatnonzero(np.delete(records.filled, records.column(ROLE), axis=1).any(axis=1)).tolist()
    columns = [
        column
        for column, heading in enumerate(records.header)
        if heading is not None or records.filled[:, column].any()
    ]
    new_rows = {old: new for new, old in enumerate(rows)}
    texts = {
        (new_rows[row], column): text for (row, column), text in records.texts.items() if row in new_rows
    }
    return picked_columns(
        replace(records, numbers=records.numbers[rows], texts=texts, corner=ON_DATA_SHEET), columns
    )
