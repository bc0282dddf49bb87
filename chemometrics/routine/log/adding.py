"""Adding a run's predictions to a log, whole or not at all."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from chemometrics.core.arrays import counted
from chemometrics.core.atomic import InUse, write_atomically
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.locking import alone_with
from chemometrics.files.table import listed
from chemometrics.handover.predicting import Predictions
from chemometrics.handover.stored import Model
from chemometrics.routine.loading import Loaded
from chemometrics.routine.log import files, layout
from chemometrics.routine.log.growing import GrowingLog
from chemometrics.routine.log.layout import MEASUREMENT, Row


@dataclass(frozen=True)
class Logged:
    """What became of the rows."""

    note: str
    is_waiting: bool = False


def add_to_log(log: Path, loaded: Loaded, predictions: Predictions) -> Logged:
    """A row that the log has already is left out. While the log is open, the new ones wait beside it."""
    path = log.resolve()  # so that a link to it stays a link, and shares its lock
    with alone_with(path):
        waiting = files.read_waiting(path)
        rows = layout.rows_of(loaded, predictions, datetime.now())
        try:
            growing = GrowingLog(path.read_bytes(), str(log)) if path.exists() else None
        except PermissionError:
            return _wait(path, _new([*waiting, *rows], set()), "is open in a spreadsheet")
        _check_same_results(log, loaded.model, growing, waiting)
        had = growing.marks if growing else set()
        new = _new([*waiting, *rows], had)
        new = [row | {layout.ENTRY: float(number)} for number, row in enumerate(new, len(had) + 1)]
        if new:
            content = growing.with_rows(new) if growing else layout.new_log(loaded.model, new)
            if reason := files.why_not_now(path):
                return _wait(path, new, reason)
            try:
                write_atomically(path, content, path.name)
            except InUse:
                return _wait(path, new, "is open in a spreadsheet")
        files.waiting_file(path).unlink(missing_ok=True)
    known = sum(row[MEASUREMENT] in had for row in rows)
    note = f"Added {counted(len(new), 'row')} to {log}."
    if waited := len(_new(waiting, had)):
        note += f" {waited:,} had waited since it was open."
    return Logged(f"{note} It had {known:,} of the samples already." if known else note)


def _new(rows: Sequence[Row], had: set[str]) -> list[Row]:
    by_mark: dict[str, Row] = {}
    for row in rows:
        if row[MEASUREMENT] not in had:
            by_mark.setdefault(row[MEASUREMENT], row)
    return list(by_mark.values())


def _wait(path: Path, rows: Sequence[Row], reason: str) -> Logged:
    files.write_waiting(path, rows)
    return Logged(
        f"{path.name} {reason}. Waiting in {files.waiting_file(path).name}: {counted(len(rows), 'row')}, "
        "which the next run with this log will add.",
        is_waiting=True,
    )


def _check_same_results(log: Path, model: Model, growing: GrowingLog | None, waiting: Sequence[Row]) -> None:
    """A log follows one thing through the models that measure it, and its charts are made for that."""
    headings = [result.title for result in layout.examples_of(model)]
    if growing:
        lacking = [heading for heading in (layout.TIME, *headings) if not growing.has(heading)]
    else:
        lacking = [heading for heading in headings if waiting and heading not in waiting[0]]
    if lacking:
        raise ChemometricsError(
            f"{log} has no column {listed(lacking)}. If you renamed it, put its heading back; if the log is "
            "of other results than this model's, start a new one."
        )
