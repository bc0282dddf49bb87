"""Charts of 100,000 points beside the cost of turning a result of that size into lists, and a plan."""

from collections.abc import Iterator

import numpy as np
from scipy.optimize import brentq

from benchmarks.timing import Ratio, race
from chemometrics import sheet
from chemometrics.quality.sampling import Plan

POINTS = 100_000


def _ratio(name: str, width: int, rules: bool) -> Ratio:
    chart = getattr(sheet, name)
    result = np.ones((POINTS, 7))
    ours, theirs = race(
        lambda random: (random.normal(size=(POINTS, width)),),
        lambda data: sheet.RunRules(chart(data)) if rules else chart(data),
        lambda data: result.tolist(),
        rounds=3,
    )
    job = f"{name} with RunRules" if rules else name
    return Ratio(f"{job}, {POINTS:,} points", "tolist", ours, theirs)


def _every_size(good: float, limit: float, lot: int) -> float:
    """The least inspection, by solving for the distance at one size after another."""

    def excess(distance: float, size: int) -> float:
        return Plan(size, distance, "unknown", lot).outgoing_limit() - limit

    least, size = float(lot), 1
    while (size := size + 1) < least:
        distance = brentq(excess, -10, 1000, (size,), xtol=1e-9)
        least = min(least, float(Plan(size, distance, "unknown", lot).inspected(good)))
    return least


def run() -> Iterator[Ratio]:
    yield _ratio("ChartXbar", 5, rules=True)
    yield _ratio("ChartIndividuals", 1, rules=True)
    yield _ratio("ChartEWMA", 1, rules=True)
    yield _ratio("ChartCusum", 1, rules=True)
    ours, tenth = race(
        lambda random: (random.normal(size=(POINTS, 5)),),
        sheet.ChartXbar,
        lambda data: sheet.ChartXbar(data[: POINTS // 10]),
    )
    yield Ratio(f"ChartXbar, {POINTS:,} points", "a tenth of them", ours, tenth)
    ours, theirs = race(
        lambda random: (0.03, 0.02, int(random.integers(500, 520))),
        lambda good, limit, lot: sheet.PlanVariables(good, limit, None, None, lot, "aoql"),
        _every_size,
        rounds=1,
    )
    yield Ratio('PlanVariables, "aoql", a lot of 500', "trying every size", ours, theirs)
