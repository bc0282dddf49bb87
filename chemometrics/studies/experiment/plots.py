"""The columns of an experiment's charts. Before there is a fit, they are all there but empty."""

from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.tolerances import tied
from chemometrics.studies.experiment.fitting import Fitted, is_aliased, trace
from chemometrics.studies.experiment.result import Response
from chemometrics.studies.experiment.runs import Runs
from chemometrics.studies.plotting import Cloud, Group, Line, Marks, Scatter, captions
from chemometrics.studies.tables import Column, Columns, padded

_MOST_LINES = 6
_MOST_BARS = 20
_STEPS = 13
_NOTHING = np.empty(0)


@dataclass(frozen=True)
class NamedLines:
    """Lines whose names follow the fit."""

    names: Column
    lines: list[Line]

    @property
    def columns(self) -> Columns:
        """As the table of plots has them."""
        return [self.names, *(column for line in self.lines for column in line.columns)]


@dataclass(frozen=True)
class Effects:
    """The Pareto chart and the half-normal plot."""

    terms: Column
    significant: Column
    others: Column
    half_normal: Scatter

    @property
    def columns(self) -> Columns:
        """As the table of plots has them."""
        return [self.terms, self.significant, self.others, *self.half_normal.columns]


@dataclass(frozen=True)
class Residuals:
    """Against the fitted value, the row, and normal scores."""

    by_fit: Cloud
    by_order: Cloud
    by_score: Cloud

    @property
    def columns(self) -> Columns:
        """As the table of plots has them."""
        return self.by_fit.columns + self.by_order.columns + self.by_score.columns


def ranked_factors(runs: Runs, fitted: Fitted | None) -> list[int]:
    """The strongest first."""
    strength = np.zeros(len(runs.headings))
    if fitted:
        for term, effect in zip(fitted.terms, fitted.effects, strict=True):
            if term:
                strength[list(set(term.factors))] += effect**2
    return np.argsort(-tied(strength), kind="stable").tolist()


def effects(fitted: Fitted | None, alpha: float, term_rows: int) -> Effects:
    """Each effect's size in standard errors, the largest first."""
    from scipy.special import ndtri

    sizes = _NOTHING
    labels = []
    is_significant = np.zeros(0, bool)
    if fitted:
        unsorted = np.nan_to_num(np.abs(fitted.t))
        order = np.argsort(-tied(unsorted), kind="stable")
        sizes = unsorted[order]
        labels = [_shortened(fitted.labels[place]) for place in order]
        is_significant = fitted.p[order] < alpha
    scores = ndtri(0.5 + 0.5 * (np.arange(len(sizes))[::-1] + 0.5) / max(len(sizes), 1))
    marks = Marks([(Group.EFFECTS, ~is_significant)], np.flatnonzero(is_significant), labels)
    noise = [0, scores[0]] if scores.size else []
    bars = min(term_rows, _MOST_BARS)
    return Effects(
        terms=Column("Term", captions(labels, bars)),
        significant=Column("Significant", padded(np.where(is_significant, sizes, np.nan)[:bars], bars)),
        others=Column("Others", padded(np.where(is_significant, np.nan, sizes)[:bars], bars)),
        half_normal=Scatter(marks.cloud("Half-normal", sizes, scores), Line.of("Noise", noise, noise, 2)),
    )


def _shortened(label: str) -> str:
    return label if len(label) < 13 else f"{label[:10]}..."


def _sweep(runs: Runs, factor: int) -> tuple[Floats, Floats]:
    """Places from -1 to 1 along one factor, and those points with the others at their middle or average."""
    design = runs.coded
    if runs.is_mixture and factor in design.numeric:
        return np.linspace(-1, 1, _STEPS), trace(design.X, design.numeric, factor, _STEPS)
    count = min(len(design.levels[factor]), _STEPS) if factor in design.levels else _STEPS
    points = np.full((count, len(design.names)), np.nan)
    points[:, design.numeric] = design.X[:, design.numeric].mean(axis=0) if runs.is_mixture else 0.0
    points[:, factor] = np.arange(count) if factor in design.levels else np.linspace(-1, 1, count)
    return np.linspace(-1, 1, count), points


def _sweep_name(runs: Runs, factor: int, points: Floats) -> str:
    if factor in runs.real.levels:
        ends = runs.span(factor)
    else:
        ends = f"{runs.shown(factor, points[0, factor])} to {runs.shown(factor, points[-1, factor])}"
    return f"{runs.real.names[factor][:20]} {ends[:30]}"


def main_effects(runs: Runs, fitted: Fitted | None) -> NamedLines:
    """The response along each of the strongest factors."""
    names = []
    lines = []
    for number, factor in enumerate(ranked_factors(runs, fitted)[:_MOST_LINES], 1):
        x, points = _sweep(runs, factor)
        names.append(_sweep_name(runs, factor, points))
        lines.append(Line.of(f"Main {number}", x, fitted.surface.at(points) if fitted else _NOTHING, _STEPS))
    return NamedLines(Column("Main names", names), lines)


def interaction(runs: Runs, fitted: Fitted | None) -> NamedLines:
    """The strongest: one factor's effect at the first and the last level of the other."""
    terms = fitted.terms if fitted else []
    pairs = {
        place: term for place, term in enumerate(terms) if term and term.degree == 2 and not term.has_power
    }
    if fitted is None or not pairs:
        names = ["The model has no interaction" if fitted else " ", " "]
        lines = [Line.of(f"Interaction {number}", _NOTHING, _NOTHING, _STEPS) for number in (1, 2)]
        return NamedLines(Column("Interaction names", names), lines)

    strongest = list(pairs)[int(tied(np.abs(fitted.effects[list(pairs)])).argmax())]
    across, held = sorted(
        pairs[strongest].factors, key=lambda factor: -len(runs.real.levels.get(factor, "01"))
    )
    x, points = _sweep(runs, across)
    _, held_points = _sweep(runs, held)
    names = []
    lines = []
    for number, level in enumerate(held_points[[0, -1], held], 1):
        points[:, held] = level
        lines.append(Line.of(f"Interaction {number}", x, fitted.surface.at(points), _STEPS))
        names.append(
            f"{_sweep_name(runs, across, points)}, at {runs.real.names[held][:20]} {runs.shown(held, level)}"
        )
    if is_aliased(fitted.labels[strongest]):
        names[1] += f" (mixed: {fitted.labels[strongest][:24]})"
    return NamedLines(Column("Interaction names", names), lines)


def residuals(runs: Runs, response: Response) -> Residuals:
    """Of the runs done, if they leave any."""
    from scipy.special import ndtri

    done = np.zeros(0, int)
    errors = predicted = _NOTHING
    if response.fitted and response.fitted.surface.fit.freedom:
        surface = response.fitted.surface
        done = surface.runs.rows
        errors = surface.fit.residuals
        predicted = surface.runs.y - errors
    is_wild = response.is_wild[done]
    marks = Marks([(Group.RUNS, ~is_wild)], np.flatnonzero(is_wild), runs.names_of(done))
    ranks = errors.argsort(kind="stable").argsort()
    return Residuals(
        by_fit=marks.cloud("Fitted", predicted, errors),
        by_order=marks.cloud("Order", runs.rows[done] + 1.0, errors),
        by_score=marks.cloud("Normal", ndtri((ranks + 0.625) / (len(done) + 0.25)), errors),
    )
