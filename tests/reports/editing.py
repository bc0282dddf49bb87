"""Edits as users make them, in a host and in a plain copy of the table, whose fresh report is the answer."""

import argparse
import re
from types import SimpleNamespace

import numpy as np
import pytest
from xlsxwriter.utility import xl_rowcol_to_cell

from chemometrics.commands import report
from chemometrics.core.labels import label_text
from chemometrics.files.table import Column, Table
from chemometrics.hosts.workbook import Calculation
from chemometrics.reports.frame.settling import settle
from chemometrics.reports.making import draft_of
from chemometrics.reports.reopening.opened import Opened
from chemometrics.sheet import CellError
from chemometrics.studies.declared.kinds import KINDS
from tests.reports.samples import SPECTRA

# For each kind: the command, and the flags that say the same of a table with the report's own headings.
EDITED = {
    "pca": ("pca spectra --class kind --pc 3 --test 28-30", "--class Class --pc 3"),
    "pls": ("pls spectra --y fat --pc 3 --test 25-30", "--y fat --pc 3"),
    "auto": ("auto spectra --y fat --method linear --test 25-30", "--y fat --method linear"),
    "pls2": ("pls spectra --y fat,water --pc 3 --test 29-30", "--y fat,water --pc 3"),
    "plsda": ("pls spectra --y kind --pc 3 --test 29-30", "--y Class --pc 3"),
    "opls": ("opls spectra --y fat --pc 1 --test 27-30", "--y fat --pc 1"),
    "simca": ("simca spectra --class kind --pc 3 --test 29-30", "--class Class --pc 3"),
    "control": ("control wide --test 17-20", ""),
    "counts": (
        "control counts --y bad --chart p --sizes size --test 14-15",
        "--y Count --chart p --sizes Size",
    ),
    "capability": ("capability wide --lsl 9.5 --usl 10.5 --test 17-20", "--lsl 9.5 --usl 10.5"),
}
SETTINGS = [
    ("Components", 2, "--pc 2"),
    ("Steps", "snv+d1", "--preprocess snv+d1"),
    ("Window", 5, "--window 5"),
    ("Ranges", "1020:1150, 1200:1280", "--ranges 1020:1150,1200:1280"),
    ("Scaling", 3, "--scale auto"),
    ("Folds", 4, "--folds 4"),
    ("Alpha", 0.2, "--alpha 0.2"),
    ("UpperSpec", 10.3, "--usl 10.3"),
    ("Target", 10.1, "--target 10.1"),
]


class Engine:
    """The embedded engine. Rows and columns count from 0, and the header is row 0."""

    def __init__(self, path):
        self.contents = Opened.of(path).contents

    def put(self, sheet, top, left, rows):
        typed = self.contents.sheets[sheet].typed
        for row, cells in enumerate(rows, top):
            for column, cell in enumerate(cells, left):
                typed[row, column] = float(cell) if isinstance(cell, int) else cell
                if cell is None:
                    del typed[row, column]

    def shift(self, row, by):
        """Inserts a row of Data, or with -1 deletes one, and moves the references as a spreadsheet does."""

        def moved(text):
            def end(found):
                return f"${int(found[1]) + by * (int(found[1]) > row + (by < 0))}"

            return re.sub(r"Data![$A-Z0-9:]+", lambda found: re.sub(r"\$(\d+)", end, found[0]), text)

        data = self.contents.sheets["Data"]
        data.singles = {
            (down + by * (down >= row), across): cell
            for (down, across), cell in data.typed.items()
            if by > 0 or down != row
        }
        self.contents.names = {key: moved(text) for key, text in self.contents.names.items()}
        for formula in (each for sheet in self.contents.sheets.values() for each in sheet.formulas):
            formula.text = moved(formula.text)

    def reader(self):
        values = Calculation(self.contents).values
        return lambda sheet, area: [
            [values[sheet].get((row, column), "") for column in range(area.left, area.right + 1)]
            for row in range(area.top, area.bottom + 1)
        ]


class Desk:
    def __init__(self, host, path, kind):
        self.host, self.opened = host, Opened.of(path)
        self.kind, self.flags = EDITED[kind][0].split()[0], EDITED[kind][1].split()
        self.header, *self.rows = self.opened.named("DataTable")
        self.room, self.first = len(self.rows), self.opened.place("Xraw")[1].left
        self.rows = [row for row in self.rows if any(row)]
        self.end = self.opened.place("Xraw")[1].right + 1
        self.is_process = self.kind in ("control", "capability")
        self.tables = {name: self.opened.contents.sheets[name].formulas for name in ("Summary", "Samples")}

    def put(self, row, column, block):
        """Rows count from 1, under the header."""
        self.host.put("Data", row, column, block)
        self.rows += [[None] * len(self.header) for _ in range(row - 1 + len(block) - len(self.rows))]
        for own, cells in zip(self.rows[row - 1 :], block, strict=False):
            own[column : column + len(cells)] = cells

    def insert(self, row):
        self.host.shift(row, 1)
        self.rows.insert(row - 1, [None] * len(self.header))

    def delete(self, row):
        self.host.shift(row, -1)
        del self.rows[row - 1]

    def set(self, name, value, flags=""):
        sheet, area = self.opened.place(name)
        self.host.put(sheet, area.top, area.left, [[value]] * area.shape[0])
        self.flags += flags.split()

    def new_row(self, number, role):
        row = [role, f"new {number}", *self.rows[number][2:]]
        row[self.header.index("Row order")] = None
        if self.is_process:
            return row
        row[self.first : self.end] = (0.9 * SPECTRA[number] + 0.1 * SPECTRA[number + 2]).tolist()
        return row

    def shown(self):
        read, typed = self.host.reader(), self.opened.contents.sheets["Summary"].typed
        cells = [each.area for each in self.tables["Summary"] if each.area.left == 1]
        check_cell = self.opened.place("Check")[1]
        cells.remove(check_cell)
        values = [read("Summary", area)[0][0] for area in cells]
        labels = [typed.get((area.top, 0)) for area in cells]
        return SimpleNamespace(
            check=read("Summary", check_cell)[0][0],
            values=values,
            headlines=[
                pair
                for pair in zip(labels, values, strict=True)
                if pair[0] not in (None, "Verdict", "Decision")
            ],
            samples=lambda: read("Samples", self.tables["Samples"][-1].area),
        )

    def assert_fresh(self, remark="OK"):
        shown, (found, rows) = self.shown(), self._fresh()
        assert shown.check.startswith("OK"), shown.check
        assert remark in shown.check
        assert [pair for pair in shown.headlines if "xcluded" not in pair[0]] == [
            (line.label, pytest.approx(line.value, rel=1e-9) if line.value == line.value else "")
            for line in found.all_headlines
            if "xcluded" not in line.label
        ]
        header, *samples = shown.samples()
        key = next(name for name in ("Q", "Ratio old", "Value") if name in header)
        (column,) = (column for column in found.samples if column.heading == key)
        assert [(samples[row][0], samples[row][header.index(key)]) for row in rows] == [
            (label_text(self.rows[row][1]), pytest.approx(value, rel=1e-7))
            for row, value in zip(rows, column.values, strict=True)
        ]

    def assert_refused(self, *words):
        shown = self.shown()
        assert all(word in shown.check for word in words), shown.check
        assert not shown.check.startswith("OK")
        assert set(shown.values) == {""}

    def _fresh(self):
        roles = [str(row[0]).strip().casefold() for row in self.rows]
        has_values = [any(cell is not None for cell in row[self.first : self.end]) for row in self.rows]
        kept = [
            row for row, role in enumerate(roles) if role not in ("exclude", "predict") and has_values[row]
        ]
        cells = [*zip(*(self.rows[row] for row in kept), strict=True)]
        cells[1] = tuple(map(label_text, cells[1]))
        later = ["yes" if roles[row] in ("test", "monitor", "none") else "no" for row in kept]
        columns = [
            Column(title, np.array(own, object if isinstance(own[0], str) else float))
            for title, own in zip(
                ["Later", *self.header[1 : self.end]], [later, *cells[1 : self.end]], strict=True
            )
        ]
        parser = argparse.ArgumentParser()
        report.add_options(parser, KINDS[self.kind])
        words = [*self.flags, "--names", "Sample", "--test", "Later=yes"]
        request = report.request(parser.parse_args(words, argparse.Namespace(kind=self.kind)))
        return settle(draft_of(Table("", columns), request)).outcome.tables, kept


def work_as_a_user(desk):
    used, later = ("study", "monitor") if desk.is_process else ("calibration", "test")
    column = desk.first + (not desk.is_process)
    address, kept = f"Data!{xl_rowcol_to_cell(3, column)}", desk.rows[2][column]
    desk.assert_fresh()

    for cell, words in (("74.01 x", "is text"), (CellError("#N/A"), "error"), (None, "is blank"))[
        : 3 - desk.is_process
    ]:
        desk.put(3, column, [[cell]])
        desk.assert_refused(address, words)
    desk.put(3, column, [["x"]])
    desk.put(3, 0, [["EXCLUDE"]])
    desk.assert_fresh()
    desk.put(3, column, [[kept]])
    desk.put(3, 0, [["calbration"]])
    desk.assert_refused("Data!A4", used)
    desk.put(3, 0, [[f" {later.title()}"]])
    desk.assert_fresh()

    order = sorted(desk.rows, key=lambda row: (row[2] != "old", -row[desk.end - 1]))
    before = desk.shown().headlines
    desk.put(1, 0, [row[:] for row in order])
    assert desk.shown().headlines == before
    desk.put(1, desk.header.index("Row order"), [[place + 1] for place in range(len(order))])
    desk.assert_fresh()
    desk.insert(5)
    desk.assert_fresh()
    desk.put(5, 0, [desk.new_row(7, used)])
    desk.delete(9)
    desk.put(11, 0, [[None] * len(desk.header)])
    desk.assert_fresh()
    desk.put(
        len(desk.rows) + 1, 0, [desk.new_row(number, role) for number, role in enumerate((used, used, later))]
    )
    desk.assert_fresh()

    for name, value, flags in SETTINGS:
        is_left_out = (desk.is_process and name == "Alpha") or (desk.kind, name) == ("auto", "Steps")
        if desk.opened.find(name) and not is_left_out:
            desk.set(name, value, flags)
            desk.assert_fresh()
    name, good = ("Multiple", 3) if desk.is_process else ("Folds", 4)
    desk.set(name, "many")
    desk.assert_refused("The setting", '"many"')
    desk.set(name, good)

    desk.put(desk.room + 1, 0, [desk.new_row(number, used) for number in range(3)])
    desk.assert_refused("3 rows lie below the table: press Refresh")
