"""How a value is spelt in a sheet's XML."""

import re
from typing import Protocol, TypeAlias

_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_NEWER_ERRORS = ("#SPILL!", "#CALC!")  # the format has only the classic ones


class Error(Protocol):
    """A spreadsheet error, such as `sheet.CellError`."""

    @property
    def code(self) -> str: ...


Value: TypeAlias = float | str | bool | Error


def value_text(value: Value) -> str:
    """The text of the value's element. A letter that XML cannot hold is spelt as _x0001_."""
    if isinstance(value, bool):
        return "1" if value else "0"
    if isinstance(value, (float, int)):
        return repr(value)
    if isinstance(value, str):
        return _NOT_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", value)
    return "#VALUE!" if value.code in _NEWER_ERRORS else value.code


def value_type(value: Value, *, is_result: bool) -> str:
    """The cell's attribute t, which a number lacks. A formula's text has another type than a typed one."""
    if isinstance(value, bool):
        return "b"
    if isinstance(value, (float, int)):
        return ""
    if isinstance(value, str):
        return "str" if is_result else "inlineStr"
    return "e"
