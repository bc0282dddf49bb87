"""The order of a report's columns, which follows from what each is for."""

from dataclasses import replace

import numpy as np

from chemometrics.core.labels import label_key
from chemometrics.reports.selection.draft import Draft, picked_columns, with_column
from chemometrics.studies.columns import Use, uses_of
from chemometrics.studies.declared import kinds
from chemometrics.studies.declared.roles import EXCLUDE, LAST_ROLE, PREDICT, ROLE, ROW_ORDER, TEST
from chemometrics.studies.ordering import true_order
from chemometrics.studies.records import Records


def arranged(draft: Draft) -> Draft:
    """Labels, notes that stood before the numbers, the numbers, our bookkeeping, and the other notes."""
    records = draft.records
    if draft.kind.keeps_order:
        records = with_column(records, ROW_ORDER, np.argsort(true_order(records)) + 1.0, is_own=True)
    records = _with_last_roles(records)
    by_use: dict[Use, list[int]] = {use: [] for use in Use}
    for heading, use in uses_of(draft.kind, records, draft.responses):
        by_use[use].append(records.column(heading))
    labels = [
        column for heading in draft.kind.labels if (column := records.find(heading)) in by_use[Use.LABEL]
    ]
    bookkeeping = [column for column in by_use[Use.LABEL] if column not in labels]
    calculated = by_use[Use.RESPONSE] + by_use[Use.VARIABLE]
    if draft.kind is kinds.DESIGN:  # a run is set, and then measured
        calculated = by_use[Use.VARIABLE] + by_use[Use.RESPONSE]
    start = min(calculated, default=0)
    notes = [column for column in by_use[Use.OWN] if column < start and _has_no_number(records, column)]
    others = [column for column in by_use[Use.OWN] if column not in notes]
    records = picked_columns(records, labels + notes + calculated + bookkeeping + others)
    return replace(draft, records=replace(records, ranks={}))


def _has_no_number(records: Records, column: int) -> bool:
    return bool(np.isnan(records.numbers[:, column]).all())


def _with_last_roles(records: Records) -> Records:
    """It tells which excluded rows were tests, and parts the variables from the user's own numbers."""
    unchecked = np.zeros(len(records), bool)
    roles = [label_key(role) for role in records.labels(records.column(ROLE), unchecked)]
    column = records.find(LAST_ROLE)
    has_own_numbers = not all(_has_no_number(records, own) for own in records.own)
    if column is None and TEST not in roles and (records.find(ROW_ORDER) is not None or not has_own_numbers):
        return records
    last_roles = []
    for role, old in zip(roles, records.labels(column, unchecked), strict=True):
        is_set_aside = role == EXCLUDE or (role == PREDICT and label_key(old) == TEST)
        last_roles.append(old if is_set_aside else role)
    return with_column(records, LAST_ROLE, last_roles, is_own=True)
