"""Remarks on the table of a model's study, which Check gives after its OK."""

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.studies.declared.roles import PREDICT, SCAN_OF, TEST
from chemometrics.studies.findings import Finding, Weight
from chemometrics.studies.models.result import ModelResult

_OTHER_REFERENCE = 0.1  # standard deviations


def rows_without_role(result: ModelResult) -> Finding | None:
    """Rows that were pasted in bare."""
    count = result.samples.rows_without_role
    if not count:
        return None
    return Finding("no-role", Weight.NOTE, f"{counted(count, 'row')} without a role: taken as {PREDICT}.")


def replicates(result: ModelResult) -> Finding | None:
    """Rows of one name, and whether validation keeps them together."""
    folding = result.samples.folding
    if folding.sample_count == len(folding.samples):
        return None
    samples = counted(folding.sample_count, "sample")
    start = f"{len(folding.samples):,} calibration rows are replicates of {samples}"
    if folding.labels is not None:
        pairs = set(zip(folding.samples, folding.labels, strict=True))
        if len(pairs) > folding.sample_count:
            return Finding(
                "replicates-split",
                Weight.DOUBT,
                f"{start}: the Fold column splits some.",
                "Give a sample's rows one fold.",
            )
    return Finding("replicates", Weight.NOTE, f"{start}: each stays in one fold.")


def unnamed_replicates(result: ModelResult) -> Finding | None:
    """Rows that may be scans of one sample, which validation takes for different samples."""
    samples = result.samples
    if not samples.scans.doubt:
        return None
    action = (
        f"If they are replicates, give them one name, or RMSECV is too low. The column {SCAN_OF} settles it."
    )
    return Finding("replicates-unnamed", Weight.DOUBT, samples.scans.doubt, action)


def dependent_test(result: ModelResult) -> Finding | None:
    """Test rows that are scans or copies of calibration samples."""
    samples = result.samples
    shared = np.setdiff1d(samples.rows_of(TEST), samples.test_rows)
    if not shared.size:
        return None
    return Finding(
        "test-dependent",
        Weight.DOUBT if len(shared) >= len(samples.test_rows) else Weight.NOTE,
        "Not an independent test, being in the calibration too, and so left out: "
        f"{counted(len(shared), 'row')}.",
        "Give all of a sample's rows one role.",
        samples.names_of(shared),
    )


def reused_names(result: ModelResult) -> Finding | None:
    """Test rows that are left out as scans of a calibration sample, but have another reference or class."""
    samples = result.samples
    calibration = samples.calibration_rows
    spreads = np.nanstd(samples.Y[calibration], axis=0)
    rows = []
    for row in np.setdiff1d(samples.rows_of(TEST), samples.test_rows).tolist():
        twin = calibration[np.argmax(samples.sample_numbers[calibration] == samples.sample_numbers[row])]
        has_other_class = samples.classes[row] not in ("", samples.classes[twin])
        if has_other_class or (np.abs(samples.Y[row] - samples.Y[twin]) > _OTHER_REFERENCE * spreads).any():
            rows.append(row)
    if not rows:
        return None
    sentence = (
        "Left out of the test as scans of calibration samples, but with other references: "
        f"{counted(len(rows), 'row')}."
    )
    action = f"If they are other samples, give them names of their own, also under any {SCAN_OF}."
    return Finding("reused-names", Weight.DOUBT, sentence, action, samples.names_of(np.array(rows)))


def tests_without_class(result: ModelResult) -> Finding | None:
    """Test rows whose class is blank, in a study of classes."""
    count = int(np.sum(result.samples.classes[result.samples.test_rows] == ""))
    if not count:
        return None
    sentence = f"{counted(count, 'test sample')} without a class: left out of the test's figures."
    return Finding("no-class", Weight.NOTE, sentence)


def rows_without_result(result: ModelResult) -> Finding | None:
    """Rows to predict that are incomplete, or that a step cannot take."""
    reasons = result.prepared.reasons
    if not reasons:
        return None
    first = min(reasons)
    return Finding(
        "no-result",
        Weight.NOTE,
        f"No result for {counted(len(reasons), 'sample')} to predict; in {result.samples.names[first][:20]}, "
        f"{reasons[first]}.",
    )


CHECKS = (rows_without_role, replicates, unnamed_replicates, dependent_test, reused_names)
