"""What control charts conclude."""

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.studies.control.result import ControlResult
from chemometrics.studies.declared.roles import MONITOR, ROW_ORDER
from chemometrics.studies.findings import Finding, Weight, some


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
    if not result.unsuited_rules:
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


def _signalling(result: ControlResult, among: np.ndarray) -> list[str]:
    """The latest first."""
    names = result.names
    return [names[point] for point in np.flatnonzero(among & result.signals)[::-1]]


def study_signals(result: ControlResult) -> Finding:
    """Whether the points that set the limits are in control."""
    points = counted(int(result.is_study.sum()), "point")
    names = _signalling(result, result.is_study)
    if not names:
        return Finding("study-calm", Weight.GOOD, f"The study's {points} show no signal.")
    return Finding(
        "study-signals",
        Weight.DOUBT,
        f"Signals among the study's {points} ({some(names)}).",
        "Find their causes and exclude those rows, or the limits are not those of a stable process.",
    )


def monitored_signals(result: ControlResult) -> Finding | None:
    """Whether the later points are."""
    is_monitored = ~result.is_study
    if not is_monitored.any():
        return None
    points = counted(int(is_monitored.sum()), "point")
    names = _signalling(result, is_monitored)
    if not names:
        return Finding("monitored-calm", Weight.GOOD, f"No signal among the {points} monitored.")
    sentence = f"Signals among the {points} monitored ({some(names)}): the process has probably changed."
    return Finding("monitored-signals", Weight.FAULT, sentence)
