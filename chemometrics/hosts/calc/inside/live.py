"""A result that renews itself, which is the only kind of volatile function that Calc offers an add-in."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import uno
import unohelper
from com.sun.star.awt import XCallback
from com.sun.star.sheet import ResultEvent, XVolatileResult


class LiveResult(unohelper.Base, XVolatileResult, XCallback):
    def __init__(self, context: Any, calculate: Callable[[], Any]) -> None:
        self._later = context.ServiceManager.createInstance("com.sun.star.awt.AsyncCallback")
        self._calculate = calculate
        self._listeners: list[Any] = []
        self._is_waiting = False

    def renew(self) -> None:
        """After the present calculation, which must not have cells changed under it."""
        if self._listeners and not self._is_waiting:
            self._is_waiting = True
            self._later.addCallback(self, None)

    def notify(self, data: Any) -> None:
        self._is_waiting = False
        self._tell(self._listeners[:])

    def addResultListener(self, listener: Any) -> None:
        self._listeners.append(listener)
        self._tell([listener])

    def removeResultListener(self, listener: Any) -> None:
        self._listeners = [other for other in self._listeners if other != listener]

    def _tell(self, listeners: list[Any]) -> None:
        event = ResultEvent(self, uno.Any("[][]any", self._calculate()))
        for listener in listeners:
            listener.modified(event)
