"""Further files' rows, in the columns of a report's table."""

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key
from chemometrics.files.matching import Wanted
from chemometrics.files.part import Part
from chemometrics.files.table import Column, Table, listed
from chemometrics.reports.selection.columns import heading, likely_names
from chemometrics.reports.selection.draft import (
    Cells,
    Draft,
    Further,
    columns_of,
    names_as_cells,
    records_of,
    under_headings,
    with_reported,
)
from chemometrics.reports.selection.request import Picker, Request, numeric
from chemometrics.reports.selection.subgroups import select_process
from chemometrics.studies.columns import Use
from chemometrics.studies.declared import kinds, settings
from chemometrics.studies.declared.roles import (
    BOOKKEEPING,
    CALIBRATION,
    CLASS,
    MONITOR,
    PREDICT,
    ROLE,
    SAMPLE,
    SCAN_OF,
)

_SAMPLED_ROWS = 200


def more_samples(draft: Draft, table: Table, role: str | None, resample: bool) -> Further:
    """Without a `role`, a sample joins the calibration if it has a reference, and is predicted if not."""
    header = [title for title in draft.records.header if title is not None]
    variables = [title for title, use in draft.uses if use is Use.VARIABLE]
    labels = [title for title, use in draft.uses if use is not Use.VARIABLE and title != ROLE]
    own = [title for title, use in draft.uses if use is Use.OWN]
    y_unit, x_unit = table.units or ("", "")
    part = Part.of(table.source, table.columns, has_header=table.has_header, y_unit=y_unit, x_unit=x_unit)
    usual = np.ma.median(
        np.ma.masked_invalid(
            draft.records.numbers[:_SAMPLED_ROWS, list(map(draft.records.header.index, variables))]
        ),
        axis=0,
    )
    keys = {label_key(column.name) for column in table.columns}
    is_lab_sheet = keys.isdisjoint(map(label_key, variables)) and keys & set(map(label_key, draft.responses))
    if is_lab_sheet and not len(part.axis) and part.width < len(variables):
        raise ChemometricsError(
            f"{table.source} has references, but none of the variables. Give the samples' files again with "
            "it: rows that the report has already take the references, and are not added twice."
        )
    matched = Wanted(variables, np.arange(len(variables)), draft.units, np.ma.filled(usual, 0.0)).within(
        part, resample
    )
    label_columns = _label_columns(draft, labels, matched.rest)

    cells: dict[float | str, Cells] = {title: [None] * table.rows for title in labels}
    for title, column in label_columns.items():
        is_response = title in draft.responses
        if is_response:
            numeric([column], "The new files")
        cells[title] = column.values if is_response or title in own else column.texts()
    if SAMPLE in label_columns:
        cells[SAMPLE] = names_as_cells(label_columns[SAMPLE].texts())
    if SCAN_OF in cells and SCAN_OF not in label_columns:
        cells[SCAN_OF] = next((column.partners for column in matched.rest if column.partners), cells[SCAN_OF])
    has_reference = np.zeros(table.rows, bool)
    references = draft.responses or ([] if draft.kind is kinds.PCA else [CLASS])
    for title in label_columns.keys() & references:
        has_reference |= np.array(label_columns[title].texts()) != ""
    cells[ROLE] = np.where(has_reference, role or CALIBRATION, role or PREDICT).tolist()
    values = iter(matched.values.T)
    records = records_of([(title, cells[title] if title in cells else next(values)) for title in header])
    records = with_reported(
        records, [(one.name, one.values) for one in matched.rest if one.name not in header]
    )

    notes = list(matched.notes)
    lacking = [
        str(title)
        for title in labels
        if title not in label_columns and title not in (SAMPLE, SCAN_OF, *BOOKKEEPING, *own)
    ]
    if lacking:
        notes.append(f"The new files have no {listed(lacking)}.")
    return Further(records, notes, has_names=SAMPLE in label_columns and SAMPLE in draft.origin)


def _label_columns(draft: Draft, labels: list[float | str], rest: list[Column]) -> dict[float | str, Column]:
    """Each of the report's columns that are no variables, under the name that the first files gave it."""
    unclaimed = {label_key(heading(column.name)): column for column in rest}
    columns = {}
    for title in labels:
        key = label_key(heading(draft.origin.get(str(title), title)))
        if key in unclaimed:
            columns[title] = unclaimed.pop(key)
    for title in BOOKKEEPING:
        columns.pop(title, None)
    if SAMPLE in labels and SAMPLE not in columns and unclaimed:
        names = likely_names(Picker(Table("", list(unclaimed.values()))))
        if names:
            columns[SAMPLE] = names
    return columns


def more_subgroups(draft: Draft, table: Table, role: str | None, resample: bool) -> Further:
    """The files are grouped as the first ones were."""
    origin = draft.origin
    for title in origin.get("y") or ():
        table.column(title, table.source)  # so that a refusal names the file, and no flag
    has_stages = origin.get("stages") in [column.title for column in table.columns]
    request = Request.of(
        kinds.CONTROL.name,
        y=origin.get("y"),
        names=origin.get("names"),
        subgroup=origin.get("subgroup"),
        chart=draft.settings.get(settings.CHART.label),
        sizes=origin.get("sizes"),
        stages=origin["stages"] if has_stages else None,
    )
    selected = select_process(Picker(table, request), request)
    given = dict(columns_of(selected.records))
    old_readings, new_readings = (
        [title for title, use in one.uses if use is Use.VARIABLE] for one in (draft, selected)
    )
    if len(new_readings) > len(old_readings) or 1 == len(new_readings) < len(old_readings):
        raise ChemometricsError(
            f"The report has {counted(len(old_readings), 'reading')} a row, and the new files give "
            f"{len(new_readings)}."
        )
    by_place = {old: given[new] for old, new in zip(old_readings, new_readings, strict=False)}
    others = {title: cells for title, cells in given.items() if title not in new_readings}
    records = under_headings(records_of([*(others | by_place).items()]), draft.records, role or MONITOR)
    subgroup = origin.get("subgroup") or ""
    is_numbered = not origin.get("names") or (subgroup.isdecimal() and int(subgroup) > 1)
    return Further(records, has_names=not is_numbered)
