"""A workbook of pages, saved with its formulas' results."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from chemometrics.core.memory import without_collection
from chemometrics.core.progress import Progress, silent
from chemometrics.hosts.workbook import Calculation
from chemometrics.hosts.workbook.reader import Contents, Formula, Sheet
from chemometrics.hosts.workbook.storing import store
from chemometrics.reports.layout import writer
from chemometrics.reports.layout.block import Block
from chemometrics.reports.layout.page import Content, Page
from chemometrics.sheet.cell import Cell, CellError
from chemometrics.xlsx import splicing
from chemometrics.xlsx.addresses import Position
from chemometrics.xlsx.package import Package

DECISION = "Decision"
_MOST_READ_BACK = 5000
_OUTSIDE = CellError("#N/A", "The cell is outside the result.")


@dataclass(frozen=True)
class Built:
    """A finished file, and what its formulas gave."""

    content: bytes
    calculation: Calculation
    lines: list[str]  # the labelled results of the first sheet
    decision: str  # the first of those, if there is one


class Book:
    """The pages and defined names of a workbook that is being laid out."""

    def __init__(self, title: str) -> None:
        self.title = title
        self.names: dict[str, Block] = {}
        self.formulas: dict[str, str] = {}  # names that stand for a formula
        self._pages: list[Page] = []

    def page(self, name: str, title: str, *notes: str, last: bool = False) -> Page:
        """A new sheet. Those marked `last`, such as the data, go after all the others."""
        page = Page(name, self.names, last=last)
        if title:
            page.note(title, look="title")
            page.note(*notes)
        self._pages.append(page)
        return page

    def footprint(self) -> dict[str, list[str]]:
        """The cells that are ours on each sheet, by which a user's own can be told."""
        return {page.name: [content.block.relative for content in page.contents] for page in self._pages}

    @property
    def chart_count(self) -> int:
        """On all the pages."""
        return sum(len(page.charts) for page in self._pages)

    @without_collection()
    def build(self, progress: Progress = silent) -> Built:
        """Calculate the formulas, and write the file with their results stored in it."""
        pages = sorted(self._pages, key=lambda page: page.last)
        sheets = {page.name: _as_read(page, number) for number, page in enumerate(pages, 1)}
        names = {name: str(block) for name, block in self.names.items()} | self.formulas
        names_as_read = {("", name.upper()): formula for name, formula in names.items()}
        contents = Contents(sheets, names_as_read, dates_from_1904=False)

        calculation = Calculation(contents, progress)
        values = calculation.values
        for page in pages:
            _add_known_results(page, sheets[page.name], values[page.name])
        _check_headers(pages, calculation)

        written = writer.write(self.title, pages, names, values, progress)
        progress("Storing the results")
        package = Package(written, "The workbook", math.inf)
        for page in pages:
            if page.bulk:
                block, numbers, texts = page.bulk
                part = sheets[page.name].part
                package.parts[part] = splicing.with_block(package.parts[part], block.corners, numbers, texts)
        # XlsxWriter can store only numbers in an array formula's cells.
        unfinished = [name for name in sheets if not set(map(type, values[name].values())) <= {float}]
        content = store(package, contents, values, unfinished)
        decision = self.names.get(DECISION)
        answer = str(values[decision.sheet].get((decision.top, decision.left), "")) if decision else ""
        return Built(content, calculation, list(_lines(pages[0], calculation, decision)), answer)


def _as_read(page: Page, number: int) -> Sheet:
    """The page as the engine would read it from a file, but with known results as typed values."""
    sheet = Sheet(f"xl/worksheets/sheet{number}.xml")
    for content in page.contents:
        area = content.block.corners
        if content.results:
            known = _known_results(content)
            sheet.typed.update({at: cell for at, cell in known.items() if not isinstance(cell, CellError)})
        elif content.formula:
            is_merged = content.span > 1
            formula = Formula(page.name, area, content.formula, "plain" if is_merged else "array", area)
            sheet.formulas.append(formula)
        for row, cells in enumerate(content.values, area.top):
            for column, cell in enumerate(cells, area.left):
                is_blank = cell is None or cell != cell or cell == ""
                if not is_blank:
                    sheet.typed[row, column] = cell if isinstance(cell, str | bool) else float(cell)
    if page.bulk:
        block, numbers, _ = page.bulk
        # A report's own formulas leave its data to the study; only a demo's, which are small, read them.
        if numbers.size <= _MOST_READ_BACK:
            for (row, column), value in np.ndenumerate(numbers):
                if not math.isnan(value):
                    sheet.typed[block.top + row, block.left + column] = float(value)
    return sheet


def _add_known_results(page: Page, sheet: Sheet, values: dict[Position, Cell]) -> None:
    """Put the formulas that the engine was spared, and their results, among those that it calculated."""
    for content in page.contents:
        if content.results:
            area = content.block.corners
            values.update(_known_results(content))
            sheet.formulas.append(Formula(page.name, area, content.formula, "array", area))


def _known_results(content: Content) -> dict[Position, Cell]:
    block = content.block
    spare_row = [_OUTSIDE] * block.columns
    spare_rows = [spare_row] * (block.rows - len(content.results))
    return {
        (row, column): cell
        for row, cells in enumerate([*content.results, *spare_rows], block.top)
        for column, cell in enumerate(cells, block.left)
    }


def _check_headers(pages: list[Page], calculation: Calculation) -> None:
    """A chart that picks a table's column by name must get that column."""
    for page in pages:
        results = calculation.values[page.name]
        tables = [content.block for content in page.contents if content.has_header]
        for block in tables:
            header = tuple(results.get(position) for position in block.row(0).corners.positions())
            if isinstance(header[0], str) and header != block.header:
                raise RuntimeError(f"{block} has the header {header}, not {block.header}")


def _lines(page: Page, calculation: Calculation, unindented: Block | None) -> Iterator[str]:
    for label, hint, cell in page.results:
        value = calculation.values[page.name][cell.top, cell.left]
        if isinstance(label, Block):
            label = str(calculation.values[label.sheet][label.top, label.left])
        if isinstance(hint, Block):
            hint = str(calculation.values[hint.sheet][hint.top, hint.left])
        if value == "":
            continue
        line = f"{value:.6g}" if isinstance(value, float) else str(value)
        if label:
            line = f"{label}: {line}"
        if hint:
            line += f"  ({hint.rstrip('.')})"
        yield line if cell == unindented else f"  {line}"
