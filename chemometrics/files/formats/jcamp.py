"""JCAMP-DX spectra (McDonald and Wilks, 1988), plain or compressed. A failed check is an error."""

import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache

import numpy as np

from chemometrics.core.arrays import MAX_COLUMNS, Floats
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import AS_REPORTED
from chemometrics.files import results
from chemometrics.files.column_units import units_among
from chemometrics.files.numerals import plain_numbers, rough_number
from chemometrics.files.part import Spectra
from chemometrics.files.table import Column, text_column

_PLAIN = r"[-+]?(?:\d+\.?\d*|\.\d+)"
# Without a sign an E starts the next compressed number, unless the block has no other letters.
_TOKEN = rf"[@A-Ia-i%J-Rj-rS-Zs]\d*\.?\d*|{_PLAIN}(?:[Ee]{{}}\d\d?\d?(?!\d))?|[^\s,;]"
_FIRST_DIGITS = {
    **{letter: ("value", str(digit)) for digit, letter in enumerate("@ABCDEFGHI")},
    **{letter: ("value", str(-digit)) for digit, letter in enumerate("abcdefghi", 1)},
    **{letter: ("difference", str(digit)) for digit, letter in enumerate("%JKLMNOPQR")},
    **{letter: ("difference", str(-digit)) for digit, letter in enumerate("jklmnopqr", 1)},
    **{letter: ("repeat", str(digit)) for digit, letter in enumerate("STUVWXYZs", 1)},
}
_CONCENTRATION = re.compile(
    r"\(\s*(?:<(?P<bracketed>[^<>\n]+)>|(?P<bare>[^<>()\n]+?))\s*,\s*(?P<side>[<>]?)\s*"
    r"(?P<value>[-+]?[\d.]*(?:(?<=\d),\d+)?(?:[eE][-+]?\d+)?)\??\s*(?:,(?P<unit>[^,\n]*?))?\)(?=\s*(?:\(|$))"
)
_MOST_SPECTRA = 1000
_STEP = re.compile(
    r"(?i)(?:^|[\W_])(processed|dark|reference|background|white|sample|raw)"
    r"(?:[ _](?:spectrum|signal|scan))?\W*$"
)


def is_jcamp(text: str) -> bool:
    return re.match(r"\s*(\$\$.*\n\s*)*##", text[:5000]) is not None and bool(
        re.search(r"(?im)^\s*##(JCAMP|XYDATA|XYPOINTS)", text[:20_000])
    )


def spectra(text: str, censored: str | None = None) -> list[Spectra]:
    blocks = [block for block in _blocks(text) if {"XYDATA", "XYPOINTS"} & block.keys()]
    if not blocks:
        raise ChemometricsError(
            "It has no ##XYDATA or ##XYPOINTS. Peak tables and NTUPLES are not read; export it as text."
        )
    if len(blocks) > _MOST_SPECTRA:
        raise ChemometricsError(
            f"It has {len(blocks):,} spectra; the limit for one file is {_MOST_SPECTRA:,}."
        )
    found = []
    for block, channel in zip(blocks, _channels(blocks), strict=True):
        x, y = _points(block)
        axis = _rounded(x.tobytes())
        titles, is_result = [_said(block, "TITLE")], channel == "processed"
        notes = []
        if is_result and "OCEANOPTICS" in _said(block, "ORIGIN"):
            notes.append("SpectraSuite may keep the sample's counts in that block, whatever its unit says")
        units = _said(block, "YUNITS"), _said(block, "XUNITS")
        found.append(
            Spectra(
                axis, y[None], *units, titles, channel, is_result, _concentrations(block, censored), notes
            )
        )
    return found


def _concentrations(block: dict[str, str], censored: str | None) -> list[Column]:
    """Each is (name, value, unit), after any (NCU) that says so. A name may stand in angle brackets."""
    columns = {}
    for match in _CONCENTRATION.finditer(block.get("CONCENTRATIONS", "")[:20_000]):
        name = " ".join((match["bracketed"] or match["bare"]).split())
        number = rough_number(match["value"].replace(",", ".")) if match["value"] else np.nan
        if match["side"]:
            number = results.replacement(number, match["side"], censored or "missing")
            columns[name.casefold() + AS_REPORTED] = text_column(
                name + AS_REPORTED, [match["side"] + match["value"]]
            )
        columns[name.casefold()] = Column(name, np.array([number]), units=units_among([match["unit"] or ""]))
    return [replace(column, is_joined=True, is_embedded=True) for column in columns.values()]


@lru_cache(maxsize=1)
def _rounded(axis: bytes) -> Floats:
    """To ten digits. The files of a folder mostly have the same."""
    return np.array([float(f"{place:.10g}") for place in np.frombuffer(axis).tolist()])


def _said(block: dict[str, str], label: str) -> str:
    return " ".join(block.get(label, "").split())


def _channels(blocks: list[dict[str, str]]) -> list[str]:
    """Blocks are samples, unless their titles name the steps of one measurement, or their units differ."""
    steps = [
        _STEP.search(_said(block, "TITLE")) or _STEP.search(_said(block, "SAMPLEDESCRIPTION"))
        for block in blocks
    ]
    names = [step[1].lower() for step in steps if step]
    if len(names) == len(blocks) and len(set(names)) > 1:
        return names
    units = [_said(block, "YUNITS").lower() for block in blocks]
    if len(set(units)) > 1:
        return [unit or "unstated units" for unit in units]
    if {"dark"} < set(names) and len(blocks) - len(names) == 1:
        return [step[1].lower() if step else "processed" for step in steps]
    return [""] * len(blocks)


def _blocks(text: str) -> Iterator[dict[str, str]]:
    block: dict[str, str] = {}
    for record in re.split(r"(?m)^[ \t]*##", re.sub(r"\$\$.*", "", text))[1:]:
        label, _, value = record.partition("=")
        label = re.sub(r"[-\s/_]", "", label).upper()
        if label in ("TITLE", "END") and block:
            yield block
            block = {}
        block[label] = value
    yield block


def _number(block: dict[str, str], label: str, default: float | None = None) -> float:
    try:
        value = default if default and label not in block else float(block[label].replace(",", "."))
    except (KeyError, ValueError):
        value = np.nan
    if not np.isfinite(value):
        raise ChemometricsError(f"Its ##{label} is missing or is not a number.")
    return value


def _points(block: dict[str, str]) -> tuple[Floats, Floats]:
    form, _, data = block.get("XYDATA", block.get("XYPOINTS", "")).partition("\n")
    count = int(_number(block, "NPOINTS"))
    if not 1 < count < MAX_COLUMNS:
        raise ChemometricsError(f"It has {count:,} points; a row of a sheet holds 2 to {MAX_COLUMNS - 1:,}.")
    if len(data) > 200 * count + 10_000:
        raise ChemometricsError(f"It is damaged: it has far more than the {count:,} values of ##NPOINTS.")
    if _has_decimal_commas(block, data, count, "++" in form):
        data = re.sub(r"(?<=\d),(?=\d)", ".", data)
    if "++" in form:
        y = _plain(re.sub(r"(?m)^[ \t]*[-+]?[\d.]+(?:[eE][-+]\d+)?", "", data))
        if y is None:
            y = np.array(_ordinates([*map(_tokens(data).findall, data.splitlines())], count), dtype=float)
        x = np.linspace(_number(block, "FIRSTX"), _number(block, "LASTX"), count)
    else:
        pairs = _plain(data)
        if pairs is None:
            pairs = np.array([_decoded(each)[1] for each in _tokens(data).findall(data)], dtype=float)
        x, y = pairs[::2] * _number(block, "XFACTOR", 1.0), pairs[1::2]
    if not len(x) == len(y) == count:
        raise ChemometricsError(
            f"It is cut short or damaged: ##NPOINTS is {count:,}, but it has {len(y):,} values."
        )
    y = y * _number(block, "YFACTOR", 1.0)
    if np.isinf(y).any() or not np.isfinite(x).all():
        raise ChemometricsError("It is damaged: a value is too large to be a number.")
    return x, y


def _has_decimal_commas(block: dict[str, str], data: str, count: int, is_even: bool) -> bool:
    """The standard lets a comma separate numbers, and has no decimal comma; programs write one anyway."""
    if "," not in data or "." in data or not re.search(r"\d,\d", data):
        return False
    pairs = [pair for pair in re.split(r"[;\n]", data) if pair.strip()]
    if not is_even and all(re.fullmatch(r"\s*[-+\d,eE]+,[ \t]+[-+\d,eE?]+\s*", pair) for pair in pairs):
        return True  # even if it is cut short
    if any(re.search(r"\d,\d", block.get(label, "")) for label in ("FIRSTX", "LASTX", "FIRSTY", "YFACTOR")):
        return bool(re.search(r"\d,\d+[ \t;]+[-+]?\d", data)) and not re.search(r"\d,\d+,\d", data)
    starts = sum(bool(line.strip()) for line in data.splitlines()) if is_even else count
    return len(re.findall(r"\d+(?:,\d+)?(?:[Ee][-+]?\d+)?", data)) == count + starts


def _plain(data: str) -> Floats | None:
    """The quick way. An E without a sign may start a compressed number."""
    if re.search(r"[Ee](?![-+])", data):
        return None
    return plain_numbers(data.replace(",", " ").replace(";", " ").split(), ".")


def _tokens(data: str) -> re.Pattern[str]:
    is_compressed = re.search(r"[@A-DF-Za-df-s%]|\d\.?[Ee]\d*\.?\d*[Ee]", data) or not re.search(
        r"\d[ \t,+-]+[\d.]", data
    )
    return re.compile(_TOKEN.format("[-+]" if is_compressed else "[-+]?"))


def _decoded(token: str) -> tuple[str, Decimal]:
    kind, first = _FIRST_DIGITS.get(token[0], ("value", token[0]))
    try:
        return kind, Decimal("NaN" if token == "?" else first + token[1:40])
    except ArithmeticError:
        raise ChemometricsError(f'It is damaged: "{token[:20]}" stands among its numbers.') from None


def _ordinates(lines: list[list[str]], count: int) -> list[Decimal]:
    values: list[Decimal] = []
    must_check = False  # a line that ends in a difference is followed by its last value again
    for start, *tokens in filter(None, lines):
        line, step = _line(tokens, count + 1 - len(values))
        if must_check and line:
            # Some writers end with a check value of 0.
            if line[0] != values[-1] and not (len(values) == count and line == [0]):
                raise ChemometricsError(f"It is damaged: the check value in the line at {start} is wrong.")
            del line[0]
        values += line
        must_check = step is not None
    return values


def _line(tokens: list[str], room: int) -> tuple[list[Decimal], Decimal | None]:
    """The values, and the difference that gave the last of them, if one did."""
    values: list[Decimal] = []
    step = None
    for kind, number in map(_decoded, tokens):
        more = int(number) - 1 if kind == "repeat" else 1
        if len(values) + more > room or (kind != "value" and not values):
            raise ChemometricsError(
                "It is damaged: its values do not fit ##NPOINTS, or a line lacks its first."
            )
        step = {"value": None, "difference": number, "repeat": step}[kind]
        for _ in range(more):
            values.append(number if kind == "value" else values[-1] + (step or 0))
    return values, step
