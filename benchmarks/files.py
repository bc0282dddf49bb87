"""Reading beside numpy and pandas, refusing what is past a limit, and how the commands grow with the file."""

import re
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd

from benchmarks.timing import Ratio, command_cost, race
from chemometrics import ChemometricsError
from chemometrics.files.reading import expand, read
from chemometrics.files.table import Reading, Table
from chemometrics.handover.exporting import export_model
from chemometrics.reports.reopening.opened import Opened

ROWS, COLUMNS = 200, 1000
_READER = (
    "import sys; from chemometrics.files import reading, table; "
    "reading.read(reading.expand(sys.argv[1:]), table.Reading())"
)


def _write(path: Path, rows: int) -> None:
    random = np.random.default_rng(0)
    amounts = random.uniform(size=(rows, 5))
    X = amounts @ random.normal(size=(5, COLUMNS)).cumsum(axis=1) / 30 + random.normal(
        0, 0.01, (rows, COLUMNS)
    )
    header = ",".join(["y", *map(str, range(1000, 1000 + COLUMNS))])
    np.savetxt(path, np.column_stack([amounts[:, 0], X]), "%.6f", ",", header=header, comments="")


def _cost(command: str, path: Path) -> tuple[float, float]:
    words = [str(path) if word == "FILE" else word for word in command.split()]
    return command_cost([*words, "-f", "-o", str(path.with_suffix(".xlsx"))])


def _growth() -> Iterator[Ratio]:
    with tempfile.TemporaryDirectory() as folder:
        paths = {rows: Path(folder, f"{rows}.csv") for rows in (ROWS, 10 * ROWS)}
        for rows, path in paths.items():
            _write(path, rows)
        for command in ("import FILE", "report pls FILE --y y"):
            small, large = (_cost(command, path) for path in paths.values())
            for what, theirs, ours in zip(("Time", "Peak memory"), small, large, strict=True):
                job = f"{what} of `{command.partition(' FILE')[0]}`, {10 * ROWS} x {COLUMNS}"
                yield Ratio(job, f"{ROWS} x {COLUMNS}", ours, theirs)


def _prediction(folder: Path) -> Ratio:
    """Each in a process of its own."""
    small, large, model = folder / "small.csv", folder / "large.csv", folder / "model.xlsx"
    _write(small, ROWS)
    _write(large, 10_000)
    _cost("report pls FILE --y y --preprocess snv+d1", small)
    model.write_bytes(export_model(Opened.of(small.with_suffix(".xlsx"))).content)
    ours, theirs = race(
        lambda _: (),
        partial(_cost, f"predict {model} FILE", large),
        partial(subprocess.run, [sys.executable, "-c", _READER, large], check=True),
        rounds=3,
    )
    return Ratio(f"`predict`, 10,000 x {COLUMNS}, with snv+d1, to .xlsx", "reading the file", ours, theirs)


def _read(path: Path) -> Table:
    return read(expand([str(path)]), Reading())


def _many_files(folder: Path, header: str) -> Ratio:
    random, axis = np.random.default_rng(0), np.linspace(900, 1700, COLUMNS)
    for number in range(1000):
        points = np.column_stack([axis, random.uniform(size=COLUMNS)])
        np.savetxt(folder / f"{number}.csv", points, "%.6f", ",", header=header, comments="")

    def loop() -> np.ndarray:
        skipped = len(header.splitlines())
        return np.array(
            [np.loadtxt(path, delimiter=",", skiprows=skipped)[:, 1] for path in folder.iterdir()]
        )

    assert _read(folder).rows == 1000
    ours, theirs = race(lambda _: (), partial(_read, folder), loop)
    job = f"Reading 1000 files of {COLUMNS} points" + (", with a header" if header else "")
    return Ratio(job, "a loop of numpy.loadtxt", ours, theirs)


def _one_table(path: Path, *, has_names: bool) -> Ratio:
    table = pd.DataFrame(np.random.default_rng(0).uniform(size=(2000, 2000)), columns=range(1000, 3000))
    table.index = pd.Index([f"s{row}" for row in range(2000)], name="Sample")
    table.to_csv(path, index=has_names, float_format="%.6f")
    assert _read(path).rows == 2000
    ours, theirs = race(lambda _: (path,), _read, pd.read_csv)
    job = "Reading a CSV, 2000 x 2000" + (", with names" if has_names else "")
    return Ratio(job, "pandas.read_csv", ours, theirs)


def _tall_workbook(path: Path) -> None:
    """A million rows, of which the last reaches past the limit of cells."""
    openpyxl.Workbook().save(path)
    rows = "".join(f'<row r="{n}"><c r="A{n}"><v>1</v></c></row>' for n in range(1, 10**6))
    rows += '<row r="1000000"><c r="Z1000000"><v>1</v></c></row>'
    with zipfile.ZipFile(path) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name, part in parts.items():
            new.writestr(name, part.replace(b"<sheetData>", b"<sheetData>" + rows.encode()))


def _refusals(folder: Path) -> Iterator[Ratio]:
    texts = {
        "1.1 million rows": lambda: "a,b,c\n" + "1.5,2,x\n" * 1_100_000,
        "17,000 columns": lambda: ("1.5," * 16_999 + "2\n") * 1000,
        "21 million cells between spaces": lambda: ("1.5 " * 2099 + "2\n") * 10_000,
        "a spectrum of a million points": lambda: "".join(f"{n}.5,0.25\n" for n in range(10**6)),
    }
    paths = {what: folder / f"{number}.csv" for number, what in enumerate(texts)}
    for what, text in texts.items():
        paths[what].write_text(text())
    _tall_workbook(paths.setdefault("a workbook of 26 million cells", folder / "tall.xlsx"))
    paths.setdefault("1,300 files of 16,000 points", many := folder / "many").mkdir()
    spectrum = "".join(f"{n}.5,1\n" for n in range(16_000))
    for number in range(1300):
        (many / f"{number}.csv").write_text(spectrum)
    for what, path in paths.items():
        start = time.perf_counter()
        try:
            _read(path)
        except ChemometricsError as error:
            if not re.search("limit|sheet holds", str(error)):
                raise
            yield Ratio(f"Refusing {what}", "3 s", time.perf_counter() - start, 3)
        else:
            raise RuntimeError(f"It read {what}.")


def run() -> Iterator[Ratio]:
    for header in ("", "Wavelength (nm),Absorbance"):
        with tempfile.TemporaryDirectory() as folder:
            yield _many_files(Path(folder), header)
    with tempfile.TemporaryDirectory() as folder:
        yield from (_one_table(Path(folder, "table.csv"), has_names=each) for each in (False, True))
        yield from _refusals(Path(folder))
        yield _prediction(Path(folder))
    yield from _growth()
