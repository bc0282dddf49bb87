"""What a discriminant analysis concludes."""

from chemometrics.core.arrays import counted
from chemometrics.studies.discriminant.result import DiscriminantResult
from chemometrics.studies.findings import Finding, Weight
from chemometrics.studies.models.findings import classes, set_aside
from chemometrics.studies.models.findings.chance import FEWEST_TO_JUDGE, beats_chance

_MUCH_SMALLER = 0.6  # a class's size over the largest's
_MORE_WRONG = 3  # rows, and at least half as many again
_IMPROVE = "Check the classes of the samples that are missed, try other preprocessing, or add samples."


def unknown_test_classes(result: DiscriminantResult) -> Finding | None:
    """Test rows of a class that the model cannot choose."""
    names = classes.foreign_classes(result, result.test.rows)
    if not names:
        return None
    sentence = f"Test samples of a class that the calibration lacks ({names}) count as misclassified."
    action = "Mend it if it is a misspelling. To reject foreign samples, use SIMCA."
    return Finding("unknown-class", Weight.DOUBT, sentence, action)


def rates(result: DiscriminantResult) -> list[Finding]:
    """A sample that is missed goes to another class, so specificities are judged only if they are needed."""
    if chance := _chance(result):
        return [chance]
    sensitivities = [rate for rate in result.rates if rate.is_sensitivity]
    standard = classes.USUAL.unless_needed(result.needs.sensitivity)
    findings = [classes.weakest(sensitivities, standard, result.risks, _remedy(result))]
    if result.needs.specificity:
        specificities = [rate for rate in result.rates if not rate.is_sensitivity]
        standard = classes.USUAL.unless_needed(result.needs.specificity)
        findings.append(classes.weakest(specificities, standard, result.risks, _IMPROVE))
    return findings


def _chance(result: DiscriminantResult) -> Finding | None:
    validation = result.validation
    count = result.samples.count(validation.rows)
    tallies = [rate.validation for rate in result.rates if rate.is_sensitivity]
    are_all_found = all(tally.at_least(result.risks.of_all_clear) > 1 / len(tallies) for tally in tallies)
    if are_all_found or beats_chance(result.q2_by_count[result.counts.used], count, result.risks):
        return None
    return Finding(
        "chance",
        Weight.FAULT if count >= FEWEST_TO_JUDGE else Weight.DOUBT,
        "The model tells the classes apart no better than chance could: in cross-validation "
        f"{validation.wrong} of {len(validation.rows):,} samples get the wrong class.",
        "Check that each class belongs to its sample, and that X can show the difference at all.",
    )


def _remedy(result: DiscriminantResult) -> str:
    sizes = result.validation.members.sum(axis=0)
    hardest = int(result.validation.sensitivities.argmin())
    if result.priors != "equal" and sizes[hardest] < _MUCH_SMALLER * sizes.max():
        return "That class is small, and so is seldom chosen: set Priors to equal, or add samples of it."
    return _IMPROVE


def components(result: DiscriminantResult) -> Finding | None:
    """A number that was typed, and no longer suits the other settings."""
    counts = result.counts
    wrong, suggested_wrong = result.wrong_by_count[[counts.used, counts.suggested]]
    if wrong < max(suggested_wrong + _MORE_WRONG, 1.5 * suggested_wrong):
        return None
    return Finding(
        "components",
        Weight.DOUBT,
        f"With Components at {counts.used}, {wrong:.0f} samples get the wrong class in cross-validation; "
        f"with {counts.suggested}, {suggested_wrong:.0f}.",
        f"Set Components to {counts.suggested}, or clear it so that it follows Suggested.",
    )


def test_set(result: DiscriminantResult) -> Finding:
    """How independent samples are classified. The rates have judged that."""
    test = result.test
    if not test.rows.size:
        action = "To test it, give some independent samples the role test."
        return Finding("no-test", Weight.NOTE, "The model is judged by cross-validation alone.", action)
    sentence = f"{test.wrong} of {counted(len(test.rows), 'test sample')} get the wrong class."
    return Finding("test-rates", Weight.NOTE, sentence)


def excluded(result: DiscriminantResult) -> Finding | None:
    """What the excluded rows would have shown."""
    return set_aside.excluded(result, result.excluded_wrongly)
