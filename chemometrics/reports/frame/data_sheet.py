"""The Data sheet: one table of typed cells, which a user may sort, cut and extend."""

from typing import Any

from chemometrics.reports.layout import style
from chemometrics.reports.layout.block import Block
from chemometrics.reports.layout.book import Book
from chemometrics.reports.layout.page import Content
from chemometrics.reports.selection.draft import Draft
from chemometrics.studies.columns import Use
from chemometrics.studies.declared.roles import EXCLUDE

SHEET = "Data"
IS_EXCLUDED = f'$A2="{EXCLUDE}"'


def spare_rows(samples: int) -> int:
    """How many empty rows follow the table."""
    return min(max(20, samples // 4), 200)


def role_list(draft: Draft) -> dict[str, Any]:
    """The drop-down list of the Role column."""
    return {"validate": "list", "source": [*draft.kind.roles, EXCLUDE], "show_error": False}


def add_data(book: Book, draft: Draft, rows: int) -> Block:
    """Defines DataTable, Roles, Xraw and any Responses. Returns the table with its header."""
    records = draft.records
    page = book.page(SHEET, "", last=True)
    uses = [use for _, use in draft.uses]
    label_count = next(column for column, use in enumerate(uses) if use in (Use.RESPONSE, Use.VARIABLE))
    table = Block(SHEET, 0, 0, rows + 1, len(records.header))
    body = table.part(slice(1, None))
    page.put(table.row(0), [records.header], "header")

    cells = [[records.typed(row, column) for column in range(label_count)] for row in range(len(records))]
    cells += [[None] * label_count] * (rows - len(records))
    roles = [row[:1] for row in cells]
    page.contents.append(Content(body.column(0), "input", roles, validation=role_list(draft)))
    if label_count > 1:  # the column Sample may have been deleted
        page.put(body.part(columns=slice(1, label_count)), [row[1:] for row in cells], "label")
    texts_among_numbers = {
        (row, column - label_count): str(records.typed(row, column))
        for row, column in records.texts
        if column >= label_count
    }
    numbers = body.part(slice(len(records)), slice(label_count, None))
    page.bulk = (numbers, records.numbers[:, label_count:], texts_among_numbers)
    page.frozen = (1, 2)
    page.filtered = table
    page.flag(body.part(columns=slice(2)), IS_EXCLUDED, style.SET_ASIDE)
    page.take_rows(table.rows)

    first_variable = label_count + len(draft.responses)
    book.names["DataTable"] = table
    book.names["Roles"] = body.column(0)
    book.names["Xraw"] = body.part(columns=slice(first_variable, first_variable + uses.count(Use.VARIABLE)))
    if draft.responses:
        book.names["Responses"] = table.row(0).part(columns=slice(label_count, first_variable))
    return table
