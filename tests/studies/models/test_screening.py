"""How far out a row lies, and what follows from that for the range, the charts and excluded rows."""

import numpy as np
import pytest
from scipy import stats

from chemometrics.studies.decision import Risks
from chemometrics.studies.findings import Weight
from chemometrics.studies.models.findings.chance import beats_chance
from chemometrics.studies.models.screening import HighQ, WrongReference
from tests.studies.models.simulated import FOREIGN, calibration, classes, objections, rmse
from tests.studies.running import assert_close, cells, headline, run

GOOD, NOTE, DOUBT, FAULT = Weight.GOOD, Weight.NOTE, Weight.DOUBT, Weight.FAULT


def test_a_row_weighs_by_its_distance_over_the_outlier_limit():
    times = np.array([np.nan, 0.5, 0.99, 1.01, 1.24, 1.26, 1.99, 2.01, 2.99, 3.01])
    limits = {"limit": 1.0, "outlier_limit": 2.0}
    q = HighQ(values=2 * times**2, **limits)
    assert list(q.weights) == [GOOD] * 3 + [NOTE] * 2 + [DOUBT] * 4 + [FAULT]
    assert_close(q.severity, [0, 0, *times[2:] ** 2])
    errors = WrongReference(
        values=2 * times, response="", measured=times, predicted=times, meant=times, **limits
    )
    assert list(errors.weights) == [GOOD] * 3 + [NOTE] * 2 + [DOUBT] * 2 + [FAULT] * 3
    assert list(HighQ(values=q.values, outweighs_at=2, **limits).weights[4:6]) == [NOTE, FAULT]
    assert HighQ(values=q.values, may_be_genuine=True, **limits).weights[-1] == DOUBT
    excused = HighQ(values=q.values, excusable=True, **limits)
    assert (set(excused.weights), excused.severity.max()) == ({GOOD}, 1)


def test_the_charts_ring_outliers_and_doubtful_new_rows_but_not_the_unusual():
    table = calibration(40, 0, 2)
    table.X[[3, 41]] += [[0.4], [0.08]] * FOREIGN
    outcome = table.run(Components=3)
    flags = cells(outcome.tables.samples)["Flag"]
    assert "unusual" in flags[:40]
    assert np.flatnonzero(~np.isnan(cells(outcome.tables.plots)["Distances: Flagged"])).tolist() == [3, 41]


def test_an_outlier_that_is_not_gross_lends_no_range_or_spread_either():
    table = calibration(40)
    highest = table.y.argmax()
    table.y[highest] += 0.62
    outcome = table.run(Components=3)
    assert objections(outcome) == {"outliers": "Unsure"}
    (response,) = outcome.result.responses
    others = np.delete(table.y, highest)
    assert_close([*response.ends, response.spread], [others.min(), others.max(), others.std(ddof=1)])


def test_a_small_class_is_not_a_group_of_outliers():
    table = classes(50, apart=0)
    table.labels["Class"] = np.array(["B"] * 8 + ["A"] * 42, object)
    table.X[:8] += 60 * FOREIGN
    assert headline(table.run(Components=4), "Outliers").value == 0


@pytest.mark.parametrize(("ratio", "is_spoilt"), [(30, False), (42, True)])
def test_an_excluded_sample_is_spoilt_at_36_times_every_classes_limit(ratio, is_spoilt):
    table = classes(30, 10, names="A")
    table.X[39] = table.X[:30].mean(axis=0) + FOREIGN
    at_one = cells(table.run("simca", Components_of_A=3).tables.samples)["Ratio A"][39]
    table.X[39] += (np.sqrt(ratio / at_one) - 1) * FOREIGN
    table.labels["Last role"] = table.roles.copy()
    table.roles[39] = "exclude"
    assert ("test-trimmed" in objections(table.run("simca", Components_of_A=3))) != is_spoilt


def test_excluding_several_small_misses_does_not_hide_a_bias():
    table = calibration(60, 24, error=0.1)
    table.y[64:] = table.amounts[64:, 0] + 1.6 * rmse(table.y[:60] - table.amounts[:60, 0])
    assert "test-fails" in objections(table.run(Components=3))
    table.labels["Last role"] = table.roles.copy()
    table.roles[64:] = "exclude"
    outcome = table.run(Components=3)
    assert not outcome.result.responses[0].aside.is_missed.any()
    assert objections(outcome) == {"test-trimmed": "Unsure"}


@pytest.mark.parametrize("samples", [3, 4, 30])
def test_chance_is_the_one_percent_point_of_a_correlation(samples):
    limit = stats.beta.isf(0.02, 0.5, samples / 2 - 1)
    assert [beats_chance(limit + step, samples, Risks.of(0.05)) for step in (-1e-6, 1e-6)] == [False, True]


def test_variables_that_are_no_spectrum_are_numbered():
    table = calibration(20)
    rows = [["calibration", y, *x[[2, 5, 8]]] for y, x in zip(table.y, table.X, strict=True)]
    outcome = run("pls", ["Role", "y", "Fe", "Cu", "Zn"], rows, responses=["y"])
    assert_close(cells(outcome.tables.variables)["Position"], [1, 2, 3])
