"""The Chemometrics menu of a real Calc. It is headless, so the dialogs are stand-ins."""

from dataclasses import replace

import pytest
import xlsxwriter
from openpyxl import load_workbook

from chemometrics.commands._buttons import BUTTONS
from chemometrics.hosts.calc import extension
from tests.hosts.calc.office import area
from tests.hosts.calc.test_formulas import LINE
from tests.reports.samples import TABLES, Stored, make
from tests.routine.lab import Samples, exported


@pytest.fixture
def documents(calc, tmp_path):
    calc.work_in(tmp_path.as_uri())
    yield tmp_path / "Chemometrics"
    calc.close_others()


def test_the_menu_has_every_button_and_an_entry_runs_its_own(calc, documents):
    menu = calc.menu()
    assert set(menu) == {button.label for button in BUTTONS.values()} | {"Explain Error", "Fix Links"}
    calc.choose(menu["Open Demo"])
    assert calc.close_others() == ["Projection.xlsx"]


def test_a_new_button_makes_the_installed_extension_out_of_date():
    assert extension.version(BUTTONS) != extension.version(
        {**BUTTONS, "New": replace(BUTTONS["Help"], label="New")}
    )


def test_a_report_of_the_table_round_the_selected_cell(calc, documents):
    header, *rows = [
        [cell if isinstance(cell, str) else float(cell) for cell in row] for row in TABLES["spectra"]
    ]
    rows = [[*row, 45000 + number, number % 2] for number, row in enumerate(rows)]
    calc.put(area(len(rows) + 1, len(header) + 2), [[*header, "Day", "Passed"], *rows])
    calc.format(area(len(rows), 1, 1, len(header)), "DD.MM.YYYY")
    calc.format(area(len(rows), 1, 1, len(header) + 1), "BOOLEAN")
    calc.select("B2")
    question, _, said = calc.press("Pls", "fat", "--pc 2")
    assert "Name, kind, site, fat, water" in question
    assert calc.close_others() == ["pls report 1.xlsx"], said
    stored = Stored(documents / "pls report 1.xlsx")
    assert (stored.named("Components"), stored.named("Responses")) == (2, "fat")
    assert max(abs(cell) for cell in stored.named("Xraw")[0] if cell) < 1000, "the day is no variable"


@pytest.mark.parametrize(
    ("name", "answers", "words"),
    [
        ("Pls", [None], "Which column"),
        ("Pls", ["c", ""], "no column"),
        ("Refresh", [], "Untitled.xlsx is not a report"),
        ("Newer", [], "install --calc"),
    ],
)
def test_cancelling_or_a_fault_opens_nothing(calc, documents, name, answers, words):
    calc.put("A1:B4", [["a", "b"], *LINE])
    calc.select("A:B")
    assert words in calc.press(name, *answers)[-1]
    assert not documents.exists()


def test_refresh_and_export_take_unsaved_edits_and_leave_the_file(calc, documents, tmp_path):
    path = make(tmp_path, "pls spectra --y fat --pc 2")[1]
    content = path.read_bytes()
    calc.open(path.as_uri())
    calc.put("B2", [["Edited"]], "Data")
    said = (
        calc.press("Refresh", False)[-1]
        + calc.press("ExportValues")[-1]
        + calc.press("ExportModel", False)[-1]
    )
    made = [documents / f"{path.stem} {kind} 1.xlsx" for kind in ("refreshed", "values", "model")]
    assert sorted(calc.close_others()) == sorted(each.name for each in made), said
    assert "Not carried over" not in said
    assert [load_workbook(each)["Data"]["B2"].value for each in made[:2]] == ["Edited"] * 2
    assert calc.is_modified()
    assert path.read_bytes() == content


def test_predict_files_remembers_its_choices(calc, documents, tmp_path):
    model, new = exported(tmp_path), Samples(2, 3).file(tmp_path / "new.tsv")
    calc.press("PredictFiles", str(model), False, str(new), False)
    assert "3 samples" in calc.press("PredictFiles", True)[-1]
    assert sorted(calc.close_others()) == ["model results 1.xlsx", "model results 2.xlsx"]


def test_import(calc, documents, tmp_path):
    (tmp_path / "é.csv").write_text("Sample,fat,water\ns1,1.5,2\ns2,2.5,3\n")
    calc.press("ImportSpectra", False, str(tmp_path / "é.csv"), False, "")
    assert list(load_workbook(documents / "imported 1.xlsx").active.values)[2] == ("s2", 2.5, 3)


@pytest.mark.parametrize(
    ("formula", "cell", "words"),
    [
        ("=ScoresPCA(A1:B3;1;7)", "E2", "ScoresPCA: CentWeightX"),
        ("=ScoresPCA(A1:B3;2;1)", "E2", "support only 1 component"),
        ("=ScoresPCA(A1:B3;1;1)", "D4", "outside the result, which has 3 row(s) and 1 column(s)"),
        ("=ScoresPCA(A1:B3;1;1)", "D1", "This cell has no error."),
        ("=2*Traced", "D1", "MTrace: X must be square"),
        (
            "=MTrace(G1:H2)",
            "D1",
            "X holds the error #N/A in Sheet1.G1. Mend that cell. To pass it as a blank",
        ),
        ("=MTrace(1;2)", "D1", "at most 1 argument(s), not 2"),
        ('=StudyData("pca";{1;2|3;4};"Xcal")', "D1", "Table must be a range"),
        ("=MTrace(1)/0", "D1", "comes from the rest of the formula"),
        ("=1/0", "D1", "Trace Error"),
    ],
)
def test_explain_error(calc, formula, cell, words):
    calc.put("A1:B3", LINE)
    calc.name("Traced", "MTrace($Sheet1.$A$1:$B$3)")
    calc.fill("G1:G3", [["=NA()"], [""], ["=ScoresPCA(A1:B3;-1)"]])
    before = calc.result("D1:E4", formula)
    calc.select(cell)
    (said,) = calc.press("ExplainError")
    assert words in said
    assert "-1" not in said, "that is another cell's fault"
    assert calc.read("D1:E4") == before


def test_fix_links_says_what_it_cannot_mend(calc, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "locked.xlsx") as book:
        book.add_worksheet("Locked").write_array_formula("A1", "=MTrace({4})")
        book.worksheets()[0].protect("secret")
    calc.open((tmp_path / "locked.xlsx").as_uri())
    assert "Locked is protected" in calc.press("FixLinks")[0]


def test_help(calc):
    (path,) = calc.press("Help")
    with open(path, encoding="utf-8") as page:
        assert "ScoresPCA" in page.read()
