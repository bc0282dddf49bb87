"""The spreadsheet's own operators and functions that the engine lacks or gets wrong."""

import inspect
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np

from chemometrics.hosts.syntax.signs import COMPARISONS
from chemometrics.hosts.workbook.builtin import criteria, lookups, rounding, texts
from chemometrics.hosts.workbook.values import CannotCalculate, Failed, order
from chemometrics.sheet.cell import CellError

_OUTSIDE = CellError("#N/A")


def _compare(holds: Callable[[int, int], bool], left: Any, right: Any) -> bool:
    return holds(order(left, right), 0)


_OF_SINGLE_VALUES: dict[str, Callable[..., Any]] = {
    **{sign: partial(_compare, holds) for sign, holds in COMPARISONS.items()},
    **rounding.FUNCTIONS,
    **texts.OF_SINGLE_VALUES,
}
_OF_RANGES = (
    lookups.FUNCTIONS | criteria.FUNCTIONS | {name: (code, ()) for name, code in texts.OF_RANGES.items()}
)
FUNCTIONS = {*_OF_SINGLE_VALUES, *_OF_RANGES}


def call(name: str, arguments: list[Any], dates_from_1904: bool) -> Any:
    """An argument, and the result, is a value or rows of them."""
    code, single = _OF_RANGES.get(name) or (_OF_SINGLE_VALUES[name], range(len(arguments)))
    arguments = [each.tolist() if isinstance(each, np.ndarray) else each for each in arguments]
    if not _takes(code, len(arguments)):
        raise CannotCalculate(f"{name} has the wrong number of arguments.")
    if name == "TEXT":
        code = partial(code, from_1904=dates_from_1904)
    return _for_each_cell(code, arguments, [place for place in range(len(arguments)) if place in single])


@cache
def _takes(code: Callable[..., Any], count: int) -> bool:
    try:
        inspect.signature(code).bind(*[None] * count)
    except TypeError:
        return False
    return True


def _for_each_cell(code: Callable[..., Any], arguments: list[Any], single: list[int]) -> Any:
    def result(values: list[Any]) -> Any:
        for place in single:
            if isinstance(values[place], CellError):
                return values[place]
        try:
            return code(*values)
        except Failed as failure:
            return failure.error
        except ArithmeticError:
            return CellError("#NUM!")

    arrays = {place: arguments[place] for place in single if isinstance(arguments[place], list)}
    if not arrays:
        return result(arguments)
    height, width = max(map(len, arrays.values())), max(len(rows[0]) for rows in arrays.values())
    values, results = list(arguments), []
    for row in range(height):
        results.append(cells := list[Any]())
        for column in range(width):
            for place, rows in arrays.items():
                values[place] = _cell(rows, row, column)
            cells.append(result(values))
    return results


def _cell(rows: list[list[Any]], row: int, column: int) -> Any:
    """A single row or column is repeated."""
    try:
        return rows[row if len(rows) > 1 else 0][column if len(rows[0]) > 1 else 0]
    except IndexError:
        return _OUTSIDE
