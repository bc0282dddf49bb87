import numpy as np
from numpy.testing import assert_allclose
from scipy import optimize, special, stats
from statsmodels.datasets import spector

from chemometrics import sheet
from tests.support import assert_refused, table

# Bliss's beetles, with the fit that Dobson's "An Introduction to Generalized Linear Models" gives.
DOSE = np.array([1.6907, 1.7242, 1.7552, 1.7842, 1.8113, 1.8369, 1.8610, 1.8839])
EXPOSED, KILLED = np.array([59, 60, 62, 56, 63, 59, 62, 60]), np.array([6, 13, 18, 28, 52, 53, 61, 60])


def test_the_beetles():
    found = table(sheet.RegressLogistic(DOSE, KILLED, EXPOSED))
    assert_allclose([found["Coef"], found["SE"]], [[-60.72, 34.27], [5.18, 2.91]], atol=0.005)
    summary = dict(sheet.RegressLogisticStats(DOSE, KILLED, EXPOSED))
    assert_allclose(
        [summary[name] for name in ("Deviance", "NullDeviance", "Pearson")],
        [11.23, 284.20, 10.03],
        atol=0.005,
    )
    assert_allclose(summary["AdjPercent"], 100 * (284.202 - 11.232 - 4) / 284.202, atol=1e-3)
    assert_allclose(table(sheet.RegressLogistic(DOSE, KILLED / EXPOSED, EXPOSED))["Coef"], found["Coef"])
    outcomes = np.concatenate([np.arange(n) < k for n, k in zip(EXPOSED, KILLED, strict=True)]) * 1.0
    one_by_one = table(sheet.RegressLogistic(DOSE.repeat(EXPOSED), outcomes))
    for column in ("Coef", "SE", "ChiSq"):
        assert_allclose(one_by_one[column], found[column], rtol=1e-8)


def test_spector_and_mazzeo_as_in_greene_and_by_direct_maximisation():
    data = spector.load_pandas()
    X, y = data.exog.to_numpy(), data.endog.to_numpy()
    found = table(sheet.RegressLogistic(X, y))
    assert_allclose(found["Coef"], [-13.021, 2.826, 0.095, 2.379], atol=5e-4)
    assert_allclose(found["SE"], [4.931, 1.263, 0.142, 1.065], atol=5e-4)

    def deviance(A):
        return optimize.minimize(lambda b: 2 * np.logaddexp(0, (1 - 2 * y) * (A @ b)).sum(), A[0] * 0).fun

    A = np.column_stack([np.ones(32), X])
    rises = np.array([deviance(np.delete(A, term, axis=1)) - deviance(A) for term in range(4)])
    assert_allclose(found["ChiSq"], rises, rtol=1e-6)
    assert_allclose(found["pChiSq"], stats.chi2.sf(rises, 1), rtol=1e-5)
    assert_allclose(dict(sheet.RegressLogisticStats(X, y, None, False))["Deviance"], deviance(X), rtol=1e-8)
    for moved in (X * 1e-9, X + 1e6):
        assert_allclose(table(sheet.RegressLogistic(moved, y))["t"][1:], found["t"][1:], rtol=1e-6)


def test_two_groups_have_a_closed_form():
    found = table(sheet.RegressLogistic([0, 1], [10, 30], 40))
    assert_allclose([found["OddsRatio"][1], found["SE"][1] ** 2], [9, 2 / 10 + 2 / 30])
    predicted = table(sheet.PredictLogistic([0, 1], [10, 30], 1, 40))
    upper = special.expit(np.log(3) + stats.norm.ppf(0.975) * np.sqrt(1 / 10 + 1 / 30))
    assert_allclose([predicted["Predicted"], predicted["Upper"]], [[0.75], [upper]])


def test_weighted_least_squares():
    p = np.append(KILLED[:-1] / EXPOSED[:-1], 1 - 1 / 120)
    expected = np.polyfit(DOSE, np.log(p / (1 - p)), 1, w=np.sqrt(EXPOSED * p * (1 - p)))[::-1]
    assert_allclose(table(sheet.RegressLogistic(DOSE, KILLED, EXPOSED, None, None, "wls"))["Coef"], expected)


def test_separation_is_refused_but_a_far_point_is_not():
    assert_refused(sheet.RegressLogistic([1, 2, 3, 4], [0, 0, 1, 1]), "#NUM!", "Separation", "X1")
    assert_refused(sheet.RegressLogistic([1, 2, 3, 3, 4], [0, 0, 0, 1, 1]), "#NUM!", "Separation")
    X = [[1, 0], [2, 0], [3, 0], [4, 0], [2, 1], [3, 1]]
    assert_refused(sheet.RegressLogistic(X, [0, 1, 0, 1, 1, 1]), "#NUM!", "along X2,")
    assert_refused(
        sheet.RegressLogistic([[5, 1], [1, 2], [4, 3], [2, 4]], [0, 0, 1, 1]), "#NUM!", "along X2,"
    )
    near = table(sheet.RegressLogistic([1, 2, 3, 4], [0, 1, 0, 1]))
    far = table(sheet.RegressLogistic([1, 2, 3, 4, 500], [0, 1, 0, 1, 1]))
    assert_allclose([far["Coef"], far["SE"]], [near["Coef"], near["SE"]], rtol=1e-7)
    assert_refused(sheet.RegressLogistic([1, 2, 3], [0, 2, 1]), "#VALUE!", "row 2", "Trials")
    assert_refused(sheet.RegressLogistic([1, 2, 3], [1, 1, 1]), "#NUM!", "one outcome")
