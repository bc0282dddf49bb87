"""Writing laid-out pages as an .xlsx file."""

import io
import math
from collections.abc import Mapping, Sequence
from datetime import datetime
from itertools import pairwise
from typing import Any, TypeAlias

from xlsxwriter import Workbook

from chemometrics.core.progress import Progress
from chemometrics.reports.layout import charts, style
from chemometrics.reports.layout.page import Content, Page
from chemometrics.xlsx.addresses import Position, cell_address
from chemometrics.xlsx.writing import keep_stored_results, new_workbook

Values: TypeAlias = Mapping[Position, Any]

_CREATED = datetime(2026, 1, 1)  # fixed, so that the same report is the same file
_RUNNING_TEXT = ("title", "heading", "note", "hint", "caption", "sentence", "decision")
_IN_A_TABLE = ("value", "header", "ruled")
_A4 = 9
_MOST_PRINTED_COLUMNS = 30
_MOST_LANDSCAPE_ROWS = 32
_WIDEST = 28  # letters; a longer text in a table runs on, or its page sets the width


def write(
    title: str,
    pages: Sequence[Page],
    names: Mapping[str, str],
    results: Mapping[str, Values],
    progress: Progress,
) -> bytes:
    """The workbook, with the `results` that are numbers, and column widths and formats to suit them all."""
    file = io.BytesIO()
    workbook = new_workbook(file, title, created=_CREATED)
    keep_stored_results(workbook)
    formats: dict[tuple[str, str, str], Any] = {}
    for page in pages:
        progress(f"Writing {page.name}")
        _SheetWriter(workbook, page, results.get(page.name, {}), formats).write()
    for name, meaning in names.items():
        workbook.define_name(name, f"={meaning}")
    progress("Packing the workbook")
    workbook.close()
    return file.getvalue()


class _SheetWriter:
    def __init__(self, workbook: Workbook, page: Page, results: Values, formats: dict) -> None:
        self.workbook = workbook
        self.page = page
        self.results = results
        self.formats = formats
        self.sheet = workbook.add_worksheet(page.name)
        self.widths: dict[int, float] = {}
        self.text_tops: set[Position] = set()  # the first cell of each column of texts

    def write(self) -> None:
        page = self.page
        self.sheet.set_default_row(0.75 * style.ROW_PIXELS)
        # A header is aligned like the cells under it, so it comes after them.
        for content in sorted(page.contents, key=lambda content: content.look == "header"):
            if content.look not in _RUNNING_TEXT:
                self._cells(content)
        last_column = max(content.block.corners.right for content in page.contents)
        if page.prints_on_one_page:
            self.widths[0] = max(self._width(0), 24)
            self.widths[1] = max(self._width(1), 14)
            last_column = max(last_column, style.PAGE_COLUMNS - 1)
        self.widths |= page.widths
        for column in range(last_column + 1):
            self.sheet.set_column(column, column, self._width(column))
        self._running_text()
        self._charts()
        self._flags()
        self.sheet.hide_gridlines(0 if page.bulk else 2)
        if page.frozen:
            self.sheet.freeze_panes(*page.frozen)
        if page.filtered:
            self.sheet.autofilter(*page.filtered.corners)
        self._set_up_printing(last_column)

    def _charts(self) -> None:
        for (row, across), chart in zip(self.page.chart_places, self.page.charts, strict=False):
            options = {
                "x_offset": 4 + across * (style.CHART_WIDTH + 10),
                "description": chart.title,
                "object_position": 2,  # moves with the cells, but keeps its size
            }
            self.sheet.insert_chart(row, 0, charts.draw(self.workbook, chart), options)

    def _flags(self) -> None:
        for block, condition, look in self.page.flags:
            criteria = "=" + condition.replace("{cell}", cell_address(block.top, block.left))
            rule = {"type": "formula", "criteria": criteria, "format": self.workbook.add_format(look)}
            self.sheet.conditional_format(*block.corners, rule)

    def _cells(self, content: Content) -> None:
        block = content.block
        for across in range(block.columns):
            column = block.left + across
            if content.formula:
                cells = [self.results.get((block.top + down, column)) for down in range(block.rows)]
            else:
                cells = [row[across] for row in content.values]
            measured = cells
            if content.results:
                measured = [cell[:_WIDEST] for cell in cells if isinstance(cell, str)]
            self._widen(column, measured, content.look)
            formats = self._formats_down(content, column, cells)
            for row, (value, cell_format) in enumerate(zip(cells, formats, strict=True), block.top):
                self._cell(content, row, column, value, cell_format)
        if content.validation:
            self.sheet.data_validation(*block.corners, content.validation)

    def _cell(self, content: Content, row: int, column: int, value: Any, cell_format: Any) -> None:
        if content.formula and isinstance(value, bool):  # perhaps among numbers
            cell_format = self._format(content.look, style.LOGICAL, "right")
        if row in self.page.tall_rows:
            cell_format = self._format("sentence")
            self.sheet.set_row(row, 62)
        if not content.formula:
            self._typed(row, column, value, cell_format)
            return
        block = content.block
        stored = value if isinstance(value, float) else 0
        if row == block.top and column == block.left:
            self.sheet.write_array_formula(*block.corners, f"={content.formula}", cell_format, stored)
        else:
            self.sheet.write_number(row, column, stored, cell_format)

    def _formats_down(self, content: Content, column: int, cells: Sequence[Any]) -> list[Any]:
        """One for each cell of a column, in which each stretch under a header has its own."""
        formats = []
        for start, end in pairwise([0, *content.header_rows, len(cells)]):
            body_start = start + 1 if content.has_header else start
            body, header = self._stretch_formats(content, column, cells[body_start:end])
            if content.has_header:
                formats.append(header)
            formats += [body] * (end - body_start)
        return formats

    def _stretch_formats(self, content: Content, column: int, cells: Sequence[Any]) -> tuple[Any, Any]:
        """That of the cells, and that of their header."""
        numbers = [cell for cell in cells if _is_number(cell)]
        if content.look == "header":
            is_text = (content.block.top + 1, column) in self.text_tops
        else:
            is_text = not numbers and any(isinstance(cell, str) and cell for cell in cells)
        if is_text:
            self.text_tops.add((content.block.top, column))
        is_left = content.look == "label" or (is_text and content.look in _IN_A_TABLE)
        align = "left" if is_left else "right"

        is_computed = content.formula and content.look in ("value", "result")
        digits = content.number_format or (style.number_format(numbers) if is_computed else "General")
        if is_computed and not numbers and any(isinstance(cell, bool) for cell in cells):
            digits = style.LOGICAL  # for the spare rows too
        if numbers and digits.startswith("0.") and "E" not in digits:
            decimals = len(digits) - len("0.")
            longest = f"{-max(map(abs, numbers)):.{decimals}f}"
            self._widen(column, [longest], "value")
        return self._format(content.look, digits, align), self._format("header", "General", align)

    def _typed(self, row: int, column: int, value: Any, cell_format: Any) -> None:
        if isinstance(value, str) and value:
            self.sheet.write_string(row, column, value, cell_format)  # never a formula or a link
        elif isinstance(value, bool):
            self.sheet.write_boolean(row, column, value, cell_format)
        elif _is_number(value):
            self.sheet.write_number(row, column, value, cell_format)
        else:
            self.sheet.write_blank(row, column, None, cell_format)

    def _running_text(self) -> None:
        heights: dict[int, float] = {}
        for content in self.page.contents:
            if content.look not in _RUNNING_TEXT:
                continue
            block = content.block
            cell_format = self._format(content.look)
            if content.span > 1:
                self.sheet.merge_range(*block.corners.resized(1, content.span), "", cell_format)
                if content.formula:
                    self.sheet.write_formula(block.top, block.left, f"={content.formula}", cell_format, 0)
                else:
                    self._typed(block.top, block.left, content.values[0][0], cell_format)
                heights[block.top] = 32
                continue
            if content.formula:
                self.sheet.write_array_formula(*block.corners, f"={content.formula}", cell_format, 0)
                continue
            text = content.values[0][0]
            if content.look == "caption":
                letters_a_line = 1.1 * sum(map(self._width, range(block.left, block.left + block.columns)))
                lines = math.ceil(len(text) / letters_a_line)
                heights[block.top] = max(heights.get(block.top, 15), 12 * lines + 3)
                if block.columns > 1:
                    self.sheet.merge_range(*block.corners, "", cell_format)
            elif content.look == "title":
                heights[block.top] = 30
            self._typed(block.top, block.left, text, cell_format)
        for row, height in heights.items():
            self.sheet.set_row(row, height)

    def _set_up_printing(self, last_column: int) -> None:
        sheet = self.sheet
        sheet.set_paper(_A4)
        sheet.set_margins(0.4, 0.4, 0.4, 0.5)
        sheet.set_footer("&L&8&A&R&8Page &P", {"margin": 0.25})
        last_row = self.page.rows
        if last_row < _MOST_LANDSCAPE_ROWS:
            sheet.set_landscape()
        sheet.fit_to_pages(1, 1 if self.page.prints_on_one_page else 0)  # 0 is as many as it takes
        if self.page.prints_on_one_page:
            sheet.print_area(0, 0, last_row, style.PAGE_COLUMNS - 1)
        elif last_column >= _MOST_PRINTED_COLUMNS:  # whole spectra on one page's width could not be read
            sheet.print_area(0, 0, last_row, _MOST_PRINTED_COLUMNS // 2 - 1)

    def _widen(self, column: int, cells: Sequence[Any], look: str) -> None:
        longest = max((len(cell) for cell in cells if isinstance(cell, str)), default=0)
        letter_width = 1.1 if longest < 25 or look == "header" else 0.95
        needed = min(longest * letter_width + 2, 120)
        self.widths[column] = max(self._width(column), needed)

    def _width(self, column: int) -> float:
        return self.widths.get(column, style.COLUMN_WIDTH)

    def _format(self, look: str, digits: str = "General", align: str = "left") -> Any:
        key = (look, digits, align)
        if key not in self.formats:
            properties: dict[str, Any] = {"num_format": digits, "align": align}
            if align == "left" and look in _IN_A_TABLE:
                properties["indent"] = 1
            self.formats[key] = self.workbook.add_format(properties | style.STYLES[look])
        return self.formats[key]


def _is_number(cell: Any) -> bool:
    return isinstance(cell, int | float) and not isinstance(cell, bool) and math.isfinite(cell)
