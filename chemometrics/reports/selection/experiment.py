"""From a user's table, or from a plan, to the runs of a design report."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key
from chemometrics.design.factors import is_mixture
from chemometrics.design.planning import Factor, Wishes, plan
from chemometrics.files.table import Column, Table
from chemometrics.reports.selection.draft import (
    Cells,
    Draft,
    Further,
    Headed,
    appended_columns,
    records_of,
    under_headings,
)
from chemometrics.reports.selection.request import Picker, Request, numeric, titles
from chemometrics.studies.columns import Use
from chemometrics.studies.declared import kinds, options, settings
from chemometrics.studies.declared.roles import BLOCK, EXCLUDE, ROLE, RUN, RUN_ROLE

_COUNTER = r"(run|std|standard|exp|experiment|trial|test|sample|obs)?[ _.]?(order|no|nr|number|id|#)?\.?"
_BOOKKEEPING = (
    r"cent(er|re)[ _.]?p(oin)?t|p(oin)?t[ _.]?type|pattern|rep(licate)?|date|comments?|notes?|remarks?"
)


def select_experiment(picker: Picker, request: Request) -> Draft:
    """Tells in the picker's notes which columns it took."""
    responses = numeric(picker.several(request, options.Y), "--y")
    factors = picker.several(request, options.X)
    blocks = picker.one(request, options.BLOCKS) or next(iter(_take_headed(picker, "blocks?|blk")), None)
    names = picker.one(request, options.NAMES)
    counters = [picker.take(column) for column in _headed(picker, _COUNTER) if _are_all_different(column)]
    names = names or min(counters, key=lambda column: "run" not in column.title.casefold(), default=None)
    role_columns = _take_headed(picker, ROLE.casefold())
    bookkeeping = _take_headed(picker, _BOOKKEEPING)
    responses = responses or [picker.take(column) for column in _likely_responses(picker)]
    factors = factors or [picker.take(column) for column in _likely_factors(picker)]

    note = f"Responses: {titles(responses)}. Factors: {titles(factors, 12)}."
    picker.notes.append(f"{note} Blocks: {blocks.title}." if blocks else note)
    if unused := picker.free() + bookkeeping:
        picker.notes.append(f"Not used: {titles(unused, 12)}.")
    rows = picker.table.rows
    typed_roles = role_columns[0].texts() if role_columns else [""] * rows
    labels: dict[str, Cells] = {
        ROLE: [EXCLUDE if label_key(role) == EXCLUDE else RUN_ROLE for role in typed_roles],
        RUN: names.values if names else np.arange(rows) + 1.0,
    }
    if blocks:
        labels[BLOCK] = blocks.values
    columns = [(column.title, column.values) for column in (*factors, *responses)]
    draft = _draft(labels, columns, [column.title for column in responses], request[options.GOALS])
    own = picker.carried([*draft.records.header, *request.kind.labels], also=bookkeeping)
    records = appended_columns(draft.records, [(title, column.values) for title, column in own])
    return replace(draft, records=records, origin={"blocks": blocks.title if blocks else None})


def planned_experiment(
    factors: Sequence[Factor], responses: Sequence[str], goals: Sequence[str], wishes: Wishes
) -> Draft:
    """A run sheet whose responses are yet to be measured."""
    planned = plan(factors, wishes)
    rows = len(planned.columns[0])
    labels: dict[str, Cells] = {ROLE: [RUN_ROLE] * rows, RUN: np.arange(rows) + 1.0}
    if planned.blocks is not None:
        labels[BLOCK] = planned.blocks
    columns: list[tuple[str, Cells]] = [
        (factor.name, cells) for factor, cells in zip(factors, planned.columns, strict=True)
    ]
    columns += [(name, [None] * rows) for name in responses]
    order = f"The order is random (seed {wishes.seed}): keep to it."
    notes = [f"{rows} runs. {planned.name}. {order}", "The Data sheet is the run sheet."]
    return replace(_draft(labels, columns, responses, goals), notes=notes)


def more_runs(draft: Draft, table: Table, role: str | None, resample: bool) -> Further:
    """By the headings of the factors and responses."""
    headings = [str(heading) for heading, use in draft.uses if use in (Use.VARIABLE, Use.RESPONSE)]
    columns: list[Headed] = [(heading, table.column(heading, "The new files").values) for heading in headings]
    if BLOCK in draft.records.header:
        columns.append((BLOCK, table.column(draft.origin.get("blocks") or BLOCK, "The new files").values))
    columns += [
        (one.title, one.values)
        for one in table.columns
        if one.title not in (*dict(columns), *kinds.DESIGN.labels)
    ]
    more = records_of([*columns, (RUN, len(draft.records) + 1.0 + np.arange(table.rows))])
    return Further(under_headings(more, draft.records, role or RUN_ROLE))


def _draft(
    labels: dict[str, Cells],
    columns: Sequence[tuple[str, Cells]],
    responses: Sequence[str],
    goals: Sequence[str],
) -> Draft:
    headings = [heading for heading, _ in columns]
    keys = [label_key(heading) for heading in (ROLE, RUN, BLOCK, *headings)]
    for heading in headings:
        if keys.count(label_key(heading)) > 1:
            raise ChemometricsError(
                f'"{heading}" names two columns, in any letter case, or is one of {ROLE}, {RUN} and {BLOCK}. '
                "Rename it."
            )
    if len(goals) == 1:
        goals = list(goals) * len(responses)
    if len(goals) not in (0, len(responses)):
        raise ChemometricsError(
            f"--goal takes one goal, or one for each of {counted(len(responses), 'response')}."
        )
    aims = {
        settings.GOAL.of_response(place, len(responses)).label: _goal(text)
        for place, text in enumerate(goals)
    }
    return Draft(kinds.DESIGN, records_of([*labels.items(), *columns]), list(responses), aims)


def _goal(text: str) -> str | float:
    """A word may be cut to three letters."""
    if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)", text):
        return float(text)
    by_start = {word[:3]: word for word in settings.GOAL_WORDS}
    if text.casefold()[:3] not in by_start:
        raise ChemometricsError(
            f'A goal is {", ".join(settings.GOAL_WORDS)} or a target number; it is "{text}".'
        )
    return by_start[text.casefold()[:3]]


def _headed(picker: Picker, words: str) -> list[Column]:
    return [column for column in picker.free() if re.fullmatch(words, column.title.casefold())]


def _take_headed(picker: Picker, words: str) -> list[Column]:
    return [picker.take(column) for column in _headed(picker, words)]


def _are_all_different(column: Column) -> bool:
    return len(set(column.texts())) == len(column.values)


def _is_measured(column: Column) -> bool:
    """A factor repeats its levels. An empty column is yet to be measured."""
    texts = [text for text in column.texts() if text]
    return not column.is_text and (not texts or len(set(texts)) > max(5, 0.7 * len(texts)))


def _is_blend(columns: Sequence[Column]) -> bool:
    numbers = [column.values for column in columns if not column.is_text]
    if len(numbers) < 2:
        return False
    amounts = np.column_stack(numbers)
    return is_mixture(amounts) and bool(np.ptp(amounts.sum(axis=1)) <= 0.1 * np.ptp(amounts, axis=0).min())


def _likely_responses(picker: Picker) -> list[Column]:
    """The columns of numbers that were measured, at the end or the start; else the last."""
    columns = [column for column in picker.free() if not column.is_text]
    if not columns:
        raise ChemometricsError("The table has no column of numbers for a response.")
    for count in range(1, len(columns) - 1):
        if _is_blend(columns[:-count]):
            return columns[-count:]
        if _is_blend(columns[count:]):
            return columns[:count]
    at_end = list(takewhile(_is_measured, reversed(columns)))[::-1]
    measured = at_end or list(takewhile(_is_measured, columns))
    if measured:
        return measured if len(measured) < len(picker.free()) else measured[-1:]
    if len(set(columns[-1].texts())) < 4 <= picker.table.rows:
        raise ChemometricsError(
            f"The last column, {columns[-1].title}, looks like a factor. Name the responses with --y."
        )
    return columns[-1:]


def _likely_factors(picker: Picker) -> list[Column]:
    columns = [column for column in picker.free() if not (column.is_text and _are_all_different(column))]
    if not columns:
        raise ChemometricsError("The table has no column left for a factor. Name the factors with --x.")
    measured = [column for column in columns if _is_measured(column)]
    if measured and not _is_blend(columns):
        raise ChemometricsError(
            f"{titles(measured)} changes in nearly every run, as a response does. Name the factors with --x."
        )
    return columns
