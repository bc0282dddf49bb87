"""Calculating every formula after those it depends on."""

from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from operator import itemgetter

import numpy as np

from chemometrics.core.memory import without_collection
from chemometrics.core.progress import Progress
from chemometrics.hosts.workbook.cells import Cells
from chemometrics.hosts.workbook.reader import Contents, Formula
from chemometrics.hosts.workbook.translation import Translation, translate
from chemometrics.hosts.workbook.values import CannotCalculate
from chemometrics.sheet.cell import Cell, CellError
from chemometrics.xlsx.addresses import Position

_MOST_PASSES = 12
_OUTSIDE = CellError("#N/A", "The cell is outside the result.")


@dataclass(frozen=True)
class Outcome:
    cells: dict[Position, Cell]
    not_calculated: str = ""  # the reason
    functions: frozenset[str] = frozenset()  # other than ours


@without_collection()
def recalculate(contents: Contents, progress: Progress) -> dict[Formula, Outcome]:
    """One pass is enough unless a spill changes size or OFFSET and the like hide the order."""
    earlier: dict[Formula, Outcome] = {}
    unsettled: list[Formula] = []
    for _ in range(_MOST_PASSES):
        run = _Pass(contents, earlier, [], progress)
        unsettled = [formula for formula, outcome in run.outcomes.items() if outcome != earlier.get(formula)]
        if not run.spills_moved and not (run.order_is_hidden and unsettled):
            return run.outcomes
        earlier = run.outcomes
    return _Pass(contents, earlier, unsettled, progress).outcomes


def _extent(contents: Contents) -> Position:
    """Just past the last row and the last column that any sheet uses."""
    corners = [(0, 0)]
    for sheet in contents.sheets.values():
        corners += [formula.area[2:] for formula in sheet.formulas]
        corners += [max(sheet.typed, key=itemgetter(axis), default=(0, 0)) for axis in (0, 1)]
    return max(row for row, _ in corners) + 1, max(column for _, column in corners) + 1


class _Pass:
    def __init__(
        self,
        contents: Contents,
        earlier: dict[Formula, Outcome],
        unsettled: list[Formula],
        progress: Progress,
    ) -> None:
        self.contents, self.spills_moved = contents, False
        self.outcomes: dict[Formula, Outcome] = {}
        for formula in unsettled:
            self._give_up(formula, "Its value keeps changing: it may depend on itself or on random numbers.")

        translations: dict[Formula, Translation] = {}
        extent = _extent(contents)
        for formula in (formula for sheet in contents.sheets.values() for formula in sheet.formulas):
            try:
                translations[formula] = translate(formula, contents, extent)
            except CannotCalculate as reason:
                self._give_up(formula, str(reason))
        self.cells = Cells(contents, translations.values(), extent)
        for name, sheet in contents.sheets.items():
            self.cells.put(name, sheet.typed)
        for formula, outcome in earlier.items():
            self.cells.put(formula.sheet, outcome.cells)
        self.order_is_hidden = any(each.computes_references for each in translations.values())
        any_unknown = any(outcome.not_calculated for outcome in earlier.values())
        needs = self._needs(translations)
        for number, formula in enumerate(self._ordered(needs), 1):
            progress(f"Calculating sheet {formula.sheet}: formula {number:,} of {len(needs):,}")
            if formula in self.outcomes:
                continue
            unknown = next((each for each in needs[formula] if self.outcomes[each].not_calculated), None)
            if unknown:
                place = f"{unknown.sheet}!{unknown.area.address}"
                self._give_up(formula, f"It depends on {place}, which was not calculated.")
            elif any_unknown and translations[formula].computes_references:
                self._give_up(
                    formula, "It computes a reference, which may be to a cell that was not calculated."
                )
            else:
                self._calculate(formula, translations[formula])

    def _needs(self, translations: dict[Formula, Translation]) -> dict[Formula, list[Formula]]:
        sheets = self.contents.sheets
        corners = {
            name: np.array([f.area for f in sheet.formulas]).reshape(-1, 4).T
            for name, sheet in sheets.items()
        }
        needs: dict[Formula, list[Formula]] = {formula: [] for formula in translations}
        for formula, translation in translations.items():
            for name, area in translation.precedents:
                top, left, bottom, right = corners[name]
                meets = (
                    (top <= area.bottom) & (bottom >= area.top) & (left <= area.right) & (right >= area.left)
                )
                needs[formula] += [sheets[name].formulas[index] for index in np.flatnonzero(meets)]
        return needs

    def _ordered(self, needs: dict[Formula, list[Formula]]) -> list[Formula]:
        while True:
            try:
                return list(TopologicalSorter(needs).static_order())
            except CycleError as cycle:
                for formula in cycle.args[1]:
                    needs[formula] = []
                    self._give_up(formula, "It is part of a circular reference.")

    def _give_up(self, formula: Formula, reason: str) -> None:
        self.outcomes[formula] = Outcome(
            dict.fromkeys(formula.area.positions(), CellError("#N/A", reason)), reason
        )

    def _calculate(self, formula: Formula, translation: Translation) -> None:
        try:
            rows = self.cells.engine.evaluate(formula.sheet, formula.area[:2], translation.text)
            if (
                formula.kind == "plain"
                and (len(rows), len(rows[0])) != (1, 1)
                and not translation.is_one_call_of_ours
            ):
                raise CannotCalculate("It gives an array but is not entered as an array formula.")
        except CannotCalculate as reason:
            self._give_up(formula, str(reason))
            return
        if formula.kind == "spill":
            rows = self._spill(formula, rows)
        height, width = len(rows), len(rows[0])
        # Excel repeats a single row or column over a larger area; the add-in stops that for a call of ours.
        repeats = not translation.is_one_call_of_ours or (
            height == width == 1 and isinstance(rows[0][0], CellError)
        )
        cells: dict[Position, Cell] = {}
        for row, column in formula.area.positions():
            down = 0 if repeats and height == 1 else row - formula.area.top
            across = 0 if repeats and width == 1 else column - formula.area.left
            value = rows[down][across] if down < height and across < width else _OUTSIDE
            cells[row, column] = 0.0 if value is None else value
        self.cells.put(formula.sheet, cells)
        self.outcomes[formula] = Outcome(cells, functions=frozenset(translation.functions))

    def _spill(self, formula: Formula, rows: list[list]) -> list[list]:
        area, sheet = formula.area.resized(len(rows), len(rows[0])), self.contents.sheets[formula.sheet]
        if area == formula.area:
            return rows
        taken = {
            position for each in sheet.formulas if each is not formula for position in each.area.positions()
        }
        if not area.is_on_sheet or any(cell in taken or cell in sheet.typed for cell in area.positions()):
            rows = [[CellError("#SPILL!", f"The result needs {area.address}, which is not empty.")]]
            area = area.resized(1, 1)
        self.spills_moved |= area != formula.area
        formula.area = area
        return rows
