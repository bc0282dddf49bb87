"""Which model an experiment's runs allow, and its fit to a response."""

from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from chemometrics.core.arrays import Floats, ratio
from chemometrics.core.errors import ChemometricsError, NoSolution
from chemometrics.core.inference import Estimates
from chemometrics.design.analysis import Experiment, Surface
from chemometrics.design.effects import CURVATURE, EffectsFit
from chemometrics.design.terms import MIXTURE_MODELS, MODELS, Model, Term
from chemometrics.studies.experiment.runs import Runs

LINEAR, INTERACTIONS, QUADRATIC = "linear", "interactions", "quadratic"
MIXTURE_LINEAR, MIXTURE_QUADRATIC = "mixture linear", "mixture quadratic"
_WORST_CONDITION = 30
_WORST_CONDITION_UNCHECKED = 1.5  # where too few runs are left over to show a bad fit


class Yardstick(Enum):
    """What the effects are judged by. The values are the names that `EffectsFit` has for them."""

    REPLICATES = "replicates"
    RESIDUALS = "hoie"
    LENTH = "lenth"


@dataclass(frozen=True, kw_only=True)
class Fitted:
    """The lists and arrays have an entry for each effect that the runs done can estimate."""

    surface: Surface
    labels: list[str]
    terms: list[Term | None]  # None for the curvature that centre points show
    effects: Floats
    coefficients: Floats
    t: Floats
    p: Floats
    judged_by: Yardstick


def is_aliased(label: str) -> bool:
    """Whether an effect's label, such as AB + CD, names several that the runs cannot tell apart."""
    return " + " in label or " - " in label


def fit_response(runs: Runs, y: Floats, model: str) -> Fitted:
    """Runs without a value are left out."""
    if runs.is_mixture:
        return _fit_mixture(Surface.of(Experiment.of(runs.coded, y, runs.blocks), model))
    effects_fit = EffectsFit.of_coded(runs.coded, y, model, runs.blocks)
    present = effects_fit.present
    squares = [effect for effect in present if effect.term and effect.term.has_power]
    if any(" " in effect.label for effect in squares):
        raise NoSolution("The runs cannot tell the factors' squares apart. Leave them out of the Model.")
    table = effects_fit.table(Yardstick.RESIDUALS.value if effects_fit.fit.freedom and squares else "auto")
    is_present = [not effect.absent for effect in effects_fit.columns]
    effects = table["Effect"][is_present]
    return Fitted(
        surface=effects_fit.surface(),
        labels=[effect.label for effect in present],
        terms=[effect.term for effect in present],
        effects=effects,
        coefficients=effects / [effect.span for effect in present],
        t=table["Statistic"][is_present],
        p=table["p"][is_present],
        judged_by=Yardstick(table["Test"]),
    )


def fit_plan(runs: Runs, model: str) -> Fitted:
    """The effects that all the runs will give, before there is any response."""
    return fit_response(runs, np.zeros(len(runs.rows)), model)


def _fit_mixture(surface: Surface) -> Fitted:
    """A component's effect is that of its whole range, at the expense of the others in proportion."""
    labels, terms = zip(*surface.model.columns(), strict=True)
    design = surface.model.design
    contrasts = np.eye(len(terms), len(surface.labels)) * np.ptp(surface.model.matrix(), axis=0)[:, None]
    for place, term in enumerate(terms):
        if term.degree == 1 and term.factors[0] in design.numeric:
            ends = trace(design.X, design.numeric, term.factors[0], 2)
            contrasts[place, : len(terms)] = np.diff(surface.model.matrix(ends), axis=0)
    fit = surface.fit
    errors = np.linalg.norm(contrasts @ fit.root, axis=1) * fit.variance**0.5
    effects = Estimates(contrasts @ fit.coefficients, errors, fit.freedom)
    return Fitted(
        surface=surface,
        labels=list(labels),
        terms=list(terms),
        effects=effects.values,
        coefficients=fit.coefficients[: len(terms)],
        t=effects.t,
        p=effects.p,
        judged_by=Yardstick.RESIDUALS,
    )


def trace(X: Floats, components: list[int], varied: int, count: int) -> Floats:
    """Blends on the line from the average one towards a component, as far as each stays in its range."""
    blends = X[:, components]
    middle = blends.mean(axis=0)
    towards = np.where(np.array(components) == varied, middle.sum(), 0.0) - middle
    starts, ends = np.sort(
        [(end - middle) / towards for end in (blends.min(axis=0), blends.max(axis=0))], axis=0
    )
    points = np.full((count, X.shape[1]), np.nan)
    points[:, components] = middle + np.outer(np.linspace(starts.max(), ends.min(), count), towards)
    return points


def checked_model(runs: Runs, text: str) -> str:
    """A model's name, or its terms by the short names."""
    key = " ".join(text.casefold().split())
    if runs.is_mixture and f"mixture {key}" in MIXTURE_MODELS:
        return f"mixture {key}"
    is_named = key in MODELS + MIXTURE_MODELS
    model = Model.of(runs.real, key if is_named else text)
    if model.is_mixture != runs.is_mixture:
        raise ChemometricsError(
            "The factors are a mixture, so Model must be a mixture model or have every component."
        )
    if is_named:
        return key
    names = runs.coded.names
    return "+".join(
        "*".join(names[factor] for factor in term.factors) for term in model.terms if term.factors
    )


def planned_effects(runs: Runs, model: str) -> EffectsFit:
    """Which of a model's effects the runs can estimate, and which they mix up."""
    return EffectsFit.of_coded(runs.coded, np.zeros(len(runs.rows)), model, runs.blocks)


def _condition(planned: EffectsFit) -> float:
    M = np.column_stack([effect.values - effect.values.mean() for effect in planned.present if effect.term])
    return float(np.linalg.cond(ratio(M, np.linalg.norm(M, axis=0))))


def fullest_model(runs: Runs) -> str:
    """Up to the quadratic, by the runs planned."""
    if runs.is_mixture:
        try:
            fit_plan(runs, MIXTURE_QUADRATIC)
        except NoSolution:
            return MIXTURE_LINEAR
        return MIXTURE_QUADRATIC
    planned = planned_effects(runs, QUADRATIC)
    has_squares = any(effect.term and effect.term.has_power for effect in planned.present)
    are_apart = not any(" " in effect.label for effect in planned.present)
    if has_squares and are_apart and _condition(planned) < _WORST_CONDITION:
        return QUADRATIC
    planned = planned_effects(runs, INTERACTIONS)
    if not any(effect.term and effect.term.degree == 2 for effect in planned.present):
        # Where every interaction hides in a main effect, the fit is the same, and its names tell of them.
        return LINEAR if any(effect.absent for effect in planned.columns) else INTERACTIONS
    worst = _WORST_CONDITION if planned.fit.freedom >= 3 else _WORST_CONDITION_UNCHECKED
    return INTERACTIONS if _condition(planned) < worst else LINEAR


def effect_names(runs: Runs, fitted: Fitted) -> list[str]:
    """Each effect by its factors' names; an aliased one keeps its letters too."""
    model = replace(fitted.surface.model, design=runs.real)
    names = [label for label, term in model.columns(name_two_levels=False) if term.factors]
    names += [CURVATURE] * (len(fitted.labels) - len(names))
    return [
        f"{name} ({label})" if is_aliased(label) else name
        for name, label in zip(names, fitted.labels, strict=True)
    ]
