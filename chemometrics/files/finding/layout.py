"""Telling a table's header and body from the titles, comments and footers round them."""

import re
from collections import Counter
from dataclasses import dataclass, replace

from chemometrics.core.arrays import counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_text
from chemometrics.files.finding.second_headers import with_one_axis, with_units_joined, without_types
from chemometrics.files.finding.shape import Shape, filled_width, is_comment, is_labelled
from chemometrics.files.numerals import is_numeral
from chemometrics.files.table import Raw, Reading, Row, listed

_MOST_CHECKED = 50
_SUMMARY = re.compile(r"(grand )?totals?:?|sum:?|mean:?|average:?", re.IGNORECASE)


@dataclass
class Layout:
    header: Row | None
    body: list[Row]
    left_out: list[Row]
    notes: list[str]

    def rows_by_header(self) -> list[Row]:
        """The rows that are left out but adjoin the header and are as wide, such as units or classes."""
        if self.header is None:
            return []
        width, near = len(self.header.cells), []
        rows = {
            row.line: row
            for row in self.left_out
            if len(row.cells) >= width - 1 and not (is_comment(row) or _is_padded_setting(row))
        }
        for step in (-1, 1):
            line = self.header.line + step
            while line in rows and not is_labelled(rows[line].cells):
                near.append(Row(line, [*rows[line].cells, ""][:width]))
                line += step
        return sorted(near)

    @property
    def under_header(self) -> list[Raw]:
        """The cells of a line that was left out there, such as a row of units."""
        line = self.header.line + 1 if self.header else None
        return next((row.cells for row in self.left_out if row.line == line), [])

    def take_rows_of_text(self) -> list[Row | None]:
        """With samples in columns: the header, then further labels of the samples, such as classes."""
        if self.header is None or len(self.header.cells) < 3:
            return [self.header]
        full = [row for row in self.rows_by_header() if "" not in row.cells[1:]]
        self.left_out = [row for row in self.left_out if all(row.line != each.line for each in full)]
        return [*sorted([self.header, *full])]


def _is_padded_setting(row: Row) -> bool:
    return filled_width(row.cells) == 2 < len(row.cells) - 1 and is_numeral(row.cells[1])


def find_layout(rows: list[Row], reading: Reading, core: range, *, by_spaces: bool) -> Layout:
    """`rows` are those that are not empty. Whatever is not header or body is in `left_out`."""
    everything, rows = rows, without_types(rows)
    if by_spaces:
        rows = [*map(with_units_joined, rows)]
    shape = Shape(rows, reading, core)
    rows, notes = with_one_axis(rows, shape) if reading.header is not False else (rows, [])
    first = shape.start_of_data(rows)
    top, start = shape.head(rows, first, by_spaces)
    end = shape.end_of_data(rows, first)
    header = None if top is None else Row(rows[top].line, shape.names(rows[top]))
    body = [
        row
        for row in rows[start:end]
        if not (is_comment(row) and not shape.is_data(row)) and (top is None or row.cells != rows[top].cells)
    ]
    if not body:
        raise ChemometricsError(f"Line {rows[first].line} is a header, with no rows under it.")
    may_end_in_summary = reading.lines is None and not reading.samples_in_columns
    for row in body[-5:]:
        if may_end_in_summary and _SUMMARY.fullmatch(str(row.cells[0])):
            raise ChemometricsError(
                f'Line {row.line}, "{row.cells[0]}", looks like a summary rather than a sample. Leave it out '
                f"with --lines 1-{row.line - 1}, or keep it with --lines 1-{body[-1].line}."
            )
    if reading.lines is None:
        _check_none_dropped(rows[: start if top is None else top], shape)
    used = {row.line for row in body} | ({header.line} if header else set())
    return _squared(Layout(header, body, [row for row in everything if row.line not in used], notes))


def _check_none_dropped(above: list[Row], shape: Shape) -> None:
    """A sample that vanished among the titles could be the one that failed."""
    for row in above[-_MOST_CHECKED:]:
        if not is_comment(row) and shape.is_named_like_a_row(row):
            raise ChemometricsError(
                f'Line {row.line}, "{row.cells[0]}", looks like a row of the table, but stands '
                "above its start. "
                f"Mend it, or leave it out with --lines {row.line + 1}-."
            )


def describe(left_out: list[Row]) -> list[str]:
    """A note for each run of lines."""
    runs: list[list[Row]] = []
    for row in left_out:
        if not runs or runs[-1][-1].line + 1 != row.line:
            runs.append([])
        runs[-1].append(row)
    notes = []
    for run in runs[:10]:
        lines = f"line {run[0].line}" if len(run) == 1 else f"lines {run[0].line} to {run[-1].line}"
        texts = [" ".join(label_text(cell) for cell in row.cells if cell != "") for row in run]
        notes.append(f"left out {lines}, as not part of the table: {listed(texts, 3)}")
    rest = sum(map(len, runs[10:]))
    if rest:
        notes.append(f"left out {counted(rest, 'more such line')}")
    return notes


def _squared(layout: Layout) -> Layout:
    """Every row with the same number of cells. One that lacks a cell may lack it anywhere."""
    usual = Counter(len(row.cells) for row in layout.body).most_common(1)[0][0]
    width = max(filled_width(row.cells[:usual]) for row in layout.body)
    for line, cells in layout.body:
        if len(cells) < width or filled_width(cells) > usual:
            raise ChemometricsError(
                f"Line {line} has {counted(len(cells), 'cell')}, where the others have {usual:,}. Mend "
                "it, or check --delimiter; --lines reads part of a file."
            )
    width = max(width, min(filled_width((layout.header or layout.body[0]).cells), usual))

    def fitted(row: Row) -> Row:
        return row if len(row.cells) == width else Row(row.line, (row.cells + [""] * width)[:width])

    return replace(layout, header=layout.header and fitted(layout.header), body=[*map(fitted, layout.body)])
