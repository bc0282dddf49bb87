"""The report buttons, pressed in the model of Excel."""

import numpy as np
import pytest
import xlsxwriter
from openpyxl import load_workbook
from pyopenvba.apps.excel._model import Workbooks

from chemometrics.cli import main
from chemometrics.studies.declared.kinds import KINDS
from tests.hosts.excel.simulator import CANCELLED, area
from tests.reports.samples import TABLES, Stored

ANSWERS = {
    "pca": ("spectra", [""]),
    "auto": ("spectra", ["fat", ""]),
    "pls": ("spectra", ["fat", "--pc 2"]),
    "opls": ("spectra", ["fat, water", ""]),
    "simca": ("spectra", ["kind", "--pc 2"]),
    "control": ("weights", ["", ""]),
    "capability": ("wide", ["", "9,5", "", ""]),
    "gage": ("gage", ["", "2,5", ""]),
    "monitor": ("spectra", ["25-30", ""]),
    "agreement": ("judged", ["", ""]),
    "design": ("runs", ["", "--goal minimum"]),
}


@pytest.fixture
def press(new_excel):
    excel = new_excel.install()

    def press(kind, table, answers, selected="B2"):
        excel.typed[:], press.asked = answers, excel.asked
        rows = [
            [f"'{cell}" if isinstance(cell, str) else float(cell) for cell in row] for row in TABLES[table]
        ]
        excel.write(area(len(rows), len(rows[0])), rows)
        excel.sheet.Range(selected).Select()
        return excel.press(kind.title())

    press.opened = []
    excel.add_member(Workbooks, "Open", lambda _, path: press.opened.append(path) or excel.book.target)
    return press


@pytest.mark.parametrize("kind", KINDS)
def test_each_button_opens_a_report_of_the_table_round_the_selected_cell(press, kind):
    said = press(kind, *ANSWERS[kind])
    (path,) = press.opened
    assert path.endswith(f"{kind} report 1.xlsx"), said
    assert f"Read the selected cells: {len(TABLES[ANSWERS[kind][0]]) - 1} rows" in said
    assert len(press.asked) == len(ANSWERS[kind][1])
    stored = Stored(path)
    if kind == "pls":
        assert "Name, kind, site, fat, water" in press.asked[0]
        assert (stored.named("Components"), stored.column("Measured fat")[0]) == (2, TABLES["spectra"][1][3])
    if kind == "capability":
        assert (stored.named("LowerSpec"), stored.named("UpperSpec")) == (9.5, None)


@pytest.mark.parametrize("answer", ["limit", "--censored limit"])
def test_a_result_beyond_a_limit_is_asked_about(press, monkeypatch, answer):
    rows = [["Batch", "Lead"], ["B0", ">11"], *([f"B{row}", 10 + row % 5 / 10] for row in range(1, 20))]
    monkeypatch.setitem(TABLES, "lead", rows)
    press("capability", "lead", ["", "", "11", "", answer])
    assert '">11"' in press.asked[-1]
    assert Stored(press.opened[0]).column("Lead", "Data")[:2] == [11, 10.1]


def test_a_table_of_factors_becomes_a_run_sheet(new_excel):
    excel, opened = new_excel.install(), []
    rows = [["Factor", "Unit", "Low", "High"], ["Heat", "C", 60.0, 80.0], ["Salt", "", "Na", "K"]]
    excel.write(area(3, 4), rows)
    excel.sheet.Range("B2").Select()
    excel.typed[:] = ["Screen", "Yield; Cost=minimum", "--replicates 2"]
    excel.add_member(Workbooks, "Open", lambda _, path: opened.append(path) or excel.book.target)
    assert "8 runs" in excel.press("Plan")
    header, *runs = Stored(opened[0]).named("DataTable")
    assert header == ["Role", "Run", "Heat (C)", "Salt", "Yield", "Cost"]
    assert sorted(run[2:4] for run in runs[:8]) == sorted(
        [heat, salt] for heat in (60, 80) for salt in ("Na", "K") * 2
    )


def test_a_selected_range_is_used_as_it_is_and_no_report_is_replaced(press):
    press("control", "wide", ["", ""], "A1:D11")
    press("control", "wide", ["", ""], "A:E")
    readings = [[row for row in Stored(path).named("Xraw") if row[0]] for path in press.opened]
    assert [(len(rows), len(rows[0])) for rows in readings] == [(10, 3), (20, 4)]


@pytest.mark.parametrize(
    ("kind", "answers", "selected", "words"),
    [
        ("pls", [CANCELLED], "B2", ""),
        ("pls", ["fatt", ""], "B2", "The nearest: fat"),
        ("pls", ["fat", "--pc none"], "B2", "whole number"),
        ("pls", ["fat", "-o C:/x.xlsx"], "B2", "unrecognized"),
        ("capability", ["fat", "1,000", "", ""], "B2", "with a point"),
        ("pca", [""], "A1:B9", "no table of numbers"),
        ("pca", [], "A50", "Select your table"),
        ("pca", [], "A1:B9,D1:E9", "separate ranges"),
    ],
)
def test_cancelling_or_a_fault_opens_nothing(press, kind, answers, selected, words):
    said = press(kind, "spectra", answers, selected)
    assert words in said
    assert bool(said) == bool(words)
    assert not press.opened


@pytest.mark.parametrize("from_1904", [False, True])
def test_dates_and_times_are_no_variables_just_as_for_the_command(new_excel, tmp_path, from_1904):
    excel, source = new_excel.install(), tmp_path / "table.xlsx"
    codes = {"Day": "d-mmm-yy", "a": "0.0", "Stamp": "m/d/yyyy h:mm", "Price": "$0.00", "At": "h:mm"}
    codes |= {"Took": "[h]:mm:ss", "b": "General", "Days": '0 "days"'}
    numbers = np.random.default_rng(0).uniform(size=(12, len(codes)))
    numbers += [45000, 0, 45000, 0, 0, 1, 0, 0]
    numbers[:, 0] = 45000 + np.arange(12)
    with xlsxwriter.Workbook(source, {"date_1904": from_1904}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(1, 1, codes)
        for (row, column), number in np.ndenumerate(numbers):
            code = "yyyy-mm-dd" if (row, column) == (5, 0) else [*codes.values()][column]
            sheet.write(row + 2, column + 1, number, book.add_format({"num_format": code}))
    assert main(["report", "pca", str(source), "--pc", "2", "-o", str(tmp_path / "command.xlsx")]) == 0

    excel.book.Application.Workbooks.Open(str(source)).Worksheets(1).Range("C4").Select()
    opened, excel.typed[:], excel.dates_from_1904 = [], ["--pc 2"], from_1904
    excel.add_member(Workbooks, "Open", lambda _, path: opened.append(path) or excel.book.target)
    said = excel.press("Pca")
    assert "4 columns of numbers (a, Price, b, Days)" in said
    by_button, by_command = (load_workbook(path)["Data"] for path in (opened[0], tmp_path / "command.xlsx"))
    assert list(by_button.values) == list(by_command.values)
    assert ("2027-03-16" if from_1904 else "2023-03-15") in str(list(by_button.values))
