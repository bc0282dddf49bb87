"""The sheets of the gage report."""

from chemometrics.reports.frame.drawing import COLORS, Charts, Frame, Sheets
from chemometrics.reports.layout import style
from chemometrics.reports.layout.charts import Chart, Look, Series
from chemometrics.reports.selection.gage import more_readings, select_gage
from chemometrics.studies.gage.tables import GageDrawn
from chemometrics.studies.tables import Column, Columns

_PARTS = "Part, in order of first appearance"
_FROM_ZERO = {"min": 0}
_UNNUMBERED = {"min": 0, "label_position": "none"}


def _by_operator(frame: Frame[GageDrawn], x: Column, heights: Columns, look: Look) -> list[Series]:
    names = frame[frame.drawn.operator_names]
    return [
        Series(names.cell(place), frame[x], frame[y], look, COLORS[place % len(COLORS)])
        for place, y in enumerate(heights)
    ]


def _components(frame: Frame[GageDrawn]) -> Chart:
    drawn = frame.drawn
    shares = {"variance": drawn.of_variance, "study": drawn.of_study, "tolerance": drawn.of_tolerance}
    bars = [
        Series(f"% of {name}", frame.filled(drawn.sources), frame.filled(column), "bars")
        for name, column in shares.items()
    ]
    return Chart("Components of variation", "", "%", bars, y_axis=_FROM_ZERO)


def _charts(frame: Frame[GageDrawn]) -> Charts:
    drawn = frame.drawn
    unit = frame.draft.origin.get("Measure", "")
    readings = [operator.readings for operator in drawn.operators]
    ranges = [
        *_by_operator(frame, drawn.ranges.x, [operator.ranges for operator in drawn.operators], "linepoints"),
        frame.line(drawn.mean_range, None, "thin", style.GREY),
        frame.line(drawn.range_limit, "Limit"),
        *frame.cloud(drawn.ranges),
    ]
    by_part = [
        *_by_operator(frame, drawn.by_part, readings, "points"),
        frame.line(drawn.part_means, "Mean", "line", style.GREY),
    ]
    by_operator = [
        *_by_operator(frame, drawn.by_operator, readings, "points"),
        frame.line(drawn.operator_means, "Mean", "line", style.GREY),
    ]
    means = _by_operator(
        frame, drawn.part_means.x, [operator.means for operator in drawn.operators], "linepoints"
    )
    return Charts(
        summary=[
            _components(frame),
            Chart("Ranges of repeats", "Each operator's parts", unit, ranges, _UNNUMBERED, _FROM_ZERO),
            Chart("Readings by part", _PARTS, unit, by_part, _FROM_ZERO),
            Chart("Readings by operator", "Operator", unit, by_operator, _UNNUMBERED),
        ],
        samples=[Chart("Each operator's means", _PARTS, unit, means, _FROM_ZERO)],
    )


SHEETS = Sheets(
    select=select_gage,
    more=more_readings,
    row_noun="reading",
    charts=_charts,
)
