"""The variables of X: whether they are a spectrum, and which of them are in use."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import Floats, is_monotonic
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key, label_text, shown
from chemometrics.core.tolerances import slack
from chemometrics.core.wavelengths import as_wavelengths, dressed_number
from chemometrics.studies.tables import spread_over

FEWEST_IN_A_SERIES = 10
NUMBERED = re.compile(r"(\D*)(\d+(?:\.\d+)?)(\D*)")
_FEWEST_NUMBERED_NAMES = 50
_NUMBER_RANGE = re.compile(r"(-?\d+\.?\d*)\s*(?:[-:–]\s*(-?\d+\.?\d*))?")


@dataclass(frozen=True, eq=False)
class Variables:
    """All that the table has."""

    names: list[float | str]
    axis: Floats | None  # if they are a spectrum
    used: np.ndarray  # the places of those within the ranges
    columns: list[int]  # of those, in the table

    def spread(self, values: Floats) -> Floats:
        """From a row for each variable in use to a row for each variable, with NaN for the others."""
        return spread_over(len(self.names), self.used, values)


def axis_of(names: Sequence[float | str]) -> Floats | None:
    """Wavelengths, or the numbers in a long series of names such as A1, A2, ..., if they are a spectrum."""
    wavelengths = as_wavelengths(names)
    if all(isinstance(name, float) for name in wavelengths):
        axis = np.array(wavelengths, float)
    else:
        matches = [match for name in names if (match := NUMBERED.fullmatch(label_text(name)))]
        stems = {(match[1], match[3]) for match in matches}
        if len(matches) < max(len(names), _FEWEST_NUMBERED_NAMES) or len(stems) > 1:
            return None
        axis = np.array([match[2] for match in matches], float)
    return axis if len(axis) >= FEWEST_IN_A_SERIES and is_monotonic(axis) else None


def within_ranges(text: str, names: Sequence[float | str], axis: Floats | None) -> np.ndarray:
    """The places of the variables that "1200:1500, 2000:2300" or "Na:Zn, Fe" names."""
    if not text:
        return np.arange(len(names))
    if axis is None:
        axis = np.array([name if isinstance(name, float) else np.nan for name in names])
    keys = [label_key(name) for name in names]
    chosen = np.zeros(len(names), bool)
    for part in filter(None, map(str.strip, re.split(r"[,;]", text))):
        is_named = _one_range(part, keys, axis)
        if not is_named.any():
            first = label_text(names[0])[:20]
            last = label_text(names[-1])[:20]
            raise ChemometricsError(
                f"The setting Ranges has {shown(part)}, which names no variable. They run {first}:{last}; "
                "commas part two ranges."
            )
        chosen |= is_named
    return np.flatnonzero(chosen)


def _one_range(text: str, keys: list[str], axis: Floats) -> np.ndarray:
    numbers = _NUMBER_RANGE.fullmatch(text)
    if numbers and not np.isnan(axis).all():
        low, high = sorted((float(numbers[1]), float(numbers[2] or numbers[1])))
        return (low - slack(low) <= axis) & (axis <= high + slack(high))
    ends = [label_key(text)] if label_key(text) in keys else [label_key(end) for end in text.split(":", 1)]
    is_named = np.zeros(len(keys), bool)
    dressed = [dressed_number(end) for end in ends]
    if not set(ends) <= set(keys) and None not in dressed:
        ends = list(map(label_key, dressed))
    if all(end in keys for end in ends):
        places = [keys.index(end) for end in ends]
        is_named[min(places) : max(places) + 1] = True
    return is_named
