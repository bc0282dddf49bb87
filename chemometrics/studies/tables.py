"""What a study shows. Stored reports read these cells by position, so new ones go after the old."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, Generic, TypeAlias, TypeVar

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.studies.declared.forms import Outline
from chemometrics.studies.declared.values import Cell
from chemometrics.studies.given import Room

Drawn = TypeVar("Drawn")


class Holds(Enum):
    """What a column holds, where that decides its look."""

    VALUES = auto()
    WORDS = auto()
    FLAGS = auto()
    VERDICTS = auto()
    REASONS = auto()
    SIGNALS = auto()


@dataclass(frozen=True, eq=False)
class Column:
    """NaN and empty text are no value. A chart finds a column's cells by the column, not by its heading."""

    heading: str
    values: Any
    holds: Holds = Holds.VALUES


Columns: TypeAlias = list[Column]


@dataclass(frozen=True)
class Headline:
    """A figure of the summary."""

    label: str
    value: float | str
    about: str = ""
    is_alarm: bool = False  # a count that should be 0
    needs_more_digits: bool = False
    is_on_card: bool = True
    about_on_card: str = ""  # where `about` speaks of the report's own sheets


@dataclass(frozen=True, kw_only=True)
class Tables(Generic[Drawn]):
    """Everything but the findings. `drawn` has the columns that the kind's charts need, by name."""

    headlines: list[Headline]
    sections: list[Columns] = field(default_factory=list)
    further_headlines: list[Headline] = field(default_factory=list)  # StudySummary has them at its end
    samples: Columns
    variables: Columns = field(default_factory=list)
    components: Columns = field(default_factory=list)
    members: Columns = field(default_factory=list)  # of an average
    plots: Columns
    drawn: Drawn
    data: Mapping[str, Any] = field(default_factory=dict)  # by defined name: Xcal and the like
    chosen: Mapping[str, Cell] = field(default_factory=dict)  # by label: what blank settings came to
    decided: Mapping[str, list[str]] = field(default_factory=dict)  # by heading: columns for Data to keep
    outline: Outline = field(default_factory=Outline)
    room: Room  # that the sheets need, but for spare rows

    @property
    def all_headlines(self) -> list[Headline]:
        """As Summary and the Card have them."""
        return self.headlines + self.further_headlines


def columns_of(values_by_heading: Mapping[str, Any]) -> Columns:
    """For columns that no chart draws."""
    return [Column(heading, values) for heading, values in values_by_heading.items()]


def padded(values: Any, count: int) -> Floats:
    """The numbers with NaN after them, up to `count`."""
    return np.concatenate([values, np.full(max(count - len(values), 0), np.nan)])


def padded_texts(texts: Sequence[str], count: int) -> list[str]:
    """The texts with empty ones after them, up to `count`."""
    return [*texts, *[""] * (count - len(texts))]


def spread_over(count: int, rows: np.ndarray, values: Floats) -> Floats:
    """`count` rows of NaN, with the values in those named."""
    spread = np.full((count, *np.shape(values)[1:]), np.nan)
    spread[rows] = values
    return spread
