"""New spectra in the units of a report or a model: converted where that is exact, and else refused."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.errors import ChemometricsError
from chemometrics.files import units
from chemometrics.files.part import Part

_LOGARITHMS = {"transmittance": "absorbance", "reflectance": "log(1/R)"}
_MOST_AS_FRACTION = 2.0  # a typical value; formats say "transmittance" for percent too
_MUCH_NEARER = 0.2


class Units(NamedTuple):
    """Those of a table's values and of its axis; empty where no file has stated one."""

    values: str = ""
    axis: str = ""


def stated_units(stated: Sequence[str], X: Floats) -> Units:
    """In our own words where we have them, with percent made plain."""
    y_unit, x_unit = stated
    quantity = units.quantity(y_unit)
    values = quantity or units.stated(y_unit, "")
    if quantity in _LOGARITHMS and np.isfinite(X).any() and np.nanmedian(X[:20]) > _MOST_AS_FRACTION:
        values += ", %"
    elif measure := units.measure(y_unit):
        values = f"{quantity} ({measure})" if quantity else values
    return Units(values, units.stated(x_unit, units.axis_unit(x_unit)))


def in_units(part: Part, wanted: Units) -> tuple[Part, str]:
    """With a note, if it was converted."""
    has = stated_units((part.y_unit, part.x_unit), part.spectra)
    if has.axis and wanted.axis and has.axis != wanted.axis:
        raise ChemometricsError(
            f"{part.source} has its axis in {has.axis}, but the model's is in {wanted.axis}. Export it in "
            "those."
        )
    if not (has.values and wanted.values) or _are_same(has.values, wanted.values):
        return part, ""
    if _logarithm_of(has.values) != _logarithm_of(wanted.values):
        raise ChemometricsError(
            f"{part.source} has {has.values}, but the model has {wanted.values}, and one does not follow "
            "exactly from the other. Export it in the model's unit."
        )
    with np.errstate(all="ignore"):
        converted = _from_fraction(_as_fraction(part.spectra, has.values), wanted.values)
    converted = np.where(np.isfinite(converted), converted, np.nan)
    return replace(part, spectra=converted), f"Converted {has.values} to {wanted.values}."


def _are_same(one: str, other: str) -> bool:
    """A measure in brackets counts only if both have one."""
    bare = [unit.partition(" (")[0] for unit in (one, other)]
    return one == other or (bare[0] == bare[1] and (one in bare or other in bare))


def _logarithm_of(unit: str) -> str:
    return _LOGARITHMS.get(unit.removesuffix(", %"), unit)


def _as_fraction(X: Floats, unit: str) -> Floats:
    if unit in _LOGARITHMS.values():
        return 10**-X
    return X / 100 if unit.endswith("%") else X


def _from_fraction(X: Floats, unit: str) -> Floats:
    if unit in _LOGARITHMS.values():
        return -np.log10(X)
    return 100 * X if unit.endswith("%") else X


_GUESSES: dict[str, Callable[[Floats], Floats]] = {
    "transmittance or reflectance, where the model has absorbance": lambda x: -np.log10(x),
    "percent transmittance or reflectance, where the model has absorbance": lambda x: 2 - np.log10(x),
    "absorbance, where the model has transmittance or reflectance": lambda x: 10**-x,
    "absorbance, where the model has percent transmittance or reflectance": lambda x: 100 * 10**-x,
    "percent, where the model has fractions": lambda x: x / 100,
    "fractions, where the model has percent": lambda x: 100 * x,
    "thousandths of the model's unit": lambda x: x / 1000,
    "Kubelka-Munk, where the model has log(1/R)": lambda x: -np.log10(1 + x - np.sqrt(x * (x + 2))),
}


def likely_units(X: Floats, usual: Floats) -> dict[str, np.ndarray]:
    """The rows that come far nearer to the `usual` spectrum when read in another unit, by that unit."""
    stride = 1 + len(usual) // 64
    X = X[:, ::stride]
    usual = usual[::stride]
    with np.errstate(all="ignore"):
        as_they_are = np.abs(X - usual).mean(axis=1)
        converted = np.array([np.abs(convert(X) - usual).mean(axis=1) for convert in _GUESSES.values()])
    converted = np.where(np.isnan(converted), np.inf, converted)
    size = np.abs(usual).mean()
    # Far from the usual level as they are, and near it when converted.
    fits = (converted.min(axis=0) < np.minimum(_MUCH_NEARER * as_they_are, size / 2)) & (
        as_they_are > size / 5
    )
    best = np.where(fits, converted.argmin(axis=0), -1)
    return {unit: np.flatnonzero(best == place) for place, unit in enumerate(_GUESSES) if place in best}
