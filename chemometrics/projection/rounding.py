"""The least limit of Q: what the rounding of the data alone can leave.

Amounts that sum to 100 lie exactly on their model, so their Q says nothing of how far a new row may lie.
"""

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.projection.space import Space

# As shares of a column's range. The levels of a design are coarser, but tell nothing of its rounding.
_COARSEST = 0.02
_FINEST = 1e-6


def rounded_pair(raw: Floats) -> Floats:
    """A usual row, and one that is off by half a last digit everywhere."""
    usual = np.nanmedian(raw, axis=0) if np.isnan(raw).any() else np.median(raw, axis=0)
    signs = np.random.default_rng(0).choice([-1.0, 1.0], len(usual))  # a pattern that no step removes
    return np.array([usual, usual + signs * last_digits(raw) / 2])


def rounding_q(pair: Floats, space: Space) -> float:
    """From that pair after preprocessing; infinite if the model leaves no room for Q."""
    if space.components >= len(space.center):
        return np.inf
    return float(np.nansum(((pair[1] - pair[0]) * space.weight) ** 2))


def last_digits(raw: Floats) -> Floats:
    """For each column, the largest power of ten of which all its differences are multiples."""
    offsets = np.nan_to_num(raw - np.nanmin(raw, axis=0))
    ranges = offsets.max(axis=0)
    digits = _FINEST * ranges
    open_columns = np.flatnonzero(ranges)
    steps = 10.0 ** np.floor(np.log10(ranges[open_columns]) + _FINEST)
    while open_columns.size:
        multiples = offsets[:, open_columns] / steps
        fits = (np.abs(multiples - np.round(multiples)) < 1e-3).all(axis=0)
        digits[open_columns[fits]] = steps[fits]
        goes_on = ~fits & (steps / 10 > digits[open_columns])
        open_columns = open_columns[goes_on]
        steps = steps[goes_on] / 10
    return np.minimum(digits, _COARSEST * ranges)
