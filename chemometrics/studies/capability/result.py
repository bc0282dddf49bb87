"""The numbers of a capability study."""

from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.errors import ChemometricsError
from chemometrics.quality.capability import capability, outside, specification
from chemometrics.quality.subgroups import readings
from chemometrics.studies.control.result import ControlResult, chart_rows
from chemometrics.studies.declared import settings
from chemometrics.studies.declared.roles import STUDY
from chemometrics.studies.given import Given
from chemometrics.studies.reported import reported_results

_FEWEST_FOR_SHAPE = 8
_MOST_FOR_SHAPIRO = 5000


@dataclass(frozen=True)
class Shape:
    """How the readings differ from a normal curve."""

    skewness: float
    excess_kurtosis: float
    p: float  # of Shapiro and Wilk's test


@dataclass(frozen=True, eq=False, kw_only=True)
class CapabilityResult:
    """The indices of the points in use, with the charts of all."""

    control: ControlResult
    is_used: np.ndarray  # of each point
    values: Floats  # their readings
    lower_limit: float | None
    upper_limit: float | None
    outside: int
    indices: dict[str, Floats]  # each with its confidence limits
    cpk: float
    ppk: float
    shape: Shape | None  # of enough readings


def calculate(given: Given) -> CapabilityResult:
    """Chart the readings, and compare them with the specification."""
    lower = given.settings[settings.LOWER_LIMIT]
    upper = given.settings[settings.UPPER_LIMIT]
    target = given.settings[settings.TARGET]
    if lower is None and upper is None:
        raise ChemometricsError("Give the specification: the Lower limit, the Upper limit or both.")
    control = chart_rows(given, stage_column=None)
    is_used = control.is_study | (given.settings[settings.INDICES_FROM] != STUDY)
    subgroups = control.readings[is_used]
    indices = capability(subgroups, lower, upper, target, given.settings[settings.ALPHA], "range")
    values = readings(subgroups)
    low, high, _ = specification(lower, upper, target)
    return CapabilityResult(
        control=control,
        is_used=is_used,
        values=values,
        lower_limit=lower,
        upper_limit=upper,
        outside=int(outside(values, low, high).sum()) + _outside_as_reported(given, control, low, high),
        indices=indices,
        cpk=indices["Cpk"][0],
        ppk=indices["Ppk"][0],
        shape=_shape(values) if len(values) >= _FEWEST_FOR_SHAPE else None,
    )


def _outside_as_reported(given: Given, control: ControlResult, low: float, high: float) -> int:
    """Results such as >10 that are surely outside, though the number or the blank in their place is not."""
    counts_monitored = given.settings[settings.INDICES_FROM] != STUDY
    count = 0
    for result in reported_results(given.records):
        is_outside = result.limit >= high if result.is_above else result.limit <= low
        readings = control.readings[control.rows == result.row]
        stand_ins = readings[readings >= result.limit if result.is_above else readings <= result.limit]
        is_counted = stand_ins.size > 0 and outside(stand_ins, low, high).sum() == stand_ins.size
        count += (
            is_outside and not is_counted and (counts_monitored or control.row_roles[result.row] == STUDY)
        )
    return count


def _shape(values: Floats) -> Shape:
    from scipy import stats

    stride = -(-len(values) // _MOST_FOR_SHAPIRO)
    thinned = np.sort(values)[::stride]
    test = stats.shapiro((thinned - thinned.mean()) / thinned.std())
    return Shape(stats.skew(values), stats.kurtosis(values), test.pvalue)
