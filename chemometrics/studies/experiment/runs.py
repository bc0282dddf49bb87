"""An experiment's runs, from its table."""

import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from chemometrics.core.arrays import Floats, Objects
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key, label_text
from chemometrics.core.tolerances import slack, whole
from chemometrics.design.factors import Design, coding, is_mixture, letters
from chemometrics.design.planning import MOST_FACTORS, MOST_RUNS
from chemometrics.studies.declared.roles import BLOCK, EXCLUDE, ROLE, RUN, RUN_ROLE
from chemometrics.studies.given import Given, check_room
from chemometrics.studies.records import Records

_UNIT = re.compile(r"(?<=\S)\s*[(\[].*[)\]]$")


@dataclass(frozen=True, eq=False, kw_only=True)
class Runs:
    """Those that are not excluded, done or not."""

    records: Records
    rows: np.ndarray
    row_names: list[str]  # of every row of the table
    headings: list[str]  # of the factors
    real: Design  # named without the units
    middle: Floats
    step: Floats
    is_mixture: bool
    Y: Floats
    responses: list[str]
    blocks: Objects | None
    other_columns: int  # how many the table has, besides Role and the responses
    lone_levels: list[tuple[int, int]]  # the row and column of a factor's first level that no other run has

    @property
    def coded(self) -> Design:
        """From -1 to 1, or in shares of a mixture. Factors go by letters, unless their names are as short."""
        names = self.real.names
        are_short = max(map(len, names)) <= 2 and len(set(map(label_key, names))) == len(names)
        X = whole((self.real.X - self.middle) / self.step, slack(self.middle / self.step, 1))
        return replace(self.real, X=X, names=names if are_short else letters(len(names)))

    def names_of(self, runs: np.ndarray) -> list[str]:
        """Of the runs that are marked, or listed by their places."""
        return [self.row_names[row] for row in self.rows[runs]]

    def setting(self, factor: int, coded: float) -> float | str:
        """A coded value in the factor's own unit, or as its level's name."""
        if factor in self.real.levels:
            return label_text(self.real.levels[factor][int(coded)])
        return float(self.middle[factor] + round(coded, 9) * self.step[factor])

    def shown(self, factor: int, coded: float) -> str:
        """That setting, rounded to suit the factor's range."""
        value = self.setting(factor, coded)
        if isinstance(value, str):
            return value
        decimals = 3 - int(np.floor(np.log10(np.ptp(self.real.X[:, factor]))))
        return f"{round(value, decimals) + 0.0:.12g}"

    def span(self, factor: int) -> str:
        """A factor's range, or its levels."""
        if factor in self.real.levels:
            return ", ".join(map(label_text, self.real.levels[factor]))
        coded = self.coded.X[:, factor]
        return f"{self.shown(factor, coded.min())} to {self.shown(factor, coded.max())}"


def read_runs(given: Given) -> Runs:
    """Refuses a cell that the study needs and cannot use."""
    records = given.records
    if not given.responses:
        raise ChemometricsError("An experiment needs the headings of its Responses.")
    y_columns = [records.column(heading) for heading in given.responses]
    name_column = records.find(RUN)
    block_column = records.find(BLOCK)
    x_columns = records.other_columns([records.column(ROLE), name_column, block_column, *y_columns])
    other_columns = len(x_columns) + (name_column is not None) + (block_column is not None)
    check_room("variables", other_columns, given.room.variables, exactly=True)
    check_room("responses", len(y_columns), given.room.responses, exactly=True)
    in_use = (records.roles([RUN_ROLE]) != EXCLUDE) & records.filled[:, x_columns + y_columns].any(axis=1)
    rows = np.flatnonzero(in_use)
    if not (1 <= len(x_columns) <= MOST_FACTORS and 2 <= len(rows) <= MOST_RUNS):
        raise ChemometricsError(
            f"An experiment has 1 to {MOST_FACTORS} factors and 2 to {MOST_RUNS:,} runs; this has "
            f"{len(x_columns):,} and {len(rows):,}."
        )
    records.check_numbers(in_use, y_columns, blanks=True)

    cells = np.column_stack([_read_factor(records, column, in_use) for column in x_columns])
    headings = [label_text(records.header[column]) for column in x_columns]
    real = Design.of(cells, [_UNIT.sub("", heading) for heading in headings])
    for factor in real.numeric:
        if np.ptp(real.X[:, factor]) <= slack(real.X[0, factor]):
            raise ChemometricsError(
                f"{headings[factor]} is the same in every run, so is no factor. Leave its column out."
            )
    amounts = real.X[:, real.numeric]
    middle = np.zeros(len(x_columns))
    step = np.ones(len(x_columns))
    are_blends = _is_mixture(records, amounts, rows)
    if are_blends:
        step[real.numeric] = np.median(amounts.sum(axis=1))
    else:
        middle[real.numeric], step[real.numeric] = coding(amounts)
    typed_names = records.labels(name_column, in_use)
    return Runs(
        records=records,
        rows=rows,
        row_names=[name or f"Row {row + 2}" for row, name in enumerate(typed_names)],
        headings=headings,
        real=real,
        middle=middle,
        step=step,
        is_mixture=are_blends,
        Y=records.numbers[rows][:, y_columns],
        responses=[label_text(records.header[column]) for column in y_columns],
        blocks=None if block_column is None else _read_labels(records, block_column, in_use),
        other_columns=other_columns,
        lone_levels=_lone_levels(cells, rows, x_columns),
    )


def _is_mixture(records: Records, amounts: Floats, rows: np.ndarray) -> bool:
    """Where nearly every run has one total, the others are mistyped."""
    if amounts.shape[1] < 2 or amounts.min() < 0:
        return False
    totals = amounts.sum(axis=1)
    usual_total = np.median(totals)
    least_range = np.ptp(amounts, axis=0).min()
    is_off = np.abs(totals - usual_total) > min(0.011 * usual_total, 0.1 * least_range)
    if is_off.mean() > 0.2 or np.ptp(amounts[~is_off], axis=0).min() < 0.2 * least_range:
        return False
    if is_off.any():
        run = is_off.argmax()
        raise ChemometricsError(
            f"The amounts in the row of {records.address(int(rows[run]), 0)} add up to {totals[run]:.6g}, "
            f"and those of the other blends to {usual_total:.6g}."
        )
    return is_mixture(amounts)


def _read_labels(records: Records, column: int, in_use: np.ndarray) -> Objects:
    labels = np.array(records.labels(column, in_use), object)
    records.refuse_any(in_use & (labels == ""), column, f"Fill it in, or give the row the role {EXCLUDE}.")
    return labels[in_use]


def _read_factor(records: Records, column: int, in_use: np.ndarray) -> Objects:
    """Mostly numbers, or else names of levels."""
    if np.isnan(records.numbers[in_use, column]).mean() >= 0.5:
        return _read_labels(records, column, in_use)
    records.check_numbers(in_use, [column], blanks=False)
    return records.numbers[in_use, column].astype(object)


def _lone_levels(cells: Objects, rows: np.ndarray, columns: list[int]) -> list[tuple[int, int]]:
    places = []
    for labels, column in zip(cells.T, columns, strict=True):
        if isinstance(labels[0], str):
            counts = Counter(map(label_key, labels))
            lone_rows = [
                row for row, label in zip(rows, labels, strict=True) if counts[label_key(label)] == 1
            ]
            if lone_rows:
                places.append((int(lone_rows[0]), column))
    return places
