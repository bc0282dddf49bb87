"""The numbers of an experiment."""

from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.inference import t_tails
from chemometrics.design.optimum import Optimum, optimum
from chemometrics.studies.declared import settings
from chemometrics.studies.declared.values import Cell
from chemometrics.studies.experiment.fitting import (
    Fitted,
    checked_model,
    fit_plan,
    fit_response,
    fullest_model,
)
from chemometrics.studies.experiment.runs import Runs, read_runs
from chemometrics.studies.given import Given

MOST_RESPONSES = 8
_SPARE_TERMS = 3


@dataclass(frozen=True)
class Goal:
    """What is wanted of a response. The ends of its desirability are NaN where they are not given."""

    aim: Cell
    low: float
    high: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Response:
    """One response. Its arrays have an entry for each run."""

    name: str
    values: Floats
    goal: Goal
    fitted: Fitted | None  # None while too few runs are done
    is_wild: np.ndarray  # too far from the fit of the others, allowing for their number
    lack_of_fit_p: float


@dataclass(frozen=True, eq=False, kw_only=True)
class ExperimentResult:
    """Its tables keep their shape while the responses are typed in."""

    runs: Runs
    alpha: float
    fullest_model: str
    model: str
    planned: Fitted  # the model's effects, once all runs are done
    terms_to_allow_for: int
    term_rows: int  # that the sheets have
    responses: list[Response]
    charted: Response
    best: Optimum | None
    why_no_best: str  # where the search itself refused

    @property
    def with_goal(self) -> list[Response]:
        """The responses that decide the best settings."""
        return _with_goal(self.responses)


def calculate(given: Given) -> ExperimentResult:
    """Fit each response as far as its runs are done, and look for the best settings."""
    alpha = given.settings[settings.ALPHA]
    if len(given.responses) > MOST_RESPONSES:
        raise ChemometricsError(f"An experiment's report takes up to {MOST_RESPONSES} responses.")
    runs = read_runs(given)
    fullest = fullest_model(runs)
    model = checked_model(runs, given.settings[settings.MODEL] or fullest)
    planned = fit_plan(runs, model)
    terms = len(planned.labels)
    term_rows = given.room.classes or terms
    if terms > term_rows:
        raise ChemometricsError(
            f"The Model now has {terms} terms, and the sheets were made for {term_rows}: press Refresh."
        )
    responses = [_response(given, runs, place, model) for place in range(len(runs.responses))]
    charted = given.settings[settings.CHARTS_OF]
    if charted > len(responses):
        raise ChemometricsError(
            f"The setting {settings.CHARTS_OF.label} must be a whole number from 1 to {len(responses)}; it "
            f"is {charted}."
        )
    best = None
    why_no_best = ""
    try:
        best = _best(_with_goal(responses))
    except ChemometricsError as refusal:
        why_no_best = str(refusal)
    return ExperimentResult(
        runs=runs,
        alpha=alpha,
        fullest_model=fullest,
        model=model,
        planned=planned,
        terms_to_allow_for=max(terms, len(fit_plan(runs, fullest).labels)) + _SPARE_TERMS,
        term_rows=term_rows,
        responses=responses,
        charted=responses[charted - 1],
        best=best,
        why_no_best=why_no_best,
    )


def _response(given: Given, runs: Runs, place: int, model: str) -> Response:
    values = runs.Y[:, place]
    fitted = _fit_runs_done(runs, values, model)
    is_wild = np.zeros(len(values), bool)
    if fitted and fitted.surface.fit.freedom > 2:
        fit = fitted.surface.fit
        chances = t_tails(fit.studentized, fit.freedom - 1) * len(fit.residuals)
        is_wild[fitted.surface.runs.rows] = chances < given.settings[settings.ALPHA]
    return Response(
        name=runs.responses[place],
        values=values,
        goal=_goal(given, place, len(runs.responses)),
        fitted=fitted,
        is_wild=is_wild,
        lack_of_fit_p=fitted.surface.anova()["p"][2] if fitted else np.nan,
    )


def _fit_runs_done(runs: Runs, values: Floats, model: str) -> Fitted | None:
    if np.isnan(values).all():
        return None
    try:
        return fit_response(runs, values, model)
    except ChemometricsError:
        if np.isnan(values).any():
            return None
        raise


def _goal(given: Given, place: int, count: int) -> Goal:
    aim = given.settings[settings.GOAL.of_response(place, count)]
    low = given.settings[settings.LOW.of_response(place, count)]
    high = given.settings[settings.HIGH.of_response(place, count)]
    return Goal(aim, np.nan if low is None else low, np.nan if high is None else high)


def _with_goal(responses: list[Response]) -> list[Response]:
    return [response for response in responses if response.goal.aim != settings.NO_GOAL]


def _best(responses: list[Response]) -> Optimum | None:
    """It waits until all of them have a fit."""
    surfaces = [response.fitted.surface for response in responses if response.fitted]
    if not responses or len(surfaces) < len(responses):
        return None
    ends = np.array([[response.goal.low, response.goal.high] for response in responses]).T
    return optimum(
        surfaces,
        goals=[response.goal.aim for response in responses],
        limits=None if np.isnan(ends).all() else ends,
        weights=None,
        names=[response.name for response in responses],
    )
