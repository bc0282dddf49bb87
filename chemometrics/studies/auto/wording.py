"""A view as the settings that a PLS report would need for it."""

from itertools import pairwise

import numpy as np

from chemometrics.averaging.rivals import Rival
from chemometrics.averaging.views import View
from chemometrics.core.arrays import Floats
from chemometrics.core.labels import label_text
from chemometrics.spectra.recipe import NO_STEP
from chemometrics.studies.declared import settings
from chemometrics.studies.models.result import ModelResult

ALL = "all"


def steps(result: ModelResult, view: View) -> str:
    """With any that came before the search."""
    return "+".join([*result.prepared.recipe.steps, *view.steps]) or NO_STEP


def ranges(result: ModelResult, view: View) -> str:
    """Its stretch, as the setting Ranges takes it."""
    variables = result.samples.variables
    places = variables.used[view.columns]
    if len(places) == len(variables.names):
        return ALL
    starts = (np.flatnonzero(np.diff(places) > 1) + 1).tolist()
    parts = []
    for start, stop in pairwise([0, *starts, len(places)]):
        ends = (int(places[start]), int(places[stop - 1]))
        if variables.axis is None:
            texts = [label_text(variables.names[end]) for end in ends]
        else:
            texts = [_outwards(variables.axis, end, way) for end, way in zip(ends, (-1, 1), strict=True)]
        parts.append(":".join(texts))
    return ", ".join(parts)


def _outwards(axis: Floats, place: int, way: int) -> str:
    """The shortest number from this point towards the next one that way, short of that one."""
    here = axis[place]
    beyond = axis[place + way] if 0 <= place + way < len(axis) else 2 * here - axis[place - way]
    rounding = np.ceil if beyond > here else np.floor
    for decimals in range(12):
        number = rounding(np.round(here * 10**decimals, 9)) / 10**decimals
        if abs(number - here) < abs(beyond - here) / 2:
            return f"{number:.{decimals}f}"
    return label_text(float(here))


def of_view(result: ModelResult, view: View) -> str:
    """Its yellow cells, where they are not as a PLS report has them at first."""
    cells = {settings.PREPROCESSING.label: steps(result, view)}
    if view.has_window:
        cells[settings.WINDOW.label] = str(view.window)
    if ranges(result, view) != ALL:
        cells[settings.RANGES.label] = ranges(result, view)
    if view.scaling != result.prepared.scaling:
        cells[settings.SCALING.label] = str(settings.SCALING.values.in_words(int(view.scaling)))
    return "; ".join(f"{label} {value}" for label, value in cells.items())


def to_type(result: ModelResult, rival: Rival) -> str:
    """The yellow cells of its PLS report."""
    return f"{settings.COMPONENTS.label} {rival.components}; {of_view(result, rival.view)}"
