"""A workbook of protected sheets that remembers what was typed into it."""

import io
from collections.abc import Sequence
from typing import Any

from chemometrics.reports.layout import style
from chemometrics.reports.layout.block import Block
from chemometrics.xlsx.addresses import Position
from chemometrics.xlsx.writing import new_workbook

_A4 = 9


class ProtectedBook:
    """Rows must be written in order; then the cells under an array formula need not be."""

    def __init__(self, file: io.BytesIO, title: str, sheet_names: Sequence[str]) -> None:
        self.book = new_workbook(file, title, row_by_row=True)
        self.sheets = {name: self.book.add_worksheet(name) for name in sheet_names}
        self.typed: dict[str, dict[Position, Any]] = {name: {} for name in sheet_names}
        for sheet in self.sheets.values():
            sheet.protect("", {"format_columns": True, "format_rows": True})
            sheet.set_paper(_A4)
            sheet.set_landscape()
            sheet.set_footer("&L&8&A&R&8Page &P")

    def look(self, name: str, **more: Any) -> Any:
        """A format from one of our styles."""
        return self.book.add_format(style.STYLES[name] | more)

    def put(self, sheet: str, row: int, first_column: int, cells: Sequence[Any], look: Any = None) -> None:
        """Typed cells along a row. Text stays text, and None is skipped."""
        for column, cell in enumerate(cells, first_column):
            if isinstance(cell, str):
                self.sheets[sheet].write_string(row, column, cell, look)
                self.typed[sheet][row, column] = cell
            elif cell is not None:
                self.sheets[sheet].write_number(row, column, cell, look)
                self.typed[sheet][row, column] = float(cell)

    def name(self, name: str, block: Block) -> None:
        """Define a name."""
        self.book.define_name(name, f"={block}")

    def colour(self, block: Block, condition: str, look: dict[str, Any]) -> None:
        """Give cells this look while the condition holds."""
        rule = {"type": "formula", "criteria": f"={condition}", "format": self.book.add_format(look)}
        self.sheets[block.sheet].conditional_format(*block.corners, rule)
