"""Import Spectra, Refresh, the exports and the buttons of daily use, pressed in the model of Excel."""

import re
import shutil
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from openpyxl import load_workbook
from pyopenvba.apps.excel import Application, Workbook
from pyopenvba.apps.excel._model import Workbooks

from chemometrics.cli import main
from tests.handover.models import results
from tests.hosts.excel.windows import ComObject, to_vba
from tests.reports.samples import Stored, make
from tests.routine.lab import PEER, Samples, exported, typed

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
    desk.press("ExportModel", NO)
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


@pytest.fixture
def lab(tmp_path):
    (folder := tmp_path / "lab").mkdir()
    return folder


def test_export_asks_for_a_specification(desk, lab):
    exported(lab)
    desk.unsaved, desk.book.target.name = lab / "pls.xlsx", "Fat.xlsx"
    desk.typed += ["", "6,5"]
    assert "Specification: fat at most 6.5." in desk.press("ExportModel", YES)


def test_predict_remembers_the_model_the_folder_and_the_log_and_check_reads_that(desk, lab):
    model = exported(lab)
    (scans := lab / "scans").mkdir()
    first, second = Samples(2, 12, "A"), Samples(3, 12, "B")
    first.file(scans / "a.tsv")
    desk.choices += [[model], [scans]]
    desk.press("PredictFiles", YES, YES, NO)
    assert results(desk.opened[0], "Predictions", 1)["fat"] == pytest.approx(PEER.predict(first.X))
    second.file(scans / "b.tsv")
    assert "Added 12 rows" in desk.press("PredictFiles", YES)
    log = desk.opened[0].with_name("model log 1.xlsx")
    typed(log, (np.r_[first.fat, second.fat] + 1).tolist())
    assert "Correct the bias" in desk.press("CheckModel", YES, YES, YES)
    assert (desk.opened[-1].name, desk.asked) == ("model check 1.xlsx", [])


def test_other_wavelengths_and_other_headings_are_asked_about_in_words(desk, lab):
    new, axis = Samples(2, 20), np.arange(998.0, 1200, 2)
    desk.choices += [[exported(lab)], [new.file(lab / "new.tsv", new.measured(axis), axis, Soxhlet=new.fat)]]
    desk.typed.append("Soxhlet")
    said = desk.press("CheckModel", NO, NO, NO, YES)
    assert "Interpolate them?" in said
    assert "Bias of fat" in said


def test_choosing_standards_and_adapting(desk, lab):
    model, standards = exported(lab), Samples(11, 16)
    first = standards.file(lab / "first.tsv")
    desk.choices += [[model], [first]]
    desk.typed.append("4")
    assert len(re.findall(r"S\d+x", desk.press("ChooseStandards", NO))) == 4
    desk.choices += [[model], [standards.file(lab / "second.tsv", standards.on_second_instrument())], [first]]
    assert "piecewise direct standardisation" in desk.press("AdaptModel", NO, NO, YES, NO)
    desk.choices += [[model], [standards.file(lab / "steeper.tsv", fat=1.2 * standards.fat)]]
    assert "correction of the slope and the bias" in desk.press("AdaptModel", NO, NO, NO, YES)
    assert [path.name for path in desk.opened] == ["model adapted 1.xlsx", "model adapted 2.xlsx"]
