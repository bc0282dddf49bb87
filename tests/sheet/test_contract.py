"""What every function in the catalogue promises, whatever it is given."""

import copy
import math

import numpy as np
import pytest

from chemometrics import sheet
from chemometrics.sheet import CellError, catalogue
from chemometrics.sheet.cache import cached
from chemometrics.sheet.function import INTERNAL_FAULT
from tests.support import assert_refused

pytestmark = [
    pytest.mark.parametrize("function", catalogue.functions(), ids=lambda function: function.name),
    pytest.mark.filterwarnings("error"),
]

DIV0 = CellError("#DIV/0!")
SCALARS = [
    None,
    "",
    "junk",
    "1,5",
    True,
    DIV0,
    0,
    1,
    -1,
    0.5,
    2.5,
    1e9,
    -1e9,
    1e-300,
    1e300,
    math.nan,
    math.inf,
]
SHAPES = [[], [[]], [[None, None]], [[1, 2], [3]], [[1, 2]], [[1], [2]], [[1, 2], [3, 5]], [["a"], ["b"]]]
TOO_MANY_CELLS = [[1.0] * 5000] * 5000


def full_example(function):
    return [*copy.deepcopy(function.example), *[None] * (len(function.arguments) - len(function.example))]


def with_argument(function, position, value):
    arguments = full_example(function)
    arguments[position] = value
    return arguments


def with_cell(rows, cell):
    changed = copy.deepcopy(rows)
    changed[0][-1] = cell
    return changed


def with_numbers(rows, change):
    return [[change(cell) if type(cell) in (int, float) else cell for cell in row] for row in rows]


def spoilt(rows):
    yield from (with_cell(rows, cell) for cell in (None, "junk", True, DIV0, -1.0, 0.0, 1e9, 1e300))
    yield from (rows[:1], rows[:2], rows[:-1], rows + rows[:1], [rows[0]] * len(rows))
    yield from ([row[:1] for row in rows], [row + row[:1] for row in rows])
    yield [list(column) for column in zip(*rows, strict=True)]
    for change in (lambda v: 0.0, lambda v: 7.0, lambda v: -v, lambda v: v * 1e50, lambda v: v * 1e-50):
        yield with_numbers(rows, change)


def assert_sound(function, arguments):
    rows = function(*arguments)
    call = f"{function.name}{str(arguments)[:700]}"
    assert type(rows) is list, call
    assert {type(row) for row in rows} == {list}, call
    assert {len(row) for row in rows} == {len(rows[0])} != {0}, call
    for cell in {cell for row in rows for cell in row if type(cell) is not float or not math.isfinite(cell)}:
        assert type(cell) in (str, bool, CellError), call
        if isinstance(cell, CellError):
            assert cell.code in ("#VALUE!", "#NUM!", "#N/A", "#DIV/0!"), call
            assert len(cell.message) > 10, call
            assert INTERNAL_FAULT not in cell.message, f"{cell.message} in {call}"
    return rows


def test_is_declared_in_full(function):
    assert getattr(sheet, function.name) is function is catalogue.find(function.name.lower())
    assert function.help.endswith(".")
    assert all(10 < len(help) <= 255 for help in [function.help, *(a.help for a in function.arguments)])
    required = [argument.required for argument in function.arguments]
    assert required == sorted(required, reverse=True), "optional arguments come last"
    names = [argument.name for argument in function.arguments]
    assert len({name.upper() for name in names}) == len(names)
    for given in function.example:
        assert type(given) in (int, float, str, bool, type(None)) or {type(row) for row in given} == {list}


def test_example_gives_the_same_result_each_time_and_leaves_its_input_alone(function):
    arguments = full_example(function)
    first = assert_sound(function, arguments)
    assert any(not isinstance(cell, CellError) for row in first for cell in row), first[0][0].message
    assert arguments == full_example(function)
    assert function(*arguments) == first
    cached.clear()
    assert function(*arguments) == first


def test_blank_rows_and_columns_after_the_data_change_nothing(function):
    def grown(rows):
        return [[*row, None] for row in rows] + [[""] * (len(rows[0]) + 1)] * 2

    arguments = [grown(given) if isinstance(given, list) else given for given in function.example]
    assert function(*arguments) == function(*function.example)


def test_arrays_do_as_lists(function):
    def as_array(rows):
        numeric = all(type(cell) in (int, float) for row in rows for cell in row)
        return np.array(rows, dtype=float if numeric else object)

    arguments = [as_array(given) if isinstance(given, list) else given for given in function.example]
    assert function(*arguments) == function(*function.example)


def test_bad_input_gets_a_result_or_a_reasoned_error(function):
    for position, given in enumerate(full_example(function)):
        for value in (*SCALARS, *SHAPES, *(spoilt(given) if isinstance(given, list) else ())):
            assert_sound(function, with_argument(function, position, value))


def test_few_rows_everywhere_get_a_result_or_a_reasoned_error(function):
    for count in (1, 2, 3):
        assert_sound(
            function, [rows[:count] if isinstance(rows, list) else rows for rows in function.example]
        )


def test_each_argument_is_named_when_it_is_wrong(function):
    for position, argument in enumerate(function.arguments):
        assert_refused(function(*with_argument(function, position, DIV0)), "#DIV/0!", argument.name)
        assert_refused(function(*with_argument(function, position, TOO_MANY_CELLS)), "#NUM!", argument.name)
        if argument.required:
            assert_refused(function(*with_argument(function, position, None)), "#VALUE!", argument.name)
    assert_refused(function(*full_example(function), 1), "#VALUE!", function.name)
