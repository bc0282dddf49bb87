"""Import Spectra, Refresh and the exports, pressed in the model of Excel."""

import shutil
from pathlib import Path

import openpyxl
import pytest
from openpyxl import load_workbook
from pyopenvba.apps.excel import Application, Workbook
from pyopenvba.apps.excel._model import Workbooks

from chemometrics.cli import main
from tests.hosts.excel.windows import ComObject, to_vba
from tests.reports.samples import Stored, make

YES, NO, CANCEL = map(to_vba, (6, 7, 2))


@pytest.fixture
def desk(excel):
    """`choices` has the paths picked in each chooser, and `unsaved` is the active workbook's content."""
    excel.opened, excel.choices, excel.copies = [], [], []

    def chooser(_, kind):
        paths = excel.choices.pop(0)
        assert all(path.is_dir() == (int(kind) == 4) for path in paths)
        items = ComObject(Count=to_vba(len(paths)), Item=lambda number: str(paths[int(number) - 1]))
        looks = {"Title": "", "AllowMultiSelect": False, "Filters": ComObject(Clear=lambda: "")}
        return ComObject(Show=lambda: to_vba(-bool(paths)), SelectedItems=items, **looks)

    def copy(_, path):
        excel.copies.append(Path(path))
        return shutil.copy(excel.unsaved, path)

    excel.add_member(Application, "FileDialog", chooser)
    excel.add_member(Application, "PathSeparator", lambda _: "/", "property")
    excel.add_member(Workbook, "SaveCopyAs", copy)
    excel.add_member(Workbooks, "Open", lambda _, path: excel.opened.append(Path(path)) or excel.book.target)
    return excel


@pytest.fixture
def spectra(tmp_path):
    (tmp_path / "run [1]").mkdir()
    for number in (1, 2, 3):
        lines = "".join(f"{1000 + step},{number + step / 8}\n" for step in range(12))
        (tmp_path / "run [1]" / f"s{number}.csv").write_text(f"Wavelength (nm),Absorbance\n{lines}")
    (tmp_path / "lab.csv").write_text("Sample,fat\ns3,30.5\ns1,10.5\ns2,20.5\n")
    return tmp_path / "run [1]"


@pytest.mark.parametrize("whole_folder", [True, False])
def test_import_joins_the_lab_sheet_by_name(desk, spectra, whole_folder):
    desk.choices += [[spectra] if whole_folder else sorted(spectra.iterdir()), [spectra.with_name("lab.csv")]]
    desk.typed.append("")
    said = desk.press("ImportSpectra", YES if whole_folder else NO, YES)
    assert f"The table is saved as {desk.opened[0]}" in said
    header, *rows = load_workbook(desk.opened[0]).active.values
    found = [(row[0], row[header.index("fat")], row[header.index(1004)]) for row in rows]
    assert found == [("s1", 10.5, 1.5), ("s2", 20.5, 2.5), ("s3", 30.5, 3.5)]


def test_import_asks_again_for_the_option_that_a_refusal_names(desk, spectra):
    shifted = "".join(f"{999.5 + step},{step}\n" for step in range(14))
    (spectra / "s4.csv").write_text(f"Wavelength (nm),Absorbance\n{shifted}")
    desk.choices.append([spectra])
    desk.typed += ["", "--resample"]
    desk.press("ImportSpectra", YES, NO)
    assert "--resample" in desk.asked[1]
    assert list(load_workbook(desk.opened[0]).active.values)[4][:3] == ("s4", 0.5, 1.5)


@pytest.mark.parametrize("answer", [YES, NO, CANCEL])
def test_a_cancelled_import_makes_nothing(desk, answer):
    desk.choices.append([])
    desk.press("ImportSpectra", answer)
    assert (len(desk.model.dialogs), desk.opened, desk.asked) == (1, [], [])


def test_refresh_takes_unsaved_edits_and_further_files_and_says_what_is_lost(desk, tmp_path):
    (tmp_path / "old.csv").write_text("mass\n" + "".join(f"{10 + day % 3 / 4}\n" for day in range(12)))
    (tmp_path / "new.csv").write_text("mass\n10.125\n10.375\n")
    desk.unsaved, desk.book.target.name = tmp_path / "unsaved.xlsx", "Line 2 refreshed 1.xlsx"
    assert main(["report", "control", str(tmp_path / "old.csv"), "-o", str(desk.unsaved)]) == 0
    book = load_workbook(desk.unsaved)
    book.create_sheet("My notes")["A1"] = "mine"
    book.save(desk.unsaved)
    desk.choices.append([tmp_path / "new.csv"])
    desk.typed.append("")
    said = desk.press("Refresh", YES, NO, NO)
    assert "Not carried over" in said
    assert "My notes" in said
    assert desk.opened[0].name == "Line 2 refreshed 1.xlsx"
    assert [row[-1] for row in Stored(desk.opened[0]).named("Xraw")[12:14]] == [10.125, 10.375]
    assert not desk.copies[0].parent.exists()


def test_the_exports_have_no_formula_of_ours(desk, tmp_path):
    desk.unsaved, desk.book.target.name = make(tmp_path, "pls spectra --y fat --pc 2")[1], "Fat.xlsx"
    desk.press("ExportModel")
    desk.press("ExportValues")
    assert [path.name for path in desk.opened] == ["Fat model 1.xlsx", "Fat values 1.xlsx"]
    model, values = map(load_workbook, desk.opened)
    assert "Predicted" in model.defined_names
    assert values["Samples"]["B5"].value == load_workbook(desk.unsaved, data_only=True)["Samples"]["B5"].value
    assert isinstance(values["Samples"]["A4"].value, str)


@pytest.mark.parametrize(
    ("name", "words"), [("Mine.xlsx", "is not a report"), ("Mine.xlsb", "is not in the")]
)
def test_another_workbook_is_refused_by_its_own_name(desk, tmp_path, name, words):
    desk.unsaved, desk.book.target.name = tmp_path / "unsaved.xlsx", name
    openpyxl.Workbook().save(desk.unsaved)
    assert desk.press("Refresh").startswith(f"{name} {words}")
    assert not desk.opened
