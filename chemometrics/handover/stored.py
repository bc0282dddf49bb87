"""A model as the labelled rows of a sheet, and back. docs/handover.md describes this stored format."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import shown
from chemometrics.files.conversion import Units
from chemometrics.handover.average_task import AverageTask
from chemometrics.handover.card import REFERENCE_RANGES
from chemometrics.handover.numbers import MODEL, NO_LIMIT, SUM_OF_SQUARES, Numbers, step_part_label
from chemometrics.handover.tasks import SAMPLE, DiscriminantTask, RegressionTask, ScoresTask, SimcaTask, Task
from chemometrics.handover.work_sheet import CHECK_SPECTRUM
from chemometrics.reports.reopening.opened import Opened
from chemometrics.spectra.recipe import NO_STEP, Recipe, step_named
from chemometrics.studies.decision import Answer
from chemometrics.studies.models.predictor import Predictor
from chemometrics.xlsx.addresses import Position

FORMAT = 2
CARD = "Card"
FORMAT_NAME = "ModelFormat"
FINGERPRINT_NAME = "Fingerprint"
_TASKS: tuple[type[Task[Any]], ...] = (ScoresTask, RegressionTask, AverageTask, DiscriminantTask, SimcaTask)
_UNSTATED = "unstated"
_UNDECIDED = "This model was exported without a decision. Refresh its report and export it again to get one."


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
        **task.restore(numbers),
    )
    decision = [line for (line,) in numbers.lines["decision"]] if answer else [_UNDECIDED]
    units = Units(*("" if unit == _UNSTATED else unit for unit in numbers.lines.get("units", [[]])[0]))
    usual = numbers.matrix(CHECK_SPECTRUM)[0]
    return Model(task(predictor), numbers.row("names column")[0], units, usual, answer, decision)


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


def fingerprint(sheets: Iterable[dict[Position, Any]]) -> str:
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
    if opened.value(FORMAT_NAME) == 1 and numbers.row("task") == [RegressionTask.name]:
        _add_to_first_format(numbers, opened)
    return from_numbers(numbers)


def _add_to_first_format(numbers: Numbers, opened: Opened) -> None:
    """It had the ranges on its Card alone, and judged every response by the limits of its first space."""
    card = opened.contents.sheets[CARD].typed
    outputs = len(numbers.row("outputs"))
    top = 1 + next(row for (row, column), cell in card.items() if (column, cell) == (0, REFERENCE_RANGES))
    numbers.put("ranges", [[card[top + output, column] for output in range(outputs)] for column in (1, 2)])
    numbers.put("homes", [[1] * outputs])


def _check_unaltered(opened: Opened) -> None:
    name = opened.package.name
    altered = ChemometricsError(
        f"{name} was altered after its export: its cells no longer give its fingerprint. Take a fresh copy."
    )
    if not (opened.find(FORMAT_NAME) and opened.find(FINGERPRINT_NAME) and _has_sheets(opened)):
        raise altered
    version = opened.value(FORMAT_NAME)
    if isinstance(version, float) and version > FORMAT:
        raise ChemometricsError(
            f"{name} has format {version:g}, of a later release of Chemometrics. Install that one."
        )
    stated = opened.value(FINGERPRINT_NAME)
    model_sheet = opened.contents.sheets[MODEL]
    card = {position: cell for position, cell in opened.contents.sheets[CARD].typed.items() if cell != stated}
    if fingerprint([card, model_sheet.typed]) != stated or model_sheet.formulas:
        raise altered
