"""From a user's table to the draft of a model's report."""

from typing import Any

import numpy as np

from chemometrics.core.arrays import Objects, counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key, label_text, same_spelling
from chemometrics.files.conversion import stated_units
from chemometrics.files.table import Column, Table, listed
from chemometrics.reports.selection import columns
from chemometrics.reports.selection.columns import MAX_RESPONSES, heading
from chemometrics.reports.selection.draft import (
    UNITS,
    Draft,
    Headed,
    appended_columns,
    names_as_cells,
    records_of,
)
from chemometrics.reports.selection.request import Picker, Request
from chemometrics.spectra.recipe import NO_STEP, read_steps
from chemometrics.spectra.steps import FILL
from chemometrics.studies.declared import kinds, options, settings
from chemometrics.studies.declared.roles import (
    CALIBRATION,
    CLASS,
    EXCLUDE,
    FOLD,
    PREDICT,
    ROLE,
    SAMPLE,
    SCAN_OF,
    TEST,
)
from chemometrics.studies.declared.values import Unacceptable
from chemometrics.studies.models.samples import FEWEST_SAMPLES, ONLY_CLASS

MOST_LEFT_OUT_SINGLY = 200
USUAL_FOLDS = 10


def select_samples(picker: Picker, request: Request) -> Draft:
    """Tells in the picker's notes what became of each column and row."""
    is_test = picker.test_rows(request)
    responses, classes = columns.responses_and_classes(picker, request)
    folds = None if (request[options.FOLDS] or "").isdecimal() else picker.one(request, options.FOLDS)
    stated = next(
        (picker.take(column) for column in picker.free() if label_key(column.name) == label_key(SCAN_OF)),
        None,
    )
    asked_variables = picker.several(request, options.X)
    names = picker.one(request, options.NAMES) or columns.likely_names(picker)
    if names:
        picker.notes.append(f"Sample names: {picker.take(names).title}.")
    variables = columns.variables(
        picker, asked_variables, responses, takes_every_series=request.kind is kinds.PCA
    )

    roles = np.where(is_test, TEST, CALIBRATION).astype(object)
    if responses:
        roles[np.isnan([column.values for column in responses]).all(axis=0)] = PREDICT
    elif classes and request.kind is not kinds.PCA:
        roles[np.array(classes.texts()) == ""] = PREDICT
    texts = names.texts() if names else [""] * picker.table.rows
    shown_names = np.array([name or str(row + 1) for row, name in enumerate(texts)], object)
    _settle_gaps(picker, request, shown_names, roles, variables, responses)
    _note_roles(picker, shown_names, roles)
    picker.note_unused()

    table: list[Headed] = [
        (ROLE, roles),
        (SAMPLE, names_as_cells(texts) if names else np.arange(1.0, len(texts) + 1)),
    ]
    if scan_of := (
        stated.texts() if stated else columns.lab_samples(picker.table, responses, classes, texts)
    ):
        table.append((SCAN_OF, names_as_cells(scan_of)))
    table += [(title, column.texts()) for title, column in ((CLASS, classes), (FOLD, folds)) if column]
    table += [(heading(column.name), column.values) for column in (*responses, *variables)]
    chosen = {settings.PREPROCESSING.label: "+".join(_steps(request)) or NO_STEP}
    chosen |= _class_settings(request, classes, roles, bool(responses))
    if folds is None:
        chosen[settings.FOLDS.label] = _fold_count(
            request, int((roles == CALIBRATION).sum()), bool(responses)
        )
    chosen |= _needs(request, [label_text(heading(column.name)) for column in responses])
    records = records_of(table)
    own = picker.carried([*records.header, *request.kind.labels])
    labels = {SAMPLE: names, CLASS: classes, FOLD: folds}
    origin = {title: column.title for title, column in labels.items() if column}
    return Draft(
        kind=request.kind,
        records=appended_columns(records, [(title, column.values) for title, column in own]),
        responses=[heading(column.name) for column in responses],
        settings=chosen,
        origin=with_stated_units(origin, picker.table, variables),
    )


def with_stated_units(origin: dict[str, Any], table: Table, variables: list[Column]) -> dict[str, Any]:
    """A draft's origin, with any units that the files gave the variables."""
    if not table.units:
        return origin
    first_rows = np.column_stack([column.values[:20] for column in variables])
    return origin | {UNITS: stated_units(table.units, first_rows)}


def _steps(request: Request) -> list[str]:
    steps = read_steps(request[settings.PREPROCESSING] or NO_STEP)
    if request[options.GAPS] == "fill" and FILL.name not in steps:
        steps.insert(0, FILL.name)
    return steps


def _fold_count(request: Request, rows: int, has_responses: bool) -> Any:
    """None leaves one sample out, which is the default where that is quick."""
    if request[options.FOLDS]:
        count = int(request[options.FOLDS])
        if count < 2:
            raise ChemometricsError("--folds is a number from 2, or a column of labels.")
        return count if count < rows else None
    is_quick_kind = request.kind is kinds.SIMCA or (request.kind in (kinds.PLS, kinds.AUTO) and has_responses)
    is_quick = is_quick_kind and rows <= MOST_LEFT_OUT_SINGLY and FILL.name not in _steps(request)
    return None if is_quick else USUAL_FOLDS


def _class_settings(
    request: Request, classes: Column | None, roles: Objects, has_responses: bool
) -> dict[str, Any]:
    """Refuses classes that the kind cannot take."""
    names = []
    if classes:
        names = list(
            dict.fromkeys(same_spelling(np.array(classes.texts(), object)[roles == CALIBRATION], CLASS))
        )
    if has_responses and request[settings.PRIORS]:
        raise ChemometricsError("--priors is for a --y of classes.")
    if request.kind.study_of_classes and not has_responses and not 1 < len(names) <= MAX_RESPONSES:
        raise ChemometricsError(f"--y needs 2 to {MAX_RESPONSES} classes; the calibration has {len(names)}.")
    count = request[settings.COMPONENTS]
    if request.kind is not kinds.SIMCA or count is None:
        return {}
    return {settings.CLASS_COMPONENTS.of_name(name).label: count for name in names or [ONLY_CLASS]}


def _needs(request: Request, responses: list[str]) -> dict[str, Any]:
    """From --needed: one value for all, or one for each response or rate."""
    words = [word for text in request[options.NEEDED] for word in text.split(",")]
    if not words:
        return {}
    cells = [settings.NEEDED_SENSITIVITY, settings.NEEDED_SPECIFICITY]
    each = "the sensitivity and one for the specificity"
    if responses:
        cells = [settings.NEEDED_ERROR.of_name(name) for name in responses]
        each = f"each of {counted(len(responses), 'response')}"
    if len(responses) == 1:
        cells = [settings.NEEDED_ERROR]
    if len(words) not in (1, len(cells)):
        raise ChemometricsError(f"--needed takes one value, or one for {each}. Write decimals with a point.")
    needs = {}
    for setting, word in zip(cells, words * len(cells), strict=False):
        try:
            needs[setting.label] = setting.values.cell_of(word)
        except Unacceptable as wanted:
            raise ChemometricsError(f"--needed: {word} is not {wanted}. {wanted.hint}".strip()) from None
    return needs


def _settle_gaps(
    picker: Picker,
    request: Request,
    names: Objects,
    roles: Objects,
    variables: list[Column],
    responses: list[Column],
) -> None:
    """A sample that lacks one of several responses still serves the others, unless --gaps drops it."""
    gaps = np.isnan([column.values for column in (*variables, *responses)]).T & (roles != PREDICT)[:, None]
    x_gaps = gaps[:, : len(variables)]
    missing = counted(x_gaps.sum(), "missing value")
    if request[options.GAPS] == "drop" and gaps.any():
        picker.notes.append(f"Left out, for their missing values: {_some(names, gaps.any(axis=1))}.")
        roles[gaps.any(axis=1)] = EXCLUDE
    elif x_gaps.any() and FILL.name in _steps(request):
        picker.notes.append(f"Estimated {missing} of X by PCA.")
    elif x_gaps.any() and not request[settings.RANGES]:
        row, place = np.argwhere(x_gaps)[0]
        raise ChemometricsError(
            f"Sample {names[row]} has no {variables[place].title} ({missing} in all). Give --gaps fill to "
            "estimate them, or --gaps drop to leave such samples out; --ignore leaves a column out."
        )


def _note_roles(picker: Picker, names: Objects, roles: Objects) -> None:
    count = int((roles == CALIBRATION).sum())
    if count < FEWEST_SAMPLES:
        raise ChemometricsError(
            f"A model needs at least {FEWEST_SAMPLES} calibration samples, and there are {count}. If the "
            "samples are in columns, give --samples-in-columns."
        )
    if PREDICT in roles:
        picker.notes.append(f"To be predicted, having no reference: {_some(names, roles == PREDICT)}.")
    note = f"Calibration: {counted(count, 'sample')}."
    if TEST in roles:
        note += f" Test: {_some(names, roles == TEST)}."
    picker.notes.append(note)


def _some(names: Objects, rows: np.ndarray) -> str:
    return f"{counted(rows.sum(), 'sample')} ({listed(list(names[rows]))})"
