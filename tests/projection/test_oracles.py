"""Scores and loadings against plain NIPALS, scikit-learn and published values."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from sklearn.cross_decomposition import PLSRegression
from sklearn.decomposition import PCA

from chemometrics import sheet
from tests.projection import nipals
from tests.support import data_matrix, values

shapes = pytest.mark.parametrize("shape", [(9, 50), (30, 6), (12, 12)])


def simulated(shape, responses=3):
    random = np.random.default_rng(shape)
    X = random.normal(2, 1, (shape[0] + 4, shape[1])) * random.uniform(0.5, 3, shape[1])
    Y = X @ random.normal(size=(shape[1], responses)) + random.normal(size=(len(X), responses))
    return X[4:], Y[4:], X[:4], Y[:4]


def assert_agrees(rows, expected):
    scale = np.abs(expected).max(axis=0)
    assert_allclose(values(rows) / scale, expected / scale, rtol=0, atol=1e-9)


@shapes
@pytest.mark.parametrize("mode", range(5))
def test_pca_is_nipals_with_its_signs(shape, mode):
    X, _, Xnew, _ = simulated(shape)
    T, P = nipals.pca(nipals.scaled(X, mode), 5)
    assert_agrees(sheet.ScoresPCA(X, 5, mode), T)
    assert_agrees(sheet.LoadingsPCA(X, 5, mode), P)
    assert_agrees(sheet.ScoresPCA(X, 5, mode, Xnew), nipals.scaled(X, mode, Xnew) @ P)


@shapes
@pytest.mark.parametrize(("suffix", "responses"), [("PLS", 1), ("PLS2", 1), ("PLS2", 3)])
@pytest.mark.parametrize("x_mode", range(5))
def test_pls_is_nipals_with_its_signs(shape, suffix, responses, x_mode):
    X, Y, Xnew, Ynew = simulated(shape, responses)
    for y_mode in range(5):
        model = (X, Y, 4, x_mode, y_mode)
        expected = nipals.pls(nipals.scaled(X, x_mode), nipals.scaled(Y, y_mode), 4)
        for name, matrix in zip(
            ["Scores", "UScores", "Loadings", "WLoadings", "QLoadings"], expected, strict=True
        ):
            assert_agrees(getattr(sheet, name + suffix)(*model), matrix)
        T, U = nipals.pls_new(nipals.scaled(X, x_mode, Xnew), nipals.scaled(Y, y_mode, Ynew), *expected[2:])
        assert_agrees(getattr(sheet, "Scores" + suffix)(*model, Xnew), T)
        assert_agrees(getattr(sheet, "UScores" + suffix)(*model, Xnew, Ynew), U)


@shapes
def test_scikit_learn_agrees_up_to_sign(shape):
    X, Y, _, _ = simulated(shape)
    pls1, pls2 = (PLSRegression(4, tol=1e-28, max_iter=10_000).fit(X, y) for y in (Y[:, 0], Y))
    for ours, theirs in [
        (sheet.ScoresPCA(X, 4, 1), PCA(4, svd_solver="full").fit_transform(X)),
        (sheet.ScoresPLS(X, Y[:, 0], 4, 3, 3), pls1.x_scores_),
        (sheet.ScoresPLS2(X, Y, 4, 3, 3), pls2.x_scores_),
        (sheet.WLoadingsPLS2(X, Y, 4, 3, 3), pls2.x_weights_),
        (sheet.QLoadingsPLS2(X, Y, 4, 3, 3), pls2.y_loadings_),
    ]:
        assert_agrees(ours, theirs * np.sign((values(ours) * theirs).sum(axis=0)))


def test_people_scores_and_loadings_with_their_signs():
    X = data_matrix("chemometrics/people_rcs_data.csv")
    scores = data_matrix("chemometrics/people_rcs_scores.csv")
    loadings = data_matrix("chemometrics/people_rcs_loadings.csv", first_column=1)
    assert_allclose(values(sheet.ScoresPCA(X, 12, 3)), scores, rtol=0, atol=1e-3)
    assert_allclose(values(sheet.LoadingsPCA(X, 12, 3)), loadings, rtol=0, atol=1e-3)
