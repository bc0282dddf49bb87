"""Measuring us beside a peer. Each benchmark module has `run()`, which yields a `Ratio` a job."""

import re
import statistics
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from chemometrics.sheet import CellError

# The peak that wait4 reports would start from this process's own.
_CHILD = "from chemometrics.cli import main; assert main() == 0; print(open('/proc/self/status').read())"


@dataclass(frozen=True)
class Ratio:
    """Our cost over the peer's."""

    job: str
    peer: str
    ours: float
    theirs: float

    HEADER: ClassVar[str] = "| Job | Beside | Our cost / theirs |\n|---|---|---|"

    def __str__(self) -> str:
        return f"| {self.job} | {self.peer} | {self.ours / self.theirs:.2g} |"


def race(
    make_data: Callable[[np.random.Generator], tuple[Any, ...]], *runners: Callable[..., Any], rounds: int = 5
) -> list[float]:
    """Each runner's median seconds, on fresh data each round so that no cache helps, after a warm-up."""
    seconds: list[list[float]] = [[] for _ in runners]
    for _ in range(rounds + 1):
        data = make_data(_generator)
        for times, runner in zip(seconds, runners, strict=True):
            start = time.perf_counter()
            result = runner(*data)
            times.append(time.perf_counter() - start)
            _check(result)
    return [statistics.median(times[1:]) for times in seconds]


def peak_bytes(job: Callable[[], Any]) -> int:
    """The most memory that `job` holds at once, numpy's arrays included."""
    tracemalloc.start()
    try:
        _check(job())
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def command_cost(words: list[str]) -> tuple[float, float]:
    """A command's seconds and peak bytes, in a process of its own; Linux only."""
    start = time.perf_counter()
    printed = subprocess.check_output([sys.executable, "-c", _CHILD, *words], text=True)
    return time.perf_counter() - start, 1024 * float(re.findall(r"VmHWM:\s*(\d+)", printed)[0])


def _check(result: Any) -> None:
    """A refusal is quick, and would pass for a record."""
    if isinstance(result, list) and isinstance(result[0], list) and isinstance(result[0][0], CellError):
        raise RuntimeError(result[0][0].message)


_generator = np.random.default_rng(0)
