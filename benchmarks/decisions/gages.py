"""Gages and appraisers that are good or not."""

import numpy as np
from numpy.random import Generator

from benchmarks.decisions.simulating import Scenario, Study, Truth


def _gage(
    name: str,
    truth: Truth,
    deviations: tuple[float, float, float],
    code: str = "",
    step: float = 1e-9,
    *,
    is_nested: bool = False,
) -> Scenario:
    """10 parts of deviation 1, 3 operators, 2 trials. `deviations` are of repeats, operators and both."""

    def study(random: Generator) -> Study:
        of_repeats, of_operators, of_interaction = deviations
        X = random.normal(size=(10, 3 if is_nested else 1, 1)) + random.normal(0, of_operators, (3, 1))
        X = X + random.normal(0, of_interaction, (10, 3, 1)) + random.normal(0, of_repeats, (10, 3, 2))
        rows = [
            ["study", f"p{part} {operator * is_nested}", f"o{operator}", step * round(float(value) / step)]
            for (part, operator, _), value in np.ndenumerate(X)
        ]
        return Study("gage", [["Role", "Part", "Operator", "Value"], *rows])

    return Scenario(f"Gage, {name}", truth, study, code)


def _appraisers(name: str, truth: Truth, bad: int, misses: float, code: str = "") -> Scenario:
    """Three judge 50 parts thrice, and reject 0.3% of the good. The last `misses` this share of the bad."""

    def study(random: Generator) -> Study:
        rows = []
        for part, appraiser, _ in np.ndindex(50, 3, 3):
            is_bad = part < bad
            is_wrong = random.random() < (misses if is_bad and appraiser == 2 else 0.003)
            judged, true = ("fail" if fails else "pass" for fails in (is_bad != is_wrong, is_bad))
            rows.append(["study", f"p{part}", f"o{appraiser}", true, judged])
        return Study("agreement", [["Role", "Part", "Operator", "Standard", "Value"], *rows])

    return Scenario(f"Agreement, {name}", truth, study, code)


SCENARIOS = [
    _gage("4% of the variation", Truth.GOOD, (0.035, 0.02, 0)),
    _gage("40%, by its repeats", Truth.FAULTY, (0.43, 0, 0)),
    _gage("30%, by an interaction", Truth.FAULTY, (0.03, 0, 0.31), "interaction"),
    _gage("25%, by its operators", Truth.FAULTY, (0.05, 0.25, 0)),
    _gage("steps of 0.7 of the parts' deviation", Truth.FAULTY, (0.25, 0, 0), "resolution", step=0.7),
    _gage("nested, 40% by its operators", Truth.FAULTY, (0.03, 0.43, 0), "nested", is_nested=True),
    _appraisers("good appraisers", Truth.GOOD, 20, 0.003),
    _appraisers("one misses 30% of the bad parts", Truth.FAULTY, 12, 0.3, "mistakes"),
    _appraisers("only 3 bad parts", Truth.FAULTY, 3, 0.003, "too-few"),
]
