"""A model applied to users' files."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key
from chemometrics.core.progress import Progress, bar
from chemometrics.files.matching import Matched, Wanted
from chemometrics.files.reading import read_file
from chemometrics.files.table import Reading, Table
from chemometrics.handover import stored
from chemometrics.handover.exporting import model_of_report
from chemometrics.handover.stored import Model
from chemometrics.handover.tasks import FILE, SAMPLE
from chemometrics.reports.layout.book import DECISION
from chemometrics.reports.reopening.opened import Opened
from chemometrics.reports.selection.columns import likely_names
from chemometrics.reports.selection.request import Picker
from chemometrics.studies.decision import Answer
from chemometrics.studies.models import wording
from chemometrics.studies.models.variables import FEWEST_IN_A_SERIES
from chemometrics.studies.models.wording import VERDICT

_BATCH_CELLS = 500_000


@dataclass
class Predictions:
    """A row a sample, gathered file by file."""

    answer: Answer | None  # the model's
    names: list[str] = field(default_factory=list)
    files: list[str] = field(default_factory=list)
    results: dict[str, list[Any]] = field(default_factory=dict)
    verdicts: list[str] = field(default_factory=list)
    further_verdicts: dict[str, list[str]] = field(default_factory=dict)  # of each response
    without_result: int = 0
    notes: dict[str, None] = field(default_factory=dict)  # each once
    failures: list[str] = field(default_factory=list)  # a file each

    @property
    def columns(self) -> dict[str, list[Any]]:
        """By title, as they are written."""
        columns = {SAMPLE: self.names, **self.results, VERDICT: self.verdicts, FILE: self.files}
        decision = {DECISION: [self.answer.value] * len(self.names)} if self.answer else {}
        return columns | decision | self.further_verdicts

    @property
    def tally(self) -> str:
        """How many samples got each verdict, without its details."""
        counts = Counter(verdict.partition(":")[0] for verdict in self.verdicts)
        return ", ".join(f"{count:,} {verdict}" for verdict, count in counts.items())


def load_model(opened: Opened) -> Model:
    """From an exported model, or from a report."""
    return stored.read_model(opened) if stored.is_model(opened) else model_of_report(opened).model


def predict(model: Model, paths: Sequence[Path], reading: Reading, progress: Progress) -> Predictions:
    """A file that cannot be read is listed, and the others are predicted."""
    predictor = model.task.predictor
    wanted = Wanted(predictor.variables, predictor.used, model.units, model.usual[predictor.used])
    batch = max(1, _BATCH_CELLS // len(predictor.used))
    are_spectra = len(paths) > 1 or len(predictor.variables) >= FEWEST_IN_A_SERIES
    predictions = Predictions(model.answer)
    waiting: list[Floats] = []  # small files are predicted together
    for done, path in enumerate(paths):
        progress(bar("Reading files", done, len(paths)))
        try:
            part = read_file(path, reading, one_of_many=are_spectra)
            matched = wanted.within(part, reading.resample)
        except ChemometricsError as error:
            predictions.failures.append(str(error))
            continue
        predictions.names += _names(model, matched, path)
        predictions.files += [path.name] * part.rows
        predictions.notes |= dict.fromkeys(matched.notes)
        waiting.append(matched.values)
        if len(predictions.files) - len(predictions.verdicts) >= batch:
            _add_results(predictions, model, waiting, batch, progress)
            waiting = []
    if waiting:
        _add_results(predictions, model, waiting, batch, progress)
    return predictions


def _add_results(
    predictions: Predictions, model: Model, blocks: list[Floats], batch: int, progress: Progress
) -> None:
    rows = blocks[0] if len(blocks) == 1 else np.vstack(blocks)
    for start in range(0, len(rows), batch):
        if len(rows) > 2 * batch:
            progress(bar("Predicting samples", start, len(rows)))
        with np.errstate(all="ignore"):
            predicted = model.task.predictor.apply(rows[start : start + batch])
            results = model.task.results(predicted)
            predictions.verdicts += wording.verdict_texts(model.task.predictor, predicted)
            for title, texts in model.task.further_verdicts(predicted).items():
                predictions.further_verdicts.setdefault(title, []).extend(texts)
        for result in results:
            predictions.results.setdefault(result.title, []).extend(
                np.asarray(result.values, object).tolist()
            )
        predictions.without_result += len(predicted.reasons)


def _names(model: Model, matched: Matched, path: Path) -> list[str]:
    """From the column that named the calibration's samples, or a likely one, or else the file's own name."""
    rows = len(matched.values)
    numbered = [path.stem] if rows == 1 else [f"{path.stem} {row + 1}" for row in range(rows)]
    key = label_key(model.names_column or SAMPLE)
    column = next((column for column in matched.rest if label_key(column.name) == key), None)
    if column is None and matched.rest:
        column = likely_names(Picker(Table(path.name, matched.rest)))
    if column is None:
        return numbered
    return [name or number for name, number in zip(column.texts(), numbered, strict=True)]
