"""Results as a laboratory writes them: beyond a limit, with a unit, or with a mark."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from chemometrics.files import numerals
from chemometrics.files.table import Raw

_BEYOND = re.compile(r"(?P<sign><=?|>=?|[≤≥])\s?(?P<rest>.+)")
_WITH_UNIT = re.compile(r"(?P<number>[-+\u2212]?[\d.,]*\d(?:[eE][-+]?\d+)?)\s?(?P<unit>[^\d\s.,+-].{0,15})")
_PREFIXED = r"[pnµμumcdhkM]?(?:g|[lL]|m|mol|M|Pa|V|A|S|J|W|Hz|Bq|bar|s|eq|Eq|N)"
_WORDS = (
    r"ppm|ppb|ppt|min|h|°\s?[CF]|°Bx|°|K|cP|cSt|NTU|IU|U|[cC][fF][uU]|rpm|psi|kcal|wt\.?\s?%|vol\.?\s?%|%|‰"
)
_SIMPLE_UNIT = rf"(?:{_PREFIXED}|{_WORDS})[23²³]?"
_UNIT = re.compile(rf"{_SIMPLE_UNIT}(?:\s?[/·.]\s?(?:100\s?)?{_SIMPLE_UNIT}|\s?\(?[wvm]/[wvm]\)?){{0,2}}")
_MARKED = re.compile(
    r"[(~]\s?[-+]?[\d.,]*\d\)?|[-+]?[\d.,]*\d\s?(?:[*!?†‡#]+|\([\w ]{1,20}\)|[HL])|"
    r"[-+]?\d*[.,]\d+ [^\d]{1,30}"
)
_NO_RESULT = re.compile(
    r"(?i)n\.?\s?[dqt]\.?|[<b]?\s?l?lo[dq]|b[dq]l|oos|trace|fail(ed)?|pending|missing|lost|invalid|error|"
    r"not (detected|done|tested|measured|determined)"
)


@dataclass(frozen=True)
class Result:
    """A cell taken apart."""

    numeral: Raw
    unit: str = ""
    side: str = ""  # "<" or ">", if it is beyond a limit


def taken_apart(cell: Raw) -> Result | None:
    """None, if it is no number even without a sign of a limit and a unit."""
    if numerals.is_numeral(cell):
        return Result(cell)
    text = str(cell)[:60]
    side = ""
    if beyond := _BEYOND.fullmatch(text):
        side = "<" if beyond["sign"][0] in "<≤" else ">"
        text = beyond["rest"]
        if numerals.is_numeral(text):
            return Result(text, side=side)
    match = _WITH_UNIT.fullmatch(text)
    if match and numerals.is_numeral(match["number"]) and _UNIT.fullmatch(match["unit"]):
        return Result(match["number"], match["unit"], side)
    return None


def is_unit(text: str) -> bool:
    """Of a result, such as mg/kg."""
    return _UNIT.fullmatch(text[:60]) is not None


def is_result(cell: Raw) -> bool:
    """A number, however it is dressed."""
    return taken_apart(cell) is not None


def stands_for_result(cell: Raw) -> bool:
    """Such as >10, 12.4* or n.d., which no heading is likely to be."""
    return is_result(cell) or bool(_MARKED.fullmatch(str(cell)) or _NO_RESULT.fullmatch(str(cell)))


def one_unit(cells: Sequence[Raw]) -> str:
    """The unit that all these cells carry, or "" if there is none."""
    units = {result.unit if (result := taken_apart(cell)) else "" for cell in cells}
    return units.pop() if len(units) == 1 else ""


def replacement(limit: float, side: str, treatment: str) -> float:
    """For a result beyond this limit. Half of an upper limit, or zero, would be on the wrong side of it."""
    if treatment == "missing":
        return float("nan")
    return limit if side == ">" else {"half": limit / 2, "limit": limit, "zero": 0.0}[treatment]
