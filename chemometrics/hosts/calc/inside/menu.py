"""The menu's entries. Two look into Calc itself; the worker answers the others, step by step.

chemometrics/hosts/buttons.py describes the steps.
"""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

import uno
from com.sun.star.beans import PropertyValue

from . import explaining, travel
from .calling import Calls, Refusal, reason_for, values_of
from .dialogs import Dialogs
from .formulas import Box, Formula, formula_at, whole_call
from .link import Link
from .references import Place, shape_of

_DATE_OR_TIME, _LOGICAL = 2 | 4, 1024  # com.sun.star.util.NumberFormat
_NAME_ERROR, _NOT_AVAILABLE = 525, 32767


class Menu:
    def __init__(self, context: Any, link: Link, calls: Calls, dialogs: Dialogs) -> None:
        self._create, self._link, self._calls = context.ServiceManager.createInstance, link, calls
        self._dialogs = dialogs

    def press(self, name: str, document: Any) -> None:
        try:
            if name == "ExplainError":
                self._dialogs.say(self._explanation(document))
            elif name == "FixLinks":
                problems = travel.make_plain(document)
                document.calculateAll()
                self._dialogs.say("\n".join(["Checked the formulas, and calculated them again.", *problems]))
            else:
                self._hold(name, document)
        except Exception as fault:
            self._dialogs.say(reason_for(fault), "WARNINGBOX")

    def _hold(self, name: str, document: Any) -> None:
        steps = {
            "selection": lambda _: _selection(document),
            "ask": self._dialogs.ask,
            "confirm": self._dialogs.confirm,
            "files": self._dialogs.files,
            "folder": self._dialogs.folder,
            "copy": lambda folder: _save_copy(document, folder),
            "documents": lambda _: self._documents(),
            "home": lambda _: self._home(),
            "open": self._open,
            "show": self._dialogs.show,
            "say": self._dialogs.say,
        }
        reply = self._link.ask({"press": name})
        while "refusal" not in reply:
            verb, text = reply["step"]
            if verb and verb not in steps:
                raise Refusal("The extension is older than the package. Run: chemometrics install --calc")
            outcome: Any = steps[verb](text) if verb else None
            if outcome is None:
                return
            grids, outcome = ([outcome[0]], outcome[1:]) if verb == "selection" else ([], outcome)
            reply = self._link.ask({"resume": outcome}, grids)
        raise Refusal(reply["refusal"])

    def _documents(self) -> str:
        return str(
            Path(uno.fileUrlToSystemPath(self._create("com.sun.star.util.PathSettings").Work), "Chemometrics")
        )

    def _home(self) -> str:
        return uno.fileUrlToSystemPath(self._create("com.sun.star.util.PathSettings").UserConfig)

    def _open(self, path: str) -> str:
        desktop = self._create("com.sun.star.frame.Desktop")
        if desktop.loadComponentFromURL(uno.systemPathToFileUrl(path), "_default", 0, ()) is None:
            raise Refusal(f"Calc could not open {path}.")
        return ""

    def _explanation(self, document: Any) -> str:
        cells = _selected(document, "Select a cell that shows an error first.")
        cell, selected = cells.getCellByPosition(0, 0), Box.of(cells.getRangeAddress())
        error = cell.getError()
        if not error:
            return "This cell has no error."
        formula = formula_at(cells.Spreadsheet, selected.left, selected.top)
        place = Place(document, formula.sheet, formula.box.top)
        names = {name for text in place.with_definitions(formula.text) for name in travel.called_names(text)}
        if not names:
            return "It calls no Chemometrics function. Tools > Detective > Trace Error finds the cause."
        reasons = [f"{name}: {reason}" for name, reason in explaining.obstacles(document, formula)]
        at = selected.top - formula.box.top, selected.left - formula.box.left
        reasons = reasons or self._reasons_on_calculating(document, formula, names, at, error)
        if not reasons and error == _NAME_ERROR:
            return "Calc does not know a name in this formula. Check its spelling, or choose Fix Links."
        return "\n\n".join(dict.fromkeys(reasons)) or (
            f"No Chemometrics function failed. {cell.String} comes from the rest of the formula, or from a "
            "cell that it uses."
        )

    def _reasons_on_calculating(
        self, document: Any, formula: Formula, names: set[str], at: tuple[int, int], error: int
    ) -> list[str]:
        with self._calls.overheard() as heard:
            travel.calculate_again(document, formula)
        outermost = (whole_call(formula.text) or [""])[0]
        reasons = []
        for name, given in (each for each in heard if each[0] in names):
            is_shown = name.upper() == outermost and error == _NOT_AVAILABLE
            reason = (
                given if isinstance(given, str) else self._link.reason(name, given, at if is_shown else None)
            )
            if reason:
                reasons.append(f"{name}: {reason}")
        return reasons


def _selected(document: Any, otherwise: str) -> Any:
    cells = document.CurrentSelection
    if hasattr(cells, "RangeAddresses"):
        raise Refusal("The selection has several separate ranges. Select one.")
    if not hasattr(cells, "RangeAddress"):
        raise Refusal(otherwise)
    return cells


def _selection(document: Any) -> tuple[Any, list[Any], bool]:
    """As chemometrics/hosts/selection.py takes it."""
    no_table = "Select your table, with its header, first."
    cells = _selected(document, no_table)
    cursor = cells.Spreadsheet.createCursorByRange(cells)
    if shape_of(cells) == (1, 1):
        cursor.collapseToCurrentRegion()
    box = Box.of(cursor.getRangeAddress())
    cursor.gotoEndOfUsedArea(False)
    end = Box.of(cursor.getRangeAddress())
    box = box._replace(right=min(box.right, end.right), bottom=min(box.bottom, end.bottom))
    if min(box.shape) < 1 or box.shape == (1, 1):
        raise Refusal(no_table)
    cells, formats = cells.Spreadsheet.getCellRangeByPosition(*box), []
    for part in cells.CellFormatRanges:
        shown, where = document.NumberFormats.getByKey(part.NumberFormat), Box.of(part.getRangeAddress())
        # The code itself is in the user's language.
        code = "[h]" if re.match(r"\[(\w)\1?\]", shown.FormatString) else "yyyy"
        if shown.Type & (_DATE_OR_TIME | _LOGICAL):
            code = "BOOLEAN" if shown.Type & _LOGICAL else code
            formats.append([where.top - box.top, where.left - box.left, *where.shape, code])
    return values_of(cells), formats, document.NullDate.Year == 1904


def _save_copy(document: Any, folder: str) -> str:
    name = (
        Path(uno.fileUrlToSystemPath(document.URL)).stem if document.URL.startswith("file:") else "Untitled"
    )
    as_xlsx = (PropertyValue(Name="FilterName", Value="Calc MS Excel 2007 XML"),)
    document.storeToURL(uno.systemPathToFileUrl(str(Path(folder, f"{name}.xlsx"))), as_xlsx)
    return ""
