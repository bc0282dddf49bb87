"""The unit of a column of results, as its cells, a row under the header or a column beside it state it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from chemometrics.core.errors import ChemometricsError
from chemometrics.files import results
from chemometrics.files.table import Choice, Column, Raw

AS_FRACTIONS = "percent signs"  # which were read as fractions, without being asked
FRACTIONS = "fractions"
NO_SIGN = "bare numbers"
_HEADS_UNITS = re.compile(r"(?i)units?|uom|einheit|unité|unidad")


def units_among(cells: Iterable[Raw]) -> tuple[str, ...]:
    """Those of the cells that are units, each once and in one spelling."""
    bare = (str(cell).strip("()[] ") for cell in dict.fromkeys(cells))
    spelt = (
        re.sub("[µμ]", "u", unit).replace(" ", "").replace("/l", "/L")
        for unit in bare
        if results.is_unit(unit)
    )
    return tuple(dict.fromkeys(spelt))


def with_units_around(columns: list[Column], under_header: Sequence[Raw]) -> list[Column]:
    """A column headed Unit speaks of the numbers before it."""
    stated = [units_among([cell]) for cell in under_header] if len(under_header) == len(columns) else []
    stated = stated or [()] * len(columns)
    for place, column in enumerate(columns):
        if column.is_text and _HEADS_UNITS.fullmatch(column.title):
            before = [other for other in range(place) if not columns[other].is_text]
            if before:
                stated[before[-1]] = units_among(column.values)
    return [
        replace(column, units=units) if units and not column.units else column
        for column, units in zip(columns, stated, strict=True)
    ]


def together(all_units: Sequence[Sequence[str]]) -> tuple[str, ...]:
    """Of several pieces of one column. One that states none agrees with any, but for percent signs."""
    units = tuple(dict.fromkeys(unit for one in all_units for unit in one))
    if FRACTIONS in units:  # someone has said that they are meant so
        units = tuple(unit for unit in units if unit != AS_FRACTIONS)
    return (*units, NO_SIGN) if units == (AS_FRACTIONS,) and not all(all_units) else units


def check_one_unit(title: str, units: Sequence[str]) -> None:
    """Numbers in several units cannot be compared."""
    if len(units) < 2:
        return
    start = f"{title} is given in {units[0]} and in {units[1]}."
    if AS_FRACTIONS in units:
        raise Choice(
            f"{start} Write them alike, or say with --percent whether 12% is a number or a fraction.",
            "--percent",
        )
    raise ChemometricsError(f"{start} Convert them to one unit.")
