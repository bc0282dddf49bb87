"""The process that calculates for Calc. It ends when its input closes, as it does when Calc ends."""

import contextlib
import os
import sys
import threading
import time
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np

import chemometrics
from chemometrics.core.errors import ChemometricsError
from chemometrics.hosts import waiting
from chemometrics.hosts.buttons import Button
from chemometrics.hosts.calc.inside import wire
from chemometrics.hosts.pressing import Presses, reason_for
from chemometrics.sheet import CellError, catalogue
from chemometrics.sheet.cell import Cell, Rows
from chemometrics.sheet.function import recent_failures


def command() -> list[str]:
    """Starts a worker in this Python, with the buttons. Calc's working folder is kept off the path."""
    root = str(Path(chemometrics.__file__).parent.parent)
    imports = f"from {__name__} import serve; from chemometrics.commands._buttons import BUTTONS"
    path = f"sys.path = [{root!r}] * ({root!r} not in sys.path) + [*filter(None, sys.path)]"
    return [sys.executable, "-c", f"import sys; {path}; {imports}; serve(BUTTONS)"]


def serve(buttons: Mapping[str, Button] | None = None) -> None:
    """An extension of the first release has no menu, and gives no buttons."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # a library's stray print would corrupt a reply
    threading.Thread(target=_end_with, args=(os.getppid(),), daemon=True).start()
    presses = Presses(lambda values: values, lambda what: ChemometricsError(_not_in_package(what)))
    presses.buttons = buttons or {}
    with contextlib.suppress(EOFError, BrokenPipeError):
        while True:
            head, grids = wire.receive(sys.stdin.buffer, _read_numbers, CellError)
            for when, name, reason, *code in head.get("failures", ()):
                error = CellError(code[0] if code else "#VALUE!", reason)
                recent_failures.append((datetime.fromtimestamp(when), name, error))
            with waiting.shown():
                reply = _reply(presses, head, grids)
            wire.send(replies, *reply)


def _reply(presses: Presses, head: dict[str, Any], grids: list[Any]) -> tuple[dict[str, Any], list[Any]]:
    if "function" not in head:
        return _next_step(presses, head, grids) if head else {}, []
    rows = (_trial if head.get("is trial") else _result)(head["function"], grids)
    if "explain" in head:
        return {"reason": _reason(rows, head["explain"])}, []
    return {}, [_for_calc(rows)]


def _next_step(presses: Presses, head: dict[str, Any], grids: list[Any]) -> dict[str, Any]:
    try:
        if "press" in head:
            return {"step": presses.press(head["press"])[0]}
        selected = [grid.tolist() if isinstance(grid, np.ndarray) else _with_blanks(grid) for grid in grids]
        return {"step": presses.resume([*selected, *head["resume"]] if grids else head["resume"])[0]}
    except Exception as fault:
        return {"refusal": reason_for(fault)}


def _with_blanks(rows: Rows) -> list[list[Cell | None]]:
    return [[None if cell == "" else cell for cell in row] for row in rows]


def _not_in_package(what: str) -> str:
    return f"The package has no {what}. Run: chemometrics install --calc"


def _trial(name: str, grids: list[Any]) -> Rows:
    before = list(recent_failures)
    rows = _result(name, grids)
    recent_failures.clear()
    recent_failures.extend(before)
    return rows


def _reason(rows: Rows, at: list[int] | None) -> str:
    height, width = len(rows), len(rows[0])
    if height == width == 1 and isinstance(rows[0][0], CellError):
        return rows[0][0].message
    if at is None:
        return ""
    if at[0] >= height or at[1] >= width:
        return f"This cell is outside the result, which has {height} row(s) and {width} column(s)."
    return getattr(rows[at[0]][at[1]], "message", "")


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
    error = CellError("#NAME?", _not_in_package("such function"))
    recent_failures.append((datetime.now(), name, error))
    return [[error]]


def _for_calc(rows: Rows) -> list[list[Any]]:
    return [row if set(map(type, row)) == {float} else list(map(_cell_for_calc, row)) for row in rows]


def _cell_for_calc(cell: Cell) -> float | str:
    if isinstance(cell, CellError):
        return wire.error_value(cell.code)
    return float(cell) if isinstance(cell, bool) else cell  # Calc would read FALSE as 1
