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
    its = opened.contents.sheets[sheet]
    positions = [position for position, cell in its.typed_outside(ours).items() if cell != ""]
    corners = (formula.area.resized(1, 1) for formula in its.formulas)
    positions += [corner.top_left for corner in corners if not any(area.holds(corner) for area in ours)]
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
