"""What an experiment concludes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.design.effects import CURVATURE, EffectsFit
from chemometrics.studies.experiment import fitting
from chemometrics.studies.experiment.fitting import Yardstick, effect_names, is_aliased
from chemometrics.studies.experiment.result import ExperimentResult, Response
from chemometrics.studies.findings import Finding, Weight, some

_YARDSTICKS = {
    Yardstick.REPLICATES: "the replicates",
    Yardstick.RESIDUALS: "the residuals",
    Yardstick.LENTH: "Lenth's method",
}
_CODED_ROUNDING = 1e-6


def _first_few(texts: Sequence[str], most: int) -> str:
    more = f"; and {len(texts) - most} more" if len(texts) > most else ""
    return "; ".join(texts[:most]) + more


def lone_levels(result: ExperimentResult) -> list[Finding]:
    """A level that only one run has is often a slip of typing."""
    records = result.runs.records
    return [
        Finding("lone-level", Weight.DOUBT, f"{records.describe(row, column)}, a level of no other run.")
        for row, column in result.runs.lone_levels
    ]


def runs_not_done(result: ExperimentResult) -> list[Finding]:
    """For each response that lacks some values."""
    return [
        Finding("not-done", Weight.DOUBT, _not_done(result, response))
        for response in result.responses
        if np.isnan(response.values).any()
    ]


def _not_done(result: ExperimentResult, response: Response) -> str:
    waiting = result.runs.names_of(np.isnan(response.values))
    if len(waiting) == len(response.values):
        return f"No run has its {response.name} yet."
    start = f"{response.name}: {counted(len(waiting), 'run')} not yet done ({some(waiting)})"
    if response.fitted is None:
        return f"{start}, and the others are too few to analyse."
    lost = len(result.planned.labels) - len(response.fitted.labels)
    if lost:
        return f"{start}, left out, with {counted(lost, 'term')} of the model."
    return f"{start}, left out."


def reach(result: ExperimentResult) -> Finding:
    """What the runs can estimate, and what they cannot."""
    fullest = result.fullest_model
    if result.runs.is_mixture:
        joining = "and" if fullest == fitting.MIXTURE_QUADRATIC else "but not"
        sentence = f"The runs can estimate each component, {joining} whether two do more or less together."
        return Finding("reach", Weight.NOTE, sentence)
    planned = fitting.planned_effects(
        result.runs, fitting.INTERACTIONS if fullest == fitting.LINEAR else fullest
    )
    sentences = [f"The runs {_estimable(planned, fullest)}."]
    hidden = [effect.label[:12] for effect in planned.columns if "Blocks" in effect.absent]
    if hidden:
        sentences.append(f"The blocks hide {', '.join(hidden[:3])}.")
    if fullest == fitting.QUADRATIC:
        sentences.append("They show how each factor of three or more numbers curves.")
    elif any(effect.label == CURVATURE for effect in planned.present):
        sentences.append("Centre points show curvature, but not which factor has it.")
    elif result.runs.real.numeric:
        sentences.append("They cannot show curvature.")
    return Finding("reach", Weight.NOTE, " ".join(sentences))


def _estimable(planned: EffectsFit, fullest: str) -> str:
    mixed = [effect for effect in planned.present if is_aliased(effect.label)]
    examples = _first_few([effect.label[:24] for effect in mixed], 2)
    pairs = [
        effect
        for effect in planned.columns
        if effect.term and effect.term.degree == 2 and not effect.term.has_power
    ]
    if any(effect.term and effect.term.degree == 1 for effect in mixed):
        return f"can screen the factors, but cannot tell a main effect from certain interactions ({examples})"
    if fullest == fitting.LINEAR and pairs:
        mains = [effect.values for effect in planned.present if effect.term and effect.term.degree == 1]
        are_clear = all(np.abs(np.array(mains) @ pair.values).max() < _CODED_ROUNDING for pair in pairs)
        harm = "do not" if are_clear else "may"
        return f"can estimate the main effects, but not all interactions, which {harm} bias them"
    if mixed:
        return f"can estimate each main effect, but cannot tell these interactions apart: {examples}"
    if pairs:
        return "can estimate each main effect and two-factor interaction"
    return "can estimate each main effect"


def significant_effects(result: ExperimentResult) -> Finding | None:
    """On the response that the charts show, the clearest first."""
    fitted = result.charted.fitted
    response = result.charted.name
    if fitted is None:
        return None
    if np.isnan(fitted.p).all():
        sentence = f"The runs leave no error to judge the effects on {response} by."
        return Finding("no-error", Weight.DOUBT, sentence, "Choose fewer terms, or add runs.")
    names = effect_names(result.runs, fitted)
    order = np.argsort(-np.abs(np.nan_to_num(fitted.t)), kind="stable")
    clear = [
        f"{names[place][:48]} {fitted.effects[place]:+.3g}"
        for place in order
        if fitted.p[place] < result.alpha
    ]
    yardstick = _YARDSTICKS[fitted.judged_by]
    if not clear:
        sentence = (
            f"No effect on {response} is significant, judged by {yardstick}. Small ones may yet be real."
        )
        return Finding("no-effect", Weight.DOUBT, sentence)
    sentence = f"Significant effects on {response}, judged by {yardstick}: {_first_few(clear, 6)}."
    return Finding("effects", Weight.GOOD, sentence)


def best_settings(result: ExperimentResult) -> Finding | None:
    """How far the best settings can be trusted."""
    if result.why_no_best:
        return Finding("no-best", Weight.NOTE, f"There are no best settings. {result.why_no_best}")
    if result.best is None:
        if result.with_goal and any(response.fitted for response in result.responses):
            return Finding(
                "best-waits", Weight.NOTE, "The best settings wait for every response that has a goal."
            )
        return None
    significant_terms = [
        term
        for response in result.with_goal
        if response.fitted
        for term, p in zip(response.fitted.terms, response.fitted.p, strict=True)
        if p < result.alpha
    ]
    if not significant_terms:
        sentence = "No effect is significant, so the best settings may be mere chance."
        return Finding("best-by-chance", Weight.NOTE, sentence)
    if any(term is None for term in significant_terms):
        sentence = "The best settings ignore the curvature: a better point may lie inside."
        return Finding("best-ignores-curvature", Weight.NOTE, sentence, "Plan runs with the aim optimise.")
    runs = result.runs
    ends = np.array([runs.coded.X.min(axis=0), runs.coded.X.max(axis=0)])
    is_at_end = (np.abs(result.best.point - ends) < _CODED_ROUNDING).any(axis=0)
    at_ends = [runs.real.names[factor] for factor in runs.real.numeric if is_at_end[factor]]
    action = "Confirm the best settings by a run."
    if at_ends and not runs.is_mixture:
        action += f" They are at the end of the range of {some(at_ends)}, so better ones may lie beyond."
        return Finding("best-at-edge", Weight.NOTE, "", action)
    return Finding("best", Weight.NOTE, "", action)


def doubts(result: ExperimentResult) -> list[Finding]:
    """About the fit of each response. Where there are several, the first doubt names its own."""
    findings = []
    for response in result.responses:
        checks = (_wild_runs, _lack_of_fit, _little_error)
        found = [finding for check in checks if (finding := check(result, response))]
        if found and len(result.responses) > 1:
            found[0] = replace(found[0], sentence=f"{response.name}: {found[0].sentence}")
        findings += found
    return findings


def _wild_runs(result: ExperimentResult, response: Response) -> Finding | None:
    if not response.is_wild.any():
        return None
    sentence = f"Run {some(result.runs.names_of(response.is_wild))} is far from the model:"
    return Finding("wild-run", Weight.DOUBT, sentence, "check its entry.")


def _lack_of_fit(result: ExperimentResult, response: Response) -> Finding | None:
    if not response.lack_of_fit_p < result.alpha:
        return None
    return Finding(
        "lack-of-fit", Weight.DOUBT, "The model lacks fit: it misses more than the replicates differ."
    )


def _little_error(_: ExperimentResult, response: Response) -> Finding | None:
    fitted = response.fitted
    if fitted is None or fitted.judged_by is Yardstick.LENTH or not 0 < fitted.surface.fit.freedom < 3:
        return None
    sentence = "Very few runs are left to estimate the error, so only large effects show."
    return Finding("little-error", Weight.NOTE, sentence)
