"""From a user's table to the subgroups of a control or capability report."""

from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from chemometrics.core.arrays import Floats, check_size
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import AS_REPORTED, label_key, same_spelling
from chemometrics.files.table import Column
from chemometrics.quality.shewhart import STAGE
from chemometrics.reports.selection.draft import Draft, Headed, appended_columns, names_as_cells, records_of
from chemometrics.reports.selection.request import Picker, Request, numeric, titles
from chemometrics.studies.declared import kinds, options, settings
from chemometrics.studies.declared.roles import BOOKKEEPING, MONITOR, ROLE, SAMPLE, STUDY

MAX_POINTS = 25_000
_LONGEST_NOTE = 250

Groups = list[list[int]]  # the file's rows of each subgroup


def select_capability(picker: Picker, request: Request) -> Draft:
    """As for control charts. Rows that are named as later ones stay out of the indices."""
    if request[settings.LOWER_LIMIT] is None and request[settings.UPPER_LIMIT] is None:
        raise ChemometricsError("Give the specification with --lsl, --usl or both.")
    draft = select_process(picker, request)
    return (
        replace(draft, settings={settings.INDICES_FROM.label: STUDY}) if request[options.TEST_ROWS] else draft
    )


def select_process(picker: Picker, request: Request) -> Draft:
    """Tells in the picker's notes how the readings were grouped."""
    is_later = picker.test_rows(request)
    sizes = _sizes(picker, request)
    stages = picker.one(request, options.STAGES)
    subgroup = request[options.SUBGROUP]
    size = int(subgroup) if subgroup and subgroup.isdecimal() else None
    labels = picker.one(request, options.SUBGROUP) if size is None else None
    measures = _measures(picker, request)
    labels = labels or _point_labels(picker, request)
    groups, names = _grouped(request, picker.table.rows, labels, size, len(measures))
    if _holds_counts(request) and len(groups) < picker.table.rows:
        raise ChemometricsError("A chart of counts takes a row a sample, so --subgroup cannot join rows.")
    roles = _roles(groups, names, is_later)
    readings = _side_by_side(np.column_stack([column.values for column in measures] + sizes), groups)
    _note_points(picker, request, measures, readings, roles)

    table: list[Headed] = [(ROLE, roles), (SAMPLE, names_as_cells(names))]
    if _holds_counts(request):
        table += zip(["Count", "Size"], readings.T, strict=False)
    else:
        table += zip(_headings(measures, readings.shape[1]), readings.T, strict=True)
    if stages:
        table.append((STAGE, _stage_of_each(groups, names, stages.texts())))
    # So that further files are read alike, however few their rows.
    if labels and size is None and len(groups) < picker.table.rows:
        subgroup = labels.title
    origin = {
        "Measure": titles(measures, 3),
        "y": [column.title for column in measures],
        "subgroup": subgroup,
        "names": labels.title if labels else None,
        "sizes": request[options.SIZES],
        "stages": request[options.STAGES],
    }
    records = records_of(table)
    own = picker.carried([*records.header, *request.kind.labels])
    records = appended_columns(records, [(title, _of_each(groups, column)) for title, column in own])
    return Draft(request.kind, records, (), {}, origin)


def _headings(measures: list[Column], width: int) -> list[str]:
    """The readings' own, numbered where a subgroup puts several of one column side by side."""
    taken = {label_key(heading) for heading in (*kinds.CONTROL.labels, *BOOKKEEPING)}
    headings = [f"{one.title}_" if label_key(one.name) in taken else one.title for one in measures]
    if len(set(map(label_key, headings))) < len(headings):
        return [f"{headings[0]} {number}" for number in range(1, width + 1)]
    if width == len(headings):
        return headings
    return [f"{heading} {number}" for number in range(1, width // len(headings) + 1) for heading in headings]


def _of_each(groups: Groups, column: Column) -> list[float | str]:
    """A subgroup's one value of a column, or else all of them in a text."""
    texts = column.texts()
    cells = []
    for rows in groups:
        present = [texts[row] for row in rows if texts[row]]
        is_one = len(set(present)) == 1 and not column.title.endswith(AS_REPORTED)
        first = next(row for row in rows if texts[row]) if present else rows[0]
        cells.append(column.values[first] if is_one else "; ".join(present)[:_LONGEST_NOTE])
    return cells


def _holds_counts(request: Request) -> bool:
    return request[settings.CHART] not in (None, *settings.OF_READINGS)


def _grouped(
    request: Request, rows: int, labels: Column | None, size: int | None, measures: int
) -> tuple[Groups, list[str]]:
    """The subgroups, and their names."""
    names = same_spelling(labels.texts(), labels.title) if labels else [str(row + 1) for row in range(rows)]
    if size == 0:
        raise ChemometricsError("--subgroup is a column's name, or a size from 1.")
    if size and size > 1:
        groups = [list(range(start, min(start + size, rows))) for start in range(0, rows, size)]
        return groups, [str(number) for number in range(1, len(groups) + 1)]
    looks_grouped = measures == 1 and not _holds_counts(request) and _comes_in_runs(names)
    if size or labels is None or not (request[options.SUBGROUP] or looks_grouped):
        return [[row] for row in range(rows)], names
    if "" in names:
        raise ChemometricsError(f"Row {names.index('') + 1} has no {labels.title}, so it is in no subgroup.")
    # A label that comes again, as a time of day does, starts a subgroup of its own.
    runs = [list(run) for _, run in groupby(range(rows), names.__getitem__)]
    return runs, [names[run[0]] for run in runs]


def _comes_in_runs(names: list[str]) -> bool:
    """Each label is on a few neighbouring rows, and nowhere else."""
    runs = 1 + sum(one != other for one, other in pairwise(names))
    return runs == len(set(names)) and len(names) / 25 <= runs <= len(names) / 1.5 and runs >= 5


def _roles(groups: Groups, names: list[str], is_later: np.ndarray) -> list[str]:
    for rows, name in zip(groups, names, strict=True):
        if is_later[rows].any() != is_later[rows].all():
            raise ChemometricsError(f"--test splits subgroup {name}. It counts the rows of the file.")
    return [MONITOR if is_later[rows[0]] else STUDY for rows in groups]


def _side_by_side(values: Floats, groups: Groups) -> Floats:
    """A row a subgroup."""
    if len(groups) > MAX_POINTS:
        raise ChemometricsError(
            f"A chart takes {MAX_POINTS:,} points; there are {len(groups):,}. Check --subgroup."
        )
    width = max(map(len, groups)) * values.shape[1]
    check_size(len(groups), width + 2, "The table of subgroups")
    readings = np.full((len(groups), width), np.nan)
    for point, rows in enumerate(groups):
        readings[point, : len(rows) * values.shape[1]] = values[rows].ravel()
    return readings


def _note_points(
    picker: Picker, request: Request, measures: list[Column], readings: Floats, roles: list[str]
) -> None:
    if _holds_counts(request):
        points = "samples"
        readings = readings[:, :1]
    else:
        points = "single readings" if readings.shape[1] == 1 else f"subgroups of up to {readings.shape[1]}"
    roles_in_use = np.array(roles)[np.isfinite(readings).any(axis=1)]
    note = f"{titles(measures, 3)}: {np.sum(roles_in_use == STUDY):,} {points} set the limits"
    if MONITOR in roles_in_use:
        note += f", and {np.sum(roles_in_use == MONITOR):,} later ones are judged by them"
    picker.notes.append(f"{note}.")
    picker.note_unused()


def _stage_of_each(groups: Groups, names: list[str], stages: list[str]) -> list[str]:
    of_each = []
    for rows, name in zip(groups, names, strict=True):
        different = set(same_spelling([stages[row] for row in rows], "--stages")) - {""}
        if len(different) > 1:
            raise ChemometricsError(f"--stages changes within subgroup {name}.")
        of_each.append(different.pop() if different else "")
    return of_each


def _sizes(picker: Picker, request: Request) -> list[Floats]:
    """The column of the samples' sizes, if the chart has one."""
    sizes = request[options.SIZES]
    if (_holds_counts(request) and request[settings.CHART] != "c") != (sizes is not None):
        raise ChemometricsError(
            "--sizes, a column or one number, goes with --chart p, np, u or Laney's, which need it."
        )
    if sizes is None:
        return []
    if sizes.replace(".", "", 1).isdecimal():
        return [np.full(picker.table.rows, float(sizes))]
    column = picker.take(picker.table.column(sizes, "--sizes"))
    return [numeric([column], "--sizes")[0].values]


def _measures(picker: Picker, request: Request) -> list[Column]:
    columns = numeric(picker.several(request, options.Y), "--y")
    if not columns:
        columns = picker.free_measurements()
        stems = {column.title.rstrip("0123456789") for column in columns}
        if len(stems) != 1 or not _are_alike(columns):
            raise ChemometricsError(
                f"Name the readings with --y: one of {titles(picker.free(), 12)}, or several if each row is "
                "a subgroup."
            )
    if _holds_counts(request) and len(columns) > 1:
        raise ChemometricsError("A chart of counts takes one column; name it with --y.")
    return [picker.take(column) for column in columns]


def _are_alike(columns: list[Column]) -> bool:
    """Repeated readings of one thing have means that differ by less than their scatter."""
    filled = [column.values for column in columns if not np.isnan(column.values).all()]
    if not filled:
        return False
    return bool(np.ptp(np.nanmean(filled, axis=1)) <= 2 * np.nanstd(filled, axis=1).mean())


def _point_labels(picker: Picker, request: Request) -> Column | None:
    """The column that names the points, or groups them."""
    texts = [column for column in picker.free() if column.is_text and len(set(column.values)) > 2]
    column = picker.one(request, options.NAMES) or next(iter(picker.identifiers() + texts), None)
    if column:
        picker.notes.append(f"Points are named by {picker.take(column).title}.")
    return column
