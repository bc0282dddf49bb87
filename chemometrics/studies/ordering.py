"""The order of a table's rows, which a sort must not change: it is time, and it decides the folds."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from chemometrics.core.errors import ChemometricsError
from chemometrics.studies.declared.roles import ROLE, ROW_ORDER
from chemometrics.studies.findings import Finding, Weight
from chemometrics.studies.records import Records
from chemometrics.studies.tables import Columns

_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")


def true_order(records: Records) -> np.ndarray:
    """The rows by Row order. One without a number follows the row above it, or all, if it is last."""
    column = records.find(ROW_ORDER)
    places = np.arange(len(records))
    if column is None:
        return places
    numbers = records.numbers[:, column]
    numbered = np.flatnonzero(~np.isnan(numbers))
    if not numbered.size:
        return places
    above = np.maximum.accumulate(np.where(np.isnan(numbers), -1, places))
    keys = np.where(above < 0, -np.inf, numbers[above])
    keys[numbered[-1] + 1 :] = np.inf
    return np.argsort(keys, kind="stable")


def in_true_order(records: Records) -> Records:
    """Its messages still name the cells where they stand."""
    order = true_order(records)
    if (order == np.arange(len(order))).all():
        return records
    new_rows = np.argsort(order).tolist()
    texts = {(new_rows[row], column): text for (row, column), text in records.texts.items()}
    return replace(records, numbers=records.numbers[order], texts=texts, places=order)


def check_header_on_top(records: Records) -> None:
    """Calc's toolbar sorts a first row that has any number in it, such as a wavelength, with the rest."""
    if records.find(ROLE) is not None:
        return
    for (row, column), text in records.texts.items():
        if text == ROLE:
            raise ChemometricsError(
                f"The header was sorted into the data, and is at {records.address(row, column)}: undo that, "
                "or press Refresh. Sort with the buttons in the header."
            )


def check_not_shifted(records: Records, first_variable: int) -> None:
    """Readings that were pasted a column too far to the right leave their last under Row order."""
    column = records.find(ROW_ORDER)
    if column is None:
        return
    numbers = records.numbers[:, column]
    ends_late = ~np.isnan(numbers) & records.filled[:, column - 1]
    for row in np.flatnonzero(ends_late & ~records.filled[:, first_variable]).tolist():
        number = numbers[row]
        if number % 1 or np.sum(numbers == number) > 1 or not 0 < number <= 2 * len(records):
            raise records.refusal(
                row, first_variable, f"If the row was pasted too far to the right, over {ROW_ORDER}, move it."
            )


def newest_first(names: Sequence[str]) -> Finding | None:
    """Rows that are named by falling dates, as a database lists them."""
    if not all(map(_ISO_DATE.match, names)) or names[0] <= names[-1] or list(names) != sorted(names)[::-1]:
        return None
    sentence = "The newest row comes first, so time runs backwards here."
    action = "Sort the file by its dates, and make the report anew."
    return Finding("backwards", Weight.DOUBT, sentence, action, is_cause=True)


def as_they_stand(columns: Columns, records: Records) -> Columns:
    """From a value for each row in its true order, to one for each row of the sheet."""
    if records.places is None:
        return columns
    back = np.argsort(records.places)
    return [replace(column, values=np.asarray(column.values, object)[back]) for column in columns]
