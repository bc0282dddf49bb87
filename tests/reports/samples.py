"""Simulated files, and reading a finished report."""

import numpy as np
import openpyxl

from chemometrics.cli import main

random = np.random.default_rng(12)
AXIS = np.arange(1000, 1300, 10)
AMOUNTS = random.uniform(1, 3, (30, 3)).round(2)
AMOUNTS[:, 2] += 3 * (np.arange(30) % 2)
SPECTRA = (
    AMOUNTS @ np.exp(-0.5 * ((AXIS - [[1080], [1140], [1220]]) / 35) ** 2) + random.normal(0, 0.01, (30, 30))
).round(4)
SPECTRA[6, 20] += 0.2  # a spike
FAT, WATER = (AMOUNTS[:, :2] + random.normal(0, 0.02, (30, 2))).round(2).T
NAMES = ["=1+1", *(f"S{row}" for row in range(2, 31))]
KINDS = ["old", 'the "new"'] * 15
WEIGHTS = (random.normal(10, 0.1, (20, 4)) + 0.4 * (np.arange(20) == 17)[:, None]).round(2)
LENGTHS = (random.normal(5, 1, (6, 1, 1)) + np.c_[[0, 0.1, 0.2]] + random.normal(0, 0.05, (6, 3, 2))).round(2)
CODED = np.array([(a, b, c) for c in (-1, 1) for b in (-1, 0, 1) for a in (-1, 0, 1)])
YIELDS = (
    80 - 4 * (CODED[:, 0] - 0.3) ** 2 - 3 * CODED[:, 1] ** 2 + CODED[:, 2] + random.normal(0, 0.2, 18)
).round(1)

TABLES = {
    "spectra": [
        ["Name", "kind", "site", "fat", "water", *AXIS.tolist()],
        *(
            [*row[:5], *row[5]]
            for row in zip(NAMES, KINDS, "ABC" * 10, FAT, WATER, SPECTRA.tolist(), strict=True)
        ),
    ],
    "weights": [["batch", "weight"], *([row // 4 + 1, value] for row, value in enumerate(WEIGHTS.flat))],
    "wide": [
        ["day", "x1", "x2", "x3", "x4"],
        *([f"d{day}", *row] for day, row in enumerate(WEIGHTS.tolist())),
    ],
    "counts": [["bad", "size"], *([row * row % 7 + 2, 50 + row] for row in range(15))],
    "gage": [
        ["Part no.", "Appraiser", "Trial", "Length"],
        *([f"P{part}", "ABC"[who], trial, value] for (part, who, trial), value in np.ndenumerate(LENGTHS)),
    ],
    "judged": [
        ["Part", "Appraiser", "Standard", "Verdict"],
        *(
            [part, "AB"[who], "no" if part < 4 else "ok", "no" if part < 4 + who * trial else "ok"]
            for part, who, trial in np.ndindex(9, 2, 2)
        ),
    ],
    "runs": [
        ["Run", "Heat (C)", "Time", "Salt", "Yield"],
        *(
            [row + 1, 70 + 10 * a, 20 + 5 * b, "Na" if c < 0 else "K", YIELDS[row]]
            for row, (a, b, c) in enumerate(CODED)
        ),
    ],
}
EVERY_KIND = [
    "pca spectra --class kind --test 28-30",
    "pls spectra --y fat --test 25-30 --preprocess snv+d1 --window 7",
    "pls spectra --y fat,water --folds site --test 30",
    "pls spectra --y site --pc 2",
    "opls spectra --y kind --test 3,4",
    "opls spectra --y fat water --pc 1",
    "simca spectra --class kind --pc 3 --test 29-30",
    "simca spectra",
    "control weights --test 65-80",
    "control weights --subgroup 1",
    "control counts --y bad --chart p --sizes size",
    "capability wide --usl 10.5",
    "gage gage --tolerance 4",
    "design runs",
    "auto spectra --y fat,water --test 25-30",
    "agreement judged",
    "monitor spectra --test 25-30",
]


def write(path, rows):
    path.write_text("\n".join("\t".join(map(str, row)) for row in rows))
    return path


def make(folder, command, rows=None):
    """Runs `report` on one of TABLES, or on `rows` in its place. Returns the status and the output."""
    kind, name, *options = command.split()
    source, output = write(folder / f"{name}.tsv", rows or TABLES[name]), folder / f"{kind}.xlsx"
    return main(["report", kind, str(source), *options, "-f", "-o", str(output)]), output


class Stored:
    """The values that a workbook holds, found as a reader finds them."""

    def __init__(self, path):
        self.book = openpyxl.load_workbook(path, data_only=True)

    def place(self, name):
        ((sheet, address),) = self.book.defined_names[name].destinations
        return address.replace("$", ""), sheet

    def named(self, name):
        address, sheet = self.place(name)
        found = self.book[sheet][address]
        return [[cell.value for cell in row] for row in found] if ":" in address else found.value

    def cell(self, sheet, text):
        return next(cell for row in self.book[sheet].iter_rows() for cell in row if cell.value == text)

    def beside(self, sheet, label):
        return self.cell(sheet, label).offset(column=1).value

    def headlines(self, label):
        return [row[1].value for row in self.book["Summary"].iter_rows() if row[0].value == label]

    def column(self, header, sheet="Samples"):
        """Down to the last cell that has a value."""
        cells = self.under(sheet, header, self.book[sheet].max_row)
        return cells[: max((row + 1 for row, cell in enumerate(cells) if cell is not None), default=0)]

    def under(self, sheet, header, rows):
        return [self.cell(sheet, header).offset(row + 1).value for row in range(rows)]
