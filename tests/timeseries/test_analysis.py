"""Correlograms, the periodogram, runs and Box-Cox against their definitions and other programs."""

import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from statsmodels.sandbox.stats.runs import runstest_1samp
from statsmodels.stats.diagnostic import acorr_ljungbox

from chemometrics import sheet
from chemometrics.timeseries.runs import runs_tests
from tests.support import assert_refused, table, values

Y = np.random.default_rng(1).lognormal(1, 0.6, 40)


@pytest.mark.parametrize("given", [Y, Y * 1e-9, Y + 1e6])
def test_autocorrelation(given):
    e = Y - Y.mean()
    r = np.array([e[:-k] @ e[k:] for k in range(1, 40)]) / (e @ e)
    result = table(sheet.AutoCorr(given, 39))
    assert_allclose(result["Value"], r, atol=1e-9)
    assert_allclose(result["SE"][[0, 2]] ** 2 * 40, [1, 1 + 2 * r[:2] @ r[:2]])
    assert_allclose(np.column_stack([result["Q"], result["p"]]), acorr_ljungbox(Y, 39))


def test_partial_autocorrelation_stays_within_one():
    result = table(sheet.PartialAutoCorr([[2, 4, 0, 5, 0, 4, 1, 2]], 3))
    assert_allclose(result["Value"], [-0.884804, -0.422350, 0.266939], atol=5e-7)


def test_y_follows_x_at_a_positive_lag():
    x, y = stats.zscore(Y[2:]), stats.zscore(Y[:-2])
    result = table(sheet.CrossCorr(Y[2:], Y[:-2], 3))
    assert result["Lag"][result["Value"].argmax()] == 2
    assert_allclose(result["Value"][[2, 5]], [x[1:] @ y[:-1] / 38, x[:-2] @ y[2:] / 38])


@pytest.mark.parametrize("n", [39, 40])
def test_periodogram(n):
    wave = table(sheet.Periodogram(7 + 3 * np.sin(2 * np.pi * 5 * np.arange(n) / n + 1)))
    assert_allclose([wave["Ordinate"][4], wave["Period"][4]], [n / 2 * 9, n / 5])
    assert_allclose(wave["Integrated"][3:5], [0, 1], atol=1e-12)
    assert table(sheet.Periodogram(Y[:n]))["Ordinate"].sum() == pytest.approx(n * Y[:n].var())


def test_runs_have_the_moments_of_all_permutations():
    for results in zip(*map(runs_tests, itertools.permutations(range(6))), strict=True):
        counts = [runs.observed for runs in results]
        assert_allclose([results[0].expected, results[0].variance], [np.mean(counts), np.var(counts)])
    walk = (Y - Y.mean()).cumsum()
    result = table(sheet.RunsTest(walk))
    assert_allclose([result["z"][0], result["p"][0]], runstest_1samp(walk, "median"))


def test_box_cox():
    assert_allclose(values(sheet.BoxCox([[0, 3, 15]], 0.5, 1)).ravel(), [0, 4, 12])
    assert_allclose(values(sheet.BoxCox([[1, 4, 16]], 0)).ravel(), 4 * np.log([1, 4, 16]))
    _, power, limits = stats.boxcox(Y, alpha=0.1)
    for factor in (1, 1e-9):
        assert_allclose(values(sheet.BoxCoxPower(Y * factor, 0, 0.1)[1:])[0], [power, *limits], atol=1e-6)
    assert_allclose(values(sheet.BoxCox(Y)), values(sheet.BoxCox(Y, power)), rtol=1e-6)


def test_refusals():
    for function in (sheet.AutoCorr, sheet.PartialAutoCorr, sheet.Periodogram, sheet.RunsTest, sheet.BoxCox):
        assert_refused(function([[100.1] * 9]), "#NUM!", "Y is constant")
    assert_refused(sheet.AutoCorr(Y, 40), "#VALUE!", "Lags", "39")
    assert_refused(sheet.BoxCox([[1, 0, 2]], 1), "#VALUE!", "value 2 is 0", "Shift")
    assert_refused(sheet.BoxCox(Y * 1e6, -3), "#NUM!", "rounding")
    assert_refused(sheet.BoxCoxPower(Y + 1000), "#NUM!", "No power")
