"""COUNTIF and its kin. A calculated reading that lies on a limit is on it, whatever its 17th digit."""

import math
import re
from collections.abc import Callable, Container
from functools import partial
from itertools import chain
from typing import Any

from chemometrics.hosts.syntax.signs import COMPARISONS
from chemometrics.hosts.workbook.values import (
    NEAR,
    CannotCalculate,
    Clipped,
    Failed,
    as_number,
    as_rows,
    depends_on_language,
    equal_to,
    order,
)
from chemometrics.sheet.cell import CellError

_CRITERION = re.compile(r"(<>|[<>]=?|=)?(.*)", re.DOTALL)
_ERROR = re.compile(r"#(N/A|NAME\?|(DIV/0|VALUE|NUM|REF|NULL)!)", re.IGNORECASE)


def _typed(text: str) -> Any:
    if text.upper() in ("TRUE", "FALSE"):
        return text.upper() == "TRUE"
    try:
        return as_number(text)
    except (Failed, CannotCalculate):
        return text


def _test(criterion: Any) -> Callable[[Any], bool]:
    sign, wanted = "", 0.0 if criterion is None else criterion
    if isinstance(criterion, str):
        sign, text = _CRITERION.findall(criterion)[0]
        if not text and sign in ("", "=", "<>"):
            return lambda cell: cell in (None, "") if not sign else (cell is None) == (sign == "=")
        wanted = (
            CellError(text.upper()) if _ERROR.fullmatch(text) and sign in ("", "=", "<>") else _typed(text)
        )
    if isinstance(wanted, str) and depends_on_language(wanted):  # it may be a date, or 1,5
        return partial(_among_texts, _of_one_kind(sign, wanted), wanted)
    return _of_one_kind(sign, wanted)


def _among_texts(holds: Callable[[Any], bool], wanted: str, cell: Any) -> bool:
    if isinstance(cell, float):
        raise CannotCalculate(f'Which number "{wanted[:40]}" is depends on the language settings.')
    return holds(cell)


def _of_one_kind(sign: str, wanted: Any) -> Callable[[Any], bool]:
    if sign not in ("", "=", "<>"):
        holds = COMPARISONS[sign]
        if isinstance(wanted, float):  # most cells are too far from the limit for its last digits to matter
            low, high = wanted - NEAR * abs(wanted), wanted + NEAR * abs(wanted)
            return lambda cell: (
                type(cell) is float
                and (holds(order(cell, wanted), 0) if low < cell < high else holds(cell, wanted))
            )
        return lambda cell: type(cell) is type(wanted) and holds(order(cell, wanted), 0)
    is_equal = equal_to(wanted)
    if sign == "<>":
        return lambda cell: not is_equal(cell)
    if isinstance(wanted, float):  # a number stored as text counts too
        return lambda cell: is_equal(_typed(cell) if type(cell) is str else cell)
    return is_equal


def _cells(value: Any, like: Any) -> list[Any]:
    rows, others = as_rows(value), as_rows(like)
    if (len(rows), len(rows[0])) != (len(others), len(others[0])):
        raise CannotCalculate("Its ranges are not of one size.")
    return list(chain.from_iterable(rows))


def _places(like: Any, pairs: tuple[Any, ...]) -> list[int]:
    if not pairs or len(pairs) % 2:
        raise CannotCalculate("Each range needs its criterion.")
    places: Any = range(len(as_rows(like)) * len(as_rows(like)[0]))
    for source, criterion in zip(pairs[::2], pairs[1::2], strict=True):
        cells, holds = _cells(source, like), _test(criterion)
        places = [place for place in places if holds(cells[place])]
    return places


def _count(source: Any, *others: Any) -> float:
    found = len(_places(source, (source, *others)))
    takes_blanks = isinstance(source, Clipped) and all(_test(each)(None) for each in others[::2])
    return float(found + (source.blanks_left_out if takes_blanks else 0))


def _where_all(combine: Callable[[list[float]], float], values: Any, *pairs: Any) -> float:
    cells = _cells(values, values)
    chosen = [cells[place] for place in _places(values, pairs)]
    for cell in chosen:
        if isinstance(cell, CellError):
            raise Failed(cell.code, cell.message)
    return combine([cell for cell in chosen if isinstance(cell, float)])


def _where(combine: Callable[[list[float]], float], source: Any, criterion: Any, values: Any = None) -> float:
    return _where_all(combine, source if values is None else values, source, criterion)


def _mean(numbers: list[float]) -> float:
    if not numbers:
        raise Failed("#DIV/0!")
    return math.fsum(numbers) / len(numbers)


_AFTER_VALUES = range(2, 255, 2)

# With the positions of the arguments that are single values.
FUNCTIONS: dict[str, tuple[Callable[..., Any], Container[int]]] = {
    "COUNTIF": (_count, (1,)),
    "COUNTIFS": (_count, range(1, 255, 2)),
    "SUMIF": (partial(_where, math.fsum), (1,)),
    "AVERAGEIF": (partial(_where, _mean), (1,)),
    "SUMIFS": (partial(_where_all, math.fsum), _AFTER_VALUES),
    "AVERAGEIFS": (partial(_where_all, _mean), _AFTER_VALUES),
    "MAXIFS": (partial(_where_all, partial(max, default=0.0)), _AFTER_VALUES),
    "MINIFS": (partial(_where_all, partial(min, default=0.0)), _AFTER_VALUES),
}
