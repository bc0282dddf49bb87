"""What a user asks of a report, and the columns and rows that the words mean."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import AS_REPORTED, label_key
from chemometrics.files.headings import is_date, is_identifier
from chemometrics.files.table import Column, Table, listed
from chemometrics.studies.declared import options
from chemometrics.studies.declared.forms import Kind, Option, Repeated, Setting
from chemometrics.studies.declared.kinds import KINDS
from chemometrics.studies.declared.roles import BOOKKEEPING

_MOST_CARRIED = 30
_NUMBER = re.compile(r"\s*-?\d+\.?\d*\s*")
_ROW_RANGE = re.compile(r"\s*(\d{1,9})\s*(?:[-:]\s*(\d{1,9})\s*)?")


@dataclass(frozen=True)
class Request:
    """A kind, with what was given for its options."""

    kind: Kind
    given: Mapping[str, Any]  # by the options' keys

    @staticmethod
    def of(kind: str, **given: Any) -> "Request":
        """As the flags would say it: `Request.of("pls", y=["fat"], pc=3)`. None is not given."""
        unknown = given.keys() - {option.key for option in KINDS[kind].options}
        if unknown:
            raise TypeError(f"A {kind} report has no option {unknown.pop()}.")
        return Request(KINDS[kind], {key: value for key, value in given.items() if value is not None})

    def __getitem__(self, asked: Option | Setting[Any]) -> Any:
        """None if it was not given, or an empty list if it takes several."""
        option = asked.option if isinstance(asked, Setting) else asked
        assert option is not None
        return self.given.get(option.key, [] if option.takes_several else None)

    @property
    def settings(self) -> dict[str, Any]:
        """By label, the single cells that flags fill."""
        return {
            setting.label: self[setting]
            for setting in self.kind.settings
            if setting.option and setting.repeated is Repeated.NEVER and setting.option.key in self.given
        }


def names_rows(heading: str) -> bool:
    """Whether a column with this heading tells the rows apart, rather than measuring them."""
    return is_identifier(heading) or is_date(heading)


class Picker:
    """Hands out a table's columns, and knows which are still free."""

    def __init__(self, table: Table, request: Request | None = None) -> None:
        self.table = table
        self.notes: list[str] = []
        self._taken: set[int] = set()
        self.ignored = self.several(request, options.IGNORE) if request else []
        for column in table.columns:
            if column.title in BOOKKEEPING:  # the table is a report's own
                self.take(column)
        self._reported = [
            self.take(one) for one in self.free() if one.is_text and one.title.endswith(AS_REPORTED)
        ]

    def take(self, column: Column) -> Column:
        """The column, which is then no longer free."""
        self._taken.add(id(column))
        return column

    def one(self, request: Request, option: Option) -> Column | None:
        """The column that an option names, if it was given."""
        name = request[option]
        return self.take(self.table.column(name, option.flag)) if name else None

    def several(self, request: Request, option: Option) -> list[Column]:
        """Those of an option that takes names, lists of them with commas, and stretches such as 1100:1600."""
        headings = {label_key(column.name) for column in self.table.columns}
        columns: list[Column] = []
        for word in request[option]:
            parts = [word] if label_key(word) in headings else word.split(",")
            for part in parts:
                if ":" in part and label_key(part) not in headings:
                    columns += self._stretch(part, option.flag)
                else:
                    columns.append(self.table.column(part, option.flag))
        once_each = {id(column): column for column in columns}.values()
        return [self.take(column) for column in once_each]

    def _stretch(self, text: str, flag: str) -> list[Column]:
        ends = text.split(":", 1)
        columns = self.table.columns
        if all(_NUMBER.fullmatch(end) for end in ends):
            low, high = sorted(map(float, ends))
            between = [
                column for column in columns if isinstance(column.name, float) and low <= column.name <= high
            ]
            if not between:
                raise ChemometricsError(f"{flag}: no column is headed by a number from {low:g} to {high:g}.")
            return between
        identities = [id(column) for column in columns]
        places = [identities.index(id(self.table.column(end, flag))) for end in ends]
        return columns[min(places) : max(places) + 1]

    def free(self) -> list[Column]:
        """The columns that are not yet taken."""
        return [column for column in self.table.columns if id(column) not in self._taken]

    def identifiers(self) -> list[Column]:
        """Free columns of numbers that only count or name the rows."""
        return [column for column in self.free() if self._numbers_rows(column)]

    def free_measurements(self) -> list[Column]:
        """The other free columns of numbers."""
        return [column for column in self.free() if not (column.is_text or self._numbers_rows(column))]

    def _numbers_rows(self, column: Column) -> bool:
        if not isinstance(column.name, str) or column.is_text or (np.nan_to_num(column.values) % 1).any():
            return False
        if names_rows(column.name):
            return True
        is_unnamed_first = column is self.table.columns[0] and column.name.startswith(("Column ", "Unnamed"))
        return is_unnamed_first and self.table.rows > 5 and bool((np.diff(column.values) == 1).all())

    def test_rows(self, request: Request) -> np.ndarray:
        """A mask, from "51-60", "3,8,12" or "COLUMN=VALUE"."""
        text = request[options.TEST_ROWS]
        if not text:
            return np.zeros(self.table.rows, bool)
        chosen = self._rows_with_value(text) if "=" in text else self._numbered_rows(text)
        if chosen.all():
            raise ChemometricsError("--test takes every row, and leaves none to learn from.")
        return chosen

    def _rows_with_value(self, text: str) -> np.ndarray:
        name, _, value = text.partition("=")
        cells = self.take(self.table.column(name, "--test")).texts()
        chosen = np.array([label_key(cell) == label_key(value) for cell in cells])
        if not chosen.any():
            different = listed(list(dict.fromkeys(cells)))
            raise ChemometricsError(f'--test: no row has {name} "{value}"; it has {different}.')
        return chosen

    def _numbered_rows(self, text: str) -> np.ndarray:
        chosen = np.zeros(self.table.rows, bool)
        for part in text.split(","):
            ends = _ROW_RANGE.fullmatch(part)
            if not ends or not 1 <= int(ends[1]) <= int(ends[2] or ends[1]) <= len(chosen):
                raise ChemometricsError(
                    f"--test takes sample numbers from 1 to {len(chosen):,}, such as 3,8,11-15, or "
                    f'COLUMN=VALUE; it has "{part}".'
                )
            chosen[int(ends[1]) - 1 : int(ends[2] or ends[1])] = True
        return chosen

    def note_unused(self) -> None:
        """Tell of the columns that are still free."""
        if self.free():
            self.notes.append(f"Not used: {titles(self.free(), 12)}.")

    def carried(
        self, taken: Sequence[float | str | None], also: Sequence[Column] = ()
    ) -> list[tuple[str, Column]]:
        """The free columns that come along as the user's own, under headings that are not yet `taken`."""
        named = [
            column for column in (*self.free(), *also) if isinstance(column.name, str) and any(column.texts())
        ]
        if len(named) > _MOST_CARRIED:  # a second spectrum is no note
            named = [column for column in named if column.is_text or names_rows(column.title)][:_MOST_CARRIED]
        keys = {label_key(heading) for heading in (*taken, *BOOKKEEPING) if heading is not None}
        carried = []
        ignored = {column.title + AS_REPORTED for column in self.ignored}
        for column in named + [column for column in self._reported if column.title not in ignored]:
            heading = column.title
            while label_key(heading) in keys:
                heading += "_"
            keys.add(label_key(heading))
            carried.append((heading, column))
        return carried


def titles(columns: Sequence[Column], most: int = 6) -> str:
    """Their headings, for a sentence."""
    return listed([column.title for column in columns], most)


def numeric(columns: list[Column], flag: str) -> list[Column]:
    """The columns, none of which may be text."""
    for column in columns:
        if column.is_text:
            raise ChemometricsError(
                f"{flag}: {column.title} holds text, such as {listed(column.texts()[:3])}."
            )
    return columns
