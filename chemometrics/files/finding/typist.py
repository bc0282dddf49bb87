"""Whether a column holds numbers or text, and why a cell among numbers is none."""

import re
from collections.abc import Sequence

import numpy as np

from chemometrics.core.arrays import check_size, counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key, label_text
from chemometrics.files import numerals
from chemometrics.files.finding.body import Body, has_codes, plain_or_missing
from chemometrics.files.table import Column, Raw, Reading, Row, text_column

_DRESSED = re.compile(r"[(<>~]? ?[-+]?\d*[.,]\d+ ?([-)]|[^\W\d]{1,4}(/\w+)?)?")  # <0.1, (2.5), 3.1 mg/L


class Typist:
    def __init__(self, reading: Reading, mark: str) -> None:
        self.mark = mark
        self.missing = numerals.MISSING.union(reading.missing)
        self.labels = set(map(label_key, reading.labels))
        self.notes: list[str] = []

    def down(self, header: Row | None, body: Body) -> list[Column]:
        check_size(body.height + 1, body.width, "The table")
        columns = []
        for place, cell in enumerate(header.cells if header else [""] * body.width):
            if cell == "" and not body.is_filled(place):
                continue
            name = self._name(cell, place + 1)
            is_label = self._is_label(name) or (isinstance(name, str) and body.has_codes(place))
            values = None if is_label else body.numbers(place)
            columns.append(
                self._column(name, body.cells(place), body.lines) if values is None else Column(name, values)
            )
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
        return [
            text_column("Sample", names),
            *(
                self._column(
                    self._name(row.cells[first], place), row.cells[first + 1 :], [row.line] * samples
                )
                for place, row in enumerate(body, 2)
            ),
        ]

    def _name(self, cell: Raw, place: int) -> Raw:
        value = numerals.number(cell, self.mark)
        if value is None and numerals.is_numeral(cell):
            value = numerals.rough_number(cell)  # a header may keep points above decimal commas
        if value is None or value != value:
            return " ".join(str(cell).split()) or f"Column {place}"
        return value

    def _is_label(self, name: Raw) -> bool:
        return bool(self.labels) and label_key(name) in self.labels

    def _column(self, name: Raw, cells: Sequence[Raw], lines: Sequence[int]) -> Column:
        if self._is_label(name) or (isinstance(name, str) and has_codes(cells)):
            return text_column(name, [*map(label_text, cells)])
        plain = plain_or_missing(cells, self.mark, self.missing)
        if plain is not None:
            return Column(name, plain)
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
        if any(str(cell).endswith("%") for cell in cells):
            self.notes.append(f"the percentages in {label_text(name)} are read as fractions")
        return Column(name, np.array(values, dtype=float))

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
