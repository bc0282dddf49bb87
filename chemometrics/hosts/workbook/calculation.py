"""A calculated workbook: its values, its failures and its saved copy."""

from dataclasses import dataclass
from pathlib import Path

from chemometrics.core.arrays import counted
from chemometrics.core.progress import Progress, silent
from chemometrics.hosts.workbook.checked import CHECKED
from chemometrics.hosts.workbook.reader import Contents, Formula, read
from chemometrics.hosts.workbook.recalculation import Outcome, recalculate
from chemometrics.hosts.workbook.storing import store
from chemometrics.sheet.cell import Cell, CellError
from chemometrics.xlsx.addresses import Area, Position
from chemometrics.xlsx.package import Package

MAX_UNPACKED_BYTES = 1_000_000_000
NOT_CALCULATED = "not calculated"

_USUAL_REASONS = {
    "#DIV/0!": "A division by zero, here or in a cell that it uses.",
    "#N/A": "A value is not available, here or in a cell that it uses.",
    "#REF!": "A reference is to cells that do not exist.",
    "#NUM!": "A number is out of range, here or in a cell that it uses.",
}


@dataclass(frozen=True)
class Failure:
    sheet: str
    address: str
    formula: str
    code: str  # an error, or NOT_CALCULATED
    message: str

    def __str__(self) -> str:
        return f"{self.sheet}!{self.address}  ={self.formula[:100]}  {self.code}: {self.message}"


class Calculation:
    def __init__(self, contents: Contents, progress: Progress = silent) -> None:
        self._contents = contents
        outcomes = recalculate(contents, progress)
        self.values: dict[str, dict[Position, Cell]] = {name: {} for name in self._contents.sheets}
        self.failures: list[Failure] = []
        self.unchecked = sorted({name for each in outcomes.values() for name in each.functions} - CHECKED)
        self._formulas, self._without_value = len(outcomes), 0
        for formula in (formula for sheet in self._contents.sheets.values() for formula in sheet.formulas):
            self.values[formula.sheet].update(outcomes[formula].cells)
            self._note_failures(formula, outcomes[formula])

    def summary(self) -> str:
        cells = sum(map(len, self.values.values()))
        gaps = f", {self._without_value:,} of them #N/A for having no value" if self._without_value else ""
        failures = counted(len(self.failures), "failure") if self.failures else "no failures"
        summary = f"{counted(self._formulas, 'formula')} in {counted(cells, 'cell')}{gaps}; {failures}."
        if self.unchecked:
            summary += f" Not checked against a spreadsheet: {', '.join(self.unchecked)}."
        return summary

    def _note_failures(self, formula: Formula, outcome: Outcome) -> None:
        errors: dict[CellError, list[Position]] = {}
        for position, cell in outcome.cells.items():
            if isinstance(cell, CellError):
                errors.setdefault(cell, []).append(position)
        has_values = sum(map(len, errors.values())) < len(outcome.cells)
        asks_for_gaps = "NA()" in formula.text.upper()
        for error, positions in errors.items():
            # A gap in a result of ours has a reason; a failed lookup has none.
            is_gap = asks_for_gaps or (has_values and error.message)
            if error.code == "#N/A" and is_gap and not outcome.not_calculated:
                self._without_value += len(positions)
                continue
            rows, columns = zip(*positions, strict=True)
            address = Area(min(rows), min(columns), max(rows), max(columns)).address
            code = NOT_CALCULATED if outcome.not_calculated else error.code
            usual = _USUAL_REASONS.get(
                error.code, "A value is of the wrong kind, here or in a cell that it uses."
            )
            self.failures.append(Failure(formula.sheet, address, formula.text, code, error.message or usual))


class CalculatedFile(Calculation):
    def __init__(self, package: Package, progress: Progress) -> None:
        super().__init__(read(package), progress)
        self._package = package

    def saved(self) -> bytes:
        return store(self._package, self._contents, self.values, self._contents.sheets)


def calculate(source: Path | bytes, progress: Progress = silent) -> CalculatedFile:
    content, name = (
        (source, "The workbook") if isinstance(source, bytes) else (source.read_bytes(), str(source))
    )
    return CalculatedFile(Package(content, name, MAX_UNPACKED_BYTES), progress)
