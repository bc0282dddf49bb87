"""Which name in one list is which in another, through the ways that people and Excel respell them."""

import re
import unicodedata
from collections.abc import Callable, Collection
from functools import lru_cache

from chemometrics.core.scan_names import without_ending
from chemometrics.files.listing import SUFFIXES

_DECIMAL = re.compile(r"(.*\d)\.(\d+)")
_NUMBER = re.compile(r"-?\d{1,15}(?:[.,]\d{1,9})?|\d(?:\.\d+)?e\+?\d\d?")
_PIECES = re.compile(r"\d+\.\d+|\d+|[^\W\d_]+|[^\w\s.-]|-$|^-")


def _as_file(name: str) -> str:
    """Without letter case, folder or suffix."""
    name = unicodedata.normalize("NFKC", name).casefold()
    stem, dot, suffix = name.rpartition(".")
    if dot + suffix in SUFFIXES and stem:
        return re.split(r"[\\/]", stem)[-1]
    return name.rpartition("\\")[2]


@lru_cache(maxsize=4096)
def _loosely(name: str) -> str:
    """S-01, s_1 and S1 are the same, as are 007 and 7, or 1.50 and 1.5."""
    name = _as_file(name)
    if _NUMBER.fullmatch(name):
        return f"{float(name.replace(',', '.')):.15g}"
    return " ".join(re.sub(r"^0+(?=\d)", "", piece) for piece in _PIECES.findall(name))


def _without_ending(name: str) -> str:
    return without_ending(_as_file(name))


def _places(names: list[str], spelling: Callable[[str], str]) -> dict[str, list[int]]:
    places: dict[str, list[int]] = {}
    for place, name in enumerate(names):
        places.setdefault(spelling(name), []).append(place)
    places.pop("", None)
    return places


def partners(ours: list[str], theirs: list[str]) -> list[list[int]]:
    """For each of our names, the places of those among theirs that it may be: the nearest spelling wins."""
    found: dict[str, list[int]] = {}
    for spelling in (str.strip, _as_file):
        places = _places(theirs, spelling) if found.keys() < set(ours) else {}
        found |= {
            name: places[spelling(name)] for name in ours if name not in found and spelling(name) in places
        }
    waiting = [name for name in dict.fromkeys(ours) if name not in found]
    if waiting:
        loose, bases = (
            _places(theirs, _loosely),
            _places(theirs, lambda name: _loosely(_without_ending(name))),
        )
        spellings: dict[str, set[str]] = {}
        for name in ours:
            spellings.setdefault(_loosely(name), set()).add(_as_file(name))
        for name in waiting:
            found[name] = _respelt(name, loose, bases, spellings)
    return [found[name] for name in ours]


def _respelt(
    name: str, loose: dict[str, list[int]], bases: dict[str, list[int]], ours: dict[str, set[str]]
) -> list[int]:
    key = _loosely(name)
    if key in loose:
        return loose[key] if len(ours[key]) == 1 else []  # beside 1.1, 1.10 is another sample
    if _has_decimals(name, loose, ours):
        return []
    base = name
    for _ in range(3):  # A_1.0 is OPUS's first file of the first replicate, and a time may follow
        base = _without_ending(base)
        if _loosely(base) in bases:  # they list replicates themselves, but not this one
            return []
        if _loosely(base) in loose:
            return loose[_loosely(base)]
    return bases.get(key, [])


def _has_decimals(name: str, theirs: Collection[str], ours: Collection[str]) -> bool:
    """Whether the .5 of "mix 1.5" is part of a number. The endings of scans count up, from .0 or .1."""
    match = _DECIMAL.fullmatch(_as_file(name))
    if match is None or not int(match[2]):
        return False
    if any(_DECIMAL.match(key) for key in theirs):
        return True
    number = int(match[2])
    neighbours = [number - 1] if number > 1 else [0, 2]
    return not any(_loosely(f"{match[1]}.{other:0{len(match[2])}d}") in ours for other in neighbours)


def numbers_in(names: list[str]) -> list[str] | None:
    """1, 2, ... of gas01, gas02, ..., if they differ in nothing else."""
    found = [re.fullmatch(r"(\D+)(\d{1,15})(\D*)", _as_file(name)) for name in names]
    if not all(found) or len({(each[1], each[3]) for each in found if each}) > 1:
        return None
    return [each[2] for each in found if each]
