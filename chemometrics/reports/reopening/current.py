"""The draft of a report that has one table with roles."""

import json
from dataclasses import dataclass, field
from typing import Any

from chemometrics.core.arrays import counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.reports.frame import check, columns_sheet
from chemometrics.reports.frame.assembling import FORMAT, INFO, SOURCE
from chemometrics.reports.reopening.opened import Opened
from chemometrics.reports.reopening.own_work import count_parts, own_cells, own_objects
from chemometrics.reports.reopening.typed_over import is_typed_over
from chemometrics.reports.selection.draft import Draft, check_table_size
from chemometrics.sheet import studies
from chemometrics.studies.columns import Uses, assign_columns
from chemometrics.studies.declared.kinds import KINDS
from chemometrics.studies.given import Room
from chemometrics.studies.records import Corner, Records
from chemometrics.xlsx.addresses import SHEET_ROWS, Area, parse_area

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
    area = opened.with_rows_below(sheet, named_area)
    check_table_size(*area.shape)
    table = studies.read_table(opened.cells(sheet, area), "The table")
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
    draft = Draft(
        kind=kind,
        records=assigned.records,
        responses=assigned.responses,
        settings=settings,
        origin=info["origin"],
        notes=opened.notes(),
    )
    rows_below = int(records.has_content[named_area.shape[0] - 1 :].sum())
    typed_over = check.TYPED_OVER if is_typed_over(opened, footprints) else ""
    return Reopened(
        draft=draft,
        lost=_lost(opened, info, footprints, inputs),
        room=Room(*info["room"]),
        fault=_outside(opened, sheet, area, rows_below) or typed_over,
        remarks=tuple(remark.text for remark in assigned.remarks),
    )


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
    typed = opened.contents.sheets[sheet].typed
    if any(column == table.right + 1 and isinstance(cell, float) for (_, column), cell in typed.items()):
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
