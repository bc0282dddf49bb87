"""Showing a person that long work goes on."""

import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeAlias

from chemometrics.core.errors import NoSolution

Progress: TypeAlias = Callable[[str], None]


def silent(step: str) -> None:
    pass


class Stopped(NoSolution):
    """The user has stopped the work. Unlike other refusals, this says nothing of the data."""


_watcher: ContextVar[Progress] = ContextVar("watcher", default=silent)


def tell(step: str) -> None:
    """From deep within a long calculation, to whoever is `watching`. That may raise `Stopped`."""
    _watcher.get()(step)


@contextmanager
def watching(progress: Progress) -> Iterator[None]:
    """Meanwhile, `progress` hears what calculations `tell`."""
    token = _watcher.set(progress)
    try:
        yield
    finally:
        _watcher.reset(token)


def bar(what: str, done: int, total: int) -> str:
    filled = 20 * done // total
    return f"{what} [{'#' * filled:.<20}] {done:,} of {total:,}"


@contextmanager
def on_terminal() -> Iterator[Progress]:
    """One line that rewrites itself and is wiped at the end; nothing, if standard error is a file."""
    if not sys.stderr.isatty():
        yield silent
        return
    width, shown, shown_at = shutil.get_terminal_size().columns - 1, "", 0.0

    def show(step: str) -> None:
        nonlocal shown, shown_at
        # Only a count that runs on is thinned out: the next step may be the long one.
        if step.split()[:2] != shown.split()[:2] or time.monotonic() - shown_at > 0.1:
            shown, shown_at = step, time.monotonic()
            print(f"\r{step:<{width}.{width}}\r", end="", file=sys.stderr, flush=True)

    try:
        with watching(show):
            yield show
    finally:
        show("")
