import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from sklearn.cross_decomposition import PLSRegression
from sklearn.model_selection import LeaveOneOut, cross_val_predict

from chemometrics import sheet
from chemometrics.projection import cross_validate, fit_pls
from chemometrics.projection.validation.cross_validation import select_components
from tests.support import D1_X, D1_Y, D2_X, D2_Y, assert_refused, data_matrix, table, values


def simulated(rows, columns, responses=1, seed=0):
    random = np.random.default_rng(seed)
    X = random.normal(1, 1, (rows, columns)) * random.uniform(0.5, 3, columns)
    return X, X[:, :3] @ random.normal(size=(3, responses)) + random.normal(3, 0.3, (rows, responses))


def assert_equals_refitting(X, Y, components, modes, fold_of):
    fast = cross_validate(X, Y, components, *modes, fold_of)
    for fold in np.unique(fold_of):
        out = fold_of == fold
        model = fit_pls(X[~out], Y[~out], components, *modes)
        expected = model.predict_by_count(components, X[out])
        rounding = 1e-15 * np.abs(Y).max()
        assert_allclose(
            fast[:, out], expected, rtol=0, atol=1e-8 * (expected - Y.mean(axis=0)).std() + rounding
        )


@pytest.mark.parametrize("shape", [(12, 30), (30, 5)])
@pytest.mark.parametrize("responses", [1, 3])
def test_fast_cross_validation_equals_refitting(shape, responses):
    X, Y = simulated(*shape, responses)
    rows = np.arange(len(X))
    for modes, fold_of in itertools.product(
        itertools.product(range(5), repeat=2), [rows, rows % 5, rows**2 % 7]
    ):
        assert_equals_refitting(X, Y, 4, modes, fold_of)


@pytest.mark.parametrize("shape", [(9, 30), (30, 6)])
@pytest.mark.parametrize("mode", [1, 2, 3, 4])
@pytest.mark.parametrize(
    "trouble", ["constant in a fold", "collinear", "offset", "tiny", "outlier", "mixed units"]
)
def test_fast_cross_validation_on_hard_data(shape, mode, trouble):
    X, Y = simulated(*shape, 2)
    if trouble == "constant in a fold":
        X[1:, 0] = 100.1
    elif trouble == "collinear":
        X[1:, 3:] = X[1:, :1] * np.arange(3, shape[1])
    elif trouble == "offset":
        X, Y = X + (1e6 if mode != 2 else 1e2), Y + 1e6 * (mode != 2)
    elif trouble == "tiny":
        X, Y = X * 1e-9, Y * 1e-12
    elif trouble == "outlier":
        Y[0, 0] = 1e4
    else:
        X[:, 1] *= 1e-7
    assert_equals_refitting(X, Y, min(shape[0] - 1, shape[1]), (mode, mode), np.arange(len(X)))


@pytest.mark.parametrize("method", ["PLS", "PCR"])
def test_gasoline_agrees_with_r(method):
    data, expected = (data_matrix(f"chemometrics/gasoline{name}.csv") for name in ("", "_expected"))
    model = (data[:50, 1:], data[:50, 0], len(expected) - 1, 1, 1)
    own = table(getattr(sheet, f"CrossVal{method}")(*model))
    test = table(getattr(sheet, f"TestSet{method}")(*model, data[50:, 1:], data[50:, 0]))
    columns = expected[:, 1:4] if method == "PLS" else expected[:, 4:]
    assert_allclose(np.column_stack([own["RMSEC"], own["RMSECV"], test["RMSEP"]]), columns, rtol=0, atol=1e-8)


def test_cross_validated_predictions_agree_with_scikit_learn():
    X, Y = simulated(15, 8)
    expected = cross_val_predict(PLSRegression(3), X, Y, cv=LeaveOneOut())
    assert_allclose(values(sheet.CVPredictPLS(X, Y, 3, 3, 1)), expected, rtol=1e-9)
    last = {name: column[-1] for name, column in table(sheet.CrossValPLS(X, Y, 3, 3, 1)).items()}
    errors = expected - Y
    assert_allclose(
        [last["Q2"], last["Bias"], last["SECV"]],
        [1 - (errors**2).mean() / Y.var(), errors.mean(), errors.std(ddof=1)],
    )


@pytest.mark.parametrize("method", ["PLS", "PCR", "SIMPLS"])
def test_every_component_gives_least_squares_in_raw_units(method):
    assert_allclose(values(getattr(sheet, f"Coef{method}")(D1_X, D1_Y, 2, 3, 3)).ravel(), [5, 2, 0.1])
    assert_allclose(values(getattr(sheet, f"Predict{method}")(D1_X, D1_Y, 9, 3, 3, [[5, 10]])), [[16]])


def test_folds():
    model = (D2_X, D2_Y, 2, 1, 1)
    each_alone = values(sheet.CVPredictPCR(*model))
    assert_allclose(values(sheet.CVPredictPLS(*model, 10)), each_alone)
    assert_allclose(values(sheet.CVPredictPLS(*model, "Leverage")), each_alone)  # exact for least squares
    assert sheet.CVPredictPLS(*model, ["a", "b", "c", "A ", "b"]) == sheet.CVPredictPLS(*model, 3)
    assert_refused(sheet.CVPredictPLS(*model, ["a", "b"]), "#VALUE!", "Folds has 2 labels")


def test_prediction_statistics():
    y, predicted = [1, 2, 3, 6], [2, 2, 5, 7]
    found = table(sheet.PredictionStats(y, predicted))
    expected = [1, 1.5**0.5, (2 / 3) ** 0.5, 1, 15 / 14, 11 / 14, 15 / (14 * 18) ** 0.5, 8 / 14, 7**0.5]
    assert_allclose([column[0] for column in found.values()], expected)
    singles = [function(y, predicted)[0][0] for function in (sheet.RMSEC, sheet.RMSEP, sheet.SEP, sheet.Bias)]
    assert_allclose(singles, [expected[1], *expected[1:4]])


def test_selection_rules():
    errors = np.array([[9, 9], [5, 5], [3, 3], [4, 4], [2, 2], [0, 2.5]])[:, :, None]
    assert [select_components(errors, rule) for rule in ("wold", "onesigma", "minimum")] == [2, 4, 5]


def test_the_true_rank_is_found():
    random = np.random.default_rng(3)
    T = random.normal(size=(40, 3)) * [3, 2, 1]
    X, y = T @ random.normal(size=(3, 15)) + random.normal(0, 0.05, (40, 15)), T.sum(axis=1)
    assert table(sheet.CrossValPCA(X, 8, 1))["PRESS"].argmin() == 3
    assert sheet.SelectPLS(X, y, 8, 1, 1) == sheet.SelectPCR(X, y, 8, 1, 1) == [[3]]


def test_jackknife_agrees_with_refits_by_scikit_learn():
    X, Y = simulated(12, 5)
    full = PLSRegression(2).fit(X, Y).coef_[0]
    parts = np.array([PLSRegression(2).fit(X[rows], Y[rows]).coef_[0] for rows, _ in LeaveOneOut().split(X)])
    found, error = (
        table(sheet.JackknifePLS(X, Y, 2, 3, 3)),
        np.sqrt(((parts - full) ** 2).sum(axis=0) * 11 / 12),
    )
    assert_allclose(found["SE"], error)
    assert_allclose(found["Upper"] - full, 2.200985 * error, rtol=1e-6)


def test_permutation_tells_signal_from_noise_and_ipls_finds_it():
    X, Y = simulated(30, 9)
    assert table(sheet.PermutationPLS(X, Y, 3, 1, 1, 5, 19))["p"] == [0.05]
    noise = np.random.default_rng(1).normal(size=(30, 8))
    assert table(sheet.PermutationPLS(X, noise, 2, 1, 1, 5, 19))["p"].mean() > 0.25
    found = table(sheet.IntervalSearchPLS(X, Y, 3, 1, 1, 3))
    assert (list(found["From"]), list(found["To"]), found["RMSECV"].argmin()) == (
        [1, 4, 7, 1],
        [3, 6, 9, 9],
        0,
    )
