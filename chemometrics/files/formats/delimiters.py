"""Lines as cells, and which character separates them."""

import csv
import re
from collections import Counter
from collections.abc import Iterator

from chemometrics.core.errors import ChemometricsError
from chemometrics.files.numerals import is_numeral
from chemometrics.files.results import is_result
from chemometrics.files.table import Raw

DELIMITERS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " ", "none": ""}

_WORD = re.compile(r'"((?:[^"]|"")*)"|([^ \t]+)')
_ONLY_NUMBERS = re.compile(r"[-+.\deE]*\d[-+.\deE]*(?:[,;|\t ]+[-+.\deE]*)+")
_SAMPLED_CHARACTERS = 2000


def records(lines: list[str], delimiter: str) -> Iterator[tuple[int, list[Raw]]]:
    """The cells of each, and the index of its first line."""
    offset = 0
    while offset < len(lines):
        line, used = lines[offset], 1
        if delimiter == " ":
            cells = _words(line)
        elif '"' in line:
            cells, used = _quoted(lines, offset, delimiter or "\0")
        else:
            cells = line.split(delimiter) if delimiter else [line]
        yield offset, [cell.strip() for cell in cells]
        offset += used


def _words(line: str) -> list[str]:
    if '"' not in line:
        return line.split()
    return [word or quoted.replace('""', '"') for quoted, word in _WORD.findall(line.strip())]


def _quoted(lines: list[str], offset: int, delimiter: str) -> tuple[list[str], int]:
    """A record and the lines it takes. A quote that is never closed must not swallow the rows after it."""
    ahead = (f"{line}\n" for line in lines[offset : offset + 5])
    reader = csv.reader(ahead, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        cells = next(reader)
        if not any("\n" in cell and cell.count(delimiter) >= max(len(cells) - 1, 1) for cell in cells):
            return cells, reader.line_num
    except csv.Error:
        pass
    return [cell.strip().strip('"') for cell in lines[offset].split(delimiter)], 1


def find_delimiter(lines: list[str], typical: list[str]) -> str:
    """From some typical lines of the table; all the lines settle a tie."""
    sample = [line[:_SAMPLED_CHARACTERS] for line in typical]
    sample = [line for line in sample if re.search(r"\d", line)] or sample
    faults, joined = {}, "".join(sample)
    for delimiter in ("\t", ";", "|", ",", " "):
        rows = [cells for _, cells in records(sample, delimiter)] if delimiter in f"{joined} " else []
        if 2 * sum(len(cells) > 1 for cells in rows) >= len(rows) > 0:
            faults[delimiter] = sum(map(_is_badly_split, rows)) / len(rows)
            if delimiter not in ", " and faults[delimiter] < 0.5:
                return delimiter
    if list(faults) == [","] and all(is_numeral(line.strip()) for line in sample if "," in line):
        return _comma_or_none(filled_lines(lines))
    best = [delimiter for delimiter, fault in faults.items() if fault == min(faults.values())]
    if len(best) > 1:
        return max(best, key=lambda delimiter: _agreement(filled_lines(lines)[:200], delimiter))
    return "".join(best)


def filled_lines(lines: list[str]) -> list[str]:
    return [line for line in lines if line.strip() and not line.startswith("# ")]


def _is_badly_split(cells: list[Raw]) -> bool:
    """It has no number, or has several in one cell."""
    texts = [str(cell) for cell in cells if not is_result(cell)]
    return len(texts) == len(cells) or any(len(text) > 500 or _ONLY_NUMBERS.fullmatch(text) for text in texts)


def _agreement(lines: list[str], delimiter: str) -> int:
    """How many lines, the header among them, have the usual number of cells."""
    return max(Counter(len(cells) for _, cells in records(lines, delimiter)).values())


def _comma_or_none(lines: list[str]) -> str:
    """Lines such as 12,5 are two whole numbers, or one with a decimal comma."""
    first = next((index for index, line in enumerate(lines) if is_numeral(line.strip())), 0)
    if first:
        return "," if "," in lines[first - 1] else ""
    if any("." in line for line in lines):
        return ","
    raise ChemometricsError(
        f'"{lines[0].strip()}" may be two numbers or one. Give --delimiter comma, or --delimiter none '
        "--decimal comma."
    )
