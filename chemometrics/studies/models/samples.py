"""From the table of a model's study to its samples: their roles, references, classes and folds."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chemometrics.core.arrays import Floats, Objects, counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key, label_text, levels, shown
from chemometrics.projection.validation.folds import Folds
from chemometrics.spectra.recipe import read_steps
from chemometrics.spectra.steps import FILL
from chemometrics.studies.columns import Use, own_columns
from chemometrics.studies.declared import settings
from chemometrics.studies.declared.roles import (
    CALIBRATION,
    CLASS,
    EXCLUDE,
    FOLD,
    LAST_ROLE,
    PREDICT,
    ROLE,
    SAMPLE,
    SCAN_OF,
    TEST,
)
from chemometrics.studies.given import Given, check_room
from chemometrics.studies.models.scans import Evidence, Scans, find_scans, numbered
from chemometrics.studies.models.variables import Variables, axis_of, within_ranges
from chemometrics.studies.records import Records

FEWEST_SAMPLES = 5
ONLY_CLASS = "Target"  # where the table names none


@dataclass(frozen=True, eq=False)
class Folding:
    """How cross-validation divides the calibration's rows. Each array has an entry for each of them."""

    samples: np.ndarray  # replicates share a number
    labels: np.ndarray | None  # from a Fold column
    count: int | None  # None leaves one sample out

    @property
    def sample_count(self) -> int:
        """How many different samples the rows are."""
        return int(self.samples.max()) + 1

    def folds(self, among: np.ndarray | slice = slice(None)) -> Folds:
        """For all the calibration's rows, or some of them."""
        if self.labels is not None:
            return self.labels[among]
        samples = np.unique(self.samples[among], return_inverse=True)[1]
        if samples.max() + 1 == len(samples):
            return self.count
        return samples % (self.count or len(samples))


@dataclass(frozen=True, eq=False, kw_only=True)
class Samples:
    """Unless said otherwise, an array or list has an entry for each row of the table."""

    records: Records
    variables: Variables
    names: list[str]
    scan_of: list[str]  # the sample that each row is of; empty for one that has no name and stands alone
    scans: Scans  # of the calibration and the test
    roles: Objects
    rows_without_role: int
    responses: list[str]  # their names
    response_columns: list[int]
    Y: Floats
    classes: Objects  # empty text for none
    class_names: list[str]  # those of the calibration
    folding: Folding

    def __len__(self) -> int:
        return len(self.roles)

    @cached_property
    def calibration_rows(self) -> np.ndarray:
        """The rows that make the model."""
        return self.rows_of(CALIBRATION)

    @cached_property
    def raw(self) -> Floats:
        """X within the ranges, as typed."""
        return self.records.numbers[:, self.variables.columns]

    @cached_property
    def members(self) -> np.ndarray:
        """Rows x the calibration's classes: whether the row is said to be of that class."""
        return self.classes[:, None] == np.array(self.class_names, dtype=object)

    @cached_property
    def sample_numbers(self) -> np.ndarray:
        """The rows of one sample share a number."""
        return numbered(self.scan_of)

    @cached_property
    def test_rows(self) -> np.ndarray:
        """Those that are a test indeed: a scan or a copy of a calibration sample is none."""
        rows = self.rows_of(TEST)
        return rows[~np.isin(self.sample_numbers[rows], self.sample_numbers[self.calibration_rows])]

    @cached_property
    def excluded_rows(self) -> np.ndarray:
        """Those that were set aside: excluded, or moved from the test to predict with their references."""
        columns = [
            column for column in (*self.response_columns, self.records.find(CLASS)) if column is not None
        ]
        references = self.response_columns or columns
        was_moved = (
            (self.roles == PREDICT)
            & (self.last_roles == TEST)
            & self.records.filled[:, references].any(axis=1)
        )
        return np.flatnonzero(((self.roles == EXCLUDE) & self.records.has_data) | was_moved)

    @cached_property
    def last_roles(self) -> Objects:
        """Each row's role when the report was made; empty where that is not known."""
        texts = self.records.labels(self.records.find(LAST_ROLE), np.zeros(len(self), bool))
        return np.array([text.casefold() for text in texts], object)

    @cached_property
    def own_labels(self) -> dict[str, Objects]:
        """The user's own columns, and any Class beside responses, as texts without letter case."""
        labels = {
            heading: np.array([label_key(cell) for cell in cells], object)
            for heading, cells in own_columns(self.records)
        }
        return labels | {CLASS: self.classes} if self.responses and self.class_names else labels

    def count(self, rows: np.ndarray) -> int:
        """How many different samples these rows are."""
        return len(np.unique(self.sample_numbers[rows]))

    def averaged(self, rows: np.ndarray, values: Floats) -> Floats:
        """From a value for each of these rows to the mean of each of their samples."""
        places = np.unique(self.sample_numbers[rows], return_inverse=True)[1]
        return np.bincount(places, values) / np.bincount(places)

    def one_row_each(self, rows: np.ndarray) -> np.ndarray:
        """The first of each sample's among these rows, in the order of `averaged`."""
        return rows[np.unique(self.sample_numbers[rows], return_index=True)[1]]

    def rows_of(self, role: str) -> np.ndarray:
        """The rows that have this role."""
        return np.flatnonzero(self.roles == role)

    def names_of(self, rows: np.ndarray) -> list[str]:
        """The names of these rows."""
        return [self.names[row] for row in rows]


def read_samples(given: Given, *, needs_classes: bool = False) -> Samples:
    """Refuses a cell that the study needs and cannot use."""
    records = given.records
    y_columns = [records.column(heading) for heading in given.responses]
    variables = read_variables(given, y_columns)
    allows_gaps = FILL.name in read_steps(given.settings[settings.PREPROCESSING])
    class_column = records.find(CLASS)
    reference_columns = (
        [*y_columns, class_column] if needs_classes and class_column is not None else y_columns
    )
    roles, rows_without_role = _read_roles(records, reference_columns)
    calibrates = roles == CALIBRATION
    is_judged = calibrates | (roles == TEST)

    records.check_numbers(is_judged, variables.columns, blanks=allows_gaps)
    records.check_numbers(is_judged, y_columns, blanks=True)
    Y = np.where(is_judged[:, None], records.numbers[:, y_columns], np.nan)
    if y_columns:
        remedy = f"Type its reference value, or give the row the role {PREDICT}."
        records.refuse_any(calibrates & np.isnan(Y).all(axis=1), y_columns[0], remedy)
    if calibrates.sum() < FEWEST_SAMPLES:
        raise ChemometricsError(
            f"A model needs at least {FEWEST_SAMPLES} calibration samples, and there are {calibrates.sum()}."
        )

    typed_names = records.labels(records.find(SAMPLE), roles != EXCLUDE)
    classes = _read_classes(records, roles, needs_classes)
    stated = records.labels(records.find(SCAN_OF), is_judged)
    rows = np.flatnonzero(is_judged)
    scans = find_scans(
        Evidence(
            names=[typed_names[row] for row in rows],
            stated=[stated[row] for row in rows],
            X=records.numbers[np.ix_(rows, np.array(variables.columns, dtype=int))],
            is_spectrum=variables.axis is not None,
            Y=Y[rows],
            classes=classes[rows],
            is_test=roles[rows] == TEST,
        )
    )
    scan_of = np.array([one or name for one, name in zip(stated, typed_names, strict=True)], object)
    scan_of[rows] = scans.samples
    return Samples(
        records=records,
        variables=variables,
        names=[name or f"Row {records.sheet_row(row)}" for row, name in enumerate(typed_names)],
        scan_of=scan_of.tolist(),
        scans=scans,
        roles=roles,
        rows_without_role=rows_without_role,
        responses=[label_text(records.header[column]) for column in y_columns],
        response_columns=y_columns,
        Y=Y,
        classes=classes,
        class_names=[name for name in dict.fromkeys(classes[calibrates]) if name],
        folding=_read_folding(given, numbered(scan_of[calibrates].tolist()), calibrates),
    )


def check_class_sizes(samples: Samples, fewest: int) -> None:
    """A class of one is a slip of typing more often than not."""
    sizes = Counter(samples.classes[samples.calibration_rows])
    for row in samples.calibration_rows.tolist():
        size = sizes[samples.classes[row]]
        if size < fewest:
            remedy = (
                f"That class has {counted(size, 'calibration sample')} and needs {fewest}: mend it, or "
                "exclude the row."
            )
            raise samples.records.refusal(row, samples.records.column(CLASS), remedy)


def read_variables(given: Given, y_columns: list[int]) -> Variables:
    """The columns that are neither labels, responses nor the user's own."""
    records = given.records
    label_columns = [records.find(heading) for heading in given.kind.labels]
    x_columns = records.other_columns([*label_columns, *y_columns])
    names = [heading for column in x_columns if (heading := records.header[column]) is not None]
    check_room("variables", len(names), given.room.variables)
    check_room("responses", len(y_columns), given.room.responses, exactly=True)
    if len(set(y_columns)) < len(y_columns) or len(names) < 2:
        raise ChemometricsError(
            "The table needs at least 2 variables, and a heading of its own for each response."
        )
    axis = axis_of(names)
    if axis is None and len(declared := [name for name, use in given.uses if use is Use.VARIABLE]) > 1:
        _check_still_a_spectrum(declared, names)
    used = within_ranges(given.settings[settings.RANGES], names, axis)
    return Variables(names, axis, used, [x_columns[place] for place in used])


def _check_still_a_spectrum(declared: list[float | str], names: list[float | str]) -> None:
    """A heading that was typed over would otherwise change the preprocessing without a word."""
    strangers = [name for name in names if name not in declared]
    if strangers and axis_of(declared) is not None:
        raise ChemometricsError(
            f"The heading {shown(strangers[0])} is no wavelength, or is out of order among them. Mend it."
        )


def _read_roles(records: Records, reference_columns: list[int]) -> tuple[Objects, int]:
    """A row pasted in without a role is to be predicted, unless it has a reference and so could calibrate."""
    roles = records.roles((CALIBRATION, TEST, PREDICT))
    lacks_role = roles == ""
    has_reference = records.filled[:, reference_columns].any(axis=1)
    remedy = f"Choose its role: {CALIBRATION}, {TEST}, {PREDICT} or {EXCLUDE}."
    records.refuse_any(lacks_role & has_reference, records.column(ROLE), remedy)
    return np.where(lacks_role, PREDICT, roles), int(lacks_role.sum())


def _read_classes(records: Records, roles: Objects, are_needed: bool) -> Objects:
    """Each class is spelt as where it first appears."""
    column = records.find(CLASS)
    if column is None:
        return np.full(len(roles), ONLY_CLASS if are_needed else "", object)
    labels = np.array(records.labels(column, np.isin(roles, (CALIBRATION, TEST))), object)
    spellings = {label_key(label): label for label in levels(labels[roles != EXCLUDE], CLASS)[0]}
    if are_needed:
        remedy = f"Type its class, or give the row the role {PREDICT}."
        records.refuse_any((roles == CALIBRATION) & (labels == ""), column, remedy)
    return np.array([spellings.get(label_key(label), label) for label in labels], object)


def _read_folding(given: Given, samples: np.ndarray, calibrates: np.ndarray) -> Folding:
    records = given.records
    column = records.find(FOLD)
    labels = None
    if column is not None:
        texts = np.array(records.labels(column, calibrates), object)
        records.refuse_any(calibrates & (texts == ""), column, "Each calibration sample needs its fold.")
        labels = levels(texts[calibrates], FOLD)[1]
    elif samples.max() + 1 < FEWEST_SAMPLES:
        raise ChemometricsError(
            f"Rows of one name, or of one {SCAN_OF}, are replicates, so the calibration has only "
            f"{counted(samples.max() + 1, 'sample')}; it needs {FEWEST_SAMPLES}. Rename or clear the names."
        )
    return Folding(samples, labels, given.settings[settings.FOLDS])
