"""The numbers of a capability study."""

from dataclasses import dataclass, replace

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.errors import ChemometricsError
from chemometrics.quality.capability import capability, outside, specification
from chemometrics.quality.curves import NORMAL
from chemometrics.quality.subgroups import readings, within_sigma
from chemometrics.studies.capability.fitting import Asked, Fitted, Shape, fit_all, shape_beside
from chemometrics.studies.control.charting import estimator_for
from chemometrics.studies.control.result import ControlResult, chart_rows
from chemometrics.studies.control.verdicts import independent_share
from chemometrics.studies.decision import Risks
from chemometrics.studies.declared import settings
from chemometrics.studies.declared.roles import STUDY
from chemometrics.studies.given import Given
from chemometrics.studies.reported import reported_results

_FEWEST_FOR_BISSELL = 10  # readings


@dataclass(frozen=True, eq=False, kw_only=True)
class CapabilityResult:
    """The indices of the points in use, with the charts of all."""

    control: ControlResult
    is_used: np.ndarray  # of each point
    values: Floats  # their readings
    lower_limit: float | None
    upper_limit: float | None
    outside: int
    names_outside: list[str]  # a name for each such reading of any point, used or not
    excluded_outside: list[str]
    needed: float
    indices: dict[str, Floats]  # each with its confidence limits
    within_sigma: float
    fitted: dict[str, Fitted]  # by kind, the likeliest first
    shown: Fitted
    shape: Shape | None  # beside the likeliest curve

    @property
    def cpk(self) -> float:
        """Of a normal curve only."""
        return float(self.indices["Cpk"][0])

    @property
    def ppk(self) -> float:
        """By the curve that is shown."""
        return float(self.indices["Ppk"][0])

    @property
    def overall_sigma(self) -> float:
        """Of all the readings."""
        return float(self.values.std(ddof=1))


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
    alpha = given.settings[settings.ALPHA]
    indices = capability(subgroups, lower, upper, target, alpha, estimator_for(subgroups))
    values = readings(subgroups)
    low, high, _ = specification(lower, upper, target)
    count = float(len(values))
    if control.plan.is_autocorrelated:
        count = max(len(subgroups) * independent_share(control), 2.0)
    chosen = given.settings[settings.DISTRIBUTION]
    fitted = fit_all(values, chosen, Asked(low, high, alpha, Risks.of(alpha).of_all_clear), count)
    shown = fitted[chosen]
    if chosen != NORMAL:
        control = replace(control, judged=shown.curve.normal_scores(control.readings))
        indices = {name: np.full(3, np.nan) for name in indices}
        indices["PPM"][0] = shown.expected_ppm
    if chosen != NORMAL or control.plan.is_autocorrelated:
        indices |= {"Pp": shown.pp, "Ppk": shown.ppk}
    elif count >= _FEWEST_FOR_BISSELL:
        # The decision must take the very limits that the table shows.
        risk = Risks.of(alpha).of_all_clear
        at_that_risk = capability(subgroups, lower, upper, target, risk, estimator_for(subgroups))
        _, lowest, highest = at_that_risk["Ppk"]
        shown = fitted[chosen] = replace(shown, surely=(lowest, highest))
    excluded_names = [control.row_names[row] for row in control.excluded_rows]
    return CapabilityResult(
        control=control,
        is_used=is_used,
        values=values,
        lower_limit=lower,
        upper_limit=upper,
        outside=int(outside(values, low, high).sum()) + _outside_as_reported(given, control, low, high),
        names_outside=_names_outside(control.readings, control.names, low, high),
        excluded_outside=list(dict.fromkeys(_names_outside(control.excluded, excluded_names, low, high))),
        needed=given.settings[settings.NEEDED_INDEX],
        indices=indices,
        within_sigma=within_sigma(subgroups, estimator_for(subgroups)),
        fitted=fitted,
        shown=shown,
        shape=shape_beside(next(iter(fitted.values())).curve, values),
    )


def _names_outside(subgroups: Floats, names: list[str], low: float, high: float) -> list[str]:
    suspects = np.flatnonzero(((subgroups < low) | (subgroups > high)).any(axis=1))
    return [names[row] for row in suspects for _ in range(outside(readings(subgroups[row]), low, high).sum())]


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
