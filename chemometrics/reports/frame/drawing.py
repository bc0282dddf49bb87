"""What a module of `kinds` offers, and what it is given to draw its charts."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic

from chemometrics.files.table import Table
from chemometrics.reports.frame import data_sheet
from chemometrics.reports.layout import style
from chemometrics.reports.layout.block import Block
from chemometrics.reports.layout.book import Book
from chemometrics.reports.layout.charts import Chart, Look, Series
from chemometrics.reports.selection.draft import Draft, Further
from chemometrics.reports.selection.request import Picker, Request
from chemometrics.studies.given import Room
from chemometrics.studies.plotting import MOST_CAPTIONS, MOST_NAMED, Captions, Cloud, Group, Line
from chemometrics.studies.tables import Column, Drawn

COLORS = [color for color in style.PALETTE if color != style.RED]  # red is for what is flagged
_GROUP_COLORS = {
    Group.CALIBRATION: style.BLUE,
    Group.TEST: style.BLACK,
    Group.TO_PREDICT: "#AA3377",
    Group.MONITORED: style.BLACK,
    Group.EFFECTS: style.BLUE,
    Group.RUNS: style.BLUE,
}


@dataclass(frozen=True)
class Frame(Generic[Drawn]):
    """A report being laid out. `frame[column]` is that column's cells, spare rows included."""

    draft: Draft
    room: Room
    drawn: Drawn
    blocks: Mapping[Column, Block]

    def __getitem__(self, column: Column) -> Block:
        return self.blocks[column]

    def filled(self, column: Column) -> Block:
        """The cells of a column whose length never changes."""
        return self[column].part(slice(len(column.values)))

    def line(
        self, line: Line, name: str | Block | None = None, look: Look = "dashed", color: str | None = None
    ) -> Series:
        """The series of a line."""
        return Series(name, self[line.x], self[line.y], look, color)

    def captions(self, captions: Captions, side: str) -> list[Series]:
        """A series for each."""
        texts, x, y = (self[column] for column in (captions.texts, captions.x, captions.y))
        return [
            Series(texts.cell(place), x.cell(place), y.cell(place), "caption", label_side=side)
            for place in range(MOST_CAPTIONS)
        ]

    def cloud(
        self, cloud: Cloud, class_names: Column | None = None, without: Group | None = None
    ) -> list[Series]:
        """A series for each group, the flagged points, and their names."""
        x = self[cloud.x]
        by_class = [heights for group, heights in cloud.groups if group is Group.CLASS]
        series = []
        if class_names:
            for place, heights in enumerate(by_class):
                series.append(Series(self[class_names].cell(place), x, self[heights], color=COLORS[place]))
        for group, heights in cloud.groups:
            if group is Group.CALIBRATION and by_class:  # the few that have none
                series.append(Series(None, x, self[heights], color=style.GREY))
            elif group not in (Group.CLASS, without):
                name = None if group in (Group.EFFECTS, Group.RUNS) else group.value
                series.append(Series(name, x, self[heights], color=_GROUP_COLORS[group]))
        series.append(Series("Flagged", x, self[cloud.flagged], "flags"))
        for place in range(MOST_NAMED):
            name_cell, x_cell, y_cell = (
                self[column].cell(place) for column in (cloud.names, cloud.named_x, cloud.named_y)
            )
            series.append(Series(name_cell, x_cell, y_cell, "name", label_side="above"))
        return series


@dataclass(frozen=True)
class Charts:
    """Those of each sheet."""

    summary: Sequence[Chart]
    samples: Sequence[Chart] = ()
    components: Sequence[Chart] = ()
    members: Sequence[Chart] = ()
    variables: Sequence[Chart] = ()
    off_chart: Sequence[str] = field(default_factory=list)  # formulas that count points beyond fixed axes


@dataclass(frozen=True, kw_only=True)
class Sheets:
    """How one study's report is made."""

    select: Callable[[Picker, Request], Draft]
    more: Callable[[Draft, Table, str | None, bool], Further]  # with any role, and whether to resample
    row_noun: str = "row"
    charts: Callable[[Frame[Any]], Charts]
    add_data: Callable[[Book, Draft, int], Block] = data_sheet.add_data
