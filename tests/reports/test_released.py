"""Reports of format 2, as 898e617 made them: their formulas give what they stored, and they refresh."""

from pathlib import Path

import pytest

from chemometrics.cli import main
from chemometrics.hosts.workbook import calculate
from tests.reports.samples import Stored

BOOKS = sorted((Path(__file__).with_name("released") / "format_2").glob("*.xlsx"))

pytestmark = pytest.mark.parametrize("path", BOOKS, ids=lambda path: path.stem)


def is_corrected(stored, sheet, cell):
    """The limits of the tests were corrected, and those that an outlier had widened."""
    has_outlier = any(row[0] == "Outliers" and row[1] for row in stored.book["Summary"].values)
    row = [other.value for other in stored.book[sheet][cell.row]]
    heading = next(
        (other.value for other in stored.book[sheet][cell.column_letter] if ": " in str(other.value)), ""
    )
    if sheet == "Details":
        return (row[1] in ("Bias", "Slope", "SEP") and cell.column > 3) or (
            has_outlier and row[0] in ("T2", "Q")
        )
    return has_outlier and sheet == "Plots" and heading.startswith("Distances: line")


def test_every_number_stays_in_its_cell(path):
    stored, fresh = Stored(path), calculate(path)
    assert not fresh.failures
    assert fresh.values["Summary"][3, 1].startswith("OK")
    compared = 0
    for sheet, values in fresh.values.items():
        for (row, column), value in values.items():
            cell = stored.book[sheet].cell(row + 1, column + 1)
            if type(cell.value) in (int, float) and value != pytest.approx(cell.value, rel=1e-7, abs=1e-9):
                assert is_corrected(stored, sheet, cell), (sheet, cell.coordinate, cell.value, value)
            compared += type(cell.value) in (int, float)
    assert compared > 50


def test_a_refresh_keeps_the_table_the_settings_and_the_figures(path, tmp_path, capsys):
    assert main(["refresh", str(path), "-o", str(tmp_path / "new.xlsx")]) == 0
    assert "Not carried over" not in capsys.readouterr().out
    old, new = Stored(path), Stored(tmp_path / "new.xlsx")
    table = old.named("DataTable")
    assert [row[: len(table[0])] for row in new.named("DataTable")] == table
    assert dict(old.named("Settings")).items() <= dict(new.named("Settings")).items()
    for label, value, *_ in old.book["Summary"].values:
        if type(value) in (int, float):
            assert pytest.approx(value, rel=1e-7, abs=1e-9) in new.headlines(label)
    assert set(old.book.defined_names) <= set(new.book.defined_names)
