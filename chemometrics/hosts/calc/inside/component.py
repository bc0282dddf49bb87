"""The two UNO services: the add-in, and the job that runs when a document is opened or saved."""

from __future__ import annotations

import json
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import unohelper
from com.sun.star.task import XJob

from . import wire
from .callers import Ambiguous
from .link import Link, WorkerFailure
from .live import LiveResult
from .survey import Survey
from .travel import Names

_SETTINGS = json.loads(Path(__file__).with_name("settings.json").read_text(encoding="utf-8"))
_SERVICE = _SETTINGS["service"]
_INTERFACE: Any = __import__(_SERVICE.rpartition(".")[0], fromlist=["XFunctions"]).XFunctions
_link = Link(_SETTINGS["command"])
_survey = Survey()
_live: dict[str, LiveResult] = {}


class Functions(unohelper.Base, _INTERFACE):
    def __init__(self, context: Any) -> None:
        for name in _SETTINGS["functions"]:
            is_volatile = name in _SETTINGS["volatile"]
            setattr(self, name, partial(_live_call, context, name) if is_volatile else partial(_call, name))


def _call(name: str, document: Any, *given: Any) -> Any:
    try:
        with _survey:
            rows = _result(name, document if hasattr(document, "Sheets") else None, given)
    except Exception as fault:
        rows = [[wire.error_value("#VALUE!")]]
        _link.note_failure(name, _reason(fault))
    if _is_failure(rows):
        for result in _live.values():
            result.renew()
    return tuple(map(tuple, rows))


def _result(name: str, document: Any, given: Sequence[Any]) -> list[list[Any]]:
    zeros = {position: label for position, label in _SETTINGS["functions"][name] if given[position] == 0}
    blanks = _survey.callers(document).blanks(name, given, zeros) if zeros and document is not None else ()
    rows = _link.call(name, [None if position in blanks else each for position, each in enumerate(given)])
    if document is not None and 1 in (len(rows), len(rows[0])) and not _is_failure(rows):
        height, width = _survey.callers(document).largest_area(name, given)
        # Calc repeats only a single row or column, and fills the rest of an area with #N/A itself.
        gap = wire.error_value("#N/A")
        if len(rows[0]) == 1 < width:
            rows = [[*row, gap] for row in rows]
        if len(rows) == 1 < height:
            rows.append([gap] * len(rows[0]))
    return rows


def _is_failure(rows: list[list[Any]]) -> bool:
    return len(rows) == len(rows[0]) == 1 and rows[0][0] != rows[0][0]


def _live_call(context: Any, name: str, document: Any, *given: Any) -> LiveResult:
    def calculate() -> Any:
        try:
            rows = _link.call(name, [each or None for each in given])
        except Exception as fault:  # with no worker, this is the only way to show the reason
            rows = [[_reason(fault)]]
        return tuple(map(tuple, rows))

    key = repr((name, given))
    if key not in _live:
        _live[key] = LiveResult(context, calculate)
    return _live[key]


def _reason(fault: Exception) -> str:
    if isinstance(fault, (WorkerFailure, Ambiguous)):
        return str(fault)
    return f"A fault in the add-in; please report it: {type(fault).__name__}: {fault}"


class DocumentJob(unohelper.Base, XJob):
    def __init__(self, context: Any) -> None:
        self._names = Names(_SERVICE, _SETTINGS["functions"])

    def execute(self, arguments: Any) -> None:
        environment = _by_name(_by_name(arguments)["Environment"])
        document = environment.get("Model")
        if document is not None and document.supportsService("com.sun.star.sheet.SpreadsheetDocument"):
            try:
                problems = self._names.make_plain(document)
            except Exception as fault:
                problems = [_reason(fault)]
            for problem in problems:
                _link.note_failure("Opening or saving", problem)


def _by_name(values: Any) -> dict[str, Any]:
    return {each.Name: each.Value for each in values}


implementations = unohelper.ImplementationHelper()
implementations.addImplementation(Functions, _SERVICE, (_SERVICE,))
implementations.addImplementation(DocumentJob, f"{_SERVICE}Job", (f"{_SERVICE}Job",))
