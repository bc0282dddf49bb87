"""The draft of a report that has one table with roles."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_text
from chemometrics.core.wavelengths import as_wavelengths
from chemometrics.files.table import listed
from chemometrics.reports.frame import check, columns_sheet
from chemometrics.reports.frame.assembling import FORMAT, INFO, SOURCE
from chemometrics.reports.reopening.opened import Opened
from chemometrics.reports.reopening.own_work import count_parts, own_cells, own_objects
from chemometrics.reports.reopening.typed_over import is_typed_over
from chemometrics.reports.selection.draft import Draft, check_table_size
from chemometrics.sheet import studies
from chemometrics.studies.columns import Assigned, Heading, Use, Uses, assign_columns, uses_of
from chemometrics.studies.declared.forms import Kind
from chemometrics.studies.declared.kinds import KINDS
from chemometrics.studies.declared.roles import ROLE
from chemometrics.studies.declared.settings import NEEDED_ERROR
from chemometrics.studies.given import Room
from chemometrics.studies.records import Corner, Records
from chemometrics.xlsx.addresses import SHEET_ROWS, Area, parse_area
from chemometrics.xlsx.dates import date_cells, date_text

_FIRST_COLUMNS = 10
_LAST_DATE = 2_900_000  # near the year 9999
Footprints = dict[str, list[Area]]  # our own cells, by sheet


@dataclass(frozen=True)
class Reopened:
    """A stored report, as its user left it."""

    draft: Draft
    lost: list[str]  # the user's own additions
    room: Room = field(default_factory=Room)
    fault: str = ""  # what Check says beside the study: of cells outside the table, or typed over
    remarks: tuple[str, ...] = ()


def reopen_current(opened: Opened) -> Reopened:
    """Rows that were typed below the table are taken in."""
    info, footprints = read_info(opened)
    sheet, named_area = opened.place("DataTable")
    area = opened.with_columns_beside(sheet, opened.with_rows_below(sheet, named_area))
    check_table_size(*area.shape)
    table = studies.read_table(_with_header_on_top(opened.cells(sheet, area)), "The table")
    records = Records(*table, Corner(f"{sheet}!", area.top, area.left))
    settings = dict(studies.read_settings(opened.cells(*opened.place("Settings")), "Settings"))
    has_responses = info["format"] == 2 and ("", "RESPONSES") in opened.contents.names
    responses = opened.named("Responses")[0] if has_responses else []
    inputs = [(sheet, area), opened.place("Settings")]
    uses: Uses = ()
    if info["format"] > 2:
        inputs.append(opened.place(columns_sheet.NAME))
        uses = studies.read_uses(opened.cells(*inputs[-1]), columns_sheet.SHEET)
    kind = KINDS[info["kind"]]
    assigned = assign_columns(kind, records, uses, [heading for heading in responses if heading])
    records = assigned.records
    remarks = [remark.text for remark in assigned.remarks]
    if not uses:
        records, remarks = _without_inserted(
            kind, records, assigned.responses, named_area.shape[1], Room(*info["room"])
        )
    draft = Draft(
        kind=kind,
        records=_with_dates(opened, sheet, area, records),
        responses=assigned.responses,
        settings=_with_named_needs(settings, info.get("responses", []), assigned),
        origin=info["origin"],
        notes=opened.notes(),
    )
    rows_below = int(records.has_content[named_area.shape[0] - 1 :].sum())
    typed_over = check.TYPED_OVER if is_typed_over(opened, footprints) else ""
    return Reopened(
        draft=draft,
        lost=_lost(opened, info, footprints, inputs),
        room=Room(*info["room"]),
        fault=_outside(opened, sheet, named_area, rows_below) or typed_over,
        remarks=tuple(remarks),
    )


def _with_header_on_top(rows: list[list[Any]]) -> list[list[Any]]:
    """A sort may have taken it for a sample. The column Row order puts the rest right."""
    place = next((place for place, row in enumerate(rows) if ROLE in row[:_FIRST_COLUMNS]), 0)
    order = list(range(len(rows)))
    order[0], order[place] = place, 0
    return [rows[row] for row in order]


def _with_named_needs(settings: dict[str, Any], made_for: list[str], assigned: Assigned) -> dict[str, Any]:
    """A Needed error stays with its response, however the responses have changed."""
    labels = {NEEDED_ERROR.of_name(name).label: name for name in made_for}
    if len(made_for) == 1 and list(map(label_text, assigned.responses)) != made_for:
        labels = {NEEDED_ERROR.label: made_for[0]}
    now = list(map(label_text, assigned.responses))
    kept = {label: value for label, value in settings.items() if label not in labels}
    for label, name in labels.items():
        if label in settings and (new_name := assigned.renamed.get(name, name)) in now:
            kept[NEEDED_ERROR.of_name(new_name).label] = settings[label]
    return kept


def _without_inserted(
    kind: Kind, records: Records, responses: Sequence[Heading], width: int, room: Room
) -> tuple[Records, list[str]]:
    """Format 2 has no list of its columns, but it tells how many variables there were."""
    records = replace(records, own=records.own | set(range(width, len(records.header))))
    variables = [heading for heading, use in uses_of(kind, records, responses) if use is Use.VARIABLE]
    if len(variables) <= room.variables or not kind.may_hold_spectra:
        return records, []
    first_response = min((records.column(heading) for heading in responses), default=0)
    read = dict(zip(variables, as_wavelengths(variables), strict=True))
    is_spectrum = 2 * sum(isinstance(one, float) for one in read.values()) > len(read)
    inserted = [
        heading
        for heading in variables
        if records.column(heading) < first_response or (is_spectrum and isinstance(read[heading], str))
    ]
    if len(variables) - len(inserted) > room.variables:
        remark = (
            f"The table has {len(variables):,} variables, where it had {room.variables:,}. The Columns sheet "
            "lists them."
        )
    else:
        remark = f"New, and not used in any figure: {listed(list(map(label_text, inserted)))}."
    return replace(records, own=records.own | set(map(records.column, inserted))), [remark]


def _with_dates(opened: Opened, sheet: str, area: Area, records: Records) -> Records:
    """A date among the user's own cells would lose its format, and show as a number."""
    columns = [area.left + column for column in records.own if not np.isnan(records.numbers[:, column]).all()]
    dates = {}
    for row, column in date_cells(opened.package, opened.contents.sheets[sheet].part, columns):
        at = row - area.top - 1, column - area.left
        if 0 <= at[0] < len(records) and 0 <= records.numbers[at] < _LAST_DATE:
            dates[at] = date_text(float(records.numbers[at]), from_1904=opened.contents.dates_from_1904)
    if not dates:
        return records
    numbers = records.numbers.copy()
    numbers[tuple(np.transpose(list(dates)))] = np.nan
    return replace(records, numbers=numbers, texts=records.texts | dates)


def read_info(opened: Opened) -> tuple[dict[str, Any], Footprints]:
    """What the report noted of itself when it was made."""
    try:
        info, *sheets = (json.loads(str(line)) for line, *_ in opened.named(INFO))
        if info["format"] > FORMAT or info["kind"] not in KINDS:
            raise ChemometricsError(
                f"{opened.package.name} was made by a later release of Chemometrics. Install that one."
            )
        return info, {name: list(filter(None, map(parse_area, addresses))) for name, addresses in sheets}
    except ChemometricsError:
        raise
    except (ValueError, LookupError, TypeError):
        raise ChemometricsError(
            f"{opened.package.name}: the lines under For Refresh, on the sheet {check.SHEET}, were changed. "
            "Undo that, or make the report anew."
        ) from None


def _outside(opened: Opened, sheet: str, table: Area, rows_below: int) -> str:
    if rows_below:
        return f"{counted(rows_below, 'row')} below the table: press Refresh."
    beside = opened.contents.sheets[sheet].typed_in(Area(0, table.right + 1, SHEET_ROWS, table.right + 1))
    if any(isinstance(cell, float) for cell in beside.values()):
        return check.BESIDE
    return ""


def _lost(
    opened: Opened, info: dict[str, Any], footprints: Footprints, inputs: list[tuple[str, Area]]
) -> list[str]:
    sheets = opened.contents.sheets
    for name, area in (
        *inputs,
        (SOURCE, Area(0, 0, SHEET_ROWS, 0)),
        (check.SHEET, Area(0, 0, SHEET_ROWS, 2)),
    ):
        footprints.setdefault(name, []).append(area)
    lost: list[str] = []
    for name, areas in footprints.items():
        if name in sheets:
            lost += own_cells(opened, name, areas)
    for name, area in inputs:
        formulas = sum(area.overlaps(formula.area) for formula in sheets[name].formulas)
        if formulas:
            lost.append(f"{counted(formulas, 'formula')} on {name}, whose results are kept")
    our_names = {name.upper() for name in info["names"]}
    lost += own_objects(opened, footprints, lambda name: name.upper() in our_names)
    charts = count_parts(opened, r"xl/charts/chart\d+\.xml") - info["charts"]
    if charts > 0:
        lost.append(counted(charts, "chart"))
    return lost
