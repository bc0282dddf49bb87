"""Scores, loadings and predictions of one model come from separate formulas; the model is fitted once."""

import dataclasses
import functools
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, ParamSpec, TypeVar

import numpy as np

MAX_BYTES = 256_000_000
MAX_ENTRIES = 64

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")


class _Content(NamedTuple):
    shape: tuple[int, ...]
    dtype: str
    data: bytes


@dataclasses.dataclass(frozen=True, eq=False)
class _Entry:
    key: tuple[Any, ...]
    result: Any
    size: int


_entries: list[_Entry] = []  # least recently used first


def cached(fit: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
    """Remember `fit`'s results, whose arrays become read-only.

    The key is the arguments' whole content, compared byte for byte, so no two inputs can be mistaken.
    """

    @functools.wraps(fit)
    def remembering(*arguments: Any, **options: Any) -> Any:
        given = (*arguments, *options.values())
        size = sum(array.nbytes for array in _arrays(given))
        if size > MAX_BYTES // 4:
            return fit(*arguments, **options)
        key = (fit, tuple(options), *map(_content, given))
        entry = next((entry for entry in _entries if entry.key == key), None)
        if entry is None:
            # Fitting the key's own bytes keeps the caller's arrays, which may change, out of the result.
            kept = [_restored(content, value) for content, value in zip(key[2:], given, strict=True)]
            result = fit(*kept[: len(arguments)], **dict(zip(options, kept[len(arguments) :], strict=True)))
            for array in _arrays(result):
                array.flags.writeable = False
                size += array.nbytes
            entry = _Entry(key, result, size)
        _keep(entry)
        return entry.result

    return remembering


def clear() -> None:
    _entries.clear()


def _keep(entry: _Entry) -> None:
    kept = [*(other for other in _entries if other is not entry), entry][-MAX_ENTRIES:]
    while sum(each.size for each in kept) > MAX_BYTES:
        del kept[0]
    _entries[:] = kept


def _content(value: Any) -> Any:
    if not isinstance(value, np.ndarray):
        return type(value), value
    if value.dtype.kind == "O":
        return value.shape, [(type(cell), cell) for cell in value.flat]
    return _Content(value.shape, value.dtype.str, value.tobytes())


def _restored(content: Any, value: Any) -> Any:
    if isinstance(content, _Content):
        return np.frombuffer(content.data, content.dtype).reshape(content.shape)
    return value.copy() if isinstance(value, np.ndarray) else value


def _arrays(value: Any) -> Iterator[np.ndarray]:
    if isinstance(value, np.ndarray):
        yield value
    elif isinstance(value, tuple | list):
        for item in value:
            yield from _arrays(item)
    elif dataclasses.is_dataclass(value):
        yield from _arrays([getattr(value, field.name) for field in dataclasses.fields(value)])
