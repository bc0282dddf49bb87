"""The forms that a declaration fills in: an option, a setting and a kind."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Generic

from chemometrics.studies.declared.values import Cell, Text, Value, Values


@dataclass(frozen=True)
class Option:
    """A flag of `chemometrics report`. By itself, it tells how to take the user's columns and rows."""

    flag: str
    help: str
    metavar: str = "COLUMN"
    values: Values[object] = field(default_factory=Text)
    takes_several: bool = False
    question: str = ""  # what the button asks for it
    keyword: str = ""  # in Python, where the flag's own word will not do

    @property
    def key(self) -> str:
        """Its name in a request."""
        return self.keyword or self.flag.removeprefix("--")

    def worded(self, help: str, question: str = "") -> "Option":
        """The same option as another kind explains it."""
        return replace(self, help=help, question=question)


@dataclass(frozen=True)
class Outline:
    """What decides the yellow cells that a report has."""

    responses: Sequence[str] = ()
    classes: Sequence[str] = ()
    has_fold_column: bool = False


class Repeated(Enum):
    """For what a setting has a cell each."""

    NEVER = auto()
    BY_CLASS = auto()  # "Components of olive"
    BY_RESPONSE = auto()  # "Needed error of fat", or "Needed error" where there is one response
    BY_RESPONSE_NUMBER = auto()  # "Goal 2", or "Goal" where there is one response


@dataclass(frozen=True, eq=False)
class Setting(Generic[Value]):
    """A yellow cell. Its `hint` may have {most}, the most components, and {steps}, those of preprocessing."""

    label: str
    values: Values[Value]
    default: Value  # what a blank means; None leaves it to the study
    hint: str
    name: str = ""  # its defined name
    option: Option | None = None
    suggestions: Sequence[Cell] = ()  # for its list, if the values are no fixed choice
    is_text: bool = False  # Excel would take 1200:1500 for a time
    has_cell: Callable[[Outline], bool] = lambda _: True
    repeated: Repeated = Repeated.NEVER
    card_label: str = ""  # if not its own
    blank_on_card: str = ""  # without this, the Card leaves a blank setting out

    def with_flag(self, flag: str, help: str, metavar: str = "VALUE", question: str = "") -> "Setting[Value]":
        """The setting, with a flag that fills its cell."""
        return replace(self, option=Option(flag, help, metavar, self.values, question=question))

    def of_name(self, name: str) -> "Setting[Value]":
        """Its cell for one class or response."""
        return replace(self, label=f"{self.label} of {name}")

    def of_response(self, place: int, responses: int) -> "Setting[Value]":
        """Its cell for one response, counted from 0."""
        if responses == 1:
            return self
        hint = f"Of response {place + 1}: {self.hint[0].lower()}{self.hint[1:]}"
        return replace(self, label=f"{self.label} {place + 1}", hint=hint)


@dataclass(frozen=True)
class Face:
    """A kind's button."""

    label: str
    icon: str  # the name of one of Office's own pictures
    tip: str
    example: str  # of further options


@dataclass(frozen=True)
class Question:
    """What a kind of report decides, and the sentence that follows each answer."""

    text: str
    yes: str
    unsure: str
    no: str


@dataclass(frozen=True, kw_only=True)
class Kind:
    """A kind of report. `study` names both its folder in `studies` and its module in `reports.kinds`."""

    name: str
    title: str
    purpose: str  # for the command's help
    note: str  # under the title of Summary
    study: str
    study_of_classes: str = ""  # that takes over where there is no response
    roles: Sequence[str]
    labels: Sequence[str]  # the headings of the columns that hold no measurement, in their order
    selecting: Sequence[Option]
    settings: Sequence[Setting[object]]  # in the order of their cells
    button: Face
    question: Question | None = None
    may_hold_spectra: bool = False
    keeps_order: bool = True  # whether the order of its rows can change a figure
    may_hold_words: bool = False  # in its variables

    @property
    def options(self) -> list[Option]:
        """All its flags. Settings may share one."""
        flags = [*self.selecting, *(setting.option for setting in self.settings if setting.option)]
        return list({option.flag: option for option in flags}.values())

    def study_for(self, responses: Sequence[object]) -> str:
        """The name of the study that a table with these responses gets."""
        return self.study_of_classes if self.study_of_classes and not responses else self.study

    def cells(self, outline: Outline) -> list[Setting[object]]:
        """The yellow cells of one report. Those that are numbered by response come last, in groups."""
        shown = [setting for setting in self.settings if setting.has_cell(outline)]
        cells = []
        for setting in shown:
            if setting.repeated is Repeated.BY_CLASS:
                cells += [setting.of_name(name) for name in outline.classes]
            elif setting.repeated is Repeated.BY_RESPONSE and len(outline.responses) > 1:
                cells += [setting.of_name(name) for name in outline.responses]
            elif setting.repeated is not Repeated.BY_RESPONSE_NUMBER:
                cells.append(setting)
        numbered = [setting for setting in shown if setting.repeated is Repeated.BY_RESPONSE_NUMBER]
        count = len(outline.responses)
        return cells + [setting.of_response(place, count) for place in range(count) for setting in numbered]
