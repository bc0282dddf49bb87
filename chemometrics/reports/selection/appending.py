"""Further files' rows, in the columns of a report's table."""

from collections import Counter

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key
from chemometrics.files.matching import Wanted
from chemometrics.files.part import Part
from chemometrics.files.table import Column, Table, listed
from chemometrics.quality.shewhart import STAGE
from chemometrics.reports.selection.columns import heading, likely_names
from chemometrics.reports.selection.draft import Cells, Draft, columns_of, records_of
from chemometrics.reports.selection.request import Picker, Request, numeric
from chemometrics.reports.selection.subgroups import select_process
from chemometrics.studies.columns import Use
from chemometrics.studies.declared import kinds, settings
from chemometrics.studies.declared.roles import CALIBRATION, CLASS, LAST_ROLE, MONITOR, PREDICT, ROLE, SAMPLE
from chemometrics.studies.records import Records


def more_samples(draft: Draft, table: Table, role: str | None, resample: bool) -> tuple[Records, list[str]]:
    """Without a `role`, a sample joins the calibration if it has a reference, and is predicted if not."""
    header = [title for title in draft.records.header if title is not None]
    variables = [title for title, use in draft.uses if use is Use.VARIABLE]
    labels = [title for title, use in draft.uses if use is not Use.VARIABLE and title != ROLE]
    own = [title for title, use in draft.uses if use is Use.OWN]
    part = Part.of(table.source, table.columns, has_header=table.has_header)
    matched = Wanted(variables, np.arange(len(variables))).within(part, resample)
    label_columns = _label_columns(draft, labels, matched.rest)

    cells: dict[float | str, Cells] = {title: [None] * table.rows for title in labels}
    for title, column in label_columns.items():
        is_response = title in draft.responses
        if is_response:
            numeric([column], "The new files")
        cells[title] = column.values if is_response or title in own else column.texts()
    has_reference = np.zeros(table.rows, bool)
    references = draft.responses or ([] if draft.kind is kinds.PCA else [CLASS])
    for title in label_columns.keys() & references:
        has_reference |= np.array(label_columns[title].texts()) != ""
    roles = cells[ROLE] = np.where(has_reference, role or CALIBRATION, role or PREDICT).tolist()
    values = iter(matched.values.T)
    records = records_of([(title, cells[title] if title in cells else next(values)) for title in header])

    notes = [matched.note] if matched.note else []
    lacking = [
        str(title)
        for title in labels
        if title not in label_columns and title not in (SAMPLE, LAST_ROLE, *own)
    ]
    if lacking:
        notes.append(f"The new files have no {listed(lacking)}.")
    shares = ", ".join(f"{count:,} as {name}" for name, count in Counter(roles).items())
    return records, [*notes, f"Added {counted(table.rows, 'row')}: {shares}."]


def _label_columns(draft: Draft, labels: list[float | str], rest: list[Column]) -> dict[float | str, Column]:
    """Each of the report's columns that are no variables, under the name that the first files gave it."""
    unclaimed = {label_key(heading(column.name)): column for column in rest}
    columns = {}
    for title in labels:
        key = label_key(heading(draft.origin.get(str(title), title)))
        if key in unclaimed:
            columns[title] = unclaimed.pop(key)
    if SAMPLE not in columns and unclaimed:
        names = likely_names(Picker(Table("", list(unclaimed.values()))))
        if names:
            columns[SAMPLE] = names
    return columns


def more_subgroups(draft: Draft, table: Table, role: str | None, resample: bool) -> tuple[Records, list[str]]:
    """The files are grouped as the first ones were."""
    origin = draft.origin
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
    given = dict(columns_of(select_process(Picker(table, request), request).records))
    header = [title for title in draft.records.header if title is not None]
    old_readings = [title for title, use in draft.uses if use is Use.VARIABLE]
    new_readings = [title for title in given if title not in (ROLE, SAMPLE, STAGE)]
    if len(new_readings) > len(old_readings) or 1 == len(new_readings) < len(old_readings):
        raise ChemometricsError(
            f"The report has {counted(len(old_readings), 'reading')} a row, and the new files give "
            f"{len(new_readings)}."
        )
    rows = len(given[ROLE])
    cells = {title: given[title] for title in (SAMPLE, STAGE) if title in given}
    cells[ROLE] = [role or MONITOR] * rows
    by_place = {old: given[new] for old, new in zip(old_readings, new_readings, strict=False)}
    records = records_of([(title, (by_place | cells).get(title, [None] * rows)) for title in header])
    return records, [f"Added {counted(rows, 'row')} as {role or MONITOR}."]
