"""A sample, a column and their order stay what they are, whatever is done to the table."""

import datetime

import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_allclose
from openpyxl.utils import get_column_letter
from sklearn.cross_decomposition import PLSRegression
from sklearn.model_selection import LeaveOneGroupOut, cross_val_predict

from chemometrics.cli import main
from chemometrics.hosts.workbook import calculate
from tests.reports.samples import AXIS, FAT, SPECTRA, TABLES, WEIGHTS, Stored, make, write
from tests.reports.test_refresh import refresh

READINGS = WEIGHTS.ravel()[:30].tolist()


def log(count, *, is_named=True):
    rows = [["Batch", "Lead"], *([f"B{row}", READINGS[row]] for row in range(count))]
    return rows if is_named else [row[1:] for row in rows]


def header_of(stored):
    return stored.named("DataTable")[0]


def with_cells(path, cells):
    """A copy with these cells of Data, by row from 0 and heading."""
    header = header_of(Stored(path))
    book = openpyxl.load_workbook(path)
    for (row, heading), value in cells.items():
        column = header.index(heading) if heading in header else len(header)
        book["Data"][f"{get_column_letter(column + 1)}{row + 1}"] = value
    book.save(edited := path.with_name("edited.xlsx"))
    return edited


def recalculated(path):
    path.write_bytes(calculate(path).saved())
    return Stored(path)


def test_scans_matched_to_one_row_of_a_lab_sheet_are_one_sample(tmp_path):
    samples = np.arange(30) // 2
    scans = write(
        tmp_path / "scans.tsv",
        [["Sample", *AXIS], *([f"s{row // 2}_{row % 2}", *SPECTRA[row]] for row in range(30))],
    )
    lab = write(tmp_path / "lab.tsv", [["Sample", "fat"], *([f"S{row}", FAT[row]] for row in range(15))])
    path = tmp_path / "report.xlsx"
    assert main(["report", "pls", str(scans), str(lab), "--y", "fat", "--pc", "2", "-o", str(path)]) == 0
    expected = cross_val_predict(
        PLSRegression(2, scale=False), SPECTRA, FAT[samples], groups=samples, cv=LeaveOneGroupOut()
    )
    assert_allclose(Stored(path).column("Predicted fat"), expected)
    assert Stored(path).column("Scan of", "Data") == [f"S{sample}" for sample in samples]


@pytest.mark.parametrize("is_named", [True, False])
def test_a_growing_log_adds_only_its_new_rows(tmp_path, capsys, is_named):
    path = make(tmp_path, "capability log --usl 11", log(25, is_named=is_named))[1]
    stored = refresh(path, tmp_path, write(tmp_path / "later.tsv", log(28, is_named=is_named)))
    assert stored.column("Lead", "Data") == READINGS[:28]
    assert "25 rows of the files: already in the report" in capsys.readouterr().out


def test_a_new_reading_that_equals_an_old_one_is_added(tmp_path):
    path = make(tmp_path, "capability log --usl 11", log(25, is_named=False))[1]
    later = [["Lead"], [READINGS[24]], [READINGS[3]], [9.99]]
    assert len(refresh(path, tmp_path, write(tmp_path / "later.tsv", later)).column("Lead", "Data")) == 28


def test_the_last_few_readings_are_known_again(tmp_path):
    rows = [*log(25, is_named=False), [10.777], [10.333]]
    path = make(tmp_path, "capability log --usl 11", rows)[1]
    later = write(tmp_path / "later.tsv", [rows[0], *rows[-2:]])
    assert len(refresh(path, tmp_path, later).column("Lead", "Data")) == 27


@pytest.mark.parametrize(("lot", "total"), [("L2", 50), ("L1", 25)])
def test_equal_readings_of_another_lot_are_new(tmp_path, lot, total):
    def of_lot(name):
        return [["Sample", "Lead", "Lot"], *([*row, name] for row in log(25)[1:])]

    path = make(tmp_path, "control log --subgroup 1 --names Sample", of_lot("L1"))[1]
    stored = refresh(path, tmp_path, write(tmp_path / "later.tsv", of_lot(lot)))
    assert len(stored.column("Lead", "Data")) == total


def in_unit(form, unit, start=0):
    rows = [[f"B{row}", READINGS[row]] for row in range(start, start + 12)]
    if form == "cells":
        return [["Batch", "Lead"], *([name, f"{value} {unit}".strip()] for name, value in rows)]
    if form == "row":
        return [["Batch", "Lead"], ["", unit], *rows]
    return [["Batch", "Lead", "Unit"], *([*row, unit] for row in rows)]


@pytest.mark.parametrize("form", ["cells", "row", "column"])
def test_readings_in_another_unit_are_refused(tmp_path, capsys, form):
    path = make(tmp_path, "capability log --usl 11", in_unit(form, "mg/kg"))[1]
    later = tmp_path / "later.tsv"
    assert refresh(path, tmp_path, write(later, in_unit(form, "g/kg", 12))) is None
    assert (
        main(["report", "control", str(tmp_path / "log.tsv"), str(later), "-o", str(tmp_path / "both.xlsx")])
        == 2
    )
    assert capsys.readouterr().err.count("Lead is given in mg/kg and in g/kg") == 2
    assert len(refresh(path, tmp_path, write(later, in_unit(form, "mg/kg", 12))).column("Lead", "Data")) == 24


def test_percent_signs_beside_a_limit_or_readings_without_them_are_a_question(tmp_path, capsys):
    rows = in_unit("cells", "%")
    assert make(tmp_path, "capability log --usl 10", rows)[0] == 2
    assert "--percent number" in capsys.readouterr().err
    for flags in ("--usl 10 --percent number", "--usl 0.1"):
        assert make(tmp_path, f"capability log {flags}", rows)[0] == 0
        assert f"({sum(value > 10 for value in READINGS[:12])} outside" in capsys.readouterr().out
    path = make(tmp_path, "capability log --usl 11", log(12))[1]
    later = write(tmp_path / "later.tsv", in_unit("cells", "%", 12))
    assert refresh(path, tmp_path, later) is None
    assert refresh(path, tmp_path, later, "--percent", "number").column("Lead", "Data") == READINGS[:24]


def test_a_row_that_comes_again_takes_the_reference_that_it_lacked(tmp_path):
    rows = [row[:] for row in TABLES["spectra"]]
    rows[30][3] = "NA"
    path = make(tmp_path, "pls spectra --y fat --pc 3", rows)[1]
    assert Stored(path).column("Role")[29] == "predict"
    stored = refresh(path, tmp_path, write(tmp_path / "later.tsv", TABLES["spectra"]))
    assert (stored.column("Role"), stored.column("fat", "Data")) == (["calibration"] * 30, FAT.tolist())


@pytest.mark.parametrize("treatment", ["half", "limit", "missing"])
def test_a_result_above_its_limit_is_outside_the_specification(tmp_path, capsys, treatment):
    rows = log(25)
    rows[1][1] = ">11"
    assert make(tmp_path, f"capability log --usl 11 --censored {treatment}", rows)[0] == 0
    said = capsys.readouterr().out
    assert "(1 outside the specification)" in said
    assert "The true size of 1 result (>11) is not known" in said


def test_numbers_of_samples_stay_numbers_and_lab_no_is_no_variable(tmp_path):
    rows = [
        ["Lab No", "fat", "Fe", "Cu", "Zn"],
        *([700 + 3 * row, FAT[row], *SPECTRA[row, [5, 12, 20]]] for row in range(30)),
    ]
    stored = Stored(make(tmp_path, "pls table --y fat --pc 2", rows)[1])
    assert stored.column("Sample", "Data")[:2] == [700, 703]
    assert len(stored.named("Xraw")[0]) == 3


def test_own_columns_come_along_are_shown_and_outlive_a_refresh(tmp_path):
    rows = [[*row, note] for row, note in zip(log(25), ["Operator", *"xyzzy" * 5], strict=True)]
    path = make(tmp_path, "control log", rows)[1]
    edited = with_cells(path, {(0, "Made"): "Made", (2, "Made"): datetime.date(2024, 3, 1)})
    stored = refresh(edited, tmp_path)
    assert stored.column("Operator")[:25] == [*"xyzzy" * 5]
    assert stored.column("Made", "Data") == [None, "2024-03-01"]
    assert stored.column("Value") == stored.column("Lead", "Data") == READINGS[:25]


@pytest.mark.parametrize("heading", ["Name", None])
def test_the_column_sample_may_be_renamed_or_emptied(tmp_path, heading):
    path = make(tmp_path, "pls spectra --y fat --pc 3")[1]
    cells = {(row, "Sample"): None for row in range(1, 31) if not heading}
    edited = with_cells(path, cells | {(0, "Sample"): heading})
    for stored in (recalculated(edited), refresh(edited, tmp_path)):
        assert stored.named("Check").startswith("OK")
        assert_allclose(stored.headlines("RMSECV"), Stored(path).headlines("RMSECV"))


def test_wavelengths_that_were_turned_into_text_keep_the_axis(tmp_path):
    uneven = AXIS + np.arange(30) ** 2 / 8 + 0.5
    rows = [[*TABLES["spectra"][0][:5], *uneven], *TABLES["spectra"][1:]]
    path = make(tmp_path, "pls spectra --y fat --pc 3 --preprocess d1 --window 5 --ranges 1020:1350", rows)[1]
    edited = with_cells(path, {(0, point): str(point).replace(".", ",") for point in uneven.tolist()})
    for stored in (recalculated(edited), refresh(edited, tmp_path)):
        assert stored.named("Check") == "OK"
        assert_allclose(stored.headlines("RMSECV"), Stored(path).headlines("RMSECV"))


def test_scaling_takes_the_commands_own_words(tmp_path):
    expected = Stored(make(tmp_path, "pls spectra --y fat --pc 3 --scale auto")[1]).headlines("RMSECV")
    path = make(tmp_path, "pls spectra --y fat --pc 3")[1]
    book = openpyxl.load_workbook(path)
    book["Summary"][Stored(path).place("Scaling")[0]] = "Auto"
    book.save(path)
    assert_allclose(recalculated(path).headlines("RMSECV"), expected)
