"""Whether a stored report still has all the formulas of its results."""

from chemometrics.reports.frame.check import FROZEN
from chemometrics.reports.reopening.opened import Opened
from chemometrics.xlsx.addresses import Area

_VALUES = 1  # the column of Summary that has the settings and the results
_CALCULATED = ("Samples", "Components", "Variables", "Details", "Findings")


def is_typed_over(opened: Opened, footprints: dict[str, list[Area]]) -> bool:
    """By counting, since rows may have been inserted. Only Summary and the sheets of tables are looked at."""
    sheets = opened.contents.sheets
    checked = opened.find("Checked")
    if checked and FROZEN in str(sheets[checked[0]].typed.get(checked[1].top_left)):
        return False  # a copy of values has no formulas to lose, and says what it is
    summary, settings = opened.place("Settings")
    ours = sum(area.left == _VALUES for area in footprints.get("Summary", [])) - settings.shape[0]
    present = sum(
        formula.area.left == _VALUES and "check" in formula.text.casefold()  # as all of ours have
        for formula in sheets[summary].formulas
    )
    tables = [sheets[name] for name in _CALCULATED if name in footprints and name in sheets]
    has_tables = all(
        any("study" in formula.text.casefold() for formula in sheet.formulas) for sheet in tables
    )
    return present < ours or not has_tables


def has_live_check(opened: Opened) -> bool:
    """Whether the cell Check can still say so."""
    sheet, area = opened.place("Check")
    return any(
        one.area.overlaps(area) and "Checked" in one.text for one in opened.contents.sheets[sheet].formulas
    )
