"""The points of a control chart, and the standards that those of the study set."""

from dataclasses import dataclass, replace

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.tolerances import whole
from chemometrics.quality.subgroups import readings, stand_ins, summarise, within_sigma


@dataclass(frozen=True)
class Points:
    """A row a subgroup, with NaN for no reading."""

    all: Floats  # the study's, then the later ones
    kept: Floats  # the study's, with NaN for those excluded
    holds: str = "readings"  # or "ranges" or "deviations": all that is true of them but the mean and size

    @staticmethod
    def of(
        data: Floats, new: Floats | None, exclude: Floats | None = None, holds: str = "readings"
    ) -> "Points":
        parts = [
            part.reshape(len(part), -1) if holds == "readings" else stand_ins(part, holds, name)
            for name, part in (("Data", data), ("DataNew", new))
            if part is not None
        ]
        width = max(part.shape[1] for part in parts)
        padded = [
            np.pad(part, ((0, 0), (0, width - part.shape[1])), constant_values=np.nan) for part in parts
        ]
        return Points(np.vstack(padded), without_excluded(parts[0], exclude), holds)

    def __getitem__(self, rows: slice) -> "Points":
        return replace(self, all=self.all[rows], kept=self.kept[rows])

    @property
    def average_size(self) -> float:
        return len(readings(self.kept)) / np.count_nonzero(summarise(self.kept).sizes > 0)

    def standards(
        self, mean: float | None, sigma: float | None, estimator: str = "range"
    ) -> tuple[float, float]:
        """The mean and sigma given, or else the study's."""
        if len(self.all) == 1 and mean is None:
            raise ChemometricsError(
                "Data is one subgroup, which cannot be judged by itself. Give a row a subgroup."
            )
        estimator = "sd" if (self.holds, estimator) == ("deviations", "range") else estimator
        self._check_known(estimator)
        sigma = sigma or within_sigma(self.kept, estimator)
        return float(readings(self.kept).mean()) if mean is None else mean, sigma

    def subgroup_sigma(self, sigma: float | None, estimator: str) -> float:
        if self.kept.shape[1] == 1:
            raise ChemometricsError(
                "Data needs 2 or more columns, a row a subgroup. For individuals use ChartMR."
            )
        self._check_known(estimator)
        return sigma or within_sigma(self.kept, estimator)

    def _check_known(self, estimator: str) -> None:
        needed = "ranges" if estimator == "range" else "deviations"
        if self.holds not in ("readings", needed):
            raise ChemometricsError(f"This needs the subgroups' {needed}, but Data holds their {self.holds}.")


def as_individuals(data: Floats, new: Floats | None) -> tuple[Floats, Floats | None]:
    """One row as a column, unless the later points are subgroups."""
    if len(data) > 1 or (new is not None and min(new.shape) > 1):
        return data, new
    return data.T, None if new is None else new.reshape(-1, 1)


def multiples(given: Floats | None) -> tuple[float, float]:
    if given is None:
        return 3, 3
    if len(given) > 2 or (given <= 0).any():
        raise ChemometricsError("Multiple must be one number above 0, or two: {lower, upper}.")
    return given[0], given[-1]


def without_excluded(data: Floats, exclude: Floats | None) -> Floats:
    if exclude is None:
        return data
    exclude = whole(exclude)
    wrong = exclude[(exclude < 1) | (exclude > len(data)) | (exclude % 1 > 0)]
    if len(wrong):
        raise ChemometricsError(f"Exclude must list points from 1 to {len(data):,}; it has {wrong[0]:g}.")
    kept = data.copy()
    kept[exclude.astype(int) - 1] = np.nan
    return kept
