"""Why Excel may not find our functions in a formula: a prefix on them, or something else of their name."""

import re
from collections.abc import Sequence

from chemometrics.hosts.excel import toolpak
from chemometrics.hosts.syntax.structured import BRACKETS
from chemometrics.sheet import catalogue
from chemometrics.sheet.cell import Rows

_QUOTED = r"'(?:[^']|'')*'"
_CALL_OR_TEXT = re.compile(
    rf""" "(?:[^"]|"")*" | (?<=\w){BRACKETS}
    | (?<![\w.]) (?P<book>(?:{_QUOTED}|[\w.]+|\[\d+\])!)? (?P<dotted>(?:\w+\.)*) (?P<name>\w+) \(
    | {_QUOTED} """,
    re.VERBOSE,
)
_OUR_BOOK = re.compile(r"(?:'?|'.*[\\/])chemometrics\.xlam?'?!", re.IGNORECASE)
# Excel's mark on a function that it does not know, or the service name that LibreOffice saves.
_OUR_DOTS = re.compile(r"_xludf\.|.*chemometrics.*", re.IGNORECASE)


def plain_formula(formula: str) -> Rows:
    """The formula without prefixes on our functions; empty if it calls none of them."""
    found = False

    def plain(match: re.Match[str]) -> str:
        nonlocal found
        book, dotted, name = match.groups()
        foreign = (book and not _OUR_BOOK.fullmatch(book)) or (dotted and not _OUR_DOTS.fullmatch(dotted))
        function = catalogue.find(name) if name and not foreign else None
        found = found or function is not None
        return f"{function.name}(" if function else match[0]

    mended = _CALL_OR_TEXT.sub(plain, formula)
    return [[mended if found else ""]]


def plain_formulas(formulas: Sequence[str]) -> Rows:
    return [plain_formula(formula)[0] for formula in formulas]


def name_clash(formula: str, ran: str, sheet: str, defined_names: str, has_toolpak: bool) -> Rows:
    """What hides a function that the formula calls; empty if nothing does. The lists have a name a line."""
    scopes = ("", sheet, "'" + sheet.replace("'", "''") + "'")
    names = (name.rpartition("!") for name in defined_names.splitlines())
    hidden = {name.upper() for scope, _, name in names if scope in scopes}
    for match in _CALL_OR_TEXT.finditer(formula):
        function = catalogue.find(match["name"]) if match["name"] else None
        if function is None or function.name in ran.split():
            continue
        if function.name.upper() in hidden:
            reason = (
                f"This workbook has the defined name {function.name}, which hides the function of that name. "
                "Rename it under Formulas > Name Manager, and enter the formula again."
            )
            return [[reason]]
        if has_toolpak and function.name in toolpak.SHARED_NAMES:
            return [[f"{toolpak.CLASH}. {toolpak.REMEDY}"]]
    return [[""]]
