"""A report remembers the units of its columns of results, and takes no others."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from chemometrics.core.labels import label_key
from chemometrics.files.column_units import AS_FRACTIONS, check_one_unit, together
from chemometrics.files.table import Choice, Column, Table
from chemometrics.reports.selection.draft import Draft
from chemometrics.studies.declared import settings

_COLUMN_UNITS = "column units"  # in a draft's origin
_FAR_LIMIT = 5  # times the typical reading


def with_units(draft: Draft, table: Table, ignored: Sequence[Column]) -> Draft:
    """Of the columns that the draft took from this table."""
    unused = {label_key(column.name) for column in ignored} | _own_keys(draft)
    stated = [column for column in table.columns if column.units and label_key(column.name) not in unused]
    for column in stated:
        check_one_unit(column.title, column.units)
        if column.units == (AS_FRACTIONS,):
            _check_limits(draft, column)
    units = {label_key(column.name): column.units for column in stated}
    return replace(draft, origin=draft.origin | {_COLUMN_UNITS: units}) if units else draft


def check_further_units(draft: Draft, table: Table) -> None:
    """Against those of the report's first files."""
    known = draft.origin.get(_COLUMN_UNITS, {})
    own = _own_keys(draft)
    for column in table.columns:
        if not column.is_text and (key := label_key(column.name)) not in own:
            check_one_unit(column.title, together([known.get(key, ()), column.units]))


def _own_keys(draft: Draft) -> set[str]:
    return {label_key(draft.records.header[column]) for column in draft.records.own}


def _check_limits(draft: Draft, column: Column) -> None:
    """With 10.1% read as 0.101, nothing would be outside a limit of 10."""
    for setting in (settings.LOWER_LIMIT, settings.UPPER_LIMIT):
        limit = draft.settings.get(setting.label)
        if limit is not None and abs(limit) > _FAR_LIMIT * np.nanmedian(np.abs(column.values)):
            raise Choice(
                f"{column.title} has percent signs. Give --percent number if the limit {limit:g} is in "
                "percent too, or --percent fraction if it is a fraction.",
                "--percent",
            )
