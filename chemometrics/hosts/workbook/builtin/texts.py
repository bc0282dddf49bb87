"""Numbers as text. Formats are read as in English."""

import re
from collections.abc import Callable
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

from chemometrics.hosts.workbook.builtin.rounding import rounded
from chemometrics.hosts.workbook.values import (
    CannotCalculate,
    Failed,
    as_decimal,
    as_number,
    as_rows,
    as_text,
    is_number_like,
)
from chemometrics.sheet.cell import CellError

_LITERAL = r"""(?:"[^"]*"|\\.|[-+ $():%<>=±µ°])*"""
_NUMBER_FORMAT = re.compile(
    rf"(?P<before>{_LITERAL})(?P<whole>#[#,]*0*|0+)(?:(?P<point>\.)(?P<places>0*#*))?"
    rf"(?:(?P<e>[Ee])(?P<sign>[-+])(?P<power>0+))?(?P<after>{_LITERAL})"
)
_DATE_PART = re.compile(r'(?i)"[^"]*"|\\.|y{4}|yy|m{1,4}|d{1,4}|hh?|ss?|[-/:., ]')
_FIRST_TRUE_DATE = 61  # before it Excel's calendar has a 29 February 1900


def _literal(code: str) -> str:
    return re.sub(r'"([^"]*)"|\\(.)', lambda found: found[1] or found[2] or "", code)


def _digits(number: Decimal, whole: str, point: str, places: str) -> str:
    front, _, back = f"{rounded(number, len(places)):.{len(places)}f}".partition(".")
    front = front.lstrip("0").zfill(whole.count("0"))
    if "," in whole:
        front = re.sub(r"(?<=\d)(?=(\d{3})+$)", ",", front)
    return front + point + back.rstrip("0").ljust(places.count("0"), "0")


def _formatted_number(number: Decimal, code: re.Match[str]) -> str:
    before, whole, point, places, e, sign, power, after = (part or "" for part in code.groups())
    if whole.endswith(",") or (e and whole != "0"):
        raise CannotCalculate(f"The format {code[0]} is not supported.")
    size = abs(number).scaleb(2 * re.sub(r'"[^"]*"|\\.', "", before + after).count("%"))
    if e:
        exponent = rounded(size, len(places) - size.adjusted()).adjusted() if size else 0
        size = size.scaleb(-exponent)
        e += ("-" if exponent < 0 else sign.strip("-")) + str(abs(exponent)).zfill(len(power))
    minus = "-" if number < 0 and rounded(size, len(places)) != 0 else ""
    return minus + _literal(before) + _digits(size, whole, point, places) + e + _literal(after)


def _formatted_date(days: float, parts: list[str], from_1904: bool) -> str:
    start = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
    time = start + timedelta(seconds=int(rounded(as_decimal(days * 86400), 0)))
    codes = [(place, part.lower()) for place, part in enumerate(parts) if part[0].isalpha()]
    texts = list(map(_literal, parts))
    for number, (place, code) in enumerate(codes):
        earlier, later = (
            "".join(each[0] for _, each in side) for side in (codes[:number], codes[number + 1 :])
        )
        is_minutes = code in ("m", "mm") and (earlier.endswith("h") or later.startswith("s"))
        field = "M" if is_minutes else {"h": "H", "s": "S"}.get(code[0], code[0])
        if days < 0 or (field in "ymd" and days < _FIRST_TRUE_DATE and not from_1904):
            raise CannotCalculate("Dates before March 1900 are not supported.")
        field = {"yyyy": "Y", "mmm": "b", "mmmm": "B", "ddd": "a", "dddd": "A"}.get(code, field)
        text = time.strftime(f"%{field}")
        texts[place] = str(int(text)) if len(code) == 1 else text
    return "".join(texts)


def _text(value: Any, code: Any, *, from_1904: bool = False) -> str:
    sections = re.findall(r'(?:^|;)((?:"[^"]*"|\\.|[^;])*)', as_text(code))
    if isinstance(value, bool) or (
        isinstance(value, str) and not is_number_like(value) and len(sections) < 4
    ):
        return as_text(value)
    number, section = as_number(value), sections[0]
    if number < 0 and len(sections) > 1:
        number, section = -number, sections[1]
    elif number == 0 and len(sections) > 2:
        section = sections[2]
    if section.lower() in ("general", "@") and len(as_text(number)) < 11:
        return as_text(number)
    if re.fullmatch(_LITERAL, section) and number >= 0:
        return _literal(section)
    if found := _NUMBER_FORMAT.fullmatch(section):
        return _formatted_number(as_decimal(number), found)
    if "".join(parts := _DATE_PART.findall(section)) == section:
        return _formatted_date(number, parts, from_1904)
    raise CannotCalculate(f"The format {code} is not supported.")


def _fixed(number: Any, places: Any = 2.0, is_ungrouped: Any = False) -> str:
    count = min(int(as_number(places)), 127)
    code = "0" if as_number(is_ungrouped) else "#,##0"
    if count > 0:
        code += "." + "0" * count
    return _text(float(rounded(as_decimal(as_number(number)), count)), code)


def _texts_in(values: tuple[Any, ...]) -> list[str]:
    cells = [cell for value in values for row in as_rows(value) for cell in row]
    for cell in cells:
        if isinstance(cell, CellError):
            raise Failed(cell.code, cell.message)
    return list(map(as_text, cells))


def _joined(between: Any, skips_empty: Any, *values: Any) -> str:
    between, *others = _texts_in((between,))
    if others or isinstance(skips_empty, list | CellError):
        raise CannotCalculate("TEXTJOIN is supported with one delimiter.")
    return between.join(
        text for text in _texts_in(values) if text or not (skips_empty is None or skips_empty)
    )


OF_SINGLE_VALUES: dict[str, Callable[..., str]] = {
    "CONCATENATE": lambda *values: "".join(map(as_text, values)),
    "TEXT": _text,
    "FIXED": _fixed,
}
OF_RANGES: dict[str, Callable[..., str]] = {
    "CONCAT": lambda *values: "".join(_texts_in(values)),
    "TEXTJOIN": _joined,
}
