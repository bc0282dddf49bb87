"""The shortcuts that only a large table takes."""

import numpy as np
import openpyxl
from numpy.testing import assert_allclose

from chemometrics.projection.pca import fit_pca
from chemometrics.reports.reopening.opened import Opened
from chemometrics.xlsx.addresses import Area


def test_a_few_components_of_many_are_those_of_the_full_decomposition():
    X = np.random.default_rng(0).normal(size=(450, 420)) * 0.98 ** np.arange(420)
    directions = np.linalg.svd(X - X.mean(axis=0), full_matrices=False)[2][:4]
    assert_allclose(np.abs(directions @ fit_pca(X, 4, 1).P), np.eye(4), atol=1e-9)


def test_long_rows_of_numbers_are_read_with_their_gaps_and_texts(tmp_path):
    rows = (np.random.default_rng(0).integers(-999, 999, (4, 150)) / 8).tolist()
    rows[1][70], rows[2][0], rows[3][149] = None, "name", "end"
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(tmp_path / "long.xlsx")
    sheet = Opened.of(tmp_path / "long.xlsx").contents.sheets["Sheet"]
    cells = {
        (top, left): cell for top, row in enumerate(rows) for left, cell in enumerate(row) if cell is not None
    }
    assert sheet.runs
    assert sheet.typed_rows(Area(1, 60, 3, 149)) == [row[60:] for row in rows[1:]]
    assert sheet.typed_in(Area(0, 5, 0, 6)) == {(0, 5): rows[0][5], (0, 6): rows[0][6]}
    assert sheet.typed_outside([Area(0, 0, 3, 99)]) == {at: cell for at, cell in cells.items() if at[1] > 99}
    assert sheet.typed == cells
