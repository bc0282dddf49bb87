"""Remarks on the table of a model's study, which Check gives after its OK."""

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.studies.declared.roles import PREDICT, TEST
from chemometrics.studies.findings import Finding, Weight
from chemometrics.studies.models.result import ModelResult
from chemometrics.studies.models.samples import FEWEST_SAMPLES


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
    """Runs of rows with equal references, which validation takes for different samples."""
    folding = result.samples.folding
    Y = result.samples.Y[result.samples.calibration_rows]
    if folding.sample_count < len(Y) or folding.labels is not None or not Y.shape[1]:
        return None
    changes = np.diff(Y, axis=0).any(axis=1)
    runs = np.diff(np.flatnonzero(np.r_[True, changes, True]))
    if runs.min() == 1 or not FEWEST_SAMPLES <= len(runs) == len(np.unique(Y, axis=0)):
        return None
    return Finding(
        "replicates-unnamed",
        Weight.DOUBT,
        "Neighbouring rows share each reference value.",
        "If they are replicates, give them one name, or RMSECV is too low.",
    )


def dependent_test(result: ModelResult) -> Finding | None:
    """Test rows that have the name of a calibration sample."""
    samples = result.samples
    calibrating = {samples.keys[row] for row in samples.calibration_rows} - {""}
    shared = [samples.names[row] for row in samples.rows_of(TEST) if samples.keys[row] in calibrating]
    if not shared:
        return None
    sentence = "Not an independent test, being in the calibration too."
    return Finding("test-dependent", Weight.DOUBT, sentence, "Give all of a sample's rows one role.", shared)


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


CHECKS = (rows_without_role, replicates, unnamed_replicates, dependent_test)
