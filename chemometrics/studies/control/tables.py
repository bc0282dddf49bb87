"""The tables of control charts."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from chemometrics.quality.rules import BEYOND
from chemometrics.quality.shewhart import STAGE
from chemometrics.studies.control.charting import Statistic
from chemometrics.studies.control.result import ControlResult
from chemometrics.studies.declared.roles import MONITOR, ROLE, SAMPLE
from chemometrics.studies.given import Room
from chemometrics.studies.plotting import Captions, Cloud, Group, Marks, stage_captions, time_axis
from chemometrics.studies.tables import Column, Columns, Headline, Holds, Tables, spread_over


@dataclass(frozen=True)
class ChartDrawn:
    """The columns of one control chart."""

    statistic: Statistic
    cloud: Cloud
    values: Column
    center: Column
    lower: Column
    upper: Column
    points: Column
    axis: Captions
    stages: Captions | None
    patterns: Column | None  # the points that complete one of a run rule

    @property
    def further_columns(self) -> Columns:
        """Those that come after all that a stored report reads."""
        stages = self.stages.columns if self.stages else []
        return [*self.axis.columns, *stages, *([self.patterns] if self.patterns else [])]

    @property
    def columns(self) -> Columns:
        """As the table of plots has them."""
        return [*self.cloud.columns, self.values, self.center, self.lower, self.upper, self.points]


def tabulate(result: ControlResult, between: Sequence[Column] = ()) -> Tables[list[ChartDrawn]]:
    """Lay the result out. `between` are another study's plots, where stored reports have them."""
    drawn = [_drawn(result, statistic) for statistic in result.charts]
    headlines = [
        Headline("Signals", int(chart.signals.sum()), f"{statistic.value}: beyond a limit", is_alarm=True)
        for statistic, chart in result.charts.items()
    ]
    about = "By any of the run rules, on the first chart"
    headlines.append(Headline("Signals", int(result.breaks_a_rule.sum()), about, is_alarm=True))
    return Tables(
        headlines=headlines,
        samples=[*_labels(result), *_lines(result), Column("Signal", _signals(result), Holds.SIGNALS)],
        further_headlines=_limits(result),
        plots=[
            *(column for one in drawn for column in one.columns),
            *between,
            *(column for one in drawn for column in one.further_columns),
        ],
        drawn=drawn,
        room=Room(variables=result.readings.shape[1] + (result.stages is not None)),
        data={"Readings": result.readings[result.is_study], "Later": result.readings[~result.is_study]},
    )


def _drawn(result: ControlResult, statistic: Statistic) -> ChartDrawn:
    chart = result.charts[statistic]
    title = statistic.value
    x = np.arange(1.0, len(result.rows) + 1)
    marks = Marks([(Group.MONITORED, ~result.is_study)], np.flatnonzero(chart.signals)[::-1], result.names)
    heights = np.r_[chart.values, chart.lower, chart.upper]
    in_patterns = np.where(result.breaks_a_rule & ~result.first_chart.signals, chart.values, np.nan)
    return ChartDrawn(
        statistic=statistic,
        cloud=marks.cloud(title, x, chart.values),
        values=Column(f"{title}: Value", chart.values),
        center=Column(f"{title}: Center", chart.center),
        lower=Column(f"{title}: LCL", chart.lower),
        upper=Column(f"{title}: UCL", chart.upper),
        points=Column(f"{title}: Point", x),
        axis=time_axis(title, result.names, heights),
        stages=None if result.stages is None else stage_captions(title, result.stages, heights),
        patterns=Column(f"{title}: Run rule", in_patterns) if chart is result.first_chart else None,
    )


def _limits(result: ControlResult) -> list[Headline]:
    """Those of the last point, by which the next will be judged."""
    chart = result.first_chart
    varies = np.ptp(chart.upper) > 0 or np.ptp(chart.center) > 0
    about = f"{next(iter(result.charts)).value}{', at the last point' if varies else ''}"
    reach = max(chart.upper[-1] - chart.center[-1], chart.center[-1] - chart.lower[-1]) / result.plan.multiple
    if result.plan.counts or result.plan.is_autocorrelated:
        sigma = Headline("Sigma", reach, "Of one point")
    else:
        size = np.sum(~np.isnan(result.readings[-1]))
        sigma = Headline("Sigma", reach * np.sqrt(size), "Of one reading, in the short term")
    return [
        Headline("Centre", chart.center[-1], about, needs_more_digits=True),
        Headline("LCL", chart.lower[-1], "The lower control limit", needs_more_digits=True),
        Headline("UCL", chart.upper[-1], "The upper one", needs_more_digits=True),
        sigma,
        Headline("Excluded", len(result.excluded_rows), "Rows that were set aside"),
    ]


def _labels(result: ControlResult) -> Columns:
    has_content = result.records.has_content
    roles = np.where(result.row_roles == "", MONITOR, result.row_roles)
    columns = [
        Column(SAMPLE, np.where(has_content, result.row_names, "")),
        Column(ROLE, np.where(has_content, roles, "")),
    ]
    if result.stages is not None:
        stages = np.full(len(result.records), "", object)
        stages[result.rows] = result.stages
        columns.append(Column(STAGE, stages))
    return columns


def _lines(result: ControlResult) -> Columns:
    """The first chart's columns have the short headings."""
    columns: Columns = []
    for statistic, chart in result.charts.items():
        title = statistic.value
        if columns:
            headings = [title, f"{title} Center", f"{title} LCL", f"{title} UCL"]
        else:
            headings = ["Value", "Center", "LCL", "UCL"]
        for heading, values in zip(
            headings, (chart.values, chart.center, chart.lower, chart.upper), strict=True
        ):
            columns.append(Column(heading, spread_over(len(result.records), result.rows, values)))
    return columns


def _signals(result: ControlResult) -> list[str]:
    causes = {f"{statistic.value}: {BEYOND}": chart.signals for statistic, chart in result.charts.items()}
    by_row: list[list[str]] = [[] for _ in range(len(result.records))]
    for cause, holds in (causes | result.patterns).items():
        for row in result.rows[holds]:
            by_row[row].append(cause)
    return ["; ".join(texts) for texts in by_row]
