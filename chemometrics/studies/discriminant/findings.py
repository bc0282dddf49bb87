"""What a discriminant analysis concludes."""

from chemometrics.core.arrays import counted
from chemometrics.studies.declared.roles import TEST
from chemometrics.studies.discriminant.result import DiscriminantResult
from chemometrics.studies.findings import Finding, Weight, some

_POOR = 0.7  # the share of a class that is found


def tests_without_class(result: DiscriminantResult) -> Finding | None:
    """Test rows whose class is blank."""
    count = len(result.samples.rows_of(TEST)) - len(result.test.rows)
    if not count:
        return None
    sentence = f"{counted(count, 'test sample')} without a class: left out of the test's figures."
    return Finding("no-class", Weight.NOTE, sentence)


def unknown_test_classes(result: DiscriminantResult) -> Finding | None:
    """Test rows of a class that the model cannot choose."""
    strangers = result.test.rows[~result.test.members.any(axis=1)]
    if not strangers.size:
        return None
    names = some(result.samples.classes[strangers])
    sentence = f"Test samples of a class that the calibration lacks ({names}) count as misclassified."
    return Finding("unknown-class", Weight.DOUBT, sentence)


def fit(result: DiscriminantResult) -> Finding:
    """How well the hardest class is found in cross-validation."""
    validation = result.validation
    hardest = int(validation.sensitivities.argmin())
    share = validation.sensitivities[hardest]
    sentence = (
        f"In cross-validation {validation.wrong} of {len(validation.rows):,} samples get the wrong class. "
        f"The hardest class is {result.samples.class_names[hardest][:30]}, with {share:.0%} found."
    )
    if share < _POOR:
        return Finding(
            "poor", Weight.FAULT, sentence, "That is poor; for a small class, set Priors to equal."
        )
    return Finding("rates", Weight.GOOD, sentence)


def test_set(result: DiscriminantResult) -> Finding:
    """How independent samples are classified."""
    test = result.test
    if not test.rows.size:
        return Finding(
            "no-test", Weight.NOTE, "", "To test the model, give some independent samples the role test."
        )
    sentence = f"{test.wrong} of {counted(len(test.rows), 'test sample')} get the wrong class."
    return Finding("test-rates", Weight.NOTE, sentence)
