"""The process that calculates for Calc. It ends when its input closes, as it does when Calc ends."""

import contextlib
import os
import sys
import threading
import time
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np

import chemometrics
from chemometrics.hosts.calc.inside import wire
from chemometrics.sheet import CellError, catalogue
from chemometrics.sheet.cell import Cell, Rows
from chemometrics.sheet.function import recent_failures


def command() -> list[str]:
    """Starts a worker in this Python. Calc's working folder is kept off the module path."""
    root = str(Path(chemometrics.__file__).parent.parent)
    code = (
        f"import sys; sys.path = [*filter(None, sys.path), {root!r}]; from {__name__} import serve; serve()"
    )
    return [sys.executable, "-c", code]


def serve() -> None:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # a library's stray print would corrupt a reply
    threading.Thread(target=_end_with, args=(os.getppid(),), daemon=True).start()
    with contextlib.suppress(EOFError, BrokenPipeError):
        while True:
            head, grids = wire.receive(sys.stdin.buffer, _read_numbers, CellError)
            for when, name, reason in head.get("failures", ()):
                recent_failures.append((datetime.fromtimestamp(when), name, CellError("#VALUE!", reason)))
            results = [_for_calc(_result(head["function"], grids))] if head else []
            wire.send(replies, {}, results)


def _end_with(parent: int) -> None:
    """In the middle of a long calculation nothing is reading the input."""
    while os.getppid() == parent:
        time.sleep(1)
    os._exit(0)


def _read_numbers(block: memoryview) -> Any:
    array = np.asarray(block)
    if array.size > 1 and not np.isnan(array).any():
        return array
    rows = array.tolist()
    return [[cell if cell == cell else CellError(wire.error_code(cell)) for cell in row] for row in rows]


def _result(name: str, grids: list[Any]) -> Rows:
    function = catalogue.find(name)
    if function is not None:
        return function(*grids)
    error = CellError("#NAME?", "The package has no such function. Run: chemometrics install --calc")
    recent_failures.append((datetime.now(), name, error))
    return [[error]]


def _for_calc(rows: Rows) -> list[list[Any]]:
    return [row if set(map(type, row)) == {float} else list(map(_cell_for_calc, row)) for row in rows]


def _cell_for_calc(cell: Cell) -> float | str:
    if isinstance(cell, CellError):
        return wire.error_value(cell.code)
    return float(cell) if isinstance(cell, bool) else cell  # Calc would read FALSE as 1
