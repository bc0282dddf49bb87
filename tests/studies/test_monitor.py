"""Monitoring, against scikit-learn's PCA and on both sides of each finding."""

import numpy as np
import pytest
from scipy import stats
from sklearn.decomposition import PCA

from chemometrics.studies.findings import Weight
from tests.studies.running import assert_close, cells, headline, refused, run, text_of, weights

random = np.random.default_rng(2)
LOADINGS = np.repeat(np.eye(2), 5, axis=1) + 0.2
X = random.normal(size=(260, 2)) @ LOADINGS + random.normal(0, 0.3, (260, 10))
NAMES = list("abcdefghij")


def monitored(X, normal=200, excluded=(), **settings):
    roles = np.where(np.arange(len(X)) < normal, "study", "monitor").astype(object)
    roles[list(excluded)] = "exclude"
    rows = [[role, f"t{row + 1}", *values] for row, (role, values) in enumerate(zip(roles, X, strict=True))]
    cells = {label.replace("_", " "): value for label, value in settings.items()}
    return run("monitor", ["Role", "Sample", *NAMES], rows, cells)


def changed(rows, columns, by):
    Y = X.copy()
    Y[rows, columns] += by
    return Y


def distances(normal, new):
    mean, deviation = normal.mean(axis=0), normal.std(axis=0, ddof=1)
    pca = PCA(2).fit((normal - mean) / deviation)
    E = (new - mean) / deviation
    scores = pca.transform(E)
    residuals = E - pca.inverse_transform(scores)
    return (scores**2 / pca.explained_variance_).sum(axis=1), (residuals**2).sum(axis=1), residuals


def test_the_limits_come_from_stretches_left_out_and_share_alpha():
    outcome = monitored(X, Row_shown="t230")
    folds = [distances(np.delete(X[:200], rows, axis=0), X[rows]) for rows in np.split(np.arange(200), 10)]
    later = distances(X[:200], X[200:])
    samples = cells(outcome.tables.samples)
    assert headline(outcome, "Suggested").value == 2
    for place, name in enumerate(("T2", "Q")):
        left_out = np.concatenate([fold[place] for fold in folds])
        assert_close(samples[name], np.r_[left_out, later[place]])
        freedom = 2 * left_out.mean() ** 2 / left_out.var(ddof=1)
        limit = stats.chi2.isf(0.005, freedom) * left_out.mean() / freedom
        assert_close(headline(outcome, f"Limit of {name}").value, limit)
    assert_close(
        cells(outcome.tables.variables)["Part of Q, % of its limit"], 100 * later[2][29] ** 2 / limit
    )
    assert headline(monitored(X, Row_shown=230), "Row drawn").value == "t230"
    with refused("no row with a result has that name"):
        monitored(X, Row_shown="t999")


def test_a_normal_process():
    assert weights(monitored(X).findings) == {"calm": Weight.GOOD, "steady": Weight.GOOD}
    assert headline(monitored(X), "First alarm").value == "none"


def test_the_first_alarm_and_its_cause():
    outcome = monitored(changed(slice(230, None), 3, 4))
    assert "at row t231; 30 of the 30 rows from there on alarm. Most changed: d." in text_of(outcome, "alarm")
    assert [headline(outcome, label).value for label in ("First alarm", "Row drawn")] == ["t231"] * 2
    assert cells(outcome.tables.samples)["Most changed"][240] == "d"


def with_q_at(times, rows):
    """These later rows are usual but for one variable, which puts their Q so many times its limit."""
    Y = X.copy()
    Y[rows] = X[:200].mean(axis=0)
    unit = distances(X[:200], Y[rows][:1] + np.eye(10)[0])[1][0]
    Y[rows, 0] += np.sqrt(times * headline(monitored(X), "Limit of Q").value / unit)
    return Y


@pytest.mark.parametrize(
    ("outcome", "code", "weight"),
    [
        (lambda: monitored(with_q_at(1.1, [230])), "calm", Weight.GOOD),
        (lambda: monitored(with_q_at(1.1, [259])), "latest-alarms", Weight.DOUBT),
        (lambda: monitored(with_q_at(6, [230])), "alarm", Weight.FAULT),
        (lambda: monitored(with_q_at(1.1, list(range(230, 235)))), "alarm", Weight.FAULT),
        (lambda: monitored(with_q_at(1.1, list(range(218, 243, 3)))), "many-alarms", Weight.FAULT),
        (lambda: monitored(with_q_at(0.6, list(range(240, 260)))), "shifted-variable", Weight.FAULT),
        (
            lambda: monitored(changed(slice(200, None), slice(None), -1.3 * LOADINGS[0])),
            "shifted-process",
            Weight.FAULT,
        ),
        (lambda: monitored(np.r_[X[:230], X[[229] * 9]]), "stuck", Weight.DOUBT),
        (lambda: monitored(changed(240, 1, np.nan)), "unjudged", Weight.DOUBT),
        (lambda: monitored(changed(50, 1, 12)), "upsets", Weight.FAULT),
        (lambda: monitored(changed(slice(100, None), slice(5), 5)), "unsteady", Weight.DOUBT),
        (lambda: monitored(X[:29]), "too-few", Weight.DOUBT),
        (lambda: monitored(changed(50, 1, 12), excluded=[50]), "excluded", Weight.NOTE),
        (lambda: monitored(changed(250, 1, 12), excluded=[250]), "many-excluded", Weight.DOUBT),
    ],
)
def test_findings(outcome, code, weight):
    assert weights(outcome().findings)[code] is weight
