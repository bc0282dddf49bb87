"""Several files' parts as one: like ones under each other, and unlike ones side by side."""

from dataclasses import replace

from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key
from chemometrics.files.combining.joining import joined
from chemometrics.files.combining.stacking import stacked
from chemometrics.files.headings import is_identifier
from chemometrics.files.part import Part
from chemometrics.files.table import Reading, listed


def combine(parts: list[Part], reading: Reading) -> Part:
    """The notes of the result tell how."""
    groups: list[tuple[set[str], list[Part]]] = []
    for part in parts:
        own = _variables(part)
        group = next((group for variables, group in groups if variables & own), None)
        if group is None:
            groups.append((own, group := []))
        group.append(part)
    if reading.match and len(groups) == 1:
        raise ChemometricsError(
            "--match: there is no file of other columns, such as reference values, to match."
        )
    notes, stacks = [], []
    for _, group in groups:
        stacks.append(stacked(group, reading.resample))
        notes += stacks[-1].notes
        if len(group) > 1:
            notes.append(f"Put {listed([part.source for part in group])} under each other.")
    whole, *rest = sorted(stacks, key=lambda part: (not len(part.axis), -part.width))
    for part in rest:
        whole = joined(whole, part, reading.match, notes)
    return replace(whole, notes=notes)


def _variables(part: Part) -> set[str]:
    if len(part.axis):
        return {"spectra on an axis"}
    if not part.has_header:
        return {f"{part.width} unnamed columns"}
    measured = [each for each in part.others[1:] or part.others if not each.is_text]
    return {label_key(each.name) for each in measured if not is_identifier(each.name)}
