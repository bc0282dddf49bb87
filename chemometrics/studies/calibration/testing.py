"""The tests of bias, slope and SEP, by which a test set confirms a calibration or fails it."""

from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.inference import f_tail, t_critical, t_tails

FEWEST_TESTED = 3

# However many samples prove it, a fault this small beside SECV changes no result that matters.
_LEAST_SHIFT = 0.6
LEAST_WORSE = 1.3


@dataclass(frozen=True, eq=False)
class Errors:
    """Rows that the model had not seen when it predicted them."""

    measured: Floats
    predicted: Floats
    sample_numbers: np.ndarray

    @property
    def errors(self) -> Floats:
        """Predicted less measured."""
        return self.predicted - self.measured

    @property
    def samples(self) -> float:
        """How many independent samples they are worth: scans count as one (Kish's effective size)."""
        scans = np.unique(self.sample_numbers, return_counts=True)[1]
        return float(scans.sum() ** 2 / (scans**2).sum()) if scans.size else 0.0

    @property
    def rmse(self) -> float:
        """NaN without rows."""
        return float(np.sqrt(np.mean(self.errors**2))) if self.measured.size else np.nan

    @property
    def sep(self) -> float:
        """The standard deviation of the errors."""
        return float(self.errors.std(ddof=1))

    def where(self, kept: np.ndarray) -> "Errors":
        """Some of the rows."""
        return Errors(self.measured[kept], self.predicted[kept], self.sample_numbers[kept])

    def __add__(self, other: "Errors") -> "Errors":
        return Errors(
            np.r_[self.measured, other.measured],
            np.r_[self.predicted, other.predicted],
            np.r_[self.sample_numbers, other.sample_numbers],
        )


@dataclass(frozen=True)
class Promised:
    """What a model's validation leads one to expect."""

    sep: float
    samples: float  # that it rests on
    spread: float  # the standard deviation of its predictions


@dataclass(frozen=True)
class Test:
    """One test of the test set. NaN, and None, where it cannot be made."""

    value: float = np.nan
    limit: float = np.nan
    p: float = np.nan
    passes: bool | None = None


@dataclass(frozen=True)
class Tests:
    """The tests of one response."""

    bias: Test = Test()
    slope: Test = Test()
    sep: Test = Test()

    @property
    def by_name(self) -> dict[str, Test]:
        """In the order of the table."""
        return {"Bias": self.bias, "Slope": self.slope, "SEP": self.sep}

    @property
    def failed(self) -> list[str]:
        """The names of those that fail."""
        return [name for name, test in self.by_name.items() if test.passes is False]

    @property
    def were_made(self) -> bool:
        """Whether there were enough samples."""
        return self.bias.passes is not None


def run_tests(test: Errors, validation: Errors, components: int, risk: float) -> Tests:
    """The three share the `risk`. They allow for the doubt about the calibration's own bias and slope."""
    if len(set(test.sample_numbers)) < FEWEST_TESTED:
        return Tests()
    each = risk / 3
    promised = Promised(validation.sep, validation.samples, float(validation.predicted.std()))
    return Tests(
        _bias(test, promised, each),
        slope_test(test, promised, each),
        sep_test(test, promised, each, components),
    )


def _bias(test: Errors, validation: Promised, risk: float) -> Test:
    variances = [part.sep**2 / part.samples for part in (test, validation)]
    bias = float(test.errors.mean())
    limit, p = _two_sided(bias, variances, [test.samples - 1, validation.samples - 1], risk)
    limit = max(limit, _LEAST_SHIFT * validation.sep)
    return Test(bias, limit, p, abs(bias) <= limit)


def slope_test(test: Errors, validation: Promised, risk: float) -> Test:
    """Of the references on the predictions, which should be 1."""
    spread = float(test.predicted.std())
    if spread <= 1e-9 * validation.spread or test.samples < 2.5:
        return Test()
    x = test.predicted - test.predicted.mean()
    y = test.measured - test.measured.mean()
    slope = float(x @ y / (x @ x))
    variances = [
        np.mean((y - slope * x) ** 2) / spread**2 / (test.samples - 2),
        validation.sep**2 / validation.spread**2 / validation.samples,
    ]
    limit, p = _two_sided(slope - 1, variances, [test.samples - 2, validation.samples - 1], risk)
    limit = max(limit, _LEAST_SHIFT * validation.sep / spread)
    return Test(slope, limit, p, abs(slope - 1) <= limit)


def _two_sided(
    value: float, variances: list[float], freedoms: list[float], risk: float
) -> tuple[float, float]:
    """The limit and p of a value that should be 0, with the degrees of freedom of Welch (1947)."""
    total = sum(variances)
    freedom = 1 / sum(
        (variance / total) ** 2 / one for variance, one in zip(variances, freedoms, strict=True)
    )
    error = float(np.sqrt(total))
    return t_critical(risk, freedom) * error, float(t_tails(np.array(value / error), freedom))


def sep_test(test: Errors, validation: Promised, risk: float, components: int = 0) -> Test:
    """Whether the errors scatter more than promised."""
    from scipy.special import fdtri

    freedoms = (test.samples - 1, max(validation.samples - 1 - components, 1))
    limit = validation.sep * max(float(np.sqrt(fdtri(*freedoms, 1 - risk))), LEAST_WORSE)
    return Test(
        test.sep, limit, float(f_tail((test.sep / validation.sep) ** 2, *freedoms)), test.sep <= limit
    )
