"""What people wait for in reports: a search, a whole report, an edit, a refresh and a long log."""

import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.automatic import PublicSet, public_sets
from benchmarks.timing import Ratio, command_cost, race
from chemometrics import sheet
from chemometrics.averaging.calibration import searches
from chemometrics.core.arrays import Floats
from chemometrics.files.reading import read
from chemometrics.files.table import Reading


def _spectra(rows: int, columns: int, random: np.random.Generator) -> tuple[Floats, Floats]:
    """Overlapping bands with scatter, and the amount of the first."""
    axis = np.linspace(0, 1, columns)
    bands = np.exp(-0.5 * ((axis - np.linspace(0.05, 0.95, 30)[:, None]) / 0.04) ** 2)
    amounts = random.uniform(0, 1, (rows, len(bands))) * 0.9 ** random.permutation(len(bands))
    X = (0.5 + amounts @ bands) * random.normal(1, 0.05, (rows, 1)) + random.normal(0, 0.002, (rows, columns))
    return X, amounts[:, 0] / amounts[:, 0].std() + random.normal(0, 0.02, rows)


def _write(path: Path, rows: int, columns: int) -> Path:
    X, y = _spectra(rows, columns, np.random.default_rng(0))
    header = ",".join(["y", *map(str, range(1000, 1000 + columns))])
    np.savetxt(path, np.column_stack([y, X]), "%.6f", ",", header=header, comments="")
    return path


def _search_beside_aom(data: PublicSet) -> float:
    from aom_nirs.pls import AOMPLSRegressor
    from sklearn.model_selection import KFold

    def ours(X: Floats, y: Floats, Xnew: Floats) -> Any:
        searches.clear()
        return sheet.PredictAuto(X, y[:, None], Xnew)

    def theirs(X: Floats, y: Floats, Xnew: Floats) -> Any:
        folds = KFold(5, shuffle=True, random_state=0)
        return (
            AOMPLSRegressor(operator_bank="compact", criterion="cv", cv=5, cv_splitter=folds)
            .fit(X, y)
            .predict(Xnew)
        )

    given = (data.X[~data.is_test], data.y[~data.is_test], data.X[data.is_test])
    our_time, their_time = race(lambda _: given, ours, theirs, rounds=1)
    return our_time / their_time


def _cells(random: np.random.Generator) -> tuple[list[list[Any]]]:
    X, y = _spectra(200, 1000, random)
    rows = [["calibration", value, *x] for value, x in zip(y.tolist(), X.tolist(), strict=True)]
    return ([["Role", "y", *np.arange(1000.0, 2000).tolist()], *rows],)


def _study(kind: str, settings: list[list[Any]] | None, table: list[list[Any]]) -> Any:
    return sheet.StudySummary(kind, table, settings, "y")


def _edits() -> Iterator[Ratio]:
    learning, fixed = race(
        _cells, *(partial(_study, "pls", [["Preprocessing", steps]]) for steps in ("msc+d1", "snv+d1"))
    )
    yield Ratio("An edit of a PLS report, 200 x 1000, with msc+d1", "snv+d1", learning, fixed)

    def with_a_new_row(table: list[list[Any]]) -> Any:
        return _study("auto", None, [*table, ["predict", None, *table[1][2:]]])

    search, edit = race(_cells, partial(_study, "auto", None), with_a_new_row, rounds=1)
    yield Ratio("A new row to predict in an automatic report, 200 x 1000", "its search", edit, search)


def _commands(folder: Path) -> Iterator[Ratio]:
    def cost(command: str, path: Path) -> tuple[float, float]:
        return command_cost(
            [*command.replace("FILE", str(path)).split(), "-o", str(folder / "out.xlsx"), "-f"]
        )

    for rows, columns in ((155, 650), (5000, 1000)):
        path = _write(folder / "spectra.csv", rows, columns)
        plain, _ = cost("report pls FILE --y y", path)
        seconds, peak = cost("report auto FILE --y y", path)
        yield Ratio(f"`report auto`, {rows} x {columns}", "`report pls`", seconds, plain)
    yield Ratio("Its peak memory", "2 GB", peak, 2e9)

    path = _write(folder / "spectra.csv", 2000, 1000)
    of_pca, _ = cost("report pca FILE --ignore y", path)
    plain, _ = cost("report pls FILE --y y", path)
    yield Ratio("`report pca`, 2000 x 1000", "`report pls`", of_pca, plain)
    report = (folder / "out.xlsx").rename(folder / "report.xlsx")
    yield Ratio(
        "`refresh` of a PLS report, 2000 x 1000", "`report pls`", cost("refresh FILE", report)[0], plain
    )


def _log(folder: Path) -> Ratio:
    def cost(*words: object) -> float:
        return command_cost(list(map(str, words)))[0]

    model, log = folder / "model.xlsx", folder / "log.xlsx"
    cost("report", "pls", _write(folder / "few.csv", 60, 30), "--y", "y", "-o", model)
    cost("predict", model, _write(folder / "many.csv", 100_000, 30), "--log", log)
    reading = time.perf_counter()
    read([log], Reading(sheet="Log"))
    reading = time.perf_counter() - reading
    adding = cost("predict", model, folder / "few.csv", "--log", log)
    return Ratio("`predict --log`, with 100,000 rows in the log", "reading that log", adding, reading)


def run() -> Iterator[Ratio]:
    ratios = [_search_beside_aom(data) for data in public_sets()]
    yield Ratio(
        "PredictAuto, geometric mean of the public calibrations",
        "AOM-PLS",
        float(np.exp(np.log(ratios).mean())),
        1,
    )
    yield from _edits()
    with tempfile.TemporaryDirectory() as folder:
        yield from _commands(Path(folder))
        yield _log(Path(folder))
