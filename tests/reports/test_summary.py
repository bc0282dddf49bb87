"""The decision on Summary, and results that are typed over."""

from pathlib import Path

import openpyxl
import pytest

from chemometrics.cli import main
from chemometrics.hosts.workbook import calculate
from tests.reports.samples import Stored, make

GREEN, AMBER, RED = "FFC6EFCE", "FFFFD966", "FFFFC7CE"


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    return make(tmp_path_factory.mktemp("report"), "pls spectra --y fat --test 25-30")[1]


def edited(path, folder, cells):
    """Recalculated. The cells are named by sheet and address."""
    book = openpyxl.load_workbook(path)
    for (sheet, address), value in cells.items():
        book[sheet][address] = value
    book.save(folder / "edited.xlsx")
    (folder / "edited.xlsx").write_bytes(calculate(folder / "edited.xlsx").saved())
    return folder / "edited.xlsx"


def beside(path, label):
    return "Summary", Stored(path).cell("Summary", label).offset(column=1).coordinate


def test_the_decision_stands_first_and_follows_the_data(report, tmp_path):
    stored = Stored(report)
    rows = [row[:2] for row in stored.book["Summary"].values if row[0]]
    assert rows[2:4] == [("Is this model fit for use?", None), ("Decision", stored.named("Decision"))]
    assert (rows[3][1][:7], rows[4][0]) == ("Unsure.", "Unsure")
    assert rows[4][1].startswith("The calibration has 1 outlier (S7). The Samples sheet")
    assert Stored(edited(report, tmp_path, {("Data", "A8"): "exclude"})).named("Decision").startswith("Yes.")
    failing = Stored(edited(report, tmp_path, {beside(report, "Needed error"): 0.001}))
    assert (failing.named("Decision")[:3], failing.column("Code", "Findings")[1]) == ("No.", "need-missed")
    assert Stored(edited(report, tmp_path, {("Data", "F8"): "x"})).named("Decision") is None


def test_green_is_for_yes_alone(report):
    rules = {
        (str(cells.sqref), rule.dxf.fill.bgColor.rgb): rule.formula[0]
        for cells in openpyxl.load_workbook(report)["Summary"].conditional_formatting
        for rule in cells.rules
    }
    address = Stored(report).place("Decision")[0]
    assert [place for place, colour in rules if colour == GREEN] == [address]
    assert [rules[address, colour].rpartition("=")[2] for colour in (GREEN, AMBER, RED)] == [
        '"Yes."',
        '"Unsure."',
        '"No."',
    ]


def test_the_command_prints_the_decision(tmp_path, capsys):
    make(tmp_path, "pls spectra --y site")
    assert "\nDecision: No. This model is not fit for use.\n  No: The model tells" in capsys.readouterr().out


@pytest.mark.parametrize("label", ["Decision", "Unsure", "Excluded"])
def test_a_result_that_was_typed_over_fails_check_and_every_export(report, tmp_path, capsys, label):
    path = edited(report, tmp_path, {beside(report, label): "Yes. It passes."})
    assert "typed over" in Stored(path).named("Check")
    assert label == "Decision" or Stored(path).named("Decision") is None
    assert main(["export", str(path), "-o", str(tmp_path / "model.xlsx")]) == 2
    assert "typed over" in capsys.readouterr().err
    assert main(["export", str(path), "--values", "-o", str(tmp_path / "copy.xlsx")]) == 1
    assert Stored(tmp_path / "copy.xlsx").named("Check").startswith("A result was typed over")
    assert main(["refresh", str(path), "-o", str(tmp_path / "new.xlsx")]) == 0
    assert Stored(tmp_path / "new.xlsx").named("Decision").startswith("Unsure")


@pytest.mark.parametrize("kind", ["pls", "capability"])
def test_so_does_one_in_a_report_of_format_2_or_check_itself(report, tmp_path, kind):
    old = Path(__file__).with_name("released") / "format_2" / f"{kind}.xlsx"
    for path, label, status in ((old, "Verdict", 1), (report, "Check", 2)):
        typed = edited(path, tmp_path, {beside(path, label): "OK, it passes"})
        assert main(["export", str(typed), "--values", "-f", "-o", str(tmp_path / "copy.xlsx")]) == status
    assert main(["export", str(old), "--values", "-f", "-o", str(tmp_path / "copy.xlsx")]) == 0


def test_a_copy_of_values_still_gives_its_model(report, tmp_path):
    assert main(["export", str(report), "--values", "-o", str(tmp_path / "copy.xlsx")]) == 0
    assert Stored(tmp_path / "copy.xlsx").named("Decision") == Stored(report).named("Decision")
    assert (
        main(["export", str(tmp_path / "copy.xlsx"), "--rows", "0", "-o", str(tmp_path / "model.xlsx")]) == 0
    )
