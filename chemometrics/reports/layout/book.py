"""A workbook of pages, saved with its formulas' results."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from chemometrics.core.memory import without_collection
from chemometrics.core.progress import Progress, silent
from chemometrics.files.package import Package
from chemometrics.hosts.workbook import Calculation
from chemometrics.hosts.workbook.reader import Contents, Formula, Sheet
from chemometrics.hosts.workbook.storing import store
from chemometrics.reports.layout import bulk, writer
from chemometrics.reports.layout.block import Block
from chemometrics.reports.layout.page import Content, Page
from chemometrics.sheet.cell import Cell, CellError
from chemometrics.xlsx.addresses import Area

_MOST_READ_BACK = 5000
_OUTSIDE = CellError("#N/A", "The cell is outside the result.")


@dataclass(frozen=True)
class Built:
    content: bytes
    calculation: Calculation
    findings: list[str]  # the labelled results of the first sheet


class Book:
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
        return sum(len(page.charts) for page in self._pages)

    @without_collection()
    def build(self, progress: Progress = silent) -> Built:
        pages = sorted(self._pages, key=lambda page: page.last)
        sheets = {page.name: _as_read(page, number) for number, page in enumerate(pages, 1)}
        names = {name: str(block) for name, block in self.names.items()} | self.formulas
        contents = Contents(sheets, {("", name.upper()): text for name, text in names.items()}, False)
        calculation = Calculation(contents, progress)
        values = calculation.values
        for page in pages:
            for content in (content for content in page.contents if content.results):
                area = Area(*content.block.corners)
                values[page.name] |= _known(content)
                sheets[page.name].formulas.append(Formula(page.name, area, content.formula, "array", area))
        _check_headers(pages, calculation)
        written = writer.write(self.title, pages, names, values, progress)
        progress("Storing the results")
        # XlsxWriter can store only numbers in an array formula's cells.
        others = [name for name in sheets if not set(map(type, values[name].values())) <= {float}]
        package = Package(written, "The workbook", math.inf)
        for page in (page for page in pages if page.bulk):
            part = sheets[page.name].part
            package.parts[part] = bulk.spliced(package.parts[part], page)
        return Built(
            store(package, contents, values, others), calculation, list(_findings(pages[0], calculation))
        )


def _as_read(page: Page, number: int) -> Sheet:
    sheet = Sheet(f"xl/worksheets/sheet{number}.xml")
    for content in page.contents:
        block, area = content.block, Area(*content.block.corners)
        if content.results:
            sheet.typed |= {
                place: cell for place, cell in _known(content).items() if not isinstance(cell, CellError)
            }
        elif content.formula:
            sheet.formulas.append(
                Formula(page.name, area, content.formula, "plain" if content.span > 1 else "array", area)
            )
        for row, cells in enumerate(content.values, block.top):
            for column, cell in enumerate(cells, block.left):
                if cell is not None and cell == cell and cell != "":
                    sheet.typed[row, column] = cell if isinstance(cell, str | bool) else float(cell)
    # A report's own formulas leave its data to the study; only a demo's, which are small, read them.
    if page.bulk and page.bulk[1].size <= _MOST_READ_BACK:
        block, numbers, _ = page.bulk
        sheet.typed |= {
            (block.top + row, block.left + column): float(value)
            for (row, column), value in np.ndenumerate(numbers)
            if value == value
        }
    return sheet


def _known(content: Content) -> dict[tuple[int, int], Cell]:
    block, rows = content.block, content.results
    padded = [*rows, *[[_OUTSIDE] * block.columns] * (block.rows - len(rows))]
    return {
        (row, column): cell
        for row, cells in enumerate(padded, block.top)
        for column, cell in enumerate(cells, block.left)
    }


def _check_headers(pages: list[Page], calculation: Calculation) -> None:
    """A chart that picks a table's column by name must get that column."""
    for page in pages:
        for block in (content.block for content in page.contents if content.has_header):
            results = calculation.values[page.name]
            found = tuple(results.get((block.top, block.left + across)) for across in range(block.columns))
            if isinstance(found[0], str) and found != block.header:
                raise RuntimeError(f"{block} has the header {found}, not {block.header}")


def _findings(page: Page, calculation: Calculation) -> Iterator[str]:
    for label, hint, cell in page.results:
        value = calculation.values[page.name][cell.top, cell.left]
        about = str(calculation.values[hint.sheet][hint.top, hint.left] if isinstance(hint, Block) else hint)
        if value != "":
            yield (
                f"  {f'{label}: ' * bool(label)}{f'{value:.6g}' if isinstance(value, float) else value}"
                + f"  ({about.rstrip('.')})" * bool(about)
            )
