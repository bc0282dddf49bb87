"""A stored workbook's cells, found by its defined names."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from chemometrics.core.errors import ChemometricsError
from chemometrics.core.memory import without_collection
from chemometrics.core.progress import Progress, silent
from chemometrics.hosts.workbook import Calculation
from chemometrics.hosts.workbook.calculation import MAX_UNPACKED_BYTES
from chemometrics.hosts.workbook.reader import Contents, read
from chemometrics.sheet.cell import Cell
from chemometrics.sheet.studies import plain
from chemometrics.xlsx.addresses import SHEET_COLUMNS, SHEET_ROWS, Area, parse_area, split_sheet
from chemometrics.xlsx.package import Package


@dataclass(frozen=True)
class Opened:
    """A workbook that has been read. It is calculated only if a formula's result is asked for."""

    package: Package
    contents: Contents
    progress: Progress = silent

    @staticmethod
    @without_collection()
    def of(source: Path, progress: Progress = silent) -> "Opened":
        """Read the file."""
        progress(f"Reading {source.name}")
        package = Package(source.read_bytes(), str(source), MAX_UNPACKED_BYTES)
        return Opened(package, read(package), progress)

    @cached_property
    def _calculation(self) -> Calculation:
        return Calculation(self.contents, self.progress)

    def find(self, name: str) -> tuple[str, Area] | None:
        """The sheet and area of a defined name; None if there is no such name, or it has lost its cells."""
        sheet_as_written, address = split_sheet(self.contents.names.get(("", name.upper()), ""))
        sheet = self.contents.sheet_named(sheet_as_written)
        area = parse_area(address)
        return (sheet, area) if sheet and area else None

    def place(self, name: str) -> tuple[str, Area]:
        """The sheet and area of a defined name that must be there."""
        sheet_and_area = self.find(name)
        if sheet_and_area is None:
            raise ChemometricsError(
                f"{self.package.name} has lost its cells named {name}. Undo the deletion, or make the "
                "report anew."
            )
        return sheet_and_area

    def cells(self, sheet: str, area: Area) -> list[list[Cell | None]]:
        """The rows of an area. A formula gives its fresh result: the stored one may be stale."""
        its = self.contents.sheets[sheet]
        if any(area.overlaps(formula.area) for formula in its.formulas):
            return area.rows_from(its.typed | self._calculation.values[sheet], None)
        return its.typed_rows(area)

    def named(self, name: str) -> list[list[float | str | None]]:
        """The rows of a defined name, as a study takes them."""
        sheet, area = self.place(name)
        return [[plain(cell) for cell in row] for row in self.cells(sheet, area)]

    def value(self, name: str) -> float | str | None:
        """The first cell of a defined name."""
        return self.named(name)[0][0]

    def notes(self) -> list[str]:
        """The lines under the title of the Source sheet."""
        if "Source" not in self.contents.sheets:
            return []
        typed = self.contents.sheets["Source"].typed
        return [str(typed[row, column]) for row, column in sorted(typed) if row > 0 and column == 0]

    def with_columns_beside(self, sheet: str, area: Area) -> Area:
        """Up to the last heading that was typed just right of the header."""
        beside = self.contents.sheets[sheet].typed_in(Area(area.top, area.right + 1, area.top, SHEET_COLUMNS))
        while (area.top, area.right + 1) in beside:
            area = area._replace(right=area.right + 1)
        return area

    def with_rows_below(self, sheet: str, area: Area) -> Area:
        """Down to the last typed row. A row with a formula there is a user's sum, and ends the search."""
        formulas = self.contents.sheets[sheet].formulas
        below = Area(area.bottom + 1, area.left, SHEET_ROWS, area.right)
        formula_rows = [formula.area.top for formula in formulas if below.overlaps(formula.area)]
        end = min(formula_rows, default=below.bottom)
        typed = self.contents.sheets[sheet].typed_in(below._replace(bottom=end - 1))
        return area._replace(bottom=max((row for row, _ in typed), default=area.bottom))
