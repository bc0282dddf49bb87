"""A workbook in which our formulas have given way to their fresh results."""

import math
import re
from collections.abc import Container, Mapping
from dataclasses import replace

from chemometrics.core.arrays import counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.shipped import EXCEL_ADDIN
from chemometrics.files.table import listed
from chemometrics.hosts.workbook import Calculation
from chemometrics.hosts.workbook.calculation import NOT_CALCULATED, Failure
from chemometrics.hosts.workbook.reader import Contents, Formula
from chemometrics.hosts.workbook.storing import store
from chemometrics.reports.frame.check import FROZEN
from chemometrics.reports.reopening.opened import Opened
from chemometrics.sheet import catalogue
from chemometrics.xlsx import patching, pruning
from chemometrics.xlsx.package import Package, zipped
from chemometrics.xlsx.reading import cells_of

_QUOTED = re.compile(r""""(?:[^"]|"")*"|'(?:[^']|'')*'""")
_PREFIX = re.compile(r"(?i)_xl\w+\.|org\.chemometrics\.functions\.")
_WORD = re.compile(r"([^\W\d][\w.]*)([(!]?)")  # "(" follows a function, and "!" a sheet


def with_values(opened: Opened, fault: str = "") -> tuple[bytes, list[str], tuple[str, ...]]:
    """The file, notes on it, and the formulas that failed. A `fault` replaces a report's Check."""
    contents = opened.contents
    our_names = _names_of_ours(contents)
    calculation = Calculation(contents, opened.progress)
    to_freeze = [
        formula
        for sheet in contents.sheets.values()
        for formula in sheet.formulas
        if _needs_us(formula.text, our_names)
    ]
    uncalculated = {
        (failure.sheet, failure.formula): failure
        for failure in calculation.failures
        if failure.code == NOT_CALCULATED
    }
    _check_calculated(to_freeze, uncalculated)
    to_freeze += _mark_report_as_copy(opened, calculation, fault)

    opened.progress("Storing the values")
    package = _with_fresh_results(opened, calculation, uncalculated)
    for name, sheet in contents.sheets.items():
        _freeze(package, sheet.part, [formula for formula in to_freeze if formula.sheet == name])
    _remove_traces(package, our_names)

    notes = [f"{counted(len(to_freeze), 'formula')} replaced by values."]
    if our_names:
        notes.append(f"Removed, as they need the add-in: the names {listed(sorted(our_names), 12)}.")
    return zipped(package.parts), notes, tuple(map(str, calculation.failures))


def _needs_us(formula: str, our_names: set[str]) -> bool:
    plain = _PREFIX.sub("", _QUOTED.sub("''", formula))
    for word, follower in _WORD.findall(plain):
        if follower == "(" and catalogue.find(word):
            return True
        if not follower and word.upper() in our_names:
            return True
    return False


def _names_of_ours(contents: Contents) -> set[str]:
    """The defined names that call our functions, or use a name that does."""
    our_names: set[str] = set()
    while True:
        needing = {name for (_, name), formula in contents.names.items() if _needs_us(formula, our_names)}
        if needing <= our_names:
            return our_names
        our_names |= needing


def _check_calculated(formulas: list[Formula], uncalculated: Mapping[tuple[str, str], Failure]) -> None:
    for formula in formulas:
        if failure := uncalculated.get((formula.sheet, formula.text)):
            raise ChemometricsError(f"A formula of ours has no fresh value: {failure}")


def _mark_report_as_copy(opened: Opened, calculation: Calculation, fault: str) -> list[Formula]:
    """Add FROZEN to a report's check, wherever it is shown. Returns the formulas that would undo that."""
    checked = opened.find("Checked")
    if not (checked and opened.find("ReportInfo")):
        return []
    checked_sheet, area = checked
    marked = f"{fault or calculation.values[checked_sheet].get(area.top_left)} {FROZEN}"
    calculation.values[checked_sheet][area.top_left] = marked
    for name, sheet in opened.contents.sheets.items():
        for formula in sheet.formulas:
            if formula.text.endswith(",Checked)"):
                calculation.values[name][formula.area.top_left] = marked
    return list(opened.contents.sheets[checked_sheet].formulas)


def _with_fresh_results(
    opened: Opened, calculation: Calculation, uncalculated: Container[tuple[str, str]]
) -> Package:
    """The user's formulas that we cannot calculate keep the results that they had."""
    sheets = {}
    for name, sheet in opened.contents.sheets.items():
        calculated = [formula for formula in sheet.formulas if (name, formula.text) not in uncalculated]
        sheets[name] = replace(sheet, formulas=calculated)
    content = store(opened.package, replace(opened.contents, sheets=sheets), calculation.values, sheets)
    return Package(content, opened.package.name, math.inf)


def _freeze(package: Package, part: str, formulas: list[Formula]) -> None:
    if not formulas:
        return
    xml = package.xml(part)
    cells = dict(cells_of(xml))
    for formula in formulas:
        for position in formula.area.positions():
            if position in cells:
                patching.drop_formula(cells[position])
    package.put(part, xml)


def _remove_traces(package: Package, our_names: set[str]) -> None:
    """Excel would repair a file that lists formulas which are gone, and ask about the link to the add-in."""

    def is_ours(name: str, formula: str) -> bool:
        stands_for_function = not formula and catalogue.find(name) is not None
        return name.upper() in our_names or stands_for_function

    pruning.remove_names(package, is_ours)
    pruning.remove_calculation_chain(package)
    pruning.remove_links_to(package, EXCEL_ADDIN.name)
