"""Helpers that tests of every family share."""

import csv
from contextlib import closing
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from chemometrics.sheet import CellError
from chemometrics.sheet.function import INTERNAL_FAULT

ROOT = Path(__file__).resolve().parent.parent

D1_X, D1_Y = [[1, 10], [2, 30], [3, 20], [4, 50]], [8, 12, 13, 18]
D2_X, D2_Y = [[1, 2], [2, 1], [3, 5], [4, 3], [10, 4]], [1, 2, 4, 4, 7]


def data_file(name):
    """A file of the public data sets kept beside the checkout; skips the test where they are absent."""
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        pytest.skip(f"the public data set {name} is not beside the checkout")
    return path


def data_rows(name):
    with data_file(name).open(newline="", encoding="utf-8") as file:
        return list(csv.reader(file))


def data_matrix(name, first_column=0):
    """The numbers of a CSV file with one header row."""
    return np.array([row[first_column:] for row in data_rows(name)[1:]], dtype=float)


def filled_cells(file, *, stored):
    """A workbook's cells by "Sheet!A1", with results or with formulas. The slow charts stay unread."""
    cells = {}
    with closing(openpyxl.load_workbook(file, read_only=True, data_only=stored)) as book:
        for page in book:
            page.reset_dimensions()  # or cells outside the size that the file states would be missed
            for row in page.iter_rows():
                cells |= {f"{page.title}!{cell.coordinate}": cell for cell in row if cell.value is not None}
    return cells


def values(rows):
    """A result that must be all numbers, as an array."""
    errors = [cell for row in rows for cell in row if isinstance(cell, CellError)]
    assert not errors, errors[0].message
    return np.array(rows, dtype=float)


def table(rows):
    """A table's columns by header: arrays where all numbers, else lists."""
    assert not isinstance(rows[0][0], CellError), rows[0][0].message
    columns = {name: cells for name, *cells in zip(*rows, strict=True)}
    return {
        name: np.array(cells) if all(type(cell) is float for cell in cells) else cells
        for name, cells in columns.items()
    }


def near(cell, rel, abs):
    """What equals a number within the tolerance, and any other cell exactly."""
    return pytest.approx(cell, rel=rel, abs=abs) if type(cell) in (int, float) else cell


def assert_refused(rows, code, *words):
    """The call failed with that error, for a reason that has all these words."""
    assert len(rows) == len(rows[0]) == 1, rows[:3]
    error = rows[0][0]
    assert isinstance(error, CellError), error
    assert error.code == code, error
    assert INTERNAL_FAULT not in error.message
    for word in words:
        assert word in error.message, error.message


def slow_spectrum(rows, columns, seed=0, power=1.0):
    """X whose eigenvalues fall slowly, so that no number of components is the true one, and two responses."""
    random = np.random.default_rng(seed)
    T = random.normal(size=(rows, columns)) / np.arange(1, columns + 1) ** power
    X = T @ np.linalg.qr(random.normal(size=(columns, columns))).Q + 3
    return X, T[:, :8] @ random.normal(size=(min(8, columns), 2)) + random.normal(0, 0.1, (rows, 2))
