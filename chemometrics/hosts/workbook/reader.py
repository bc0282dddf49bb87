"""A workbook's typed values, formulas and names. Stored results are never read."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, cast

from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import Translator, TranslatorError

from chemometrics.core.arrays import MAX_CELLS
from chemometrics.core.errors import ChemometricsError
from chemometrics.hosts.workbook.tables import Table, read_tables
from chemometrics.sheet.cell import Cell, CellError
from chemometrics.xlsx import reading
from chemometrics.xlsx.addresses import Area, Position, cell_address
from chemometrics.xlsx.package import Package
from chemometrics.xlsx.plain_numbers import Run, without_not_available, without_plain_numbers


@dataclass(eq=False)
class Formula:
    sheet: str
    area: Area  # a spilling formula's changes with its result
    text: str  # without "="
    kind: Literal["plain", "array", "spill", "data table"]
    stored_area: Area


@dataclass
class Sheet:
    part: str
    singles: dict[Position, Cell] = field(default_factory=dict)  # typed cells, but for those of the runs
    formulas: list[Formula] = field(default_factory=list)
    runs: list[Run] = field(default_factory=list)  # a million numbers are slow to put into a dictionary

    @property
    def typed(self) -> dict[Position, Cell]:
        """All the typed cells."""
        while self.runs:
            self.singles.update(self.runs.pop().cells)
        return self.singles

    def typed_rows(self, area: Area) -> list[list[Cell | None]]:
        """Those of an area, with None for a blank."""
        if not self.runs:
            return area.rows_from(self.singles, None)
        rows: list[list[Cell | None]] = [[None] * area.shape[1] for _ in range(area.shape[0])]
        for (row, column), cell in self.singles.items():
            if area.top <= row <= area.bottom and area.left <= column <= area.right:
                rows[row - area.top][column - area.left] = cell
        for run in self.runs:
            if area.overlaps(run.area):
                left = max(area.left, run.area.left)
                numbers = run.values[left - run.area.left : area.right + 1 - run.area.left].tolist()
                rows[run.area.top - area.top][left - area.left : left - area.left + len(numbers)] = numbers
        return rows

    def typed_in(self, area: Area) -> dict[Position, Cell]:
        """Those of an area, by position."""
        cells = dict(self.singles)
        for run in self.runs:
            if area.overlaps(run.area):
                cells.update(run.cells)
        top, left, bottom, right = area
        return {at: cell for at, cell in cells.items() if top <= at[0] <= bottom and left <= at[1] <= right}

    def typed_outside(self, areas: Sequence[Area]) -> dict[Position, Cell]:
        """Those that are in none of these."""
        cells = dict(self.singles)
        for run in self.runs:
            if not any(area.holds(run.area) for area in areas):
                cells.update(run.cells)
        # The largest first, which leaves the fewest cells to compare with the others.
        for top, left, bottom, right in sorted(areas, key=lambda area: -area.size):
            cells = {
                at: cell
                for at, cell in cells.items()
                if not (top <= at[0] <= bottom and left <= at[1] <= right)
            }
        return cells


@dataclass
class Contents:
    sheets: dict[str, Sheet]
    names: dict[tuple[str, str], str]  # (sheet or "", upper-case name): its formula
    dates_from_1904: bool
    tables: dict[str, Table] = field(default_factory=dict)  # by upper-case name

    def sheet_named(self, name: str) -> str | None:
        return next((known for known in self.sheets if known.casefold() == name.casefold()), None)


def read(package: Package) -> Contents:
    """All that a calculation starts from."""
    with reading.faults_as_damage(package):
        strings = reading.shared_strings(package)
        sheets = {
            name: _read_sheet(package, part, name, strings)
            for name, part in reading.worksheet_parts(package).items()
        }
        names = {(sheet, name.upper()): formula for sheet, name, formula in reading.defined_names(package)}
        return Contents(sheets, names, reading.has_dates_from_1904(package), read_tables(package, sheets))


def _read_sheet(package: Package, part: str, name: str, strings: list[str]) -> Sheet:
    runs, numbers, rest = without_plain_numbers(package.parts.get(part, b""))
    sheet = Sheet(part, cast(dict[Position, Cell], numbers), runs=runs)
    lacking, rest = without_not_available(rest)
    sheet.singles.update(dict.fromkeys(lacking, CellError("#N/A")))
    shared: dict[str, tuple[str, str]] = {}
    for position, cell in reading.cells_of(package.xml(part, rest)):
        element = cell.find("{*}f")
        if element is not None:
            sheet.formulas.append(_formula(name, position, cell, element, shared))
        elif (value := reading.cell_value(cell, strings, CellError)) is not None:
            sheet.singles[position] = value
    if sum(formula.area.size for formula in sheet.formulas) > MAX_CELLS:
        raise ChemometricsError(
            f"The formulas of sheet {name} fill more than the limit of {MAX_CELLS:,} cells."
        )
    typed = sheet.typed if sheet.formulas else {}
    for formula in sheet.formulas:
        for position in formula.area.positions():
            typed.pop(position, None)
    return sheet


def _formula(sheet: str, position: Position, cell: Any, element: Any, shared: dict) -> Formula:
    area = reading.formula_area(position, element)
    text = element.text or ""
    kind = element.get("t")
    if kind == "dataTable":
        return Formula(sheet, area, "TABLE()", "data table", area)
    if kind == "array":
        return Formula(sheet, area, text, "spill" if cell.get("cm") else "array", area)
    if kind == "shared":
        here = cell_address(*position)
        first, origin = shared.setdefault(element.get("si"), (text, here))
        try:
            text = text or Translator(f"={first}", origin).translate_formula(here)[1:]
        except (TokenizerError, TranslatorError):
            text = ""  # reported as unreadable
    return Formula(sheet, area, text, "plain", area)
