"""Checks that the time series methods share."""

import numpy as np
from numpy.typing import ArrayLike

from chemometrics.core.arrays import Floats, as_vector, check_same_rows, counted
from chemometrics.core.errors import ChemometricsError, NoSolution
from chemometrics.core.tolerances import ROUNDING


def as_series(values: ArrayLike, least: int, purpose: str, name: str = "Y") -> Floats:
    series = as_vector(values, name)
    if len(series) < least:
        raise ChemometricsError(
            f"{name} has {counted(len(series), 'value')}; {purpose} needs at least {least:,}."
        )
    return series


def deviations(series: Floats, name: str = "Y") -> Floats:
    """The series less its mean. A constant series is refused."""
    shifted = series - series[0]
    if np.abs(shifted).max() <= ROUNDING * abs(series[0]):
        raise NoSolution(f"{name} is constant: it has no variation to analyse.")
    return shifted - shifted.mean()


def check_positive(series: Floats, name: str, remedy: str) -> None:
    if series.min() <= 0:
        lowest = int(series.argmin())
        raise ChemometricsError(f"{name}, value {lowest + 1:,} is {series[lowest]:g}. {remedy}")


def present_span(**series: Floats) -> list[Floats]:
    """The series from the time when all have begun; NaN marks the times before."""
    names, columns = list(series), list(series.values())
    check_same_rows(columns[-1], names[-1], columns[0], names[0])
    start = max(int(np.isnan(each).argmin()) for each in columns)
    for name, each in series.items():
        gaps = np.isnan(each[start:])
        if gaps.any():
            place = gaps.argmax()
            raise ChemometricsError(
                f"{name}, value {start + place + 1:,} is blank. A series can have no gap."
            )
    return [each[start:] for each in columns]
