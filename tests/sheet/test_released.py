"""Formulas written for a release keep working: arguments and columns may be added only at the end."""

from pathlib import Path

import pytest

from chemometrics.sheet import catalogue

RELEASED = dict(
    line.split(": ", 1) for line in Path(__file__).with_name("released.txt").read_text().splitlines()
)


def promise(function):
    """Its arguments with their defaults, and its example's header if that is a table."""
    arguments = [each.name if each.required else f"{each.name}={each.default}" for each in function.arguments]
    first = function(*function.example)[0]
    header = first if len(first) > 1 and all(isinstance(cell, str) for cell in first) else []
    return f"({'; '.join(arguments)}) -> ({'; '.join(header)})"


def test_every_function_is_listed():
    assert [f"{f.name}: {promise(f)}" for f in catalogue.functions() if f.name not in RELEASED] == []


@pytest.mark.parametrize("name", RELEASED)
def test_what_was_released_still_holds(name):
    for then, now in zip(
        *(text.split(" -> ") for text in (RELEASED[name], promise(catalogue.find(name)))), strict=True
    ):
        separator = "" if then == "()" else "; "
        assert now == then or now.startswith(then[:-1] + separator)
