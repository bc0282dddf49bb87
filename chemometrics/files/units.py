"""Units as instruments spell them, and whether spectra in them may stand in one table."""

import re
from functools import lru_cache

import numpy as np

from chemometrics.core.errors import ChemometricsError
from chemometrics.files.part import Part
from chemometrics.files.table import listed

_QUANTITIES = {
    "log(1/R)": r"log ?\(?1/r|log reflect",
    "Kubelka-Munk": r"kubelka|\bk-?m\b|f\(r\)",
    "absorbance": r"absor[bp]|extin[ck]t|\babs\b|optical density",
    "transmittance": r"transmi|% ?t\b|\bt ?[(\[]?%",
    "reflectance": r"refle[ckx]t?|\brefl\b|% ?r\b|\br ?[(\[]?%|tgt\W*ref",
    "irradiance": r"irrad",
    "radiance": r"radiance|\brad\.",
    "interferogram": r"interferogram",
    "intensity": r"intensit|counts|\bcps\b|raman|single (beam|channel)",
}
_AXES = {
    "cm-1": r"cm\W{0,3}[-⁻−][1¹]|1/cm|wave.?number|wellenzahl|raman",
    "nm": r"(?<![a-z])nm\b|nanomet",
    "µm": r"(?<![a-z])[µμu]m\b|micron|micromet",
    "eV": r"\bev\b",
    "points": r"pixel|points",
}
_ARBITRARY = re.compile(r"(?i)|a\.? ?u\.?|arb.*|unitless|none|-|1\.0|.*(%|percent).*|abs.*")
_PERCENT = re.compile(r"(?i)%|percent")
_FAR_APART = 20


@lru_cache(maxsize=1024)
def quantity(unit: str) -> str:
    """Our one name for what is measured, or "" if it is none that we know."""
    return next(
        (name for name, pattern in _QUANTITIES.items() if re.search(pattern, unit, re.IGNORECASE)), ""
    )


@lru_cache(maxsize=1024)
def axis_unit(heading: str) -> str:
    return next((name for name, pattern in _AXES.items() if re.search(pattern, heading, re.IGNORECASE)), "")


def measure(unit: str) -> str:
    """What stands in brackets, such as mV."""
    found = re.search(r"[(\[]([^)\]]*)[)\]]\s*$", unit)
    is_named = found and not _ARBITRARY.fullmatch(found[1]) and quantity(unit) != "log(1/R)"
    return found[1].casefold() if found and is_named else ""


def stated(unit: str, known: str) -> str:
    """Our name for it if it is `known`; else the file's own, unless that says nothing."""
    return known or ("" if _ARBITRARY.fullmatch(unit) else unit.casefold())


def check_alike(parts: list[Part]) -> list[str]:
    """Refuses spectra whose stated units differ, and gives notes on those that may differ."""
    kinds = {(part.y_unit, part.x_unit): part for part in reversed(parts)}
    for key in (
        lambda part: stated(part.y_unit, quantity(part.y_unit)),
        lambda part: measure(part.y_unit),
        lambda part: stated(part.x_unit, axis_unit(part.x_unit)),
    ):
        by_unit = {key(part): part for part in kinds.values() if key(part)}
        if len(by_unit) > 1:
            raise _unlike(*[*by_unit.values()][::-1][:2])
    notes = []
    silent = [part.source for part in parts if not part.y_unit]
    if 0 < len(silent) < len(parts):
        unit = next(part.y_unit for part in parts if part.y_unit)
        notes.append(f"No unit is stated in {listed(silent)}; check that it is {unit}, as in the others.")
    levels = np.array([_level(part) for part in parts])
    low, high = parts[int(np.argmin(np.where(levels > 0, levels, np.inf)))], parts[int(np.argmax(levels))]
    if _level(high) > _FAR_APART * _level(low) > 0:
        if low.y_unit and _PERCENT.search(high.y_unit) and not _PERCENT.search(low.y_unit):
            raise _unlike(low, high)
        notes.append(
            f"The values of {high.source} are about {_level(high) / _level(low):,.0f} times those of "
            f"{low.source}; check that they are in the same unit."
        )
    return notes


def _level(part: Part) -> float:
    some = np.abs(part.spectra[:20, :: 1 + len(part.axis) // 32])
    return float(np.fmax(some, 0).sum()) / some.size  # fmax takes a gap for 0


def _unlike(*parts: Part) -> ChemometricsError:
    one, other = (f"{part.source} has {spelt(part.y_unit, part.x_unit)}" for part in parts)
    return ChemometricsError(f"{one}, but {other}. Convert them to the same units first.")


def spelt(y_unit: str, x_unit: str) -> str:
    return f"{y_unit or 'unstated units'} against {x_unit or 'unstated units'}"
