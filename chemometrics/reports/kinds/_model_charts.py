"""The charts that the reports of models share."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.reports.frame.drawing import Charts, Frame, Sheets
from chemometrics.reports.layout import style
from chemometrics.reports.layout.charts import Chart, Series
from chemometrics.reports.selection.appending import more_samples
from chemometrics.reports.selection.samples import select_samples
from chemometrics.studies.declared.kinds import OPLS
from chemometrics.studies.models.structure import Structure
from chemometrics.studies.models.tables import Maps
from chemometrics.studies.plotting import Cloud, Group, Scatter
from chemometrics.studies.tables import Column, Columns

MOST_BARS = 30  # that are named
FROM_ZERO = {"min": 0}
PERCENT = {"min": 0, "max": 100}


def model_sheets(charts: Callable[[Frame[Any]], Charts]) -> Sheets:
    """Every model takes its samples in the same way."""
    return Sheets(select=select_samples, more=more_samples, charts=charts)


def round_ends(values: Floats, margin: float = 0.0, fewest_ticks: int = 2) -> dict[str, float]:
    """An axis that holds the values, with this share of their span to spare."""
    low = np.nanmin(values)
    high = np.nanmax(values)
    span = high - low
    unit = 10.0 ** np.floor(np.log10(span / fewest_ticks))
    step = unit * next(size for size in (1, 2, 5, 10) if span / (size * unit) <= 10)
    axis = {
        "min": np.floor((low - margin * span) / step) * step,
        "max": np.ceil((high + margin * span) / step) * step,
        "major_unit": step,
    }
    return {name: float(f"{value:.12g}") for name, value in axis.items()}


def samples(frame: Frame[Any], cloud: Cloud, without: Group | None = None) -> list[Series]:
    """The series of a cloud of samples, coloured by any classes."""
    return frame.cloud(cloud, frame.drawn.backdrop.class_names, without)


def _spectral_axis(frame: Frame[Any]) -> tuple[str, dict[str, float]]:
    backdrop = frame.drawn.backdrop
    is_wavelength = isinstance(backdrop.variable_names.values[0], float)
    title = frame.draft.origin.get("Axis", "Wavelength or wavenumber" if is_wavelength else "Channel")
    return title, round_ends(backdrop.positions.values)


def by_variable(frame: Frame[Any], title: str, y_title: str, columns: Columns) -> Chart:
    """Curves along a spectrum, or else bars: named if they are few."""
    backdrop = frame.drawn.backdrop
    named = [(column.heading if len(columns) > 1 else None, frame[column]) for column in columns]
    if backdrop.spectra:
        x_title, x_axis = _spectral_axis(frame)
        curves = [Series(name, frame[backdrop.positions], y, "line") for name, y in named]
        return Chart(title, x_title, y_title, curves, x_axis)
    names = frame[backdrop.variable_names]
    if names.rows <= MOST_BARS:
        return Chart(title, "", y_title, [Series(name, names, y, "bars") for name, y in named])
    bars = [Series(name, None, y, "bars") for name, y in named]
    return Chart(title, "Variable number", y_title, bars, {"interval_unit": 10 * max(1, names.rows // 100)})


def by_count(
    frame: Frame[Any], title: str, y_title: str, curves: Mapping[str, Column], y_axis: dict[str, Any]
) -> Chart:
    """Named curves against the number of components."""
    counts = frame[frame.drawn.backdrop.counts]
    series = [Series(name, counts, frame[column], "linepoints") for name, column in curves.items()]
    x_title = "Orthogonal components" if frame.draft.kind is OPLS else "Components"
    most = frame.room.components
    return Chart(
        title, x_title, y_title, series, {"min": 0, "max": most, "major_unit": 2 if most > 12 else 1}, y_axis
    )


def spectra(frame: Frame[Any]) -> list[Chart]:
    """Some of the calibration's, before and after preprocessing, if X is spectra."""
    drawn = frame.drawn.backdrop.spectra
    if drawn is None:
        return []
    x_title, x_axis = _spectral_axis(frame)
    charts = []
    for state, curves in (("Raw", drawn.raw), ("Preprocessed", drawn.preprocessed)):
        series = [
            Series(None, frame.filled(drawn.x), frame.filled(curve), "thin", style.BLUE) for curve in curves
        ]
        charts.append(Chart(f"{state}: some of the calibration", x_title, "Signal", series, x_axis))
    return charts


def maps(frame: Frame[Any], drawn: Maps) -> list[Chart]:
    """The scores, and the distances."""
    scores = [*samples(frame, drawn.scores.cloud), frame.line(drawn.scores.line, "T2 ellipse")]
    return [Chart("Scores", *drawn.axes, scores), distances(frame, drawn.distances)]


def distances(frame: Frame[Any], drawn: Scatter) -> Chart:
    """Q against T2."""
    series = [*samples(frame, drawn.cloud), frame.line(drawn.line, "Limits")]
    return Chart(
        "Distances, as new samples", "T2, within the model", "Q, from it", series, FROM_ZERO, FROM_ZERO
    )


def regression_variables(
    frame: Frame[Any], structure: Structure, coefficients: Mapping[str, Column]
) -> list[Chart]:
    """The Variables sheet of a regression. The coefficients go by the names of their responses or classes."""
    charts = [
        by_variable(frame, f"Coefficients for {name}", "Coefficient", [column])
        for name, column in coefficients.items()
    ]
    charts.append(by_variable(frame, "Importance in the prediction", "VIP", [structure.vip]))
    if orthogonal := structure.orthogonal:
        points = Series(None, frame[orthogonal.covariances], frame[orthogonal.correlations])
        charts.append(Chart("S-plot", "Covariance with the predictive score", "Correlation", [points]))
        charts.append(by_variable(frame, "Loadings", "Loading", orthogonal.loadings))
    return charts + spectra(frame)
