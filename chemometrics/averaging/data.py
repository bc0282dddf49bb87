"""The calibration of one response, and the part of it that a search looks at."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chemometrics.averaging.views import spectral_axis
from chemometrics.core.arrays import Floats, counted
from chemometrics.core.errors import ChemometricsError, NoSolution
from chemometrics.core.tolerances import ROUNDING

FEWEST_SAMPLES = 5
MOST_ROWS = 20_000
MOST_CELLS = 10_000_000
MOST_SEARCHED = 500  # samples; the search's time grows with their cube


def check_limits(rows: int, columns: int) -> None:
    """Refuse at once what would take too long."""
    if rows > MOST_ROWS or rows * columns > MOST_CELLS:
        raise NoSolution(
            f"An automatic calibration takes at most {MOST_ROWS:,} rows and {MOST_CELLS:,} values, and this "
            f"one has {counted(rows, 'row')} of {columns:,}. Use fewer samples or a narrower range, or PLS."
        )


@dataclass(frozen=True, eq=False)
class Data:
    """Rows that share a number in `samples` are scans of one sample."""

    X: Floats
    y: Floats
    axis: Floats | None  # if the rows are spectra
    samples: np.ndarray  # from 0, with none missing

    def __post_init__(self) -> None:
        check_limits(*self.X.shape)
        if self.sample_count < FEWEST_SAMPLES:
            raise ChemometricsError(
                f"An automatic calibration needs at least {FEWEST_SAMPLES} samples, and there are "
                f"{self.sample_count}. Scans of one sample count as one."
            )
        means = np.bincount(self.samples, self.y) / np.bincount(self.samples)
        if np.ptp(means) <= ROUNDING * np.abs(means).max():
            raise NoSolution("Y has no variation to model: it is the same in every sample.")

    @property
    def sample_count(self) -> int:
        """How many different samples the rows are."""
        return int(self.samples.max()) + 1

    @property
    def is_spectrum(self) -> bool:
        """Whether the spectral steps apply."""
        return self.axis is not None

    def spread_rows(self, most: int) -> np.ndarray:
        """All the rows, or this many that span the references, whatever their order in the table."""
        return _spread(self.X, self.y, most)

    @cached_property
    def searched(self) -> tuple[Floats, Floats, np.ndarray]:
        """X and y with a row a sample, and the number of each. Scans share a reference, so as separate
        rows they would make every model look free of noise."""
        scans = np.bincount(self.samples)
        starts = np.cumsum(scans) - scans
        order = np.argsort(self.samples, kind="stable")
        X = np.add.reduceat(self.X[order], starts) / scans[:, None] if scans.max() > 1 else self.X[order]
        y = np.bincount(self.samples, self.y) / scans
        kept = _spread(X, y, MOST_SEARCHED)
        return X[kept], y[kept], kept


def each_response(X: Floats, Y: Floats, axis: Floats | None, names: np.ndarray | None) -> list[Data]:
    """From a formula's arguments. Rows of one name are scans."""
    check_limits(*X.shape)
    samples = np.arange(len(X)) if names is None else numbered(names)
    wavelengths = spectral_axis(X, axis)
    return [Data(X, np.ascontiguousarray(y), wavelengths, samples) for y in Y.T]


def _spread(X: Floats, y: Floats, most: int) -> np.ndarray:
    if len(y) <= most:
        return np.arange(len(y))
    ascending = np.lexsort((X[:, X.shape[1] // 2], y))
    return np.sort(ascending[np.linspace(0, len(y) - 1, most).round().astype(int)])


def numbered(labels: np.ndarray) -> np.ndarray:
    """From 0, in the order in which the labels first appear."""
    numbers: dict[object, int] = {}
    return np.array([numbers.setdefault(label, len(numbers)) for label in labels.tolist()])
