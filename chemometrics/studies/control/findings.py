"""What control charts remark on their table, and on their single signals."""

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.studies.control.result import ControlResult
from chemometrics.studies.control.verdicts import is_calm
from chemometrics.studies.declared.roles import MONITOR, ROW_ORDER
from chemometrics.studies.findings import Finding, Weight, some

_MANY_EXCLUDED = 0.1  # of the points


def skipped_rows(result: ControlResult) -> Finding | None:
    """Rows that have a name or a stage, but no reading."""
    names = [result.row_names[row] for row in result.skipped_rows]
    if not names:
        return None
    return Finding("skipped", Weight.NOTE, f"Skipped, having no reading: {some(names)}.")


def rows_without_role(result: ControlResult) -> Finding | None:
    """Readings that were typed in bare."""
    count = int((result.row_roles[result.rows] == "").sum())
    if not count:
        return None
    return Finding("no-role", Weight.NOTE, f"{counted(count, 'row')} without a role: taken as {MONITOR}.")


def unsuited_rules(result: ControlResult) -> Finding | None:
    """Run rules that were asked for and not applied."""
    if not result.unsuited_rules or result.plan.is_autocorrelated:
        return None
    sentence = f"Too skewed a chart for these rules: {'; '.join(result.unsuited_rules)}."
    return Finding("unsuited-rules", Weight.NOTE, sentence)


def sorted_rows(result: ControlResult) -> Finding | None:
    """Whoever sorted the table to mend its order must learn that this did nothing."""
    records = result.records
    if records.places is None or (np.diff(records.places[result.rows]) > 0).all():
        return None
    sentence = f"The rows are sorted, but are charted in the order of the column {ROW_ORDER}."
    return Finding("sorted", Weight.NOTE, sentence)


REMARKS = (skipped_rows, rows_without_role, unsuited_rules, sorted_rows)


def excluded_rows(result: ControlResult) -> Finding | None:
    """Enough exclusions make any process stable."""
    names = [result.row_names[row] for row in result.excluded_rows]
    if not names:
        return None
    sentence = f"Excluded, and not judged: {counted(len(names), 'row')}."
    if len(names) <= max(_MANY_EXCLUDED * len(result.rows), 1):
        return Finding("excluded", Weight.NOTE, sentence, names=names)
    action = "So many make any process look stable. Exclude only those whose cause is known and removed."
    return Finding("many-excluded", Weight.DOUBT, sentence, action, names)


def single_signals(result: ControlResult) -> Finding | None:
    """The rules look at so many points, in so many ways, that a stable process sets some of them off."""
    names = [result.names[point] for point in np.flatnonzero(result.signals)[::-1]]
    if not names or not is_calm(result):
        return None
    return Finding(
        "chance-signals",
        Weight.NOTE,
        f"The signals at {counted(len(names), 'point')} of {len(result.rows):,} are what chance would give.",
        "Exclude none of them unless you know of a cause.",
        names,
    )
