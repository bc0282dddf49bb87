"""Identities that hold for any data, and degenerate data that similar programs get wrong."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from chemometrics import sheet
from tests.support import D1_X, D1_Y, assert_refused, values

seeds = pytest.mark.parametrize("seed", range(12))


def random_data(seed):
    random = np.random.default_rng(seed)
    rows, columns = random.integers(6, 20, 2)
    return random.normal(size=(rows, columns)), random.normal(size=(rows, 1 + seed % 3))


def fitted(X, Y, PC):
    T, Q = (
        values(function(X, Y, None, 1, 1))[:, :PC] for function in (sheet.ScoresPLS2, sheet.QLoadingsPLS2)
    )
    return T @ Q.T + np.mean(Y, axis=0)


@seeds
def test_components_are_orthogonal_and_rebuild_the_data(seed):
    X, Y = random_data(seed)
    T, P = values(sheet.ScoresPCA(X, None, 1)), values(sheet.LoadingsPCA(X, None, 1))
    assert T.shape[1] == min(len(X) - 1, X.shape[1])
    assert_allclose(T @ P.T, X - X.mean(axis=0), atol=1e-10)
    scores, W = values(sheet.ScoresPLS2(X, Y, None, 1, 1)), values(sheet.WLoadingsPLS2(X, Y, None, 1, 1))
    for basis in (P, W, T / np.linalg.norm(T, axis=0), scores / np.linalg.norm(scores, axis=0)):
        assert_allclose(basis.T @ basis, np.eye(basis.shape[1]), atol=1e-10)
    design = np.column_stack([np.ones(len(X)), X])
    assert_allclose(fitted(X, Y, None), design @ np.linalg.lstsq(design, Y, rcond=None)[0], atol=1e-9)


@seeds
def test_units_offsets_and_row_order_do_not_matter(seed):
    X, Y = random_data(seed)
    for scores in (lambda X, Y: sheet.ScoresPCA(X, 4, 1), lambda X, Y: sheet.ScoresPLS2(X, Y, 4, 1, 1)):
        T = values(scores(X, Y))
        assert_allclose(values(scores(X * 1e-9, Y * 1e12)) * 1e9, T, atol=1e-10)
        assert_allclose(values(scores(X + 1e6, Y + 1e6)), T, atol=1e-7)  # the offset costs the data 6 digits
        assert_allclose(values(scores(X[::-1], Y[::-1]))[::-1], T, atol=1e-10)


@pytest.mark.parametrize("offset", [0, 1e6])
@pytest.mark.parametrize("shape", [(10, 40), (40, 10)])
def test_no_noise_component_past_the_rank(shape, offset):
    random = np.random.default_rng(1)
    X = random.normal(size=(shape[0], 3)) @ random.normal(size=(3, shape[1])) + offset
    y = random.normal(size=shape[0])
    assert len(sheet.ScoresPCA(X, None, 1)[0]) == len(sheet.ScoresPLS(X, y, None, 1, 1)[0]) == 3
    padding = sheet.LoadingsPCA(X, 5, 1)[0][3:]
    assert [(cell.code, "3 components" in cell.message) for cell in padding] == [("#N/A", True)] * 2


def test_small_components_keep_their_digits():
    U, V = (np.linalg.qr(np.random.default_rng(2).normal(size=(rows, 4)))[0] for rows in (20, 30))
    sizes = np.array([1, 1e-2, 1e-4, 1e-6])
    assert_allclose(np.abs(values(sheet.LoadingsPCA(U * sizes @ V.T))), np.abs(V), atol=1e-9)


def test_equally_large_components_do_not_depend_on_row_order():
    square = [[1, 1], [1, -1], [-1, 1], [-1, -1]]
    for rows in (square, square[::-1]):
        assert_allclose(values(sheet.LoadingsPCA(rows)), [[0, 1], [1, 0]], atol=1e-12)


@pytest.mark.parametrize("second", [[7, 7, 7, 7], [2, 4, 6, 8]])
def test_a_constant_or_collinear_column_adds_nothing(second):
    assert_allclose(
        fitted(np.column_stack([[1, 2, 3, 4], second]), [1, 3, 2, 5], 2).ravel(), [1.1, 2.2, 3.3, 4.4]
    )


def test_a_constant_first_response_is_fitted():
    Y = np.column_stack([[3] * 4, D1_Y])
    assert_allclose(fitted(D1_X, Y, 2), Y)


def test_rounding_does_not_make_a_constant_column_vary():
    assert sheet.LoadingsPCA([[100.1, 1], [100.1, 2], [100.1, 4]], None, 3) == [[0.0], [1.0]]
    assert_refused(sheet.ScoresPCA([[100.1]] * 3, 1, 3), "#NUM!", "constant")


def test_a_tie_for_the_sign_goes_to_the_last_column():
    rows = [[1, -1], [2, -2], [3, -3], [5, -5]]
    for ordered in (rows, rows[::-1]):
        assert_allclose(values(sheet.LoadingsPCA(ordered, 1, 1)), [[-(0.5**0.5)], [0.5**0.5]])
