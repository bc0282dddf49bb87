"""Predictions beside their references, in the order of time: from files, or from a log."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from chemometrics.core.arrays import Floats, Objects, counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key, label_text
from chemometrics.core.progress import Progress
from chemometrics.core.scan_names import without_ending
from chemometrics.files.listing import Listing
from chemometrics.files.table import Reading
from chemometrics.handover.predicting import wanted_by
from chemometrics.handover.tasks import SAMPLE, Meaning
from chemometrics.hosts.workbook.calculation import MAX_UNPACKED_BYTES
from chemometrics.reports.reopening.opened import Opened
from chemometrics.routine import measured
from chemometrics.routine.check.timing import time_order
from chemometrics.routine.loading import Loaded
from chemometrics.routine.log import layout
from chemometrics.routine.log.growing import LATEST_HEADER_ROW, check_is_log
from chemometrics.sheet.studies import plain
from chemometrics.studies.models import wording
from chemometrics.studies.models.predictor import ResponsePredictor
from chemometrics.xlsx import reading as xlsx
from chemometrics.xlsx.addresses import SHEET_COLUMNS, Area, cell_address
from chemometrics.xlsx.package import Package

_MOST_SCANS = 12


@dataclass(frozen=True, eq=False)
class Compared:
    """The arrays have a row for each sample that has a reference."""

    names: Objects
    scan_of: Objects
    values: Floats  # of the model's outputs
    references: np.ndarray  # a column a response, or one of classes
    verdicts: Objects
    notes: list[str]
    unusable: list[str] = field(default_factory=list)  # the samples or cells whose references are left out
    unread_dates: str = ""  # the heading of a column that should have given the order
    every_verdict: Sequence[tuple[str, str]] = ()  # with any stated class; also of rows without a reference
    days_unchecked: float = 0.0  # for which a log goes on after its last reference

    def of_rows(self, rows: np.ndarray) -> "Compared":
        """Some of them, in this order."""
        arrays: dict[str, Any] = {
            name: value[rows] for name, value in vars(self).items() if isinstance(value, np.ndarray)
        }
        return replace(self, **arrays)

    def usable(self) -> "Compared":
        """Those that have both a reference and a result."""
        has_reference = (
            self.references != "" if self.references.dtype == object else ~np.isnan(self.references)
        ).any(axis=1)
        has_result = ~np.isnan(self.values).any(axis=1)
        unusable = [*self.unusable, *self.names[has_reference & ~has_result]]
        return replace(
            self.of_rows(np.flatnonzero(has_reference & has_result)),
            unusable=unusable,
            every_verdict=list(zip(self.verdicts, map(str, self.references[:, 0]), strict=True)),
        )


def is_log(path: Path) -> bool:
    """Whether it is a workbook that `predict` keeps."""
    if path.suffix.lower() != ".xlsx":
        return False
    try:
        package = Package(path.read_bytes(), str(path), 4 * MAX_UNPACKED_BYTES)
        with xlsx.faults_as_damage(package):
            return any(name == layout.FORMAT_NAME for _, name, _ in xlsx.defined_names(package))
    except ChemometricsError:  # the reader of files will say why
        return False


def from_files(
    loaded: Loaded, listing: Listing, reading: Reading, headings: Sequence[str], progress: Progress
) -> Compared:
    """The model predicts them now."""
    model = loaded.model
    predictor = model.task.predictor
    part = measured.read_part(loaded, listing, reading, progress)
    samples = measured.measured(model, part, wanted_by(model).within(part, reading.resample), headings)
    references: np.ndarray = samples.Y
    if not isinstance(predictor, ResponsePredictor):
        references = measured.stated_classes(predictor.outputs, samples, headings)[:, None]
    elif np.isnan(references).all():
        lacking = measured.lacking_references(predictor.outputs, samples.others)
        raise ChemometricsError(f"{lacking} Add the lab sheet, or name the column with --y.")
    with np.errstate(all="ignore"):
        predicted = predictor.apply(samples.raw)
    order = time_order(samples.others, len(samples.names))
    return Compared(
        names=np.array(samples.names, object),
        scan_of=np.array(samples.scan_of, object),
        values=predicted.values,
        references=references,
        verdicts=np.array(wording.verdict_texts(predictor, predicted), object),
        notes=[*samples.notes, order.note],
        unread_dates=order.unread,
    ).of_rows(order.rows)


def from_log(loaded: Loaded, path: Path, progress: Progress) -> Compared:
    """The rows that this model predicted, with the references that were typed beside them."""
    opened = Opened.of(path, progress)
    check_is_log(opened.package)
    log = _Log(opened)
    is_ours = np.array(log.cells(layout.MODEL), object) == loaded.fingerprint
    model = loaded.model
    is_of_responses = isinstance(model.task.predictor, ResponsePredictor)
    typed = np.array([log.cells(heading) for heading in layout.reference_headings(model)], object).T
    has_reference = np.not_equal(typed, np.array(None)).any(axis=1)
    by_others = int((has_reference & ~is_ours).sum())
    notes = [f"Read the log {path.name}: {counted(int(is_ours.sum()), 'row')} of this model."]
    if by_others:
        notes.append(
            f"Left out, since another model predicted them: {counted(by_others, 'row')} with references."
        )
    if not (has_reference & is_ours).any():
        raise ChemometricsError(
            f"{' '.join(notes)} No row of this model has a reference. Type them under "
            f"{', '.join(layout.reference_headings(model))}, and save the log."
        )
    unusable = []
    if is_of_responses:
        references: np.ndarray = _numbers(typed)
        for row, place in np.argwhere(
            np.not_equal(typed, np.array(None)) & np.isnan(references) & is_ours[:, None]
        ).tolist():
            unusable.append(log.address(row, layout.reference_headings(model)[place]))
    else:
        references = np.array([["" if cell is None else label_text(cell)] for (cell,) in typed], object)
    outputs = [
        one.title for one in layout.examples_of(model) if one.meaning in (Meaning.RESPONSE, Meaning.VALUE)
    ]
    names = ["" if cell is None else label_text(cell) for cell in log.cells(SAMPLE)]
    times, entries = (_numbers(np.array(log.cells(one), object)) for one in (layout.TIME, layout.ENTRY))
    in_time = np.lexsort((entries, times))
    ours = in_time[is_ours[in_time]]
    return Compared(
        names=np.array(names, object),
        scan_of=_samples_of(names, references),
        values=_numbers(np.array([log.cells(heading) for heading in outputs], object).T),
        references=references,
        verdicts=np.array([str(cell or "") for cell in log.cells(wording.VERDICT)], object),
        notes=notes,
        unusable=unusable,
        days_unchecked=float(times[ours][-1] - times[ours[has_reference[ours]]][-1]),
    ).of_rows(ours)


def _samples_of(names: list[str], references: np.ndarray) -> Objects:
    """Scans share their references, and their names but for an ending. Other references make another."""
    stated = list(map(str, references.tolist()))
    stems = [f"{without_ending(name) or name} {one}" for name, one in zip(names, stated, strict=True)]
    counts = Counter(stems)
    is_of_classes = references.dtype == object  # where Olive 1 to Olive 50 are no scans
    return np.array(
        [
            f"{name} {one}" if is_of_classes and counts[stem] > _MOST_SCANS else stem
            for name, one, stem in zip(names, stated, stems, strict=True)
        ],
        object,
    )


def _numbers(cells: Objects) -> Floats:
    numbers = [cell if isinstance(cell, float) else np.nan for cell in cells.flat]
    return np.reshape(numbers, cells.shape)


class _Log:
    """Its columns by their headings. A formula of the user's gives its fresh result."""

    def __init__(self, opened: Opened) -> None:
        self._opened = opened
        sheet = opened.contents.sheets[layout.LOG]
        top = sheet.typed_in(Area(0, 0, LATEST_HEADER_ROW, SHEET_COLUMNS))
        self._header = min((row for (row, _), cell in top.items() if cell == layout.MEASUREMENT), default=0)
        header = {column: cell for (row, column), cell in top.items() if row == self._header}
        self._columns = {label_key(header[column]): column for column in sorted(header, reverse=True)}
        self._bottom = max((row for row, _ in sheet.typed), default=0)

    def _column(self, heading: str) -> int:
        if label_key(heading) not in self._columns:
            raise ChemometricsError(
                f"{self._opened.package.name} has no column {heading}. If you renamed it, put its heading "
                "back; "
                "or else it is the log of another model."
            )
        return self._columns[label_key(heading)]

    def cells(self, heading: str) -> list[Any]:
        column = self._column(heading)
        area = Area(self._header + 1, column, self._bottom, column)
        return [plain(cell) for (cell,) in self._opened.cells(layout.LOG, area)]

    def address(self, row: int, heading: str) -> str:
        return f"{layout.LOG}!{cell_address(self._header + 1 + row, self._column(heading))}"
