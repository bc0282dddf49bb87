"""What a SIMCA classification concludes."""

from chemometrics.studies.findings import Finding, Weight, some
from chemometrics.studies.models import findings as shared
from chemometrics.studies.simca.result import SimcaResult


def sensitivity(result: SimcaResult) -> Finding:
    """Whether each class accepts its own samples."""
    return Finding(
        "sensitivity",
        Weight.NOTE,
        f"Each class accepts at least {result.validation.sensitivities.min():.0%} of its own samples when "
        f"they are left out, where {100 * (1 - result.alpha):g}% is the aim.",
    )


def specificity(result: SimcaResult) -> Finding:
    """Whether each class rejects the others."""
    if len(result.classes) == 1:
        sentence = "With one class, only test samples of another class can show what the model rejects."
        return Finding("no-strangers", Weight.DOUBT, sentence)
    specificities = result.validation.specificities
    loosest = int(specificities.argmin())
    return Finding(
        "specificity",
        Weight.NOTE,
        f"The least selective class, {result.classes[loosest].name[:30]}, rejects "
        f"{specificities[loosest]:.0%} of the other classes' samples.",
    )


def new_samples(result: SimcaResult) -> Finding | None:
    """Whether the rows to predict have a class."""
    names = result.samples.names_of(result.strangers)
    if not names:
        return shared.new_samples(result)
    sentence = f"Of the samples to predict, {len(names)} in no class ({some(names)})."
    return Finding("new-in-no-class", Weight.NOTE, sentence)
