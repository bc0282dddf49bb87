"""What a table's rows look like, by which its header and the lines round it are known."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from chemometrics.core.arrays import is_monotonic
from chemometrics.core.errors import ChemometricsError
from chemometrics.files import results
from chemometrics.files.headings import are_units, is_axis, is_identifier
from chemometrics.files.numerals import MISSING, is_numeral, rough_number
from chemometrics.files.table import Raw, Reading, Row

_SAMPLED_ROWS, _LONGEST_PREAMBLE = 20, 500
_WIDEST_DRESSED = 200
_SURE_AXIS = 8  # so many numbers are not in order by chance
_COMMENT = re.compile(r"#(?!N/A|NV|DIV/0!|VALUE!|REF!|NUM!|NAME\?)|//|[-=_*]{3,}$")
_UNIT = re.compile(r"[\[(].*[\])]|.*[/%°].*|[^\W\d]{0,4}[-\d]{0,2}")
_MARKER = re.compile(r"(?i)\W*(xy|begin.*|spectr\w+ )?data\W*")
_SETTING = re.compile(
    r"(?i)\b(scans|gain|averag\w+|integration|exposure|resolution|n?points|pixels|boxcar|smoothing|slit|"
    r"temperature|humidity|version|serial|checksum|duration|laser|count)\b"
)
_CORNER = re.compile(r"(samples?|names?|id|labels?|files?)?", re.IGNORECASE)


def no_numbers() -> ChemometricsError:
    return ChemometricsError("It has no table of numbers. If it should have, give --delimiter or --lines.")


def is_comment(row: Row) -> bool:
    return isinstance(row.cells[0], str) and _COMMENT.match(row.cells[0]) is not None


def filled_width(cells: list[Raw]) -> int:
    return next((len(cells) - back for back, cell in enumerate(reversed(cells)) if cell != ""), 0)


def is_labelled(cells: list[Raw]) -> bool:
    """It starts as a setting does: "Gain:", "Gain = 4" or "Molar mass : 18"."""
    return str(cells[0]).endswith((":", "=")) or ":" in cells[:4] or "=" in cells[:4]


def _is_beyond(cell: Raw) -> bool:
    result = results.taken_apart(cell) if str(cell)[:1] in "<>≤≥" else None
    return result is not None


def _with_dressed_rows(numbered: list[Row], rows: list[Row], core: range) -> list[Row]:
    """In a narrow lab sheet, most rows may have no bare number."""
    if core or 2 * len(numbered) > len(rows) or len(rows[-1].cells if rows else ()) > _WIDEST_DRESSED:
        return numbered
    dressed = [
        row
        for row in rows
        if len(row.cells) == len(rows[-1].cells) and any(map(results.is_result, row.cells))
    ]
    return dressed if 2 * len(dressed) >= len(rows) else numbered


def _form(cell: Raw) -> str:
    return re.sub(r"\d+", "0", str(cell)[:60]).casefold()


def _usual_form(cells: Sequence[Raw]) -> str:
    """That of names which differ in their numbers alone; "" if they are not such."""
    form, count = Counter(map(_form, cells)).most_common(1)[0]
    is_numbered = "0" in form and len(set(cells)) > 1
    return form if is_numbered and count >= 0.8 * len(cells) else ""


class Shape:
    """The width and the columns of numbers that the later rows have."""

    def __init__(self, rows: list[Row], reading: Reading, core: range) -> None:
        self.reading, self.missing = reading, MISSING.union(reading.missing)
        numbered = [row for row in rows if (not core or row.line in core) and any(map(is_numeral, row.cells))]
        numbered = _with_dressed_rows(numbered, rows, core)
        numbered = [row for row in numbered if not is_comment(row)] or numbered
        if not numbered:
            raise no_numbers()
        counts = Counter(len(row.cells) for row in numbered)
        self.width = max(counts, key=lambda width: width * counts[width])
        full = [row for row in numbered if len(row.cells) == self.width]
        later = full[len(full) // 2 :]
        self.sample = later[:: max(1, len(later) // _SAMPLED_ROWS)]
        self._counts: dict[tuple[int, int], tuple[int, int]] = {}
        columns = list(zip(*(row.cells for row in self.sample), strict=True))
        self._units = {place: unit for place, cells in enumerate(columns) if (unit := self._unit_of(cells))}
        self._censored = {place for place, cells in enumerate(columns) if any(map(_is_beyond, cells))}
        self.numeric = [
            place for place, cells in enumerate(columns) if sum(self._vote(cell, place) for cell in cells) > 0
        ]
        self.extent = max(filled_width(row.cells) for row in self.sample)
        self._name_forms = {
            place: form
            for place, cells in enumerate(columns[:3])
            if place not in self.numeric and (form := _usual_form(cells))
        }

    def _unit_of(self, cells: Sequence[Raw]) -> str:
        if is_numeral(cells[0]):
            return ""
        return results.one_unit([cell for cell in cells if cell not in self.missing and not _is_beyond(cell)])

    def _vote(self, cell: Raw, place: int) -> int:
        if cell in self.missing:
            return 0
        if is_numeral(cell) or (place in self._censored and _is_beyond(cell)):
            return 1
        return 1 if place in self._units and results.one_unit([cell]) else -1

    def is_named_like_a_row(self, row: Row) -> bool:
        """It is as wide as the rows, and has a name such as B0 where they have B17 and B18."""
        if filled_width(row.cells) < max(self.extent, 2) or filled_width(row.cells) > self.width:
            return False
        return any(_form(row.cells[place]) == form for place, form in self._name_forms.items())

    def _stands_for_results(self, row: Row) -> bool:
        """Where numbers should stand it has such as 12.4* or n.d., and no other words."""
        stated = [row.cells[place] for place in self.numeric if row.cells[place] not in self.missing]
        return not all(map(is_numeral, stated)) and all(map(results.stands_for_result, stated))

    def _is_faulty_row(self, rows: list[Row], index: int) -> bool:
        """Whether a line with words for results is yet a sample, and no header."""
        row = rows[index]
        if self.is_named_like_a_row(row):
            return True
        has_header = index > 0 and self._is_text_header(rows[index - 1]) and not is_comment(rows[index - 1])
        if (
            not has_header
            or len(row.cells) < self.extent
            or is_identifier(row.cells[0])
            or is_axis(row.cells[0])
        ):
            return False
        is_blank = all(row.cells[place] in self.missing for place in self.numeric)
        if self._stands_for_results(row) or (is_blank and row.cells[0] != ""):
            return True
        is_under_names = is_identifier(rows[index - 1].cells[0]) and row.line == rows[index - 1].line + 1
        return (
            is_under_names
            and row.cells[0] != ""
            and self._above_units(rows, index) == index
            and self.extent < 4
        )

    def _count(self, row: Row) -> tuple[int, int]:
        """How many numbers and how many words stand where numbers should."""
        key = row.line, len(row.cells)
        if key not in self._counts:
            votes = [self._vote(row.cells[place], place) for place in self.numeric if place < len(row.cells)]
            self._counts[key] = votes.count(1), votes.count(-1)
        return self._counts[key]

    def is_data(self, row: Row) -> bool:
        numbers, words = self._count(row)
        if is_comment(row) and (0 in self.numeric or not re.fullmatch(r"#\S+", str(row.cells[0]))):
            return False
        is_filled = numbers > words and 2 * numbers >= len(self.numeric)
        return is_filled and len(row.cells) >= self.extent - 1 and not self._is_setting(row)

    def _is_setting(self, row: Row) -> bool:
        """Such as "Scans: 32", unless the samples' own names look so; or "Scans, 32" out of place."""
        if is_labelled(row.cells):
            return not any(is_labelled(each.cells) for each in self.sample)
        is_pair = filled_width(row.cells) == 2 and is_numeral(row.cells[1]) and not is_numeral(row.cells[0])
        is_misplaced = self.extent > 3 or (0 in self.numeric and not self.reading.samples_in_columns)
        return is_pair and is_misplaced and _SETTING.search(str(row.cells[0])) is not None

    def is_full_data(self, row: Row) -> bool:
        """Unlike a setting in a preamble, which has one number."""
        return self.is_data(row) and 2 * self._count(row)[0] > len(self.numeric)

    def start_of_data(self, rows: list[Row]) -> int:
        """The first row of numbers, but for those that a preamble has by chance above the table's head."""
        tests = (self.is_full_data, self.is_data)
        first = next((index for test in tests for index, row in enumerate(rows) if test(row)), None)
        if first is None:
            raise no_numbers()
        fitting, is_headed = 0, first > 0 and self._is_text_header(rows[first - 1])
        for index, (row, below) in enumerate(pairwise(rows[first : first + _LONGEST_PREAMBLE]), first):
            if row.line >= self.sample[0].line or fitting > 2:
                break
            fitting += (
                self.is_full_data(row)
                and self.extent <= len(row.cells)
                and filled_width(row.cells) <= self.width
                and not self._count(row)[1]
            )
            if self._count(row)[0] or not self.is_full_data(below) or row.cells == rows[first - 1].cells:
                continue
            is_head = self._is_text_header(row) and not is_comment(row)
            if _MARKER.fullmatch(" ".join(map(str, row.cells))) or (
                is_head
                and (
                    not fitting
                    or (is_axis(row.cells[0]) and not (is_headed and is_axis(rows[first - 1].cells[0])))
                )
            ):
                first, fitting, is_headed = index + 1, 0, is_head
        return first

    def end_of_data(self, rows: list[Row], first: int) -> int:
        """Once a footer has begun it takes all the rest, if that has no row of the table."""
        last = len(rows) - 1
        while last > first and not self._is_own(rows[last]):
            last -= 1
        trailing = range(last + 1, len(rows))
        return next((index for index in trailing if self._is_footer(rows[index], rows[index - 1])), len(rows))

    def _is_own(self, row: Row) -> bool:
        numbers, words = self._count(row)
        return self.is_data(row) or (
            numbers > words
            and len(row.cells) >= self.extent
            and not is_comment(row)
            and not self._is_setting(row)
        )

    def _is_footer(self, row: Row, above: Row) -> bool:
        filled = [cell for cell in row.cells if cell != ""]
        if len(row.cells) >= self.extent and set(filled) <= self.missing:
            return False
        if len(row.cells) >= self.extent and self._stands_for_results(row):
            return False
        is_remark = len(filled) == 1 or len(row.cells) < self.extent
        is_stub = 2 * len(row.cells) < self.extent and row.line > above.line + 1
        if is_comment(row) or self._is_setting(row) or is_stub or (is_remark and not self._count(row)[0]):
            return True
        # A word where an axis has its numbers, and no sample could have its name.
        is_worded = re.fullmatch(r"[^\W\d]{3}\D*", str(row.cells[0])) and row.cells[0] not in self.missing
        is_apart = row.line > above.line + 1 or self._has_steps_of_an_axis()
        return (
            bool(is_worded)
            and 0 in self.numeric
            and is_apart
            and not self.reading.samples_in_columns
            and self._has_ordered_start()
        )

    def _first_steps(self) -> np.ndarray:
        values = np.array([rough_number(row.cells[0]) for row in self.sample])
        return np.diff(values) / np.diff([row.line for row in self.sample])

    def _has_ordered_start(self) -> bool:
        steps = self._first_steps()
        return len(steps) > 2 and bool((steps > 0).all() or (steps < 0).all())

    def _has_steps_of_an_axis(self) -> bool:
        steps = self._first_steps()
        return len(steps) > 2 and steps[0] != 1 and bool(np.allclose(steps, steps[0], rtol=0.2, atol=0))

    def names(self, row: Row) -> list[Raw]:
        cells = list(row.cells)
        if is_comment(row) and cells[0] != "#":
            cells = [str(cell).lstrip("#/ ") for cell in cells]
        elif cells[0] == "#" and len(cells) > self.width:
            del cells[0]
        if len(cells) == self.extent - 1:  # R names no column of row names
            cells.insert(0, "")
        return cells

    def _is_text_header(self, row: Row) -> bool:
        cells = self.names(row)
        named = Row(-row.line, cells)
        if len(cells) < self.extent or filled_width(cells) > self.width or is_labelled(cells):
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
        while start and (self._is_sparse_data(rows[start - 1]) or self._is_faulty_row(rows, start - 1)):
            start -= 1
        if self.reading.header is False:
            return None, start
        above = [
            index
            for index in range(start)
            if not _COMMENT.fullmatch(str(rows[index].cells[0])) or rows[index].cells[0] == "#"
        ]
        plain = [index for index in above if not is_comment(rows[index])]
        named = [index for index in (plain[-1:] + above[-1:]) if self._is_text_header(rows[index])]
        if self._is_numeric_header(rows, start, has_names=bool(named)):
            return start, start + 1
        if named:
            return self._above_units(rows, named[0]), named[0] + 1
        if len(plain) > 1 and self._is_text_header(rows[plain[-2]]) and self._could_be_units(rows[plain[-1]]):
            return plain[-2], start  # over units or dashes, for only some of the columns
        # Rows of both numbers and words: faulty samples, a header with some wavelengths, or a preamble.
        clear = len(plain)
        while (
            clear
            and len(rows[plain[clear - 1]].cells) >= self.extent
            and self._count(rows[plain[clear - 1]])[0]
            and not self._is_setting(rows[plain[clear - 1]])
        ):
            clear -= 1
        if clear < len(plain):
            if clear and self._is_text_header(rows[plain[clear - 1]]) and (self.extent > 2 or clear == 1):
                return plain[clear - 1], plain[clear]
            if self.extent > 2 or len(plain) == 1:
                return plain[clear], plain[clear] + 1
        if self.reading.header:
            return start, start + 1
        if plain and not by_spaces:
            self._check_is_title(rows[plain[-1]])
        return None, start

    def _could_be_units(self, row: Row) -> bool:
        return not self._count(row)[0] and filled_width(row.cells) <= self.width

    def _check_is_title(self, nearest: Row) -> None:
        is_setting = is_labelled(nearest.cells) or any(map(is_numeral, nearest.cells))
        if 1 < filled_width(nearest.cells) != self.extent and not is_setting:
            raise ChemometricsError(
                f"Line {nearest.line} has {filled_width(nearest.cells)} names, but the rows have "
                f"{self.extent} cells. Commas cannot both separate cells and mark decimals; if that line "
                "is a title, give --header no."
            )

    def _is_sparse_data(self, row: Row) -> bool:
        numbers, words = self._count(row)
        gaps = any(cell in self.missing for cell in row.cells if cell not in ("", "-", "--"))
        is_aside = is_comment(row) or self._is_setting(row)
        return len(row.cells) == self.width and not words and (numbers > 0 or gaps) and not is_aside

    def _above_units(self, rows: list[Row], nearest: int) -> int:
        """The names, if `nearest` is a row of units under them."""
        if not nearest or self.extent < 2 or not self._is_text_header(rows[nearest - 1]):
            return nearest
        units = [str(cell) for cell in rows[nearest].cells]
        has_signs = len(set(units)) < len(units) or any(re.search(r"[\[(/%°]", unit) for unit in units)
        is_unitary = (has_signs and all(map(_UNIT.fullmatch, units))) or are_units(rows[nearest].cells)
        return nearest - (is_unitary and not is_comment(rows[nearest - 1]))

    def _is_numeric_header(self, rows: list[Row], start: int, has_names: bool) -> bool:
        """Whether the first row that is mostly numbers holds wavelengths."""
        others = [row for row in rows[start + 1 : start + 1 + _SAMPLED_ROWS] if len(row.cells) == self.width]
        cells = self.names(rows[start])
        if not others or len(cells) < self.extent or (has_names and self.extent < 3):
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
        in_order = len(own) > 1 and is_monotonic(own)
        if (
            in_order
            and len(own) >= _SURE_AXIS
            and (is_unlike or not (has_names or any(map(is_monotonic, rest))))
        ):
            return True
        corner, has_words = str(cells[0]), self._count(Row(-rows[start].line, cells))[1] > 0
        is_corner = _CORNER.fullmatch(corner) and (corner or in_order)
        is_corner = is_corner and (is_unlike or not (has_names or 0 in self.numeric))
        is_even = in_order and len(own) > 2 and bool(np.allclose(steps, steps[0]))
        if (is_corner and all(row.cells[0] not in ("", corner) for row in others)) or (is_even and is_unlike):
            return True  # a title above may by chance have as many words as the table has columns
        if has_names or has_words or self.reading.header:
            return not has_names
        is_counting = len(own) > 3 and list(own) == list(range(1, len(own) + 1))
        if (is_unlike and len(own) > 1) or (is_even and len(own) >= _SURE_AXIS) or is_counting:
            raise ChemometricsError(
                f"Line {rows[start].line} may be a header of numbers or the first sample. Give --header yes "
                "or --header no."
            )
        return False
