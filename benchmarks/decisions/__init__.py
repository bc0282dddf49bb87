"""How often each decision is given, in simulated studies whose truth is known."""

from collections import Counter

import numpy as np

from benchmarks.decisions import classes, gages, populations, processes, responses
from benchmarks.decisions.simulating import Scenario
from chemometrics.functions import StudyDecision

SCENARIOS = [
    *responses.SCENARIOS,
    *classes.SCENARIOS,
    *populations.SCENARIOS,
    *processes.SCENARIOS,
    *gages.SCENARIOS,
]
TRIALS = 200


def tally(scenario: Scenario, seeds: range) -> tuple[Counter[str], Counter[str]]:
    """How many trials gave each answer, and how many each finding."""
    answers: Counter[str] = Counter()
    codes: Counter[str] = Counter()
    for seed in seeds:
        study = scenario.make(np.random.default_rng(seed))
        decision = StudyDecision(study.kind, study.table, study.settings or None, study.responses or None)
        answers[decision["Answer"][0]] += 1
        codes.update(set(decision["Code"]))
    return answers, codes


def table(seeds: range = range(TRIALS)) -> str:
    """In percent, as the manual has it."""
    lines = ["| Scenario | Yes | Unsure | No | Its finding | Raised |", "|---|---|---|---|---|---|"]
    for scenario in SCENARIOS:
        answers, codes = tally(scenario, seeds)
        shares = [f"{100 * answers[answer] / len(seeds):.0f}" for answer in ("Yes", "Unsure", "No")]
        raised = f"{100 * codes[scenario.code] / len(seeds):.0f}" if scenario.code else ""
        lines.append(f"| {' | '.join([scenario.name, *shares, scenario.code, raised])} |")
    return "\n".join(lines)
