"""What a study is given: its table, its settings, and the room that the sheets have for its results."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key, label_text, shown
from chemometrics.studies.columns import Heading, Uses
from chemometrics.studies.declared.forms import Kind, Setting
from chemometrics.studies.declared.values import Unacceptable, Value
from chemometrics.studies.records import Fault, Records


class Settings:
    """The cells beside the labels. It notes which were read, so that none is ignored without a word."""

    def __init__(self, pairs: Sequence[tuple[Any, Any]]) -> None:
        self._cells = {label_key(label): cell for label, cell in pairs}
        self._unread = {label_key(label): label_text(label) for label, _ in pairs}

    def renamed(self, setting: Setting[Any], names: Mapping[str, str]) -> None:
        """Let the cells of a setting follow the responses that were renamed."""
        for old, new in names.items():
            old_key, new_key = (label_key(setting.of_name(name).label) for name in (old, new))
            if old_key in self._cells:
                self._cells[new_key] = self._cells.pop(old_key)
                self._unread[new_key] = self._unread.pop(old_key)

    def __getitem__(self, setting: Setting[Value]) -> Value:
        key = label_key(setting.label)
        self._unread.pop(key, None)
        cell = self._cells.get(key)
        if cell is None:
            return setting.default
        if isinstance(cell, Fault):
            raise ChemometricsError(f"The setting {setting.label} {cell}.")
        try:
            return setting.values.read(cell)
        except Unacceptable as wanted:
            message = f"The setting {setting.label} must be {wanted}; it is {shown(cell)}. {wanted.hint}"
            raise ChemometricsError(message.strip()) from None

    @property
    def unread(self) -> list[str]:
        """The labels that the study has not asked for."""
        return list(self._unread.values())


@dataclass(frozen=True)
class Room:
    """What a report's sheets have cells for; 0 is as many as there are.

    A gage study counts its operators as `classes`, and an experiment its terms.
    """

    samples: int = 0
    variables: int = 0
    components: int = 0
    classes: int = 0
    responses: int = 0


def check_room(what: str, count: int, room: int, *, exactly: bool = False) -> None:
    """Refuse a table that has outgrown its sheets or, if they must fit `exactly`, has shrunk."""
    if room and (count > room or (exactly and count < room)):
        one = "class" if what == "classes" else what.removesuffix("s")
        raise ChemometricsError(
            f"The table now has {count:,} {one if count == 1 else what}, and the sheets were made for "
            f"{room:,}: press Refresh."
        )


@dataclass(frozen=True)
class Given:
    """All that a study starts from."""

    kind: Kind
    records: Records
    settings: Settings
    responses: Sequence[Heading]  # their headings
    room: Room
    uses: Uses = ()  # of the columns by heading, where they are declared
