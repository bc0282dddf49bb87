"""The automatic calibration's functions, beside a search that is written out plainly."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from chemometrics import sheet
from chemometrics.averaging import calibration, data, process
from chemometrics.averaging.data import Data
from chemometrics.core.progress import Stopped, watching
from chemometrics.functions import (
    CrossValAuto,
    CVPredictAuto,
    IntervalAuto,
    MembersAuto,
    PredictAuto,
    PredictGP,
    Preprocess,
)
from tests.averaging import plain
from tests.studies.models.simulated import pls, rmse
from tests.support import assert_refused

ALL_X, ALL_Y = plain.spectra(28)
X, Y, NEW = ALL_X[:22], ALL_Y[:22], ALL_X[22:]
CURVATURES = {"full": (0, 0.01, 0.1), "linear": (0,)}


@pytest.mark.parametrize("method", CURVATURES)
def test_the_members_and_their_mean(method):
    members, expected = plain.average(
        plain.kernels(ALL_X, 22, CURVATURES[method]), Y, range(22), range(22, 28)
    )
    assert len(members) > 3
    found = list(zip(*MembersAuto(X, Y, method).values(), strict=True))
    assert [row[:-1] for row in found] == [row[:-1] for row in members]
    assert_allclose([row[-1] for row in found], [row[-1] for row in members], rtol=1e-8)
    assert_allclose(np.ravel(PredictAuto(X, Y, NEW, method)), expected, rtol=1e-7)


def test_the_members_can_be_made_by_hand():
    by_hand = []
    for steps, window, first, last, mode, curvature, ridge in zip(*MembersAuto(X, Y).values(), strict=True):
        rows = Preprocess(ALL_X[:, int(first) - 1 : int(last)], steps, Window=window)
        by_hand.append(PredictGP(rows[:22], Y, curvature, mode, rows[22:], ridge))
    assert_allclose(PredictAuto(X, Y, NEW), np.mean(by_hand, axis=0), rtol=1e-8)


@pytest.mark.parametrize(("folds", "method"), [(3, "full"), (None, "linear"), (["a"] * 20 + ["b", "c"], "")])
def test_each_fold_is_predicted_by_a_search_without_it(folds, method):
    if not method:
        assert_refused(sheet.CVPredictAuto(X, Y[:, None], [folds]), "#VALUE!", "at least 3 samples")
        return
    all_kernels = list(plain.kernels(X, 22, CURVATURES[method]))
    found = np.ravel(CVPredictAuto(X, Y, folds, method))
    numbers = np.arange(22) % (folds or 22)
    for fold in range(3):
        kept, new = np.flatnonzero(numbers != fold), np.flatnonzero(numbers == fold)
        assert_allclose(found[new], plain.average(all_kernels, Y, kept, new)[1], rtol=1e-6)


@pytest.mark.parametrize("most_searched", [500, 12])
def test_a_folds_references_have_no_say_in_its_predictions(monkeypatch, most_searched):
    monkeypatch.setattr(data, "MOST_SEARCHED", most_searched)
    calibration.searches.clear()
    rank = np.argsort(np.argsort(Y))
    folds = np.where(rank >= 19, "top", rank % 3)
    spoilt = np.where(rank >= 19, 3 * Y, Y)  # their order stays, and with it the samples that are searched
    assert_allclose(
        CVPredictAuto(X, spoilt, folds)[rank >= 19], CVPredictAuto(X, Y, folds)[rank >= 19], rtol=1e-6
    )
    calibration.searches.clear()


def test_scans_stay_together_so_that_noise_predicts_nothing():
    rows = np.arange(22).repeat(3)
    scans = X[rows] + np.random.default_rng(1).normal(0, 0.0005, (66, 50))
    noise = np.random.default_rng(2).normal(size=22)[rows]
    assert CrossValAuto(scans, noise)["Q2"][0] > 0.9  # as if they were different samples
    for folds in (None, 5):
        assert CrossValAuto(scans, noise, folds, Samples=rows)["Q2"][0] < 0.2
    assert CrossValAuto(scans, noise, rows)["Q2"][0] < 0.2


def test_the_table_of_errors_has_a_row_a_response():
    both = np.column_stack([Y, np.log(Y)])
    table = CrossValAuto(X, both, 4)
    assert_allclose(table["RMSECV"], [rmse(errors) for errors in (CVPredictAuto(X, both, 4) - both).T])
    assert_allclose(table["RMSEC"], [rmse(errors) for errors in (PredictAuto(X, both) - both).T])
    assert_allclose(PredictAuto(X, both, NEW)[:, 1:], np.reshape(PredictAuto(X, np.log(Y), NEW), (-1, 1)))


@pytest.mark.parametrize(
    ("x_unit", "x_zero", "y_unit", "y_zero"), [(1e-9, 0, 1e9, 0), (1e7, 0, -1, 1e6), (1, 1e4, 1, 0)]
)
def test_no_unit_changes_the_result(x_unit, x_zero, y_unit, y_zero):
    before = IntervalAuto(X, Y, NEW)
    after = IntervalAuto(X * x_unit + x_zero, Y * y_unit + y_zero, NEW * x_unit + x_zero)
    assert_allclose((after["Predicted"] - y_zero) / y_unit, before["Predicted"], rtol=1e-5)
    assert_allclose([after["SE"] / abs(y_unit), after["Unlike"]], [before["SE"], before["Unlike"]], rtol=1e-4)


@pytest.mark.parametrize("most", [500, 14])
def test_nor_does_the_order_of_the_rows(monkeypatch, most):
    monkeypatch.setattr(data, "MOST_SEARCHED", most)
    monkeypatch.setattr(process, "MOST_LANDMARKS", most)
    calibration.searches.clear()
    assert_allclose(PredictAuto(X[::-1], Y[::-1], NEW), PredictAuto(X, Y, NEW), rtol=1e-6)
    calibration.searches.clear()


def test_intervals_cover_new_samples_and_few_of_those_are_unlike():
    covered, unlike = [], []
    for seed in range(8):
        rows, y = plain.spectra(240, seed, columns=30)
        found = IntervalAuto(rows[:40], y[:40], rows[40:])
        assert_allclose(found["Upper"] - found["Predicted"], stats.t.ppf(0.975, 39) * found["SE"])
        covered.append((found["Lower"] < y[40:]) & (y[40:] < found["Upper"]))
        unlike.append(found["Unlike"] > 1)
    assert 0.92 < np.mean(covered) < 0.98
    assert 0.02 < np.mean(unlike) < 0.15


def test_a_few_narrow_bands_in_noise_are_not_drowned_by_autoscaling():
    random = np.random.default_rng(4)
    amounts = random.uniform(0, 1, (160, 3))
    bands = np.exp(-0.5 * ((np.arange(400) - [[100], [104], [300]]) / 2) ** 2)
    rows = amounts @ bands + random.normal(0, 0.02, (160, 400))
    y = amounts[:, 0]
    by_pls = rmse(pls(rows[:60], y[:60]).predict(rows[60:]) - y[60:])
    assert rmse(np.ravel(PredictAuto(rows[:60], y[:60], rows[60:])) - y[60:]) < 1.2 * by_pls


def test_other_data_get_one_member_and_no_step():
    random = np.random.default_rng(5)
    rows = random.uniform(-1, 1, (150, 12))
    y = np.sin(3 * rows[:, 0]) + rows[:, 1] * rows[:, 2]
    members = MembersAuto(rows, y)
    assert (members["Steps"], list(members["To"]), members["Curvature"][0] > 0) == (["none"], [12], True)
    assert_allclose(PredictAuto(rows * np.arange(1, 13), y), PredictAuto(rows, y), atol=1e-6)
    assert len(MembersAuto(rows, y, Axis=1)["Steps"]) > 1
    assert len(MembersAuto(X, Y, Axis=0)["Steps"]) == 1
    assert len(MembersAuto(X[:, 5:45], Y)["Steps"]) > 1  # their neighbours correlate


def test_flat_stretches_and_gaps_in_the_axis_do_no_harm():
    rows = np.column_stack([ALL_X, np.ones((28, 40)) * ALL_X[:, :1]])
    axis = np.r_[np.arange(50), 80, 81, np.arange(120, 158)]  # a band too narrow for a second derivative
    for given in (1, axis):
        found = IntervalAuto(rows[:22], Y, rows[22:], Axis=given)
        assert rmse(found["Predicted"] - ALL_Y[22:]) < 0.1 * Y.std()
        assert np.median(found["Unlike"]) < 1


def test_a_flat_new_row_spoils_no_other():
    rows = sheet.PredictAuto(X, Y[:, None], np.vstack([NEW[:1], np.zeros(50)]))
    assert rows[0][0] == pytest.approx(np.ravel(PredictAuto(X, Y, NEW))[0])
    assert "flat" in rows[1][0].message


def test_what_it_refuses():
    assert_refused(sheet.PredictAuto(X[:4], Y[:4, None]), "#VALUE!", "at least 5 samples")
    assert_refused(sheet.PredictAuto(np.ones((8, 60)), Y[:8, None]), "#NUM!", "X has no variation")
    assert_refused(
        sheet.PredictAuto(X, Y[:, None], None, None, None, [[1, 2]]), "#VALUE!", "Axis must have 50"
    )
    many = np.random.default_rng(0).normal(size=(20_001, 2))
    assert_refused(sheet.PredictAuto(many, many[:, :1]), "#NUM!", "at most 20,000 rows")


def test_a_search_tells_of_its_progress_can_be_stopped_and_is_remembered():
    def stop(step):
        raise Stopped("Enough.")

    calibration.searches.clear()
    with watching(stop):
        assert_refused(sheet.IntervalAuto(X, Y[:, None], NEW), "#NUM!", "Enough.")
    steps = []
    with watching(steps.append):
        IntervalAuto(X, Y, NEW)
    assert steps[0].endswith("1 of 52")
    with watching(stop):
        assert len(IntervalAuto(X, Y, NEW[:2], 0.1)["SE"]) == 2


def test_the_rivals_are_pls_on_the_same_folds():
    folds = np.arange(22) % 4
    squares = {}
    for (steps, window, first, last, mode), rows in plain.views(X):
        for count in range(1, 16 if mode == 3 else 0):
            errors = np.empty(22)
            for fold in range(4):
                model = pls(rows[folds != fold], Y[folds != fold], min(count, np.sum(folds != fold) - 1))
                errors[folds == fold] = model.predict(rows[folds == fold]) - Y[folds == fold]
            squares[steps, window, first, last, count] = errors**2
    found = calibration.compare(Data(X, Y, np.arange(50.0), np.arange(22)), 4)
    best = min(squares, key=lambda key: squares[key].sum())
    view = found.best.view
    assert (
        "+".join(view.steps) or "none",
        view.window,
        view.start + 1,
        view.stop,
        found.best.components,
    ) == best
    assert found.best.rmsecv == pytest.approx(np.sqrt(squares[best].mean()))
    assert found.plain.rmsecv == pytest.approx(
        np.sqrt(squares["none", 11, 1, 50, found.plain.components].mean())
    )
    anew = [
        min(squares.values(), key=lambda one: one[folds != fold].sum())[folds == fold] for fold in range(4)
    ]
    assert found.error_of_best == pytest.approx(np.sqrt(np.concatenate(anew).mean()))
