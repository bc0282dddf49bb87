"""The functions that give a study's tables. All of them share one calculation."""

from dataclasses import dataclass
from typing import Any

from chemometrics.core.arrays import Floats, Objects
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.progress import Stopped
from chemometrics.sheet import studies
from chemometrics.sheet.arguments import Argument, cells, series, text, word
from chemometrics.sheet.cache import cached
from chemometrics.sheet.families.examples import EXAMPLE_X, EXAMPLE_Y
from chemometrics.sheet.function import Family
from chemometrics.sheet.results import Table
from chemometrics.studies.columns import Uses
from chemometrics.studies.declared.kinds import KINDS
from chemometrics.studies.given import Given, Room, Settings
from chemometrics.studies.records import Records
from chemometrics.studies.study import Outcome, run_study
from chemometrics.studies.tables import Tables

family = Family("Studies")

_KIND = word("Kind", "The kind of study.", *KINDS)
_DATA = (
    Argument("Kind", _KIND.help.partition(";")[0] + ".", "word", _KIND.read),
    Argument(
        "Table",
        "The data with their header row. One column is headed Role; others may be Sample, Class and Fold; "
        "the rest are responses and variables.",
        "cells",
        studies.read_table,
    ),
)
_OPTIONS = (
    Argument(
        "Settings",
        "Two columns: labels, such as Components, and their values. A blank is the default.",
        "cells",
        studies.read_settings,
    ).optional((), may_be_empty=True),
    cells(
        "Responses", "The headings of the responses. Without them, PLS tells the classes apart."
    ).optional(),
    series(
        "Room", "The most samples, variables, components, classes and responses that the sheets can show."
    ).optional(),
    text("Place", "The address of the table's first cell, such as Data!A1, for messages.").optional(),
    Argument(
        "Columns",
        "Two columns: each heading of Table, and its use: label, response, variable or own. It replaces "
        "Responses, and a column that it does not list enters no figure.",
        "cells",
        studies.read_uses,
    ).optional((), may_be_empty=True),
)
_TABLE = [
    ["Role", "y", "a", "b", "c", "d"],
    *(["calibration", *y, *x] for y, x in zip(EXAMPLE_Y, EXAMPLE_X, strict=True)),
]
_EXAMPLE = ("pls", _TABLE, [["Components", 2]], "y")


@dataclass(frozen=True)
class _Attempt:
    """A study's outcome, or why it has none. The cache keeps both."""

    outcome: Outcome | ChemometricsError
    room: Room
    is_of_format_2: bool = False  # such a report gives Room and Place, but no Columns

    @property
    def finished(self) -> Outcome:
        if isinstance(self.outcome, ChemometricsError):
            raise ChemometricsError(str(self.outcome))
        return self.outcome

    @property
    def tables(self) -> Tables[Any]:
        return self.finished.tables


@cached
def _study(
    kind: str,
    header: tuple,
    numbers: Floats,
    texts: dict,
    settings: tuple,
    responses: tuple,
    room: Room,
    place: str | None,
    uses: Uses,
) -> _Attempt:
    records = Records(header, numbers, texts, studies.as_corner(place))
    try:
        outcome = run_study(Given(KINDS[kind], records, Settings(settings), responses, room, uses))
        return _Attempt(outcome, room, bool(room.samples and place and not uses))
    except Stopped:
        raise  # past the cache, so that the next calculation tries again
    except ChemometricsError as error:
        return _Attempt(ChemometricsError(str(error)), room)


def _gathered(
    kind: str,
    table: tuple,
    settings: tuple,
    responses: Objects | None,
    room: Floats | None,
    place: str | None,
    uses: Uses,
) -> _Attempt:
    titles = () if responses is None else tuple(cell for cell in responses.flat if cell is not None)
    sizes = studies.as_room(room)
    try:
        return _study(kind, *table, settings, titles, sizes, place, uses)
    except Stopped as stopped:
        return _Attempt(stopped, sizes)


_declared = family.gathering("Kind Table Settings Responses Room Place Columns", _gathered)


@_declared(*_DATA, *_OPTIONS, example=_EXAMPLE)
def StudySummary(attempt: _Attempt) -> Table:
    """A study's Check, headline figures and verdicts, and under them its small tables.

    Columns Item, Value, About. The first item is Check: "OK" with any remarks, or else what is wrong and
    where, and then there is nothing more. The manual's page on reports has the roles and settings.
    """
    if isinstance(attempt.outcome, ChemometricsError):
        return studies.refusal_table(attempt.outcome)
    return studies.SummaryRows(attempt.outcome, lacks_decision=attempt.is_of_format_2).table


@_declared(*_DATA, *_OPTIONS, example=_EXAMPLE)
def StudyDecision(attempt: _Attempt) -> Table:
    """A study's answer to its question, Yes, Unsure or No, and under it the findings, the worst first.

    Columns Answer, Code, Finding, Action. The first row is the decision. A finding's Answer is the best that
    it allows, and its Code stays the same when its wording changes.
    """
    decision = attempt.finished.decision
    if decision is None:
        raise ChemometricsError("This kind of study makes no decision; StudySummary has its verdicts.")
    return studies.decision_table(decision)


@_declared(*_DATA, *_OPTIONS, example=_EXAMPLE)
def StudySamples(attempt: _Attempt) -> Table:
    """A study's results by sample: a row for each row of Table, whatever its role.

    The calibration's samples have the predictions and distances of cross-validation.
    """
    return studies.samples_table(attempt.tables.samples, attempt.room.samples)


@_declared(*_DATA, *_OPTIONS, example=_EXAMPLE)
def StudyVariables(attempt: _Attempt) -> Table:
    """A study's results by variable, such as coefficients and loadings; #N/A outside the setting Ranges."""
    return studies.drawn_table(attempt.tables.variables, "variables")


@_declared(*_DATA, *_OPTIONS, example=_EXAMPLE)
def StudyComponents(attempt: _Attempt) -> Table:
    """A study's results for each number of components, from 0."""
    return studies.drawn_table(attempt.tables.components, "components")


@_declared(*_DATA, *_OPTIONS, example=("auto", _TABLE, [["Method", "linear"]], "y"))
def StudyMembers(attempt: _Attempt) -> Table:
    """The members of an automatic calibration: 8 rows a response, of which the last may be empty."""
    return studies.drawn_table(attempt.tables.members, "members")


@_declared(*_DATA, *_OPTIONS, example=_EXAMPLE)
def StudyPlots(attempt: _Attempt) -> Table:
    """The columns that a report's charts draw; #N/A is no point."""
    return studies.drawn_table(attempt.tables.plots, "plots")


@_declared(
    *_DATA,
    word(
        "Part",
        "What to give.",
        "xcal",
        "xtest",
        "xnew",
        "xcalraw",
        "xtestraw",
        "xnewraw",
        "ycal",
        "ytest",
        "classes",
        "testclasses",
        "folds",
        "readings",
        "later",
    ),
    *_OPTIONS,
    example=(*_EXAMPLE[:2], "xcal", *_EXAMPLE[2:]),
)
def StudyData(attempt: _Attempt, part: str) -> Any:
    """The rows of one role, for other functions: X within the ranges and preprocessed, or Y, or the classes.

    "xcalraw" and the like are not preprocessed. "folds" numbers the calibration's rows so that replicates
    stay together.
    """
    return studies.named_data(attempt.tables, part)
