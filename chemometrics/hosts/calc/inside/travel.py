"""Keeping our function names plain in files, so that a workbook moves between Excel and Calc.

Calc does not look add-in names up when it reads .xlsx, and writes them with the service's name in front.
A call whose token holds the plain name still calculates, and is written as it is.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from .formulas import defined_names, formulas

# Excel puts the add-in's file before a call, and Calc may have taken that "!" for an operator.
_BOOK_OR_TEXT = re.compile(
    r"""(?:"[^"]*")|(?:\[\d+\]|(?:'(?:[^'"]*[\\/])?|\b)chemometrics\.xlam?'?)!(?=([\w.]+)\()""", re.IGNORECASE
)


class Names:
    def __init__(self, service: str, names: Iterable[str]) -> None:
        self._plain = {name.upper(): name for name in names}
        self._token = re.compile(rf"(?:_xludf\.|{re.escape(service)}\.)*(\w+)", re.IGNORECASE)

    def make_plain(self, document: Any) -> list[str]:
        """Bind every call of ours by its plain name. Returns what could not be done."""
        names = [name for name in defined_names(document) if self._calls_us(name.Content)]
        ours = [formula for formula in formulas(document) if self._calls_us(formula.text)]
        if not (names or ours):
            return []
        parser = document.createInstance("com.sun.star.sheet.FormulaParser")
        call = parser.parseFormula("MTrace(1)", document.Sheets[0].getCellByPosition(0, 0).CellAddress)
        external, opening = call[0].OpCode, call[1].OpCode
        protected = set()
        with _unnoticed(document):
            for name in names:
                if self._without_book(name.Content) != name.Content:
                    name.Content = self._without_book(name.Content)
                tokens = name.getTokens()
                if self._rename(tokens, external, opening):
                    name.setTokens(tokens)
            for sheet, box, text, is_array in ours:
                cells = sheet.getCellRangeByPosition(*box) if is_array else sheet.getCellByPosition(*box[:2])
                plain = self._without_book(text)
                if plain != text and not sheet.isProtected():
                    (cells.setArrayFormula if is_array else cells.setFormula)(f"={plain}")
                tokens = cells.getArrayTokens() if is_array else cells.getTokens()
                if self._rename(tokens, external, opening):
                    if sheet.isProtected():
                        protected.add(sheet.Name)
                    else:
                        (cells.setArrayTokens if is_array else cells.setTokens)(tokens)
        return [
            f"Sheet {name} is protected. Unprotect it and save, to mend its formulas." for name in protected
        ]

    def _calls_us(self, formula: str) -> bool:
        return any(name in self._plain for name in re.findall(r"(\w+)\s*\(", formula.upper()))

    def _without_book(self, formula: str) -> str:
        return _BOOK_OR_TEXT.sub(lambda found: "" if self._name(found[1]) else found[0], formula)

    def _name(self, written: Any) -> str | None:
        found = self._token.fullmatch(written) if isinstance(written, str) else None
        return self._plain.get(found[1].upper()) if found else None

    def _rename(self, tokens: Any, external: int, opening: int) -> bool:
        changed = False
        for token, following in zip(tokens, tokens[1:]):
            name = self._name(token.Data) if following.OpCode == opening else None
            if name and (token.OpCode, token.Data) != (external, name):
                token.OpCode, token.Data, changed = external, name, True
        return changed


@contextmanager
def _unnoticed(document: Any) -> Iterator[None]:
    """Edit even a read-only document, leaving no undo step and no "modified" mark."""
    modified, editable = document.isModified(), document.IsChangeReadOnlyEnabled
    automatic = document.isAutomaticCalculationEnabled()
    document.IsChangeReadOnlyEnabled = True
    document.enableAutomaticCalculation(False)
    document.UndoManager.lock()
    try:
        yield
    finally:
        document.UndoManager.unlock()
        document.enableAutomaticCalculation(automatic)
        document.IsChangeReadOnlyEnabled = editable
        if document.isModified() != modified:
            document.setModified(modified)
