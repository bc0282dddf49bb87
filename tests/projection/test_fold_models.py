"""Every fast route against plain refits, and steps that are learnt within each fold."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from chemometrics import sheet
from chemometrics.projection import fit_pca, fit_pcr, fit_pls
from chemometrics.projection.calibration import Regression
from chemometrics.projection.validation import fold_models
from chemometrics.projection.validation.cross_validation import left_out
from chemometrics.projection.validation.secular import downdated
from tests.support import assert_refused, data_matrix, slow_spectrum, table, values


def assert_as_refitted(X, Y, count, mode, fold_of, fit):
    residuals = np.empty_like(X)
    found = left_out(Regression(X, count, mode, Y, 1, fit), fold_of, residuals)
    for fold in np.unique(fold_of)[:: max(len(set(fold_of)) // 12, 1)]:
        out = fold_of == fold
        model = fit(X[~out], Y[~out], count, mode, 1)
        T, E = model.scores(X[out]), model.residuals(X[out])
        assert_allclose(found.predicted[:, out], model.predict_by_count(count, X[out]), 0, 1e-9 * Y.std())
        assert_allclose(
            found.t2[-1, out], (T**2 / (model.T**2).sum(axis=0)).sum(axis=1) * (len(model.T) - 1), 1e-9
        )
        assert_allclose(found.q[-1, out], (E**2).sum(axis=1), 1e-9)
        assert_allclose(residuals[out], E, 0, 1e-9 * np.linalg.norm(E))


@pytest.fixture
def no_refits(monkeypatch):
    monkeypatch.setattr(fold_models, "_as_block", lambda *_: pytest.fail("a fold was refitted"))


@pytest.mark.usefixtures("no_refits")
@pytest.mark.parametrize("shape", [(40, 90), (300, 12), (60, 40)])
@pytest.mark.parametrize("mode", range(5))
def test_each_route(shape, mode):
    (X, Y), rows = slow_spectrum(*shape), np.arange(shape[0])
    for fold_of in (rows, rows // 3, rows**2 % 7):
        for y in (Y, Y[:, :1]):
            assert_as_refitted(X, y, 6, mode, fold_of, fit_pls)
    if mode < 2:
        assert_as_refitted(X, Y, 6, mode, rows, fit_pcr)


@pytest.mark.usefixtures("no_refits")
@pytest.mark.parametrize(("fit", "mode"), [(fit_pls, 1), (fit_pls, 3), (fit_pcr, 1)])
def test_corn_and_tecator_with_20_components(fit, mode):
    meat, corn = data_matrix("chemometrics/tecator.csv"), data_matrix("chemometrics/corn_property_values.csv")
    for X, Y in ((meat[:, :100], meat[:, 101:102]), (data_matrix("chemometrics/corn_m5_spectra.csv"), corn)):
        assert_as_refitted(X, Y, 20, mode, np.arange(len(X)), fit)


def test_equal_eigenvalues_and_a_sample_at_the_centre_are_refitted():
    cube = values(sheet.DesignCCD(3, "face", 1))
    for X in (cube, cube * [1, 2, 3]):
        y = np.sin(np.arange(len(X)))[:, None]
        expected = [
            fit_pcr(np.delete(X, i, 0), np.delete(y, i), 2, 1, 1).predict(X[[i]])[0] for i in range(len(X))
        ]
        assert_allclose(values(sheet.CVPredictPCR(X, y, 2, 1, 1)), expected, atol=1e-12)


def test_the_secular_equation_against_eigh():
    d = 0.5 ** np.arange(12)
    Z = np.linalg.qr(np.random.default_rng(0).normal(size=(30, 12))).Q * np.sqrt(d)
    roots, vectors = downdated(d, Z, 12)
    for z, own, axes in zip(Z, roots, vectors, strict=True):
        expected, directions = np.linalg.eigh(np.diag(d) - np.outer(z, z))
        assert_allclose(own, expected[::-1], rtol=1e-10)
        assert_allclose(abs(axes), abs(directions.T[::-1]), atol=1e-10)


def test_pca_press_and_the_jackknife_from_rotated_folds():
    X, Y = slow_spectrum(30, 50)
    press, slopes = 0, []
    for i in range(30):
        model = fit_pca(np.delete(X, i, 0), 4, 1)
        e = X[i] - model.x_scaling.center
        press += sum(
            (e[j] - model.P[j] @ np.linalg.lstsq(np.delete(model.P, j, 0), np.delete(e, j), None)[0]) ** 2
            for j in range(50)
        )
        slopes.append(fit_pls(np.delete(X, i, 0), np.delete(Y, i, 0), 4, 1, 1).coefficients()[1:].T.ravel())
    assert_allclose(table(sheet.CrossValPCA(X, 4, 1))["PRESS"][-1], press, 1e-9)
    found = table(sheet.JackknifePLS(X, Y, 4, 1, 1))
    assert_allclose(found["SE"] ** 2, ((slopes - found["Coef"]) ** 2).sum(axis=0) * 29 / 30, 1e-9)


@pytest.mark.parametrize("steps", ["snv+d1", "msc", "d1+emsc", "fill+msc", "opls2", "osc", "posc", "fearn"])
def test_steps_are_learnt_without_the_fold(steps):
    X, Y = slow_spectrum(16, 12)
    X, y, axis = (X + np.sin(np.arange(12))).astype(object), Y[:, 0], np.arange(12.0) ** 1.2
    if "fill" in steps:
        X[2, 3] = X[5, 0] = None
    found = values(sheet.CVPredictPLS(X, y, 2, 1, 1, 4, steps, 5, axis))
    filters = {
        "opls2": (sheet.FilterOPLS, 2),
        "osc": (sheet.FilterOSC, 1),
        "posc": (sheet.FilterPOSC, 1),
        "fearn": (sheet.FilterFearn, 1),
    }
    for out in np.arange(16) % 4 == np.arange(4)[:, None]:
        if steps in filters:
            own, new = (
                filters[steps][0](X[~out], y[~out], filters[steps][1], 1, 1, rows) for rows in (None, X[out])
            )
        else:
            own, new = (sheet.Preprocess(X[~out], steps, rows, 5, axis) for rows in (None, X[out]))
        assert_allclose(found[out], values(sheet.PredictPLS(own, y[~out], 2, 1, 1, new)), 1e-8)


def test_a_filter_learnt_within_the_folds_finds_nothing_in_a_shuffled_y():
    X, Y = slow_spectrum(30, 200, power=0.7)
    y = np.random.default_rng(1).permutation(Y[:, 0])
    assert table(sheet.CrossValPLS(sheet.FilterOSC(X, y, 8, 1, 1), y, 3, 1, 1))["Q2"][-1] > 0.4
    assert table(sheet.CrossValPLS(X, y, 3, 1, 1, None, "osc8"))["Q2"][-1] < 0.1
    assert table(sheet.PermutationPLS(X, y, 3, 1, 1, 5, 19, 0, "osc8"))["p"][0] > 0.05
    assert_refused(sheet.Preprocess(X, "osc"), "#VALUE!", "needs a Y")
    assert_refused(
        sheet.CrossValPLS([[1, 2], [2, None], [3, 5]], [1, 2, 3]), "#VALUE!", "row 2, column 2", "fill"
    )
