"""The layout of one sheet. Things are placed in the order they are added, so that none can overlap.

Notes, settings and charts take whole rows. Blocks go side by side in a band; `below` starts a new band.
"""

import math
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np

from chemometrics.reports.layout import style
from chemometrics.reports.layout.block import Block
from chemometrics.reports.layout.charts import Chart

Labels: TypeAlias = Sequence[Any] | Block | None


@dataclass(frozen=True)
class Content:
    """What a block holds: typed `values`, or one array `formula` (without "=")."""

    block: Block
    look: str
    values: Sequence[Sequence[Any]] = ()
    formula: str = ""
    has_header: bool = False  # the formula's first row is a table's header
    number_format: str | None = None
    validation: dict[str, Any] | None = None
    results: Sequence[Sequence[Any]] = ()  # of the formula, where they are known without the engine
    header_rows: tuple[int, ...] = ()  # further headers within the formula's result
    span: int = 1  # columns merged, for one cell


class Page:
    """A sheet that is being laid out. Blocks that are given a name are entered in `names`."""

    def __init__(self, name: str, names: dict[str, Block], *, last: bool) -> None:
        self.name = name
        self.last = last
        self.contents: list[Content] = []
        self.charts: list[Chart] = []
        self.chart_places: list[tuple[int, int]] = []  # row, position across
        self.flags: list[tuple[Block, str, dict[str, Any]]] = []
        self.results: list[tuple[str | Block, str | Block, Block]] = []  # label, hint, cell
        self.bulk: tuple[Block, np.ndarray, dict[tuple[int, int], str]] | None = None  # numbers, a few texts
        self.frozen: tuple[int, int] | None = None  # rows and columns that stay in view
        self.filtered: Block | None = None  # a table with buttons to sort it in its header
        self.widths: dict[int, float] = {}  # of columns whose texts are yet to come
        self.tall_rows: Sequence[int] = ()  # whose texts wrap
        self.prints_on_one_page = False
        self.sentence_columns = style.SENTENCE_COLUMNS
        self._names = names
        self._band_top = 0
        self._next_column = 0
        self._next_row = 0

    def note(self, *paragraphs: str, look: str = "note") -> None:
        """Lines of text; `look` may also be "title" or "heading"."""
        follows_blocks = self._next_column > 0
        if follows_blocks or (look == "heading" and self._next_row > 1):
            self._next_row += 1
        for paragraph in paragraphs:
            for line in textwrap.wrap(paragraph, style.NOTE_WIDTH) or [""]:
                self._put(self._row(), 0, line, look)

    def setting(
        self,
        label: str,
        value: float | str | None,
        name: str,
        hint: str = "",
        *,
        choices: Sequence[str | float] = (),
        between: tuple[int, int] | None = None,
        as_text: bool = False,
    ) -> Block:
        """A labelled yellow cell for the user to change, which formulas call `name`."""
        rule: dict[str, Any] | None = None
        if choices:
            rule = {"validate": "list", "source": list(choices), "show_error": False}
        elif between:
            rule = {
                "validate": "integer",
                "criteria": "between",
                "minimum": between[0],
                "maximum": between[1],
            }
        cell = self._labelled_cell(label, hint, name)
        number_format = "@" if as_text else None
        self.contents.append(Content(cell, "input", [[value]], validation=rule, number_format=number_format))
        return cell

    def result(
        self,
        label: str,
        formula: str,
        hint: str | Block = "",
        *,
        name: str = "",
        number_format: str | None = None,
    ) -> Block:
        """A labelled cell with a formula."""
        cell = self._labelled_cell(label, hint, name)
        self.contents.append(Content(cell, "result", formula=formula, number_format=number_format))
        self.results.append((label, hint, cell))
        return cell

    def sentence(
        self, label: str, formula: str, *, name: str = "", apart: bool = True, look: str = "sentence"
    ) -> Block:
        """A labelled formula whose text runs across the page.

        Merged cells take no array formula, and on opening Calc renews only those and volatile ones.
        """
        if apart:
            self._next_row += 1
        row = self._row()
        self._put(row, 0, label, "label")
        return self._named(self._across(row, label, formula, look), name)

    def statement(self, label: str, text: str, *, name: str = "", look: str = "sentence") -> Block:
        """The same for a typed text."""
        cell = Block(self.name, self._row(), 1)
        self._put(cell.top, 0, label, "label")
        self.contents.append(Content(cell, look, [[text]], span=self.sentence_columns))
        return self._named(cell, name)

    def sentence_with_live_label(self, label_formula: str, formula: str) -> tuple[Block, Block]:
        """The cells of both."""
        label = Block(self.name, self._row(), 0)
        self.contents.append(Content(label, "label", formula=label_formula))
        return label, self._across(label.top, label, formula, "sentence")

    def _across(self, row: int, label: str | Block, formula: str, look: str) -> Block:
        cell = Block(self.name, row, 1)
        self.contents.append(
            Content(cell, look, formula=f"IF(NOW()>0,{formula})", span=self.sentence_columns)
        )
        self.results.append((label, "", cell))
        return cell

    def known_table(
        self, formula: str, results: Sequence[Sequence[Any]], rows: int = 0, header_rows: tuple[int, ...] = ()
    ) -> Block:
        """A function's table whose `results` are at hand, with room for at least `rows` under its header."""
        header = tuple(map(str, results[0]))
        height = max(rows, len(results) - 1)
        block = Block(self.name, self._band_top + 1, 0, height, len(header), header)
        self.contents.append(
            Content(
                block.with_header,
                "value",
                formula=formula,
                has_header=True,
                results=results,
                header_rows=header_rows,
            )
        )
        self.flag(block.with_header, "ISERROR({cell})", style.HIDDEN)
        self._next_row = block.top + block.rows
        self.below()
        return block

    def room_for_charts(self, count: int) -> None:
        """Keep rows here for the next `count` calls of `chart`, which can then use blocks further down."""
        self.below()
        if not count:
            return
        for index in range(count):
            down, across = divmod(index, style.CHARTS_ACROSS)
            self.chart_places.append((self._band_top + down * style.CHART_ROWS, across))
        charts_down = math.ceil(count / style.CHARTS_ACROSS)
        self._next_row = self._band_top + charts_down * style.CHART_ROWS - 1
        self.below()

    def chart(self, chart: Chart) -> None:
        """Put a chart in the next room that was kept for one, or else here."""
        if len(self.charts) == len(self.chart_places):
            self.room_for_charts(1)
        self.charts.append(chart)

    def array(
        self,
        title: str,
        formula: str,
        rows: int,
        header: Sequence[Any] | Block,
        labels: Labels = None,
        *,
        caption: str | None = None,
        name: str = "",
        number_format: str | None = None,
        padded: bool = False,
    ) -> Block:
        """An array formula with a column for each item of `header`, and row `labels` at its left.

        The caption shows a short formula unless another is given. An empty title joins the block to the
        one before. If `padded`, the #N/A of cells that have no value are not shown, unless all fail.
        """
        block = self.room(title, rows, header, labels, caption=_caption(formula, caption), name=name)
        self.fill(block, formula, number_format=number_format)
        if "NA()" in formula:
            self.flag(block, "ISNA({cell})", style.HIDDEN)
        elif padded:
            self._hide_padding(block)
        return block

    def room(
        self,
        title: str,
        rows: int,
        header: Sequence[Any] | Block,
        labels: Labels = None,
        *,
        caption: str = "",
        name: str = "",
    ) -> Block:
        """A block with its header, for `fill` or `put` to complete."""
        block = self._frame(title, caption, rows, header, labels, name)
        self._line(replace(block, top=block.top - 1, rows=1), header, "header")
        return block

    def fill(
        self, block: Block, formula: str | Callable[[int], str], *, number_format: str | None = None
    ) -> None:
        """One array formula, or one made for each row."""
        if isinstance(formula, str):
            self.contents.append(Content(block, "value", formula=formula, number_format=number_format))
        else:
            for row in range(block.rows):
                self.fill(block.row(row), formula(row), number_format=number_format)

    def put(self, block: Block, rows: Sequence[Sequence[Any]], look: str = "value") -> None:
        """Typed values, in a block that has its room."""
        self.contents.append(Content(block, look, rows))

    def table(
        self,
        title: str,
        formula: str,
        rows: int,
        header: Sequence[str],
        labels: Labels = None,
        *,
        caption: str | None = None,
        number_format: str | None = None,
        padded: bool = False,
    ) -> Block:
        """A function that returns its own header, of which `header` is the start, and `rows` more rows."""
        block = self._frame(title, _caption(formula, caption), rows, header, labels, "")
        self.contents.append(
            Content(block.with_header, "value", formula=formula, has_header=True, number_format=number_format)
        )
        if padded:
            self._hide_padding(block.with_header)
        return block

    def data(
        self,
        title: str,
        values: Sequence[Sequence[Any]] | np.ndarray,
        header: Sequence[Any] | Block,
        labels: Labels = None,
        *,
        caption: str = "",
        name: str = "",
        look: str = "value",
    ) -> Block:
        """Typed values: text stays text, None and NaN are blank. The look "input" invites typing."""
        rows = values.reshape(len(values), -1).tolist() if isinstance(values, np.ndarray) else values
        block = self.room(title, len(rows), header, labels, caption=caption, name=name)
        self.put(block, rows, look)
        return block

    def flag(self, block: Block, condition: str, look: dict[str, Any] = style.FLAGGED) -> None:
        """Colour cells while `condition` holds, in which {cell} is the cell itself: "{cell}=TRUE"."""
        self.flags.append((block, condition, look))

    @property
    def rows(self) -> int:
        """How many are in use."""
        return self._next_row

    def take_rows(self, count: int) -> None:
        """For blocks that were placed by hand."""
        self._next_row += count

    def below(self) -> None:
        """Start a new band, under all that is there."""
        self._band_top = self._next_row + 1
        self._next_column = 0

    def _row(self) -> int:
        self._next_row += 1
        self.below()
        return self._next_row - 1

    def _put(self, row: int, column: int, value: Any, look: str) -> None:
        self.contents.append(Content(Block(self.name, row, column), look, [[value]]))

    def _labelled_cell(self, label: str, hint: str | Block, name: str) -> Block:
        follows_another = self.contents[-1].look in ("input", "result") and not self._next_column
        if not follows_another:
            self._next_row += 1
        row = self._row()
        self._put(row, 0, label, "label")
        if isinstance(hint, Block):
            self.contents.append(Content(Block(self.name, row, 2), "hint", formula=f'IFERROR({hint}&"","")'))
        else:
            self._put(row, 2, hint, "hint")
        return self._named(Block(self.name, row, 1), name)

    def _named(self, block: Block, name: str) -> Block:
        if name:
            self._names[name] = block
        return block

    def _frame(
        self, title: str, caption: str, rows: int, header: Sequence[Any] | Block, labels: Labels, name: str
    ) -> Block:
        """Place a block's title, caption and labels, and return where its body goes."""
        top = self._band_top
        left = self._next_column
        if title and left > 0:
            left += 1  # an empty column after the block before
        body_left = left if labels is None else left + 1
        if isinstance(header, Block):
            body = Block(self.name, top + 3, body_left, rows, header.rows * header.columns)
        else:
            body = Block(self.name, top + 3, body_left, rows, len(header), tuple(map(str, header)))
        span = body.left + body.columns - left
        if title:
            self._put(top, left, title, "heading")
            span = max(span, math.ceil(len(title) / (style.COLUMN_WIDTH + 1)))
        if caption:
            self.put(Block(self.name, top + 1, left, 1, min(span, 12)), [[caption]], "caption")
        if labels is not None:
            self._put(top + 2, left, None, "header")
            self._line(Block(self.name, body.top, left, rows), labels, "label")
        self._next_column = left + span
        self._next_row = max(self._next_row, body.top + rows)
        return self._named(body, name)

    def _line(self, block: Block, items: Sequence[Any] | Block, look: str) -> None:
        """A header or labels: typed, or following other cells."""
        if isinstance(items, Block):
            source = f'IF({items}="","",{items})'
            formula = source if items.rows == block.rows else f"TRANSPOSE({source})"
            self.contents.append(Content(block, look, formula=formula))
        elif block.rows > 1:
            self.put(block, [[item] for item in items], look)
        else:
            self.put(block, [items], look)

    def _hide_padding(self, block: Block) -> None:
        area = block.corners.absolute_address
        corner = block.cell(0).corners.absolute_address
        self.flag(block, f"AND(ISNA({{cell}}),IF(ISNA({corner}),COUNT({area})>0,TRUE))", style.HIDDEN)


def _caption(formula: str, caption: str | None) -> str:
    """A formula is worth showing when it reads by names rather than addresses."""
    if caption is not None:
        return caption
    return "" if "!" in formula or len(formula) > 110 else f"={formula}"
