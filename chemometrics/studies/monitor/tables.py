"""The tables of a process's monitoring."""

from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.studies.declared.roles import CALIBRATION, PREDICT, ROLE, SAMPLE
from chemometrics.studies.findings import some
from chemometrics.studies.models import tables as shared
from chemometrics.studies.models.screening import Distance
from chemometrics.studies.monitor.findings import movers
from chemometrics.studies.monitor.result import MonitorResult
from chemometrics.studies.plotting import Captions, Line, time_axis
from chemometrics.studies.tables import Column, Columns, Headline, Holds, Tables

_MOST_EXPLAINED = 2000  # rows
_MOST_BARS = 10


@dataclass(frozen=True)
class InTime:
    """One distance, as a multiple of its limit."""

    name: str
    normal: Column
    later: Column
    shown: Captions
    axis: Captions


@dataclass(frozen=True, kw_only=True)
class MonitorDrawn:
    """The columns of its charts."""

    backdrop: shared.Backdrop
    points: Column
    limit: Line
    in_time: list[InTime]
    of_t2: Column  # each variable's part in the row shown
    of_q: Column
    deviations: Column
    greatest: Columns  # the names of the few that add most, and those three of them

    @property
    def columns(self) -> Columns:
        """As the table of plots has them."""
        each = [(one.normal, one.later, *one.shown.columns, *one.axis.columns) for one in self.in_time]
        return [
            self.points,
            *self.limit.columns,
            *(column for some_ in each for column in some_),
            *self.greatest,
        ]


def tabulate(result: MonitorResult) -> Tables[MonitorDrawn]:
    """Lay the result out."""
    drawn = _drawn(result)
    named = shared.named_data(result)
    return Tables(
        headlines=_headlines(result),
        samples=_by_row(result),
        variables=[*drawn.backdrop.variables, drawn.of_t2, drawn.of_q, drawn.deviations],
        plots=drawn.columns,
        drawn=drawn,
        data={name: named[name] for name in ("Xcal", "XcalRaw", "Xnew", "XnewRaw")},
        chosen=shared.chosen_settings(result),
        room=shared.room_needed(result, result.counts.most),
    )


def _headlines(result: MonitorResult) -> list[Headline]:
    alarms = result.alarms
    names = result.samples.names
    first = "none" if alarms.first is None else names[alarms.first]
    of_later = f"Of {counted(len(alarms.rows), 'later row')}; chance gives about {100 * result.alpha:g}%"
    most_changed = f"Most changed: {some(movers(result, np.array([result.shown_row])))}"
    rule = "The components that are larger than chance gives"
    return [
        Headline("First alarm", first, "The first that is more than chance", is_on_card=False),
        Headline("Alarms", int(alarms.is_alarm.sum()), of_later, is_on_card=False),
        Headline("Row drawn", names[result.shown_row], most_changed, is_on_card=False),
        Headline("Suggested", result.counts.suggested, rule, is_on_card=False),
        Headline("Explained, %", result.explained, "Of the normal period's variation"),
        Headline("Limit of T2", result.distances.t2.limit, "Unusual, in the usual ways", is_on_card=False),
        Headline(
            "Limit of Q", result.distances.q.limit, "The variables no longer move together", is_on_card=False
        ),
        shared.excluded_count(result),
    ]


def _by_row(result: MonitorResult) -> Columns:
    samples = result.samples
    distances = result.distances
    is_high = [screen.values > screen.limit for screen in (distances.t2, distances.q)]
    signals = np.array(["", "T2", "Q", "T2 and Q"], object)[is_high[0] + 2 * is_high[1]]
    signals = np.where(signals == "", "", "Alarm: " + signals)
    for row, reason in result.prepared.reasons.items():
        signals[row] = f"No result: {reason}"
    causes = np.full(len(samples), "", object)
    for row in np.flatnonzero(is_high[0] | is_high[1])[-_MOST_EXPLAINED:]:
        causes[row] = "; ".join(movers(result, np.array([row])))
    has_content = samples.records.has_content
    return [
        Column(SAMPLE, np.where(has_content, samples.names, "")),
        Column(ROLE, np.where(has_content, result.roles, "")),
        *shared.distance_columns(distances),
        Column("Most changed", causes, Holds.WORDS),
        Column("Signal", signals, Holds.SIGNALS),
    ]


def _drawn(result: MonitorResult) -> MonitorDrawn:
    rows = result.prepared.usable_rows
    variables = result.samples.variables
    of_t2, of_q = (100 * shares for shares in result.shares(np.array([result.shown_row])))
    raw = result.samples.raw[result.samples.calibration_rows]
    spreads = raw.std(axis=0, ddof=1)
    deviations = (result.samples.raw[result.shown_row] - raw.mean(axis=0)) / np.where(
        spreads > 0, spreads, np.nan
    )
    order = np.argsort(-(of_t2.clip(min=0) + of_q), kind="stable")[:_MOST_BARS]
    return MonitorDrawn(
        backdrop=shared.backdrop(result, result.counts.most),
        points=Column("Point", np.arange(1.0, len(rows) + 1)),
        limit=Line.of("Limit", [1, len(rows)], [1, 1]),
        in_time=[_in_time(result, "T2", result.distances.t2), _in_time(result, "Q", result.distances.q)],
        of_t2=Column("Part of T2, % of its limit", variables.spread(of_t2)),
        of_q=Column("Part of Q, % of its limit", variables.spread(of_q)),
        deviations=Column("Deviations from normal", variables.spread(deviations)),
        greatest=[
            Column("Greatest", [str(result.predictor.modelled_variables[place]) for place in order]),
            Column("Greatest: T2", of_t2[order]),
            Column("Greatest: Q", of_q[order]),
            Column("Greatest: deviations", deviations[order]),
        ],
    )


def _in_time(result: MonitorResult, name: str, distance: Distance) -> InTime:
    rows = result.prepared.usable_rows
    roles = result.samples.roles[rows]
    names = result.samples.names_of(rows)
    times = distance.values[rows] / distance.limit
    place = int(np.searchsorted(rows, result.shown_row))
    return InTime(
        name=name,
        normal=Column(f"{name}: Normal period", np.where(roles == CALIBRATION, times, np.nan)),
        later=Column(f"{name}: Later", np.where(roles == PREDICT, times, np.nan)),
        shown=Captions.of(f"{name}: shown", np.array([place]), float(times[place]), [names[place]]),
        axis=time_axis(name, names, np.zeros(1)),
    )
