"""Text formats that list a spectrum's values under a description of its axis: EMSA/MAS and Agilent's .asp."""

import re

import numpy as np

from chemometrics.core.arrays import MAX_COLUMNS, Floats
from chemometrics.core.errors import ChemometricsError
from chemometrics.files.numerals import plain_numbers
from chemometrics.files.part import Spectra

_EMSA = re.compile(r"(?i)\s*#FORMAT\s*:\s*EMSA")
_KEYWORD = re.compile(r"(?m)^[ \t]*#([A-Za-z]+)[^:\n]*:(.*)")
_NUMBER = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)")
_ASP_HEAD = 6  # lines: the count, the first and the last wavenumber, and three settings


def is_emsa(text: str) -> bool:
    """By its first keyword."""
    return _EMSA.match(text[:200]) is not None


def emsa_spectra(text: str) -> list[Spectra]:
    """Of the kinds Y and XY."""
    head, *rest = re.split(r"(?im)^[ \t]*#SPECTRUM.*", text, maxsplit=1)
    said = {keyword.upper(): value.strip() for keyword, value in _KEYWORD.findall(head)}
    kind = said.get("DATATYPE", "Y").upper()
    if kind not in ("Y", "XY"):
        raise ChemometricsError(f"It is an EMSA/MAS file of the kind {kind[:10]}; only Y and XY are read.")
    numbers = _numbers("".join(rest).partition("#")[0], "EMSA/MAS")
    if kind == "XY":
        axis, values = numbers[::2], numbers[1::2]
    else:
        values = numbers
        axis = _stated(said, "OFFSET") + _stated(said, "XPERCHAN") * np.arange(len(values), dtype=np.float64)
    count = _stated(said, "NPOINTS") if "NPOINTS" in said else len(axis)
    if not len(axis) == len(values) == count:
        raise ChemometricsError(
            f"It is cut short or damaged: #NPOINTS is {count:g}, but it has {len(values):,} values."
        )
    return _one_spectrum(axis, values, said.get("YUNITS", ""), said.get("XUNITS", ""))


def _stated(said: dict[str, str], keyword: str) -> float:
    match = _NUMBER.match(said.get(keyword, ""))
    if match is None:
        raise ChemometricsError(f"Its #{keyword} is missing or is not a number.")
    return float(match[1])


def is_asp(text: str, suffix: str) -> bool:
    """It has no signature. Under another name, its first number must count the rest."""
    head = text[:400].split("\n")[:_ASP_HEAD]
    if (
        len(head) < _ASP_HEAD
        or not head[0].strip().isdecimal()
        or not all(_NUMBER.fullmatch(line.strip()) for line in head)
    ):
        return False
    return suffix.lower() == ".asp" or (int(head[0]) >= 100 and int(head[0]) == len(text.split()) - _ASP_HEAD)


def asp_spectra(text: str) -> list[Spectra]:
    """The file states no unit for its values."""
    numbers = _numbers(text, "Agilent .asp")
    count, first, last = numbers[:3]
    values = numbers[_ASP_HEAD:]
    if len(values) != count:
        raise ChemometricsError(
            f"It is cut short or damaged: it states {count:,.0f} points, and has {len(values):,}."
        )
    return _one_spectrum(np.linspace(first, last, len(values)), values, "", "cm-1")


def _numbers(text: str, name: str) -> Floats:
    numbers = plain_numbers(text.replace(",", " ").split(), ".")
    if numbers is None:
        raise ChemometricsError(f"It is a damaged {name} file: its values are missing, or not all numbers.")
    return numbers


def _one_spectrum(axis: Floats, values: Floats, y_unit: str, x_unit: str) -> list[Spectra]:
    if not 1 < len(axis) < MAX_COLUMNS:
        raise ChemometricsError(
            f"It has {len(axis):,} points; a row of a sheet holds 2 to {MAX_COLUMNS - 1:,}."
        )
    return [Spectra(np.array([float(f"{point:.10g}") for point in axis]), values[None], y_unit, x_unit)]
