"""A stored workbook's cells, found by its defined names."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from chemometrics.core.errors import ChemometricsError
from chemometrics.core.memory import without_collection
from chemometrics.core.progress import Progress, silent
from chemometrics.files.package import Package
from chemometrics.hosts.workbook import Calculation
from chemometrics.hosts.workbook.calculation import MAX_UNPACKED_BYTES
from chemometrics.hosts.workbook.reader import Contents, read
from chemometrics.sheet.cell import Cell
from chemometrics.sheet.studies import plain
from chemometrics.xlsx.addresses import Area, parse_area, split_sheet


@dataclass(frozen=True)
class Opened:
    package: Package
    contents: Contents
    progress: Progress = silent

    @staticmethod
    @without_collection()
    def of(source: Path, progress: Progress = silent) -> "Opened":
        progress(f"Reading {source.name}")
        package = Package(source.read_bytes(), str(source), MAX_UNPACKED_BYTES)
        return Opened(package, read(package), progress)

    @cached_property
    def _calculation(self) -> Calculation:
        return Calculation(self.contents, self.progress)

    def find(self, name: str) -> tuple[str, Area] | None:
        sheet, address = split_sheet(self.contents.names.get(("", name.upper()), ""))
        known, area = self.contents.sheet_named(sheet), parse_area(address)
        return (known, area) if known and area else None

    def place(self, name: str) -> tuple[str, Area]:
        if not (found := self.find(name)):
            raise ChemometricsError(
                f"{self.package.name} has lost its cells named {name}. Undo the deletion, or make the "
                "report anew."
            )
        return found

    def cells(self, sheet: str, area: Area) -> list[list[Cell | None]]:
        """A formula gives its fresh result: the stored one may be stale."""
        own = self.contents.sheets[sheet]
        values = own.typed
        if any(area.overlaps(formula.area) for formula in own.formulas):
            values = values | self._calculation.values[sheet]
        columns = range(area.left, area.right + 1)
        return [[values.get((row, column)) for column in columns] for row in range(area.top, area.bottom + 1)]

    def named(self, name: str) -> list[list[float | str | None]]:
        return [[*map(plain, row)] for row in self.cells(*self.place(name))]

    def value(self, name: str) -> float | str | None:
        return self.named(name)[0][0]

    def notes(self) -> list[str]:
        """The lines under the title of the Source sheet."""
        typed = self.contents.sheets["Source"].typed if "Source" in self.contents.sheets else {}
        return [str(typed[place]) for place in sorted(typed) if place[0] and not place[1]]

    def with_rows_below(self, sheet: str, area: Area) -> Area:
        """Down to the last typed row. A row with a formula there is a user's sum, and ends the search."""
        own = self.contents.sheets[sheet]
        below = Area(area.bottom + 1, area.left, 1 << 20, area.right)
        end = min((each.area.top for each in own.formulas if below.overlaps(each.area)), default=below.bottom)
        rows = (
            row for row, column in own.typed if area.bottom < row < end and area.left <= column <= area.right
        )
        return area._replace(bottom=max(rows, default=area.bottom))
