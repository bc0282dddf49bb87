"""Exported models with spectra pasted in, and what their reports say of the same spectra."""

import subprocess

import openpyxl
import pytest

from chemometrics.cli import main
from chemometrics.hosts.calc import installer
from chemometrics.hosts.workbook import calculate
from tests.reports.samples import SPECTRA, TABLES, Stored, make

HEADER, *_ROWS = TABLES["spectra"]
RAW = SPECTRA + 1  # so that it has logarithms
ROWS = [HEADER, *([*row[:5], *spectrum] for row, spectrum in zip(_ROWS, RAW.tolist(), strict=True))]
NEEDS_CALC = pytest.mark.skipif(not installer.find_program("soffice"), reason="LibreOffice is not installed")
TESTED = "--test 25-30"
EVERY_STEP = [
    *(
        f"pls spectra --y fat --pc 3 --preprocess {steps}"
        for steps in ("none", "snv+d1", "msc+smooth", "emsc+d2", "area+detrend", "log --scale auto", "osc")
    ),
    "pls spectra --y fat --pc 2 --preprocess absorbance+d1 --window 5 --ranges 1010:1100,1150:1260 "
    "--scale pareto",
    "pls spectra --y fat,water --pc 3 --scale none",
    "opls spectra --y fat --pc 2 --preprocess snv",
    "opls spectra --y kind --pc 1",
    "pls spectra --y site --pc 3 --priors equal",
    "pca spectra --pc 3 --preprocess msc",
    "simca spectra --class kind --pc 2 --preprocess d1",
    "auto spectra --y fat --method linear --preprocess log --ranges 1010:1130,1170:1290",
    "auto spectra --y fat,water",
]


def status_of(book):
    """That of `export` and `predict`, by the decision of a report or a model."""
    return int(Stored(book).named("Decision").startswith("No"))


def export(folder, command, *words, rows=ROWS):
    """The report and its model."""
    report, model = make(folder, f"{command} {TESTED}", rows)[1], folder / "model.xlsx"
    assert main(["export", str(report), *words, "-f", "-o", str(model)]) == status_of(report)
    return report, model


def pasted(model, rows, path, changes=None):
    book = openpyxl.load_workbook(model)
    for row, cells in enumerate(rows, 2):
        for column, cell in enumerate(cells, 2):
            book["Spectra"].cell(row, column, cell)
    for place, value in (changes or {}).items():
        book[place.split("!")[0]][place.split("!")[1]] = value
    book.save(path)
    return path


def calculated(model, rows, folder, changes=None):
    path = pasted(model, rows, folder / "pasted.xlsx", changes)
    path.write_bytes(calculate(path).saved())
    return path


def recalculated(paths, folder):
    """As LibreOffice saves them."""
    command = [installer.find_program("soffice"), "--headless", "--convert-to", "xlsx", "--outdir"]
    subprocess.run([*command, folder / "calc", *paths], check=True, capture_output=True, timeout=600)
    return [folder / "calc" / path.name for path in paths]


def results(path, sheet="Predict", header_row=6):
    header, *rows = Stored(path).book[sheet].iter_rows(min_row=header_row, values_only=True)
    return {title: [row[place] for row in rows] for place, title in enumerate(header) if title}


def assert_agrees(found, report, rows=slice(24, 30)):
    """Every column of `found` that the report has too, which must be all but a few."""
    stored, compared = Stored(report), 0
    titles = [cell.value for cell in stored.book["Samples"][stored.cell("Samples", "Role").row]]
    for title, values in found.items():
        names = [title, f"Predicted {title}", f"Membership {title}"]
        if title != "Sample" and (name := next((name for name in names if name in titles), None)):
            expected, compared = stored.column(name)[rows], compared + 1
            if not isinstance(expected[0], str):
                expected = pytest.approx(expected, rel=0, abs=1e-9 * max(map(abs, expected)))
            assert values[: rows.stop - rows.start] == expected, title
    assert compared >= 2
