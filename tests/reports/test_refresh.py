"""`chemometrics refresh`, of today's reports and of those that the first release made."""

from pathlib import Path

import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_allclose
from openpyxl.comments import Comment
from openpyxl.workbook.defined_name import DefinedName
from sklearn.cross_decomposition import PLSRegression
from sklearn.model_selection import LeaveOneOut, cross_val_predict

from chemometrics.cli import main
from chemometrics.hosts.workbook import calculate
from tests.reports.samples import AXIS, EVERY_KIND, FAT, SPECTRA, TABLES, WEIGHTS, Stored, make, write

RELEASED = Path(__file__).with_name("released") / "format_1"


def refresh(path, folder, *words):
    output, before = folder / "fresh.xlsx", path.read_bytes()
    status = main(["refresh", str(path), *map(str, words), "-f", "-o", str(output)])
    assert (path.read_bytes(), output.exists()) == (before, status == 0)
    return Stored(output) if status == 0 else None


def edited(path, folder, cells):
    book = openpyxl.load_workbook(path)
    for place, value in cells.items():
        sheet, address = place.split("!")
        book[sheet][address] = value
    book.save(folder / "edited.xlsx")
    return folder / "edited.xlsx"


@pytest.mark.parametrize("command", EVERY_KIND[::2])
def test_an_untouched_report_comes_out_the_same(tmp_path, capsys, command):
    path = make(tmp_path, command)[1]
    old, new = Stored(path), refresh(path, tmp_path)
    for sheet in ("Summary", "Samples", "Data", "Source"):
        assert [*new.book[sheet].values] == [*old.book[sheet].values]
    assert "Not carried over" not in capsys.readouterr().out


def test_files_are_added_by_wavelength_and_leave_one_out_stays_so(tmp_path, capsys):
    header, *rows = TABLES["spectra"]
    path = make(tmp_path, "pls spectra --y fat --pc 3", [header, *rows[:8]])[1]
    rows = [row[:] for row in rows]
    rows[-1][3] = "NA"
    more = write(tmp_path / "more.tsv", [row[::-1] for row in (header, *rows[8:])])
    stored = refresh(path, tmp_path, more)
    assert "Added 22 rows: 21 as calibration, 1 as predict." in capsys.readouterr().out
    validated = cross_val_predict(PLSRegression(3, scale=False), SPECTRA[:29], FAT[:29], cv=LeaveOneOut())
    assert_allclose(stored.column("Predicted fat")[:29], validated)
    assert (stored.column("Sample")[-1], len(stored.named("Roles"))) == ("S30", 50)
    assert set(refresh(path, tmp_path, more, "--role", "Test").column("Role")[8:]) == {"test"}


def test_another_axis_is_refused_or_resampled(tmp_path, capsys):
    path, axis = make(tmp_path, "pca spectra")[1], np.arange(993.0, 1300, 7)
    more = write(tmp_path / "more.tsv", [["Name", *axis], ["line", *axis / 1000]])
    assert refresh(path, tmp_path, more) is None
    assert (
        "30 points from 1000 to 1290, but more.tsv has 44 points from 993 to 1294" in capsys.readouterr().err
    )
    assert_allclose(refresh(path, tmp_path, more, "--resample").named("Xraw")[30], AXIS / 1000)


def test_later_readings_are_grouped_like_the_first(tmp_path):
    header, *rows = TABLES["weights"]
    path = make(tmp_path, "control weights", [header, *rows[:64]])[1]
    stored = refresh(path, tmp_path, write(tmp_path / "more.tsv", [header, *rows[64:]]))
    assert_allclose(stored.named("Xraw")[:20], WEIGHTS)
    assert stored.column("Role") == ["study"] * 16 + ["monitor"] * 4


def test_what_cannot_be_carried_over_is_listed(tmp_path, capsys):
    path = make(tmp_path, "pls spectra --y fat")[1]
    cells = {
        "Data!C2": "=1+1.5",
        "Data!AP3": "rerun",
        "Summary!P2": "note",
        "Data!B60": "Mean",
        "Data!C60": "=AVERAGE(C2:C31)",
    }
    book = openpyxl.load_workbook(path := edited(path, tmp_path, cells))
    book.create_sheet("Mine")["A1"].comment = Comment("why", "me")
    book.defined_names["Limit"] = DefinedName("Limit", attr_text="Mine!$A$1")
    book.save(path)
    stored, said = refresh(path, tmp_path), capsys.readouterr().out
    assert (stored.column("Measured fat")[0], len(stored.column("Sample"))) == (2.5, 30)
    for words in (
        "Summary: P2",
        "Data: AP3, B60, C60",
        "1 formula on Data",
        "sheet Mine",
        "names: Limit",
        "Comments",
    ):
        assert words in said


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"Data!B3": None, "Data!F70": "x", "Data!A70": "test"}, "Data!D70 is blank"),
        ({"Summary!B13": "three"}, "The setting Components"),
        ({"Summary!A15": "Steps"}, 'no setting "Steps"'),
        ({"Data!A1": "Use", "Data!B1": "Role"}, "A role is calibration"),
    ],
)
def test_a_fault_is_named_where_the_user_can_find_it(tmp_path, capsys, cells, words):
    assert refresh(edited(make(tmp_path, "pls spectra --y fat")[1], tmp_path, cells), tmp_path) is None
    assert words in capsys.readouterr().err


def test_other_files_are_refused(tmp_path, capsys):
    openpyxl.Workbook().save(tmp_path / "plain.xlsx")
    for path, words in (
        (tmp_path / "plain.xlsx", "not a report"),
        (write(tmp_path / "a.xlsx", ["ab"]), "damaged"),
    ):
        assert refresh(path, tmp_path) is None
        assert words in capsys.readouterr().err
    path = make(tmp_path, "pca spectra")[1]
    assert main(["refresh", str(path), "-f", "-o", str(path)]) == 2
    assert "never altered" in capsys.readouterr().err


@pytest.mark.parametrize("path", sorted(RELEASED.glob("*.xlsx")), ids=lambda path: path.stem)
def test_a_released_report_calculates_as_before_and_upgrades_whole(tmp_path, capsys, path):
    old, again, new = Stored(path), calculate(path), refresh(path, tmp_path)
    assert not again.failures
    assert "Not carried over" not in capsys.readouterr().out
    first = old.book.worksheets[0]
    figures = [
        row
        for row in first.iter_rows(max_row=16)
        if row[0].value in ("RMSECV", "RMSEP", "Q2", "Cpk", "Signals")
    ]
    for label, cell, *_ in figures:
        assert again.values[first.title][cell.row - 1, 1] == pytest.approx(cell.value, rel=1e-9)
        if path.stem != "opls":  # its folds now hold the classes in proportion
            assert pytest.approx(cell.value, rel=1e-9) in new.headlines(label.value)
    names = [
        name
        for name in ("Xraw", "XtestRaw", "XnewRaw", "Readings", "Later")
        if name in old.book.defined_names
    ]
    rows = [row for name in names for row in old.named(name) if any(row)]
    assert [row for row in new.named("Xraw") if any(row)] == rows
    for name in {"Components", "Steps", "Window", "Scaling", "Alpha", "Method", "UpperSpec"} & {
        *old.book.defined_names
    }:
        assert new.named(name) == old.named(name)


def test_the_edits_of_a_released_report_are_upgraded_too(tmp_path, capsys):
    cells = {"Model!B4": 2, "Data!B7": 9, "New!B40": "late", "Samples!Z3": "mine"}
    cells |= {f"New!{letter}40": place % 5 + 1 for place, letter in enumerate("CDEFGHIJKLMN")}
    stored = refresh(edited(RELEASED / "pls.xlsx", tmp_path, cells), tmp_path)
    assert (stored.named("Components"), stored.named("Folds"), stored.column("Measured fat")[0]) == (
        2,
        None,
        9,
    )
    assert (stored.column("Sample")[-2:], stored.column("Role")[-1]) == (["S22", "late"], "predict")
    assert "Not carried over: 1 cell on Samples: Z3." in capsys.readouterr().out
