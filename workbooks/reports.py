"""A report within a demo."""

from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from chemometrics.files.table import Column, Table
from chemometrics.reports.layout.book import Book
from chemometrics.reports.making import add_draft, draft_of
from chemometrics.reports.selection.request import Request

Columns: TypeAlias = dict[Any, Any]


def add_demo_report(book: Book, columns: Columns, request: Request, **origin: str) -> None:
    """A heading that is a number is a wavelength."""
    table = Table(
        "",
        [
            Column(
                title if isinstance(title, str) else float(title),
                np.array(values, object if isinstance(values[0], str) else float),
            )
            for title, values in columns.items()
        ],
        ["The data are simulated."],
    )
    draft = draft_of(table, request)
    add_draft(book, replace(draft, origin=draft.origin | origin))
