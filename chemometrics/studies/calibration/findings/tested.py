"""Whether independent samples confirm the model. None is ever to be dropped for its error."""

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.core.inference import f_tail
from chemometrics.core.labels import label_key
from chemometrics.studies.calibration.findings.error import against_chance, meets_need
from chemometrics.studies.calibration.responses import Response, ResponsesResult
from chemometrics.studies.calibration.testing import FEWEST_TESTED, LEAST_WORSE
from chemometrics.studies.declared.roles import CALIBRATION, TEST
from chemometrics.studies.findings import Finding, Weight
from chemometrics.studies.models.findings import set_aside
from chemometrics.studies.models.screening import CLEAR_EXCESS
from chemometrics.studies.reported import reported_results

_MUCH_WORSE = 1.5  # RMSEP over RMSECV
_CLEARLY = 1.5  # half-widths of the interval
_REMEDIES = {
    "Bias": "Check the instrument and the reference method for a change since the calibration.",
    "Slope": "Add samples like the test's to the calibration, over the whole range, and test anew.",
    "SEP": "Add samples like the test's to the calibration, and test it with new ones.",
}


def missing_references(result: ResponsesResult) -> list[Finding]:
    """Rows that lack a response."""
    samples = result.samples
    findings = []
    for role, effect in ((TEST, "left out of RMSEP"), (CALIBRATION, "serving only the other responses")):
        names = samples.names_of(np.flatnonzero((samples.roles == role) & np.isnan(samples.Y).any(axis=1)))
        if names:
            sentence = f"{counted(len(names), f'{role} sample')} without a reference value: {effect}."
            findings.append(Finding("no-reference", Weight.NOTE, sentence, names=names))
    return findings


def slips(result: ResponsesResult) -> list[Finding]:
    """References, of the calibration or the test, that have lost a sign or have their point misplaced."""
    findings = []
    for response in result.responses:
        screen = response.screen
        rows = np.flatnonzero(~np.isnan(screen.meant))
        if rows.size:
            first = rows[0]
            findings.append(
                Finding(
                    "slip",
                    Weight(max(screen.weights[rows].max(), Weight.DOUBT)),
                    f"A reference of {response.name[:30]} looks like a slip: {screen.measured[first]:.6g} "
                    f"for {screen.meant[first]:.6g}.",
                    "Look it up and correct it. If you cannot, give the row the role exclude.",
                    result.samples.names_of(rows),
                    is_cause=True,
                )
            )
    return findings


def _beyond_range(response: Response) -> list[tuple[str, float, np.ndarray]]:
    """For each end: its word, its value, and the test rows beyond it if the model fails on them."""
    screen = response.screen
    rows = response.test.rows[np.isnan(screen.meant[response.test.rows])]
    measured = screen.measured[rows]
    lowest, highest = response.ends
    inside = rows[(lowest <= measured) & (measured <= highest)]
    usual = screen.values[inside].mean() if inside.size else 0.0  # a bias is as bad inside the range
    failures = []
    for word, end, beyond in (
        ("below", lowest, rows[measured < lowest]),
        ("above", highest, rows[measured > highest]),
    ):
        missed = beyond[screen.values[beyond] > screen.limit]
        is_clear = (screen.excess[missed] > 1).any() or (len(missed) > 1 and bool(response.tests.failed))
        if is_clear and 2 * len(missed) >= len(beyond) and screen.values[missed].mean() > 2 * usual:
            failures.append((word, end, missed))
    return failures


def fails_beyond_range(result: ResponsesResult) -> list[Finding]:
    """Test samples that show where the model stops being right."""
    findings = []
    for response in result.responses:
        for word, end, rows in _beyond_range(response):
            findings.append(
                Finding(
                    "fails-beyond-range",
                    _weight(result, response),
                    f"The model fails {word} the calibrated range of {response.name[:30]}, which ends at "
                    f"{end:.4g}: it misses {counted(len(rows), 'test sample')} there.",
                    "Keep such samples in the test. Add samples like them to the calibration, and test anew.",
                    result.samples.names_of(rows),
                )
            )
    return findings


def far_misses(result: ResponsesResult) -> list[Finding]:
    """Other test samples with errors that the calibration never showed."""
    findings = []
    for response in result.responses:
        screen = response.screen
        explained = [row for *_, rows in _beyond_range(response) for row in rows]
        rows = np.setdiff1d(response.test.rows, explained)
        rows = rows[(screen.excess[rows] > CLEAR_EXCESS) & np.isnan(screen.meant[rows])]
        if rows.size:
            findings.append(
                Finding(
                    "test-misses",
                    Weight.DOUBT,
                    f"The model misses {response.name[:30]} by far more than its usual error in "
                    f"{counted(len(rows), 'test sample')}.",
                    "Keep such samples in the test, and have them measured again. If they stand, the model "
                    "fails on them.",
                    result.samples.names_of(rows),
                )
            )
    return findings


def contradicted_limits(result: ResponsesResult) -> list[Finding]:
    """A reference such as >20 gives no error, but a prediction wholly under 20 is a miss all the same."""
    reported = reported_results(result.samples.records)
    findings = []
    for place, response in enumerate(result.responses):
        rows = []
        for one in reported:
            if label_key(one.heading) == label_key(response.name) and np.isnan(
                result.samples.Y[one.row, place]
            ):
                short_by = (one.limit - response.fitted[one.row]) * (1 if one.is_above else -1)
                if short_by > _CLEARLY * response.half_widths[one.row]:
                    rows.append(one.row)
        if rows:
            sentence = (
                f"The model contradicts {counted(len(rows), 'result')} of {response.name[:30]} reported as "
                "beyond a limit."
            )
            action = "Have those samples measured again. If the results stand, the model fails on them."
            findings.append(
                Finding(
                    "limit-contradicted",
                    Weight.DOUBT,
                    sentence,
                    action,
                    result.samples.names_of(np.array(rows)),
                )
            )
    return findings


def tests(result: ResponsesResult) -> list[Finding]:
    """Of bias, slope and SEP."""
    findings = [
        finding for one in result.responses if (finding := _failure(result, one) or _worse(result, one))
    ]
    if findings:
        return findings
    if any(against_chance(result, response) for response in result.responses):
        return []  # any test confirms a model that predicts nothing
    untested = [response.name[:30] for response in result.responses if not response.tests.were_made]
    if not untested:
        return [Finding("test-passes", Weight.GOOD, "The test set passes the tests of bias, slope and SEP.")]
    which = "The model" if len(untested) == len(result.responses) else f"The model of {untested[0]}"
    action = f"To test bias, slope and SEP, give at least {FEWEST_TESTED} independent samples the role test."
    return [Finding("no-test", Weight.NOTE, f"{which} has no independent test.", action)]


def _failure(result: ResponsesResult, response: Response) -> Finding | None:
    failed = response.tests.failed
    if not failed:
        return None
    figures = ", ".join(f"{name} is {response.tests.by_name[name].value:.3g}" for name in failed)
    sentence = (
        f"The test set fails for {response.name[:30]}: {figures}. RMSEP is {response.test.rmse:.3g}, and "
        f"RMSECV {response.validation.rmse:.3g}."
    )
    return Finding("test-fails", _weight(result, response), sentence, _REMEDIES[failed[0]])


def _weight(result: ResponsesResult, response: Response) -> Weight:
    """A failed test gives No, unless the errors are about as promised, or small enough all the same."""
    is_worse = response.test.rmse > LEAST_WORSE * response.validation.rmse
    return (
        Weight.FAULT
        if response.tests.failed and is_worse and not meets_need(result, response)
        else Weight.DOUBT
    )


def _worse(result: ResponsesResult, response: Response) -> Finding | None:
    """A small test set can pass each of the tests, and still be far worse than the validation."""
    test = response.test_errors
    validation = response.validation_errors
    times = test.rmse / validation.rmse
    if not times > _MUCH_WORSE:
        return None
    if f_tail(times**2, test.samples, validation.samples) > result.risks.of_alarm / len(result.responses):
        return None
    sentence = (
        f"The test is worse than cross-validation promised for {response.name[:30]}: RMSEP is "
        f"{test.rmse:.3g}, and RMSECV {validation.rmse:.3g}."
    )
    return Finding("test-worse", Weight.DOUBT, sentence, "Test more samples, to tell whether that is chance.")


def excluded(result: ResponsesResult) -> Finding | None:
    """What the excluded rows would have shown."""
    is_missed = np.any([response.aside.is_missed for response in result.responses], axis=0)
    return set_aside.excluded(result, is_missed, any(_hides_failure(result, one) for one in result.responses))


def _hides_failure(result: ResponsesResult, response: Response) -> bool:
    aside = response.aside
    is_sound = aside.is_no_slip & ~result.excluded.is_spoilt
    was_sound_test = (is_sound & result.excluded.were_tested).any()
    if was_sound_test and response.tests_with_excluded.failed and not response.tests.failed:
        return True
    # With the whole test gone, what is left of it is samples that are all missed beyond one end.
    measured = aside.errors.measured[aside.is_missed & is_sound & result.excluded.may_have_been_tested]
    return max((measured < response.ends[0]).sum(), (measured > response.ends[1]).sum()) > 1
