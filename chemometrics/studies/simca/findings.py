"""What a SIMCA classification concludes."""

from chemometrics.core.arrays import counted
from chemometrics.studies.findings import Finding, Weight
from chemometrics.studies.models.findings import classes, set_aside
from chemometrics.studies.simca.result import SimcaResult

# A class is made to reject Alpha of its own samples, and one that few samples made rejects more.
OF_SENSITIVITY = classes.Standard(aim=0.8, floor=0.7)


def sensitivity(result: SimcaResult) -> Finding:
    """Whether each class accepts its own samples."""
    rates = [rate for rate in result.rates if rate.is_sensitivity]
    remedy = (
        "Add samples that show all its variety, or give it fewer components. Check the instrument for a "
        "change."
    )
    standard = OF_SENSITIVITY.unless_needed(result.needs.sensitivity)
    return classes.weakest(rates, standard, result.risks, remedy)


def specificity(result: SimcaResult) -> Finding | None:
    """Whether each class rejects the others."""
    rates = [rate for rate in result.rates if not rate.is_sensitivity]
    if not rates:
        return None
    remedy = "Try other preprocessing or ranges, or more components. Until then, do not trust an acceptance."
    return classes.weakest(rates, classes.USUAL.unless_needed(result.needs.specificity), result.risks, remedy)


def too_few_strangers(result: SimcaResult) -> Finding | None:
    """With one class, only test samples of another can show what the model rejects."""
    test = result.test
    count = result.samples.count(test.rows[~test.members.any(axis=1)])
    if len(result.classes) > 1 or count >= classes.FEWEST_IN_CLASS:
        return None
    tried = f"only {counted(count, 'foreign sample')}" if count else "no foreign sample"
    return Finding(
        "few-strangers",
        Weight.DOUBT,
        f"The model has been tried on {tried}, so what it rejects is not known.",
        f"Test at least {classes.FEWEST_IN_CLASS} samples of the kinds that it must reject, under a class of "
        "their own.",
    )


def unknown_test_classes(result: SimcaResult) -> Finding | None:
    """They are how fakes are tested, but may be a slip."""
    names = classes.foreign_classes(result, result.test.rows)
    if not names:
        return None
    sentence = f"The test has a class that the calibration lacks ({names}), which every class should reject."
    return Finding("unknown-class", Weight.NOTE, sentence, "Mend it if it is a misspelling.")


def excluded(result: SimcaResult) -> Finding | None:
    """What the excluded rows would have shown."""
    return set_aside.excluded(result, result.excluded_wrongly)
