"""Numbers as files spell them."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.errors import ChemometricsError
from chemometrics.files.table import Raw

# Not in any letter case: "Na" is sodium.
MISSING = frozenset(
    [
        "",
        "NA",
        "na",
        "N/A",
        "n/a",
        "n.a.",
        "#N/A",
        "#NV",
        "NaN",
        "nan",
        "NAN",
        "NULL",
        "null",
        "None",
        "-",
        "--",
        "?",
    ]
)
_SPACES = "' \u00a0\u202f\u2009\u2019"
_OTHER = {".": ",", ",": "."}


def _pattern(mark: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{_OTHER[mark]}{_SPACES}]\d{{3}})+"
    digits = rf"(?:(?:\d+|{grouped})(?:[{mark}]\d*)?|[{mark}]\d+)"
    return re.compile(rf"[-+\u2212]?{digits}(?:(?:[eE][-+\u2212]?|[dD][-+])\d{{1,3}})?(?:\s?%)?", re.ASCII)


_NUMERAL = {mark: _pattern(mark) for mark in _OTHER}
_EITHER = re.compile(
    "|".join([r"-?\d+(?:[.,]\d*)?", *(each.pattern for each in _NUMERAL.values())]), re.ASCII
)
_USUAL = re.compile(r"-?\d{1,99}(?:\.\d*)?", re.ASCII)
_CLEANING = {
    mark: str.maketrans(
        {mark: ".", "\u2212": "-", "d": "e", "D": "e", **dict.fromkeys(f"{other}{_SPACES}%\t")}
    )
    for mark, other in _OTHER.items()
}
_PLAIN = {mark: re.compile(rf"[-+\d{mark}eE\n]*", re.ASCII) for mark in _OTHER}


def is_numeral(cell: Raw) -> bool:
    """With either decimal mark."""
    return isinstance(cell, float) or _EITHER.fullmatch(cell) is not None


def number(cell: Raw, mark: str) -> float | None:
    if isinstance(cell, float):
        return cell
    if not _NUMERAL[mark].fullmatch(cell):
        return None
    value = float(cell.translate(_CLEANING[mark])) / (100 if cell.endswith("%") else 1)
    return value if abs(value) < np.inf else None


def rough_number(cell: Raw) -> float:
    """Before the decimal mark is known; NaN for text."""
    if isinstance(cell, float) or _USUAL.fullmatch(cell):
        return float(cell)
    marks = ",." if cell.rfind(",") > cell.rfind(".") else ".,"
    return next((value for mark in marks if (value := number(cell, mark)) is not None), np.nan)


def plain_numbers(cells: Sequence[Raw], mark: str) -> Floats | None:
    """The quick way, for a column with no gaps, groups of thousands or text."""
    kinds = set(map(type, cells))
    if kinds == {float}:
        return np.array(cells)
    text = "\n".join(cells) if kinds == {str} else "?"  # type: ignore[arg-type]
    if not _PLAIN[mark].fullmatch(text):
        return None
    try:
        values = np.array(text.replace(mark, ".").split("\n"), dtype=float)
    except ValueError:
        return None
    return values if len(values) == len(cells) and np.isfinite(values).all() else None


def decimal_mark(cells: Iterable[tuple[int, Raw]], delimiter: str | None) -> str:
    """From the first of the (line, cell) pairs that can be read only one way. A sheet has no `delimiter`."""
    doubtful = []
    for line, cell in cells:
        if isinstance(cell, str) and ("." in cell or "," in cell):
            fitting = [mark for mark, pattern in _NUMERAL.items() if pattern.fullmatch(cell)]
            if len(fitting) == 1:
                return fitting[0]
            if fitting:
                doubtful.append((line, cell))
    if not doubtful:
        return "."
    line, cell = doubtful[0]
    mark = "," if "," in cell else "."
    # Semicolons are used where the decimal mark is a comma. Thousands tend to be round; decimals do not.
    usual = {",": ".", ";": ",", None: ""}.get(delimiter, ".")
    if mark == usual and (
        delimiter in (",", ";") or 2 * sum(each.endswith("0") for _, each in doubtful) < len(doubtful)
    ):
        return mark
    raise ChemometricsError(
        f'"{cell}" in line {line} may have decimals or thousands, and no other number tells which. '
        "Give --decimal point or --decimal comma."
    )
