"""The demo workbooks, the generated reference, and the commands that hand them out."""

import io

import openpyxl
import pytest

from chemometrics.cli import main
from chemometrics.sheet import catalogue, reference
from tests.support import ROOT, filled_cells, near
from workbooks import build, sample_spectra

PROJECTION = ROOT / "workbooks" / "Projection.xlsx"


def cells(file, *, stored):
    filled = filled_cells(file, stored=stored)
    return {place: getattr(cell.value, "text", cell.value) for place, cell in filled.items()}


@pytest.mark.parametrize("name", build.demo_names())
def test_each_demo_is_up_to_date_and_has_no_failure(name):
    book = build.lay_out(name)
    built = book.build()
    assert not built.calculation.failures
    for stored in (False, True):
        committed = cells(build.FOLDER / f"{book.title}.xlsx", stored=stored)
        fresh = cells(io.BytesIO(built.content), stored=stored)
        expected = {place: near(cell, 1e-6, 1e-9) for place, cell in fresh.items()}
        assert committed == expected, "run python -m workbooks.build"


def test_projection_shows_the_16_functions_and_agrees_with_scikit_learn():
    formulas = " ".join(
        cell for cell in cells(PROJECTION, stored=False).values() if str(cell).startswith("=")
    )
    original = [function.name for function in catalogue.functions()[:16]]
    assert original[-1] == "MTrace"
    assert [name for name in original if f"{name}(" not in formulas] == []
    assert list(cells(PROJECTION, stored=True).values()).count("agrees") == 3


def test_demo_keeps_a_file_that_the_user_changed(tmp_path, capsys):
    mine = tmp_path / "Projection.xlsx"
    openpyxl.Workbook().save(mine)
    content = mine.read_bytes()
    assert main(["demo", str(tmp_path)]) == 0
    assert mine.read_bytes() == content
    assert "Projection.xlsx differs" in capsys.readouterr().out
    mine.unlink()
    assert main(["demo", str(tmp_path)]) == 0
    assert mine.read_bytes() == PROJECTION.read_bytes()


def test_the_sample_spectra_are_up_to_date():
    is_current = (build.FOLDER / "spectra.csv").read_text() == sample_spectra.as_csv()
    assert is_current, "run python -m workbooks.build"


def test_the_reference_is_up_to_date():
    committed = (ROOT / "docs" / "functions.md").read_text(encoding="utf-8")
    is_current = committed == reference.as_markdown()
    assert is_current, "run python -m chemometrics.sheet.reference docs/functions.md"


def test_the_functions_command(capsys):
    assert main(["functions"]) == main(["functions", "mtrace"]) == 0
    assert main(["functions", "ScorePCA"]) == 2
    printed = capsys.readouterr()
    assert "QLoadingsPLS2" in printed.out
    assert "=MTrace({1,2;3,4})" in printed.out
    assert "ScoresPCA" in printed.err


def test_numbers_above_a_logical_value_show_as_numbers():
    page = openpyxl.load_workbook(io.BytesIO(build.lay_out("design").build().content), data_only=True)[
        "Surface"
    ]
    cells = [cell for row in page.iter_rows() for cell in row if "TRUE" in cell.number_format]
    assert [cell.value for cell in cells] == [True]
