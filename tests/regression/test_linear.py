from itertools import combinations

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from chemometrics import sheet
from tests.support import D1_X, D1_Y, assert_refused, table, values

random = np.random.default_rng(1)
X, W = random.normal(3, 1, (14, 4)), random.uniform(0.5, 3, 14)
Y = X @ [1, -2, 0, 0.5] + random.normal(9, 1, 14)


def normal_equations(X, y, w, intercept=True):
    A = np.column_stack([np.ones(len(X)), X]) if intercept else X
    inverse = np.linalg.inv(A.T * w @ A)
    b = inverse @ (A.T * w) @ y
    return A, b, inverse, w @ (y - A @ b) ** 2 / (len(y) - len(b))


@pytest.mark.parametrize("intercept", [True, False])
def test_weighted_fit_and_predictions_agree_with_the_normal_equations(intercept):
    A, b, inverse, variance = normal_equations(X, Y, W, intercept)
    df, se, e = 14 - len(b), np.sqrt(variance * np.diag(inverse)), Y - A @ b
    found = table(sheet.Regress(X, Y, W, intercept, 0.1))
    assert_allclose([found["Coef"], found["SE"]], [b, se], rtol=1e-9)
    assert_allclose(found["p"], 2 * stats.t.sf(abs(b / se), df), rtol=1e-8)
    assert_allclose(found["Upper"], b + stats.t.ppf(0.95, df) * se, rtol=1e-9)
    predicted = table(sheet.PredictMLR(X, Y, None, W, intercept))
    mean_variance = variance * np.diag(A @ inverse @ A.T)
    assert_allclose(predicted["SEMean"] ** 2, mean_variance)
    assert_allclose(
        predicted["Lower"], A @ b - stats.t.ppf(0.975, df) * np.sqrt(mean_variance + variance / W)
    )
    summary = dict(sheet.RegressStats(X, Y, W, intercept))
    total = W @ (Y - intercept * np.average(Y, weights=W)) ** 2
    assert_allclose(summary["AdjR2"], 1 - variance / (total / (14 - intercept)))
    assert_allclose(summary["F"], (total - variance * df) / 4 / variance)
    assert_allclose([summary["MAE"], summary["MPE"]], np.array([abs(e), 100 * e / Y]) @ W / W.sum())


def test_diagnostics_agree_with_leaving_each_sample_out():
    found, (A, b, inverse, variance) = table(sheet.RegressDiagnostics(X, Y, W)), normal_equations(X, Y, W)
    distances = table(sheet.RegressDiagnostics(X, Y))["Mahalanobis"]
    for i in range(14):
        rest = np.arange(14) != i
        _, b_i, inverse_i, variance_i = normal_equations(X[rest], Y[rest], W[rest])
        t = (Y[i] - A[i] @ b_i) / np.sqrt(variance_i * (1 / W[i] + A[i] @ inverse_i @ A[i]))
        assert_allclose(found["Studentized"][i], t)
        assert_allclose(found["DFITS"][i], A[i] @ (b - b_i) / np.sqrt(variance_i * A[i] @ inverse @ A[i]))
        assert_allclose(found["Cook"][i], W @ (A @ (b - b_i)) ** 2 / 5 / variance)
        away = X[i] - X[rest].mean(axis=0)
        assert_allclose(distances[i], away @ np.linalg.solve(np.cov(X[rest].T), away))


def test_inflation_condition_and_durbin_watson():
    r, summary = np.corrcoef(X.T), dict(sheet.RegressStats(X, Y))
    assert_allclose(table(sheet.Regress(X, Y))["VIF"][1:], np.diag(np.linalg.inv(r)))
    assert_allclose(summary["Condition"] ** 2, np.linalg.cond(r))
    line = dict(sheet.RegressStats([[1, 2, 3, 4, 5]], [[1, 3, 2, 5, 4]]))
    assert_allclose(line["DurbinWatson"], (1.44 + 3.24 + 4.84 + 3.24) / 3.6)


def test_pitfalls():
    exact = table(sheet.Regress(D1_X, np.array(D1_Y)))
    assert_allclose(exact["Coef"], [5, 2, 0.1], rtol=1e-14)
    assert "exact" in exact["t"][0].message
    found = table(sheet.PredictMLR([[1, 2, 3, 4, 5]], [[1, 3, 2, 5, 4]], 6))
    assert_allclose([found["Predicted"], found["Upper"]], [[5.4], [5.4 + 5.051977]], atol=1e-6)
    t = table(sheet.Regress(X, Y))["t"][1:]
    for moved in (sheet.Regress(X * 1e-9, Y * 1e-9), sheet.Regress(X + 1e6, Y + 1e6)):
        assert_allclose(table(moved)["t"][1:], t, rtol=1e-7)


def test_refusals_name_the_cause():
    shifted = X + 1e6
    dependent = np.column_stack([shifted, shifted[:, 0] - shifted[:, 2]])
    assert_refused(sheet.Regress(dependent, Y), "#NUM!", "X5 is collinear with X1, X3:")
    assert_refused(sheet.Regress(np.column_stack([X, np.full(14, 100.1)]), Y), "#NUM!", "X5 is constant")
    assert_refused(sheet.Regress(X[:5], Y[:5]), "#NUM!", "Add rows")
    assert_refused(sheet.Regress(X, Y, W * 0), "#VALUE!", "Weights")
    assert_refused(sheet.InversePredict([[1, 2, 3, 4]], [[1, 3, 3, 1]], 2), "#NUM!", "slope")
    assert "NewWeights" in table(sheet.PredictMLR(X, Y, X[:1], W))["Lower"][0].message


def test_inverse_prediction_agrees_with_the_textbook_formula():
    x, y, new = np.arange(0, 13, 2), np.array([2.1, 5.0, 9.0, 12.6, 17.3, 21.0, 24.7]), np.array([2.9, 30])
    slope, offset = np.polyfit(x, y, 1)
    s = np.sqrt(np.sum((y - offset - slope * x) ** 2) / 5)
    found = table(sheet.InversePredict(x, y, new, None, None, None, 4))
    assert_allclose(found["Predicted"], (new - offset) / slope)
    assert_allclose(found["SE"], s / slope * np.sqrt(1 / 4 + 1 / 7 + (new - y.mean()) ** 2 / slope**2 / 112))
    assert list(found["Extrapolated"]) == [False, True]


def test_ridge_solves_the_penalised_equations():
    r = np.corrcoef(X.T, Y)
    inverse = np.linalg.inv(r[:4, :4] + 0.3 * np.eye(4))
    slopes = inverse @ r[4, :4] * Y.std() / X.std(axis=0)
    _, r2, _, intercept, *found = sheet.RegressRidge(X, Y, 0.3)[1]
    assert_allclose([intercept, *found], [Y.mean() - X.mean(axis=0) @ slopes, *slopes])
    assert_allclose(r2, 1 - np.var(Y - X @ slopes) / Y.var())
    assert_allclose(sheet.RegressRidge(X, Y, 0.3, "vif")[1][3:], np.diag(inverse @ r[:4, :4] @ inverse))


def test_subsets_agree_with_fitting_each():
    X = np.random.default_rng(2).normal(size=(30, 14))
    y, w = X[:, :13].sum(axis=1) + np.sin(np.arange(30)), np.ones(30)
    found, full = table(sheet.RegressSubsets(X, y, 1)), normal_equations(X, y, w)[3]
    for size in (1, 2, 12):
        variance, best = min((normal_equations(X[:, c], y, w)[3], c) for c in combinations(range(14), size))
        assert found["Variables"][size - 1] == " ".join(f"X{j + 1}" for j in best)
        assert_allclose(found["Cp"][size - 1], variance * (29 - size) / full - 28 + 2 * size)


def test_describe():
    column = [[1], [None], [2], [3], [10]]
    sd = (50 / 3) ** 0.5
    expected = [4, 1, 4, sd, sd / 2, 25 * sd, 45 / 12.5**1.5, 348.5 / 12.5**2 - 3, 1, 1, 2, 3, 10]
    assert_allclose(sheet.Describe(column)[1][1:], expected)
    assert_allclose(sheet.Describe(column, "interpolated")[1][-4:-1], [1.75, 2.5, 4.75])
    assert table(sheet.Describe([[100.1]] * 3))["SD"] == 0


def test_correlations():
    assert_allclose(values(sheet.Correlations(X * 1e-50)), np.corrcoef(X.T))
    assert_allclose(values(sheet.Correlations(X.round(), "spearman")), stats.spearmanr(X.round())[0])
    (_, a, b), (_, _, c), _ = np.corrcoef(X[:, :3].T)
    assert_allclose(
        sheet.Correlations(X[:, :3], "partial")[0][1], (a - b * c) / np.sqrt((1 - b * b) * (1 - c * c))
    )
    assert "constant" in sheet.Correlations([[1, 7], [2, 7]])[0][1].message


def test_histogram_puts_a_reading_on_an_edge_in_the_upper_bin():
    readings = [0.1, 0.3, 0.3, 0.6, 0.7, 1.0, None]
    found = table(sheet.Histogram(readings, 10, 0, 0.5))
    assert list(found["Count"]) == [0, 1, 0, 2, 0, 0, 1, 1, 0, 1]
    normal = stats.norm(np.mean(readings[:6]), np.std(readings[:6], ddof=1))
    assert_allclose(found["Normal"], 6 * np.diff(normal.cdf(np.linspace(0, 1, 11))))


def test_a_polynomial_is_the_regression_on_its_powers():
    x = X[:, 0]
    found, expected = sheet.RegressPolynomial(x, Y, 3, W), sheet.Regress(x[:, None] ** [1, 2, 3], Y, W)
    assert [row[0] for row in found[1:]] == ["Intercept", "X", "X^2", "X^3"]
    assert_allclose([row[1:] for row in found[2:]], [row[1:] for row in expected[2:]], rtol=1e-9)
    assert_allclose(found[1][1:7], expected[1][1:7], rtol=1e-9)
    assert_refused(sheet.RegressPolynomial([1, 1, 2, 2], [1, 2, 3, 4], 2), "#NUM!", "3 different values")


def test_warnings_agree_with_leaving_each_sample_out():
    A, b, inverse, variance = normal_equations(X, Y, np.ones(14))
    refits = [np.linalg.lstsq(np.delete(A, i, 0), np.delete(Y, i), rcond=None)[0] for i in range(14)]
    e, v = Y - A @ b, Y - np.sum(A * refits, axis=1)
    r = np.corrcoef([Y, Y - e, Y - v])[0]
    expected = {
        "C1": np.diag(A @ inverse @ A.T) * 14 / 5,
        "C3": r[1] / r[2],
        "C4": np.linalg.cond(np.corrcoef(X.T)) ** 0.5,
        "C5": variance / np.mean(v**2),
        "C7": r[2] / r[1],
        "C8": abs(e) / variance**0.5,
        "C14": abs(v) / np.mean(v**2) ** 0.5,
    }
    found = sheet.OutliersMLR(X, Y, [0, 0, 0, 0, 9, 9, 0, 0, 0, 0, 0, 9, 0, 0])
    assert not {"C2", "C6"} & {row[1] for row in found}
    for constant, value in expected.items():
        assert_allclose([row[5] for row in found if row[1] == constant], value)


@pytest.mark.parametrize("kind", [np.array, list])
def test_a_flat_series_too_long_for_a_row_is_a_column(kind):
    x = np.arange(20_000.0)
    assert_allclose(table(sheet.Regress(kind(x), kind(3 + 2 * x)))["Coef"], [3, 2])


@pytest.mark.parametrize("closeness", [1, 0.1, 1e-3, 1e-6])
def test_tall_data_agree_with_the_svd_however_collinear(closeness):
    tall = np.random.default_rng(3).normal(size=(9000, 3))
    tall[:, 2] = tall[:, 1] + closeness * tall[:, 2]
    y, A = tall.sum(axis=1) + np.sin(np.arange(9000)), np.column_stack([np.ones(9000), tall])
    assert_allclose(table(sheet.Regress(tall, y))["Coef"], np.linalg.lstsq(A, y, rcond=None)[0], rtol=1e-7)
    leverage = (np.linalg.svd(A, full_matrices=False)[0] ** 2).sum(axis=1)
    assert_allclose(table(sheet.RegressDiagnostics(tall, y))["Leverage"], leverage, rtol=1e-7)
