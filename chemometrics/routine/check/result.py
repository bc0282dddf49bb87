"""The numbers of a check."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from chemometrics.classification.plsda import winners
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.inference import t_critical
from chemometrics.core.labels import label_key
from chemometrics.core.progress import Progress, silent
from chemometrics.files.listing import Listing
from chemometrics.files.table import Reading
from chemometrics.routine.check import compared
from chemometrics.routine.check.compared import Compared
from chemometrics.routine.loading import Loaded
from chemometrics.routine.log.layout import reference_headings
from chemometrics.studies.calibration.testing import (
    FEWEST_TESTED,
    Errors,
    Promised,
    Test,
    sep_test,
    slope_test,
)
from chemometrics.studies.decision import Risks
from chemometrics.studies.models.predictor import ResponsePredictor, SimcaPredictor
from chemometrics.studies.models.rates import Rate, Tally
from chemometrics.studies.models.scans import numbered
from chemometrics.studies.models.wording import WITHIN

LATEST = 20  # rows
RISKS = Risks.of(0.05)
# Shares of the risk of a false No. A bias in the latest rows is the commonest fault, and gets the most.
_OF_THE_LATEST_BIAS = 0.7
_OF_OTHER_PERIODS = 0.1
_OF_SLOPE_AND_SEP = 0.1
_LEAST_BIAS = 0.5  # of the stated error
_FAR_AS_SHARE = 0.1
_NEIGHBOURS = 5  # rows


@dataclass(frozen=True, eq=False, kw_only=True)
class CheckedResponse:
    """One response. The tests leave out a few far differences, which may be slips of the laboratory."""

    name: str
    promised: Promised
    rows: np.ndarray  # those that have its reference
    errors: Errors
    is_far: np.ndarray
    period: np.ndarray  # the places among `rows` that the tests are of: all, or those since a bias began
    bias: Test
    slope: Test
    sep: Test

    @property
    def tested(self) -> Errors:
        """Those of the period."""
        return self.errors.where(self.period)

    @property
    def latest(self) -> Errors:
        """The last few, but for the far ones."""
        return self.errors.where(np.flatnonzero(~self.is_far)[-LATEST:])


@dataclass(frozen=True, eq=False)
class Checked:
    """A model of responses has `responses`, and one of classes has `rates`."""

    loaded: Loaded
    compared: Compared
    sample_numbers: np.ndarray
    responses: list[CheckedResponse]
    rates: list[Rate]
    is_wrong: np.ndarray  # the rows whose class is


def check(
    loaded: Loaded,
    listing: Listing,
    reading: Reading,
    headings: Sequence[str] = (),
    last: int | None = None,
    progress: Progress = silent,
) -> Checked:
    """The files are a log, or samples with their references. `last` keeps to so many of the latest."""
    if not reference_headings(loaded.model):
        raise ChemometricsError(
            "A PCA model predicts nothing that a laboratory could measure, so there is nothing to check it "
            "by. "
            "The trends of its log show a change."
        )
    logs = [path for path in listing if compared.is_log(path)]
    if logs and len(listing) > 1:
        raise ChemometricsError(
            f"{logs[0].name} is a log. Give either that alone, or files of samples without it."
        )
    if logs:
        samples = compared.from_log(loaded, logs[0], progress).usable()
    else:
        samples = compared.from_files(loaded, listing, reading, headings, progress).usable()
    if not samples.names.size:
        raise ChemometricsError("No sample has both a result and a reference that can be compared with it.")
    return judged(loaded, samples.of_rows(np.arange(len(samples.names))[-(last or 0) :]))


def judged(loaded: Loaded, samples: Compared) -> Checked:
    """Every row has a result, and some reference."""
    model = loaded.model
    predictor = model.task.predictor
    numbers = numbered(samples.scan_of.tolist())
    if not isinstance(predictor, ResponsePredictor):
        return Checked(loaded, samples, numbers, [], *_rates(loaded, samples, numbers))
    responses = []
    for place, name in enumerate(predictor.outputs):
        rows = np.flatnonzero(~np.isnan(samples.references[:, place]))
        errors = Errors(samples.references[rows, place], samples.values[rows, place], numbers[rows])
        promised = model.errors[place].promised(predictor.ranges[:, place])
        responses.append(
            checked_response(name, rows, errors, promised, RISKS.of_alarm / len(predictor.outputs))
        )
    return Checked(loaded, samples, numbers, responses, [], np.zeros(0, bool))


def checked_response(
    name: str, rows: np.ndarray, errors: Errors, promised: Promised, risk: float
) -> CheckedResponse:
    """`errors` are in the order of time."""
    is_far = _far(errors, promised, risk)
    period = kept = np.flatnonzero(~is_far)
    bias = slope = sep = Test()
    if len(set(errors.sample_numbers[kept])) >= FEWEST_TESTED:
        period, bias = _bias(errors, kept, promised, risk)
        # A long record that was good would hide a change in its last rows.
        periods = [period, period[-LATEST:]] if len(period) > LATEST else [period]
        parts = [part for part in map(errors.where, periods) if part.samples > 2]
        each = _OF_SLOPE_AND_SEP * risk / 2 / len(periods)
        slope = _worst([slope_test(part, promised, each) for part in parts])
        sep = _worst([sep_test(part, promised, each) for part in parts])
    return CheckedResponse(
        name=name,
        promised=promised,
        rows=rows,
        errors=errors,
        is_far=is_far,
        period=period,
        bias=bias,
        slope=slope,
        sep=sep,
    )


def _worst(tests: Sequence[Test]) -> Test:
    return next((test for test in tests if test.passes is False), tests[0] if tests else Test())


def _far(errors: Errors, promised: Promised, risk: float) -> np.ndarray:
    """Those that lie far from the others, if they are few. Several in a row are a change, and no slips."""
    count = len(errors.errors)
    if count < FEWEST_TESTED:
        return np.zeros(count, bool)
    reach = t_critical(risk / 2 / count, promised.samples - 1) * promised.sep * np.sqrt(1 + 1.5 / count)
    is_far = np.abs(errors.errors - np.median(errors.errors)) > reach
    width = min(_NEIGHBOURS, count)
    medians = np.median(np.lib.stride_tricks.sliding_window_view(errors.errors, width), axis=1)
    local = medians[np.clip(np.arange(count) - width // 2, 0, count - width)]
    if len(set(errors.sample_numbers)) == count:  # a sample's scans would vouch for one another
        is_far &= np.abs(errors.errors - local) > reach
    far_samples = len(set(errors.sample_numbers[is_far]))
    return is_far & (far_samples <= max(1, _FAR_AS_SHARE * len(set(errors.sample_numbers))))


def _bias(errors: Errors, kept: np.ndarray, promised: Promised, risk: float) -> tuple[np.ndarray, Test]:
    """It is tested in the latest rows, and in shorter and longer periods that end with them."""
    count = len(kept)
    lengths = {min(LATEST * 2**power // 4, count) for power in range(count.bit_length() + 1)}
    others = lengths - {min(LATEST, count)}
    tests = [
        bias_test(
            errors.where(kept[-length:]),
            promised,
            risk * (_OF_OTHER_PERIODS / len(others) if length in others else _OF_THE_LATEST_BIAS),
        )
        for length in lengths
    ]
    failed = [test for test in tests if not test.passes]
    if not failed:
        return kept, bias_test(
            errors.where(kept),
            promised,
            risk * (_OF_THE_LATEST_BIAS if count <= LATEST else _OF_OTHER_PERIODS / len(others)),
        )
    # The likeliest start of a shift: where the sum of what follows stands out most.
    sums = np.cumsum(errors.errors[kept][::-1]) / np.sqrt(np.arange(1, count + 1))
    length = FEWEST_TESTED + int(np.abs(sums[FEWEST_TESTED - 1 :]).argmax())
    before = errors.errors[kept[:-length]]
    since = errors.errors[kept[-length:]]
    is_change = len(before) >= FEWEST_TESTED and abs(
        since.mean() - before.mean()
    ) > 3 * promised.sep * np.sqrt(1 / len(before) + 1 / length)
    period = kept[-length:] if is_change else kept
    worst = max(failed, key=lambda test: abs(test.value) / test.limit)
    found = bias_test(errors.where(period), promised, risk * _OF_THE_LATEST_BIAS)
    return period, worst if found.passes else found


def bias_test(errors: Errors, promised: Promised, risk: float) -> Test:
    """The model's own bias is known only from its validation, which the limit allows for."""
    deviation = max(promised.sep, errors.sep if errors.samples > 1 else 0.0)
    error = np.sqrt(deviation**2 / errors.samples + promised.sep**2 / promised.samples)
    limit = max(t_critical(risk, promised.samples + errors.samples - 2) * error, _LEAST_BIAS * promised.sep)
    bias = float(errors.errors.mean())
    return Test(bias, float(limit), passes=bool(abs(bias) <= limit))


def _rates(loaded: Loaded, samples: Compared, numbers: np.ndarray) -> tuple[list[Rate], np.ndarray]:
    predictor = loaded.model.task.predictor
    spellings = {label_key(name): name for name in predictor.outputs}
    classes = np.array(
        [spellings.setdefault(label_key(name), name) for name in samples.references[:, 0]], object
    )
    if isinstance(predictor, SimcaPredictor):
        accepts = samples.values <= 1
    else:
        accepts = winners(samples.values)[:, None] == np.arange(len(predictor.outputs))
        # Some class must take a stranger, but the verdict may yet warn of it.
        accepts &= (np.isin(classes, predictor.outputs) | (samples.verdicts == WITHIN))[:, None]
    rates = []
    for stated in dict.fromkeys(classes):
        places = np.unique(numbers[classes == stated], return_inverse=True)[1]
        for judge, accepted in zip(predictor.outputs, accepts[classes == stated].T, strict=True):
            votes = np.bincount(places, accepted == (judge == stated)) / np.bincount(places)
            rates.append(Rate(judge, stated, Tally(0.0, 0), Tally(float(votes.sum()), len(votes))))
    is_due = classes[:, None] == np.array(predictor.outputs, object)
    return rates, np.asarray((accepts != is_due).any(axis=1))
