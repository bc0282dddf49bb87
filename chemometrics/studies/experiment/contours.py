"""The columns of an experiment's contour plot.

Its axes run from -1 to 1, and their labels are points too, so that they follow the factors shown. The lines
are dots, since a chart would join the ends of two branches.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.design.region import Region
from chemometrics.studies.experiment.fitting import Fitted
from chemometrics.studies.experiment.plots import NamedLines, ranked_factors
from chemometrics.studies.experiment.runs import Runs
from chemometrics.studies.plotting import Line, captions
from chemometrics.studies.tables import Column, Columns

_LEVELS = 5
_AXIS_LABELS = 8
_GRID = 61
_DOTS = 240
_ROUND_STEPS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)


@dataclass(frozen=True)
class Contours:
    """Of the two strongest factors, or three components, with any others at their best."""

    levels: NamedLines
    runs: Line
    outline: Line
    best: Line
    label_texts: Column
    label_places: Line

    @property
    def columns(self) -> Columns:
        """As the table of plots has them."""
        shapes = (self.levels, self.runs, self.outline, self.best)
        return [
            *(column for shape in shapes for column in shape.columns),
            self.label_texts,
            *self.label_places.columns,
        ]


class _Label(NamedTuple):
    x: float
    y: float
    text: str


class _Frame(NamedTuple):
    outline: Floats
    corners: Floats  # the factors' values at its first three points
    labels: list[_Label]


def contours(runs: Runs, fitted: Fitted | None, best: Floats | None) -> Contours:
    """`best` is the best point, coded."""
    design = runs.coded
    numeric = [factor for factor in ranked_factors(runs, fitted) if factor in design.numeric]
    shown = sorted(numeric[: 3 if runs.is_mixture else 2])
    held = best
    if held is None:
        held = np.full(len(design.names), np.nan)
        held[design.numeric] = design.X[:, design.numeric].mean(axis=0)
    frame = _triangle(runs, shown, held) if runs.is_mixture else _square(runs, shown)
    # The factors are a linear function of a place on the chart, which three corners fix.
    to_factors = np.linalg.solve(np.c_[np.ones(3), frame.outline[:3]], frame.corners)

    def places_of(X: Floats) -> Floats:
        return np.linalg.lstsq(to_factors[1:].T, (X[:, shown] - to_factors[0]).T, rcond=None)[0]

    levels = np.empty(0)
    dots = []
    if fitted:
        grid = np.stack(np.meshgrid(*[np.linspace(-1, 1, _GRID)] * 2), axis=-1)
        X = np.tile(held, (_GRID**2, 1))
        X[:, shown] = np.c_[np.ones(len(X)), grid.reshape(-1, 2)] @ to_factors
        is_inside = Region(fitted.surface.runs.design, runs.is_mixture).contains(X)
        heights = np.where(is_inside, fitted.surface.at(X), np.nan).reshape(_GRID, _GRID)
        levels = _round_levels(heights[~np.isnan(heights)])
        dots = [_crossings(grid, heights, level) for level in levels]
    dots += [np.empty((0, 2))] * (_LEVELS - len(dots))

    drawn_runs = design.X[:0] if runs.is_mixture and len(design.numeric) > 3 else design.X
    label_x, label_y, label_texts = zip(*frame.labels, strict=True)
    return Contours(
        levels=NamedLines(
            Column("Contour names", captions([f"{level:.10g}" for level in levels], _LEVELS)),
            [Line.of(f"Contour {number}", x_y[:, 0], x_y[:, 1], _DOTS) for number, x_y in enumerate(dots, 1)],
        ),
        runs=Line.of("Design", *places_of(drawn_runs)),
        outline=Line.of("Outline", *frame.outline.T),
        best=Line.of("Best", [np.nan], [np.nan]) if best is None else Line.of("Best", *places_of(best[None])),
        label_texts=Column("Axis names", captions(label_texts, _AXIS_LABELS)),
        label_places=Line.of("Axes", label_x, label_y, _AXIS_LABELS),
    )


def _square(runs: Runs, shown: list[int]) -> _Frame:
    across, up = shown
    X = runs.coded.X[:, shown]
    middle = (X.max(axis=0) + X.min(axis=0)) / 2
    half_range = np.ptp(X, axis=0) / 2
    labels = [_Label(0.0, -1.32, runs.headings[across][:40]), _Label(-1.0, 1.14, runs.headings[up][:24])]
    for place in (-1.0, 0.0, 1.0):
        value_across, value_up = middle + place * half_range
        labels.append(_Label(place, -1.14, runs.shown(across, value_across)))
        labels.append(_Label(-1.22, place, runs.shown(up, value_up)))
    outline = np.array([[-1.0, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]])
    return _Frame(outline, middle + outline[:3] * half_range, labels)


def _triangle(runs: Runs, shown: list[int], held: Floats) -> _Frame:
    lowest = runs.coded.X[:, shown].min(axis=0)
    corners = lowest + np.eye(3) * max(held[shown].sum() - lowest.sum(), 1e-9)
    outline = np.array([[-1.0, -1], [1, -1], [0, 1], [-1, -1], [-1, -1]])
    labels = [
        _Label(x, 1.14 * y, f"{runs.real.names[factor][:20]} {runs.shown(factor, amount)}")
        for (x, y), factor, amount in zip(outline[:3].tolist(), shown, np.diag(corners), strict=True)
    ]
    return _Frame(outline, corners, labels)


def _round_levels(heights: Floats) -> Floats:
    if not heights.size or np.ptp(heights) <= 1e-9 * np.abs(heights).max():
        return np.empty(0)
    least_step = np.ptp(heights) / (_LEVELS + 1)
    unit = 10 ** np.floor(np.log10(least_step))
    step = unit * next(size for size in _ROUND_STEPS if size * unit >= least_step * (1 - 1e-9))
    levels = step * (np.ceil(heights.max() / step - 1e-6) - 1 - np.arange(_LEVELS)[::-1])
    return levels[levels > heights.min()]


def _crossings(grid: Floats, heights: Floats, level: float) -> Floats:
    """Where the level lies between two neighbours on the grid."""
    by_direction = []
    for places, above in ((grid, heights - level), (grid.swapaxes(0, 1), heights.T - level)):
        is_cut = (above[:-1] * above[1:] <= 0) & (above[:-1] != above[1:])
        share = above[:-1][is_cut] / (above[:-1] - above[1:])[is_cut]
        by_direction.append(places[:-1][is_cut] + share[:, None] * np.diff(places, axis=0)[is_cut])
    dots = np.vstack(by_direction)
    return dots[np.linspace(0, len(dots) - 1, min(len(dots), _DOTS)).astype(int)]
