"""Charts of 100,000 points beside the cost of turning a result of that size into lists."""

from collections.abc import Iterator

import numpy as np

from benchmarks.timing import Ratio, race
from chemometrics import sheet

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
    return Ratio(f"{name}{' with RunRules' * rules}, {POINTS:,} points", "tolist", ours, theirs, 10)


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
    yield Ratio(f"ChartXbar, {POINTS:,} points", "a tenth of them", ours, tenth, 15)
