"""Where the engine departs from Excel in how a function takes its arguments."""

import re
from collections.abc import Container
from typing import Any

import numpy as np

# Given an array, the engine refuses these or answers for one cell only.
_OF_SINGLE_VALUES = re.compile(
    r"ABS|SIGN|SQRT|EXP|LN|LOG|LOG10|POWER|MOD|INT|TRUNC|ROUND(UP|DOWN)?|FACT|A?(SIN|COS|TAN)H?"
    r"|ATAN2|RADIANS|DEGREES|NOT|IS(NUMBER|TEXT|NONTEXT|BLANK|LOGICAL|ERROR|ERR|NA|EVEN|ODD)|LEN|LEFT|RIGHT"
    r"|MID|TRIM|UPPER|LOWER|EXACT|VALUE|TEXT|CONCATENATE|SUBSTITUTE|FIND|SEARCH|YEAR|MONTH|DAY|DATE"
    r"|STANDARDIZE|(NORM|NORM\.S|NORMS|T|F|CHI|CHISQ|BETA|GAMMA|BINOM)\.?(DIST|INV)(\.RT|\.2T)?"
)
# The same, for the arguments at these positions of functions that also take ranges.
_OF_SOME_SINGLE_VALUES: tuple[tuple[str, Container[int]], ...] = (
    (r"MATCH|XMATCH|XLOOKUP|RANK(\.EQ|\.AVG)?", (0,)),
    (r"[VH]LOOKUP", (0, 2)),
    (r"LARGE|SMALL|(PERCENTILE|QUARTILE)(\.INC|\.EXC)?|(COUNT|SUM|AVERAGE)IF", (1,)),
    (r"COUNTIFS", range(1, 255, 2)),
    (r"(SUM|AVERAGE|MIN|MAX)IFS", range(2, 255, 2)),
)
# The engine takes a skipped argument of these, and of SEQUENCE, for 0.
_FITS = ("TREND", "GROWTH", "LINEST", "LOGEST")
# Excel rounds these arguments, the degrees of freedom, down; the engine does not.
_WHOLE = (
    (r"T\.?(DIST|INV)(\.RT|\.2T)?|(CHI|CHISQ\.)(DIST|INV)(\.RT)?", (1,)),
    (r"F\.?(DIST|INV)(\.RT)?", (1, 2)),
    (r"CONFIDENCE\.T", (2,)),
)


def is_unreliable(name: str, formula: str) -> bool:
    """The engine gives other values than a spreadsheet in everyday uses of these."""
    in_scientific_format = name == "TEXT" and re.search(r"[0#]E[-+][0#]", formula.upper()) is not None
    return in_scientific_format or name.partition(".")[0] in ("FLOOR", "CEILING", "LOOKUP")


def _whole_positions(name: str) -> tuple[int, ...]:
    return next((places for names, places in _WHOLE if re.fullmatch(names, name)), ())


def _rounded_down(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_rounded_down, value))
    return value // 1 if isinstance(value, float) else value


def needs_care(name: str, may_get_arrays: bool) -> bool:
    return (
        name in (*_FITS, "SEQUENCE")
        or bool(_whole_positions(name))
        or (may_get_arrays and single_positions(name) != ())
    )


def single_positions(name: str) -> Container[int]:
    """The arguments for each cell of which Excel calls the function anew."""
    if _OF_SINGLE_VALUES.fullmatch(name):
        return range(255)
    return next((places for names, places in _OF_SOME_SINGLE_VALUES if re.fullmatch(names, name)), ())


def with_defaults(name: str, arguments: list[Any]) -> list[Any]:
    """The arguments as Excel takes them: with its defaults, and whole degrees of freedom."""
    if whole := _whole_positions(name):
        return [_rounded_down(value) if place in whole else value for place, value in enumerate(arguments)]
    if name == "SEQUENCE":
        return [1.0 if argument is None else argument for argument in arguments]
    if name not in _FITS:
        return arguments
    y, x, third, fourth = [*arguments, None, None, None][:4]
    if x is None:
        x = np.arange(1.0, np.size(y) + 1).reshape(np.shape(y)).tolist()
    defaults = (x, True) if name in ("TREND", "GROWTH") else (True, False)
    return [y, x, defaults[0] if third is None else third, defaults[1] if fourth is None else fourth]
