"""Spectra that run down a table's columns, beside one axis or each beside its own."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from chemometrics.core.errors import ChemometricsError
from chemometrics.files.channels import results_among
from chemometrics.files.finding.grid import Grid
from chemometrics.files.headings import are_units, is_axis
from chemometrics.files.part import Spectra
from chemometrics.files.table import Reading, listed
from chemometrics.files.units import quantity

_UNIT = re.compile(r"(?i)[\[(].*[\])]|-+|%|a\.?u\.?")


def spectra(grid: Grid, reading: Reading, notes: list[str]) -> list[Spectra]:
    """Nothing, unless every row is a point and the header has only names and units."""
    starts, scales = _axes(grid)
    found, used = [], set(starts)
    for start, stop in pairwise([*starts, grid.body.width]):
        axis = grid.body.numbers(start)
        places = [place for place in grid.beside(start, stop) if not (place in scales or grid.is_text(place))]
        columns = [grid.body.numbers(place) for place in places]
        if axis is None or not columns or any(each is None for each in columns):
            return []
        values, is_point = np.array(columns), ~np.isnan(axis)
        if is_point.sum() < 3 or not np.isnan(values[:, ~is_point]).all():
            return []
        if not is_point.all():  # beside a longer spectrum
            axis, values = axis[is_point], values[:, is_point]
        model = grid.spectra(start, axis, values)
        if len(places) > 1:
            found += _samples_or_channels(grid, model, places, reading)
        else:
            titles = [_title(grid, start, places[0])] if len(starts) > 1 else []
            found.append(grid.with_unit(replace(model, titles=titles), places[0]))
        used.update(places)
    if len(found) == 1 and len(found[0].values) > 1 and _has_rows_of_labels(grid):
        return []
    left_out = [grid.title(place) for place in grid.places if place not in used]
    if left_out:
        notes.append(f"left out the column {listed(left_out)}")
    return found


def _axes(grid: Grid) -> tuple[list[int], list[int]]:
    """The columns that start a group, and those that follow one at once as its second scale."""
    starts = [grid.start, *(place for place in grid.axes if place > grid.start)]
    scales = [place for before, place in pairwise(starts) if place == before + 1]
    if len(scales) > 2 and len(scales) == len(starts) - 1:  # the samples' names only sound so
        return starts[:1], []
    return [place for place in starts if place not in scales], scales


def _title(grid: Grid, start: int, place: int) -> str:
    """A pair of columns has its sample's name over the values, or in the row above them both."""
    if not quantity(grid.names[place]):
        return grid.names[place]
    above = [row.cells for row in grid.near if not is_axis(row.cells[start])]
    return str(above[0][start] or above[0][place]) if above else ""


def _has_rows_of_labels(grid: Grid) -> bool:
    full = [row.cells[1:] for row in grid.near if "" not in row.cells[1:] and not are_units(row.cells)]
    return not all(_UNIT.fullmatch(str(cell)) or quantity(str(cell)) for cells in full for cell in cells)


def _samples_or_channels(grid: Grid, model: Spectra, places: list[int], reading: Reading) -> list[Spectra]:
    names = [grid.names[place] for place in places]
    results = None if reading.samples_in_columns else results_among(names)
    if results is None and not reading.channel:
        is_one_unit = len({quantity(grid.heading(place)) for place in places[:20]}) == 1
        return [replace(grid.with_unit(model, places[0]) if is_one_unit else model, titles=names)]
    if sum(results or []) != 1 and not reading.channel:
        raise ChemometricsError(
            f"Its columns {listed(names)} may be channels of one spectrum. Choose one with --channel, or "
            "give --samples-in-columns if they are samples."
        )
    return grid.channels(model, places, results)
