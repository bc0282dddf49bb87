"""Telling a table's header and body from the titles, comments and footers round them."""

import re
from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from chemometrics.arrays import counted
from chemometrics.errors import ChemometricsError
from chemometrics.files.numerals import MISSING, is_numeral, rough_number
from chemometrics.files.table import Raw, Reading, Row, listed
from chemometrics.sheet.arguments import label_text

_SAMPLED_ROWS = 20
_SURE_AXIS = 8  # so many numbers are not in order by chance
_COMMENT = re.compile(r"#(?!N/A|NV|DIV/0!|VALUE!|REF!|NUM!|NAME\?)|//|[-=_*]{3,}$")
_UNIT = re.compile(r"[\[(].*[\])]|.*[/%°].*|[^\W\d]{0,4}[-\d]{0,2}")
_CORNER = re.compile(r"(samples?|names?|id|labels?|files?)?", re.IGNORECASE)
_SUMMARY = re.compile(r"(grand )?totals?:?|sum:?|mean:?|average:?", re.IGNORECASE)


@dataclass
class Layout:
    header: Row | None
    body: list[Row]
    left_out: list[Row] = field(default_factory=list)


def find_layout(rows: list[Row], reading: Reading, *, by_spaces: bool = False) -> Layout:
    """`rows` are those that are not empty. Whatever is not header or body is in `left_out`."""
    shape = _Shape(rows, reading)
    tests = (shape.is_full_data, shape.is_data)
    first = next((index for test in tests for index, row in enumerate(rows) if test(row)), None)
    if first is None:
        raise _no_numbers()
    top, start = shape.head(rows, first, by_spaces)
    end = len(rows)
    while end > first + 1 and shape.is_footer(rows[end - 1]):
        end -= 1
    header = None if top is None else Row(rows[top].line, shape.names(rows[top]))
    body = [
        row
        for row in rows[start:end]
        if not (_is_comment(row) and not shape.is_data(row)) and (top is None or row.cells != rows[top].cells)
    ]
    if not body:
        raise ChemometricsError(f"Line {rows[first].line} is a header, with no rows under it.")
    for row in body[-5:] if reading.lines is None and not reading.samples_in_columns else ():
        if _SUMMARY.fullmatch(str(row.cells[0])):
            raise ChemometricsError(
                f'Line {row.line}, "{row.cells[0]}", looks like a summary rather than a sample. Leave it out '
                f"with --lines 1-{row.line - 1}, or keep it with --lines 1-{body[-1].line}."
            )
    used = {row.line for row in body} | ({header.line} if header else set())
    return _squared(Layout(header, body, [row for row in rows if row.line not in used]))


def describe(left_out: list[Row], word: str = "line") -> list[str]:
    """A note for each run of lines."""
    runs: list[list[Row]] = []
    for row in left_out:
        runs[-1].append(row) if runs and runs[-1][-1].line + 1 == row.line else runs.append([row])
    notes = []
    for run in runs[:10]:
        lines = f"{word} {run[0].line}" if len(run) == 1 else f"{word}s {run[0].line} to {run[-1].line}"
        texts = [" ".join(label_text(cell) for cell in row.cells if cell != "") for row in run]
        notes.append(f"left out {lines}, as not part of the table: {listed(texts, 3)}")
    rest = sum(map(len, runs[10:]))
    return notes + [f"left out {counted(rest, f'more such {word}')}"] * bool(rest)


def _no_numbers() -> ChemometricsError:
    return ChemometricsError("It has no table of numbers. If it should have, give --delimiter or --lines.")


def _is_comment(row: Row) -> bool:
    return isinstance(row.cells[0], str) and _COMMENT.match(row.cells[0]) is not None


def _extent(cells: list[Raw]) -> int:
    return next((len(cells) - back for back, cell in enumerate(reversed(cells)) if cell != ""), 0)


def _squared(layout: Layout) -> Layout:
    """Every row with the same number of cells. One that lacks a cell may lack it anywhere."""
    usual = Counter(len(row.cells) for row in layout.body).most_common(1)[0][0]
    rows = [layout.header, *layout.body] if layout.header else layout.body
    width = max(_extent(row.cells[:usual]) for row in layout.body)
    for line, cells in layout.body:
        if len(cells) < width or _extent(cells) > usual:
            raise ChemometricsError(
                f"Line {line} has {counted(len(cells), 'cell')}, where the others have {usual:,}. Mend "
                "it, or check --delimiter; --lines reads part of a file."
            )
    width = max(width, min(_extent(rows[0].cells), usual))
    for _, cells in rows:
        cells[width:] = [""] * (width - len(cells))
    return layout


class _Shape:
    """The width and the columns of numbers that the later rows have."""

    def __init__(self, rows: list[Row], reading: Reading) -> None:
        self.reading, self.missing = reading, MISSING | set(reading.missing)
        numbered = [row for row in rows if any(map(is_numeral, row.cells))]
        numbered = [row for row in numbered if not _is_comment(row)] or numbered
        if not numbered:
            raise _no_numbers()
        counts = Counter(len(row.cells) for row in numbered)
        self.width = max(counts, key=lambda width: width * counts[width])
        full = [row for row in numbered if len(row.cells) == self.width]
        later = full[len(full) // 2 :]
        self.sample = later[:: max(1, len(later) // _SAMPLED_ROWS)]
        votes = [
            sum(map(self._vote, column)) for column in zip(*(row.cells for row in self.sample), strict=True)
        ]
        self.numeric = [place for place, vote in enumerate(votes) if vote > 0]
        self.extent = max(_extent(row.cells) for row in self.sample)

    def _vote(self, cell: Raw) -> int:
        return 0 if cell in self.missing else 1 if is_numeral(cell) else -1

    def _count(self, row: Row) -> tuple[int, int]:
        """How many numbers and how many words stand where numbers should."""
        votes = [self._vote(row.cells[place]) for place in self.numeric if place < len(row.cells)]
        return votes.count(1), votes.count(-1)

    def is_data(self, row: Row) -> bool:
        numbers, words = self._count(row)
        if _is_comment(row) and (0 in self.numeric or not re.fullmatch(r"#\S+", str(row.cells[0]))):
            return False
        return numbers > words and 2 * numbers >= len(self.numeric) and len(row.cells) >= self.extent - 1

    def is_full_data(self, row: Row) -> bool:
        """Unlike a setting in a preamble, which has one number."""
        return self.is_data(row) and 2 * self._count(row)[0] > len(self.numeric)

    def is_footer(self, row: Row) -> bool:
        filled = [cell for cell in row.cells if cell != ""]
        if len(row.cells) >= self.extent and set(filled) <= self.missing:
            return False
        is_remark = len(filled) == 1 or len(row.cells) < self.extent
        return not self.is_data(row) and (_is_comment(row) or (is_remark and not self._count(row)[0]))

    def names(self, row: Row) -> list[Raw]:
        cells = list(row.cells)
        if _is_comment(row) and cells[0] != "#":
            cells = [str(cell).lstrip("#/ ") for cell in cells]
        elif cells[0] == "#" and len(cells) > self.width:
            del cells[0]
        return [""] * (len(cells) == self.extent - 1) + cells  # R names no column of row names

    def _is_text_header(self, row: Row) -> bool:
        cells = self.names(row)
        named = Row(row.line, cells)
        if len(cells) < self.extent or _extent(cells) > self.width or str(cells[0]).endswith(("=", ":")):
            return False
        if len(row.cells) < self.extent and 0 in self.numeric and not self._first_column_counts():
            return False
        numbers, words = self._count(named)
        filled = sum(cell != "" for cell in cells)
        return (
            words > numbers
            and 2 * filled >= self.extent
            and (filled > 1 or self.extent == 1 or cells[0] == "")
        )

    def _first_column_counts(self) -> bool:
        values = np.array([rough_number(row.cells[0]) for row in self.sample])
        return self.extent > 2 and bool((values % 1 == 0).all() and (np.diff(values) > 0).all())

    def head(self, rows: list[Row], first: int, by_spaces: bool) -> tuple[int | None, int]:
        """The index of the header, if there is one, and of the body's first row."""
        start = first
        while start and self._is_sparse_data(rows[start - 1]):
            start -= 1
        if self.reading.header is False:
            return None, start
        above = [
            index
            for index in range(start)
            if not _COMMENT.fullmatch(str(rows[index].cells[0])) or rows[index].cells[0] == "#"
        ]
        plain = [index for index in above if not _is_comment(rows[index])]
        named = [index for index in (plain[-1:] + above[-1:]) if self._is_text_header(rows[index])]
        if self._is_numeric_header(rows, start, has_names=bool(named)):
            return start, start + 1
        if named:
            return self._above_units(rows, named[0]), named[0] + 1
        if len(plain) > 1 and self._is_text_header(rows[plain[-2]]) and not self._count(rows[plain[-1]])[0]:
            return plain[-2], start  # over units or dashes, for only some of the columns
        # Rows of both numbers and words: faulty samples, a header with some wavelengths, or a preamble.
        clear = len(plain)
        while (
            clear
            and len(rows[plain[clear - 1]].cells) >= self.extent
            and self._count(rows[plain[clear - 1]])[0]
        ):
            clear -= 1
        if clear < len(plain):
            if clear and self._is_text_header(rows[plain[clear - 1]]) and (self.extent > 2 or clear == 1):
                return plain[clear - 1], plain[clear]
            if self.extent > 2 or len(plain) == 1:
                return plain[clear], plain[clear] + 1
        if self.reading.header:
            return start, start + 1
        nearest = rows[plain[-1]] if plain and not by_spaces else None
        if nearest and 1 < _extent(nearest.cells) != self.extent and not any(map(is_numeral, nearest.cells)):
            raise ChemometricsError(
                f"Line {nearest.line} has {_extent(nearest.cells)} names, but the rows have "
                f"{self.extent} cells. "
                "Commas cannot both separate cells and mark decimals; if that line is a title, give "
                "--header no."
            )
        return None, start

    def _is_sparse_data(self, row: Row) -> bool:
        numbers, words = self._count(row)
        gaps = any(cell in self.missing for cell in row.cells if cell not in ("", "-", "--"))
        return len(row.cells) == self.width and not words and (numbers > 0 or gaps) and not _is_comment(row)

    def _above_units(self, rows: list[Row], nearest: int) -> int:
        """The names, if `nearest` is a row of units under them."""
        if not nearest or self.extent < 2 or not self._is_text_header(rows[nearest - 1]):
            return nearest
        units = [str(cell) for cell in rows[nearest].cells]
        has_signs = len(set(units)) < len(units) or any(re.search(r"[\[(/%°]", unit) for unit in units)
        return nearest - (
            has_signs and all(map(_UNIT.fullmatch, units)) and not _is_comment(rows[nearest - 1])
        )

    def _is_numeric_header(self, rows: list[Row], start: int, has_names: bool) -> bool:
        """Whether the first row that is mostly numbers holds wavelengths."""
        others = [row for row in rows[start + 1 : start + 1 + _SAMPLED_ROWS] if len(row.cells) == self.width]
        cells = self.names(rows[start])
        if not others or len(cells) < self.extent:
            return False
        places = [place for place in self.numeric if is_numeral(cells[place])]
        own = np.array([rough_number(cells[place]) for place in places])
        rest = np.array([[rough_number(row.cells[place]) for place in places] for row in others])
        with np.errstate(all="ignore"):
            low, high = np.fmin.reduce(rest), np.fmax.reduce(rest)
            far = np.maximum(low - own, own - high) > 10 * (high - low)
            far &= len(others) > 2 or np.abs(own) > 30 * np.maximum(-low, high)
            steps = np.diff(own)
        is_unlike = 2 * far.sum() > len(own)
        in_order = len(own) > 1 and _in_order(own)
        if (
            in_order
            and len(own) >= _SURE_AXIS
            and (is_unlike or not (has_names or any(map(_in_order, rest))))
        ):
            return True
        if has_names:
            return False
        corner = str(cells[0])
        is_corner = _CORNER.fullmatch(corner) and (corner or in_order)
        has_corner = is_corner and all(row.cells[0] not in ("", corner) for row in others)
        is_even = in_order and len(own) > 2 and bool(np.allclose(steps, steps[0]))
        if self._count(Row(0, cells))[1] or has_corner or (is_even and is_unlike) or self.reading.header:
            return True
        is_counting = len(own) > 3 and list(own) == list(range(1, len(own) + 1))
        if (is_unlike and len(own) > 1) or (is_even and len(own) >= _SURE_AXIS) or is_counting:
            raise ChemometricsError(
                f"Line {rows[start].line} may be a header of numbers or the first sample. Give --header yes "
                "or --header no."
            )
        return False


def _in_order(values: np.ndarray) -> bool:
    steps = np.diff(values)
    return bool((steps > 0).all() or (steps < 0).all())
