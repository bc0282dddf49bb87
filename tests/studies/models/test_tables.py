"""What the sheets and charts of a model show beside its figures, and which variables it uses."""

import numpy as np
import pytest

from chemometrics.studies.models.findings.confounding import groupings
from chemometrics.studies.models.variables import axis_of, within_ranges
from tests.studies.models.simulated import (
    AXIS,
    calibration,
    classes,
    distances,
    left_out,
    objections,
    pls,
    rmse,
    validated_distances,
)
from tests.studies.running import assert_close, cells, headline, refused


def columns_of(outcome, heading):
    return [column.values for column in outcome.tables.plots if column.heading.startswith(heading)]


def test_the_classes_are_drawn_apart_against_their_rows():
    table = classes(20, 4, 2)
    outcome = table.run(Components=4)
    plots = cells(outcome.tables.plots)
    assert_close(plots["Membership 2: x"], range(1, 27))
    assert_close([plots["Membership 2: line x"], plots["Membership 2: line y"]], [[0, 26], [0.5, 0.5]])
    drawn = [
        np.flatnonzero(~np.isnan(values)).tolist() for values in columns_of(outcome, "Membership 2: ")[1:6]
    ]
    assert drawn == [[*range(0, 20, 2)], [*range(1, 20, 2)], [], [20, 21, 22, 23], [24, 25]]
    assert plots["Classes"] == ["A", "B", " "]
    assert_close(cells(outcome.tables.components)["PC"][:3], [0, 1, 2])


@pytest.mark.parametrize(("names", "in_one_colour"), [("A", 42), ("ABCDEF", 0), ("ABCDEFG", 42)])
def test_up_to_six_classes_get_colours(names, in_one_colour):
    outcome = classes(42, names=names).run("pca", Components=3)
    assert np.isfinite(columns_of(outcome, "Scores: Calibration")[0]).sum() == in_one_colour


def test_numbered_folds_of_classes_have_some_of_each():
    table = classes(24, apart=0.05)
    y = (table.labels["Class"] == "B").astype(float)
    memberships = np.empty(24)
    for fold in (np.arange(24) // 2 % 2 == 0, np.arange(24) // 2 % 2 == 1):
        memberships[fold] = pls(table.X[~fold], y[~fold], 4).predict(table.X[fold])
    assert_close(headline(table.run(Components=4, Folds=2), "RMSECV").value, rmse(memberships - y))
    table.labels["Fold"] = np.arange(24) // 2 % 2
    assert_close(headline(table.run(Components=4, Folds=3), "RMSECV").value, rmse(memberships - y))


def test_opls_draws_its_predictive_score_first_and_its_main_vip():
    table = calibration(30)
    outcome = table.run("opls", Components=2)
    samples = cells(outcome.tables.samples)
    variables = cells(outcome.tables.variables)
    fitted = pls(table.X, table.y).predict(table.X)
    scores = np.array(samples["Predictive"])
    assert_close(abs(np.corrcoef(scores, fitted)[0, 1]), 1)
    assert_close(np.corrcoef(samples["Orthogonal"], table.y)[0, 1], 0)
    assert_close(variables["Correlation"], [np.corrcoef(scores, x)[0, 1] for x in table.X.T])
    assert_close(variables["Covariance"], [np.cov(scores, x)[0, 1] for x in table.X.T])
    assert outcome.tables.drawn.structure.vip.heading == "VIP"
    assert_close(variables["Position"], AXIS)


def test_simcas_charts_are_on_a_log_scale_with_the_edge_of_acceptance():
    table = classes(40, 4)
    outcome = table.run("simca", Components_of_A=3, Components_of_B=3)
    plots = cells(outcome.tables.plots)
    samples = cells(outcome.tables.samples)
    own = table.X[:40:2]
    t2, q = distances(own, table.X[40:])
    usual_t2, usual_q = validated_distances(own).mean(axis=1)
    assert_close(plots["Acceptance 1: x"][40:], np.log(1 + t2 / usual_t2))
    assert_close(plots["Acceptance 1: Test"][40:], np.log(1 + q / usual_q))
    edge = np.expm1([plots["Acceptance 1: line x"], plots["Acceptance 1: line y"]])
    shares = (edge / edge.max(axis=1, keepdims=True)).sum(axis=0)
    assert_close(shares, 1)
    assert_close(samples["Ratio A"][40:], t2 / usual_t2 / edge[0].max() + q / usual_q / edge[1].max())
    assert_close(plots["Coomans: x"], np.log1p(samples["Ratio A"]))
    assert_close(plots["Coomans: Test"][40:], np.log1p(samples["Ratio B"][40:]))
    assert_close([plots["Coomans: line x"][2:], plots["Coomans: line y"][:3]], np.log(2))
    by_count = cells(outcome.tables.components)
    assert_close(
        [by_count["Sensitivity A"][3], by_count["Specificity A"][3]],
        [line.value for line in outcome.tables.headlines[:2]],
    )


@pytest.mark.parametrize(("misses", "times", "is_failing"), [(2, 1.4, False), (1, 3, True)])
def test_slight_misses_beyond_the_range_are_no_failure_while_the_test_passes(misses, times, is_failing):
    table = calibration(40, 60)
    errors = (
        left_out(40, lambda kept, row: pls(table.X[kept], table.y[kept]).predict(table.X[row])[0])
        - table.y[:40]
    )
    highest = table.y[:40].argmax()
    table.X[-misses:] = table.X[highest] + np.random.default_rng(3).normal(0, 0.02, (misses, 12))
    table.y[-misses:] = pls(table.X[:40], table.y[:40]).predict(table.X[-misses:]) + times * 2 * rmse(errors)
    assert (table.y[-misses:] > table.y[highest]).all()
    assert ("fails-beyond-range" in objections(table.run(Components=3))) == is_failing


@pytest.mark.parametrize(("labels", "is_used"), [(15, True), (16, False)])
def test_a_column_groups_the_samples_if_a_label_has_two_on_average(labels, is_used):
    table = classes(30)
    numbers = np.arange(30)
    table.labels["Jar"] = [
        f"jar {number}" for number in np.where(numbers % 2, 1, 2 * (numbers // 2 % (labels - 1)))
    ]
    assert len(set(table.labels["Jar"])) == labels
    samples = table.run(Components=4).result.samples
    assert len(list(groupings(samples, numbers))) == is_used


@pytest.mark.parametrize(
    ("names", "axis"),
    [
        ([*np.arange(10.0)], range(10)),
        ([*np.arange(9.0)], None),
        ([1.0, 0.0, *np.arange(2.0, 12)], None),
        ([f"A{number}" for number in range(50)], range(50)),
        ([f"A{number}" for number in range(49)], None),
        ([f"A{number}" for number in range(50)] + ["B50"], None),
        ([f"A{number}" for number in range(50)] + ["pH"], None),
    ],
)
def test_which_headings_are_a_spectrum(names, axis):
    found = axis_of(names)
    assert (None if found is None else found.tolist()) == (axis and list(axis))


@pytest.mark.parametrize(
    ("text", "places"),
    [
        ("", [0, 1, 2, 3, 4, 5]),
        ("zn:Na", [0, 1, 2]),
        ("Na:K", [1]),
        ("Na:Na:K", [0, 1]),
        ("Na; 410", [0, 4]),
        ("420-410", [4, 5]),
        ("400 nm:410 nm", [3, 4]),
    ],
)
def test_ranges_by_name_and_by_wavelength(text, places):
    names = ["Na", "Na:K", "Zn", 400.0, 410.0, 420.0]
    assert within_ranges(text, names, None).tolist() == places
    with refused("They run Na:420"):
        within_ranges(f"{text}, 500", names, None)
