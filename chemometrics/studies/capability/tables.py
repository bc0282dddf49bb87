"""The tables of a capability study."""

from dataclasses import dataclass

import numpy as np

from chemometrics.regression.descriptive import histogram
from chemometrics.studies.capability.result import CapabilityResult
from chemometrics.studies.control import tables as control
from chemometrics.studies.plotting import Line
from chemometrics.studies.tables import Columns, Headline, Tables, columns_of

_BINS = 20
_MEANINGS = {
    "Cp": "Width of the specification over 6 sigma",
    "Cpk": "The lesser of Cpl and Cpu",
    "Cpl": "Lower limit to the mean, over 3 sigma",
    "Cpu": "Mean to the upper limit, over 3 sigma",
    "Cpm": "Cp, counting the distance from the target",
    "Cr": "1 / Cp",
    "K": "Mean's distance from the target, in half-widths",
    "Pp": "Cp with the overall deviation",
    "Ppk": "Cpk with the overall deviation",
    "PPM": "Expected outside, in a million",
}


@dataclass(frozen=True)
class CapabilityDrawn:
    """The columns of its charts."""

    charts: list[control.ChartDrawn]
    bars: Line  # drawn as a line, so that the limits can stand at their true places among them
    normal: Line
    lower_limit: Line
    upper_limit: Line


def tabulate(result: CapabilityResult) -> Tables[CapabilityDrawn]:
    """Lay the result out, round the tables of its control charts."""
    charts = control.tabulate(result.control)
    drawn = _drawn(result, charts.drawn)
    lines = (drawn.bars, drawn.normal, drawn.lower_limit, drawn.upper_limit)
    return Tables(
        headlines=[
            Headline("Readings", len(result.values), f"{result.outside:,} outside the specification"),
            Headline("Mean", result.values.mean(), needs_more_digits=True),
            Headline("Cpk", result.cpk, "What the process could do: by the variation within subgroups"),
            Headline("Ppk", result.ppk, "What it did: by all the variation"),
            *charts.headlines,
        ],
        sections=[_indices(result)],
        samples=charts.samples,
        plots=charts.plots + [column for line in lines for column in line.columns],
        drawn=drawn,
        data=charts.data,
        room=charts.room,
    )


def _indices(result: CapabilityResult) -> Columns:
    values, lower, upper = np.array(list(result.indices.values())).T
    return columns_of(
        {
            "Index": list(result.indices),
            "Value": values,
            "Lower": lower,
            "Upper": upper,
            "Meaning": [_MEANINGS[name] for name in result.indices],
        }
    )


def _drawn(result: CapabilityResult, charts: list[control.ChartDrawn]) -> CapabilityDrawn:
    bins = histogram(result.values, _BINS, result.lower_limit, result.upper_limit)

    def upright(key: str, limit: float | None) -> Line:
        if limit is None:
            return Line.of(key, [bins["From"][0]] * 2, [np.nan] * 2)
        return Line.of(key, [limit] * 2, [0, 1.1 * bins["Count"].max()])

    corners = np.column_stack([bins["From"], bins["To"]]).repeat(2, axis=1).ravel()
    return CapabilityDrawn(
        charts=charts,
        bars=Line.of("Bars", corners, np.outer(bins["Count"], [0, 1, 1, 0]).ravel()),
        normal=Line.of("Normal", bins["Middle"], bins["Normal"]),
        lower_limit=upright("Lower limit", result.lower_limit),
        upper_limit=upright("Upper limit", result.upper_limit),
    )
