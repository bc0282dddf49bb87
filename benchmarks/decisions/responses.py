"""Scenarios of calibrations. Unless said otherwise, 40 samples calibrate and 20 test."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.ndimage import gaussian_filter1d

from benchmarks.decisions import simulating
from benchmarks.decisions.simulating import FOREIGN_BAND, Scenario, Study, Truth
from chemometrics.core.arrays import Floats


@dataclass
class Data:
    """A good calibration, for a scenario to spoil."""

    random: Generator
    amounts: Floats
    X: Floats
    y: Floats
    roles: list[str]
    columns: dict[str, Any] = field(default_factory=dict)
    settings: list[list[Any]] = field(default_factory=list)

    @property
    def is_test(self) -> np.ndarray:
        """By row."""
        return np.array(self.roles) == "test"

    def measure(self, true_values: Floats | None = None) -> None:
        """The spectra of the amounts, and references of the first amount unless others are given."""
        self.X = simulating.spectra(self.random, self.amounts)
        self.y = simulating.references(
            self.random, self.amounts[:, 0] if true_values is None else true_values
        )


def _study(
    spoil: Callable[[Data], None] | None,
    random: Generator,
    size: int = 40,
    test: int = 20,
    scans: int = 1,
    naming: str = "s{sample}",
    kind: str = "pls",
) -> Study:
    amounts = simulating.amounts(random, size + test)
    data = Data(random, amounts, amounts, amounts, simulating.roles(size, test))
    data.measure()
    if spoil:
        spoil(data)
    rows = np.arange(size + test).repeat(scans)
    X = data.X[rows]
    if scans > 1:
        X = X + random.normal(0, simulating.NOISE / 2, X.shape)
    by_sample = {"Role": data.roles, "y": data.y} | data.columns
    columns: dict[str, Any] = {
        heading: np.asarray(cells, object)[rows] for heading, cells in by_sample.items()
    }
    columns["Sample"] = [
        naming.format(sample=sample, scan=row % scans + 1, row=row) for row, sample in enumerate(rows)
    ]
    responses: list[str] = [heading for heading in ("y", "z") if heading in columns]
    return Study(kind, simulating.table_of(columns, X), responses, data.settings)


def _second_response(data: Data) -> None:
    data.columns["z"] = simulating.references(data.random, data.amounts[:, 1])


def _unrelated_days(data: Data) -> None:
    data.columns["Day"] = data.random.choice(["Monday", "Tuesday", "Friday"], len(data.y))


def _needs(error: float) -> Callable[[Data], None]:
    return lambda data: data.settings.append(["Needed error", error])


def _noise(data: Data) -> None:
    data.y = data.random.normal(5, 1, len(data.y))


def _all_noise(data: Data) -> None:
    _noise(data)
    data.X = data.random.normal(0, 1, data.X.shape)
    _needs(10)(data)


def _in_transmittance(count: int) -> Callable[[Data], None]:
    def spoil(data: Data) -> None:
        data.X[:count] = 100 * 10 ** -data.X[:count]

    return spoil


def _spike(data: Data) -> None:
    data.X[0, 12] *= 10


def _slip(data: Data) -> None:
    data.y[0] *= 10


def _saturated(data: Data) -> None:
    data.amounts[-3:, 0] = 8
    data.measure()
    data.y[-3:] += [1.5, 2, 3]


def _saturated_and_excluded(data: Data) -> None:
    _saturated(data)
    data.roles[-3:] = ["exclude"] * 3


def _new_band(data: Data) -> None:
    data.X[data.is_test] += 0.2 * FOREIGN_BAND


def _bias(data: Data) -> None:
    data.y[data.is_test] += 2 * simulating.REFERENCE_ERROR


def _slope(data: Data) -> None:
    data.y[data.is_test] += 0.2 * (data.y[data.is_test] - 5)


def _scatter(data: Data) -> None:
    data.y[data.is_test] += data.random.normal(0, 2.5 * simulating.REFERENCE_ERROR, data.is_test.sum())


def _stale_components(data: Data) -> None:
    data.settings.append(["Components", 2])


def _small_response_among_large(data: Data) -> None:
    """A weak band tells y, and strong ones the rest; z is mostly noise, and decides how many components."""
    data.X += np.outer(data.random.uniform(0, 0.2, len(data.y)), FOREIGN_BAND)
    data.y = 50 * data.X[:, -3] - 50 * data.X[:, -1]
    data.columns["z"] = data.amounts[:, 1] + data.random.normal(0, 0.4, len(data.y))


def _curved(data: Data) -> None:
    first = data.amounts[:, 0]
    data.measure(first + 0.1 * (first - 5) ** 2)


def _by_day(data: Data) -> None:
    days = np.arange(len(data.y)) % 4
    data.X += np.outer(days, FOREIGN_BAND)
    data.y = simulating.references(data.random, 2 + 2 * days.astype(float))
    data.columns["Day"] = [f"day {day}" for day in days]


def _two_products(data: Data) -> None:
    product = np.arange(len(data.y)) % 2
    data.X += np.outer(product, FOREIGN_BAND)
    data.y = simulating.references(data.random, 3 + 4 * product.astype(float))


def _weak_band(data: Data) -> None:
    data.X[:4] += 0.5 * FOREIGN_BAND


def _biased_supplier(data: Data) -> None:
    data.columns["Supplier"] = [f"farm {row % 6}" for row in range(len(data.y))]
    data.y[::6] += 3 * simulating.REFERENCE_ERROR


def _poor(data: Data) -> None:
    data.y += data.random.normal(0, 1.5, len(data.y))


def _wandering(data: Data) -> None:
    """Spectra and references drift slowly, and have nothing to do with each other."""

    def drift(columns: int) -> Floats:
        smoothed = gaussian_filter1d(data.random.normal(size=(len(data.y), columns)), 6, axis=0)
        return 5 + 1.5 * (smoothed - smoothed.mean(axis=0)) / smoothed.std(axis=0)

    data.amounts = drift(3)
    data.measure(drift(1)[:, 0])


def _unnamed_batches(data: Data) -> None:
    """Eight, in no order, each with a level that its spectra do not tell."""
    batches = data.random.permutation(len(data.y)) % 8
    data.amounts = data.amounts[batches] + data.random.normal(0, 0.15, data.amounts.shape)
    data.measure(data.random.uniform(2, 8, 8)[batches])


def _sorted(data: Data) -> None:
    data.amounts[:, 1:] = 5 + 0.1 * data.amounts[:, 1:]
    data.amounts[:, 0] = np.sort(data.amounts[:, 0])
    data.measure()


def _two_grades(data: Data) -> None:
    data.amounts[:, 0] = 2 + 5 * (np.arange(len(data.y)) % 2) + data.random.uniform(0, 1, len(data.y))
    data.measure()


def _scenario(
    name: str, truth: Truth, spoil: Callable[[Data], None] | None, code: str = "", **sizes: Any
) -> Scenario:
    return Scenario(name, truth, partial(_study, spoil, **sizes), code)


def _automatic(name: str, *fields: Any, **sizes: Any) -> Scenario:
    return _scenario(f"Automatic, {name}", *fields, kind="auto", **sizes)


SCENARIOS = [
    _scenario("Good calibration, no test", Truth.GOOD, None, test=0),
    _scenario("Good, with a test", Truth.GOOD, None),
    _scenario("Good, 3 scans a sample, no test", Truth.GOOD, None, test=0, scans=3),
    _scenario("Good, 3 scans a sample, with a test", Truth.GOOD, None, scans=3),
    _scenario("Good, scans named s1_1 to s1_3", Truth.GOOD, None, scans=3, naming="s{sample}_{scan}"),
    _scenario("Good, 20 samples and 5 to test", Truth.GOOD, None, size=20, test=5),
    _scenario("Good, 150 samples and 150 to test", Truth.GOOD, None, size=150, test=150),
    _scenario("Good, two responses", Truth.GOOD, _second_response),
    _scenario("Good, with an unrelated Day column", Truth.GOOD, _unrelated_days),
    _scenario("Good, error 0.15 where 0.25 is needed", Truth.GOOD, _needs(0.25), "need-met"),
    _scenario("Random references, 6 samples", Truth.NOISE, _noise, "chance", size=6, test=0),
    _scenario("Random references, 20 samples and a test", Truth.NOISE, _noise, "chance", size=20),
    _scenario("Random references, 100 samples", Truth.NOISE, _noise, "chance", size=100, test=0),
    _scenario("Random references, 3 scans a sample", Truth.NOISE, _noise, "chance", size=25, test=0, scans=3),
    _scenario(
        "Random references, scans named at will",
        Truth.NOISE,
        _noise,
        "replicates-unnamed",
        size=25,
        test=0,
        scans=3,
        naming="run{row}",
    ),
    _scenario(
        "Random X and Y, with a loose Needed error", Truth.NOISE, _all_noise, "chance", size=25, test=0
    ),
    _scenario("10 samples", Truth.FAULTY, None, "too-few", size=10, test=0),
    _scenario("Error nearly the size of the spread", Truth.FAULTY, _poor),
    _scenario("Error 0.15 where 0.1 is needed", Truth.FAULTY, _needs(0.1), "need-missed"),
    _scenario("One spectrum in transmittance", Truth.FAULTY, _in_transmittance(1), "gross-outliers"),
    _scenario("Four spectra in transmittance", Truth.FAULTY, _in_transmittance(4), "gross-outliers"),
    _scenario("One channel of one spectrum times 10", Truth.FAULTY, _spike, "gross-outliers"),
    _scenario("A weak foreign band in four spectra", Truth.FAULTY, _weak_band, "outliers"),
    _scenario("One reference times 10", Truth.FAULTY, _slip, "gross-outliers"),
    _scenario("3 test samples above the range, saturated", Truth.FAULTY, _saturated, "fails-beyond-range"),
    _scenario("The same, with those excluded", Truth.FAULTY, _saturated_and_excluded, "test-trimmed"),
    _scenario("A new band in all test spectra", Truth.FAULTY, _new_band, "changed"),
    _scenario("Test biased by twice the error", Truth.FAULTY, _bias, "test-fails"),
    _scenario("Test with a slope of 1.2", Truth.FAULTY, _slope, "test-fails"),
    _scenario("Test with 2.7 times the error", Truth.FAULTY, _scatter, "test-fails"),
    _scenario("Components at 2 where 3 are needed", Truth.FAULTY, _stale_components, "components"),
    _scenario("A response that is better alone", Truth.FAULTY, _small_response_among_large, "better-alone"),
    _scenario("Errors that curve, to 4 times the error", Truth.FAULTY, _curved, "curvature"),
    _scenario("References that follow the Day column", Truth.FAULTY, _by_day, "confounded"),
    _scenario("One supplier off by 3 times the error", Truth.FAULTY, _biased_supplier, "biased-group"),
    _scenario("Two products, and nothing within them", Truth.FAULTY, _two_products, "two-groups"),
    _scenario("Good, sorted by the response", Truth.GOOD, _sorted, test=0),
    _scenario("A low and a high grade, and none between", Truth.FAULTY, _two_grades, "empty-stretch"),
    _automatic("good", Truth.GOOD, None),
    _automatic("good, 3 scans a sample", Truth.GOOD, None, scans=3),
    _automatic("good, two responses", Truth.GOOD, _second_response),
    _automatic("a response that curves", Truth.GOOD, _curved),
    _automatic("random references", Truth.NOISE, _noise, "chance", size=25, test=0),
    _automatic(
        "random references, 3 scans a sample", Truth.NOISE, _noise, "chance", size=25, test=0, scans=3
    ),
    _automatic(
        "the same, named at will",
        Truth.NOISE,
        _noise,
        "replicates-unnamed",
        size=25,
        test=0,
        scans=3,
        naming="run{row}",
    ),
    _automatic("good, sorted by the response", Truth.GOOD, _sorted, test=0),
    _automatic(
        "spectra and references that drift apart",
        Truth.FAULTY,
        _wandering,
        "related-samples",
        size=80,
        test=0,
    ),
    _automatic(
        "batches that no column names", Truth.FAULTY, _unnamed_batches, "related-samples", size=64, test=0
    ),
    _automatic("four spectra in transmittance", Truth.FAULTY, _in_transmittance(4), "gross-outliers"),
    _automatic("one reference times 10", Truth.FAULTY, _slip, "gross-outliers"),
    _automatic("3 test samples above the range, saturated", Truth.FAULTY, _saturated, "fails-beyond-range"),
    _automatic("test biased by twice the error", Truth.FAULTY, _bias, "test-fails"),
    _automatic("references that follow the Day column", Truth.FAULTY, _by_day, "confounded"),
    _automatic("two products, and nothing within them", Truth.FAULTY, _two_products, "two-groups"),
    _automatic("one channel of one spectrum times 10", Truth.FAULTY, _spike, "gross-outliers"),
    _automatic("a weak foreign band in four spectra", Truth.FAULTY, _weak_band, "outliers"),
    _automatic("a new band in all test spectra", Truth.FAULTY, _new_band, "changed"),
]
