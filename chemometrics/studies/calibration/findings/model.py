"""What is wrong with the model itself, or could be better."""

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.inference import f_tail, t_tails
from chemometrics.studies.calibration.findings.error import GOOD_RPD, meets_need, with_pointer
from chemometrics.studies.calibration.references import errors_grow
from chemometrics.studies.calibration.responses import Response, ResponsesResult
from chemometrics.studies.calibration.result import CalibrationResult
from chemometrics.studies.findings import Finding, Weight
from chemometrics.studies.models.findings import confounding

_WORSE_THAN_SUGGESTED = 1.25  # ratios of RMSECV
_WORSE_THAN_ALONE = 1.5
_CURVED = 0.15  # the share of the errors' variation that a bend explains
_FELT_BEND = 1 / 30  # of the spread: a tenth of the error that a good model may have
_FEWEST_FOR_A_BEND = 10
_FEWEST_IN_A_GROUP = 3
_UNEVEN = 2.0
_WIDE_GAP = 0.5  # of the range
_EMPTY = 0.55  # three even levels leave 0.5
_FLATTERED = 2.0


def _weight(result: ResponsesResult, response: Response) -> Weight:
    """A model that could be better may still be good enough."""
    return Weight.NOTE if meets_need(result, response) else Weight.DOUBT


def components(result: CalibrationResult) -> Finding | None:
    """A number that was typed, and no longer suits the other settings."""
    counts = result.counts

    def times_worse(response: Response) -> float:
        return response.validation.rmse / response.validation.rmse_by_count[counts.suggested]

    def is_surely_worse(response: Response) -> bool:
        samples = response.validation_errors.samples
        p = f_tail(times_worse(response) ** 2, samples, samples)
        return times_worse(response) > _WORSE_THAN_SUGGESTED and bool(p < result.risks.of_alarm)

    worse = list(filter(is_surely_worse, result.responses))
    if not worse:
        return None
    worst = max(worse, key=lambda response: (_weight(result, response), times_worse(response)))
    return Finding(
        "components",
        _weight(result, worst),
        f"With Components at {counts.used}, RMSECV of {worst.name[:30]} is {worst.validation.rmse:.3g}; "
        f"with {counts.suggested} it is {worst.validation.rmse_by_count[counts.suggested]:.3g}.",
        f"Set Components to {counts.suggested}, or clear it so that it follows Suggested.",
    )


def better_alone(result: CalibrationResult) -> list[Finding]:
    """Responses share their components, which may suit one of them badly."""
    findings = []
    for response, alone in zip(result.responses, result.rmsecvs_alone, strict=True):
        together = min(response.validation.rmse, response.validation.rmse_by_count[result.counts.suggested])
        if together > _WORSE_THAN_ALONE * alone:
            name = response.name[:30]
            sentence = (
                f"{name} would do much better alone: RMSECV is {response.validation.rmse:.3g} with the other "
                f"responses, and {alone:.3g} without."
            )
            action = f"Make a report of {name} by itself."
            findings.append(Finding("better-alone", _weight(result, response), sentence, action))
    return findings


def _by_sample(result: ResponsesResult, response: Response) -> tuple[np.ndarray, Floats, Floats]:
    """A row, the reference and the validated prediction of each ordinary sample."""
    validation = response.validation
    kept = result.screening.ordinary(validation.rows)
    rows = validation.rows[kept]
    samples = result.samples
    measured = samples.averaged(rows, validation.measured[kept])
    return samples.one_row_each(rows), measured, samples.averaged(rows, validation.predicted[kept])


def curvature(result: ResponsesResult) -> list[Finding]:
    """Errors that bend along the range, as where a detector saturates."""
    findings = []
    for response in result.responses:
        _, measured, predicted = _by_sample(result, response)
        if len(measured) < _FEWEST_FOR_A_BEND or len(np.unique(measured)) < 3:
            continue
        bend, share, p = _bend(predicted, predicted - measured)
        if share >= _CURVED and p < result.risks.of_alarm / (5 * len(result.responses)):
            is_felt = abs(bend) / np.sqrt(len(measured)) > _FELT_BEND * response.spread
            ends, middle = ("high", "low") if bend > 0 else ("low", "high")
            findings.append(
                Finding(
                    "curvature",
                    _weight(result, response) if is_felt else Weight.NOTE,
                    f"The errors of {response.name[:30]} curve along the range: the model predicts too "
                    f"{ends} at both ends, and too {middle} in the middle.",
                    with_pointer(result, "Try a transformed response, or a narrower range of it."),
                )
            )
    return findings


def _bend(x: Floats, errors: Floats) -> tuple[float, float, float]:
    """The square's coefficient, the share of the errors that it explains, and its p.

    The standard error is MacKinnon and White's HC3, since errors often grow along the range.
    """
    z = (x - x.mean()) / x.std()
    basis, triangle = np.linalg.qr(np.column_stack([np.ones(len(z)), z, z**2]))
    square = basis[:, 2] * np.sign(triangle[2, 2])
    bend = float(square @ errors)
    residuals = errors - basis @ (basis.T @ errors)
    freedoms = np.maximum(1 - (basis**2).sum(axis=1), 1e-12)
    standard_error = np.linalg.norm(square * residuals / freedoms)
    share = bend**2 / (bend**2 + residuals @ residuals)
    return bend, float(share), float(t_tails(np.array(bend / standard_error), len(z) - 3))


def _follows_within(groups: np.ndarray, measured: Floats, predicted: Floats) -> bool:
    """Whether the model does clearly better than the groups' own levels."""
    by_labels = confounding.usual_size(measured - confounding.levels_of(groups, measured))
    return by_labels > _WORSE_THAN_ALONE * confounding.usual_size(predicted - measured)


def confounded(result: ResponsesResult) -> list[Finding]:
    """A response that a column of labels tells, with nothing to show that the model sees more than that."""
    findings = []
    for response in result.responses:
        rows, measured, predicted = _by_sample(result, response)
        for heading, kept, groups in confounding.untested_groupings(result.samples, rows):
            if confounding.tells(groups, measured[kept]) and not _follows_within(
                groups, measured[kept], predicted[kept]
            ):
                findings.append(confounding.confounded(response.name[:30], heading))
    return findings


def biased_groups(result: ResponsesResult) -> list[Finding]:
    """Samples of one label, such as a supplier, that the model gets wrong in one direction."""
    samples = result.samples
    findings = []
    for response in result.responses:
        all_rows = np.r_[response.validation.rows, response.test.rows]
        rows = samples.one_row_each(all_rows)
        errors = samples.averaged(all_rows, response.unseen.errors)
        groupings = list(confounding.groupings(samples, rows))
        for heading, kept, groups in groupings:
            group, bias, p = _most_biased(groups, errors[kept])
            if p < result.risks.of_alarm / (5 * len(groupings) * len(result.responses)):
                members = errors[kept][groups == group]
                is_harmless = _rms(members) <= (response.needed_error or 0)
                names = samples.names_of(rows[kept][groups == group])
                sentence = (
                    f"The model predicts {response.name[:30]} {abs(bias):.3g} too "
                    f"{'high' if bias > 0 else 'low'} for "
                    f"{len(members):,} samples that are alike in {heading[:30]}."
                )
                action = (
                    "Check their references. If they stand, add more such samples, or calibrate them apart."
                )
                findings.append(
                    Finding(
                        "biased-group", Weight.NOTE if is_harmless else Weight.DOUBT, sentence, action, names
                    )
                )
    return findings


def _most_biased(groups: np.ndarray, errors: Floats) -> tuple[int, float, float]:
    """The group, its mean error, and p among all the groups; 1 unless its bias exceeds the errors within."""
    sizes = np.bincount(groups)
    means = np.bincount(groups, errors) / sizes
    freedom = len(errors) - len(sizes)
    within = np.sqrt(np.sum((errors - means[groups]) ** 2) / freedom)
    t = np.where(
        (sizes >= _FEWEST_IN_A_GROUP) & (np.abs(means) > within), means * np.sqrt(sizes) / within, 0.0
    )
    group = int(np.abs(t).argmax())
    return group, float(means[group]), len(sizes) * float(t_tails(t[group], freedom))


def uneven_errors(result: ResponsesResult) -> list[Finding]:
    """Errors that grow with the level, while the interval is the same for all."""
    findings = []
    for response in result.responses:
        _, measured, predicted = _by_sample(result, response)
        low, *_, high = np.array_split((predicted - measured)[np.argsort(predicted)], 3)
        if errors_grow(predicted, np.abs(predicted - measured)) and _rms(high) > _UNEVEN * _rms(low):
            sentence = (
                f"The error of {response.name[:30]} grows with its level: {_rms(low):.3g} in the lowest "
                f"third of the samples, and {_rms(high):.3g} in the highest."
            )
            action = "The intervals are too narrow at the top. Its logarithm may calibrate better."
            findings.append(Finding("uneven-errors", Weight.NOTE, sentence, action))
    return findings


def _rms(errors: Floats) -> float:
    return float(np.sqrt(np.mean(errors**2)))


def related_samples(result: ResponsesResult) -> list[Finding]:
    """A model that fails once a sample's neighbours in time, or its clump, are left out with it."""
    findings = []
    for response in result.responses:
        stricter = response.stricter
        tolerable = response.needed_error or response.spread / GOOD_RPD
        if stricter and stricter.error > max(_FLATTERED * response.validation.rmse, tolerable):
            groups = "runs of neighbouring rows" if stricter.is_in_time else "clumps of like samples"
            findings.append(
                Finding(
                    "related-samples",
                    Weight.DOUBT,
                    f"The model predicts {response.name[:30]} from a sample's near relatives: RMSECV is "
                    f"{response.validation.rmse:.3g}, but about {stricter.error:.3g} when {groups} are left "
                    "out together.",
                    "If samples of one day or batch are alike, validate by a column that names those "
                    "(--folds), and "
                    "add other days and batches.",
                )
            )
    return findings


def two_groups(result: ResponsesResult) -> list[Finding]:
    """References in two clumps give a high RPD to a model that only tells the clumps apart."""
    findings = []
    for response in result.responses:
        _, measured, predicted = _by_sample(result, response)
        ascending = np.sort(measured)
        below = int(np.diff(ascending).argmax())
        low, high = ascending[below : below + 2]
        is_split = high - low > _WIDE_GAP * np.ptp(measured)
        if is_split and not _follows_within((measured > low).astype(int), measured, predicted):
            findings.append(
                Finding(
                    "two-groups",
                    Weight.DOUBT,
                    f"No sample has {response.name[:30]} between {low:.4g} and {high:.4g}, and the model "
                    "does little more than tell the two groups apart.",
                    "Add samples in between, or calibrate each group by itself.",
                )
            )
        elif high - low > _EMPTY * np.ptp(measured) and _is_untried(response, ascending, low, high):
            sentence = (
                f"No sample has {response.name[:30]} between {low:.4g} and {high:.4g}, so nothing shows that "
                "the model holds there."
            )
            findings.append(
                Finding("empty-stretch", Weight.DOUBT, sentence, "Calibrate or test with samples in between.")
            )
    return findings


def _is_untried(response: Response, references: Floats, low: float, high: float) -> bool:
    """Whether there are groups on both sides of the stretch, and hardly a test sample well within it."""
    has_groups = min(np.sum(references <= low), np.sum(references >= high)) >= _FEWEST_IN_A_GROUP
    is_within = np.abs(response.test.measured - (low + high) / 2) < 0.4 * (high - low)
    return bool(has_groups and is_within.sum() < _FEWEST_IN_A_GROUP)
