"""What a cell can hold."""

from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class CellError:
    """A spreadsheet error: `code` is "#N/A", "#VALUE!" and so on, and `message` says why."""

    code: str
    message: str = ""

    def __str__(self) -> str:
        return self.code


Cell: TypeAlias = float | str | bool | CellError
Rows: TypeAlias = list[list[Cell]]
