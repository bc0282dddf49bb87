"""How many components a study may use and compare."""

from dataclasses import replace

from chemometrics.core.arrays import counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.projection.validation.cross_validation import LeftOut
from chemometrics.studies.declared import settings
from chemometrics.studies.given import Given


def asked_count(given: Given) -> int | None:
    """The setting Components, if the sheets have room for it."""
    count = given.settings[settings.COMPONENTS]
    room = given.room.components
    if count and room and count > room:
        raise ChemometricsError(f"Components is {count}, and the sheets were made for {room}: press Refresh.")
    return count


def most_to_compare(given: Given, usual: int) -> int:
    """As many as the sheets show, or else enough to see past those asked for."""
    return given.room.components or max(usual, (asked_count(given) or 0) + 2)


def check_supported(asked: int | None, most: int, noun: str = "component") -> None:
    """Refuse more components than the data support, and data that support none."""
    if most < (asked or 1):
        ending = f"; Components is {asked}." if asked else "."
        raise ChemometricsError(f"These data support only {counted(max(most, 0), noun)}{ending}")


def up_to(left_out: LeftOut, count: int) -> LeftOut:
    """The validation of the model that has only the first components."""
    kept = slice(count + 1)
    return replace(left_out, predicted=left_out.predicted[kept], t2=left_out.t2[kept], q=left_out.q[kept])
