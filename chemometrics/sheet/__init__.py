"""Every worksheet function under its worksheet name: `sheet.ScoresPCA(rows, 2, 1)`.

Arguments are positional: a scalar, a list of rows or an array; None is a blank cell or an omitted argument.
The result is a list of rows of float, str, bool or `CellError`. A failed call returns `[[error]]`.
"""

from chemometrics.sheet import catalogue
from chemometrics.sheet.cell import CellError
from chemometrics.sheet.function import Function

__all__ = ["CellError"]


def __getattr__(name: str) -> Function:
    # Worksheet names start with a capital; `from chemometrics.sheet import cache` also asks here first.
    function = catalogue.find(name) if name[:1].isupper() else None
    if function is None:
        raise AttributeError(f"There is no worksheet function {name}.")
    return function


def __dir__() -> list[str]:
    return [*__all__, *(function.name for function in catalogue.functions())]
