"""A model applied to users' files."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from heapq import nlargest
from pathlib import Path
from typing import Any

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key
from chemometrics.core.progress import Progress, bar
from chemometrics.files.matching import Matched, Wanted
from chemometrics.files.part import Part
from chemometrics.files.reading import read_file
from chemometrics.files.table import Reading, Table
from chemometrics.handover.explaining import MOST_DRAWN, WHY, Explanation, explain
from chemometrics.handover.specification import SPECIFICATION
from chemometrics.handover.stored import Model
from chemometrics.handover.tasks import FILE, SAMPLE
from chemometrics.reports.layout.book import DECISION
from chemometrics.reports.selection.columns import likely_names
from chemometrics.reports.selection.request import Picker
from chemometrics.studies.decision import Answer
from chemometrics.studies.models import wording
from chemometrics.studies.models.predictor import ResponsePredictor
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
    judged: dict[str, list[str]] = field(default_factory=dict)  # by a specification
    unusual_at: list[str] = field(default_factory=list)
    explained: list[Explanation] = field(default_factory=list)  # the worst of the flagged
    marks: list[str] = field(default_factory=list)  # that tell one measurement from another
    without_result: int = 0
    notes: dict[str, None] = field(default_factory=dict)  # each once
    failures: list[str] = field(default_factory=list)  # a file each

    @property
    def columns(self) -> dict[str, list[Any]]:
        """By title, as they are written."""
        columns = {SAMPLE: self.names, **self.results, VERDICT: self.verdicts, FILE: self.files}
        decision = {DECISION: [self.answer.value] * len(self.names)} if self.answer else {}
        return columns | decision | self.further_verdicts | self.judged | {WHY: self.unusual_at}

    @property
    def tally(self) -> str:
        """How many samples got each verdict, without its details."""
        tallies = [_tally([verdict.partition(":")[0] for verdict in self.verdicts])]
        if self.judged:
            tallies.append(f"{SPECIFICATION}: {_tally(self.judged[SPECIFICATION])}")
        return ". ".join(tallies)


def _tally(words: Sequence[str]) -> str:
    return ", ".join(f"{count:,} {word}" for word, count in Counter(words).items())


def wanted_by(model: Model) -> Wanted:
    """What to find in a file."""
    predictor = model.task.predictor
    return Wanted(predictor.variables, predictor.used, model.units, model.usual[predictor.used])


def predict(model: Model, paths: Sequence[Path], reading: Reading, progress: Progress) -> Predictions:
    """A file that cannot be read is listed, and the others are predicted."""
    predictor = model.task.predictor
    wanted = wanted_by(model)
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
        names = sample_names(model, matched, path)
        predictions.names += names
        predictions.marks += _marks(part, matched, names)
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
    predictor = model.task.predictor
    rows = blocks[0] if len(blocks) == 1 else np.vstack(blocks)
    for start in range(0, len(rows), batch):
        if len(rows) > 2 * batch:
            progress(bar("Predicting samples", start, len(rows)))
        raw = rows[start : start + batch]
        with np.errstate(all="ignore"):
            predicted = predictor.apply(raw)
            results = model.task.results(predicted)
            verdicts = wording.verdict_texts(predictor, predicted)
            texts, worst = explain(predictor, raw, predicted, len(predictions.verdicts))
            predictions.verdicts += verdicts
            predictions.unusual_at += texts
            predictions.explained = nlargest(
                MOST_DRAWN, predictions.explained + worst, lambda one: one.severity
            )
            if model.specification and isinstance(predictor, ResponsePredictor):
                judged = model.specification.judge(
                    predicted.values, predictor.half_widths(predicted), verdicts
                )
                for title, words in judged.items():
                    predictions.judged.setdefault(title, []).extend(words)
            for title, texts in model.task.further_verdicts(predicted).items():
                predictions.further_verdicts.setdefault(title, []).extend(texts)
        for result in results:
            predictions.results.setdefault(result.title, []).extend(
                np.asarray(result.values, object).tolist()
            )
        predictions.without_result += len(predicted.reasons)


def _marks(part: Part, matched: Matched, names: Sequence[str]) -> list[str]:
    """The same for a row that is read again, even by another model, and different for a new measurement.

    Two readings of a few variables may well agree, so there the file and its other texts count too. Rows
    that agree in all are numbered.
    """
    is_spectrum = len(part.axis) >= FEWEST_IN_A_SERIES
    values = np.ascontiguousarray(part.spectra if is_spectrum else matched.values)
    others = [] if is_spectrum else [column.texts() for column in matched.rest if column.is_text]
    source = "" if is_spectrum else Path(part.source).name
    seen: Counter[str] = Counter()
    marks = []
    for row, *texts in zip(values, names, *others, strict=True):
        mark = hashlib.sha256(row.tobytes() + repr([source, *texts]).encode()).hexdigest()[:16]
        seen[mark] += 1
        marks.append(f"m{mark}-{seen[mark]}")
    return marks


def sample_names(model: Model, matched: Matched, path: Path) -> list[str]:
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
