"""The reasons for errors that Calc gives in place of calling a function of ours."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from .formulas import Box, Formula, calls, formulas
from .picking import Among, Picker, Whole
from .references import Place
from .settings import ARGUMENTS, RANGES_ONLY
from .travel import called_names

_ERRORS = 4  # com.sun.star.sheet.FormulaResult.ERROR
_REFUSED = 504
_MOST_LISTED = 50


def refusals(document: Any) -> Iterator[tuple[str, str]]:
    """The function and the reason, for the calls that show Err:504."""
    listed = 0
    for formula in formulas(document, lambda sheet: sheet.queryFormulaCells(_ERRORS)):
        if corner_of(formula).getError() == _REFUSED:
            for name, reason in obstacles(document, formula):
                yield name, f"{_address(corner_of(formula))}: {reason}"
                listed += 1
        if listed >= _MOST_LISTED:
            return


def obstacles(document: Any, formula: Formula) -> Iterator[tuple[str, str]]:
    """The function and the reason, for each argument that Calc does not pass."""
    place = Place(document, formula.sheet, formula.box.top)
    for text in place.with_definitions(formula.text):
        for name in called_names(text):
            for arguments, _ in calls(text, name):
                if len(arguments) > len(ARGUMENTS[name]):
                    yield name, f"It takes at most {len(ARGUMENTS[name])} argument(s), not {len(arguments)}."
                for position, (label, argument) in enumerate(zip(ARGUMENTS[name], arguments)):
                    if position in RANGES_ONLY.get(name, ()):
                        if not _ranges(place, argument):
                            yield name, f"In Calc, {label} must be a range of cells, not a calculated array."
                    elif reason := _error_in(place, label, argument):
                        yield name, reason


def corner_of(formula: Formula) -> Any:
    return formula.sheet.getCellByPosition(formula.box.left, formula.box.top)


def _ranges(place: Place, argument: str) -> list[Any]:
    cells = place.cells(argument)
    outcomes = Picker(place).outcomes(argument) if argument and cells is None else [Whole(cells)]
    return [each.cells for each in outcomes if isinstance(each, (Whole, Among)) and each.cells is not None]


def _error_in(place: Place, label: str, argument: str) -> str:
    for cells in _ranges(place, argument):
        errors = cells.queryFormulaCells(_ERRORS).RangeAddresses
        if errors:
            cell = cells.Spreadsheet.getCellByPosition(*Box.of(errors[0])[:2])
            advice = f"{label} holds the error {cell.String} in {_address(cell)}. Mend that cell."
            if cell.String == "#N/A":
                advice += f' To pass it as a blank, write IFNA({argument};"").'
            return advice
    return ""


def _address(cell: Any) -> str:
    return cell.AbsoluteName.replace("$", "")
