"""Samples that the others cannot account for."""

from chemometrics.core.arrays import counted
from chemometrics.studies.declared.roles import CALIBRATION
from chemometrics.studies.findings import Finding, Weight
from chemometrics.studies.models.result import ModelResult

_WORDS = {
    Weight.FAULT: (
        "gross-outliers",
        "The calibration has {count}, which can distort the whole model.",
        "gross outlier",
        "The Samples sheet gives the reasons. Mend each, or give it the role exclude. If it is sound, add "
        "more samples like it.",
    ),
    Weight.DOUBT: (
        "outliers",
        "The calibration has {count}.",
        "outlier",
        "The Samples sheet gives the reasons. Mend each, add more samples like it, or give it the role "
        "exclude.",
    ),
    Weight.NOTE: (
        "slight-outliers",
        "The calibration has {count}, just past the limit.",
        "slight outlier",
        "Look at each on the Samples sheet. Unless you find a mistake, it may stay.",
    ),
}


def outliers(result: ModelResult) -> list[Finding]:
    """Those of the calibration, by how far out they lie."""
    samples = result.samples
    screening = result.screening
    rows = screening.outliers[samples.roles[screening.outliers] == CALIBRATION]
    if not rows.size:
        return [Finding("no-outlier", Weight.GOOD, "No calibration sample is an outlier.")]
    findings = []
    for weight, (code, sentence, noun, action) in _WORDS.items():
        these = rows[screening.weights[rows] == weight]
        if these.size:
            count = counted(samples.count(these), noun)
            findings.append(
                Finding(
                    code,
                    weight,
                    sentence.format(count=count),
                    action,
                    samples.names_of(these),
                    is_cause=weight is Weight.FAULT,
                )
            )
    return findings
