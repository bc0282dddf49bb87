"""One Gaussian process: its likelihood and its predictions, beside scikit-learn's and dense solves."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import RBF, ConstantKernel, DotProduct
from sklearn.linear_model import Ridge

from chemometrics import sheet
from chemometrics.averaging import kernels, likelihood, process
from chemometrics.averaging.data import Data
from chemometrics.functions import PredictGP
from tests.averaging import plain
from tests.support import assert_refused

random = np.random.default_rng(3)
X = random.normal(size=(30, 4)) * [1, 10, 0.1, 3] + 5
NEW = random.normal(size=(6, 4)) * [1, 10, 0.1, 3] + 5
Y = np.sin(X[:, 0]) + X[:, 1] / 10 + random.normal(0, 0.05, 30) + 2
Z, Z_NEW = ((rows - X.mean(axis=0)) / X.std(axis=0) for rows in (X, NEW))
UNIT = 8  # twice the number of autoscaled columns


def by_scikit_learn(curvature, ridge):
    """A huge constant stands for the unknown mean."""
    shape = RBF(np.sqrt(UNIT / 2 / curvature)) if curvature else ConstantKernel(1 / UNIT) * DotProduct(1)
    return GaussianProcessRegressor(shape + ConstantKernel(1e6), alpha=ridge, optimizer=None)


@pytest.mark.parametrize("curvature", [0, 0.01, 0.3, 3])
def test_the_predictions_are_scikit_learns(curvature):
    expected = by_scikit_learn(curvature, 0.02).fit(Z, Y).predict(Z_NEW)
    assert_allclose(np.ravel(PredictGP(X, Y, curvature, 3, NEW, 0.02)), expected, atol=2e-5)


def test_a_linear_kernel_is_ridge_regression_whatever_the_centring():
    expected = Ridge(0.5 * 2 * X.var(axis=0).sum()).fit(X, Y).predict(NEW)
    for mode in (0, 1):
        assert_allclose(np.ravel(PredictGP(X, Y, 0, mode, NEW, 0.5)), expected, rtol=1e-10)


def test_what_is_not_given_is_the_likeliest():
    tried = []
    for curvature in (0, 0.01, 0.03, 0.1, 0.3, 1, 3):
        K = plain.kernel(Z, Z, Z, curvature)
        tried += [(plain.deviance(K, Y, ridge), curvature, ridge) for ridge in plain.ridges_of(K)]
    _, curvature, ridge = min(tried)
    assert curvature > 0
    expected = plain.kriged(plain.kernel(Z, Z, Z, curvature), Y, ridge, plain.kernel(Z_NEW, Z, Z, curvature))
    assert_allclose(np.ravel(PredictGP(X, Y, None, 3, NEW)), expected, rtol=1e-8)
    assert_allclose(np.ravel(PredictGP(X, Y, curvature, 3, NEW)), expected, rtol=1e-8)

    _, likeliest, _ = min(
        (plain.deviance(plain.kernel(Z, Z, Z, one), Y, 30), one, 0) for one in kernels.OF_OTHER_DATA
    )
    assert likeliest != curvature
    assert_allclose(PredictGP(X, Y, None, 3, NEW, 30), PredictGP(X, Y, likeliest, 3, NEW, 30))


@pytest.mark.parametrize("curvature", [0, 0.1])
def test_the_deviances_of_all_rows_and_without_each_fold(curvature):
    K = plain.kernel(Z, Z, Z, curvature)
    ridges = plain.ridges_of(K)[8:]  # under these, the dense solves have too few digits
    (whole,) = likelihood.deviances([likelihood.Tridiagonal.of(kernels.centred(K), Y)])
    expected = np.array([plain.deviance(K, Y, ridge) for ridge in ridges])
    assert_allclose(whole[8:] - whole[-1], expected - expected[-1], atol=1e-5)

    folds = [np.array([4]), np.array([0, 9, 17]), np.arange(18, 30), np.array([1])]
    for rows, found in zip(folds, likelihood.deviances_without(kernels.centred(K), Y, folds), strict=True):
        kept = np.delete(np.arange(30), rows)
        expected = np.array([plain.deviance(K[np.ix_(kept, kept)], Y[kept], ridge) for ridge in ridges])
        assert_allclose(found[8:] - found[-1], expected - expected[-1], atol=1e-5)


@pytest.mark.parametrize("curvature", [0, 0.3])
@pytest.mark.parametrize("landmarks", [1000, 12])
@pytest.mark.parametrize("rows", [[3], [0, 5, 6], range(16)])
def test_a_fold_is_predicted_as_by_a_refit_also_with_few_landmarks(monkeypatch, curvature, landmarks, rows):
    monkeypatch.setattr(process, "MOST_LANDMARKS", landmarks)
    data = Data(Z, Y, None, np.arange(30))
    marks = Z[data.spread_rows(landmarks)]
    assert len(marks) == min(landmarks, 30)
    inverse = np.linalg.pinv(plain.kernel(marks, marks, Z, curvature), hermitian=True, rcond=1e-12)
    against = plain.kernel(np.vstack([Z, Z_NEW]), marks, Z, curvature)
    K = against @ inverse @ against[:30].T
    kept = np.delete(np.arange(30), rows)
    fitted = process.Process(data, Z, curvature)
    expected = plain.kriged(K[np.ix_(kept, kept)], Y[kept], 0.01, K[np.ix_(rows, kept)])
    assert_allclose(fitted.without(np.array(rows), 0.01), expected, rtol=1e-7)
    assert_allclose(fitted.function(0.01).values(Z_NEW), plain.kriged(K[:30], Y, 0.01, K[30:]), rtol=1e-7)


def test_scans_that_are_alike_weigh_as_one_row():
    rows = np.arange(30).repeat(3)
    scanned = process.Process(Data(Z[rows], Y[rows], None, rows), Z[rows], 0.3).function(0.01)
    K = plain.kernel(np.vstack([Z, Z_NEW]), Z, Z, 0.3)
    assert_allclose(scanned.values(Z_NEW), plain.kriged(K[:30], Y, 0.01, K[30:]), rtol=1e-8)


def test_the_steepness_is_that_of_finite_differences():
    function = process.Process(Data(Z, Y, None, np.arange(30)), Z, 0.3).function(0.01)
    slopes = [(function.values(Z + step) - function.values(Z - step)) / 2e-5 for step in 1e-5 * np.eye(4)]
    assert_allclose(function.steepness(), np.sqrt(np.mean(np.square(slopes), axis=1)), rtol=1e-6)


def test_what_it_refuses():
    assert_refused(sheet.PredictGP(np.ones((8, 3)), Y[:8, None]), "#NUM!", "X has no variation")
    assert_refused(sheet.PredictGP(X, np.ones((30, 1))), "#NUM!", "Y has no variation")
    assert_refused(sheet.PredictGP(X, Y[:, None], 0.1, 3, None, 1e-18), "#NUM!", "Ridge is so small")


def kriging_variance(K, ridge, K_new):
    """Of a new reading, for a kernel that is 1 at no distance, and an unknown mean."""
    count = len(K)
    system = np.block([[K + ridge * np.eye(count), np.ones((count, 1))], [np.ones(count), 0]])
    against = np.column_stack([K_new, np.ones(len(K_new))])
    return 1 + ridge - np.einsum("ij,ji->i", against, np.linalg.solve(system, against.T))


@pytest.mark.parametrize("rows", [[3], [0, 5, 6], range(16)])
def test_the_doubt_is_the_variance_of_kriging(rows):
    K = plain.kernel(np.vstack([Z, Z_NEW]), Z, Z, 3)
    fitted = process.Process(Data(Z, Y, None, np.arange(30)), Z, 3)
    doubts = fitted.doubt(0.01, 2.0).values(fitted.function(0.01).bells(Z_NEW))
    assert_allclose(doubts, kriging_variance(K[:30], 0.01, K[30:]) / 0.01 / 2, rtol=1e-8)
    kept = np.delete(np.arange(30), rows)
    expected = kriging_variance(K[np.ix_(kept, kept)], 0.01, K[np.ix_(rows, kept)]) / 0.01
    assert_allclose(fitted.variances_without(np.array(rows), 0.01), expected, rtol=1e-8)
