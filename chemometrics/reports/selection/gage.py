"""From a user's table to the readings of a gage report."""

import re

import numpy as np

from chemometrics.core.errors import ChemometricsError
from chemometrics.files.table import Column, Table
from chemometrics.reports.selection.draft import (
    Cells,
    Draft,
    Further,
    appended_columns,
    names_as_cells,
    records_of,
    under_headings,
)
from chemometrics.reports.selection.request import Picker, Request, names_rows, numeric, titles
from chemometrics.studies.declared import kinds, options, settings
from chemometrics.studies.declared.roles import OPERATOR, PART, ROLE, STANDARD, STUDY, VALUE

_PART = r"part|piece|item|sample|specimen|unit|teil|pi[eè]ce|pieza"
_OPERATOR = (
    r"operator|op|oper|appraiser|inspector|analyst|technician|tester|person|pr[uü]fer|op[eé]rateur|operador"
)
_TRIAL = r"trial|rep|replicate|repeat|repetition|run|(run|std)[ _.]?order|order"
_STANDARD = r"standard|reference|truth|true|known|expert|attribute"
_MOST_WORDS = 10
_MOST_LIKELY_OPERATORS = 20


def select_gage(picker: Picker, request: Request) -> Draft:
    """Tells in the picker's notes which columns it took."""
    measures = picker.several(request, options.Y)
    parts = picker.one(request, options.PARTS)
    operators = picker.one(request, options.OPERATORS) or _take_first(picker, _headed(picker, _OPERATOR))
    parts = parts or _take_first(picker, _headed(picker, _PART) + _headed(picker, "batch|lot"))
    standards = picker.one(request, options.STANDARD)
    if parts is None:
        raise ChemometricsError(f"Name the column of parts with --part: one of {titles(picker.free(), 12)}.")
    trial = _take_first(picker, [column for column in _headed(picker, _TRIAL) if _counts_or_names(column)])
    likely_standards = _headed(picker, _STANDARD)
    measures = measures or _likely_measures(picker, likely_standards)
    is_of_judgements = request.kind is kinds.AGREEMENT or standards is not None or _are_judgements(measures)
    if is_of_judgements:
        standards = standards or _take_first(picker, likely_standards)
    else:
        numeric(measures, "--y")
    if operators is None:
        _check_one_operator(picker)
    who = (
        f"Operators: {operators.title}."
        if operators
        else "There is no column of operators, so one is assumed."
    )
    what = "Judgements" if is_of_judgements else "Readings"
    truth = f" Standard: {standards.title}." if standards else ""
    picker.notes.append(f"{what}: {titles(measures)}. Parts: {parts.title}. {who}{truth}")
    picker.note_unused()

    readings: Cells = np.column_stack([column.values for column in measures]).ravel()
    if is_of_judgements:
        readings = names_as_cells(np.column_stack([column.texts() for column in measures]).ravel().tolist())
    truths = np.repeat(standards.texts() if standards else [""] * picker.table.rows, len(measures)).tolist()
    operator_names = operators.texts() if operators else ["one"] * picker.table.rows
    records = records_of(
        [
            (ROLE, [STUDY] * len(readings)),
            (PART, names_as_cells(np.repeat(parts.texts(), len(measures)).tolist())),
            (OPERATOR, np.repeat(operator_names, len(measures)).tolist()),
            *([(STANDARD, names_as_cells(truths))] if is_of_judgements else []),
            (VALUE, readings),
        ]
    )
    own = picker.carried(records.header, also=[trial] if trial else [])
    records = appended_columns(
        records, [(title, np.repeat(column.values, len(measures))) for title, column in own]
    )
    origin = {
        "Measure": titles(measures, 3),
        "y": [column.title for column in measures],
        "part": parts.title,
        "operator": operators.title if operators else None,
    }
    if is_of_judgements:
        return Draft(kinds.AGREEMENT, records, (), {}, origin | {"standard": standards and standards.title})
    return Draft(kinds.GAGE, records, (), {settings.TOLERANCE.label: _tolerance(request)}, origin)


def more_readings(draft: Draft, table: Table, role: str | None, resample: bool) -> Further:
    """From the columns that the first files had."""
    origin = draft.origin
    columns = {key: origin.get(key) for key in ("y", "part", "operator", "standard")}
    request = Request.of(draft.kind.name, **columns)
    more = select_gage(Picker(table, request), request).records
    return Further(under_headings(more, draft.records, role or STUDY))


def _headed(picker: Picker, words: str) -> list[Column]:
    heading = re.compile(rf"({words})s?[ _.-]?(id|no|nr|number|name|#)?\.?")
    return [column for column in picker.free() if heading.fullmatch(column.title.casefold())]


def _take_first(picker: Picker, columns: list[Column]) -> Column | None:
    return picker.take(columns[0]) if columns else None


def _counts_or_names(column: Column) -> bool:
    return column.is_text or not (np.nan_to_num(column.values) % 1).any()


def _are_judgements(measures: list[Column]) -> bool:
    """Words; or just 0 and 1. A column of readings with a stray word in it is neither."""
    texts = {text for column in measures for text in column.texts()} - {""}
    return texts == {"0", "1"} or (all(column.is_text for column in measures) and len(texts) <= _MOST_WORDS)


def _likely_measures(picker: Picker, standards: list[Column]) -> list[Column]:
    """One column, or one for each trial."""
    free = [column for column in picker.free() if not names_rows(column.title)]
    others = [column for column in free if all(column is not one for one in standards)]
    columns = [column for column in others if not column.is_text] or others or free
    if not columns:
        raise ChemometricsError("The table has no column of readings beside its parts and operators.")
    if len({column.title.rstrip("0123456789") for column in columns}) != 1:
        raise ChemometricsError(
            f"Name the readings with --y: one of {titles(picker.free(), 12)}, or one for each trial."
        )
    return [picker.take(column) for column in columns]


def _check_one_operator(picker: Picker) -> None:
    most = min(picker.table.rows / 2, _MOST_LIKELY_OPERATORS)
    candidates = [column for column in picker.free() if 1 < len(set(column.texts())) <= most]
    if candidates:
        raise ChemometricsError(
            "Name the column of operators with --operator, or if there was only one, --ignore "
            f"{titles(candidates)}."
        )


def _tolerance(request: Request) -> float | None:
    lower = request[options.TOLERANCE_FROM]
    upper = request[options.TOLERANCE_TO]
    if lower is None and upper is None:
        return request[settings.TOLERANCE]
    if lower is None or upper is None or lower >= upper or request[settings.TOLERANCE]:
        raise ChemometricsError("Give --tolerance, or else --lsl and a greater --usl.")
    return float(f"{upper - lower:.12g}")
