"""From rows of cells to columns of numbers or text."""

from collections.abc import Iterator

from chemometrics.core.arrays import counted
from chemometrics.files import numerals, results
from chemometrics.files.column_units import with_units_around
from chemometrics.files.combining.stacking import of_spectra
from chemometrics.files.finding import in_columns, long_form
from chemometrics.files.finding.body import Body, in_bulk
from chemometrics.files.finding.grid import Grid
from chemometrics.files.finding.layout import Layout, describe, find_layout
from chemometrics.files.finding.orientation import looks_turned
from chemometrics.files.finding.typist import Typist
from chemometrics.files.formats.text import Text
from chemometrics.files.markers import without_markers
from chemometrics.files.part import Part
from chemometrics.files.table import Raw, Reading, Row, Table


def as_table(rows: list[Row], source: str, reading: Reading) -> Table:
    """From a spreadsheet's cells."""
    return without_markers(as_part(rows, source, reading)).table()


def as_part(
    rows: list[Row], source: str, reading: Reading, text: Text | None = None, *, one_of_many: bool = False
) -> Part:
    filled = [row for row in rows if any(cell != "" for cell in row.cells)]
    delimiter, core, bulk = (text.delimiter, text.core, text.bulk) if text else (None, range(0), None)
    layout = find_layout(filled, reading, core, by_spaces=delimiter == " ")
    mark = reading.decimal or numerals.decimal_mark(_numerals(layout), delimiter)
    body = in_bulk(layout.body, mark, reading, bulk) if bulk else Body(layout.body, mark, reading)
    if body is None:
        whole = text.without_bulk() if text else None
        return as_part(whole.rows if whole else rows, source, reading, whole, one_of_many=one_of_many)
    notes = [f"header in line {layout.header.line}" if layout.header else "no header", *layout.notes]
    if mark == ",":
        notes.append("decimal commas")
    part = _oriented(layout, body, source, reading, one_of_many)
    within = range(body.lines[0], body.lines[-1])
    empty = sum(row.line in within for row in rows) - sum(row.line in within for row in filled)
    notes += part.notes
    if empty:
        notes.append(f"skipped {counted(empty, 'empty line')}")
    part.notes = notes + describe(layout.left_out)
    return part


def _numerals(layout: Layout) -> Iterator[tuple[int, Raw]]:
    """Every cell with its line; and last the numbers within such as <0,1, since a label may look like one."""
    for row in [*layout.body, *filter(None, [layout.header])]:
        yield from ((row.line, cell) for cell in row.cells)
    for row in layout.body:
        for cell in row.cells:
            has_mark = isinstance(cell, str) and ("." in cell or "," in cell)
            if has_mark and (result := results.taken_apart(cell)) and (result.side or result.unit):
                yield row.line, result.numeral


def _oriented(layout: Layout, body: Body, source: str, reading: Reading, one_of_many: bool) -> Part:
    grid, typist, is_told = Grid(layout, body), Typist(reading, body.mark), reading.samples_in_columns
    notes: list[str] = []
    if is_told is not False and (found := long_form.spectra(grid)):
        form = "spectra under each other"
    elif is_told or (is_told is None and looks_turned(grid, reading, one_of_many)):
        found, form = in_columns.spectra(grid, reading, notes), "spectra in columns"
    else:
        columns = with_units_around(typist.down(layout.header, body), layout.under_header)
        return Part.of(source, columns, notes=typist.notes, has_header=bool(layout.header))
    if found:
        part = of_spectra(found, source, reading)
    else:
        header, *labels = layout.take_rows_of_text()
        columns = typist.across(header, [*filter(None, labels), *body.rows], source)
        has_own_names = bool(header) or len(columns[0].values) == 1
        part = Part.of(source, columns, notes=typist.notes, is_turned=True, has_own_names=has_own_names)
    if is_told is None:
        guess = "one spectrum" if part.rows == 1 else form
        notes.insert(0, f"{guess} (if it is a table, give --samples-in-rows)")
    part.notes[:0] = notes
    return part
