"""Keeping our function names plain in files, so that a workbook moves between Excel and Calc.

Calc does not look add-in names up when it reads .xlsx, and writes them with the service's name in front.
A call whose token holds the plain name still calculates, and is written as it is. But Calc cannot take
everything back as tokens: a formula with a Table's reference or an error constant is entered as text, and
keeps the long name.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ...syntax.structured import BRACKETS
from .formulas import Formula, defined_names, formula_at, formulas, without_texts
from .settings import ARGUMENTS, SERVICE

_PLAIN = {name.upper(): name for name in ARGUMENTS}
_TOKEN = re.compile(rf"(?:_xludf\.|{re.escape(SERVICE)}\.)*(\w+)", re.IGNORECASE)
# Excel puts the add-in's file before a call, and Calc may have taken that "!" for an operator.
_CALL_OR_TEXT = re.compile(
    rf""""[^"]*"|(?<=\w){BRACKETS}"""
    r"""|(?P<book>(?:\[\d+\]|(?:'(?:[^'"]*[\\/])?|\b)chemometrics\.xlam?'?)!)?(?P<name>[\w.]+)(?=\()|'[^']*'""",
    re.IGNORECASE,
)


def called_names(formula: str) -> list[str]:
    """The functions of ours that the formula calls."""
    names = (_name(found["name"]) for found in _CALL_OR_TEXT.finditer(formula))
    return list(dict.fromkeys(filter(None, names)))


def make_plain(document: Any) -> list[str]:
    """Bind every call of ours, and touch no other formula. Returns what could not be done."""
    names = [name for name in defined_names(document) if called_names(name.Content)]
    every = list(formulas(document))
    ours = [formula for formula in every if called_names(formula.text)]
    if not (names or ours):
        return []
    binder = _Binder(document)
    with _unnoticed(document):
        _bind_names(binder, [name for name in names if binder.needs(_DefinedName(name))], every)
        pending = [cells for cells in map(_Cells, ours) if binder.needs(cells)]
        for cells in pending:
            if not cells.is_locked:
                binder.bind(cells)
    protected = {cells.sheet.Name for cells in pending if cells.is_locked}
    return [f"Sheet {name} is protected. Unprotect it and save, to mend its formulas." for name in protected]


def _bind_names(binder: _Binder, names: list[Any], every: list[Formula]) -> None:
    """When a name changes, Calc reads the formulas with unknown words anew, and garbles some of them."""
    cells = map(_Cells, every if names else ())
    before = [(each, each.text(), each.tokens()) for each in cells if binder.has_unknown_words(each)]
    for name in names:
        binder.bind(_DefinedName(name))
    for each, text, tokens in before:
        garbled = each.text()
        if _with_long_names(garbled) != _with_long_names(text) and not each.is_locked:
            each.set_tokens(tokens)
            if each.text() != text:
                each.enter(garbled)


def calculate_again(document: Any, formula: Formula) -> None:
    """That formula alone, unless its sheet is protected."""
    cells = _Cells(formula)
    with _unnoticed(document):
        if cells.is_locked:
            document.calculateAll()
            return
        if _refers_to_a_table(formula.text):
            cells.enter(_with_long_names(formula.text))
        else:
            _set_tokens(cells, cells.tokens())
        document.calculate()


class _Cells:
    def __init__(self, formula: Formula) -> None:
        sheet, box, _, is_array = formula
        cells = sheet.getCellRangeByPosition(*box) if is_array else sheet.getCellByPosition(*box[:2])
        self.sheet, self.is_locked = sheet, sheet.isProtected()
        self.text = lambda: formula_at(sheet, box.left, box.top).text
        self.tokens = cells.getArrayTokens if is_array else cells.getTokens
        self.set_tokens = cells.setArrayTokens if is_array else cells.setTokens
        self._set_formula = cells.setArrayFormula if is_array else cells.setFormula

    def enter(self, text: str) -> None:
        self._set_formula(f"={text}")


class _DefinedName:
    def __init__(self, name: Any) -> None:
        self.text = name.getContent
        self.tokens, self.set_tokens, self.enter = name.getTokens, name.setTokens, name.setContent


class _Binder:
    def __init__(self, document: Any) -> None:
        parser = document.createInstance("com.sun.star.sheet.FormulaParser")
        call = parser.parseFormula(
            "MTrace(no_such_name)", document.Sheets[0].getCellByPosition(0, 0).CellAddress
        )
        self._external, self._opening, self._unknown = (token.OpCode for token in call[:3])

    def needs(self, holder: _Cells | _DefinedName) -> bool:
        text = holder.text()
        if _has_book(text):
            return True
        calls = list(self._calls(holder.tokens()))
        if any(token.OpCode != self._external for token, _ in calls):
            return not self.has_unknown_words(holder)
        return not _refers_to_a_table(text) and any(token.Data != name for token, name in calls)

    def has_unknown_words(self, holder: _Cells | _DefinedName) -> bool:
        """Then Calc cannot calculate it anyway, and it is best left as it was read."""
        return any(each.OpCode == self._unknown and not _name(each.Data) for each in holder.tokens())

    def bind(self, holder: _Cells | _DefinedName) -> None:
        text = holder.text()
        if _has_book(text) or _refers_to_a_table(text):
            holder.enter(_with_long_names(text))
        if not _refers_to_a_table(text):
            tokens = holder.tokens()
            for token, name in self._calls(tokens):
                token.OpCode, token.Data = self._external, name
            _set_tokens(holder, tokens)

    def _calls(self, tokens: Any) -> Iterator[tuple[Any, str]]:
        for token, following in zip(tokens, tokens[1:]):
            name = _name(token.Data) if following.OpCode == self._opening else None
            if name:
                yield token, name


def _set_tokens(holder: _Cells | _DefinedName, tokens: Any) -> None:
    before = _with_long_names(holder.text())
    holder.set_tokens(tokens)
    if _with_long_names(holder.text()) != before:
        holder.enter(before)


def _name(written: Any) -> str | None:
    found = _TOKEN.fullmatch(written) if isinstance(written, str) else None
    return _PLAIN.get(found[1].upper()) if found else None


def _with_long_names(formula: str) -> str:
    def call(found: re.Match[str]) -> str:
        name = _name(found["name"])
        return f"{SERVICE}.{name}" if name else found[0]

    return _CALL_OR_TEXT.sub(call, formula)


def _has_book(formula: str) -> bool:
    return any(each["book"] and _name(each["name"]) for each in _CALL_OR_TEXT.finditer(formula))


def _refers_to_a_table(formula: str) -> bool:
    return re.search(r"\w\[", without_texts(formula)) is not None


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
