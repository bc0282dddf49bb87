"""A small window that shows how a long search goes on, and can stop it.

A spreadsheet can do neither while it waits for a formula, so the window is this process's own.
"""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Protocol

from chemometrics.core.progress import Stopped, watching

TITLE = "Chemometrics"
STOPPED = (
    "You stopped the search. To run it again, wait a few seconds and recalculate: Ctrl+Alt+F9 in Excel, "
    "Ctrl+Shift+F9 in Calc."
)
_PATIENCE_SECONDS = 2.0
_QUIET_SECONDS = 3.0  # a report has several formulas, and one Stop must serve them all


class Window(Protocol):
    """What each system offers."""

    def show(self, step: str) -> None:
        """Replace its text."""

    def was_stopped(self) -> bool:
        """Whether its button has been pressed."""

    def close(self) -> None:
        """Take it away."""


def _open_window() -> Window:
    if sys.platform == "win32":
        from chemometrics.hosts.waiting.shell_dialog import ShellDialog

        return ShellDialog(TITLE)
    from chemometrics.hosts.waiting.tk_window import TkWindow

    return TkWindow(TITLE)


class Waiting:
    """It serves one request of the spreadsheet at a time."""

    def __init__(self, open_window: Callable[[], Window], clock: Callable[[], float]) -> None:
        self._open_window = open_window
        self._clock = clock
        self._stopped_at = -float("inf")
        self._began_at = 0.0
        self._window: Window | None = None
        self._has_no_window = False

    @contextmanager
    def shown(self) -> Iterator[None]:
        """Meanwhile, a calculation that tells of its progress for long gets the window."""
        self._began_at = self._clock()
        try:
            with watching(self._hear):
                yield
        finally:
            window, self._window = self._window, None
            if window:
                window.close()

    def _hear(self, step: str) -> None:
        if self._began_at - self._stopped_at < _QUIET_SECONDS or (
            self._window and self._window.was_stopped()
        ):
            self._stopped_at = self._clock()
            raise Stopped(STOPPED)
        if not (self._window or self._has_no_window) and self._clock() - self._began_at > _PATIENCE_SECONDS:
            try:
                self._window = self._open_window()
            except OSError:  # the result matters more
                self._has_no_window = True
        if self._window:
            self._window.show(step)


shown = Waiting(_open_window, time.monotonic).shown
