"""The tables of an experiment."""

from dataclasses import dataclass

import numpy as np

from chemometrics.studies.declared.forms import Outline
from chemometrics.studies.declared.roles import EXCLUDE, ROLE, RUN, RUN_ROLE
from chemometrics.studies.experiment import plots
from chemometrics.studies.experiment.contours import Contours, contours
from chemometrics.studies.experiment.fitting import effect_names
from chemometrics.studies.experiment.result import ExperimentResult, Response
from chemometrics.studies.given import Room
from chemometrics.studies.tables import Column, Columns, Headline, Holds, Tables, padded, padded_texts

_SOURCES = ("Model", "Residual", "Lack of fit", "Pure error", "Total")
_ANOVA_COLUMNS = ("DF", "SS", "MS", "F", "p", "R2", "AdjR2")


@dataclass(frozen=True)
class ExperimentDrawn:
    """The columns of its charts."""

    effects: plots.Effects
    main_effects: plots.NamedLines
    residuals: plots.Residuals
    interaction: plots.NamedLines | None
    contours: Contours | None


def tabulate(result: ExperimentResult) -> Tables[ExperimentDrawn]:
    """Lay the result out."""
    runs = result.runs
    fitted = result.charted.fitted
    has_interactions = len(runs.headings) > 1 and not runs.is_mixture
    has_surface = len(runs.real.numeric) >= (3 if runs.is_mixture else 2)
    drawn = ExperimentDrawn(
        effects=plots.effects(fitted, result.alpha, result.term_rows),
        main_effects=plots.main_effects(runs, fitted),
        residuals=plots.residuals(runs, result.charted),
        interaction=plots.interaction(runs, fitted) if has_interactions else None,
        contours=contours(runs, fitted, result.best.point if result.best else None) if has_surface else None,
    )
    shapes = (drawn.effects, drawn.main_effects, drawn.residuals, drawn.interaction, drawn.contours)
    return Tables(
        headlines=[*_fit_headlines(result), *_best_headlines(result)],
        sections=[
            section
            for response in result.responses
            for section in (_effects(result, response), _anova(result, response))
        ],
        samples=_by_row(result),
        plots=[column for shape in shapes if shape for column in shape.columns],
        drawn=drawn,
        outline=Outline(responses=runs.responses),
        room=Room(
            variables=runs.other_columns, classes=result.terms_to_allow_for, responses=len(runs.responses)
        ),
    )


def _fit_headlines(result: ExperimentResult) -> list[Headline]:
    response = result.charted
    r2 = adjusted_r2 = deviation = np.nan
    if response.fitted:
        anova = response.fitted.surface.anova()
        r2 = anova["R2"][0]
        adjusted_r2 = anova["AdjR2"][0]
        deviation = np.sqrt(anova["MS"][1])
    done = int((~np.isnan(response.values)).sum())
    about_lack = "Below Alpha, the model misses something. It needs replicates"
    return [
        Headline("Runs done", done, f"Of {len(response.values):,}, for {response.name}"),
        Headline("R2", r2, f"The share of its variation that the model explains: {result.model[:100]}"),
        Headline("Adjusted R2", adjusted_r2, "Allowing for the number of terms"),
        Headline("Residual SD", deviation, "How far a run strays from the model"),
        Headline("Lack of fit, p", response.lack_of_fit_p, about_lack),
    ]


def _best_headlines(result: ExperimentResult) -> list[Headline]:
    runs = result.runs
    best = result.best
    acting_factors = {
        factor
        for response in result.with_goal
        if response.fitted
        for term in response.fitted.surface.model.terms
        for factor in term.factors
    }
    headlines = []
    for factor, letter in enumerate(runs.coded.names):
        value: float | str = np.nan
        if best:
            value = runs.setting(factor, best.point[factor]) if factor in acting_factors else "any"
        headlines.append(Headline(f"Best {letter}", value, f"{runs.headings[factor]}: {runs.span(factor)}"))
    if len(result.responses) == 1:
        return [*headlines, _prediction("Predicted", result, result.responses[0])]
    for number, response in enumerate(result.responses, 1):
        headlines.append(_prediction(f"Predicted {number}", result, response))
    desirability = np.nan if best is None or best.desirabilities is None else best.desirabilities[0]
    return [
        *headlines,
        Headline("Desirability", desirability, "From 0, if any response is unacceptable, to 1"),
    ]


def _prediction(label: str, result: ExperimentResult, response: Response) -> Headline:
    if response.fitted is None or result.best is None:
        return Headline(label, np.nan, response.name)
    new_run = response.fitted.surface.predictions(result.best.point[None])
    (low,), (high,) = new_run.interval(result.alpha)
    about = response.name
    if not np.isnan(low):
        about += f": a run there should give {low:.5g} to {high:.5g} ({1 - result.alpha:.0%})"
    return Headline(label, float(new_run.values[0]), about)


def _effects(result: ExperimentResult, response: Response) -> Columns:
    fitted = response.fitted
    names = effect_names(result.runs, fitted or result.planned)
    columns = [Column(f"Effects on {response.name}", padded_texts(names, result.term_rows))]
    numbers = (fitted.effects, fitted.coefficients, fitted.t, fitted.p) if fitted else ([],) * 4
    for heading, values in zip(("Effect", "Coefficient", "t", "p"), numbers, strict=True):
        columns.append(Column(heading, padded(values, result.term_rows)))
    return columns


def _anova(result: ExperimentResult, response: Response) -> Columns:
    sources = _SOURCES if result.runs.blocks is None else (*_SOURCES, "Blocks")
    anova = response.fitted.surface.anova() if response.fitted else {}
    numbers = [Column(heading, padded(anova.get(heading, []), len(sources))) for heading in _ANOVA_COLUMNS]
    return [Column(f"ANOVA of {response.name}", sources), *numbers]


def _by_row(result: ExperimentResult) -> Columns:
    runs = result.runs
    height = len(runs.records)
    has_content = runs.records.has_content
    roles = np.full(height, EXCLUDE, object)
    roles[runs.rows] = np.where(np.isnan(runs.Y).all(axis=1), "not done", RUN_ROLE)
    columns = [
        Column(RUN, np.where(has_content, runs.row_names, "")),
        Column(ROLE, np.where(has_content, roles, "")),
    ]
    flags = np.full(height, "", object)
    for response in result.responses:
        numbers = np.full((4, height), np.nan)
        if response.fitted:
            done = response.fitted.surface.runs
            fit = response.fitted.surface.fit
            numbers[:, runs.rows[done.rows]] = done.y, done.y - fit.residuals, fit.residuals, fit.studentized
        for title, values in zip(("Measured", "Fitted", "Residual", "Studentized"), numbers, strict=True):
            columns.append(Column(f"{title} {response.name}", values))
        flags[runs.rows[response.is_wild]] = "outlier"
    return [*columns, Column("Flag", flags, Holds.FLAGS)]
