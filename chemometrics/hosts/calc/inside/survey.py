"""Searching a document once for a whole recalculation, rather than once for each cell."""

from __future__ import annotations

import time
from typing import Any

import unohelper
from com.sun.star.util import XModifyListener

from .callers import Callers

# Calc may calculate an edited cell before it announces the edit, but no user edits this soon after a call.
_SAME_RECALCULATION_SECONDS = 0.02


class Survey(unohelper.Base, XModifyListener):
    def __init__(self) -> None:
        self._watched: list[Any] = []
        self._document: Any = None
        self._callers: Callers | None = None
        self._last_call = 0.0

    def __enter__(self) -> Survey:
        if time.monotonic() - self._last_call > _SAME_RECALCULATION_SECONDS:
            self._callers = None
        return self

    def __exit__(self, *failure: object) -> None:
        self._last_call = time.monotonic()

    def callers(self, document: Any) -> Callers:
        if self._callers is None or document != self._document:
            if document not in self._watched:
                document.addModifyListener(self)
                self._watched.append(document)
            self._document, self._callers = document, Callers(document)
        return self._callers

    def modified(self, event: Any) -> None:
        self._callers = None

    def disposing(self, event: Any) -> None:
        self._watched = [document for document in self._watched if document != event.Source]
        self._document = self._callers = None
