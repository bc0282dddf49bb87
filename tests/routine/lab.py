"""A simulated laboratory: samples, instruments, and the models that are made there."""

import numpy as np
import openpyxl

from chemometrics.cli import main
from tests.handover.models import results
from tests.reports.samples import make, write

AXIS = np.arange(1000.0, 1200, 5)
ERROR = 0.1  # of the reference method


def _bands(axis):
    return 0.1 * np.exp(-0.5 * ((axis - [[1060], [1100], [1140]]) / 25) ** 2)


class Samples:
    """Fat and water are the first two of three constituents. A kind has much or little of the third."""

    def __init__(self, seed, count, prefix="S"):
        self._random = random = np.random.default_rng(seed)
        self.names = [f"{prefix}{row + 1}x" for row in range(count)]
        self.kinds = np.array(["lean", "rich"] * count)[:count]
        self.amounts = random.uniform(2, 8, (count, 3))
        self.amounts[:, 2] = np.where(self.kinds == "lean", 3, 7) + random.normal(0, 0.3, count)
        self.fat, self.water = (self.amounts[:, :2] + random.normal(0, ERROR, (count, 2))).T
        self.X = self.measured()

    def measured(self, axis=AXIS, shift=0.0, gain=1.0, tilt=0.0):
        clean = gain * self.amounts @ _bands(axis + shift) + 0.2 + tilt * (axis - 950) / 200
        return clean + self._random.normal(0, 0.001, clean.shape)

    def on_second_instrument(self, axis=AXIS):
        return self.measured(axis, shift=2.0, gain=1.05, tilt=0.05)

    def rows(self, X=None, axis=AXIS, **columns):
        X = self.X if X is None else X
        cells = zip(self.names, *columns.values(), X.tolist(), strict=True)
        return [["Sample", *columns, *axis.tolist()], *([*others, *x] for *others, x in cells)]

    def file(self, path, X=None, axis=AXIS, **columns):
        return write(path, self.rows(X, axis, **columns))


class Peer:
    """PLS of three components, as least squares within the span of X'y, (X'X)X'y and (X'X)^2 X'y."""

    def __init__(self, X, y):
        self._center, self._mean = X.mean(axis=0), y.mean()
        E = X - self._center
        span = np.linalg.qr(np.transpose([np.linalg.matrix_power(E.T @ E, k) @ (y @ E) for k in range(3)]))[0]
        self._slopes = span @ np.linalg.lstsq(E @ span, y - self._mean)[0]

    def predict(self, X):
        return self._mean + (X - self._center) @ self._slopes


CALIBRATION = Samples(1, 60)
PEER = Peer(CALIBRATION.X, CALIBRATION.fat)
FAT = "pls spectra --y fat --pc 3"


def run(*words):
    return main([str(word) for word in words])


def exported(folder, command=FAT, *words, samples=CALIBRATION):
    rows = samples.rows(fat=samples.fat, water=samples.water, kind=samples.kinds)
    unused = [name for name in ("fat", "water") if name not in command]
    report = make(folder, f"{command} --ignore {','.join(unused)}" if unused else command, rows)[1]
    assert run("export", report, "--rows", 8, *words, "-f", "-o", folder / "model.xlsx") < 2
    return folder / "model.xlsx"


def typed(log, references):
    """Into its last column."""
    book = openpyxl.load_workbook(log)
    for row, reference in enumerate(references, 2):
        book["Log"].cell(row, book["Log"].max_column, reference)
    book.save(log)


def predicted(model, *words):
    """The columns that `predict` writes, beside the first file."""
    output = words[0].with_name("predicted.xlsx")
    assert run("predict", model, *words, "-f", "-o", output) < 2
    return results(output, "Predictions", 1)
