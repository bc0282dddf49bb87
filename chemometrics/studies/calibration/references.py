"""Which reference values the model cannot account for, and which of those are plainly slips."""

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.studies.declared.roles import TEST
from chemometrics.studies.models import limits
from chemometrics.studies.models.distances import Yardstick
from chemometrics.studies.models.screening import WrongReference

_SLIPS = (-1.0, 10.0, 0.1, 100.0, 0.01, 1000.0, 0.001)  # a lost sign or point, or another unit
_FEWEST_FOR_GROWTH = 20
_CLEAR_GROWTH = 2.33  # standard errors, for one time in a hundred
_SHARP = 0.25  # an interval wider than this share of the value would take in any of those by chance


def meant_values(measured: Floats, predicted: Floats, half_widths: Floats, ends: Floats) -> Floats:
    """Where a slip of the pen puts a reference into its interval and the range, that value; else NaN."""
    meant = np.full(len(measured), np.nan)
    is_sharp = half_widths < _SHARP * np.abs(predicted)
    for factor in _SLIPS:
        candidate = measured * factor
        is_in_range = (ends[0] - half_widths <= candidate) & (candidate <= ends[1] + half_widths)
        fits = is_sharp & is_in_range & (np.abs(candidate - predicted) <= 1.5 * half_widths)
        meant[fits] = candidate[fits]
    return meant


def errors_grow(predicted: Floats, sizes: Floats) -> bool:
    """Whether the errors clearly grow with the level, by Spearman's correlation."""
    if len(sizes) < _FEWEST_FOR_GROWTH or np.median(predicted) <= 0:
        return False
    levels, errors = np.argsort(np.argsort(predicted)), np.argsort(np.argsort(sizes))
    return bool(np.corrcoef(levels, errors)[0, 1] * np.sqrt(len(sizes) - 1) > _CLEAR_GROWTH)


def screen_references(
    yardstick: Yardstick, place: int, rows: np.ndarray, predicted: Floats, inflations: Floats, limit: float
) -> WrongReference:
    """`rows` made the model. `inflations` are the roots of 1 + each row's leverage."""
    samples = yardstick.samples
    measured = samples.Y[:, place]
    sizes = np.abs(predicted - measured) / inflations
    far = limits.outlier_limit(sizes[rows], samples.sample_numbers[rows], limits.far_error, yardstick.risk)
    ordinary = measured[rows[sizes[rows] <= far]]
    ends = np.array([ordinary.min(), ordinary.max()])
    meant = meant_values(measured, predicted, min(limit, far) * inflations, ends)
    meant[~(sizes > far)] = np.nan
    is_in_proportion = np.zeros(len(sizes), bool)
    if errors_grow(predicted[rows], sizes[rows]):
        shares = sizes / np.where(predicted > 0, predicted, np.nan)
        known = rows[~np.isnan(shares[rows])]
        far_share = limits.outlier_limit(
            shares[known], samples.sample_numbers[known], limits.far_error, yardstick.risk
        )
        is_in_proportion = (shares <= far_share) & (predicted > np.median(predicted[rows]))
    return WrongReference(
        values=sizes,
        limit=limit,
        outlier_limit=far,
        # To drop a test sample for its error would turn any failure into a pass.
        excusable=((samples.roles == TEST) | is_in_proportion) & np.isnan(meant),
        response=samples.responses[place],
        measured=measured,
        predicted=predicted,
        meant=meant,
    )
