"""Galactic (Thermo GRAMS) .spc, by the Galactic Universal Data Format Specification of 1997."""

import struct
from typing import NamedTuple

import numpy as np

from chemometrics.core.arrays import Floats, check_size
from chemometrics.files.formats.binary import check_span, damaged, fields, numbers, words
from chemometrics.files.part import Spectra

_NEW, _BIG_ENDIAN, _OLD = 0x4B, 0x4C, 0x4D
_SHORT, _SEVERAL, _OWN_LABELS, _OWN_AXES, _LISTED_AXIS = 0x01, 0x04, 0x20, 0x40, 0x80
_FLOATS = -128  # in place of an exponent
_SUBHEADER = 32
_MOST_AXES = 10_000
_X_UNITS = {1: "cm-1", 2: "µm", 3: "nm", 4: "s", 5: "min", 6: "Hz", 9: "m/z", 10: "ppm", 13: "cm-1", 14: "eV"}
_Y_UNITS = {
    1: "interferogram",
    2: "absorbance",
    3: "Kubelka-Munk",
    4: "counts",
    5: "volts",
    9: "millivolts",
    10: "log(1/R)",
    11: "percent",
    12: "intensity",
    13: "relative intensity",
    14: "energy",
    128: "transmittance",
    129: "reflectance",
    130: "single beam",
    131: "emission",
}


class _Storage(NamedTuple):
    order: str
    flags: int
    exponent: int
    is_old: bool

    def size(self, exponent: int) -> int:
        return 2 if self.flags & _SHORT and exponent != _FLOATS else 4


def recognises(start: bytes) -> bool:
    """The format has no signature but its version, so the kind of axis must be a known one too."""
    if len(start) < 32 or start[1] not in (_NEW, _BIG_ENDIAN, _OLD):
        return False
    if start[1] == _OLD:  # "M", as in many other files; its count of points is a 32-bit float
        (points,) = struct.unpack("<f", start[4:8])
        if not (1 <= points < 2**24 and points.is_integer()):
            return False
    axis_kind = start[16 if start[1] == _OLD else 28]
    return axis_kind <= 30 or axis_kind == 255


def spectra(content: bytes) -> list[Spectra]:
    flags, is_old, order = content[0], content[1] == _OLD, ">" if content[1] == _BIG_ENDIAN else "<"
    if is_old:
        exponent, length, first, last, x_kind, y_kind = fields(content, "<hfffBB", 2)
        points, offset = int(length) if 0 < length < len(content) else 0, 224
    else:
        exponent, points, first, last, count, x_kind, y_kind = fields(content, f"{order}bIddIBB", 3)
        offset = 512
    storage, notes = _Storage(order, flags, exponent, is_old), []
    if is_old:
        count, rest = divmod(len(content) - offset, _SUBHEADER + points * storage.size(exponent))
        if flags & _SEVERAL and rest >= 128:  # this version states no count, and may be padded
            raise damaged("its last spectrum is not whole")
        if flags & _SEVERAL and rest:
            notes.append(f"left out {rest} bytes after its last whole spectrum")
    count = count if flags & _SEVERAL else 1
    y_unit, x_unit = _Y_UNITS.get(y_kind, ""), _X_UNITS.get(x_kind, "")
    if flags & _OWN_LABELS:
        labels = 194 if is_old else 218
        x_label = words(content, labels, 30)
        x_unit, y_unit = (
            x_label or x_unit,
            words(content, labels + len(x_label) + 1, 29 - min(len(x_label), 29)) or y_unit,
        )
    if flags & _OWN_AXES and not is_old:
        return [Spectra(x, y, y_unit, x_unit) for x, y in _with_own_axes(content, storage, count, points)]
    if not points or not count:
        raise damaged("it states no points or no spectra")
    check_span(content, offset, count * (_SUBHEADER + 2 * points))
    check_size(count, points, "Its spectra")
    if flags & _LISTED_AXIS and not is_old:
        axis, offset = numbers(content, f"{order}f4", points, offset), offset + 4 * points
    else:
        axis = np.linspace(first, last, points)
    values = np.empty((count, points))
    for row in values:
        row[:], offset = _values(content, storage, offset, offset + _SUBHEADER, points)
    return [Spectra(axis, values, y_unit, x_unit, notes=notes)]


def _with_own_axes(
    content: bytes, storage: _Storage, count: int, directory: int
) -> list[tuple[Floats, Floats]]:
    if not 0 < count <= _MOST_AXES:
        raise damaged(f"it states {count:,} spectra with an axis each, and 1 to {_MOST_AXES:,} are read")
    found, offset = [], 512
    for index in range(count):
        if directory and storage.flags & _SEVERAL:
            (offset,) = fields(content, f"{storage.order}I", directory + 12 * index)
        (points,) = fields(content, f"{storage.order}I", offset + 16)
        axis = numbers(content, f"{storage.order}f4", points, offset + _SUBHEADER)
        check_size(count, points, "Its spectra")
        values, offset = _values(content, storage, offset, offset + _SUBHEADER + 4 * points, points)
        found.append((axis, values[None]))
    return found


def _values(content: bytes, storage: _Storage, subheader: int, start: int, points: int) -> tuple[Floats, int]:
    """One spectrum, and where it ends. Its own exponent counts only in a file of several."""
    exponent = fields(content, "b", subheader + 1)[0] if storage.flags & _SEVERAL else storage.exponent
    size = storage.size(exponent)
    end = start + size * points
    if exponent == _FLOATS:
        return numbers(content, f"{storage.order}f4", points, start), end
    if storage.is_old and size == 4:  # the high half of each number comes first
        high, low = (numbers(content, kind, 2 * points, start) for kind in ("<i2", "<u2"))
        whole = high[::2] * 65536 + low[1::2]
    else:
        whole = numbers(content, f"{storage.order}i{size}", points, start)
    if abs(exponent) > 128:
        raise damaged(f"its values are scaled by 2 to the power of {exponent:,}")
    return np.ldexp(whole, exponent - 8 * size), end
