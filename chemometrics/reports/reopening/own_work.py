"""What a user has added to a report, and a refresh cannot carry over."""

import re
from collections.abc import Callable, Collection, Container, Iterable, Iterator, Sequence

from xlsxwriter.utility import xl_rowcol_to_cell

from chemometrics.core.arrays import counted
from chemometrics.files.table import listed
from chemometrics.reports.reopening.opened import Opened
from chemometrics.xlsx.addresses import Area, Position

_OBJECTS = {
    r"xl/comments[^/]*\.xml|xl/comments/.*\.xml": "Comments on cells",
    r"xl/media/.*": "Pictures",
    r"xl/pivotTables/[^/]*\.xml": "Pivot tables",
    r"xl/vbaProject\.bin": "Macros",
}


def own_cells(
    opened: Opened, sheet: str, ours: Sequence[Area], among: Container[Position] | None = None
) -> Iterator[str]:
    """The cells outside our areas; if `among` is given, only those."""
    held = opened.contents.sheets[sheet]
    places: Iterable[Position] = [*held.typed, *(formula.area[:2] for formula in held.formulas)]
    for top, left, bottom, right in sorted(ours, key=lambda area: -area.size):
        places = [place for place in places if not (top <= place[0] <= bottom and left <= place[1] <= right)]
    if found := sorted(
        each for each in places if held.typed.get(each) != "" and (among is None or each in among)
    ):
        addresses = listed([xl_rowcol_to_cell(*place) for place in found])
        yield f"{counted(len(found), 'cell')} on {sheet}: {addresses}"


def own_objects(opened: Opened, sheets: Collection[str], is_our_name: Callable[[str], bool]) -> Iterator[str]:
    yield from (f"The sheet {name}" for name in opened.contents.sheets if name not in sheets)
    book = opened.package.xml(opened.package.workbook_part)
    names = [each.get("name") for each in book.iterfind("{*}definedNames/{*}definedName") if each.text]
    if own := [name for name in names if not (is_our_name(name) or name.startswith("_xl"))]:
        yield f"Defined names: {listed(own)}"
    for pattern, what in _OBJECTS.items():
        if count_parts(opened, pattern):
            yield what


def count_parts(opened: Opened, pattern: str) -> int:
    return sum(bool(re.fullmatch(pattern, part)) for part in opened.package.parts)
