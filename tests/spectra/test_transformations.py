import numpy as np
import pytest
from numpy.polynomial import Polynomial
from numpy.testing import assert_allclose
from scipy.signal import savgol_filter

from chemometrics import sheet
from tests.support import assert_refused, data_matrix, values

AXIS = np.linspace(0, 1, 301)
BANDS = np.exp(-(((AXIS - [[0.3], [0.6]]) / 0.05) ** 2))


@pytest.mark.parametrize(("window", "order"), [(5, 2), (11, 4), (201, 8)])
@pytest.mark.parametrize("axis", [AXIS, 2 - AXIS - AXIS**2], ids=["even", "uneven and falling"])
def test_savgol_is_exact_on_polynomials(window, order, axis):
    curve = Polynomial(np.arange(1, order + 2))
    for derivative in range(3):
        expected = curve.deriv(derivative)(axis)
        found = values(sheet.SavGol([curve(axis)], window, order, derivative, axis))[0]
        assert_allclose(found, expected, rtol=1e-8)


def test_savgol_agrees_with_scipy_and_refuses_an_even_window():
    assert_allclose(values(sheet.SavGol(BANDS, 9, 3, 1, 0.5)), savgol_filter(BANDS, 9, 3, 1, 0.5), atol=1e-12)
    assert_refused(sheet.SavGol(BANDS, 4), "#VALUE!", "odd")


@pytest.mark.parametrize(
    ("name", "arguments", "expected"),
    [
        ("SavGol", ([0, 1, 4, 9, 16, 25, 36], 5, 2, 1), [0, 2, 4, 6, 8, 10, 12]),
        ("SavGol", ([10, 8, 6, 4, 2], 3, 1, 1, [10, 8, 6, 4, 2]), [1] * 5),
        ("SmoothAverage", ([1, 2, 6, 1, 5], 3), [1, 3, 3, 4, 5]),
        ("MSC", ([1, 2, 4], [5, 7, 11]), [1, 2, 4]),
        ("MSC", ([1, 2, 4], [5, 7, 11], "offset"), [2, 4, 8]),
        ("MSC", ([1, 2, 4], [5, 7, 11], "amplification"), [2.5, 3.5, 5.5]),
        ("EMSC", (BANDS[0], 3 * BANDS[0] + 1 - AXIS**2), BANDS[0]),
        ("SNV", ([2, 4, 6],), [-1, 0, 1]),
        ("Detrend", ([0, 1, 5], 1), [0.5, -1, 0.5]),
        *[
            ("NormalizeRows", ([3, -4], method), [3 / size, -4 / size])
            for method, size in {"mean": 0.5, "max": 4, "range": 7, "area": 7, "length": 5}.items()
        ],
        ("ToAbsorbance", ([0.01, 1],), [2, 0]),
        ("ToReflectance", ([2, 0],), [0.01, 1]),
        ("KubelkaMunk", ([0.5, 1],), [0.25, 0]),
        ("Resample", ([30, 20, 0], [3, 2, 1], [1.5, 3]), [10, 30]),
        ("Baseline", ([1, 2, 9, 4, 5], "rubberband"), [0, 0, 6, 0, 0]),
    ],
)
def test_values_worked_by_hand(name, arguments, expected):
    assert_allclose(values(getattr(sheet, name)(*arguments))[0], expected, atol=1e-12)


def test_an_error_stays_in_the_cells_it_affects():
    for function in (sheet.SNV, sheet.MSC):
        good, flat = function([[1, 2, 4], [100.1] * 3])
        assert (type(good[0]), flat[0].code) == (float, "#NUM!")
    assert list(map(str, sheet.ToAbsorbance([0.1, 0])[0])) == ["1.0", "#NUM!"]


@pytest.mark.parametrize("method", ["arpls", "asls"])
@pytest.mark.parametrize("unit", [1, 1e-9])
def test_a_baseline_is_removed(method, unit):
    noisy = BANDS[0] + 3 + 2 * AXIS + np.random.default_rng(0).normal(0, 0.002, 301)
    assert_allclose(values(sheet.Baseline(noisy * unit, method, 1e7))[0] / unit, BANDS[0], atol=0.03)


def test_noise_has_the_size_asked_for():
    assert_allclose(values(sheet.AddNoise(np.full((100, 100), 10.0), 3, 0.4)).std(), 0.5, rtol=0.03)


@pytest.mark.parametrize("constraints", ["nonnegative", "closure", "unimodal", "closure+unimodal"])
def test_curve_resolution_recovers_a_reaction(constraints):
    C = np.column_stack([np.linspace(1, 0, 12), np.linspace(0, 1, 12)])
    scale = 1 if "closure" in constraints else np.linalg.norm(BANDS[0])
    assert_allclose(values(sheet.ConcentrationsMCR(C @ BANDS, 2, constraints)) / scale, C, atol=1e-6)
    assert_allclose(values(sheet.SpectraMCR(C @ BANDS, 2, constraints)) * scale, BANDS, atol=1e-6)


def test_kennard_stone_and_row_selection():
    assert sheet.KennardStone([[4], [0], [10], [7], [1]], 4) == [[2], [3], [1], [4]]
    assert sheet.MSelectRows([["a", 1], ["b", 2]], [2, 1]) == [["b", 2], ["a", 1]]


def test_transfer_undoes_a_gain_and_an_offset():
    X = np.random.default_rng(0).normal(size=(20, 9))
    assert_allclose(values(sheet.TransferPDS(X[2:], 2 * X[2:] + 1, 2 * X[:2] + 1)), X[:2])


def test_transfer_at_least_halves_the_error_on_corn():
    m5, mp5, Y = (
        data_matrix(f"chemometrics/corn_{name}.csv")
        for name in ("m5_spectra", "mp5_spectra", "property_values")
    )
    test = np.arange(80) % 4 == 0
    standards = values(sheet.KennardStone(m5[~test], 15)).ravel().astype(int) - 1
    moved = values(sheet.TransferPDS(m5[~test][standards], mp5[~test][standards], mp5[test]))
    # Oil hardly suffers from the change of instrument: its error on m5 itself is already about half.
    for y, gain in zip(Y.T, [2, 1, 2, 2], strict=True):
        before, after = (
            values(sheet.RMSEP(y[test], sheet.PredictPLS(m5[~test], y[~test], 10, 1, 1, x)))
            for x in (mp5[test], moved)
        )
        assert after < before / gain


def test_preprocess_takes_its_steps_in_turn_and_learns_only_from_x():
    X, new = np.split(np.random.default_rng(4).uniform(0.1, 0.9, (8, 15)), [6])
    reference = -np.log10(X).mean(axis=0)
    lines = [np.polyfit(reference, row, 1) for row in -np.log10(new)]
    corrected = [(row - offset) / slope for row, (slope, offset) in zip(-np.log10(new), lines, strict=True)]
    found = sheet.Preprocess(X, "Absorbance + msc, d2", new, 5, 2)
    assert_allclose(values(found), savgol_filter(corrected, 5, 2, 2, 2.0))
    assert_refused(sheet.Preprocess([[1, 2, 3], [4, 4, 4]], "snv"), "#NUM!", "row 2", "flat")
    assert_refused(sheet.Preprocess([[1, None, 3], [4, 5, 4]]), "#VALUE!", "column 2", "fill")
