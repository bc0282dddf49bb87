import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from sklearn.cross_decomposition import PLSRegression
from sklearn.decomposition import PCA

from chemometrics import sheet
from tests.support import data_matrix, data_rows, table, values

RANDOM = np.random.default_rng(0)
A, B = (
    RANDOM.normal(size=(15, 2)) @ RANDOM.normal(size=(2, 6)) + RANDOM.normal(at, 0.1, (15, 6))
    for at in (0, 2)
)
X, CLASSES = np.vstack([A, B]), ["a"] * 14 + [" A "] + [2] * 15


def test_oregano_parameters():
    x = data_matrix("chemometrics/oregano_train.csv", first_column=2)
    for method, expected in {
        "dd": {
            "q0": [0.715, 0.222, 0.138, 0.066, 0.043],
            "h0": [0.981, 1.962, 2.942, 3.923, 4.904],
            "Nh": [1, 1, 1, 1, 2],
            "Nq": [7, 4, 4, 3, 3],
        },
        "ddrobust": {"q0": [0.674, 0.198, 0.135, 0.059, 0.039], "Nh": [1, 4, 6, 6, 5], "Nq": [9, 7, 5, 4, 3]},
    }.items():
        found = [table(sheet.LimitsSIMCA(x, ["o"] * len(x), count, 1, None, method)) for count in range(1, 6)]
        for name, column in expected.items():
            assert_allclose([each[name][0] for each in found], column, atol=5e-4, rtol=0)


def test_people_parameters():
    x = data_matrix("chemometrics/people.csv", first_column=1)
    for method, statistic, count, scale, freedom in data_rows("chemometrics/people_expected_dd_params.csv")[
        1:
    ]:
        found = table(sheet.LimitsSIMCA(x, [1] * 32, int(count), 3, None, method.replace("moments", "")))
        names = ("q0", "Nq") if statistic == "Q" else ("h0", "Nh")
        # The published robust scales rest on chi-square quantiles of 5 digits; the next test has exact ones.
        digits = 2e-5 if method == "ddrobust" else 0
        assert_allclose([found[name][0] for name in names], [float(scale), float(freedom)], digits, 1e-8)


def test_the_robust_scale_uses_exact_quantiles():
    q, found = values(sheet.QResPCA(A, 2, 1)), table(sheet.LimitsSIMCA(A, [1] * 15, 2, 1, None, "ddrobust"))
    law = stats.chi2(found["Nq"][0])
    expected = law.mean() / 2 * (np.median(q) / law.median() + stats.iqr(q) / (law.ppf(0.75) - law.ppf(0.25)))
    assert_allclose(found["q0"], expected, rtol=1e-10)


@pytest.mark.parametrize("method", ["dd", "ddrobust"])
def test_about_alpha_of_true_members_is_rejected(method):
    random = np.random.default_rng(1)
    x = random.normal(size=(12_000, 3)) @ random.normal(size=(3, 12)) + random.normal(0, 0.1, (12_000, 12))
    accepted = table(sheet.ClassifySIMCA(x[:2000], [1] * 2000, 3, 1, x[2000:], 0.05, method))["1"]
    assert 0.04 < 1 - np.mean(accepted) < 0.06


def test_classic_statistics_agree_with_scikit_learn():
    first, second = PCA(2).fit(A), PCA(2).fit(B)

    def squares(pca, rows):
        return (rows - pca.inverse_transform(pca.transform(rows))) ** 2

    model, leverage = (
        (X, CLASSES, 2, 1),
        1 / 15 + first.transform(X) ** 2 @ (1 / first.explained_variance_) / 14,
    )
    found = table(sheet.DistanceSIMCA(*model))
    assert_allclose(found["Distance a"], np.sqrt(squares(first, X).sum(axis=1) / 4))
    assert_allclose(found["Leverage a"], leverage)
    s0 = np.sqrt((squares(first, A).sum(axis=1) / (1 - leverage[:15]) ** 2).sum() / (6 * 14 - 2 * 14))
    assert_allclose(table(sheet.LimitsSIMCA(*model))["Smax"][0], s0 * stats.f.ppf(0.95, 1, 12) ** 0.5)
    assert table(sheet.ClassifySIMCA(*model))["2"] == [False] * 15 + [True] * 15
    across = (squares(first, B) + squares(second, A)).sum(axis=0) / 10
    within = (squares(first, A) + squares(second, B)).mean(axis=0)
    assert_allclose(table(sheet.DiscrimPowerSIMCA(*model))["a / 2"], across / within)
    assert_allclose(table(sheet.ModelDistanceSIMCA(*model))["Distance"], across.sum() / within.sum())
    assert_allclose(
        table(sheet.ModelPowerSIMCA(*model))["a"], 1 - np.sqrt(squares(first, A).mean(axis=0) / A.var(axis=0))
    )


def test_a_class_too_small_fails_alone():
    _, first, *_ = sheet.ClassifySIMCA(X[:18], CLASSES[:18], 2, 1)
    assert first[0] is True
    assert "Class 2 has no model. It has 3 samples" in first[1].message


def test_plsda_agrees_with_scikit_learn():
    x, classes = RANDOM.normal(size=(30, 5)), np.arange(30) % 3
    assert_allclose(values(sheet.ClassDummies(classes)), np.eye(3)[classes])
    expected = PLSRegression(2, scale=False, tol=1e-20).fit(x, np.eye(3)[classes]).predict(x).argmax(axis=1)
    assert_allclose(values(sheet.ClassifyPLSDA(x, classes, 2, 1)).ravel(), expected)


def test_confusion():
    assert sheet.Confusion(["a", "a", "b", "b"], ["B", "A ", "b", "b"]) == [
        ["Class", "a", "b", "Sensitivity", "Specificity"],
        ["a", 1, 1, 0.5, 1],
        ["b", 0, 2, 1, 0.5],
    ]
