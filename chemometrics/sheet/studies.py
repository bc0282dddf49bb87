"""A study's table and settings from cells, and its outcome as cells."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from chemometrics.core.arrays import MAX_ROWS, Floats, check_size
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key, label_text, shown
from chemometrics.sheet.cell import CellError
from chemometrics.sheet.grid import LARGEST, ErrorInInput, Grid, is_blank, is_number, place
from chemometrics.sheet.results import Gaps, Table, no_value
from chemometrics.studies.columns import Use, Uses
from chemometrics.studies.decision import Answer, Decision
from chemometrics.studies.given import Room
from chemometrics.studies.records import Corner, Fault
from chemometrics.studies.study import Outcome
from chemometrics.studies.tables import Columns, Headline, Tables
from chemometrics.xlsx.addresses import column_index

LONGEST_TEXT = 255  # that reaches Excel
_MOST_IN_ROOM = 999  # components or classes
_SUMMARY_HEADER = ("Item", "Value", "About")
_NOTHING = no_value("There is nothing to show or draw here.")
_TOO_LARGE = Fault("is too large a number")


def plain(cell: Any) -> float | str | None:
    """A cell as a study takes it."""
    if is_number(cell):
        return float(cell) if abs(cell) <= LARGEST else _TOO_LARGE
    if isinstance(cell, CellError):
        return Fault(f"holds the error {cell.code}")
    return None if is_blank(cell) else label_text(cell)


def read_table(grid: Grid, name: str) -> tuple[tuple[Any, ...], Floats, dict[tuple[int, int], str]]:
    """The header, numbers and texts of `Records`. A bad cell is for the study to judge, by its row's role."""
    for column, cell in enumerate(grid[0]):
        if isinstance(cell, CellError):
            raise ErrorInInput(cell, place(name, grid, 0, column))
    if len(grid) < 2:
        raise ChemometricsError(f"{name} needs a header row, and under it a row a sample.")
    numbers = np.full((len(grid) - 1, len(grid[0])), np.nan)
    texts: dict[tuple[int, int], str] = {}
    for row, cells in enumerate(grid[1:]):
        values = list(cells)
        for column in [column for column, cell in enumerate(values) if type(cell) is not float]:
            value = plain(values[column])
            values[column] = value if isinstance(value, float) else np.nan
            if isinstance(value, str):
                texts[row, column] = value
        numbers[row] = values
    for row, column in np.argwhere(np.abs(numbers) > LARGEST).tolist():
        texts[row, column] = _TOO_LARGE
        numbers[row, column] = np.nan
    return tuple(map(plain, grid[0])), numbers, texts


def read_settings(grid: Grid, name: str) -> tuple[tuple[Any, Any], ...]:
    """Each label with its value."""
    for row, cells in enumerate(grid):
        if isinstance(cells[0], CellError):
            raise ErrorInInput(cells[0], place(name, grid, row, 0))
        if len(cells) == 2 and is_blank(cells[0]) and not is_blank(cells[1]):
            raise ChemometricsError(
                f"{place(name, grid, row, 0)} has lost its label; its value is {shown(cells[1])}."
            )
        if len(cells) > 2 or not (isinstance(cells[0], str) or all(map(is_blank, cells))):
            raise ChemometricsError(f"{name} must have two columns: a label, and its value.")
    return tuple(
        (cells[0], plain(cells[1]) if len(cells) > 1 else None) for cells in grid if not is_blank(cells[0])
    )


def read_uses(grid: Grid, name: str) -> Uses:
    """Each heading with its use. One without a use is the user's own."""
    uses = []
    for row, cells in enumerate(grid):
        for column, cell in enumerate(cells):
            if isinstance(cell, CellError):
                raise ErrorInInput(cell, place(name, grid, row, column))
        if len(cells) != 2:
            raise ChemometricsError(f"{name} must have two columns: a heading, and its use.")
        heading, word = map(plain, cells)
        if heading is not None:
            uses.append((heading, _use(heading, word)))
    return tuple(uses)


def _use(heading: float | str, word: float | str | None) -> Use:
    try:
        return Use.OWN if word is None else Use(label_key(word))
    except ValueError:
        words = ", ".join(use.value for use in Use)
        raise ChemometricsError(
            f"The use of {shown(heading)} must be one of {words}; it is {shown(word)}."
        ) from None


def as_room(sizes: Floats | None) -> Room:
    """From the argument Room."""
    if sizes is None:
        return Room()
    if len(sizes) > 5 or (sizes % 1).any() or not 0 <= sizes.min() <= sizes.max() < MAX_ROWS:
        raise ChemometricsError("Room must be up to 5 whole numbers, 0 or more.")
    room = Room(*map(int, sizes))
    if max(room.components, room.classes) > _MOST_IN_ROOM:
        raise ChemometricsError(f"Room has at most {_MOST_IN_ROOM} components or classes.")
    return room


def as_corner(text: str | None) -> Corner | None:
    """From the argument Place."""
    if text is None:
        return None
    address = re.fullmatch(r"(.{0,40}!|)\$?([A-Za-z]{1,3})\$?([1-9][0-9]{0,6})", text)
    if not address:
        raise ChemometricsError(f"Place must be an address such as Data!A1; it is {shown(text)}.")
    return Corner(address[1], int(address[3]) - 1, column_index(address[2].upper()))


class SummaryRows:
    """The rows of StudySummary, and where each part stands among them. Check is row 0."""

    def __init__(self, outcome: Outcome, *, lacks_decision: bool = False) -> None:
        """A stored report of format 2 `lacks_decision`: it shows a green Check, and nothing above it."""
        remarks = [finding.text for finding in outcome.remarks]
        if lacks_decision and outcome.decision and outcome.decision.answer is not Answer.YES:
            remarks.insert(
                0, f"But the decision is {outcome.decision.answer.value}: press Refresh to see why."
            )
        self._rows: list[Sequence[Any]] = [("Check", " ".join(["OK.", *remarks]) if remarks else "OK")]
        tables = outcome.tables
        first_headlines = self._add_headlines(tables.headlines)
        verdicts = [" ".join(finding.text for finding in findings) for findings in outcome.verdicts]
        if outcome.decision:  # a stored report of format 2 has no other cell for it
            verdicts[0] = f"Decision: {outcome.decision.answer.value}. {verdicts[0]}".strip()
        self.verdicts = self._add([("Verdict", text) for text in verdicts])
        self.section_headers = [self._add_section(columns) for columns in tables.sections]
        if tables.further_headlines:
            self.section_headers.append(self._add([(), ("Further figures", *_SUMMARY_HEADER[1:])])[1])
        self.headlines = [*first_headlines, *self._add_headlines(tables.further_headlines)]

    def _add_headlines(self, headlines: Sequence[Headline]) -> range:
        return self._add([(line.label, line.value, line.about) for line in headlines])

    def _add(self, rows: Sequence[Sequence[Any]]) -> range:
        self._rows += rows
        return range(len(self._rows) - len(rows), len(self._rows))

    def _add_section(self, columns: Columns) -> int:
        _, header = self._add([(), [column.heading for column in columns]])
        self._add(list(zip(*(column.values for column in columns), strict=True)))
        return header

    @property
    def table(self) -> Table:
        """As the function gives it."""
        width = max(len(_SUMMARY_HEADER), *map(len, self._rows))
        rows = ([*map(_summary_cell, row), *[""] * (width - len(row))] for row in self._rows)
        further = [" " * count for count in range(1, width - 2)]  # unseen, and yet all different
        return Table.of_rows([*_SUMMARY_HEADER, *further], rows)


def decision_table(decision: Decision) -> Table:
    """The decision, and under it each finding with the best answer that it allows."""
    rows = [(decision.answer.value, "decision", decision.sentence, decision.action)]
    for finding in decision.findings:
        answer = Answer.of(finding.weight)
        rows.append((answer.value, finding.code, _shortened(finding.statement), _shortened(finding.action)))
    return Table.of_rows(("Answer", "Code", "Finding", "Action"), rows)


def refusal_table(refusal: ChemometricsError) -> Table:
    """StudySummary where Check is not OK."""
    return Table.of_rows(_SUMMARY_HEADER, [("Check", _shortened(str(refusal)), "")])


def _summary_cell(cell: Any) -> Any:
    if isinstance(cell, str):
        return _shortened(cell)
    return cell if cell == cell else ""


def _shortened(text: str) -> str:
    return text if len(text) <= LONGEST_TEXT else text[: LONGEST_TEXT - 3] + "..."


def samples_table(columns: Columns, rows: int) -> Table:
    """With at least this many rows. A cell without a value is empty."""
    height = _height(columns, rows)
    filled = []
    for column in columns:
        cells = [cell if cell == cell else "" for cell in np.asarray(column.values, object).tolist()]
        filled.append((column.heading, cells + [""] * (height - len(cells))))
    return Table(filled)


def drawn_table(columns: Columns, what: str) -> Table:
    """A cell without a value is #N/A, which a chart skips."""
    if not columns:
        raise ChemometricsError(f"This kind of study has no table of {what}.")
    height = _height(columns, 0)
    filled: list[tuple[str, Any]] = []
    for column in columns:
        values = column.values
        lacking = height - len(values)
        if isinstance(values, np.ndarray) and values.dtype == float:
            filled.append(
                (column.heading, Gaps(np.pad(values, (0, lacking), constant_values=np.nan), _NOTHING))
            )
        else:
            filled.append((column.heading, [*values, *[_NOTHING] * lacking]))
    return Table(filled)


def _height(columns: Columns, least: int) -> int:
    height = max(least, *(len(column.values) for column in columns))
    check_size(height, len(columns))
    return height


def named_data(tables: Tables[Any], name: str) -> Gaps:
    """What StudyData gives for this Part."""
    values = {key.casefold(): values for key, values in tables.data.items()}.get(name, [])
    if not np.size(values):
        raise ChemometricsError(
            f"This study has no {name}: no row has that role, or the table has no such column."
        )
    return Gaps(values, no_value("The table has no value here."))
