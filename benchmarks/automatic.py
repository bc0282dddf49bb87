"""The errors of the automatic calibration on public data: beside plain PLS, and beside what it states."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.reports.selection.samples import MOST_LEFT_OUT_SINGLY, USUAL_FOLDS
from chemometrics.studies.calibration.responses import ResponsesResult
from chemometrics.studies.models.predictor import UNLIKE
from tests.studies.running import run
from tests.support import data_rows

SPLITS = 20
_MOST_IN_A_SPLIT = 150  # calibration samples, to keep the run short


@dataclass(frozen=True, eq=False)
class PublicSet:
    """The rows that have one response."""

    name: str
    sample_names: np.ndarray
    is_test: np.ndarray
    axis: Floats
    X: Floats
    y: Floats


def public_sets() -> Iterator[PublicSet]:
    """Each response of the sets that have a fixed test."""
    for file, response, *_ in data_rows("calibrations/rmsep.csv")[1:]:
        header, *rows = data_rows(f"calibrations/{file}")
        place = header.index(response)
        cells = np.array([row for row in rows if row[place]])
        first = next(column for column, heading in enumerate(header) if heading[0].isdigit())
        yield PublicSet(
            name=f"{file.removesuffix('.csv').title()}, {response}",
            sample_names=cells[:, 0],
            is_test=cells[:, 1] == "test",
            axis=np.array(header[first:], float),
            X=cells[:, first:].astype(float),
            y=cells[:, place].astype(float),
        )


def studied(kind: str, data: PublicSet, is_test: np.ndarray, **settings: Any) -> ResponsesResult:
    """As the report does with its defaults."""
    roles = np.where(is_test, "test", "calibration").tolist()
    columns = zip(roles, data.sample_names.tolist(), data.y.tolist(), data.X.tolist(), strict=True)
    rows = [[role, name, y, *x] for role, name, y, x in columns]
    if (~is_test).sum() > MOST_LEFT_OUT_SINGLY:
        settings["Folds"] = float(USUAL_FOLDS)
    return run(kind, ["Role", "Sample", "y", *data.axis.tolist()], rows, settings, ["y"]).result


def on_the_test(data: PublicSet) -> list[float]:
    """RMSEP of the full and of the linear average, over that of PLS."""
    plain = studied("pls", data, data.is_test).responses[0].test.rmse
    averages = (studied("auto", data, data.is_test, Method=method) for method in ("full", "linear"))
    return [result.responses[0].test.rmse / plain for result in averages]


def over_splits(data: PublicSet, seeds: range = range(SPLITS)) -> list[float]:
    """RMSEP over the stated error, the % of references inside their intervals, and the % called unlike."""
    names = np.unique(data.sample_names)
    trials = []
    for seed in seeds:
        chosen = np.random.default_rng(seed).permutation(names)[
            : min(round(0.7 * len(names)), _MOST_IN_A_SPLIT)
        ]
        result = studied("auto", data, ~np.isin(data.sample_names, chosen))
        (response,) = result.responses
        rows = response.test.rows
        is_inside = np.abs(response.test_errors.errors) <= response.half_widths[rows]
        verdicts = result.predictor.verdicts(result.predicted)
        is_unlike = [bool(verdicts[row] & UNLIKE) for row in rows]
        trials.append(
            [response.test.rmse**2, response.validation.rmse**2, is_inside.mean(), np.mean(is_unlike)]
        )
    test, stated, inside, unlike = np.mean(trials, axis=0)
    return [float(np.sqrt(test / stated)), 100 * inside, 100 * unlike]


def _line(name: str, figures: Sequence[float]) -> str:
    cells = [*(f"{ratio:.2f}" for ratio in figures[:3]), *(f"{share:.1f}" for share in figures[3:])]
    return f"| {' | '.join([name, *cells])} |"


def table() -> str:
    """As the manual has it."""
    found = {data.name: [*on_the_test(data), *over_splits(data)] for data in public_sets()}
    header = "| Response | Full / PLS | Linear / PLS | Test / stated | Inside, % | Unlike, % |"
    overall = np.exp(np.log(list(found.values())).mean(axis=0))
    lines = [_line(name, figures) for name, figures in (found | {"Geometric mean": list(overall)}).items()]
    return "\n".join([header, "|---" * 6 + "|", *lines])
