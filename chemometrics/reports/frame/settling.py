"""From a draft to its study, with the settings that it left open filled in."""

from dataclasses import dataclass, replace

import numpy as np

from chemometrics.core.labels import label_text
from chemometrics.reports.frame.data_sheet import spare_rows
from chemometrics.reports.selection.arranging import arranged
from chemometrics.reports.selection.draft import Draft, names_as_cells, with_column
from chemometrics.studies.declared.forms import Setting
from chemometrics.studies.declared.settings import NEEDED_ERROR
from chemometrics.studies.given import Given, Room, Settings
from chemometrics.studies.study import Outcome, run_study


@dataclass(frozen=True)
class Settled:
    """A draft that has a value, or a blank, for each of its yellow `cells`."""

    draft: Draft
    cells: list[Setting[object]]
    outcome: Outcome
    room: Room


def settle(draft: Draft) -> Settled:
    """Run the study once to learn what it chooses and needs, and again as the sheets will."""
    first = run_draft(draft, Room()).tables
    cells = draft.kind.cells(first.outline)
    values = {}
    for setting in cells:
        usual = first.chosen.get(setting.label, None if setting.default == "" else setting.default)
        values[setting.label] = draft.settings.get(setting.label, usual)
    if len(draft.responses) == 1 and NEEDED_ERROR in cells:
        its_own = draft.settings.get(NEEDED_ERROR.of_name(label_text(draft.responses[0])).label)
        values[NEEDED_ERROR.label] = its_own or values[NEEDED_ERROR.label]
    records = draft.records
    for heading, decided in first.decided.items():
        typed = records.labels(records.find(heading), np.zeros(len(records), bool))
        kept = [cell or other for cell, other in zip(typed, decided, strict=True)]
        records = with_column(records, heading, names_as_cells(kept), is_own=False)
    draft = arranged(replace(draft, records=records, settings=values))
    room = replace(first.room, samples=len(draft.records) + spare_rows(len(draft.records)))
    return Settled(draft, cells, run_draft(draft, room), room)


def run_draft(draft: Draft, room: Room) -> Outcome:
    """The study as a sheet's formula would run it."""
    pairs = [
        (label, float(value) if isinstance(value, int) else value) for label, value in draft.settings.items()
    ]
    with np.errstate(all="ignore"):
        return run_study(Given(draft.kind, draft.records, Settings(pairs), draft.responses, room, draft.uses))
