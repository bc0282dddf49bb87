"""The columns that charts draw."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.quality.stages import stage_starts
from chemometrics.studies.tables import Column, Columns, padded

MOST_NAMED = 6  # points in a chart; more names would only hide each other
_NAME_WIDTH, _NAME_HEIGHT = 0.1, 0.06  # as shares of a chart
_LONGEST_NAME = 24
MOST_CAPTIONS = 5
_LONGEST_CAPTION = 16


class Group(Enum):
    """The points that a chart draws alike."""

    CLASS = "Class"
    CALIBRATION = "Calibration"
    TEST = "Test"
    TO_PREDICT = "To predict"
    MONITORED = "Monitored"
    EFFECTS = "Effects"
    RUNS = "Runs"


@dataclass(frozen=True)
class Line:
    """Points to be joined."""

    x: Column
    y: Column

    @staticmethod
    def of(key: str, x: Any, y: Any, length: int = 0) -> "Line":
        """With room for at least `length` points."""
        return Line(
            Column(f"{key}: line x", padded(np.asarray(x, float), length)),
            Column(f"{key}: line y", padded(np.asarray(y, float), length)),
        )

    @property
    def columns(self) -> Columns:
        """As the table of plots has them."""
        return [self.x, self.y]


@dataclass(frozen=True)
class Cloud:
    """The points of a scatter chart. Each named one is a series, whose name a cell can give."""

    x: Column
    groups: list[tuple[Group, Column]]
    flagged: Column
    named_x: Column
    named_y: Column
    names: Column

    @property
    def columns(self) -> Columns:
        """As the table of plots has them."""
        heights = [column for _, column in self.groups]
        return [self.x, *heights, self.flagged, self.named_x, self.named_y, self.names]


@dataclass(frozen=True)
class Marks:
    """How the rows are drawn: a mask for each group, with any classes first, and the flagged rows."""

    groups: Sequence[tuple[Group, np.ndarray]]
    flagged: np.ndarray  # the worst first
    names: Sequence[str]

    def cloud(self, key: str, x: Floats, y: Floats) -> Cloud:
        """The rows at these places. `key` starts the columns' headings."""
        is_drawn = ~np.isnan(x) & ~np.isnan(y)
        flagged = self.flagged[is_drawn[self.flagged]]
        named = _far_enough_apart(flagged, x, y)
        groups = []
        for number, (group, members) in enumerate(self.groups, 1):
            title = f"{group.value} {number}" if group is Group.CLASS else group.value
            groups.append((group, Column(f"{key}: {title}", np.where(members & is_drawn, y, np.nan))))
        is_flagged = np.isin(np.arange(len(x)), flagged)
        # Calc would put a series without any x at 1, and stretch the axis to it.
        named_x = np.r_[x[named], np.resize(x[is_drawn], MOST_NAMED)][:MOST_NAMED]
        names = [self.names[row][:_LONGEST_NAME] for row in named]
        return Cloud(
            x=Column(f"{key}: x", np.where(is_drawn, x, np.nan)),
            groups=groups,
            flagged=Column(f"{key}: Flagged", np.where(is_flagged, y, np.nan)),
            named_x=Column(f"{key}: named x", named_x),
            named_y=Column(f"{key}: named y", padded(y[named], MOST_NAMED)),
            names=Column(f"{key}: names", captions(names, MOST_NAMED)),
        )


@dataclass(frozen=True)
class Scatter:
    """A cloud, with the line that it is judged by."""

    cloud: Cloud
    line: Line

    @property
    def columns(self) -> Columns:
        """As the table of plots has them."""
        return self.cloud.columns + self.line.columns


@dataclass(frozen=True)
class Captions:
    """Texts at places in a chart. Each is a series, whose name a cell can give."""

    x: Column
    y: Column
    texts: Column

    @staticmethod
    def of(key: str, places: np.ndarray, height: float, texts: Sequence[str]) -> "Captions":
        """At one height. Places are counted from 0, and points from 1."""
        return Captions(
            Column(f"{key} x", np.resize(places + 1.0, MOST_CAPTIONS)),
            Column(f"{key} y", padded(np.full(len(places), height), MOST_CAPTIONS)),
            Column(f"{key} text", captions([text[:_LONGEST_CAPTION] for text in texts], MOST_CAPTIONS)),
        )

    @property
    def columns(self) -> Columns:
        """As the table of plots has them."""
        return [self.x, self.y, self.texts]


def time_axis(key: str, names: Sequence[str], heights: Floats) -> Captions:
    """A few points' names under the `heights`, since the axis of a scatter chart can only show numbers."""
    places = np.unique((np.linspace(0.08, 0.92, MOST_CAPTIONS) * (len(names) - 1)).round().astype(int))
    return Captions.of(f"{key}: axis", places, float(np.nanmin(heights)), [names[place] for place in places])


def stage_captions(key: str, stages: np.ndarray, heights: Floats) -> Captions:
    """The names of the last stages, each above its middle."""
    starts = np.flatnonzero(stage_starts(stages))
    middles = ((starts + np.r_[starts[1:], len(stages)] - 1) // 2)[-MOST_CAPTIONS:]
    return Captions.of(f"{key}: stage", middles, float(np.nanmax(heights)), stages[middles].tolist())


def _far_enough_apart(rows: np.ndarray, x: Floats, y: Floats) -> list[int]:
    """The first rows whose names would not cover one before them."""
    if not rows.size:
        return []
    width = _NAME_WIDTH * (np.nanmax(x) - np.nanmin(x))
    height = _NAME_HEIGHT * (np.nanmax(y) - np.nanmin(y))
    chosen: list[int] = []
    for row in rows[: 10 * MOST_NAMED].tolist():
        if all(abs(x[row] - x[other]) > width or abs(y[row] - y[other]) > height for other in chosen):
            chosen.append(row)
    return chosen[:MOST_NAMED]


def captions(texts: Sequence[str], count: int) -> list[str]:
    """The names of `count` series. A space keeps a chart from naming one by itself."""
    return [*texts, *[" "] * count][:count]
