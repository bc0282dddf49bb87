"""Exported models in a real LibreOffice that does not have the extension."""

import numpy as np
import openpyxl
import pytest

from chemometrics.cli import main
from tests.handover.models import (
    EVERY_STEP,
    NEEDS_CALC,
    RAW,
    assert_agrees,
    export,
    pasted,
    recalculated,
    results,
    status_of,
)
from tests.reports.samples import Stored, make
from tests.support import data_file

pytestmark = NEEDS_CALC


def test_every_step_and_kind_agrees_with_its_report_and_keeps_its_fingerprint(tmp_path):
    reports, paths = [], []
    for number, command in enumerate(EVERY_STEP):
        (folder := tmp_path / str(number)).mkdir()
        report, model = export(folder, command, "--rows", "9")
        rows = [*RAW[24:].tolist(), [1.5], ["x", *RAW[0, 1:].tolist()]]
        reports.append(report)
        paths.append(pasted(model, rows, tmp_path / f"{number}.xlsx", {"Spectra!H9": "x"}))
    for report, path in zip(reports, recalculated(paths, tmp_path), strict=True):
        assert Stored(path).named("Check") == "OK. Rows without a result: 2."
        assert_agrees(results(path), report)
        assert main(
            [
                "predict",
                str(path),
                str(report.with_name("spectra.tsv")),
                "-f",
                "-o",
                str(tmp_path / "out.csv"),
            ]
        ) == status_of(report)


def test_the_copy_of_a_reports_values_shows_its_figures(tmp_path):
    report, copy = make(tmp_path, "pls spectra --y fat --test 25-30")[1], tmp_path / "copy.xlsx"
    assert main(["export", str(report), "--values", "-o", str(copy)]) == 0
    stored = Stored(recalculated([copy], tmp_path)[0])
    assert stored.beside("Summary", "RMSEP") == pytest.approx(Stored(report).beside("Summary", "RMSEP"))


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("gasoline", "pls --y octane --preprocess snv+d1 --window 61"),
        ("oregano_train", "simca --class Class --preprocess msc"),
    ],
)
def test_public_data(tmp_path, name, options):
    (kind, *words), report, model = options.split(), tmp_path / "report.xlsx", tmp_path / "model.xlsx"
    source = str(data_file(f"chemometrics/{name}.csv"))
    assert main(["report", kind, source, *words, "--test", "47-52", "-o", str(report)]) == 0
    assert main(["export", str(report), "--rows", "6", "-o", str(model)]) == status_of(report)
    path = pasted(model, np.array(Stored(report).named("Xraw")[46:52]).tolist(), tmp_path / "pasted.xlsx")
    assert_agrees(results(recalculated([path], tmp_path)[0]), report, slice(46, 52))


def test_a_reports_check_speaks_without_the_add_in(tmp_path):
    report = make(tmp_path, "pls spectra --y fat")[1]
    said = {report: "not installed"}  # with its stored results
    for cell, words in (("F12", "Data!F12 is text"), ("B60", "1 row lies below")):
        book = openpyxl.load_workbook(report)
        book["Data"][cell] = "x"
        book.save(path := tmp_path / f"{cell}.xlsx")
        said[path] = words
    for path, words in zip(recalculated([*said], tmp_path), said.values(), strict=True):
        assert (words in Stored(path).named("Check"), Stored(path).beside("Summary", "RMSECV")) == (
            True,
            None,
        )
