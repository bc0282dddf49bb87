"""A model as the labelled rows of a sheet, and back. docs/handover.md describes this stored format."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import shown
from chemometrics.files.conversion import Units
from chemometrics.handover.average_task import AverageTask
from chemometrics.handover.card import REFERENCE_RANGES
from chemometrics.handover.numbers import MODEL, NO_LIMIT, SUM_OF_SQUARES, Lines, Numbers, step_part_label
from chemometrics.handover.specification import Specification
from chemometrics.handover.tasks import SAMPLE, DiscriminantTask, RegressionTask, ScoresTask, SimcaTask, Task
from chemometrics.handover.work_sheet import CHECK_SPECTRUM, TRANSFER_OFFSETS
from chemometrics.reports.reopening.opened import Opened
from chemometrics.spectra.recipe import NO_STEP, Recipe, step_named
from chemometrics.spectra.standardising import Banded
from chemometrics.studies.calibration.testing import Promised
from chemometrics.studies.decision import Answer
from chemometrics.studies.declared.settings import ALPHA
from chemometrics.studies.models.predictor import Predictor, Transfer
from chemometrics.xlsx.addresses import Position

FORMAT = 2
CARD = "Card"
FORMAT_NAME = "ModelFormat"
FINGERPRINT_NAME = "Fingerprint"
SEAL_NAME = "Seal"
CHECK_HEADING = "Check spectrum"
FIRST_CARD_ROW = 2
SPECIFICATION_ROWS = "specification"
_TASKS: tuple[type[Task[Any]], ...] = (ScoresTask, RegressionTask, AverageTask, DiscriminantTask, SimcaTask)
_UNSTATED = "unstated"
_UNDECIDED = "This model was exported without a decision. Refresh its report and export it again to get one."


class StatedError(NamedTuple):
    """What a model says of one response. A figure that is not known is 0."""

    error: float
    samples: float  # that it rests on
    spread: float = 0.0  # the standard deviation of the calibration's references
    needed: float = 0.0

    def promised(self, ends: Floats) -> Promised:
        """Without a spread, the references are taken to lie evenly between their `ends`."""
        return Promised(self.error, self.samples, self.spread or float(np.ptp(ends)) / np.sqrt(12))


@dataclass(frozen=True)
class Model:
    """All that `predict` needs."""

    task: Task[Any]
    names_column: str  # what headed the samples' names in the calibration's file
    units: Units
    usual: Floats  # a blend of the calibration's raw rows, with 0 outside the ranges
    answer: Answer | None  # a model of format 1 has none
    decision: Sequence[str]  # the line that gives it, and one for each finding against the model
    remarks: Sequence[str] = ()  # of a report's Check
    alpha: float = ALPHA.default
    errors: Sequence[StatedError] = ()  # of each measured response
    band: Floats | None = (
        None  # the calibration's mean and deviation, of the variables modelled; not in format 1
    )
    specification: Specification | None = None


def task_of(predictor: Predictor) -> Task[Any]:
    """The task that hands this predictor over."""
    return next(task for task in _TASKS if task.predictor_type is type(predictor))(predictor)


def as_numbers(model: Model) -> Numbers:
    """The rows that hold the model."""
    predictor = model.task.predictor
    recipe = predictor.recipe
    numbers = Numbers()
    numbers.put("variables", [predictor.variables])
    numbers.put("used", np.isin(np.arange(len(predictor.variables)), predictor.used))
    numbers.put("task", [[model.task.name]])
    numbers.put("names column", [[model.names_column or SAMPLE]])
    numbers.put("steps", [recipe.steps or [NO_STEP]])
    numbers.put("window", [[recipe.window]])
    numbers.put("axis", np.asarray(recipe.axis))
    numbers.put("outputs", [predictor.outputs])
    numbers.put("limits", np.minimum(predictor.limits, NO_LIMIT))
    if model.answer:
        numbers.put("answer", [[model.answer.value]])
        numbers.put("decision", [[line] for line in model.decision])
    if any(model.units):
        numbers.put("units", [[unit or _UNSTATED for unit in model.units]])
    numbers.put(CHECK_SPECTRUM, model.usual)
    numbers.put("alpha", [[model.alpha]])
    if model.errors:
        numbers.put("errors", model.errors)
    if model.band is not None:
        numbers.put("band", model.band)
    if model.specification:
        numbers.put(SPECIFICATION_ROWS, np.array([model.specification.lowest, model.specification.highest]))
    if transfer := predictor.transfer:
        numbers.put("transfer variables", [transfer.variables])
        numbers.put("transfer starts", transfer.banded.starts + 1)
        numbers.put("transfer weights", transfer.banded.weights.T)
        numbers.put(TRANSFER_OFFSETS, transfer.banded.offsets)
    model.task.store(numbers)
    for step, lesson in enumerate(recipe.lessons, 1):
        for place, part in enumerate(lesson, 1):
            numbers.put(step_part_label(step, place), part.T)
    return numbers


def from_numbers(numbers: Numbers) -> Model:
    """The model that the rows hold."""
    (task_name,) = numbers.row("task")
    task = next(task for task in _TASKS if task.name == task_name)
    answer = Answer(numbers.row("answer")[0]) if "answer" in numbers.lines else None
    predictor = task.predictor_type(
        variables=numbers.row("variables"),
        used=np.flatnonzero(numbers.row("used")),
        recipe=_recipe(numbers),
        outputs=numbers.row("outputs"),
        is_unfit=answer is Answer.NO,
        transfer=_transfer(numbers),
        **task.restore(numbers),
    )
    decision = [line for (line,) in numbers.lines["decision"]] if answer else [_UNDECIDED]
    units = Units(*("" if unit == _UNSTATED else unit for unit in numbers.lines.get("units", [[]])[0]))
    specification = None
    if SPECIFICATION_ROWS in numbers.lines:
        specification = Specification(predictor.outputs, *numbers.matrix(SPECIFICATION_ROWS))
    return Model(
        task=task(predictor),
        names_column=numbers.row("names column")[0],
        units=units,
        usual=numbers.matrix(CHECK_SPECTRUM)[0],
        answer=answer,
        decision=decision,
        alpha=numbers.row("alpha")[0],
        errors=[StatedError(*figures) for figures in numbers.lines.get("errors", [])],
        band=numbers.matrix("band") if "band" in numbers.lines else None,
        specification=specification,
    )


def _transfer(numbers: Numbers) -> Transfer | None:
    if TRANSFER_OFFSETS not in numbers.lines:
        return None
    starts = numbers.matrix("transfer starts")[0].astype(int) - 1
    banded = Banded(starts, numbers.matrix("transfer weights").T, numbers.matrix(TRANSFER_OFFSETS)[0])
    return Transfer(banded, numbers.row("transfer variables"))


def _recipe(numbers: Numbers) -> Recipe:
    steps = tuple(name for name in numbers.row("steps") if name != NO_STEP)
    lessons = []
    for step, name in enumerate(steps, 1):
        lesson = []
        for place, part in enumerate(step_named(name).parts, 1):
            matrix = numbers.matrix(step_part_label(step, place))
            lesson.append(matrix.T if part.is_matrix else matrix[0])
        lessons.append(tuple(lesson))
    (axis,) = numbers.matrix("axis")
    window = int(numbers.row("window")[0])
    return Recipe(steps, window, axis if len(axis) > 1 else float(axis[0]), lessons=tuple(lessons))


def fingerprint(model: Model) -> str:
    """What tells one model from another, whatever its specification.

    A label counts by one sum, which rounding hardly moves.
    """
    sums: dict[Position, Any] = {}
    for place, (label, lines) in enumerate(as_numbers(replace(model, specification=None)).lines.items()):
        texts = [cell for line in lines for cell in line if isinstance(cell, str)]
        values = np.array([cell for line in lines for cell in line if not isinstance(cell, str)])
        values[np.abs(values) >= NO_LIMIT] = 0.0
        # The weights tell the places and the signs, and nothing cancels.
        weights = np.linspace(1, 2, len(values)) * np.where(values < 0, np.pi, 1)
        sums[place, 0] = f"{label} {texts} {weights @ values**2:.8g}"
    return seal([sums])


def seal(sheets: Iterable[dict[Position, Any]]) -> str:
    """Of the typed cells of these sheets."""
    digest = hashlib.sha256()
    for cells in sheets:
        for (row, column), cell in sorted(cells.items()):
            text = " ".join(cell.split()) if isinstance(cell, str) else shown(cell)
            if text:
                digest.update(f"{row} {column} {text}\n".encode(errors="replace"))
    return "-".join(digest.hexdigest()[start : start + 4].upper() for start in range(0, 16, 4))


def is_model(opened: Opened) -> bool:
    """Whether the workbook is an exported model, whole or not."""
    return ("", FORMAT_NAME.upper()) in opened.contents.names or _has_sheets(opened)


def _has_sheets(opened: Opened) -> bool:
    return {CARD, MODEL} <= opened.contents.sheets.keys()


def read_model(opened: Opened) -> Model:
    """Refuses one that was altered, or is of a later format."""
    _check_unaltered(opened)
    by_row: dict[int, list[Any]] = {}
    for (row, column), cell in sorted(opened.contents.sheets[MODEL].typed.items()):
        if row > 0 and column != SUM_OF_SQUARES:
            by_row.setdefault(row, []).append(cell)
    numbers = Numbers()
    for label, *cells in by_row.values():
        numbers.lines.setdefault(label, []).append(cells)
    if opened.value(FORMAT_NAME) == 1:
        _add_to_first_format(numbers, opened)
    return from_numbers(numbers)


def read_card(opened: Opened) -> Lines:
    """As `card_of` gave it."""
    typed = opened.contents.sheets[CARD].typed
    end = max(row for (row, column), cell in typed.items() if (column, cell) == (0, CHECK_HEADING)) - 1
    lines = [[typed.get((row, column)) for column in range(3)] for row in range(FIRST_CARD_ROW, end)]
    return [[cell for cell in line if cell is not None] for line in lines]


def _add_to_first_format(numbers: Numbers, opened: Opened) -> None:
    """Its Card alone had Alpha, the errors and the ranges. It judged every response by its first space."""
    card = read_card(opened)
    # Only a figure has a third cell, and a response's range two numbers: a response may have any name.
    settings = {line[0]: line[1] for line in card if len(line) == 2}
    numbers.put("alpha", [[settings.get(ALPHA.label, ALPHA.default)]])
    if numbers.row("task") != [RegressionTask.name]:
        return
    outputs = len(numbers.row("outputs"))
    top = 1 + card.index([REFERENCE_RANGES])
    numbers.put("ranges", [[line[column] for line in card[top : top + outputs]] for column in (1, 2)])
    numbers.put("homes", [[1] * outputs])
    errors = [line[1] for line in card[top + outputs :] if line[:1] == ["RMSECV"]]
    numbers.put("errors", [[error, settings["Calibration samples"]] for error in errors])


def _check_unaltered(opened: Opened) -> None:
    name = opened.package.name
    altered = ChemometricsError(
        f"{name} was altered after its export: its cells are no longer those of its fingerprint. Take a "
        "fresh copy."
    )
    if not (opened.find(FORMAT_NAME) and opened.find(FINGERPRINT_NAME) and _has_sheets(opened)):
        raise altered
    version = opened.value(FORMAT_NAME)
    if isinstance(version, float) and version > FORMAT:
        raise ChemometricsError(
            f"{name} has format {version:g}, of a later release of Chemometrics. Install that one."
        )
    # Format 1 had one mark for both purposes.
    stated = opened.value(SEAL_NAME if opened.find(SEAL_NAME) else FINGERPRINT_NAME)
    model_sheet = opened.contents.sheets[MODEL]
    card = {position: cell for position, cell in opened.contents.sheets[CARD].typed.items() if cell != stated}
    if seal([card, model_sheet.typed]) != stated or model_sheet.formulas:
        raise altered
