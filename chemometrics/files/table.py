"""What the readers take and give."""

import difflib
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key, label_text
from chemometrics.core.wavelengths import dressed_number

Line = TypeVar("Line")
Raw: TypeAlias = str | float  # "" is an empty cell


@dataclass(frozen=True)
class Reading:
    """The user's answers to what a file leaves open; None leaves it to be found out."""

    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    header: bool | None = None
    lines: tuple[int, int] | None = None
    sheet: str | None = None
    samples_in_columns: bool | None = None
    missing: tuple[str, ...] = ()
    labels: tuple[str, ...] = ()
    resample: bool = False
    channel: str | None = None
    match: str | None = None
    censored: str | None = None  # what becomes of results such as <0.1
    percent: str | None = None

    def within_lines(self, lines: list[Line]) -> list[Line]:
        return lines[self.lines[0] - 1 : self.lines[1]] if self.lines else lines


class Choice(ChemometricsError):
    """The file allows several readings, and the message names the `flag` that chooses."""

    def __init__(self, message: str, flag: str) -> None:
        super().__init__(message)
        self.flag = flag


class Row(NamedTuple):
    line: int
    cells: list[Raw]


@dataclass(frozen=True)
class Column:
    """Floats with NaN for missing, or objects that are text. A name that is a number is a wavelength."""

    name: Raw
    values: np.ndarray
    is_joined: bool = False  # it came from a narrower file, put beside the main one
    partners: Sequence[str] = ()  # if so, the name of each row's row there; "" for none
    is_embedded: bool = False  # a spectrum's own file stated it
    units: tuple[str, ...] = ()  # all that are stated for its numbers

    @property
    def is_text(self) -> bool:
        return self.values.dtype == object

    @property
    def title(self) -> str:
        return label_text(self.name)

    def texts(self) -> list[str]:
        return ["" if value != value else label_text(value) for value in self.values.tolist()]


@dataclass
class Table:
    """A row a sample. `notes` tell the user how it was read, and what was left out."""

    source: str
    columns: list[Column]
    notes: list[str] = field(default_factory=list)
    has_header: bool = True
    units: tuple[str, ...] = ()  # of the values and the axis, where a file states them
    details: list[str] = field(default_factory=list)  # too long for the screen; the sheet Source has them

    @property
    def rows(self) -> int:
        return len(self.columns[0].values)

    def summary(self) -> str:
        numeric = [column for column in self.columns if not column.is_text]
        texts = [column.title for column in self.columns if column.is_text]
        return summary(self.rows, [column.name for column in numeric], texts, count_gaps(numeric))

    def column(self, name: str, flag: str) -> Column:
        """The column that the user means, by its name in any letter case."""
        found = [column for column in self.columns if column.title == name.strip()]
        found = found or [column for column in self.columns if label_key(column.name) == label_key(name)]
        found = found or [column for column in self.columns if column.name == dressed_number(name)]
        if len(found) == 1:
            return found[0]
        if found:
            raise ChemometricsError(
                f'{flag}: {len(found)} columns are named "{name}". Rename one in the file.'
            )
        titles = [column.title for column in self.columns]
        near = difflib.get_close_matches(name, titles)
        advice = f"The nearest: {', '.join(near)}." if near else f"The columns are {listed(titles)}."
        raise ChemometricsError(f'{flag}: there is no column "{name}". {advice}')


def text_column(name: Raw, texts: list[str]) -> Column:
    return Column(name, np.array(texts, dtype=object))


def count_gaps(numeric: list[Column]) -> int:
    return sum(int(np.isnan(column.values).sum()) for column in numeric)


def summary(rows: int, numeric: list[Raw], texts: list[str], gaps: int) -> str:
    """From the names of the columns of numbers and of text."""
    parts = [counted(rows, "row"), counted(len(numeric), "column") + " of numbers"]
    parts[-1] += f" ({listed([*map(label_text, numeric[:6] + numeric[6:][-1:])])})" if numeric else ""
    if texts:
        parts.append(f"{counted(len(texts), 'column')} of text ({listed(texts)})")
    if gaps:
        parts.append(counted(gaps, "missing value"))
    return ", ".join(parts)


def listed(items: list[str], most: int = 6) -> str:
    shown = items if len(items) <= most else [*items[: most - 2], "...", items[-1]]
    return ", ".join(item if len(item) <= 40 else f"{item[:37]}..." for item in shown)
