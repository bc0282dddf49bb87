"""Whether a column holds numbers or text, and why a cell among numbers is none."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from chemometrics.core.arrays import Floats, check_size, counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import AS_REPORTED, label_key, label_text
from chemometrics.files import numerals, results
from chemometrics.files.column_units import AS_FRACTIONS, FRACTIONS, units_among
from chemometrics.files.finding.body import Body, has_codes, has_versions, plain_or_missing
from chemometrics.files.headings import is_identifier
from chemometrics.files.table import Choice, Column, Raw, Reading, Row, text_column

_DRESSED = re.compile(r"[(<>~]? ?[-+]?\d*[.,]\d+ ?([-)]|[^\W\d]{1,4}(/\w+)?)?")  # <0.1, (2.5), 3.1 mg/L
_UNITS_OF_SIGNS = {None: (AS_FRACTIONS,), "number": ("%",), "fraction": (FRACTIONS,)}


class Typist:
    def __init__(self, reading: Reading, mark: str) -> None:
        self.reading = reading
        self.mark = mark
        self.missing = numerals.MISSING.union(reading.missing)
        self.labels = set(map(label_key, reading.labels))
        self.notes: list[str] = []

    def down(self, header: Row | None, body: Body) -> list[Column]:
        check_size(body.height + 1, body.width, "The table")
        columns: list[Column] = []
        for place, cell in enumerate(header.cells if header else [""] * body.width):
            if cell == "" and not body.is_filled(place):
                continue
            name = self._name(cell, place + 1)
            is_label = self._is_label(name) or (isinstance(name, str) and body.has_codes(place))
            if is_identifier(name) and has_versions(body.cells(place)):
                columns.append(text_column(name, [*map(label_text, body.cells(place))]))
                continue
            values = None if is_label else body.numbers(place)
            if values is None:
                columns += self._columns(name, body.cells(place), body.lines, is_first=not columns)
            else:
                columns.append(Column(name, values))
        return columns

    def across(self, header: Row | None, body: list[Row], source: str) -> list[Column]:
        """The first filled column names the variables, and the header the samples."""
        width = len(body[0].cells)
        first = next(place for place in range(width) if any(row.cells[place] != "" for row in body))
        samples = width - first - 1
        if not samples:
            raise ChemometricsError("With --samples-in-columns, the first column must name the variables.")
        check_size(samples + 1, len(body) + 1, "The table")
        names = [f"{source} {place + 1}" for place in range(samples)] if samples > 1 else [source]
        if header and samples > 1:
            names = [label_text(cell) for cell in header.cells[first + 1 :]]
        columns = [text_column("Sample", names)]
        for place, row in enumerate(body, 2):
            columns += self._columns(
                self._name(row.cells[first], place), row.cells[first + 1 :], [row.line] * samples
            )
        return columns

    def _name(self, cell: Raw, place: int) -> Raw:
        value = numerals.number(cell, self.mark)
        if value is None and numerals.is_numeral(cell):
            value = numerals.rough_number(cell)  # a header may keep points above decimal commas
        if value is None or value != value:
            return " ".join(str(cell).split()) or f"Column {place}"
        return value

    def _is_label(self, name: Raw) -> bool:
        return bool(self.labels) and label_key(name) in self.labels

    def _columns(
        self, name: Raw, cells: Sequence[Raw], lines: Sequence[int], *, is_first: bool = False
    ) -> list[Column]:
        """The column, and after it any results beyond a limit as they were reported."""
        if self._is_label(name) or (isinstance(name, str) and has_codes(cells)):
            return [text_column(name, [*map(label_text, cells)])]
        plain = plain_or_missing(cells, self.mark, self.missing)
        if plain is not None:
            return [Column(name, plain)]
        parts = [None if cell in self.missing else results.taken_apart(cell) for cell in cells]
        present = [part for part in parts if part]
        # 1 h, 2 h, ... at the start of a table name its rows.
        are_names = is_identifier(name) or (
            is_first and all(part.unit and str(part.numeral).isdecimal() for part in present)
        )
        are_grades = {part.side for part in present} == {"<", ">"}
        if are_names or are_grades or 2 * len(present) <= sum(cell not in self.missing for cell in cells):
            return [self._column(name, cells, lines)]
        self._check_one_unit(label_text(name), cells, parts, lines)
        column = self._column(
            name, [part.numeral if part else cell for part, cell in zip(parts, cells, strict=True)], lines
        )
        if not (column.units or column.is_text):
            column = replace(column, units=units_among(part.unit for part in present))
        sides = {row: part.side for row, part in enumerate(parts) if part and part.side}
        return (
            self._with_replacements(column, sides, cells, lines) if sides and not column.is_text else [column]
        )

    def _check_one_unit(
        self, name: str, cells: Sequence[Raw], parts: list[results.Result | None], lines: Sequence[int]
    ) -> None:
        first_rows: dict[str, int] = {}
        for row, part in enumerate(parts):
            if part and (part.unit or not part.side):
                first_rows.setdefault(part.unit.replace(" ", ""), row)
        if len(first_rows) > 1:
            one, other = (f'"{cells[row]}" in line {lines[row]}' for row in list(first_rows.values())[:2])
            raise ChemometricsError(
                f"{name} has {one}, but {other}. Give them all one unit, or if these are names, "
                f'give --labels "{name}".'
            )
        if any(first_rows):
            self.notes.append(
                f"the cells of {name} are read as numbers, without their unit {next(iter(first_rows))}"
            )

    def _with_replacements(
        self, column: Column, sides: dict[int, str], cells: Sequence[Raw], lines: Sequence[int]
    ) -> list[Column]:
        treatment = self.reading.censored
        first = min(sides)
        count = counted(len(sides), "result")
        if treatment is None:
            raise Choice(
                f'Line {lines[first]} has "{cells[first]}" among the numbers of {column.title}, '
                f"which has {count} "
                "beyond a limit. Say what such a result becomes: --censored half (half of a lower limit), "
                "--censored limit, --censored zero or --censored missing.",
                "--censored",
            )
        values = column.values.copy()
        for row, side in sides.items():
            values[row] = results.replacement(values[row], side, treatment)
        self.notes.append(
            f"{column.title} has {count} beyond a limit, such as {cells[first]} (--censored {treatment})"
        )
        reported = [str(cell) if row in sides else "" for row, cell in enumerate(cells)]
        kept = [text_column(column.title + AS_REPORTED, reported)] if isinstance(column.name, str) else []
        return [replace(column, values=values), *kept]

    def _column(self, name: Raw, cells: Sequence[Raw], lines: Sequence[int]) -> Column:
        values = [np.nan if cell in self.missing else numerals.number(cell, self.mark) for cell in cells]
        wrong = [place for place, value in enumerate(values) if value is None]
        words = [place for place in wrong if not numerals.is_numeral(cells[place])]
        numbers = sum(cell not in self.missing for cell in cells) - len(words)
        is_measured = isinstance(name, float) or 2 * sum(
            bool(_DRESSED.fullmatch(str(cell))) for cell in cells
        ) > len(cells)
        if len(words) > numbers and not is_measured:
            if numbers > 0:
                self.notes.append(
                    f"{label_text(name)} is read as text, though it has {counted(numbers, 'number')}"
                )
            return text_column(name, [*map(label_text, cells)])
        if wrong:
            raise self._refusal(label_text(name), cells[wrong[0]], lines[wrong[0]])
        as_asked = self._with_percentages(label_text(name), np.array(values, float), cells, lines)
        has_signs = any(str(cell).endswith("%") for cell in cells)
        return Column(name, as_asked, units=_UNITS_OF_SIGNS[self.reading.percent] if has_signs else ())

    def _with_percentages(
        self, name: str, values: Floats, cells: Sequence[Raw], lines: Sequence[int]
    ) -> Floats:
        """The values have them as fractions."""
        has_sign = np.array([str(cell).endswith("%") for cell in cells])
        if not has_sign.any():
            return values
        if self.reading.percent == "number":
            self.notes.append(f"the percentages in {name} are read without their sign")
            bare = [numerals.number(str(cell).rstrip("% "), self.mark) for cell in cells]
            return np.where(has_sign, np.array(bare, float), values)
        lacks_sign = ~has_sign & (np.abs(values) > 0)
        if lacks_sign.any() and self.reading.percent is None:
            one, other = (
                f'"{label_text(cells[row])}" in line {lines[row]}'
                for row in (int(has_sign.argmax()), int(lacks_sign.argmax()))
            )
            raise Choice(
                f"{name} has {one}, but {other}. Give --percent number if both are percentages, or "
                "--percent fraction to divide those with the sign by 100.",
                "--percent",
            )
        self.notes.append(f"the percentages in {name} are read as fractions")
        return values

    def _refusal(self, name: str, cell: Raw, line: int) -> ChemometricsError:
        start = f'Line {line} has "{str(cell)[:40]}" among the numbers of {name}'
        if numerals.number(cell, "," if self.mark == "." else ".") is not None:
            mark = "point" if self.mark == "." else "comma"
            return ChemometricsError(
                f"{start}, which are read with a decimal {mark}. Mend it, or check --decimal."
            )
        return ChemometricsError(
            f'{start}. If it means no value, give --missing "{str(cell)[:40]}"; if these are names, '
            f'--labels "{name}"; to read part of the file, --lines.'
        )
