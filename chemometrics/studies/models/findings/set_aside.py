"""What was excluded stays in view, and cannot turn a failure into a pass."""

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.studies.declared.roles import TEST
from chemometrics.studies.findings import Finding, Weight
from chemometrics.studies.models.result import ModelResult

_FEW = 2
_FEW_AS_SHARE = 0.05


def excluded(result: ModelResult, is_missed: np.ndarray, hides_failure: bool = False) -> Finding | None:
    """`is_missed` marks those of the excluded that the model gets wrong, but for plain slips."""
    samples = result.samples
    aside = result.excluded
    count = samples.count(samples.excluded_rows)
    if not count:
        return None
    is_missed = is_missed & ~aside.is_spoilt
    missed_tests = samples.count(aside.rows[is_missed & aside.were_tested])
    missed_perhaps_tests = samples.count(aside.rows[is_missed & aside.may_have_been_tested])
    missed = samples.count(aside.rows[is_missed])
    sentence = f"{counted(count, 'sample')} {'is' if count == 1 else 'are'} excluded"
    proof = "Keep such samples in. If a reference or a class is proved wrong, correct it or clear it."
    if hides_failure or missed_tests or (missed_perhaps_tests >= _FEW and samples.rows_of(TEST).size):
        sentence += ", and the test looks better only because the model fails on some of them."
        return Finding("test-trimmed", Weight.DOUBT, sentence, proof, samples.names_of(aside.rows[is_missed]))
    if missed > max(_FEW, _FEW_AS_SHARE * samples.count(samples.calibration_rows)):
        sentence += f", and the model gets {missed} of them wrong: too many to be mistakes."
        return Finding("trimmed", Weight.DOUBT, sentence, proof, samples.names_of(aside.rows[is_missed]))
    action = "The figures hold only for samples like those that remain."
    return Finding("excluded", Weight.NOTE, f"{sentence}.", action, samples.names_of(samples.excluded_rows))
