"""How the commands' time and memory grow with the file. Each run is a process of its own; Linux only."""

import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.timing import Ratio

ROWS, COLUMNS = 200, 1000
# The peak that wait4 reports would start from this process's own.
_CHILD = "from chemometrics.cli import main; assert main() == 0; print(open('/proc/self/status').read())"


def _write(path: Path, rows: int) -> None:
    random = np.random.default_rng(0)
    amounts = random.uniform(size=(rows, 5))
    X = amounts @ random.normal(size=(5, COLUMNS)).cumsum(axis=1) / 30 + random.normal(
        0, 0.01, (rows, COLUMNS)
    )
    header = ",".join(["y", *map(str, range(1000, 1000 + COLUMNS))])
    np.savetxt(path, np.column_stack([amounts[:, 0], X]), "%.6f", ",", header=header, comments="")


def _cost(command: str, path: Path) -> tuple[float, float]:
    """Seconds and peak memory."""
    words = [str(path) if word == "FILE" else word for word in command.split()]
    start, output = time.perf_counter(), ["-f", "-o", str(path.with_suffix(".xlsx"))]
    printed = subprocess.check_output([sys.executable, "-c", _CHILD, *words, *output], text=True)
    return time.perf_counter() - start, float(re.findall(r"VmHWM:\s*(\d+)", printed)[0])


def run() -> Iterator[Ratio]:
    with tempfile.TemporaryDirectory() as folder:
        paths = {rows: Path(folder, f"{rows}.csv") for rows in (ROWS, 10 * ROWS)}
        for rows, path in paths.items():
            _write(path, rows)
        for command in ("import FILE", "report pls FILE --y y"):
            small, large = (_cost(command, path) for path in paths.values())
            for what, theirs, ours in zip(("Time", "Peak memory"), small, large, strict=True):
                job = f"{what} of `{command.partition(' FILE')[0]}`, {10 * ROWS} x {COLUMNS}"
                yield Ratio(job, f"{ROWS} x {COLUMNS}", ours, theirs, 11)
