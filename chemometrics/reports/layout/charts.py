"""Native charts over blocks of cells."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from xlsxwriter import Workbook

from chemometrics.reports.layout import style
from chemometrics.reports.layout.block import Block

Look = Literal["points", "flags", "ticks", "line", "thin", "dashed", "linepoints", "bars", "name", "caption"]

_MARKERS = ("circle", "square", "diamond", "triangle")
_LABELLED = ("name", "caption")
_FONT = {"size": 9, "color": "#374151"}
_USUAL_COLORS = {"flags": style.RED, "dashed": style.GREY, "ticks": style.GREY}


@dataclass(frozen=True)
class Series:
    """Points with #N/A are not drawn. A series without a name stays out of the legend.

    The look "name" is one point labelled with the series' name, which every host takes live from a cell.
    So is "caption", without a marker.
    """

    name: str | Block | None
    x: Block | None  # only a chart with bars can do without
    y: Block
    look: Look = "points"
    color: str | None = None
    labels: Sequence[str] = ()
    label_side: str = "right"
    options: dict[str, Any] = field(default_factory=dict)  # XlsxWriter's own, laid over ours


@dataclass(frozen=True)
class Chart:
    """A scatter chart; with a "bars" series, a column chart whose other series are lines."""

    title: str
    x_title: str
    y_title: str
    series: Sequence[Series]
    x_axis: dict[str, Any] = field(default_factory=dict)  # XlsxWriter's options: min, max, reverse, ...
    y_axis: dict[str, Any] = field(default_factory=dict)
    legend: bool = True


def draw(workbook: Workbook, chart: Chart, *, has_typed_cells: bool = False) -> Any:
    """XlsxWriter's chart, ready to be put on a sheet. It takes its own copy of cells that are typed."""
    has_bars = any(series.look == "bars" for series in chart.series)
    drawn = workbook.add_chart({"type": "column" if has_bars else "scatter"})
    lines = workbook.add_chart({"type": "line"}) if has_bars else drawn
    bars_first = sorted(chart.series, key=lambda series: series.look != "bars")
    for index, series in enumerate(bars_first):
        options = _series_options(series, index)
        if not has_typed_cells:  # the copy is filled in when the results are stored; this says only "numbers"
            options["values_data"] = [0]
            if not has_bars:
                options["categories_data"] = [0]
        if series.look == "bars":
            drawn.add_series(options)
        else:
            lines.add_series(options)
    if has_bars and bars_first[-1].look != "bars":
        drawn.combine(lines)

    return _finished(drawn, chart, bars_first)


def trend(workbook: Workbook, title: str, times: Block, values: Block, limit: Block | None) -> Any:
    """Points in the order of their rows, which are named by their times. Many rows may share one."""
    series = [
        Series(
            None,
            times,
            values,
            "linepoints",
            style.BLUE,
            options={
                "marker": {
                    "type": "circle",
                    "size": 4,
                    "fill": {"color": style.BLUE},
                    "border": {"color": style.BLUE},
                }
            },
        )
    ]
    if limit:
        series.append(Series("Limit", times, limit, "dashed", style.RED))
    drawn = workbook.add_chart({"type": "line"})
    for index, one in enumerate(series):
        drawn.add_series(_series_options(one, index))
    x_axis = {"text_axis": True, "num_format": "yyyy-mm-dd", "num_font": {**_FONT, "rotation": -45}}
    return _finished(drawn, Chart(title, "", title, series, x_axis), series)


def _finished(drawn: Any, chart: Chart, series: Sequence[Series]) -> Any:
    drawn.set_title({"name": _plain(chart.title), "name_font": {"size": 12, "color": style.NAVY}})
    drawn.set_x_axis(_axis_options(chart.x_title, has_grid=False) | chart.x_axis)
    drawn.set_y_axis(_axis_options(chart.y_title, has_grid=True) | chart.y_axis)
    drawn.set_legend(_legend_options(series, is_wanted=chart.legend))
    drawn.set_chartarea({"border": {"color": style.RULE}})
    drawn.set_size({"width": style.CHART_WIDTH, "height": style.CHART_ROWS * style.ROW_PIXELS - 10})
    return drawn


def _axis_options(title: str, *, has_grid: bool) -> dict[str, Any]:
    return {
        "name": _plain(title),
        "name_font": {**_FONT, "size": 10, "bold": False},
        "num_font": _FONT,
        "num_format": "General",
        "label_position": "low",
        "major_tick_mark": "none",
        "line": {"color": "#9CA3AF"},
        "major_gridlines": {"visible": has_grid, "line": {"color": "#ECEFF3"}},
    }


def _legend_options(drawn: Sequence[Series], *, is_wanted: bool) -> dict[str, Any]:
    unnamed = [index for index, series in enumerate(drawn) if series.name is None or series.look in _LABELLED]
    if not is_wanted or len(drawn) < 2 or len(unnamed) == len(drawn):
        return {"none": True}
    return {"position": "bottom", "font": _FONT, "delete_series": unnamed}


def _series_options(series: Series, index: int) -> dict[str, Any]:
    color = series.color or _USUAL_COLORS.get(series.look) or style.PALETTE[index % len(style.PALETTE)]
    marker = _MARKERS[index % len(_MARKERS)]
    dot = {"type": marker, "size": 6, "fill": {"color": color}, "border": {"color": color}}
    ring = {
        "type": "circle",
        "size": 11,
        "fill": {"color": style.RED, "transparency": 70},
        "border": {"color": style.RED},
    }
    no_dot = {"type": "none"}
    no_line = {"none": True}
    looks: dict[str, dict[str, Any]] = {
        "points": {"marker": dot, "line": no_line},
        "flags": {"marker": ring, "line": no_line},
        "ticks": {"marker": {**dot, "type": "long_dash", "size": 9}, "line": no_line},
        "line": {"marker": no_dot, "line": {"color": color, "width": 1.75}},
        "thin": {"marker": no_dot, "line": {"color": color, "width": 0.75}},
        "dashed": {"marker": no_dot, "line": {"color": color, "width": 1.25, "dash_type": "dash"}},
        "linepoints": {"marker": {**dot, "size": 4}, "line": {"color": color, "width": 1.25}},
        "name": {
            "marker": ring,
            "line": no_line,
            "data_labels": {
                "series_name": True,
                "position": series.label_side,
                "font": {"size": 9, "bold": True, "color": style.RED},
            },
        },
        "caption": {
            "marker": no_dot,
            "line": no_line,
            "data_labels": {"series_name": True, "position": series.label_side, "font": _FONT},
        },
        "bars": {"fill": {"color": color}, "gap": 40},
    }
    name = f"={series.name}" if isinstance(series.name, Block) else _plain(series.name or "")
    options = {"name": name, "values": f"={series.y}", **looks[series.look]}
    if series.x is not None:
        options["categories"] = f"={series.x}"
    if series.labels:
        font = {"size": 8, "color": style.GREY}
        custom = [{"value": _plain(label), "font": font} for label in series.labels]
        options["data_labels"] = {
            "value": True,
            "position": series.label_side,
            "font": font,
            "custom": custom,
        }
    return options | series.options


def _plain(text: str) -> str:
    """XlsxWriter takes text that looks like =Sheet!A1 or Sheet!A1 for a reference."""
    if text.startswith("="):
        text = "\u200b" + text
    return text.replace("!", "!\u200b")
