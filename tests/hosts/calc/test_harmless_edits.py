"""Any sequence of harmless edits, made in Calc, leaves every figure as it was."""

import numpy as np
import pytest

from chemometrics.cli import main
from tests.hosts.calc.office import area
from tests.reports.samples import Stored, make

COMMANDS = [
    "pls spectra --y fat --folds 4 --test 25-30 --preprocess snv+d1 --window 7",
    "pls spectra --y fat,water --folds 5",
    "simca spectra --class kind --folds 3 --test 29-30",
    "capability weights --subgroup 1 --usl 10.5",
    "control wide --test 17-20",
    "gage gage --tolerance 4",
    "design runs",
]


class Book:
    def __init__(self, calc, folder, command, seed):
        self.calc = calc
        self.folder = folder
        self.random = np.random.default_rng(seed)
        self.path = make(folder, command)[1]
        self.source = next(folder.glob("*.tsv"))
        self.open()

    def open(self):
        self.calc.open(self.path.as_uri())
        self.data = "Data"
        self.width = len(Stored(self.path).named("DataTable")[0])

    def figures(self):
        """The numbers of Summary, and the answer if there is one."""
        rows = self.calc.read("A1:B70", "Summary")
        check = next(value for label, value in rows if label == "Check")
        assert check.startswith("OK"), check
        return [
            (label, value.partition(".")[0] if label == "Decision" else pytest.approx(value, rel=1e-9))
            for label, value in rows
            if isinstance(value, float) or label == "Decision"
        ]

    def sort(self):
        table = area(20, self.width, 1, 0)
        before = self.calc.read(table, self.data)
        for _ in range(20):  # the rows may be in that column's order already
            self.calc.sort(self.data, int(self.random.integers(self.width)), bool(self.random.random() < 0.5))
            if self.calc.read(table, self.data) != before:
                return
        pytest.fail("No sort moved a row.")

    def insert_notes(self):
        column = int(self.random.integers(1, min(self.width, 7)))
        notes = self.random.normal(5, 1, 12).tolist() if self.random.random() < 0.7 else ["seen"] * 12
        self.calc.shift_columns(self.data, column, 1)
        self.width += 1
        self.calc.put(
            area(13, 1, 0, column), [[f"Note {self.width}"], *([note] for note in notes)], self.data
        )

    def rename_sheet(self):
        self.calc.rename(self.data, name := f"Lot's data {self.random.integers(1000)}")
        self.data = name

    def refresh(self, *files):
        saved = self.folder / "saved.xlsx"
        self.calc.save(saved.as_uri(), "Calc MS Excel 2007 XML")
        self.path = self.path.with_stem(f"{self.path.stem}+")
        assert main(["refresh", str(saved), *files, "-o", str(self.path)]) == 0
        self.open()

    def add_same_file(self):
        self.refresh(str(self.source))


@pytest.mark.parametrize(("seed", "command"), list(enumerate(COMMANDS)))
def test_harmless_edits_change_no_figure(calc, tmp_path, seed, command):
    book = Book(calc, tmp_path, command, seed)
    before = book.figures()
    assert len(before) > 3
    edits = [book.sort, book.sort, book.insert_notes, book.insert_notes, book.rename_sheet, book.refresh]
    for place in [*book.random.permutation(len(edits)), None]:
        edit = book.add_same_file if place is None else edits[place]
        edit()
        assert book.figures() == before, edit.__name__


def test_the_sort_button_sorts_numbers_as_numbers_and_leaves_the_header(calc, tmp_path):
    book = Book(calc, tmp_path, "control counts --y bad --chart c", 0)
    for way, expected in (("Descending", [15, 14, 13]), ("Ascending", [1, 2, 3])):
        calc.select("B5", "Data")
        calc.choose(f".uno:Sort{way}")
        assert calc.read("B1:B4", book.data) == [["Sample"], *([number] for number in expected)]


def test_a_header_of_wavelengths_that_the_toolbar_sorts_away_is_named_and_put_back(calc, tmp_path):
    book = Book(calc, tmp_path, COMMANDS[0], 0)
    before = book.figures()
    book.sort()
    assert calc.read("A1:B1", "Data") == [["Role", "Sample"]]
    calc.select("F5", "Data")
    calc.choose(".uno:SortAscending")
    assert dict(calc.read("A1:B70", "Summary"))["Check"].startswith(
        "The header was sorted into the data, and is at Data!A31"
    )
    book.refresh()
    assert book.figures() == before


@pytest.mark.parametrize("command", [COMMANDS[0], COMMANDS[3]])
def test_the_column_sample_may_be_deleted(calc, tmp_path, command):
    book = Book(calc, tmp_path, command, 0)
    before = book.figures()
    calc.shift_columns("Data", 1, -1)
    assert book.figures() == before
    book.refresh()
    assert book.figures() == before
