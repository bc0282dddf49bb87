"""Adding rows to a log that any spreadsheet may have saved since, and leaving all else in it as it is.

The rows that are there are never parsed as a whole, so that a long log is quick to add to.
"""

import re
from collections.abc import Sequence
from typing import Any

from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key
from chemometrics.hosts.workbook.calculation import MAX_UNPACKED_BYTES
from chemometrics.routine.log.layout import (
    FORMAT,
    FORMAT_NAME,
    LOG,
    MEASUREMENT,
    MOST_DRAWN,
    TRENDS,
    Row,
    headings_of,
)
from chemometrics.xlsx import patching, reading
from chemometrics.xlsx.addresses import (
    SHEET_ROWS,
    Area,
    column_index,
    column_letters,
    parse_area,
    split_sheet,
)
from chemometrics.xlsx.package import Package, as_bytes, zipped

LATEST_HEADER_ROW = 20
_ROW_END = b"</row>"
_MARK = re.compile(r"m[0-9a-f]{16}-\d+")
_TEXT = re.compile(rb">([^<]+)</[vt]>")


def check_is_log(package: Package) -> None:
    """Refuses another workbook, and a log of a later release."""
    with reading.faults_as_damage(package):
        formats = [formula for _, name, formula in reading.defined_names(package) if name == FORMAT_NAME]
        has_sheet = LOG in reading.worksheet_parts(package)
    if not has_sheet:
        raise ChemometricsError(
            f"{package.name} has no sheet named {LOG}, so it is no log. Name another file."
        )
    if formats and formats[0].isdecimal() and int(formats[0]) > FORMAT:
        raise ChemometricsError(
            f"{package.name} has format {formats[0]}, of a later release of Chemometrics. Install that one."
        )


class GrowingLog:
    """Its sheet's XML is cut in three: up to the header, the logged rows, and whatever follows them."""

    def __init__(self, content: bytes, name: str) -> None:
        self._package = package = Package(content, name, 4 * MAX_UNPACKED_BYTES)
        check_is_log(package)
        with reading.faults_as_damage(package):
            self._parts = reading.worksheet_parts(package)
            self._strings = reading.shared_strings(package)
            xml = package.parts[self._parts[LOG]]
            header_end = self._find_header(xml)
            self.marks, self._last_logged, logged_end = self._find_marks(xml, header_end)
            self._logged = xml[header_end:logged_end]
            self._header_rows = xml[:header_end].count(_ROW_END)
            self._rest = package.xml(self._parts[LOG], xml[:header_end] + xml[logged_end:])

    def _value(self, cell: Any) -> Any:
        return reading.cell_value(cell, self._strings, str)

    def _find_header(self, xml: bytes) -> int:
        end = 0
        for _ in range(LATEST_HEADER_ROW):
            end = xml.find(_ROW_END, end) + len(_ROW_END)
            if end < len(_ROW_END):
                break
            top = self._package.xml(self._parts[LOG], xml[:end] + b"</sheetData></worksheet>")
            cells = {position: self._value(cell) for position, cell in reading.cells_of(top)}
            rows = [row for (row, _), value in cells.items() if value == MEASUREMENT]
            if rows:
                self._header = rows[0]
                header = {column: value for (row, column), value in cells.items() if row == rows[0] and value}
                # The first of two that are alike is ours.
                self._columns = {label_key(value): column for column, value in reversed(header.items())}
                return end
        raise ChemometricsError(
            f"{self._package.name} has lost its column {MEASUREMENT}, which tells the rows that it has "
            "already. "
            "Put that back, or start a new log."
        )

    def _find_marks(self, xml: bytes, start: int) -> tuple[set[str], int, int]:
        """All the marks, the last row that has one, and where that row ends."""
        if xml.count(b"<c ", start) != xml.count(b'<c r="', start) or b"<c>" in xml:
            raise ChemometricsError(
                f"{self._package.name} was saved by a program whose cells cannot be added to. Open it in "
                "Excel or "
                "Calc, and save it."
            )
        letters = column_letters(self._columns[label_key(MEASUREMENT)]).encode()
        cells = re.compile(rb'<c r="' + letters + rb'(\d+)"([^>]*)(?<!/)>(.*?)</c>', re.DOTALL)
        marks = set()
        last_row, end = self._header, start
        for cell in cells.finditer(xml, start):
            text = b"".join(_TEXT.findall(cell[3])).decode()
            mark = self._strings[int(text)] if b't="s"' in cell[2] else text
            if _MARK.fullmatch(mark):
                marks.add(mark)
                last_row, end = int(cell[1]) - 1, cell.end()
        return marks, last_row, xml.index(_ROW_END, end) + len(_ROW_END) if marks else start

    def has(self, heading: str) -> bool:
        """Whether a column is headed so."""
        return label_key(heading) in self._columns

    def with_rows(self, rows: Sequence[Row]) -> bytes:
        """The file, with the rows under all that is typed on the sheet. A heading that it lacks is added."""
        with reading.faults_as_damage(self._package):
            headings = headings_of(rows)
            top = 1 + self._last_in_use([self._columns.get(label_key(heading)) for heading in headings])
            bottom = top + len(rows) - 1
            if bottom >= SHEET_ROWS:
                raise ChemometricsError(f"{self._package.name} is full. Start a new log.")
            self._add_headings([heading for heading in headings if not self.has(heading)])
            self._add_cells(rows, top)
            self._reach_down(bottom)
            pieces = as_bytes(self._rest).split(_ROW_END, self._header_rows)
            pieces[-1] = self._logged + pieces[-1]
            self._package.parts[self._parts[LOG]] = _ROW_END.join(pieces)
            self._move_trends(bottom)
            self._ask_to_recalculate()
        return zipped(self._package.parts)

    def _last_in_use(self, ours: Sequence[int | None]) -> int:
        """A formula that the user has filled down in a column of their own awaits the new rows."""
        rows = [self._last_logged]
        for (row, column), cell in reading.cells_of(self._rest):
            has_formula = cell.find("{*}f") is not None
            if column in ours if has_formula else self._value(cell) not in (None, ""):
                rows.append(row)
        return max(rows)

    def _add_headings(self, headings: Sequence[str]) -> None:
        if not headings:
            return
        # Right of every cell, since a column of the user's may have no heading.
        used = set(re.findall(rb'<c r="([A-Z]+)\d+"[^>]*(?<!/)>', self._logged + as_bytes(self._rest)))
        first = 1 + max(column_index(letters.decode()) for letters in used)
        places = {(self._header, column): heading for column, heading in enumerate(headings, first)}
        cells = patching.cells_with(self._rest, places)
        look = cells[self._header, self._columns[label_key(MEASUREMENT)]].get("s", "0")
        for (row, column), heading in places.items():
            patching.set_typed(cells[row, column], heading)
            cells[row, column].set("s", look)
            self._columns[label_key(heading)] = column

    def _add_cells(self, rows: Sequence[Row], top: int) -> None:
        values = {
            (row, self._columns[label_key(heading)]): value
            for row, cells in enumerate(rows, top)
            for heading, value in cells.items()
        }
        looks = self._looks()
        cells = patching.cells_with(self._rest, values)
        for (row, column), value in values.items():
            patching.set_typed(cells[row, column], value)
            if cells[row, column].get("s", "0") == "0" and column in looks:
                cells[row, column].set("s", looks[column])

    def _looks(self) -> dict[int, str]:
        """Each column's own format, as a spreadsheet would give it; or else that of the first logged row."""
        first_row = self._logged[: self._logged.find(_ROW_END)].decode()
        cells = re.findall(r'<c r="([A-Z]+)\d+"[^>]*? s="(\d+)"', first_row)
        looks = {column_index(letters): look for letters, look in cells}
        for stretch in self._rest.iterfind("{*}cols/{*}col"):
            if stretch.get("style", "0") != "0":
                columns = range(int(stretch.get("min")) - 1, int(stretch.get("max")))
                looks |= dict.fromkeys(columns, stretch.get("style"))
        return looks

    def _reach_down(self, bottom: int) -> None:
        """A filter, or a table that the user has made of the log, takes the new rows in."""

        def stretch(element: Any) -> None:
            area = parse_area(element.get("ref", ""))
            if area and area.top == self._header and self._last_logged <= area.bottom < bottom:
                element.set("ref", area._replace(bottom=bottom).address)

        for element in self._rest.iterfind("{*}autoFilter"):
            stretch(element)
        for part in self._linked(self._parts[LOG], "table"):
            table = self._package.xml(part)
            if table.get("totalsRowCount", "0") == "0":
                for element in (table, *table.iterfind("{*}autoFilter")):
                    stretch(element)
                self._package.put(part, table)

    def _linked(self, part: str, kind: str) -> list[str]:
        if Package.links_part(part) not in self._package.parts:
            return []
        return [target for its_kind, target in self._package.links(part).values() if its_kind == kind]

    def _move_trends(self, bottom: int) -> None:
        top = max(self._header + 1, bottom + 1 - MOST_DRAWN)
        drawings = self._linked(self._parts[TRENDS], "drawing") if TRENDS in self._parts else []
        for part in (chart for drawing in drawings for chart in self._linked(drawing, "chart")):
            chart = self._package.xml(part)
            for cells in chart.xpath("//*[local-name()='cat' or local-name()='val']/*/*[local-name()='f']"):
                sheet, address = split_sheet(cells.text or "")
                area = parse_area(address)
                if sheet == LOG and area and area.left == area.right:
                    cells.text = f"{LOG}!{Area(top, area.left, bottom, area.left).absolute_address}"
                    for copy in list(cells.itersiblings()):  # of the old cells; a spreadsheet makes it anew
                        copy.getparent().remove(copy)
            self._package.put(part, chart)

    def _ask_to_recalculate(self) -> None:
        """The user's own formulas have results that are older than the new rows."""
        part = self._package.workbook_part
        book = self._package.xml(part)
        for settings in book.iterfind("{*}calcPr"):
            settings.set("fullCalcOnLoad", "1")
        self._package.put(part, book)
