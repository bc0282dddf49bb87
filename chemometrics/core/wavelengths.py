"""The one reading of headings as wavelengths, for files, sheets and models alike."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from chemometrics.core.arrays import is_monotonic

Heading: TypeAlias = float | str | None

AXIS_UNIT = r"nm|[µμu]m|microns?|nanomet\w+|micromet\w+|cm\W{0,3}[-⁻−][1¹]\W?|1/cm|m/z"
_NUMBER = r"\d+(?:[.,]\d+)?"
_PLAIN = re.compile(rf"-?{_NUMBER}")
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")
_DRESSED = re.compile(
    rf"(?i)(?P<word>(?:x|w|wl|wn|wave\w*?|lambda|λ|nir|mir|spc|spec|spectrum|spectra|abs)?)[ _.:=-]*"
    rf"(?P<before>(?:{AXIS_UNIT})?)[ _.]*(?P<number>{_NUMBER})[ _.]*[(\[]?(?P<after>(?:{AXIS_UNIT})?)[)\]]?"
)
_FEWEST_WITH_UNIT = 3
_FEWEST_WITHOUT = 10
_LEAST_WAVELENGTH = 100  # without a unit, lower whole numbers only count the variables


@dataclass(frozen=True)
class Wavelengths:
    """The headings that are points of one axis."""

    by_place: dict[int, float]
    unit: str = ""


def plain_numbers(headings: Sequence[Heading]) -> list[Heading]:
    """With texts such as 1100,5 as numbers again: a spreadsheet turns the header of a table into text."""
    texts = {
        place: heading.strip()
        for place, heading in enumerate(headings)
        if isinstance(heading, str) and _PLAIN.fullmatch(heading.strip())
    }
    if len(texts) + sum(isinstance(heading, float) for heading in headings) < _FEWEST_WITH_UNIT:
        return list(headings)
    # Decimals that were made from numbers do not end in 0.
    with_comma = [text for text in texts.values() if "," in text]
    are_thousands = all(map(_THOUSANDS.fullmatch, with_comma)) and any(text[-1] == "0" for text in with_comma)
    mark = "" if are_thousands else "."
    return [
        float(texts[place].replace(",", mark)) if place in texts else heading
        for place, heading in enumerate(headings)
    ]


def dressed_number(heading: str) -> float | None:
    """That of one heading such as X1100 or 1100 nm."""
    match = _DRESSED.fullmatch(heading.strip()[:60])
    return float(match["number"].replace(",", ".")) if match else None


def dressed_wavelengths(headings: Sequence[Heading]) -> Wavelengths:
    """The longest series of headings such as 1100 nm or X1100 that are dressed alike and run in order."""
    series: dict[tuple[str, ...], dict[int, float]] = defaultdict(dict)
    for place, heading in enumerate(headings):
        match = _DRESSED.fullmatch(heading.strip()[:60]) if isinstance(heading, str) else None
        if match and (dress := (match["word"], match["before"], match["after"])) != ("", "", ""):
            series[dress][place] = float(match["number"].replace(",", "."))
    if not series:
        return Wavelengths({})
    (_, before, after), by_place = max(series.items(), key=lambda pair: len(pair[1]))
    unit = before or after
    values = np.array(list(by_place.values()))
    is_long = len(values) >= (_FEWEST_WITH_UNIT if unit else _FEWEST_WITHOUT)
    only_count = not unit and values.min() < _LEAST_WAVELENGTH and not (values % 1).any()
    return (
        Wavelengths(by_place, unit)
        if is_long and is_monotonic(values) and not only_count
        else Wavelengths({})
    )


def as_wavelengths(headings: Sequence[Heading]) -> list[Heading]:
    """With every heading that is a wavelength as its number."""
    numbers = plain_numbers(headings)
    if sum(isinstance(heading, float) for heading in numbers) >= _FEWEST_WITH_UNIT:
        return numbers  # beside a spectrum, "450 nm" is some other measurement
    dressed = dressed_wavelengths(numbers).by_place
    return [dressed.get(place, heading) for place, heading in enumerate(numbers)]
