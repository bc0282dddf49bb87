"""The manual's commands, formulas, Python and links, as a reader would use them."""

import contextlib
import io
import re
import shlex

import numpy as np
import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from chemometrics import sheet
from chemometrics.cli import build_parser, main
from chemometrics.hosts.excel import profile
from chemometrics.hosts.workbook import calculate
from tests.reports.editing import Desk, Engine
from tests.reports.samples import Stored
from tests.support import ROOT

PAGES = {
    path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}
MANUAL = "\n".join(PAGES.values())
COMMANDS = [*dict.fromkeys(re.findall(r"(?m)(?:^|`|python -m )chemometrics ([a-z][^`\n&]*)", MANUAL))]
FORMULAS = [
    *dict.fromkeys(re.findall(r"(?m)(?:^|`)=((?:2\*)?[A-Z]\w+\([^`\n]*\))(?: +gives (\S+))?", MANUAL))
]


def blocks(language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", MANUAL)


def is_only_parsed(command):
    """It has a placeholder, or would change this computer: other tests run those in a private profile."""
    return re.search(r"install|--excel|--calc|--help|\b[A-Z]{4,}\b|^calc$", command)


def exclude_the_spike(path):
    """As the reader has by then. The report as it was made is kept beside it."""
    book = openpyxl.load_workbook(path)
    path.rename(path.with_name("untouched.xlsx"))
    book["Data"]["A18"] = "exclude"
    book.save(path)


@pytest.fixture(scope="module")
def followed(tmp_path_factory):
    """The folder in which every command has run, in the manual's order, and all that they printed."""
    folder, printed = tmp_path_factory.mktemp("manual"), io.StringIO()
    with pytest.MonkeyPatch.context() as patch, contextlib.redirect_stdout(printed):
        patch.chdir(folder)
        patch.setattr(profile, "on_windows", lambda: False)  # or `doctor` would judge this computer's Excel
        for command in COMMANDS:
            if command.startswith("refresh protein.xlsx"):
                exclude_the_spike(folder / "protein.xlsx")
            assert is_only_parsed(command) or main(shlex.split(command)) == 0, command
    return folder, printed.getvalue()


def test_the_commands_run_and_print_what_is_shown(followed):
    assert {path.name for path in followed[0].glob("*.xlsx")} >= {"model.xlsx", "protein.xlsx", "table.xlsx"}
    for line in "".join(blocks("text")).splitlines():
        assert line in followed[1]


@pytest.mark.parametrize("command", [each for each in COMMANDS if is_only_parsed(each) and each != "calc"])
def test_the_other_commands_exist(command):
    try:
        assert "run" in build_parser().parse_args(
            shlex.split(command.replace("KIND", "pca").replace("[-o OUT.xlsx]", ""))
        )
    except SystemExit as ended:
        assert ended.code == 0  # noqa: PT017


def test_every_flag_that_is_named_exists(capsys):
    for command in (
        "report pls",
        "report control",
        "report capability",
        "report gage",
        "report design",
        "design",
        "refresh",
        "export",
        "predict",
        "check",
        "adapt",
        "install",
        "doctor",
    ):
        with pytest.raises(SystemExit):
            main([*command.split(), "--help"])
    known = set(re.findall(r"--[a-z-]+", capsys.readouterr().out))
    assert set(re.findall(r"`(--[a-z-]+)", MANUAL)) <= known


def test_the_first_calibration_shows_what_its_text_says(followed):
    path = followed[0] / "untouched.xlsx"
    stored, desk = Stored(path), Desk(Engine(path), path, "auto")
    flags = dict(zip(stored.column("Sample"), stored.column("Flag"), strict=True))
    assert (flags["S17"], flags["N4"]) == ("outlier", "outlier")
    first = dict(desk.shown().headlines)
    assert first["RMSEP"] == pytest.approx(first["RMSECV"], rel=0.25)
    assert first["Plain PLS"] > 2 * first["RMSECV"]
    assert stored.named("Decision").startswith("No")
    assert Stored(followed[0] / "model.xlsx").named("Decision").startswith("Unsure")
    assert Stored(followed[0] / "protein-model.xlsx").named("Decision").startswith("Yes")
    desk.put(17, 0, [["exclude"]])
    shown = desk.shown()
    assert shown.values[0].startswith("Yes")
    assert [row[0] for row in shown.samples() if "outlier" in row] == ["N4"]
    full = dict(shown.headlines)
    assert full["Linear average"] == pytest.approx(full["RMSECV"], rel=0.15)


def test_the_formulas_calculate(followed, tmp_path):
    book = openpyxl.load_workbook(followed[0] / "pls.xlsx")
    page = book.create_sheet("Mine")
    for run in np.array(sheet.DesignFactorial([3, 3]) + sheet.DesignFactorial([2, 2]) * 2):
        page.append([*run, 9 - run @ run + run[0] + np.sin(page.max_row) / 9])
    page.append([20, 1])
    page.append([40, 3])
    places = {"Runs": "$A$1:$B$9", "Purity": "$C$1:$C$9", "Coded": "$A$10:$B$17", "Yields": "$C$10:$C$17"}
    places |= {"Low": "$A$18:$B$18", "High": "$A$19:$B$19"}
    names = {name: f"Mine!{place}" for name, place in places.items()} | {"X": "Xcal", "Xtst": "Xtest"}
    for name, meaning in names.items():
        book.defined_names[name] = DefinedName(name, attr_text=meaning)
    for row, (formula, _) in enumerate(FORMULAS, 1):
        page[f"F{row}"] = ArrayFormula(f"F{row}", f"={formula}")
    book.save(tmp_path / "mine.xlsx")
    calculation = calculate(tmp_path / "mine.xlsx")
    assert len(FORMULAS) > 25
    assert list(map(str, calculation.failures)) == []
    for row, (formula, shown) in enumerate(FORMULAS):
        if shown:
            assert calculation.values["Mine"][row, 5] == pytest.approx(float(shown), abs=5e-4), formula


@pytest.mark.parametrize("code", blocks("python"), ids=lambda code: str(len(code)))
def test_the_python_runs_and_its_assertions_hold(code):
    assert "assert " in code
    exec(code, {})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_pictures_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!http)([\w./-]*)#?([\w-]*)\)", PAGES[page]):
        target = (page.parent / name).resolve() if name else page
        assert target.is_file(), name
        headings = re.findall(r"(?m)^#+ (.*)", PAGES.get(target, ""))
        assert not anchor or anchor in [
            re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings
        ]
    assert page.name == "README.md" or f"docs/{page.name}" in PAGES[ROOT / "README.md"]
