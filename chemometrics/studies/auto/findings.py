"""What only an automatic calibration concludes."""

from chemometrics.studies.auto.result import AutoResult
from chemometrics.studies.calibration.findings.error import against_chance
from chemometrics.studies.findings import Finding, Weight

_AS_GOOD = 1.05  # a ratio of errors


def plain_is_as_good(result: AutoResult) -> list[Finding]:
    """The simpler model is then the easier to explain and to keep."""
    findings = []
    for response, search in zip(result.responses, result.searches, strict=True):
        plain = search.rivals.plain.rmsecv
        if plain <= _AS_GOOD * response.validation.rmse and not against_chance(result, response):
            sentence = (
                f"Plain PLS is as good for {response.name[:30]}: its RMSECV is {plain:.3g}, beside "
                f"{response.validation.rmse:.3g} here."
            )
            action = "A PLS report gives a simpler model, which you may prefer."
            findings.append(Finding("plain-as-good", Weight.NOTE, sentence, action))
    return findings
