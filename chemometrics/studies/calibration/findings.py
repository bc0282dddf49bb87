"""What a calibration concludes."""

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.studies.calibration.result import FEWEST_TESTED, CalibrationResult
from chemometrics.studies.declared.roles import CALIBRATION, TEST
from chemometrics.studies.findings import Finding, Weight, some

_POOR_Q2 = 0.5


def missing_references(result: CalibrationResult) -> list[Finding]:
    """Rows that lack a response."""
    samples = result.samples
    findings = []
    for role, effect in ((TEST, "left out of RMSEP"), (CALIBRATION, "serving only the other responses")):
        names = samples.names_of(np.flatnonzero((samples.roles == role) & np.isnan(samples.Y).any(axis=1)))
        if names:
            count = counted(len(names), f"{role} sample")
            sentence = f"{count} without a reference value ({some(names)}): {effect}."
            findings.append(Finding("no-reference", Weight.NOTE, sentence))
    return findings


def fit(result: CalibrationResult) -> Finding:
    """How well the hardest response is predicted in cross-validation."""
    hardest = min(result.responses, key=lambda response: response.validation.r2)
    name = hardest.name[:30] + (", the hardest response," if len(result.responses) > 1 else "")
    q2 = hardest.validation.r2
    if q2 < _POOR_Q2:
        return Finding(
            "poor",
            Weight.FAULT,
            f"The model predicts {name} poorly: Q2 is {q2:.2f}.",
            "Try other preprocessing or ranges, and check the reference values.",
        )
    return Finding(
        "error",
        Weight.GOOD,
        f"In cross-validation the model predicts {name} with an error of {hardest.validation.rmse:.3g}, and "
        f"explains {q2:.1%} of its variation.",
    )


def test_set(result: CalibrationResult) -> Finding:
    """Whether independent samples confirm the model."""
    outcomes = [
        (f"{title} for {response.name}", test.passes)
        for response in result.responses
        for title, test in (
            ("Bias", response.tests.bias),
            ("Slope", response.tests.slope),
            ("SEP", response.tests.sep),
        )
    ]
    failed = [name for name, passes in outcomes if passes is False]
    if failed:
        sentence = f"The test set fails: {some(failed)}."
        return Finding("test-fails", Weight.FAULT, sentence, "The Details sheet has the limits.")
    if any(passes for _, passes in outcomes):
        return Finding("test-passes", Weight.GOOD, "The test set passes the tests of bias, slope and SEP.")
    action = f"To test bias, slope and SEP, give at least {FEWEST_TESTED} independent samples the role test."
    return Finding("no-test", Weight.NOTE, "", action)
