"""From the table and settings of a multivariate study to its samples, folds and preprocessed X."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from chemometrics.core.arrays import Floats, counted, is_monotonic
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key, label_text, levels, shown
from chemometrics.core.tolerances import slack
from chemometrics.projection.calibration import Relearn
from chemometrics.projection.validation.folds import Folds
from chemometrics.spectra.recipe import BadRow, Recipe, failure
from chemometrics.studies.findings import Columns, Findings, Marks, some
from chemometrics.studies.records import CLASS, EXCLUDE, FOLD, ROLE, SAMPLE, Records
from chemometrics.studies.settings import Room, Settings

ROLES = CALIBRATION, TEST, PREDICT = "calibration", "test", "predict"
FEWEST_SAMPLES, FEWEST_IN_A_SERIES = 5, 10
NUMBERED = re.compile(r"(\D*)(\d+(?:\.\d+)?)(\D*)")
_CURVES, _CURVE_POINTS = 12, 400
_MOST_COLOURS = 6


def axis_of(variables: Sequence[float | str]) -> Floats | None:
    """Wavelengths, or the numbers in a long series of names such as A1, A2, ..., if they are a spectrum."""
    if all(isinstance(each, float) for each in variables):
        axis = np.array(variables, float)
    else:
        found = [NUMBERED.fullmatch(label_text(each)) for each in variables]
        if (
            len(variables) < 50
            or len({each and (each[1], each[3]) for each in found}) > 1
            or found[0] is None
        ):
            return None
        axis = np.array([each[2] for each in found if each], float)
    return axis if len(axis) >= FEWEST_IN_A_SERIES and is_monotonic(axis) else None


def within_ranges(text: str, variables: Sequence[float | str], axis: Floats | None) -> np.ndarray:
    """The places of the variables that "1200:1500, 2000:2300" or "Na:Zn, Fe" names."""
    if not text:
        return np.arange(len(variables))
    keys, chosen = [label_key(each) for each in variables], np.zeros(len(variables), bool)
    numbers = (
        np.array([each if isinstance(each, float) else np.nan for each in variables])
        if axis is None
        else axis
    )
    for part in filter(None, map(str.strip, re.split(r"[,;]", text))):
        ends = re.fullmatch(r"(-?\d+\.?\d*)\s*(?:[-:–]\s*(-?\d+\.?\d*))?", part)
        names = [label_key(part)] if label_key(part) in keys else [*map(label_key, part.split(":", 1))]
        own = np.zeros(len(variables), bool)
        if ends and not np.isnan(numbers).all():
            low, high = sorted((float(ends[1]), float(ends[2] or ends[1])))
            own = (low - slack(low) <= numbers) & (numbers <= high + slack(high))
        elif all(name in keys for name in names):
            own[min(map(keys.index, names)) : max(map(keys.index, names)) + 1] = True
        if not own.any():
            first, last = label_text(variables[0])[:20], label_text(variables[-1])[:20]
            raise ChemometricsError(
                f"The setting Ranges has {shown(part)}, which names no variable. They run {first}:{last}; "
                "commas part two ranges."
            )
        chosen |= own
    return np.flatnonzero(chosen)


@dataclass
class Samples:
    """Every array and list has an entry for each row of the table."""

    records: Records
    room: Room
    roles: np.ndarray
    names: list[str]
    variables: list[float | str]
    axis: Floats | None
    used: np.ndarray  # the places of the variables within the ranges
    columns: list[int]  # and their places in the table
    responses: list[str]
    Y: Floats
    classes: list[str]
    class_names: list[str]  # among the calibration's
    groups: np.ndarray  # of the calibration's rows alone: replicates share a number
    fold_labels: np.ndarray | None  # likewise
    fold_count: int | None
    mode: int
    alpha: float
    unlearnt: Recipe

    @cached_property
    def own(self) -> np.ndarray:
        """The rows of the calibration."""
        return np.flatnonzero(self.roles == CALIBRATION)

    @cached_property
    def raw(self) -> Floats:
        return self.records.numbers[:, self.columns]

    def folds(self, among: np.ndarray | slice = slice(None)) -> Folds:
        """For the calibration's rows, or some of them."""
        if self.fold_labels is not None:
            return self.fold_labels[among]
        groups = np.unique(self.groups[among], return_inverse=True)[1]
        if groups.max() + 1 == len(groups):
            return self.fold_count
        return groups % (self.fold_count or len(groups))

    def prepare(self, found: Findings, Y: Floats | None = None, y_mode: int = 1) -> "Prepared":
        raw, recipe = self.raw, replace(self.unlearnt, modes=(self.mode, y_mode))
        try:
            learnt, own = recipe.learnt(raw[self.own], Y)
        except BadRow as bad:
            raise self._refusal(int(self.own[bad.row]), f"the row {failure(bad.step)}") from None
        others, X = np.flatnonzero(np.isin(self.roles, (TEST, PREDICT))), np.full(raw.shape, np.nan)
        X[self.own], (X[others], problems) = own, learnt.apply_each(raw[others])
        reasons = {int(others[place]): reason for place, reason in problems.items()}
        bad_cells = self.records.bad_cells(self.roles == PREDICT, self.columns, blanks="fill" in recipe.steps)
        for row in np.flatnonzero(bad_cells.any(axis=1)).tolist():
            X[row], reasons[row] = np.nan, self.records.describe(row, self.columns[bad_cells[row].argmax()])
        for row in reasons:
            if self.roles[row] == TEST:
                raise self._refusal(row, reasons[row])
        if reasons:
            first = min(reasons)
            found.remarks.append(
                f"No result for {counted(len(reasons), 'sample')} to predict; in {self.names[first][:20]}, "
                f"{reasons[first]}."
            )
        for name, role in zip(("Xcal", "Xtest", "Xnew"), ROLES, strict=True):
            rows = (self.roles == role) & ~np.isnan(X[:, 0])
            found.data |= {name: X[rows], f"{name}Raw": raw[rows]}
        found.plots |= self._curves(raw[self.own], own)
        return Prepared(X, reasons, learnt, recipe.relearning(raw[self.own]))

    def _refusal(self, row: int, reason: str) -> ChemometricsError:
        return ChemometricsError(
            f"From {self.records.address(row, self.columns[0])}, {reason}. Mend it, or give it the role "
            f"{EXCLUDE}."
        )

    def _curves(self, raw: Floats, prepared: Floats) -> Columns:
        if self.axis is None:
            return {}
        rows, stride = (
            np.linspace(0, len(raw) - 1, _CURVES).round().astype(int),
            -(-len(self.axis) // _CURVE_POINTS),
        )
        columns = {"Spectra: x": self.axis[::stride]}
        for key, X in (("Raw", raw), ("Preprocessed", prepared)):
            columns |= {
                f"Spectra: {key} {place}": self.by_variable(X[row])[::stride]
                for place, row in enumerate(rows, 1)
            }
        return columns

    def by_variable(self, values: Floats) -> Floats:
        """With NaN for the variables outside the ranges."""
        spread = np.full((len(self.variables), *values.shape[1:]), np.nan)
        spread[self.used] = values
        return spread

    def by_row(self, values: Floats, rows: np.ndarray) -> Floats:
        spread = np.full((len(self.roles), *values.shape[1:]), np.nan)
        spread[rows] = values
        return spread

    def variable_columns(self) -> Columns:
        return {
            "Variable": self.variables,
            "Position": np.arange(1.0, len(self.variables) + 1) if self.axis is None else self.axis,
        }

    def row_columns(self) -> Columns:
        has_content = self.records.filled.any(axis=1)
        columns = {SAMPLE: np.where(has_content, self.names, ""), ROLE: np.where(has_content, self.roles, "")}
        return columns | ({CLASS: self.classes} if self.records.find(CLASS) is not None else {})

    def marks(self, flagged: np.ndarray) -> Marks:
        own, slots = self.roles == CALIBRATION, self.room.classes or len(self.class_names)
        groups = {"Calibration": own}
        if 1 < slots <= _MOST_COLOURS:
            classes = np.array(self.classes, dtype=object)
            groups = {
                f"Class {place + 1}": own & np.isin(classes, self.class_names[place : place + 1])
                for place in range(slots)
            }
            groups["Calibration"] = own & ~np.isin(classes, self.class_names[:slots])
        return Marks(
            groups | {"Test": self.roles == TEST, "To predict": self.roles == PREDICT}, flagged, self.names
        )


@dataclass(frozen=True)
class Prepared:
    X: Floats  # NaN in the rows that are not in use, or have a reason
    reasons: dict[int, str]
    recipe: Recipe
    relearn: Relearn | None  # for the calibration's rows

    def relearn_among(self, rows: np.ndarray, Y: Floats | None = None) -> Relearn | None:
        """For a model of only these of the calibration's rows."""
        relearn = self.relearn
        return relearn and (lambda out, _: relearn(rows[out], Y)[rows])


def read_samples(
    records: Records,
    settings: Settings,
    responses: Sequence[object],
    room: Room,
    found: Findings,
    *,
    needs_classes: bool,
) -> Samples:
    y_columns, special = (
        [records.column(each) for each in responses],
        [records.find(each) for each in (ROLE, SAMPLE, CLASS, FOLD)],
    )
    x_columns = records.other_columns([*special, *y_columns])
    variables = [title for place in x_columns if (title := records.header[place]) is not None]
    room.check("variables", len(variables))
    room.check("responses", len(y_columns), exactly=True)
    if len(set(y_columns)) < len(y_columns) or len(variables) < 2:
        raise ChemometricsError(
            "The table needs at least 2 variables, and a heading of its own for each response."
        )
    axis = axis_of(variables)
    used = within_ranges(settings.text("Ranges"), variables, axis)
    columns, window = [x_columns[place] for place in used], settings.count("Window", 1, 9999)
    recipe = Recipe.of(
        settings.text("Preprocessing", "none"), window, 1.0 if axis is None else axis[used], len(used)
    )

    roles = _roles(
        records,
        [*y_columns, *([records.column(CLASS)] if needs_classes and special[2] is not None else [])],
        found,
    )
    in_use, own = np.isin(roles, (CALIBRATION, TEST)), np.flatnonzero(roles == CALIBRATION)
    records.check_numbers(in_use, columns, blanks="fill" in recipe.steps)
    records.check_numbers(in_use, y_columns, blanks=True)
    Y = np.where(in_use[:, None], records.numbers[:, y_columns], np.nan)
    for row in own[np.isnan(Y[own]).all(axis=1)][: bool(y_columns)]:
        raise records.refusal(
            int(row), y_columns[0], f"Type its reference value, or give the row the role {PREDICT}."
        )
    if len(own) < FEWEST_SAMPLES:
        raise ChemometricsError(
            f"A model needs at least {FEWEST_SAMPLES} calibration samples, and there are {len(own)}."
        )
    given_names = records.labels(special[1], roles != EXCLUDE)
    names = [name or f"Row {row + 2 + (records.corner or (0, 0))[1]}" for row, name in enumerate(given_names)]
    classes = _spelt_alike(records.labels(special[2], in_use), roles != EXCLUDE, CLASS)
    if needs_classes and special[2] is None:
        classes = ["Target"] * len(roles)
    for row in (row for row in own if needs_classes and not classes[row]):
        raise records.refusal(
            int(row), records.column(CLASS), f"Type its class, or give the row the role {PREDICT}."
        )
    class_names = [*dict.fromkeys(filter(None, (classes[row] for row in own)))]
    fold_labels = None if special[3] is None else _fold_labels(records, special[3], roles == CALIBRATION)
    groups = _replicates(given_names, roles, Y, fold_labels, found)
    found.classes = len(class_names)
    found.plots["Classes"] = [*class_names, *[" "] * max(room.classes - len(class_names), 1)]
    found.data |= {
        "Ycal": Y[own],
        "Ytest": Y[roles == TEST],
        "Folds": groups + 1.0 if fold_labels is None else fold_labels + 1.0,
    }
    found.data |= {
        name: [classes[row] for row in np.flatnonzero(roles == role)]
        for name, role in (("Classes", CALIBRATION), ("TestClasses", TEST))
    }
    mode = settings.count("Scaling", 0, 4)
    return Samples(
        records,
        room,
        roles,
        names,
        variables,
        axis,
        used,
        columns,
        [label_text(records.header[place]) for place in y_columns],
        Y,
        classes,
        class_names,
        groups,
        fold_labels,
        settings.count("Folds", 2, 10**6),
        (3 if axis is None else 1) if mode is None else mode,
        settings.alpha,
        recipe,
    )


def _roles(records: Records, references: list[int], found: Findings) -> np.ndarray:
    """A row pasted in without a role is to be predicted, unless it has a reference and so could calibrate."""
    roles = records.roles(ROLES)
    lacking = roles == ""
    for row in np.flatnonzero(lacking & records.filled[:, references].any(axis=1))[:1]:
        raise records.refusal(
            int(row), records.column(ROLE), f"Choose its role: {', '.join(ROLES)} or {EXCLUDE}."
        )
    if lacking.any():
        found.remarks.append(f"{counted(int(lacking.sum()), 'row')} without a role: taken as {PREDICT}.")
    return np.where(lacking, PREDICT, roles)


def _spelt_alike(labels: list[str], rows: np.ndarray, name: str) -> list[str]:
    first = {label_key(each): each for each in levels((labels[row] for row in np.flatnonzero(rows)), name)[0]}
    return [first.get(label_key(each), each) for each in labels]


def _fold_labels(records: Records, column: int, own: np.ndarray) -> np.ndarray:
    labels = records.labels(column, own)
    for row in (row for row in np.flatnonzero(own) if not labels[row]):
        raise records.refusal(int(row), column, "Each calibration sample needs its fold.")
    return levels((labels[row] for row in np.flatnonzero(own)), FOLD)[1]


def _replicates(
    names: list[str], roles: np.ndarray, Y: Floats, folds: np.ndarray | None, found: Findings
) -> np.ndarray:
    own, numbers = np.flatnonzero(roles == CALIBRATION), dict[object, int]()
    groups = np.array([numbers.setdefault(label_key(names[row]) or row, len(numbers)) for row in own])
    if len(numbers) < len(own):
        split = folds is not None and len({*zip(groups, folds, strict=True)}) > len(numbers)
        where = "the Fold column splits some" if split else "each stays in one fold"
        found.remarks.append(
            f"{len(own):,} calibration rows are replicates of {counted(len(numbers), 'sample')}: {where}."
        )
        if len(numbers) < FEWEST_SAMPLES and folds is None:
            raise ChemometricsError(
                "Rows of one name are replicates, so the calibration has only "
                f"{counted(len(numbers), 'sample')}; it needs {FEWEST_SAMPLES}. Rename or clear the names."
            )
    elif folds is None and Y.shape[1]:
        runs = np.diff(np.flatnonzero(np.r_[True, np.diff(Y[own], axis=0).any(axis=1), True]))
        if runs.min() > 1 and FEWEST_SAMPLES <= len(runs) == len(np.unique(Y[own], axis=0)):
            found.remarks.append(
                "Neighbouring rows share each reference value. If they are replicates, give them one "
                "name, or RMSECV is too low."
            )
    if shared := [names[row] for row in np.flatnonzero(roles == TEST) if label_key(names[row]) in numbers]:
        found.remarks.append(f"Not an independent test, being in the calibration too: {some(shared)}.")
    return groups
