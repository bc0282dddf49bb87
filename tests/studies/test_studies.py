"""The study functions on simulated data, against scikit-learn and against their stated rates."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from sklearn.cross_decomposition import PLSRegression
from sklearn.model_selection import LeaveOneGroupOut, LeaveOneOut, cross_val_predict

from chemometrics.functions import StudySamples, StudySummary, StudyVariables


def simulated(seed, rows=40, columns=25):
    random = np.random.default_rng(seed)
    amounts = random.normal(size=(rows, 3))
    X = amounts @ random.normal(size=(3, columns)) + random.normal(0, 0.1, (rows, columns))
    return X, amounts[:, :2] + random.normal(0, 0.1, (rows, 2))


def table(X, Y, names=None):
    header = ["Role", "Sample", *"yz"[: Y.shape[1]], *range(100, 100 + X.shape[1])]
    cells = np.column_stack([Y, X]).tolist()
    return [
        header,
        *(["calibration", name, *row] for name, row in zip(names or [None] * len(X), cells, strict=True)),
    ]


def summary(*arguments):
    found = StudySummary(*arguments)
    return dict(zip(found["Item"][::-1], found["Value"][::-1], strict=True))


def test_replicates_stay_in_one_fold():
    (X, Y), groups = simulated(1, 12), np.arange(12).repeat(3)
    X, y = X[groups] + np.random.default_rng(2).normal(0, 0.01, (36, 25)), Y[groups, :1]
    found = summary("pls", table(X, y, [f"s{each}" for each in groups]), [["Components", 5]], "y")
    validated = cross_val_predict(PLSRegression(5, scale=False), X, y, groups=groups, cv=LeaveOneGroupOut())
    assert_allclose(found["RMSECV"], np.sqrt(np.mean((validated - y) ** 2)))
    assert "replicates of 12 samples: each stays in one fold" in found["Check"]
    assert "If they are replicates" in summary("pls", table(X, y), [["Components", 5]], "y")["Check"]


def test_a_sample_that_lacks_one_response_serves_the_other():
    X, Y = simulated(3)
    Y[:4, 1] = np.nan
    found = StudySamples("pls", table(X, Y), [["Components", 3]], ["y", "z"])
    assert_allclose(
        found["Predicted y"], cross_val_predict(PLSRegression(3, scale=False), X, Y[:, 0], cv=LeaveOneOut())
    )
    assert np.abs(found["Predicted z"][4:] - Y[4:, 1]).max() < 0.4


def test_ranges_choose_the_variables():
    X, Y = simulated(4)
    found = StudyVariables(
        "pls", table(X, Y[:, :1]), [["Components", 2], ["Ranges", "102:105, 120-110"]], "y"
    )
    used = [*range(2, 6), *range(10, 21)]
    assert_allclose(
        found["Coefficient y"][used], PLSRegression(2, scale=False).fit(X[:, used], Y[:, 0]).coef_[0]
    )
    assert "names no variable" in summary("pls", table(X, Y[:, :1]), [["Ranges", "1200:1500"]], "y")["Check"]


def test_ordinary_studies_seldom_show_an_outlier_and_wrong_references_do():
    alarms, caught = 0, 0
    for seed in range(60):
        X, Y = simulated(seed)
        alarms += summary("pls", table(X, Y[:, :1]), [["Components", 3]], "y")["Outliers"] > 0
        Y[[5, 9], 0] += 1.5
        flags = StudySamples("pls", table(X, Y[:, :1]), [["Components", 3]], "y")["Flag"]
        caught += flags[5] == flags[9] == "outlier"
    assert alarms <= 6  # twice Alpha, as the manual says
    assert caught == 60


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda x: x, None),
        (lambda x: x + (np.arange(40) > 30)[:, None] * 3, "The level rose"),
        (np.exp, "curve"),
    ],
)
def test_capability_says_when_its_indices_cannot_be_trusted(change, words):
    readings = change(np.random.default_rng(5).normal(0, 1, (40, 4)))
    rows = [["Role", *"abcd"], *(["study", *row] for row in readings.tolist())]
    found = StudySummary("capability", rows, [["Upper limit", 30]])
    verdict = " ".join(
        value
        for item, value in zip(found["Item"], found["Value"], strict=True)
        if item == "Verdict" and value
    )
    assert ("Decision: Yes" not in verdict, (words or "fit a stable") in verdict) == (bool(words), True)
    ppk = found["Value"][list(found["Item"]).index("Ppk")]
    assert_allclose(ppk, (30 - readings.mean()) / 3 / readings.std(ddof=1))
