"""Small studies of models, and plain refits that say what they should give."""

from dataclasses import dataclass, field

import numpy as np
from scipy import stats
from sklearn.cross_decomposition import PLSRegression
from sklearn.decomposition import PCA

from tests.studies.running import run

AXIS = np.arange(100.0, 112)
BANDS = np.exp(-0.5 * ((AXIS - [[102], [105], [108]]) / 1.5) ** 2)
FOREIGN = np.eye(12)[11]


@dataclass
class Table:
    """Good data, for a test to spoil."""

    amounts: np.ndarray
    X: np.ndarray
    roles: np.ndarray
    responses: dict = field(default_factory=dict)
    labels: dict = field(default_factory=dict)

    @property
    def y(self):
        return self.responses["y"]

    def rows(self, role):
        return np.flatnonzero(self.roles == role)

    def run(self, kind="pls", room=None, **settings):
        """An underscore in a setting's name is a space."""
        columns = {"Role": self.roles, "Sample": [f"s{row}" for row in range(len(self.X))]}
        columns |= self.labels | self.responses
        rows = [[*labels, *x] for *labels, x in zip(*columns.values(), self.X, strict=True)]
        cells = {label.replace("_", " "): value for label, value in settings.items()}
        header = [*columns, *AXIS[: self.X.shape[1]].tolist()]
        return run(kind, header, rows, cells, list(self.responses), room)

    def scanned(self, times):
        """Each row so many times under its name, as scans that are alike."""
        rows = np.arange(len(self.X)).repeat(times)
        return Table(
            self.amounts[rows],
            self.X[rows],
            self.roles[rows],
            {name: values[rows] for name, values in self.responses.items()},
            {name: np.asarray(cells, object)[rows] for name, cells in self.labels.items()}
            | {"Sample": [f"s{row}" for row in rows]},
        )


def spectra(calibration=30, test=0, predict=0, seed=1):
    random = np.random.default_rng(seed)
    count = calibration + test + predict
    amounts = random.uniform(2, 8, (count, 3))
    roles = np.array(["calibration"] * calibration + ["test"] * test + ["predict"] * predict, object)
    return Table(amounts, amounts @ BANDS + 1 + random.normal(0, 0.01, (count, 12)), roles)


def calibration(*sizes, error=0.1, **more):
    table = spectra(*sizes, **more)
    table.responses["y"] = table.amounts[:, 0] + np.random.default_rng(2).normal(0, error, len(table.X))
    return table


def classes(*sizes, apart=1.0, names="AB", **more):
    """They take turns, and each has `apart` more of a foreign band."""
    table = spectra(*sizes, **more)
    numbers = np.arange(len(table.X)) % len(names)
    table.X += np.outer(apart * numbers, FOREIGN)
    table.labels["Class"] = np.array(list(names), object)[numbers]
    return table


def pls(X, Y, components=3):
    return PLSRegression(components, scale=False, tol=1e-28, max_iter=20000).fit(X, Y)


def left_out(count, judge):
    """`judge` takes the rows kept and the one left out."""
    return np.array([judge(np.delete(np.arange(count), row), [row]) for row in range(count)])


def distances(X, new, components=3, Y=None):
    """T2 and Q of the new rows, by PCA or with a Y by PLS."""
    model = PCA(components).fit(X) if Y is None else pls(X, Y, components)
    loadings = model.components_ if Y is None else model.x_loadings_.T
    scores = model.transform(new)
    residuals = new - X.mean(axis=0) - scores @ loadings
    return (scores**2 / model.transform(X).var(axis=0, ddof=1)).sum(axis=1), (residuals**2).sum(axis=1)


def validated_distances(X, components=3, Y=None):
    def judge(kept, row):
        return np.ravel(distances(X[kept], X[row], components, None if Y is None else Y[kept]))

    return left_out(len(X), judge).T


def chi_square_limit(values, alpha=0.05):
    """Of the scaled chi-squared distribution with the values' mean and variance."""
    freedom = 2 * values.mean() ** 2 / values.var(ddof=1)
    return stats.chi2.isf(alpha, freedom) * values.mean() / freedom


def rmse(errors):
    return np.sqrt(np.mean(np.square(errors)))


def answer(outcome):
    return outcome.decision.answer.value


def finding(outcome, code):
    """The one with this code under the decision, or None."""
    found = [finding for finding in outcome.decision.findings if finding.code == code]
    assert len(found) <= 1
    return found[0] if found else None


def objections(outcome):
    """The answer that each finding against a Yes allows, by code."""
    words = {2: "Unsure", 3: "No"}
    return {one.code: words[one.weight] for one in outcome.decision.findings if one.weight in words}
