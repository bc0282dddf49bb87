"""Numbers that instruments and libraries write for a point that has no value."""

from dataclasses import replace

import numpy as np

from chemometrics.core.arrays import Floats, counted
from chemometrics.files.part import Part

_HUGE = 1e30  # such as -1.23e34, 9.9e37 and the largest 32-bit number
_NEGATIVE = (
    -999.0,
    -999.25,
    -999.9,
    -999.99,
    -9999.0,
    -9999.9,
    -9999.99,
    -32767.0,
    -32768.0,
    -99999.0,
    -999999.0,
)


def without_markers(part: Part) -> Part:
    """With no value in their place, and a note of them."""
    markers: list[float] = []
    spectra = _cleared(part.spectra, markers)
    others = [
        one if one.is_text else replace(one, values=_cleared(one.values, markers)) for one in part.others
    ]
    if not markers:
        return part
    note = f"{counted(len(markers), 'number')} such as {markers[0]:.6g}, which marks no value, left empty"
    return replace(part, spectra=spectra, others=others, notes=[*part.notes, note])


def _cleared(values: Floats, markers: list[float]) -> Floats:
    """A marker must be far from all the real values, so that a real -999 stays."""
    lowest = np.fmin.reduce(values, axis=None, initial=0.0)
    highest = np.fmax.reduce(values, axis=None, initial=0.0)
    if lowest > _NEGATIVE[0] and highest < _HUGE:
        return values
    is_marker = np.abs(values) >= _HUGE
    real = values[~is_marker & ~np.isnan(values)]
    if not real.size or np.abs(real).max() > _HUGE**0.75:
        return values
    if (
        real.min() in _NEGATIVE
        and (real > real.min()).any()
        and real[real > real.min()].min() > real.min() / 10
    ):
        is_marker |= values == real.min()
    markers += values[is_marker].tolist()
    return np.where(is_marker, np.nan, values)
