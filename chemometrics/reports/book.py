"""A workbook of pages, saved with its formulas' results."""

from dataclasses import dataclass

from chemometrics.hosts.workbook import Calculation, calculate
from chemometrics.reports import writer
from chemometrics.reports.block import Block
from chemometrics.reports.page import Page


@dataclass(frozen=True)
class Built:
    content: bytes
    calculation: Calculation


class Book:
    def __init__(self, title: str) -> None:
        self.title = title
        self.names: dict[str, Block] = {}
        self._pages: list[Page] = []

    def page(self, name: str, title: str, *notes: str, last: bool = False) -> Page:
        """A new sheet. Those marked `last`, such as the data, go after all the others."""
        page = Page(name, self.names, last=last)
        page.note(title, look="title")
        page.note(*notes)
        self._pages.append(page)
        return page

    def build(self) -> Built:
        pages = sorted(self._pages, key=lambda page: page.last)
        # The draft's results decide the column widths and number formats.
        draft = calculate(writer.write(self.title, pages, self.names, {}))
        _check_headers(pages, draft)
        final = calculate(writer.write(self.title, pages, self.names, draft.values))
        return Built(final.saved(), final)


def _check_headers(pages: list[Page], calculation: Calculation) -> None:
    """A chart that picks a table's column by name must get that column."""
    for page in pages:
        for block in (content.block for content in page.contents if content.has_header):
            results = calculation.values[page.name]
            found = tuple(results.get((block.top, block.left + across)) for across in range(block.columns))
            if isinstance(found[0], str) and found != block.header:
                raise RuntimeError(f"{block} has the header {found}, not {block.header}")
