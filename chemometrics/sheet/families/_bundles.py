"""Handing a function its model's many arguments as one object."""

import functools
from collections.abc import Callable
from dataclasses import fields
from typing import Any


def bundled(kind: Any) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """The first arguments become an instance of the dataclass `kind`, which has a field for each."""
    count = len(fields(kind))

    def bundle(code: Callable[..., Any]) -> Callable[..., Any]:
        return functools.wraps(code)(lambda *given: code(kind(*given[:count]), *given[count:]))

    return bundle
