"""The scores, importances and explained variance of a regression, as tables."""

from dataclasses import dataclass

import numpy as np

from chemometrics.projection import diagnostics
from chemometrics.projection.orthogonal import OPLS
from chemometrics.studies.models import tables
from chemometrics.studies.models.result import RegressionResult
from chemometrics.studies.models.tables import Maps
from chemometrics.studies.tables import Column, Columns, Headline, padded, padded_texts, spread_over


@dataclass(frozen=True)
class OrthogonalColumns:
    """By variable, for the charts that only O-PLS has."""

    loadings: Columns  # predictive and orthogonal
    covariances: Column
    correlations: Column


@dataclass(frozen=True)
class Structure:
    """What a regression adds to the end of each table."""

    maps: Maps
    vip: Column
    variables: Columns
    components: Columns
    sections: list[Columns]
    orthogonal: OrthogonalColumns | None = None


def suggestion(result: RegressionResult) -> Headline:
    """The first headline of a regression."""
    about = "The fewest components within one standard error of the best"
    return Headline("Suggested", result.counts.suggested, about, is_on_card=False)


def structure(result: RegressionResult) -> Structure:
    """Of the main model."""
    model = result.main.regression.model
    if isinstance(model, OPLS):
        return _orthogonal_structure(result, model)
    widest = result.main.candidates.widest.model
    shares = diagnostics.explained(widest)
    most = result.counts.most
    vip = Column("VIP", result.samples.variables.spread(diagnostics.vip(model)))
    return Structure(
        maps=tables.maps(result, tables.numbered_scores(result, widest)),
        vip=vip,
        variables=[vip],
        components=[
            Column("X explained, %", np.r_[0, shares["Cumulative"][:most]]),
            Column("Y explained, %", np.r_[0, shares["CumulativeY"][:most]]),
        ],
        sections=[],
    )


def _orthogonal_structure(result: RegressionResult, model: OPLS) -> Structure:
    spread = result.samples.variables.spread
    first_of_each = {"Predictive": 0, "Orthogonal": model.components - model.count}
    rows = result.prepared.usable_rows
    T = spread_over(len(result.samples), rows, model.scores(result.prepared.X[rows]))
    scores = [Column(name, T[:, place]) for name, place in first_of_each.items()]
    vips = [
        Column(name, spread(values))
        for name, values in zip(
            ("VIP", "Orthogonal VIP", "Total VIP"), diagnostics.orthogonal_vip(model).T, strict=True
        )
    ]
    covariances, correlations = diagnostics.score_covariances(model, result.main.regression.X)
    orthogonal = OrthogonalColumns(
        loadings=[Column(name, spread(model.P[:, place])) for name, place in first_of_each.items()],
        covariances=Column("Covariance", spread(covariances[:, 0])),
        correlations=Column("Correlation", spread(correlations[:, 0])),
    )
    return Structure(
        maps=tables.maps(result, scores),
        vip=vips[0],
        variables=[*vips, *orthogonal.loadings, orthogonal.covariances, orthogonal.correlations],
        components=[],
        sections=[_variance_section(result, model)],
        orthogonal=orthogonal,
    )


def _variance_section(result: RegressionResult, model: OPLS) -> Columns:
    widest = result.main.candidates.widest.model
    predictive = widest.components - widest.count
    height = predictive + (result.room.components or result.counts.most)
    shares = diagnostics.explained(model)
    return [
        Column("Variance", padded_texts(["predictive"] * predictive + ["orthogonal"] * model.count, height)),
        Column("X, %", padded(shares["Percent"], height)),
        Column("X, % in all", padded(shares["Cumulative"], height)),
        Column("Y, %", padded(shares["PercentY"], height)),
        Column("Y, % in all", padded(shares["CumulativeY"], height)),
    ]
