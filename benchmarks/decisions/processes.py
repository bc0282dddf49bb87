"""Processes that are stable or not, capable or not, and many variables of one."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy import stats
from scipy.signal import lfilter

from benchmarks.decisions.simulating import Scenario, Study, Truth
from chemometrics.core.arrays import Floats

Make = Callable[[Generator], Any]
GOOD, FAULTY = Truth.GOOD, Truth.FAULTY


def _scenario(
    kind: str, name: str, truth: Truth, make: Make, code: str = "", later: int = 0, **settings: Any
) -> Scenario:
    """`make` gives a reading for each row, or a row of them. The last rows may be `later` ones."""

    def study(random: Generator) -> Study:
        values = np.asarray(make(random), float)
        rows = values.reshape(len(values), -1).tolist()
        roles = ["study"] * (len(rows) - later) + ["monitor"] * later
        table = [["Role", *(f"x{number}" for number in range(len(rows[0])))]]
        table += [[role, *row] for role, row in zip(roles, rows, strict=True)]
        cells = [[label.replace("_", " "), value] for label, value in settings.items()]
        return Study(kind, table, settings=cells)

    return Scenario(f"{kind.title()}, {name}", truth, study, code)


def _normal(*shape: int, plus: Any = 0.0, times: Any = 1.0) -> Make:
    return lambda random: 100 + plus + times * random.normal(size=shape)


def _from(start: int, count: int, size: float = 1.0) -> Floats:
    return np.where(np.arange(count) >= start, size, 0.0)


def _following(random: Generator, correlation: float, *shape: int) -> Floats:
    """Of unit variance."""
    shocks = random.normal(size=(100 + shape[0], *shape[1:])) * np.sqrt(1 - correlation**2)
    return lfilter([1], [1, -correlation], shocks, axis=0)[100:]


def _defectives(rates: Callable[[Generator], Any], size: int) -> Make:
    def make(random: Generator) -> Floats:
        sizes = random.integers(size // 2, 2 * size, 30)
        return np.column_stack([random.binomial(sizes, rates(random)), sizes])

    return make


def _anywhere(random: Generator) -> Floats:
    return 100 + random.normal(size=50) + _from(int(random.integers(10, 41)), 50, 1.5)


def _control(name: str, truth: Truth, make: Make, code: str = "", **settings: Any) -> Scenario:
    return _scenario("control", name, truth, make, code, **settings)


_WANDERING_RATE = _defectives(lambda random: random.normal(0.1, 0.02, 30), 2000)
CONTROL = [
    _control("stable, 25 readings", GOOD, _normal(25)),
    _control("stable, 100 readings", GOOD, _normal(100)),
    _control("stable, 250 readings", GOOD, _normal(250)),
    _control("stable, 25 and 25 monitored", GOOD, _normal(50), later=25),
    _control("stable, 25 and 225 monitored", GOOD, _normal(250), later=225),
    _control("stable, 100 and 3 monitored", GOOD, _normal(103), later=3),
    _control("stable, 25 subgroups of 5", GOOD, _normal(25, 5)),
    _control("stable, 100 pairs and 50 monitored", GOOD, _normal(150, 2), later=50),
    _control("stable, rounded to half a sigma", GOOD, lambda random: np.round(2 * _normal(50)(random))),
    _control("stable, known centre and sigma", GOOD, _normal(30), Known_centre=100, Known_sigma=1),
    _control("stable fraction defective", GOOD, _defectives(lambda _: 0.03, 100), Chart="p"),
    _control("stable, rare defects", GOOD, lambda random: random.poisson(0.8, 80), Chart="c", later=40),
    _control("a step of 1.5 sigma in 50", FAULTY, _anywhere),
    _control("a drift of 2 sigma in 50", FAULTY, _normal(50, plus=np.linspace(0, 2, 50))),
    _control("3 sigma for 8 of 50 readings", FAULTY, _normal(50, plus=_from(20, 50, 3) - _from(28, 50, 3))),
    _control(
        "one reading of 30 off by 6 sigma", FAULTY, _normal(30, plus=6 * (np.arange(30) == 9)), "far-points"
    ),
    _control(
        "a new point off by 7 sigma", FAULTY, _normal(40, plus=_from(39, 40, 7)), "new-points-far", later=10
    ),
    _control("a sawtooth of 5 points and 4 sigma", FAULTY, _normal(50, plus=np.arange(50) % 5), "cycle"),
    _control("the scatter triples", FAULTY, _normal(50, times=1 + _from(25, 50, 2))),
    _control("1 sigma off a known centre", FAULTY, _normal(25, plus=1), Known_centre=100, Known_sigma=1),
    _control(
        "the fraction defective doubles",
        FAULTY,
        _defectives(lambda _: 0.05 + _from(20, 30, 0.05), 100),
        Chart="p",
    ),
    _control("over-dispersed counts", FAULTY, _WANDERING_RATE, "over-dispersed", Chart="p"),
    _control("the same on Laney's chart", GOOD, _WANDERING_RATE, Chart="laney-p"),
    _control("autocorrelated", FAULTY, lambda random: _following(random, 0.8, 200), "autocorrelated"),
    _control(
        "the same on its own chart", GOOD, lambda random: _following(random, 0.8, 200), Chart="autocorrelated"
    ),
    _control(
        "on that chart, a step of 4 sigma",
        FAULTY,
        lambda random: _following(random, 0.8, 200) + _from(160, 200, 4),
        Chart="autocorrelated",
        later=50,
    ),
]


def _normal_index(index: float, truth: Truth, *shape: int, **settings: Any) -> Scenario:
    name = f"normal, index {index:g}, {' x '.join(map(str, shape))} readings"
    limits: dict[str, Any] = {"Lower_limit": 100 - 3 * index, "Upper_limit": 100 + 3 * index}
    return _scenario("capability", name, truth, _normal(*shape), **limits, **settings)


def _skewed_index(name: str, curve: Any, index: float, truth: Truth, count: int, **settings: Any) -> Scenario:
    median, top = curve.ppf([0.5, 0.99865])
    return _scenario(
        "capability",
        f"{name}, index {index:g}, {count} readings",
        truth,
        lambda random: curve.rvs(count, random_state=random),
        Upper_limit=float(median + index * (top - median)),
        **settings,
    )


CAPABILITY = [
    _normal_index(2, GOOD, 100),
    _normal_index(2, GOOD, 25, 4),
    _normal_index(4, GOOD, 30),
    _normal_index(1.1, FAULTY, 30),
    _normal_index(1.1, FAULTY, 100),
    _skewed_index("lognormal", stats.lognorm(0.5), 1.1, FAULTY, 30),
    _skewed_index("lognormal", stats.lognorm(0.5), 1.1, FAULTY, 100),
    _skewed_index("slightly lognormal", stats.lognorm(0.25), 1.1, FAULTY, 30),
    _skewed_index("slightly lognormal", stats.lognorm(0.25), 1.1, FAULTY, 100),
    _skewed_index("gamma above 50", stats.gamma(3, 50), 1.1, FAULTY, 30),
    _skewed_index("lognormal and so set", stats.lognorm(0.5), 2.5, GOOD, 100, Distribution="lognormal"),
    _scenario("capability", "index 3, but a step of 1.5 sigma", FAULTY, _anywhere, Upper_limit=112),
]


def _plant(
    count: int, later: int, fault: Callable[[Floats], None] | None = None, correlation: float = 0.7
) -> Make:
    """Twelve sensors that three slow causes move. A `fault` alters the later rows."""

    def make(random: Generator) -> Floats:
        X = _following(random, correlation, count + later, 3) @ random.normal(size=(3, 12))
        X += 0.3 * _following(random, correlation / 2, count + later, 12)
        if fault:
            fault(X[count:])
        return X

    return make


def _offset(size: float) -> Callable[[Floats], None]:
    def fault(X: Floats) -> None:
        X[len(X) // 2 :, 4] += size

    return fault


def _in_two_states(random: Generator) -> Floats:
    return _plant(200, 0)(random) + np.outer(_from(100, 200, 5), random.normal(size=12))


MONITORING = [
    _scenario("monitor", "normal, 200 and 200 later rows", GOOD, _plant(200, 200), later=200),
    _scenario("monitor", "normal, 50 and 10 later rows", GOOD, _plant(50, 10, correlation=0), later=10),
    _scenario(
        "monitor",
        "one sensor off by 7 times its noise",
        FAULTY,
        _plant(200, 40, _offset(2.1)),
        later=40,
    ),
    _scenario("monitor", "a step in the normal period", FAULTY, _in_two_states, "unsteady"),
]
SCENARIOS = [*CONTROL, *CAPABILITY, *MONITORING]
