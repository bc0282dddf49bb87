"""The exported model's sheet in the embedded engine, and what its file holds."""

import re
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_allclose
from sklearn.cross_decomposition import PLSRegression

from chemometrics import functions
from chemometrics.cli import main
from tests.handover.models import EVERY_STEP, RAW, ROWS, assert_agrees, calculated, export, results, status_of
from tests.reports.samples import FAT, Stored, make, write

PLS = "pls spectra --y fat --pc 3"


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    return export(tmp_path_factory.mktemp("model"), f"{PLS} --preprocess log+snv", "--rows", "8")[1]


@pytest.mark.parametrize("command", EVERY_STEP)
def test_the_sheet_and_predict_agree_with_the_report(tmp_path, command):
    report, model = export(tmp_path, command, "--rows", "6")
    path = calculated(model, RAW[24:].tolist(), tmp_path)
    assert Stored(path).named("Check") == "OK"
    assert_agrees(results(path), report)
    status = main(["predict", str(path), str(tmp_path / "spectra.tsv"), "-o", str(tmp_path / "out.xlsx")])
    assert status == status_of(report)
    found = {title: values[24:] for title, values in results(tmp_path / "out.xlsx", "Predictions", 1).items()}
    assert_agrees(found, report)
    assert found["Verdict"] == results(path)["Verdict"]


def test_the_numbers_are_scikit_learns_and_the_interval_that_of_the_function(tmp_path):
    stored = Stored(calculated(export(tmp_path, PLS, "--rows", "6")[1], RAW[24:].tolist(), tmp_path))
    expected = PLSRegression(3, scale=False).fit(RAW[:24], FAT[:24]).predict(RAW[24:])
    assert_allclose(np.ravel(stored.named("Predicted")), expected, rtol=1e-9)
    interval = functions.IntervalPLS(RAW[:24], FAT[:24, None], 3, 1, 1, RAW[24:], 0.05, None, 24)
    assert_allclose(np.ravel(stored.named("UpperLimits")), interval["Upper"], rtol=1e-9)


def test_a_bad_row_gets_a_reason_and_spoils_no_other(model, tmp_path):
    good = RAW[25].tolist()
    rows = [good, good[:-1], ["x", *good[1:]], [], [2.0] * 30, [-1, *good[1:]], [*good, 1.5], good[::-1]]
    found = results(path := calculated(model, rows, tmp_path, {"Spectra!A2": "lot 7"}))
    words = [
        "within",
        "29 of the 30",
        "holds text",
        None,
        "flat",
        "0 or less",
        "longer",
        "unlike the calibration",
    ]
    assert [word and word in verdict for word, verdict in zip(words, found["Verdict"], strict=True)] == [
        word and True for word in words
    ]
    assert [value is not None for value in found["fat"]] == [True, *[False] * 6, True]
    assert (found["Sample"][:2], Stored(path).named("Check")) == (
        ["lot 7", 2],
        "OK. Rows without a result: 5.",
    )


def test_rows_past_the_end_are_reported(model, tmp_path):
    assert "No result for the 3 past" in Stored(calculated(model, RAW[:11].tolist(), tmp_path)).named("Check")


@pytest.mark.parametrize("label", ["slopes", "limits", "space 1 centre", "space 1 loadings", "spread"])
def test_a_changed_number_stops_the_sheet_and_predict(model, tmp_path, capsys, label):
    cell = Stored(model).cell("Model", label).offset(column=3)
    path = calculated(model, RAW[24:].tolist(), tmp_path, {f"Model!{cell.coordinate}": cell.value * 1.001})
    assert "were changed" in Stored(path).named("Check")
    assert set(results(path)["fat"]) == {None}
    assert (
        main(["predict", str(path), str(model.with_name("spectra.tsv")), "-o", str(tmp_path / "out.csv")])
        == 2
    )
    assert "was altered" in capsys.readouterr().err


def test_it_holds_old_functions_alone_no_sample_and_a_card(model):
    with zipfile.ZipFile(model) as archive:
        text = " ".join(archive.read(part).decode() for part in archive.namelist())
    used = set(re.findall(r"([\w.]+)\(", " ".join(re.findall(r"<f[ >][^<]*", text))))
    excel_2007 = "ABS AND AVERAGE COLUMNS COUNT COUNTA COUNTIF IF IFERROR INDEX ISNUMBER ISTEXT LOG10 MAX "
    excel_2007 += "LEFT LEN MMULT NOT OR ROWS SQRT STDEV SUM SUMPRODUCT SUMSQ TRANSPOSE"
    assert used == set(excel_2007.split())
    assert not any(f">{row[0]}<" in text for row in ROWS[2:])
    book, stored = openpyxl.load_workbook(model), Stored(model)
    check = [cell.value for cell in book["Model"][stored.cell("Model", "check spectrum").row][2:32]]
    assert np.abs(RAW - check).max(axis=1).min() > 0.05
    assert all(sheet.protection.sheet and not sheet.protection.password for sheet in book)
    assert not book["Spectra"].column_dimensions["B"].protection.locked
    card = {row[0]: row[1:3] for row in stored.book["Card"].iter_rows(max_row=24, values_only=True)}
    assert (card["Steps"][0], card["Components"][0], card["fat"]) == (
        "log+snv",
        3,
        (min(FAT[:24]), max(FAT[:24])),
    )


@pytest.mark.parametrize("steps", ["baseline", "fill+snv"])
def test_a_step_without_formulas_is_refused_for_the_sheet_and_serves_predict(tmp_path, capsys, steps):
    report, model = export(tmp_path, f"{PLS} --preprocess {steps}", "--rows", "0")
    assert main(["export", str(report), "-o", str(tmp_path / "sheet.xlsx")]) == 2
    assert f'"{steps.split("+")[0]}"' in capsys.readouterr().err
    for source in (model, report):
        assert main(
            [
                "predict",
                str(source),
                str(tmp_path / "spectra.tsv"),
                "-f",
                "-o",
                str(tmp_path / "out.xlsx"),
            ]
        ) == status_of(report)
        assert_agrees(
            {
                title: values[24:]
                for title, values in results(tmp_path / "out.xlsx", "Predictions", 1).items()
            },
            report,
        )


@pytest.mark.parametrize(
    ("command", "cell", "words"),
    [
        (PLS, "F5", "Data!F5 is text"),
        (PLS, "B60", "1 row below the table"),
        ("control wide", "H1", "no model"),
    ],
)
def test_a_report_that_is_not_ok_is_not_exported(tmp_path, capsys, command, cell, words):
    book = openpyxl.load_workbook(path := make(tmp_path, command)[1])
    book["Data"][cell] = "x"
    book.save(path)
    assert main(["export", str(path), "-o", str(tmp_path / "model.xlsx")]) == 2
    assert words in capsys.readouterr().err
    assert not (tmp_path / "model.xlsx").exists()


@pytest.mark.parametrize("kind", ["pls", "pls2", "opls", "pca", "simca"])
def test_reports_of_the_first_release_are_exported(tmp_path, kind):
    old = Path(__file__).parents[1] / "reports/released/format_1" / f"{kind}.xlsx"
    model = tmp_path / "model.xlsx"
    assert main(["export", str(old), "--rows", "4", "-o", str(model)]) == status_of(model)
    stored = Stored(old)
    new = Stored(calculated(model, stored.named("XtestRaw" if kind != "pls2" else "XnewRaw")[:4], tmp_path))
    assert (new.named("Check"), bool(new.named("Verdicts")[0][0])) == ("OK", True)
    if kind == "pls":
        assert_allclose(
            np.ravel(new.named("Predicted")), [row[0] for row in stored.named("Predicted")], rtol=1e-9
        )


def test_a_stored_model_of_format_1_still_predicts(tmp_path):
    model = Path(__file__).with_name("model_format_1.xlsx")
    make(tmp_path, PLS, ROWS)
    assert main(["predict", str(model), str(tmp_path / "spectra.tsv"), "-o", str(tmp_path / "out.xlsx")]) == 0
    X = (RAW - RAW.mean(axis=1)[:, None]) / RAW.std(axis=1, ddof=1)[:, None]
    expected = PLSRegression(3, scale=False).fit(X[:24], FAT[:24]).predict(X)
    assert_allclose(results(tmp_path / "out.xlsx", "Predictions", 1)["fat"], expected, rtol=1e-9)
    assert_allclose(results(calculated(model, RAW[:3].tolist(), tmp_path))["fat"], expected[:3], rtol=1e-9)


@pytest.mark.parametrize("name", ["ModelFormat", "Fingerprint"])
def test_a_model_that_has_lost_a_name_is_refused(model, tmp_path, capsys, name):
    book = openpyxl.load_workbook(model)
    del book.defined_names[name]
    book.save(tmp_path / "lost.xlsx")
    new = write(tmp_path / "new.tsv", ROWS[:3])
    assert main(["predict", str(tmp_path / "lost.xlsx"), str(new), "-o", str(tmp_path / "out.csv")]) == 2
    assert "was altered" in capsys.readouterr().err


def test_it_prints_on_a4_and_only_the_rows_to_paste_into_are_yellow(model):
    book = openpyxl.load_workbook(model)
    assert book["Predict"].page_setup.paperSize == int(book["Predict"].PAPERSIZE_A4)
    assert (book["Predict"].page_setup.fitToWidth or 1, book["Predict"].page_setup.fitToHeight) == (1, 0)
    assert (book["Predict"].freeze_panes, book["Spectra"].freeze_panes) == ("B7", "B2")
    rows = len(Stored(model).named("Xnew"))
    assert [str(one.sqref) for one in book["Spectra"].conditional_formatting] == [f"A2:AE{rows + 1}"]


def test_a_fault_in_todays_report_has_its_plain_address(tmp_path, capsys):
    report = make(tmp_path, "pls spectra --y fat --pc 3")[1]
    book = openpyxl.load_workbook(report)
    book["Data"]["H3"] = "lost"
    book.save(report)
    assert main(["export", str(report), "-o", str(tmp_path / "model.xlsx")]) == 2
    said = capsys.readouterr().err
    assert "Data!H3 is text" in said
    assert "after a refresh" not in said
