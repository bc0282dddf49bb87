"""A model in daily use: how often its check is right, and how well it is adapted to a second instrument."""

import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.random import Generator

from benchmarks.automatic import public_sets
from benchmarks.decisions import simulating
from chemometrics.core.arrays import Floats
from chemometrics.files.conversion import Units
from chemometrics.files.listing import Listing
from chemometrics.files.table import Reading
from chemometrics.handover.exporting import stated_error
from chemometrics.handover.stored import Model, task_of
from chemometrics.routine.adapt.choosing import choose_standards
from chemometrics.routine.adapt.making import adapted_from_files
from chemometrics.routine.check.compared import Compared
from chemometrics.routine.check.findings import decision_of
from chemometrics.routine.check.result import judged
from chemometrics.routine.loading import Loaded
from chemometrics.studies.decision import Answer
from chemometrics.studies.models import wording
from chemometrics.studies.models.predictor import UNLIKE, Predictor, ResponsePredictor
from tests.studies.running import run
from tests.support import data_matrix

TRIALS = 400
STANDARDS = 15
_SPLITS = 10


def calibrated(axis: Floats, X: Floats, y: Floats, kind: str = "pls") -> Loaded:
    """As a report with its defaults would export it, if its decision were Yes."""
    rows = [["calibration", value, *x] for value, x in zip(y.tolist(), X.tolist(), strict=True)]
    outcome = run(kind, ["Role", "y", *axis.tolist()], rows, {}, ["y"])
    predictor = replace(outcome.result.predictor, is_unfit=False)
    errors = [stated_error(outcome.result.responses[0])]
    model = Model(task_of(predictor), "", Units(), X.mean(axis=0), Answer.YES, [], errors=errors)
    return Loaded(model, Path(__file__), "", [])


@dataclass(frozen=True)
class Use:
    """What happens to so many samples. `errors` gives, from their true values, what the references gain."""

    name: str
    count: int
    errors: Callable[[Generator, Floats], Floats | float] = lambda *_: 0.0


_SEP = simulating.REFERENCE_ERROR * 1.06  # of a model of 40 samples and 3 components


def _lately(size: float, count: int) -> Callable[[Generator, Floats], Floats]:
    return lambda _, true: np.where(np.arange(len(true)) >= len(true) - count, size * _SEP, 0.0)


USES = [
    Use("A sound model, 20 samples", 20),
    Use("A sound model, 8 samples", 8),
    Use("A sound model, 200 samples", 200),
    Use("A bias of one SEP, 20 samples", 20, _lately(1, 20)),
    Use("The same, 8 samples", 8, _lately(1, 8)),
    Use("A bias of 1.5 SEP in the last 20 of 200", 200, _lately(1.5, 20)),
    Use("A bias of 3 SEP in the last 5 of 40", 40, _lately(3, 5)),
    Use("A slope of 1.2, 20 samples", 20, lambda _, true: 0.2 * (true - 5)),
    Use("2.5 times the SEP, 20 samples", 20, lambda random, true: random.normal(0, 2.3 * _SEP, len(true))),
    Use("One reference off by 10 SEP, 20 samples", 20, _lately(10, 1)),
]


def check_answers(use: Use, seeds: range) -> Counter[str]:
    """The sentences' first words. Each seed has a calibration of its own, of 40 samples."""
    answers: Counter[str] = Counter()
    for seed in seeds:
        random = np.random.default_rng(seed)
        amounts = simulating.amounts(random, 40 + use.count)
        X = simulating.spectra(random, amounts)
        y = simulating.references(random, amounts[:, 0])
        loaded = calibrated(simulating.AXIS, X[:40], y[:40])
        predictor = loaded.model.task.predictor
        predicted = predictor.apply(X[40:])
        names = np.array([f"s{row}" for row in range(use.count)], object)
        references = y[40:] + use.errors(random, amounts[40:, 0])
        verdicts = np.array(wording.verdict_texts(predictor, predicted), object)
        decision = decision_of(
            judged(
                loaded, Compared(names, names, predicted.values, references[:, None], verdicts, []).usable()
            )
        )
        answers[decision.sentence if decision.answer is Answer.NO else decision.answer.value] += 1
    return answers


@dataclass(frozen=True, eq=False)
class Pair:
    """The same samples on two instruments."""

    name: str
    axis: Floats
    first: Floats
    second: Floats
    y: Floats
    is_test: np.ndarray | None = None  # where the split is fixed


def pairs() -> Iterator[Pair]:
    """Corn's four properties, and the tablets each way."""
    m5, mp5, properties = (
        data_matrix(f"chemometrics/corn_{name}.csv")
        for name in ("m5_spectra", "mp5_spectra", "property_values")
    )
    for name, y in zip(("moisture", "oil", "protein", "starch"), properties.T, strict=True):
        yield Pair(f"Corn, {name}", np.arange(1100.0, 2500, 2), m5, mp5, y)
    one, two = (data for data in public_sets() if data.name.startswith("Tablets"))
    yield Pair("Tablets, 1 to 2", one.axis, one.X, two.X, one.y, one.is_test)
    yield Pair("Tablets, 2 to 1", one.axis, two.X, one.X, one.y, one.is_test)


def _file(path: Path, pair: Pair, X: Floats, rows: np.ndarray, *, has_references: bool) -> Listing:
    columns = [rows, *([pair.y[rows]] if has_references else []), X[rows]]
    header = ["Sample", *(["y"] if has_references else []), *(f"{point:g}" for point in pair.axis)]
    np.savetxt(path, np.column_stack(columns), "%.10g", ",", header=",".join(header), comments="")
    return Listing([path])


def _figures(predictor: Predictor, X: Floats, y: Floats, foreign: Floats) -> Floats:
    """The mean square error; the shares accepted, inside their intervals, and accepted though foreign."""
    assert isinstance(predictor, ResponsePredictor)
    predicted = predictor.apply(X)
    errors = predicted.values[:, 0] - y
    accepted = [
        np.mean([not one & UNLIKE for one in predictor.verdicts(predictor.apply(rows))])
        for rows in (X, foreign)
    ]
    is_inside = np.abs(errors) <= predictor.half_widths(predicted)[:, 0]
    return np.array([np.mean(errors**2), accepted[0], is_inside.mean(), accepted[1]])


def transferred(pair: Pair, is_test: np.ndarray, folder: Path) -> Floats:
    """Those figures of a full recalibration, of the bias alone and of PDS."""
    rows = np.flatnonzero(~is_test)
    loaded = calibrated(pair.axis, pair.first[rows], pair.y[rows])
    candidates = _file(folder / "all.csv", pair, pair.first, rows, has_references=False)
    chosen = np.array(choose_standards(loaded, candidates, Reading(), STANDARDS), int)
    primary = _file(folder / "first.csv", pair, pair.first, chosen, has_references=False)
    predictors = [calibrated(pair.axis, pair.second[rows], pair.y[rows]).model.task.predictor]
    for first in (None, primary):
        second = _file(folder / "second.csv", pair, pair.second, chosen, has_references=first is None)
        predictors.append(adapted_from_files(loaded, second, first, Reading()).predictor)
    X = pair.second[is_test]
    places = np.linspace(0.05, 0.95, len(X))[:, None]
    bands = np.exp(-0.5 * ((np.linspace(0, 1, X.shape[1]) - places) / 0.02) ** 2)
    foreign = X + 2 * X.std(axis=0).mean() * bands
    return np.array([_figures(predictor, X, pair.y[is_test], foreign) for predictor in predictors])


def _adapting_table() -> list[str]:
    by_pair = {}
    with tempfile.TemporaryDirectory() as folder:
        for pair in pairs():
            splits = [
                np.random.default_rng(seed).permutation(len(pair.y)) % 4 == 0 for seed in range(_SPLITS)
            ]
            trials = [
                transferred(pair, is_test, Path(folder))
                for is_test in (splits if pair.is_test is None else [pair.is_test])
            ]
            figures = np.mean(trials, axis=0)
            by_pair[pair.name] = np.column_stack(
                [np.sqrt(figures[1:, 0] / figures[0, 0]), 100 * figures[1:, 1:]]
            )
    overall = np.mean(list(by_pair.values()), axis=0)
    overall[:, 0] = np.exp(np.mean([np.log(figures[:, 0]) for figures in by_pair.values()], axis=0))
    lines = [
        "| Bias alone / PDS | RMSEP over a recalibration's | Accepted, % | Inside, % | Foreign accepted, % |",
        "|---" * 5 + "|",
    ]
    for name, (bias, pds) in (by_pair | {"All": overall}).items():
        cells = [
            f"{one:.{digits}f} / {other:.{digits}f}"
            for one, other, digits in zip(bias, pds, (2, 0, 0, 0), strict=True)
        ]
        lines.append(f"| {' | '.join([name, *cells])} |")
    return lines


def _checking_table() -> list[str]:
    answers = ("Yes", "Unsure", "Correct the bias.", "Recalibrate.")
    lines = ["| Percent of checks | Go on | Unsure | Correct the bias | Recalibrate |", "|---" * 5 + "|"]
    for use in USES:
        counts = check_answers(use, range(TRIALS))
        lines.append(
            f"| {' | '.join([use.name, *(f'{100 * counts[answer] / TRIALS:.0f}' for answer in answers)])} |"
        )
    return lines


def table() -> str:
    """Both, as the manual has them."""
    return "\n".join([*_checking_table(), "", *_adapting_table()])
