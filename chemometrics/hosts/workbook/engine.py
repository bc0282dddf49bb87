"""The embedded formula engine, formualizer, with our functions and the few that it lacks."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import formualizer
import numpy as np

from chemometrics.core.errors import ChemometricsError, NoSolution
from chemometrics.hosts.workbook import builtin, quirks
from chemometrics.hosts.workbook.values import CannotCalculate
from chemometrics.sheet import catalogue
from chemometrics.sheet.cell import CellError
from chemometrics.sheet.grid import as_grid, numbers
from chemometrics.xlsx.addresses import Area, Position

# Translated formulas call OURS("ScoresPCA", ...), EACH("ABS", ...), and SKIPPED() for an empty argument.
OURS, EACH, SKIPPED, _RESULT = "CHEMO_CALL", "CHEMO_EACH", "CHEMO_SKIPPED", "CHEMO_RESULT"
WHOLE = "CHEMO_WHOLE"  # OURS as a whole formula, whose result need not pass through the engine
_STAND_IN = "\ufdd0"  # a noncharacter, so that no text of a user's starts with it

_CODES = {
    "Na": "#N/A",
    "Value": "#VALUE!",
    "Num": "#NUM!",
    "Div": "#DIV/0!",
    "Ref": "#REF!",
    "Name": "#NAME?",
    "Null": "#NULL!",
    "Spill": "#SPILL!",
    "Calc": "#CALC!",
}
_KINDS = {code: kind for kind, code in _CODES.items()}


def _multiply(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    if left.shape[1] != len(right):
        raise ChemometricsError(
            f"MMULT got {left.shape[1]} columns on the left and {len(right)} rows on the right."
        )
    return left @ right


def _square(matrix: np.ndarray) -> np.ndarray:
    if matrix.shape[0] != matrix.shape[1]:
        raise ChemometricsError(f"The array must be square; it is {matrix.shape[0]} by {matrix.shape[1]}.")
    return matrix


def _invert(matrix: np.ndarray) -> np.ndarray:
    try:
        inverse = np.linalg.inv(_square(matrix))
    except np.linalg.LinAlgError:
        inverse = None
    # Bauer's condition number, which the units of rows and columns do not change.
    if inverse is None or not np.abs(np.linalg.eigvals(np.abs(inverse) @ np.abs(matrix))).max() < 1e15:
        raise NoSolution("MINVERSE got a singular matrix.")
    return inverse


_MATRIX_FUNCTIONS: dict[str, tuple[int, Callable[..., Any]]] = {
    "MMULT": (2, _multiply),
    "MINVERSE": (1, _invert),
    "MDETERM": (1, lambda matrix: np.linalg.det(_square(matrix))),
}


class Engine:
    """Holds values only. Formulas are calculated one at a time, in the order that the caller chooses."""

    def __init__(
        self, sheets: list[str], dates_from_1904: bool = False, kept: Callable[[str, Area], Any] | None = None
    ) -> None:
        """`kept` gives the cells for which a formula has a `stand_in`."""
        self._sheets, self._kept, self._whole = sheets, kept, list[Any]()
        settings = formualizer.EvaluationConfig()
        settings.enable_parallel = False
        settings.date_system = "1904" if dates_from_1904 else "1900"
        self._book = book = formualizer.Workbook(config=formualizer.WorkbookConfig(eval_config=settings))
        self._dates_from_1904 = dates_from_1904
        self._scratch: Engine | None = None
        self._results: list[Any] = []
        self._refusals: list[CannotCalculate] = []
        book.set_temporal_egress("serial")
        for sheet in sheets:
            book.add_sheet(sheet)
        book.register_function(_RESULT, lambda value: self._results.append(value))
        book.register_function(SKIPPED, lambda: None)
        book.register_function(OURS, lambda *call: _to_engine(self._call_ours(*call)))
        book.register_function(WHOLE, lambda *call: self._whole.append(self._call_ours(*call)))
        book.register_function(EACH, self._call_with_care)
        for name, (count, code) in _MATRIX_FUNCTIONS.items():
            function = _on_matrices(name, code)
            book.register_function(
                name, function, min_args=count, max_args=count, allow_override_builtin=True
            )

    def put(self, sheet: str, cells: Mapping[Position, Any]) -> None:
        runs: dict[Position, list[Any]] = defaultdict(list)  # neighbours in a row go in one call
        start = following = (-1, -1)
        for (row, column), value in cells.items():
            start = start if (row, column) == following else (row, column)
            runs[start].append(_to_engine(value))
            following = (row, column + 1)
        blocks: dict[tuple[int, int, int], list[list[Any]]] = {}  # under the next row, left and width
        for (row, column), values in runs.items():  # and so do like runs under each other
            block = blocks.pop((row, column, len(values)), [])
            block.append(values)
            blocks[row + 1, column, len(values)] = block
        for (below, column, _), block in blocks.items():
            self._book.set_values_batch(sheet, below - len(block) + 1, column + 1, block)

    def evaluate(self, sheet: str, position: Position, formula: str) -> list[list[Any]]:
        """The whole result of `formula` as entered at `position`; a blank is None."""
        row, column = position[0] + 1, position[1] + 1
        self._results.clear()
        self._refusals.clear()
        try:
            self._book.set_formula(sheet, row, column, f"={_RESULT}({formula})")
            outcome = self._book.evaluate_cell(sheet, row, column)
        except Exception as error:
            raise CannotCalculate(f"The engine refused it: {error}") from error
        finally:
            self._book.set_value(sheet, row, column, None)
        whole, self._whole = self._whole, []
        if self._refusals:
            raise self._refusals[0]
        if whole:
            return whole[-1]
        result = self._results[-1] if self._results else outcome
        rows = [list(cells) for cells in as_grid(_from_engine(result), "The result")]
        for cells in rows:
            for cell in cells:
                if isinstance(cell, CellError) and cell.code not in _KINDS:
                    raise CannotCalculate(f"The engine does not support a part of it ({cell.code}).")
        return rows

    def _call_ours(self, name: str, *arguments: Any) -> Any:
        function = catalogue.find(name)
        assert function is not None
        return function(*map(self._argument, arguments))

    def _argument(self, value: Any) -> Any:
        if self._kept and isinstance(value, str) and value.startswith(_STAND_IN):
            sheet, *corners = map(int, value.split()[1:])
            return self._kept(self._sheets[sheet], Area(*corners))
        return _from_engine(value)

    def _call_with_care(self, name: str, *arguments: Any) -> Any:
        """One of `builtin`, or the engine's own in a scratch book where each argument is a range."""
        if name in builtin.FUNCTIONS:
            try:
                return _to_engine(
                    builtin.call(name, [*map(self._argument, arguments)], self._dates_from_1904)
                )
            except CannotCalculate as reason:  # the engine would make it an error that IFERROR hides
                self._refusals.append(reason)
                return None
        self._scratch = scratch = self._scratch or Engine(["S"], self._dates_from_1904)
        values = quirks.with_defaults(name, list(map(_from_engine, arguments)))
        single, addresses, varying, top = quirks.single_positions(name), [], {}, 1
        for position, value in enumerate(values):
            grid = np.array(as_grid(value, name), dtype=object)
            if position in single and grid.size > 1:
                varying[top, 0], grid = grid, grid[:1, :1]
            scratch.put("S", {(top + row, column): cell for (row, column), cell in np.ndenumerate(grid)})
            addresses.append(Area(top, 0, top, 0).resized(*grid.shape).address)
            top += len(grid)
        formula = f"{name}({','.join(addresses)})"
        if not varying:
            return _to_engine(scratch.evaluate("S", (0, 0), formula))

        def call(*cells: Any) -> Any:
            scratch.put("S", dict(zip(varying, cells, strict=True)))
            return scratch.evaluate("S", (0, 0), formula)[0][0]

        return _to_engine(np.frompyfunc(call, len(varying), 1)(*varying.values()).tolist())


@cache
def knows(function: str) -> bool:
    try:
        result = _probe().evaluate("S", (0, 0), f"{function}()")[0][0]
    except CannotCalculate:
        return False
    return not (isinstance(result, CellError) and result.code == "#NAME?")


@cache
def _probe() -> Engine:
    return Engine(["S"])


def stand_in(sheet: int, area: Area) -> str:
    return '"' + " ".join(map(str, (_STAND_IN, sheet, *area))) + '"'


def _on_matrices(name: str, code: Callable[..., Any]) -> Callable[..., Any]:
    def call(*arguments: Any) -> Any:
        label = f"An array of {name}"
        try:
            matrices = [numbers(as_grid(_from_engine(value), label), label) for value in arguments]
            return _to_engine(np.atleast_2d(code(*matrices)).tolist())
        except ChemometricsError as error:
            return _to_engine(CellError(error.code, str(error)))

    return call


def _to_engine(value: Any) -> Any:
    if isinstance(value, list):
        rows = [[cell if type(cell) is float else _to_engine(cell) for cell in row] for row in value]
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows
    if isinstance(value, CellError):
        return formualizer.LiteralValue.error(_KINDS.get(value.code, "Value"), value.message or None)
    return value


def _from_engine(value: Any) -> Any:
    if isinstance(value, list):
        return [[_from_engine(cell) for cell in row] for row in value]
    if isinstance(value, dict):
        kind = str(value.get("kind"))
        return CellError(_CODES.get(kind, kind), value.get("message") or "")
    if type(value) in (int, float):
        return float(value) if math.isfinite(value) else CellError("#NUM!", "The number is too large.")
    return value
