"""Windows' own progress dialog, IProgressDialog. It runs in a thread of its own, so it stays responsive."""

import ctypes
from typing import Any
from uuid import UUID

_CLASS = UUID("F8383852-FCD3-11d1-A6B9-006097DF5BD4")
_INTERFACE = UUID("EBBC7C04-315E-11d2-B62F-006097DF5BD4")
_IN_THIS_PROCESS = 1
_NO_MINIMIZE = 0x8
_MARQUEE = 0x20
# The places of its methods.
_RELEASE = 2
_START = 3
_STOP = 4
_SET_TITLE = 5
_HAS_USER_CANCELLED = 7
_SET_LINE = 10

_windows: Any = ctypes  # these parts of it exist on Windows alone


class ShellDialog:
    """Raises OSError if Windows does not give one."""

    def __init__(self, title: str) -> None:
        _windows.windll.ole32.CoInitialize(None)  # it may be so already, which is no fault
        self._dialog = ctypes.c_void_p()
        _windows.oledll.ole32.CoCreateInstance(
            _CLASS.bytes_le, None, _IN_THIS_PROCESS, _INTERFACE.bytes_le, ctypes.byref(self._dialog)
        )
        nothing = ctypes.c_void_p()
        self._call(_SET_TITLE, ctypes.c_wchar_p(title))
        self._call(_START, nothing, nothing, ctypes.c_ulong(_NO_MINIMIZE | _MARQUEE), nothing)

    def show(self, step: str) -> None:
        self._call(_SET_LINE, ctypes.c_ulong(1), ctypes.c_wchar_p(step), ctypes.c_int(0), ctypes.c_void_p())

    def was_stopped(self) -> bool:
        return bool(self._call(_HAS_USER_CANCELLED))

    def close(self) -> None:
        self._call(_STOP)
        self._call(_RELEASE)

    def _call(self, place: int, *arguments: Any) -> int:
        prototype = _windows.WINFUNCTYPE(ctypes.c_long, *map(type, arguments))
        return int(prototype(place, "method")(self._dialog, *arguments))
