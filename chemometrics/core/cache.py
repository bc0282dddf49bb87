"""Remembering fits, so that several formulas can share one."""

import functools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, is_dataclass
from typing import Any, TypeVar

import numpy as np

MAX_ENTRIES = 64

Result = TypeVar("Result")


@dataclass(frozen=True, eq=False)
class _Entry:
    fit: Callable[..., Any]
    arguments: list[Any]
    result: Any
    size: int


class Cache:
    """The latest results, as far as they fit into `most_bytes`."""

    def __init__(self, most_bytes: int) -> None:
        self.most_bytes = most_bytes
        self._entries: list[_Entry] = []  # least recently used first

    def __call__(self, fit: Callable[..., Result]) -> Callable[..., Result]:
        """Remember `fit`'s results. Arguments are compared whole, so no two inputs can be mistaken."""

        @functools.wraps(fit)
        def remembering(*arguments: Any) -> Result:
            if _size(arguments) > self.most_bytes // 4:
                return fit(*arguments)
            entry = self._found(fit, arguments) or _fitted(fit, arguments)
            self._keep(entry)
            return entry.result

        return remembering

    def clear(self) -> None:
        """Forget everything."""
        self._entries.clear()

    def _found(self, fit: Callable[..., Any], arguments: tuple[Any, ...]) -> _Entry | None:
        like = (one for one in self._entries if one.fit is fit and len(one.arguments) == len(arguments))
        # The data come first and take longest to compare.
        return next((one for one in like if all(map(_same, one.arguments[::-1], arguments[::-1]))), None)

    def _keep(self, entry: _Entry) -> None:
        kept = [*(other for other in self._entries if other is not entry), entry][-MAX_ENTRIES:]
        while sum(each.size for each in kept) > self.most_bytes:
            del kept[0]
        self._entries = kept


def _fitted(fit: Callable[..., Any], arguments: tuple[Any, ...]) -> _Entry:
    """It fits copies, as the caller's arrays may change, and makes the shared result read-only."""
    copies = [value.copy() if isinstance(value, np.ndarray) else value for value in arguments]
    result = fit(*copies)
    for array in _arrays([copies, result]):
        array.flags.writeable = False
    return _Entry(fit, copies, result, _size([copies, result]))


def _same(kept: Any, given: Any) -> bool:
    if type(kept) is not type(given):
        return False
    if not isinstance(kept, np.ndarray):
        return kept == given
    if kept.dtype == given.dtype == float:
        return np.array_equal(kept.view(np.uint64), given.view(np.uint64))  # as bits, NaN equals NaN
    if kept.dtype == given.dtype == int:
        return np.array_equal(kept, given)
    return kept.shape == given.shape and all(map(_same, kept.flat, given.flat))


def _size(value: Any) -> int:
    return sum({id(array): array.nbytes for array in _arrays(value)}.values())


def _arrays(value: Any) -> Iterator[np.ndarray]:
    if isinstance(value, np.ndarray):
        yield value
    elif is_dataclass(value):
        yield from _arrays(vars(value))
    elif isinstance(value, tuple | list | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _arrays(item)
