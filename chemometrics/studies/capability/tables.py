"""The tables of a capability study."""

from dataclasses import dataclass, replace

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.quality.curves import NORMAL
from chemometrics.regression.descriptive import histogram
from chemometrics.studies.capability.result import CapabilityResult
from chemometrics.studies.control import tables as control
from chemometrics.studies.findings import some
from chemometrics.studies.plotting import Line
from chemometrics.studies.tables import Columns, Headline, Tables, columns_of

_BINS = 20
_PLOTTED = 80  # readings of the probability plot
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
    ranked: Line  # the readings, against what the curve expects of their ranks
    diagonal: Line


def tabulate(result: CapabilityResult) -> Tables[CapabilityDrawn]:
    """Lay the result out, round the tables of its control charts."""
    drawn = _drawn(result)
    lines = (drawn.bars, drawn.normal, drawn.lower_limit, drawn.upper_limit)
    charts = control.tabulate(result.control, [column for line in lines for column in line.columns])
    drawn = replace(drawn, charts=charts.drawn)
    outside = f"{result.outside:,} outside the specification"
    if result.excluded_outside:
        outside += (
            f", and {len(result.excluded_outside):,} among the excluded ({some(result.excluded_outside)})"
        )
    kind = result.shown.curve.kind
    of_cpk = (
        "What the process could do: by the variation within subgroups"
        if kind == NORMAL
        else "For a normal curve only"
    )
    of_ppk = (
        "What it did: by all the variation" if kind == NORMAL else f"By the percentiles of a {kind} curve"
    )
    return Tables(
        headlines=[
            Headline("Readings", len(result.values), outside),
            Headline("Mean", result.values.mean(), needs_more_digits=True),
            Headline("Cpk", result.cpk, of_cpk + _interval(result, "Cpk")),
            Headline("Ppk", result.ppk, of_ppk + _interval(result, "Ppk")),
            *charts.headlines,
        ],
        sections=[_indices(result)],
        further_headlines=_further(result, charts.further_headlines),
        samples=charts.samples,
        plots=[*charts.plots, *drawn.ranked.columns, *drawn.diagonal.columns],
        drawn=drawn,
        data=charts.data,
        room=charts.room,
    )


def _interval(result: CapabilityResult, name: str) -> str:
    _, lower, upper = result.indices[name]
    return "" if np.isnan(lower) else f". From {lower:.2f} to {upper:.2f}"


def _further(result: CapabilityResult, of_charts: list[Headline]) -> list[Headline]:
    *limits, _, excluded = of_charts
    if result.excluded_outside:
        excluded = replace(excluded, about=f"Outside the specification: {some(result.excluded_outside)}")
    kind = result.shown.curve.kind
    return [
        *(
            Headline(name, result.indices[name][0], _MEANINGS[name] + _interval(result, name))
            for name in ("Cp", "Pp")
        ),
        Headline("Sigma within", result.within_sigma, "In the short term, for Cp and Cpk"),
        Headline("Sigma overall", result.overall_sigma, "Of all the readings, for Pp and Ppk"),
        Headline("PPM observed", 1e6 * result.outside / len(result.values), "Outside, in a million"),
        Headline("PPM expected", result.shown.expected_ppm, f"By a {kind} curve, with all the variation"),
        *limits,
        excluded,
    ]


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


def _drawn(result: CapabilityResult) -> CapabilityDrawn:
    bins = histogram(result.values, _BINS, result.lower_limit, result.upper_limit)

    def upright(key: str, limit: float | None) -> Line:
        if limit is None:
            return Line.of(key, [bins["From"][0]] * 2, [np.nan] * 2)
        return Line.of(key, [limit] * 2, [0, 1.1 * bins["Count"].max()])

    curve = result.shown.curve
    below = np.exp(curve.log_tails(np.r_[bins["From"], bins["To"][-1]])[0])
    expected, ranked = _probability_plot(result)
    ends = [min(expected[0], ranked[0]), max(expected[-1], ranked[-1])]
    corners = np.column_stack([bins["From"], bins["To"]]).repeat(2, axis=1).ravel()
    return CapabilityDrawn(
        charts=[],
        bars=Line.of("Bars", corners, np.outer(bins["Count"], [0, 1, 1, 0]).ravel()),
        normal=Line.of("Normal", bins["Middle"], len(result.values) * np.diff(below)),
        lower_limit=upright("Lower limit", result.lower_limit),
        upper_limit=upright("Upper limit", result.upper_limit),
        ranked=Line.of("Ranked", expected, ranked, _PLOTTED),
        diagonal=Line.of("Diagonal", ends, ends),
    )


def _probability_plot(result: CapabilityResult) -> tuple[Floats, Floats]:
    """Of many readings, more are kept towards the ends, where a curve fails."""
    from scipy.special import ndtr, ndtri

    count = len(result.values)
    ranks = np.arange(count)
    if count > _PLOTTED:
        scores = np.linspace(1, -1, _PLOTTED) * ndtri(0.5 / count)
        ranks = np.unique((count * ndtr(scores)).astype(int).clip(0, count - 1))
    shares = (ranks.astype(float) + 0.625) / (count + 0.25)  # Blom's
    return result.shown.curve.quantiles(shares), np.sort(result.values)[ranks]
