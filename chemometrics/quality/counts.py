"""Control charts of counts."""

import numpy as np

from chemometrics.core.arrays import Floats, Objects, or_else
from chemometrics.core.errors import ChemometricsError, NoSolution
from chemometrics.core.tolerances import whole
from chemometrics.quality.points import multiples, without_excluded
from chemometrics.quality.shewhart import Chart, chart
from chemometrics.quality.stages import staged
from chemometrics.quality.subgroups import within_sigma


def count_chart(
    kind: str,
    counts: Floats,
    sizes: Floats | None,
    new: Floats | None,
    new_sizes: Floats | None,
    standard: float | None,
    multiple: Floats | None,
    average: bool,
    exclude: Floats | None,
    stages: Objects | None = None,
    *,
    is_laney: bool = False,
) -> Chart:
    """A "p", "np" or "u" chart. Laney's (2002) scales the limits by the moving ranges of the points' Z."""
    counts, sizes = whole(counts), whole(or_else(sizes, np.ones(1)))
    if new_sizes is None and len(sizes) == 1:
        new_sizes = sizes
    sizes, kept = _sample_sizes(counts, sizes, kind != "u"), without_excluded(counts, exclude)
    if new is not None:
        if new_sizes is None:
            raise ChemometricsError("SizesNew is missing; CountsNew needs it unless Sizes is one number.")
        sizes = np.r_[sizes, _sample_sizes(whole(new), whole(new_sizes), kind != "u", "New")]
        counts = np.r_[counts, whole(new)]

    def of_rows(rows: slice) -> Chart:
        used = np.flatnonzero(~np.isnan(kept[rows]))
        if not used.size:
            raise ChemometricsError("Exclude leaves no point of Counts to set the limits.")
        found, among = counts[rows], sizes[rows]
        rate = standard or found[used].sum() / among[used].sum()
        limit_sizes = np.full(len(among), among[used].mean()) if average else among
        plain = _chart(kind, found, among, limit_sizes, rate, multiples(multiple))
        if not is_laney:
            return plain
        sigma_z = within_sigma(plain.z[used, None])
        return _chart(kind, found, among, limit_sizes / sigma_z**2, rate, multiples(multiple))

    return staged(stages, len(kept), of_rows)


def _sample_sizes(counts: Floats, sizes: Floats, binomial: bool, suffix: str = "") -> Floats:
    """A size for each count, both checked. `suffix` completes the arguments' names in messages."""
    if len(sizes) != 1 and len(sizes) < len(counts):
        raise ChemometricsError(f"Sizes{suffix} needs one number, or one for each of {len(counts):,} counts.")
    if len(sizes) > len(counts):
        raise ChemometricsError(f"Sizes{suffix} has {len(sizes):,} values for only {len(counts):,} counts.")
    sizes = np.broadcast_to(sizes, counts.shape)
    present = ~np.isnan(counts)
    for wrong, problem in (
        ((counts < 0) | (counts % 1 > 0), "a count must be a whole number, 0 or more"),
        (~(sizes > 0), f"its size in Sizes{suffix} must be above 0"),
        (binomial & (sizes % 1 > 0), f"its size in Sizes{suffix} must be a whole number"),
        (binomial & (counts > sizes), f"there are more defectives than items in Sizes{suffix}"),
    ):
        refused = wrong & present
        if refused.any():
            point = refused.argmax()
            raise ChemometricsError(f"Counts{suffix}, point {point + 1} is {counts[point]:g}: {problem}.")
    return np.where(sizes > 0, sizes, np.nan)


def _chart(
    kind: str, counts: Floats, sizes: Floats, limit_sizes: Floats, rate: float, multiples: tuple[float, float]
) -> Chart:
    variance = rate if kind == "u" else rate * (1 - rate)
    if not variance > 0:
        raise NoSolution(f"The rate in Counts is {rate:g}, which gives no limits. Give a Standard.")
    if kind == "np":
        return chart(counts, rate * limit_sizes, np.sqrt(variance * limit_sizes), multiples, 0, sizes)
    return chart(
        counts / sizes, rate, np.sqrt(variance / limit_sizes), multiples, 0, 1 if kind == "p" else np.inf
    )
