"""The draft of a report of the first format, which kept each role's samples in a block of its own."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key, label_text
from chemometrics.reports.reopening.current import Reopened
from chemometrics.reports.reopening.opened import Opened
from chemometrics.reports.reopening.own_work import own_cells, own_objects
from chemometrics.reports.selection.columns import heading
from chemometrics.reports.selection.draft import Draft, Headed, records_of
from chemometrics.sheet.studies import plain
from chemometrics.studies.declared import kinds, settings
from chemometrics.studies.declared.forms import Kind, Repeated
from chemometrics.studies.declared.roles import (
    CALIBRATION,
    CLASS,
    EXCLUDE,
    FOLD,
    MONITOR,
    PREDICT,
    ROLE,
    SAMPLE,
    STUDY,
    TEST,
)
from chemometrics.xlsx.addresses import Area
from chemometrics.xlsx.reading import cells_of

_SHEETS = re.findall(
    r"\w+",
    "Model OPLS Samples Variables Test Predict New Data Prepared Classes Plots Source "
    "Capability Control Rules",
)
_NAMES = re.compile(
    "Alpha|Axis|(Test)?Classes|Components|Errors|(Explained|Validated)Share|Fitted|Flags|Folds|Indices|Later|"
    "Limit[QT](Far|New)?|(Lower|Upper)Spec|Measured|Method|Multiple|Patterns|Predicted|Readings|Scaling|"
    r"Signals_\d|Status|Steps|Target|Validated|Verdicts_\w+|Window|X(cal|raw)|X(new|test)(Raw)?|Y(cal|test)"
)
# The functions by which each kind is known, in the order to look for them.
_SIGNS = ((kinds.SIMCA, r"SIMCA\("), (kinds.OPLS, r"OPLS\("), (kinds.PLS, r"PLS2?\("), (kinds.PCA, r"PCA\("))

Rows = list[list[Any]]


class _Blocks:
    """Reads blocks of data, and remembers their cells."""

    def __init__(self, opened: Opened) -> None:
        self.opened = opened
        self.areas: dict[str, list[Area]] = {}

    def read(self, name: str, *, to_the_end: bool = True) -> tuple[list[Any], Rows]:
        """The row above the named ones, and those, each from the sheet's first column on."""
        sheet, area = self.opened.place(name)
        area = area._replace(top=area.top - 1, left=0)
        if to_the_end:
            area = self.opened.with_rows_below(sheet, area)
        self.areas.setdefault(sheet, []).append(area)
        header, *rows = ([plain(cell) for cell in row] for row in self.opened.cells(sheet, area))
        return header, rows

    def first_column(self, name: str) -> int:
        """Of the named cells."""
        return self.opened.place(name)[1].left


def is_first_format(opened: Opened) -> bool:
    """By the names that every such report had."""
    defined = {name for sheet, name in opened.contents.names if not sheet}
    has_names = {"XRAW", "STEPS"} <= defined or {"READINGS", "MULTIPLE"} <= defined
    return has_names and "Data" in opened.contents.sheets


def reopen_first_format(opened: Opened) -> Reopened:
    """Its blocks become one table with roles."""
    sheets = opened.contents.sheets
    formulas = " ".join(formula.text for sheet in sheets.values() for formula in sheet.formulas)
    blocks = _Blocks(opened)
    draft = _model(blocks, formulas) if opened.find("Steps") else _process(blocks, formulas)
    lost = list(own_objects(opened, _SHEETS, lambda name: bool(_NAMES.fullmatch(name))))
    for name in _SHEETS:
        if name in sheets:
            lost += _own_cells(opened, name, blocks.areas.get(name, []))
    remarks = [
        "Upgraded from the first format. Charts and formatted cells of your own are not noticed there."
    ]
    method = draft.settings.get(settings.SIMCA_METHOD.label)
    if method in ("dd", "ddrobust"):
        remarks.append(f"Method stays {method}; ddcv rejects fewer genuine samples.")
    return Reopened(replace(draft, notes=opened.notes()), lost, remarks=tuple(remarks))


def _own_cells(opened: Opened, name: str, data_areas: list[Area]) -> Iterator[str]:
    """Every cell of ours had a format, and every formula was an array."""
    sheet = opened.contents.sheets[name]
    cells = cells_of(opened.package.xml(sheet.part))
    unformatted = {position for position, cell in cells if cell.get("s", "0") == "0"}
    typed = unformatted - {formula.area.top_left for formula in sheet.formulas}
    plain_formulas = {formula.area.top_left for formula in sheet.formulas if formula.kind != "array"}
    return own_cells(opened, name, data_areas, typed | plain_formulas)


def _named_settings(opened: Opened, kind: Kind) -> dict[str, Any]:
    values = {}
    for setting in kind.settings:
        place = opened.find(setting.name) if setting.repeated is Repeated.NEVER else None
        if place and place[0] != "Data":
            values[setting.label] = opened.value(setting.name)
    return values


def _model(blocks: _Blocks, formulas: str) -> Draft:
    opened = blocks.opened
    kind = next((kind for kind, sign in _SIGNS if re.search(sign, formulas, re.IGNORECASE)), None)
    if kind is None:
        raise ChemometricsError(f"{opened.package.name} has lost its formulas, so its kind cannot be told.")
    header, roles, rows = _samples(blocks)
    labels = {0: SAMPLE}
    for name, title in (("Classes", CLASS), ("Folds", FOLD)):
        place = opened.find(name)
        if place and place[0] == "Data":
            labels[place[1].left] = title
    others = {column: heading(title) for column, title in enumerate(header) if column not in labels}
    table: list[Headed] = [(ROLE, roles)]
    table += [(title, [row[column] for row in rows]) for column, title in (labels | others).items()]
    responses = [title for column, title in others.items() if column < blocks.first_column("Xraw")]

    values = _named_settings(opened, kind)
    folds = values.get(settings.FOLDS.label)
    if isinstance(folds, float) and folds >= roles.count(CALIBRATION):
        values[settings.FOLDS.label] = None
    if kind is kinds.SIMCA:
        sheet, area = opened.place("Components")
        for class_name, count in opened.cells(sheet, area._replace(left=area.left - 1)):
            values[settings.CLASS_COMPONENTS.of_name(label_text(class_name)).label] = plain(count)
    notes = " ".join(opened.notes())
    origin = {}
    for title, pattern in ((CLASS, r"Classes: (.+?) \("), (SAMPLE, r"Sample names: (.+?)\.(?: |$)")):
        if named := re.search(pattern, notes):
            origin[title] = named[1]
    return Draft(kind, records_of(table), responses, values, origin)


def _samples(blocks: _Blocks) -> tuple[list[Any], list[str], Rows]:
    """The header, and the role and cells of each row that holds more than a name."""
    has_test = blocks.opened.find("XtestRaw") is not None
    header, rows = blocks.read("Xraw", to_the_end=not has_test)
    by_role = [(CALIBRATION, row) for row in rows]
    if has_test:
        by_role += [(TEST, row) for row in blocks.read("XtestRaw")[1]]
    if blocks.opened.find("XnewRaw"):
        start = blocks.first_column("XnewRaw")
        no_references = [None] * (blocks.first_column("Xraw") - 1)
        by_role += [
            (PREDICT, [row[start - 1], *no_references, *row[start:]]) for row in blocks.read("XnewRaw")[1]
        ]
    filled = [(role, row) for role, row in by_role if any(cell is not None for cell in row[1:])]
    return header, [role for role, _ in filled], [row for _, row in filled]


def _process(blocks: _Blocks, formulas: str) -> Draft:
    opened = blocks.opened
    first = blocks.first_column("Readings")
    header, studied = blocks.read("Readings", to_the_end=False)
    by_role = [(STUDY, row) for row in studied] + [(MONITOR, row) for row in blocks.read("Later")[1]]
    filled = [(role, row) for role, row in by_role if any(cell is not None for cell in row[first:])]
    # The Phase cells did nothing, but whoever typed "exclude" there meant it.
    table: list[Headed] = [
        (ROLE, [EXCLUDE if label_key(row[0]) == EXCLUDE else role for role, row in filled])
    ]
    for column, title in enumerate([SAMPLE, *header[first:]], first - 1):
        table.append((title, [row[column] for _, row in filled]))

    measured = opened.find("Measured")
    kind = kinds.CAPABILITY if measured else kinds.CONTROL
    values = _named_settings(opened, kind)
    count_chart = re.search(r"Chart(P|NP|C|U)\(", formulas, re.IGNORECASE)
    if measured and measured[1].shape[0] <= len(studied):
        values[settings.INDICES_FROM.label] = STUDY
    elif count_chart and not measured:
        values[settings.CHART.label] = count_chart[1].lower()
    measure = str(opened.contents.sheets["Data"].typed.get((0, 0), "")).partition(": ")[2]
    named = re.search(r"Points are named by (.+?)\.(?: |$)", " ".join(opened.notes()))
    origin: dict[str, Any] = {"Measure": measure, "names": named[1] if named else None}
    if "," not in measure and not count_chart:
        origin["y"] = [measure]
        origin["subgroup"] = origin["names"] or str(len(header) - first)
    return Draft(kind, records_of(table), (), values, origin)
