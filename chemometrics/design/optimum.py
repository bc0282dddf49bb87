"""The stationary point of a surface, and the best point of one or of several together."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from chemometrics.core.arrays import Floats, counted, or_else
from chemometrics.core.errors import ChemometricsError, NoSolution
from chemometrics.core.tolerances import exceeds, slack
from chemometrics.design.analysis import Surface
from chemometrics.design.region import Region, Search

GOALS = ("stationary", "maximum", "minimum")


@dataclass(frozen=True)
class Optimum:
    point: Floats
    kind: str
    inside: bool
    desirabilities: Floats | None = None  # of them all, then of each response

    def table(self, surfaces: Sequence[Surface]) -> dict[str, Any]:
        design = surfaces[0].runs.design
        numbers = [f" {number + 1}" if len(surfaces) > 1 else "" for number in range(len(surfaces))]
        rows = list(zip(design.names, design.cells(self.point), strict=True))
        rows += [
            (f"Predicted{n}", each.at(self.point[None])[0]) for n, each in zip(numbers, surfaces, strict=True)
        ]
        rows += [("Kind", self.kind), ("Inside", self.inside)]
        if self.desirabilities is not None:
            rows += zip(
                [f"Desirability{n}" for n in dict.fromkeys(["", *numbers])], self.desirabilities, strict=False
            )
        return {"Term": [name for name, _ in rows], "Value": [value for _, value in rows]}


def region_of(surfaces: Sequence[Surface]) -> Region:
    """That of the response with the fewest runs."""
    least = min(surfaces, key=lambda surface: len(surface.runs.y))
    return Region(least.runs.design, least.model.is_mixture)


def optimum(
    surfaces: Sequence[Surface],
    goals: Sequence[str | float],
    limits: Floats | None,
    weights: Floats | None,
    names: Sequence[str] = (),
) -> Optimum:
    """A goal is one of GOALS, or a target. `limits` has a row of lows and one of highs, with NaN for none."""
    if len(goals) not in (1, len(surfaces)):
        raise ChemometricsError(
            f"Goal needs one entry, or one for each of {counted(len(surfaces), 'response')}."
        )
    if "stationary" in goals:
        if len(surfaces) > 1 or limits is not None:
            raise ChemometricsError(
                'With several responses or Limits, each Goal must be "maximum", "minimum" or a target number.'
            )
        return stationary(surfaces[0])
    if len(surfaces) == 1 and isinstance(goals[0], str) and limits is None:
        return _extreme(surfaces[0], goals[0])
    names = names or [f"response {number + 1}" for number in range(len(surfaces))]
    return _most_desirable(surfaces, list(goals) * (len(surfaces) // len(goals)), limits, weights, names)


def stationary(surface: Surface) -> Optimum:
    """Of a quadratic surface, whose central differences are exact."""
    model, X, predict = surface.model, surface.runs.design.X, surface.at
    bends = any(term.has_power for term in model.terms) or model.is_mixture
    if max(term.degree for term in model.terms) != 2 or not bends or model.design.levels:
        raise ChemometricsError(
            "A stationary point needs a quadratic Model of numeric factors. "
            'Use the Goal "maximum" or "minimum".'
        )
    centre, steps = X.mean(axis=0), np.diag(np.ptp(X, axis=0) / 2)
    if model.is_mixture:
        steps = (np.eye(len(centre))[:-1] - np.eye(len(centre))[-1]) * centre.sum()
    slope = (predict(centre + steps) - predict(centre - steps)) / 2
    corners = [(a, b) for a in (1, -1) for b in (1, -1)]
    curvature = np.array(
        [sum(a * b / 4 * predict(centre + a * step + b * steps) for a, b in corners) for step in steps]
    )
    values = np.linalg.eigvalsh(curvature)
    if np.abs(values).min() <= slack(100 * np.abs(predict(X)).max(), np.ptp(predict(X))):
        raise NoSolution(
            "The surface is flat or a ridge, with no single stationary point. "
            'Use the Goal "maximum" or "minimum".'
        )
    kind = "maximum" if values.max() < 0 else "minimum" if values.min() > 0 else "saddle"
    point = centre - np.linalg.solve(curvature, slope) @ steps
    return Optimum(point, kind, bool(region_of([surface]).contains(point[None])[0]))


def _extreme(surface: Surface, goal: str) -> Optimum:
    region, sign = region_of([surface]), 1 if goal == "maximum" else -1
    trials = region.trials()
    values = sign * surface.at(region.points(trials))
    if np.ptp(values) <= slack(np.abs(values).max()):
        raise NoSolution("The surface is flat, so no point is better than another.")

    def height(points: Floats) -> Floats:
        return 1 + (sign * surface.at(points)[:, None] - values.min()) / np.ptp(values)

    best = Search(region, height, np.zeros(1, int), np.ones(1), np.inf).best(trials)
    return Optimum(region.points(best[None])[0], goal, True)


def _most_desirable(
    surfaces: Sequence[Surface],
    goals: list[str | float],
    limits: Floats | None,
    weights: Floats | None,
    names: Sequence[str],
) -> Optimum:
    """Derringer and Suich's desirability, each rising in a straight line from 0 to 1."""
    count, region = len(surfaces), region_of(surfaces)
    weights = or_else(weights, np.ones(count))
    if len(weights) != count or weights.min() <= 0:
        raise ChemometricsError(f"Weights needs a number above 0 for each of {counted(count, 'response')}.")
    ramps = [
        (owner, *ramp)
        for owner, (goal, (low, high)) in enumerate(zip(goals, _ends(surfaces, limits), strict=True))
        for ramp in _ramps(goal, low, high, names[owner])
    ]
    owners, (worst, best) = np.array([ramp[0] for ramp in ramps]), np.array([ramp[1:] for ramp in ramps]).T

    def pieces(points: Floats) -> Floats:
        return (np.column_stack([each.at(points) for each in surfaces])[:, owners] - worst) / (best - worst)

    search, trials = Search(region, pieces, owners, weights / weights.sum(), 1.0), region.trials()
    if (nearest := search.merit(trials).max()) <= 0:  # the acceptable part may be small: climb to it first
        lifted = replace(
            search,
            pieces=lambda X: 1 + pieces(X) - nearest,
            owners=0 * owners,
            weights=np.ones(1),
            cap=np.inf,
        )
        trials = lifted.best(trials)[None]
    place = search.best(trials)[None]
    if (scores := search.scores(place)[0]).min() <= 1e-9:
        raise NoSolution(
            "No point within the runs' region makes every response acceptable; "
            f"{names[int(scores.argmin())]} falls short. Widen its Limits."
        )
    return Optimum(region.points(place)[0], "desirability", True, np.r_[search.merit(place), scores])


def _ends(surfaces: Sequence[Surface], limits: Floats | None) -> Floats:
    ends = np.array([[each.runs.y.min(), each.runs.y.max()] for each in surfaces])
    if limits is not None:
        limits = limits.T if limits.shape == (1, 2) and len(surfaces) == 1 else limits
        if len(limits) > 2 or limits.shape[1] > len(surfaces):
            raise ChemometricsError("Limits needs a row of lows, a row of highs, and a column a response.")
        np.copyto(ends[: limits.shape[1], : len(limits)], limits.T, where=~np.isnan(limits.T))
    return ends


def _ramps(goal: str | float, low: float, high: float, response: str) -> list[tuple[float, float]]:
    """From where the desirability is 0 to where it is 1."""
    if not exceeds(high, low):
        raise ChemometricsError(
            f"The Limits of {response} need a low ({low:.6g}) below the high ({high:.6g})."
        )
    if isinstance(goal, str):
        return [(low, high) if goal == "maximum" else (high, low)]
    if not (exceeds(goal, low) and exceeds(high, goal)):
        raise ChemometricsError(
            f"The Goal of {response}, {goal:.6g}, must lie between its Limits, {low:.6g} and {high:.6g}."
        )
    return [(low, goal), (high, goal)]
