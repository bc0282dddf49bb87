"""The manual's pictures of real sheets: `python -m workbooks.pictures`. Needs LibreOffice and poppler."""

import csv
import subprocess
import tempfile
from pathlib import Path

import openpyxl

from chemometrics.core.shipped import SAMPLE_SPECTRA
from chemometrics.hosts.calc import doctor, installer
from tests.hosts.calc import office

FOLDER = Path(__file__).resolve().parent.parent / "docs" / "pictures"
OPTIONS = ["--y", "protein", "--test", "41-48"]
# The dots an inch at which a sheet's charts fill the picture, and the picture's width and height.
SHEETS = {"Summary": (130, 1000, 1040), "Predict": (100, 1100, 280)}


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as name, office.private_setup(Path(name)) as command:
        book = Path(name, "model.xlsx")
        model, pasted = Path(name, "exported.xlsx"), Path(name, "pasted.xlsx")
        command("install", "--calc")
        command("report", "auto", str(SAMPLE_SPECTRA), *OPTIONS, "-o", str(book))
        _picture(book, "Summary")
        command("export", str(book), "-o", str(model))
        exported = openpyxl.load_workbook(model)
        for row, (sample, _, *values) in enumerate(
            [*csv.reader(SAMPLE_SPECTRA.read_text().splitlines())][-4:], 2
        ):
            for column, cell in enumerate([sample, *map(float, values)], 1):
                exported["Spectra"].cell(row, column, cell)
        exported.save(pasted)
        _picture(pasted, "Predict")


def _picture(book: Path, sheet: str) -> None:
    """Of the book's first page."""
    doctor.convert(installer.find_program("soffice") or "", book, "pdf", book.parent)
    dots, width, height = SHEETS[sheet]
    margin = int(dots * (0.33 if sheet == "Summary" else 0.6))
    cut = f"-r {dots} -f 1 -l 1 -x {margin} -y {margin} -W {width} -H {height} -singlefile -png".split()
    subprocess.run(["pdftoppm", *cut, book.with_suffix(".pdf"), FOLDER / sheet.lower()], check=True)


if __name__ == "__main__":
    main()
