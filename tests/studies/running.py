"""Runs a study of any kind on plain rows, without a workbook, and reads its outcome."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from chemometrics.core.errors import ChemometricsError
from chemometrics.studies.declared.kinds import KINDS
from chemometrics.studies.given import Given, Room, Settings
from chemometrics.studies.records import Records
from chemometrics.studies.study import run_study


def records_of(header, rows):
    """None and NaN are blank cells, and so are those that a short row lacks."""
    numbers = np.full((len(rows), len(header)), np.nan)
    texts = {}
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if isinstance(cell, str):
                texts[row, column] = cell
            elif cell is not None:
                numbers[row, column] = cell
    return Records(tuple(header), numbers, texts)


def run(kind, header, rows, settings=None, responses=(), room=None):
    """`settings` has the yellow cells by label, and `room` the fields of a `Room`."""
    cells = Settings(list((settings or {}).items()))
    return run_study(Given(KINDS[kind], records_of(header, rows), cells, responses, Room(**(room or {}))))


def refused(words):
    """Expects a refusal that matches this pattern."""
    return pytest.raises(ChemometricsError, match=words)


def weights(findings):
    """By code."""
    return {finding.code: finding.weight for finding in findings}


def text_of(outcome, code):
    """Of the one finding with this code."""
    (text,) = [finding.text for finding in outcome.findings if finding.code == code]
    return text


def headline(outcome, label):
    """The one with this label."""
    (match,) = [headline for headline in outcome.tables.all_headlines if headline.label == label]
    return match


def cells(columns):
    """The columns' values as lists, by heading."""
    return {column.heading: list(column.values) for column in columns}


def assert_close(actual, expected):
    """Equal but for rounding, in the same shape, and NaN in the same places."""
    if np.ndim(expected):
        assert np.shape(actual) == np.shape(expected)
    assert np.size(actual)
    assert_allclose(actual, expected, rtol=1e-7, atol=1e-9)
