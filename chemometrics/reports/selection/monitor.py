"""From a user's table to the rows of a monitoring report."""

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.reports.selection import columns
from chemometrics.reports.selection.draft import Draft, Headed, appended_columns, names_as_cells, records_of
from chemometrics.reports.selection.request import Picker, Request, names_rows
from chemometrics.reports.selection.samples import with_stated_units
from chemometrics.studies.declared import options
from chemometrics.studies.declared.roles import EXCLUDE, MONITOR, ROLE, SAMPLE, STUDY


def select_monitored(picker: Picker, request: Request) -> Draft:
    """Every column of numbers is a variable, but for one that tells the time."""
    is_later = picker.test_rows(request)
    asked = picker.several(request, options.X)
    clocks = [column for column in picker.free() if _is_clock(column.title, column.values)]
    names = picker.one(request, options.NAMES) or columns.likely_names(picker) or next(iter(clocks), None)
    if names:
        picker.notes.append(f"Rows are named by {picker.take(names).title}.")
    measured = [
        column
        for column in picker.free_measurements()
        if not np.isnan(column.values).all() and all(column is not clock for clock in clocks)
    ]
    variables = columns.variables(picker, asked or measured, [])

    roles = np.where(is_later, MONITOR, STUDY).astype(object)
    has_gap = np.isnan([column.values for column in variables]).any(axis=0) & ~is_later
    if has_gap.any():
        roles[has_gap] = EXCLUDE
        picker.notes.append(
            f"Left out of the normal period, for missing values: {counted(has_gap.sum(), 'row')}."
        )
    note = f"The normal period has {counted(np.sum(roles == STUDY), 'row')}"
    picker.notes.append(
        f"{note}, and {is_later.sum():,} later ones are judged by it." if is_later.any() else f"{note}."
    )
    picker.note_unused()

    table: list[Headed] = [
        (ROLE, roles),
        (SAMPLE, names_as_cells(names.texts()) if names else np.arange(1.0, len(roles) + 1)),
        *((columns.heading(column.name), column.values) for column in variables),
    ]
    records = records_of(table)
    own = picker.carried([*records.header, *request.kind.labels])
    records = appended_columns(records, [(title, column.values) for title, column in own])
    origin = with_stated_units({SAMPLE: names.title} if names else {}, picker.table, variables)
    return Draft(request.kind, records, (), {}, origin)


def _is_clock(heading: str, values: np.ndarray) -> bool:
    """Numbers that rise in even steps, or that only rise and are headed as a time."""
    if values.dtype != float or len(values) < 3:
        return False
    steps = np.diff(values)
    is_even = np.ptp(steps) < 0.1 * steps.mean()
    return bool((steps > 0).all() and (is_even or names_rows(heading) or "time" in heading.casefold()))
