"""The Columns sheet: what each column of Data is for, by its heading."""

from typing import Any

from chemometrics.reports.layout.block import Block
from chemometrics.reports.layout.book import Book
from chemometrics.reports.layout.page import Content
from chemometrics.reports.selection.draft import Draft
from chemometrics.studies.columns import Use

SHEET = "Columns"
NAME = "ColumnUses"
_SPARE_ROWS = 20


def add_columns(book: Book, draft: Draft) -> None:
    """Defines ColumnUses."""
    page = book.page(
        SHEET,
        "What each column of Data is for",
        "A column that is not listed, or whose use is own, is shown on Samples and enters no figure.",
        "To bring one in, type its heading in an empty row, choose its use, and press Refresh.",
        last=True,
    )
    uses = draft.uses
    header = Block(SHEET, page.rows + 1, 0, 1, 2)
    table = Block(SHEET, header.top + 1, 0, len(uses) + _SPARE_ROWS, 2)
    spare: list[list[Any]] = [[None]] * _SPARE_ROWS
    choices = {"validate": "list", "source": [use.value for use in Use], "show_error": False}
    page.put(header, [["Heading", "Use"]], "header")
    page.put(table.column(0), [[heading] for heading, _ in uses] + spare, "label")
    page.contents.append(
        Content(table.column(1), "input", [[use.value] for _, use in uses] + spare, validation=choices)
    )
    page.take_rows(table.rows + 2)
    book.names[NAME] = table
