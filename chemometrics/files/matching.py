"""Finding a model's variables among a file's columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from chemometrics.core.arrays import Floats, counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key, label_text
from chemometrics.core.wavelengths import as_wavelengths, dressed_number
from chemometrics.files.axes import FEWEST_POINTS
from chemometrics.files.combining.stacking import SAME_PLACE, gaps_under, interpolated, span
from chemometrics.files.conversion import Units, in_units, likely_units
from chemometrics.files.part import Part
from chemometrics.files.table import Column, listed

_UNNAMED = re.compile(r"Column \d+")
_MOST_PAST_AN_END = 0.5  # of a step


@dataclass(frozen=True)
class Matched:
    values: Floats  # a column for each variable wanted
    rest: list[Column]  # the file's columns that are neither these nor wavelengths
    notes: list[str]


@dataclass(frozen=True)
class Wanted:
    """Of a model's variables, those at the places `needed`."""

    variables: Sequence[float | str]
    needed: np.ndarray
    units: Units = field(default_factory=Units)
    usual: Floats | None = None  # a typical row of those needed

    @cached_property
    def _axis(self) -> Floats:
        return np.array(
            [each if isinstance(each, float) else np.nan for each in as_wavelengths(self.variables)]
        )

    @cached_property
    def _is_unnamed(self) -> bool:
        return all(isinstance(each, str) and _UNNAMED.fullmatch(each) for each in self.variables)

    def within(self, part: Part, resample: bool) -> Matched:
        """By wavelength or name; by position only if one side has no headings."""
        converted, conversion = in_units(part, self.units)
        matched = self._found_in(converted, resample)
        guesses = {}
        if self.usual is not None and np.isfinite(self._axis).sum() >= FEWEST_POINTS:
            guesses = likely_units(matched.values, self.usual)
        doubts = [
            f"{part.source} has {counted(len(rows), 'row')} that {'looks' if len(rows) == 1 else 'look'} "
            f"like {unit}."
            for unit, rows in guesses.items()
        ]
        return replace(matched, notes=list(filter(None, [conversion, *matched.notes, *doubts])))

    def _found_in(self, part: Part, resample: bool) -> Matched:
        if self._is_unnamed or not (part.has_header or len(part.axis)):
            return self._by_position(part)
        if np.array_equal(part.axis, self._axis):
            is_all = len(self.needed) == len(self.variables)
            return Matched(part.spectra if is_all else part.spectra[:, self.needed], part.others, [])
        values, note, axis = np.empty((part.rows, len(self.needed))), "", self._axis[self.needed]
        is_point = ~np.isnan(axis) & bool(len(part.axis))
        if is_point.any():
            values[:, is_point], note = _at_points(axis[is_point], part, resample)
        columns = _by_name([self.variables[place] for place in self.needed[~is_point]], part)
        values[:, ~is_point] = np.reshape([each.values for each in columns], (-1, part.rows)).T
        taken = {*map(id, columns)}
        return Matched(values, [each for each in part.others if id(each) not in taken], [note])

    def _by_position(self, part: Part) -> Matched:
        columns = part.table().columns
        numeric = [each for each in columns if not each.is_text]
        if len(part.axis) == len(self.variables):
            numeric = [each for each in numeric if isinstance(each.name, float)]
        elif self._is_unnamed and columns[-1].name == self.variables[-1]:  # laid out as the model's own file
            numeric = [each for each in numeric if each.name in self.variables]
        if len(numeric) != len(self.variables):
            raise ChemometricsError(
                f"The model has {len(self.variables):,} variables, and {part.source} has "
                f"{counted(len(numeric), 'column')} of numbers. Without headings on both, they must agree."
            )
        taken, values = {*map(id, numeric)}, np.column_stack([numeric[place].values for place in self.needed])
        rest = [each for each in part.others if id(each) not in taken]
        return Matched(values, rest, ["Variables were taken in their order, for want of headings."])


def _by_name(names: Sequence[float | str], part: Part) -> list[Column]:
    held: dict[str, list[Column]] = {}
    for column in part.others:
        held.setdefault(label_key(column.name), []).append(column)
    columns, lacking = [], []
    for name in names:
        # A report puts "_" after a variable named like one of its own columns.
        found = held.get(label_key(name)) or held.get(label_key(name).removesuffix("_"), [])
        found = found or _at_wavelength(name, part)
        found = [each for each in found if each.name == name] or found
        if len(found) > 1 or (found and found[0].is_text):
            fault = "more than one column" if len(found) > 1 else "text in the column"
            raise ChemometricsError(f"{part.source} has {fault} {found[0].title}.")
        columns += found
        if not found:
            lacking.append(label_text(name))
    if lacking:
        has = [listed([each.title for each in part.others]), span(part.axis) if len(part.axis) else ""]
        raise ChemometricsError(
            f"{part.source} lacks {counted(len(lacking), 'variable')} of the model ({listed(lacking)}). "
            f"It has {', and '.join(filter(None, has))}."
        )
    return columns


def _at_wavelength(name: float | str, part: Part) -> list[Column]:
    """A model may have a few wavelengths, such as 450 nm, among variables of other kinds."""
    wavelength = dressed_number(name) if isinstance(name, str) else None
    return [Column(name, part.spectra[:, place]) for place in np.flatnonzero(part.axis == wavelength)]


def _at_points(axis: Floats, part: Part, resample: bool) -> tuple[Floats, str]:
    own, first = np.unique(part.axis, return_index=True)
    steps = np.diff(own)
    after = np.searchsorted(own, axis).clip(1, len(own) - 1)
    nearest = after - (axis - own[after - 1] < own[after] - axis)
    is_there = np.abs(own[nearest] - axis) <= SAME_PLACE * steps[after - 1]
    if is_there.all() and len(own) == len(part.axis) and len({*nearest}) == len(axis):
        return part.spectra[:, first[nearest]], ""
    both = f"The model needs {span(axis)}, but {part.source} has {span(part.axis)}"
    reach = _MOST_PAST_AN_END * steps[[0, -1]]
    if ((axis < own[0] - reach[0]) | (axis > own[-1] + reach[1])).any():
        raise ChemometricsError(f"{both}, which do not cover them.")
    is_in_gap = gaps_under(part, axis)
    if is_in_gap.any():
        place = after[is_in_gap][0]
        raise ChemometricsError(f"{both}, with none between {own[place - 1]:g} and {own[place]:g}.")
    if not resample:
        raise ChemometricsError(f"{both}. Give --resample to interpolate.")
    return interpolated(part, axis), f"Interpolated at the model's {span(axis)}."
