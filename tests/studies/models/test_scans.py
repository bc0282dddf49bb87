"""Which rows are one sample, and what validation and the test make of that."""

import numpy as np
import pytest
from sklearn.model_selection import LeaveOneGroupOut, cross_val_predict

from tests.studies.models.simulated import calibration, finding, objections, pls, rmse, spectra
from tests.studies.running import assert_close, headline

SAMPLES = np.arange(24).repeat(3)


def scanned(table, name):
    table = table.scanned(3)
    table.X = table.X + np.random.default_rng(5).normal(0, 0.02, table.X.shape)
    table.labels["Sample"] = [
        name.format(row // 3, row % 3 + 1, "abc"[row % 3], row) for row in range(len(table.X))
    ]
    return table


def validated(table, groups):
    predicted = cross_val_predict(
        pls(table.X, table.y), table.X, table.y, groups=groups, cv=LeaveOneGroupOut()
    )
    return rmse(predicted - table.y)


@pytest.mark.parametrize(
    "name", ["S{0}_{1}", "S{0}{2}", "S{0} ({1})", "S{0}-rep{1}", "S{0}_2024030{1}", "S{0}_a_{1}"]
)
def test_endings_with_equal_references_make_one_sample(name):
    table = scanned(calibration(24), name)
    outcome = table.run(Components=3)
    assert_close(headline(outcome, "RMSECV").value, validated(table, SAMPLES))
    assert list(outcome.tables.decided["Scan of"]) == [f"S{sample}" for sample in SAMPLES] or "_a_" in name
    assert "replicates-unnamed" not in objections(outcome)


def test_endings_that_number_different_samples_do_not():
    table = calibration(30)
    table.labels["Sample"] = [f"lot{row // 3}_{row % 3}" for row in range(30)]
    outcome = table.run(Components=3)
    assert_close(headline(outcome, "RMSECV").value, validated(table, np.arange(30)))
    assert (objections(outcome), outcome.tables.decided) == ({}, {})


def test_without_references_near_spectra_decide():
    outcome = scanned(spectra(24), "S{0}_{1}").run("pca", Components=3)
    assert list(outcome.tables.decided["Scan of"]) == [f"S{sample}" for sample in SAMPLES]


@pytest.mark.parametrize("are_references_equal", [True, False])
def test_scans_whose_names_say_nothing_are_unsure_until_the_column_says(are_references_equal):
    table = scanned(calibration(24), "run{3}")
    if not are_references_equal:
        table.responses["y"] = table.y + np.random.default_rng(6).normal(0, 0.01, 72)
    assert objections(table.run(Components=3))["replicates-unnamed"] == "Unsure"
    table.labels["Scan of"] = [f"jar {sample}" for sample in SAMPLES]
    outcome = table.run(Components=3)
    assert "replicates-unnamed" not in objections(outcome)
    assert_close(headline(outcome, "RMSECV").value, validated(table, SAMPLES))


@pytest.mark.parametrize("addition", ["folds that split them", "one exact copy"])
def test_nothing_else_settles_that_doubt(addition):
    table = scanned(calibration(24), "run{3}")
    if addition == "one exact copy":
        table.X[1] = table.X[0]
    else:
        table.labels["Fold"] = np.arange(72) % 5
    assert objections(table.run(Components=3))["replicates-unnamed"] == "Unsure"


def test_the_column_can_also_part_rows():
    table = scanned(calibration(24), "S{0}_{1}")
    table.labels["Scan of"] = table.labels["Sample"]
    assert_close(headline(table.run(Components=3), "RMSECV").value, validated(table, np.arange(72)))


@pytest.mark.parametrize("kind", ["scan", "copy", "rounded copy"])
def test_a_test_row_that_is_in_the_calibration_is_left_out_of_rmsep(kind):
    table = calibration(30, 10)
    table.X[37:] = table.X[:3].round(3 if kind == "rounded copy" else 16)
    table.y[37:] = table.y[:3]
    if kind == "scan":
        table.X[37:] += np.random.default_rng(7).normal(0, 0.02, (3, 12))
        table.labels["Sample"] = [f"s{row % 37}_{1 + row // 37}" for row in range(40)]
    outcome = table.run(Components=3)
    errors = pls(table.X[:30], table.y[:30]).predict(table.X[30:37]) - table.y[30:37]
    assert_close(headline(outcome, "RMSEP").value, rmse(errors))
    assert "left out: 3 rows" in finding(outcome, "test-dependent").text
    assert "test-dependent" not in objections(outcome)


def test_a_test_row_that_only_shares_a_name_is_not_dropped_quietly():
    table = calibration(30, 10)
    table.labels["Sample"] = [f"s{row % 38}" for row in range(40)]
    assert objections(table.run(Components=3)) == {"reused-names": "Unsure"}


@pytest.mark.parametrize("are_rescans", [True, False])
def test_a_test_of_rescans_under_new_names_is_unsure(are_rescans):
    table = calibration(30, 8)
    if are_rescans:
        table.X[30:] = table.X[:8] + np.random.default_rng(7).normal(0, 0.05, (8, 12))
        table.y[30:] = table.y[:8]
    table.responses["y"] = table.y.round(1)
    assert ("replicates-unnamed" in objections(table.run(Components=3))) == are_rescans


def test_a_test_of_nothing_but_scans_is_unsure():
    table = scanned(calibration(24), "S{0}_{1}")
    table.roles[2::3] = "test"
    assert objections(table.run(Components=3))["test-dependent"] == "Unsure"
