"""Renishaw WiRE .wdf, through renishaw-wdf. It trusts a file's sizes, so they are checked first."""

import io
from typing import Any

import numpy as np

from chemometrics.core.arrays import check_size
from chemometrics.core.errors import ChemometricsError
from chemometrics.files.formats.binary import check_span, damaged, fields, library_faults, numbers
from chemometrics.files.part import Spectra

_BLOCK_HEADER = 16
_MOST_BLOCKS = 100_000
_UNITS = {"Arbitrary": "", "RamanShift": "cm-1", "Nanometre": "nm", "Micron": "µm", "ElectronVolt": "eV"}


def recognises(start: bytes) -> bool:
    return start.startswith(b"WDF1")


def spectra(content: bytes) -> list[Spectra]:
    import wdf

    (data, data_size), (_, axis_size) = _blocks(content, b"DATA", b"XLST")
    with library_faults():
        file = wdf.Wdf()
        file.open_fd(io.BytesIO(content))
        header: Any = file.hdr
        count, points = header.ncollected, header.npoints
        has_own_axes = bool(header.flags_ & wdf.WdfFlags.Multitrack)
        if header.flags_ & wdf.WdfFlags.XYXY or header.ylistcount > 1:
            raise ChemometricsError(
                "It holds images, or several lists of values. Export its spectra as text."
            )
        if not count:
            raise ChemometricsError("Its measurement was stopped before the first spectrum.")
        tracks = header.ntracks if has_own_axes else 1
        if (
            4 * count * points > data_size
            or not 0 < 4 * tracks * points <= axis_size - 8
            or header.xlistcount != points
        ):
            raise damaged(f"it has no room for the {count:,} spectra of {points:,} points that it states")
        check_size(count, points, "Its spectra")
        if tracks > 1:
            raise ChemometricsError("It has several tracks, each with its own axis. Export them as text.")
        axis = file.xlist()
        y_unit, x_unit = (_UNITS.get(unit.name, unit.name.lower()) for unit in (header.units, axis.units))
    values = numbers(content, "<f4", count * points, data).reshape(count, points)
    notes = [f"stopped after {count:,} of {header.nspectra:,} spectra"] if count < header.nspectra else []
    return [Spectra(np.array(axis), values, y_unit, x_unit, notes=notes)]


def _blocks(content: bytes, *names: bytes) -> list[tuple[int, int]]:
    """Where the contents of these blocks start, and their sizes."""
    found, offset = dict[bytes, tuple[int, int]](), 0
    for _ in range(_MOST_BLOCKS):
        name, size = fields(content, "<4s4xQ", offset)
        check_span(content, offset + _BLOCK_HEADER, size - _BLOCK_HEADER)
        found.setdefault(name, (offset + _BLOCK_HEADER, size - _BLOCK_HEADER))
        if found.keys() >= set(names):
            return [found[name] for name in names]
        offset += size
    raise damaged("it lacks its axis or its values")
