"""What a user has added to a report, and a refresh cannot carry over."""

import re
from collections.abc import Callable, Collection, Container, Iterator, Sequence

from chemometrics.core.arrays import counted
from chemometrics.files.table import listed
from chemometrics.reports.reopening.opened import Opened
from chemometrics.xlsx.addresses import Area, Position, cell_address
from chemometrics.xlsx.reading import defined_names

_OBJECTS = {
    r"xl/comments[^/]*\.xml|xl/comments/.*\.xml": "Comments on cells",
    r"xl/media/.*": "Pictures",
    r"xl/pivotTables/[^/]*\.xml": "Pivot tables",
    r"xl/vbaProject\.bin": "Macros",
}


def own_cells(
    opened: Opened, sheet: str, ours: Sequence[Area], among: Container[Position] | None = None
) -> Iterator[str]:
    """A line on the cells outside our areas, if there are any; if `among` is given, only on those."""
    typed = opened.contents.sheets[sheet].typed
    formulas = opened.contents.sheets[sheet].formulas
    positions = [*typed, *(formula.area.top_left for formula in formulas)]
    # The largest first, which leaves the fewest cells to compare with the others.
    for top, left, bottom, right in sorted(ours, key=lambda area: -area.size):
        positions = [at for at in positions if not (top <= at[0] <= bottom and left <= at[1] <= right)]
    positions = [position for position in positions if typed.get(position) != ""]
    if among is not None:
        positions = [position for position in positions if position in among]
    if positions:
        addresses = [cell_address(row, column) for row, column in sorted(positions)]
        yield f"{counted(len(addresses), 'cell')} on {sheet}: {listed(addresses)}"


def own_objects(opened: Opened, sheets: Collection[str], is_our_name: Callable[[str], bool]) -> Iterator[str]:
    """A line on each sheet but our `sheets`, on the user's defined names, and on each kind of object."""
    for sheet in opened.contents.sheets:
        if sheet not in sheets:
            yield f"The sheet {sheet}"
    users_names = [
        name
        for _, name, formula in defined_names(opened.package)
        if formula and not is_our_name(name) and not name.startswith("_xl")
    ]
    if users_names:
        yield f"Defined names: {listed(users_names)}"
    for pattern, kind in _OBJECTS.items():
        if count_parts(opened, pattern):
            yield kind


def count_parts(opened: Opened, pattern: str) -> int:
    """How many parts of the zip file have a name that fits the regular expression."""
    return len([part for part in opened.package.parts if re.fullmatch(pattern, part)])
