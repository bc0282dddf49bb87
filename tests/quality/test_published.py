"""Montgomery's data, with the values of R's qcc, whose rounded d2 limits agreement to about four figures."""

import numpy as np
from numpy.testing import assert_allclose

from chemometrics import sheet
from tests.support import data_matrix, data_rows, table


def trial(name, column):
    return np.array([float(row[column]) for row in data_rows(f"qc/{name}.csv")[1:] if row[-1] != "FALSE"])


def lines(rows):
    found = table(rows)
    return [found[name][0] for name in ("Center", "LCL", "UCL")]


def test_counts():
    defectives = trial("orangejuice", 1)
    assert_allclose(lines(sheet.ChartP(defectives, 50)), [0.2313333, 0.0524276, 0.4102391], atol=1e-7)
    assert_allclose(lines(sheet.ChartNP(defectives, 50)), [11.56667, 2.621377, 20.51196], atol=1e-5)
    assert_allclose(lines(sheet.ChartC(trial("circuit", 1))), [19.84615, 6.481447, 33.21086], atol=1e-5)
    assert_allclose(lines(sheet.ChartU(trial("pcmanufact", 0), 5)), [1.93, 0.066133, 3.793867], atol=1e-6)


def test_unequal_and_average_sizes():
    counts, sizes = data_matrix("qc/dyedcloth.csv").T
    rate = counts.sum() / sizes.sum()
    for average, used in ((False, sizes), (True, sizes.mean())):
        found = table(sheet.ChartU(counts, sizes, None, None, None, None, average))
        assert_allclose(found["UCL"], rate + 3 * np.sqrt(rate / used))


def test_measurements():
    rings = trial("pistonrings", 0).reshape(-1, 5)
    assert_allclose(lines(sheet.ChartR(rings)), [0.02276, 0, 0.048125], atol=2e-6)
    assert_allclose(lines(sheet.ChartEWMA(rings))[1:], [73.99855, 74.00380], atol=1e-5, rtol=0)
    assert_allclose(lines(sheet.ChartIndividuals(trial("viscosity", 1))), [34.088, 32.565, 35.611], atol=1e-3)


def test_boiler():
    X = data_matrix("qc/boiler.csv")
    assert_allclose(table(sheet.ChartT2(X, X[:1], 0.001))["UCL"][-2:], [17.41705, 70.02943], atol=1e-5)
