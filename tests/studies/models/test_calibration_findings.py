"""Each finding on a calibration, with inputs that raise it and inputs that do not."""

import numpy as np
import pytest
from scipy import stats

from chemometrics.studies.findings import Weight
from tests.studies.models.simulated import (
    BANDS,
    FOREIGN,
    answer,
    calibration,
    finding,
    left_out,
    objections,
    pls,
    rmse,
)
from tests.studies.running import assert_close, cells, headline, refused, weights


def validation_errors(table, count=30):
    X, y = table.X, table.y
    return left_out(count, lambda kept, row: pls(X[kept], y[kept]).predict(X[row])[0]) - y[:count]


def test_a_good_model_gets_yes_with_its_reasons():
    table = calibration(30, 8, 1)
    table.X[-1] = table.X[:30].mean(axis=0)
    outcome = table.run()
    assert outcome.decision.text == "Yes. This model is fit for use."
    good = [one.code for one in outcome.decision.findings if one.weight is Weight.GOOD]
    assert good == ["error", "test-passes", "no-outlier", "new-within"]
    assert weights(calibration(30).run().findings)["no-test"] is Weight.NOTE


@pytest.mark.parametrize(("factor", "offset"), [(1e-9, 0), (1, 1e6), (-3, 2)])
def test_neither_units_nor_order_change_the_findings(factor, offset):
    table = calibration(30, 8)
    table.X[3] += FOREIGN
    table.y[30:] += 0.5
    before = objections(table.run(Components=3))
    assert {"gross-outliers", "test-fails"} <= before.keys()
    table.X = (table.X * factor + offset)[::-1]
    table.responses["y"] = (table.y * factor + offset)[::-1]
    table.roles = table.roles[::-1]
    assert objections(table.run(Components=3)) == before


def test_noise_gets_no_and_nothing_is_said_in_its_favour():
    table = calibration(30, 8, 1)
    table.X[-1] = table.X[:30].mean(axis=0)
    table.responses["y"] = np.random.default_rng(3).normal(5, 1, 39)
    outcome = table.run(Needed_error=100)
    assert objections(outcome) == {"chance": "No"}
    assert Weight.GOOD not in weights(outcome.findings).values()
    assert cells(outcome.tables.samples)["Verdict"][-1] == "model not fit for use"


def test_chance_is_what_unrelated_values_reach_once_in_a_hundred():
    answers = {}
    for error in np.geomspace(0.8, 8, 12):
        table = calibration(14, error=error)
        q2 = 1 - rmse(validation_errors(table, 14)) ** 2 / table.y.var()
        is_chance = q2 <= stats.beta.isf(0.02, 1 / 2, 6)  # a squared correlation, of which half are positive
        expected = ("Unsure" if q2 > 0 else "No") if is_chance else None
        answers[expected] = objections(table.run(Components=3)).get("chance")
        assert answers[expected] == expected
    assert len(answers) == 3


@pytest.mark.parametrize(
    ("size", "components", "is_few"), [(19, 3, True), (20, 3, False), (23, 7, True), (24, 7, False)]
)
def test_too_few_samples_however_many_scans(size, components, is_few):
    outcome = calibration(size).scanned(2).run(Components=components)
    assert objections(outcome).get("too-few") == ("Unsure" if is_few else None)


def test_the_grades_of_rpd():
    seen = set()
    for error in (0.5, 0.6, 0.65, 0.7, 1.3, 1.45, 1.6, 1.8):
        table = calibration(30, error=error)
        rpd = table.y.std(ddof=1) / rmse(validation_errors(table))
        expected = {} if rpd >= 3 else {"rough": "Unsure"} if rpd >= 1.5 else {"poor": "No"}
        outcome = table.run(Components=3)
        assert {code: word for code, word in objections(outcome).items() if code != "components"} == expected
        assert any(f"RPD is {int(10 * rpd) / 10}," in one.text for one in outcome.findings)
        seen.add(tuple(expected))
    assert len(seen) == 3


def test_a_needed_error_must_be_proved_to_be_met_or_missed():
    table = calibration(30)
    error = rmse(validation_errors(table))
    upper = error * np.sqrt(30 / stats.chi2.ppf(0.05, 30))
    lower = error * np.sqrt(30 / stats.chi2.isf(0.025, 30))
    for needed, expected in (
        (1.001 * upper, {}),
        (0.999 * upper, {"need-unproved": "Unsure"}),
        (1.001 * lower, {"need-unproved": "Unsure"}),
        (0.999 * lower, {"need-missed": "No"}),
    ):
        assert objections(table.run(Components=3, Needed_error=needed)) == expected
    assert (
        f"at most {upper:.3g}: within the 1 needed"
        in finding(table.run(Components=3, Needed_error=1), "need-met").text
    )


def test_no_alpha_buys_a_yes():
    table = calibration(30, 8)
    needed = 1.02 * table.run(Components=3).result.responses[0].unseen.rmse
    assert "need-unproved" in objections(table.run(Components=3, Needed_error=needed, Alpha=0.5))
    table.y[30:] += 0.4
    assert objections(table.run(Components=3, Alpha=1e-12))["test-fails"] == "No"


def test_the_test_alone_can_miss_the_need():
    table = calibration(100, 5)
    table.y[100:] += 0.25 * np.array([1, -1, 1, -1, 1])
    assert "in the test;" in finding(table.run(Needed_error=0.2), "need-unproved").text
    table.y[100:] += 0.3 * np.array([1, -1, 1, -1, 1])
    assert finding(table.run(Needed_error=0.2), "need-missed").text.startswith("In the test")


def test_a_need_is_met_by_a_rough_model_but_not_by_one_that_the_mean_would_match():
    assert objections(calibration(30, error=1).run(Components=3, Needed_error=3)) == {}
    assert objections(calibration(30, error=1.8).run(Components=3, Needed_error=5)) == {
        "little-spread": "Unsure"
    }


def test_each_response_has_its_own_need_or_else_the_plain_one():
    table = calibration(30)
    table.responses["z"] = 10 * table.y
    assert "error of z" in finding(table.run(Needed_error=0.3), "need-missed").text
    assert answer(table.run(Needed_error=0.3, Needed_error_of_z=3)) == "Yes"
    assert objections(table.run(Needed_error_of_w=3)) == {"unused-need": "Unsure"}


@pytest.mark.parametrize(
    ("change", "failed"),
    [
        (lambda y: y + 0.3, ["fails", "passes", "passes"]),
        (lambda y: y - 0.3, ["fails", "passes", "passes"]),
        (lambda y: y + 0.1 * (y - y.mean()), ["passes", "fails", "fails"]),
        (lambda y: y + 0.3 * (-1) ** np.arange(20), ["passes", "passes", "fails"]),
    ],
)
def test_a_failed_test_gives_no_unless_the_need_is_met_all_the_same(change, failed):
    table = calibration(30, 20)
    table.y[30:] = change(table.y[30:])
    outcome = table.run()
    assert cells(outcome.tables.sections[2])["Verdict"] == failed
    assert objections(outcome)["test-fails"] == "No"
    assert ("Check the instrument" in finding(outcome, "test-fails").action) == (failed[0] == "fails")
    assert "outlier" not in cells(outcome.tables.samples)["Flag"]
    assert objections(table.run(Needed_error=1))["test-fails"] == "Unsure"


def test_a_bias_that_leaves_the_error_as_promised_is_unsure():
    table = calibration(60, 20)
    table.y[60:] = pls(table.X[:60], table.y[:60]).predict(table.X[60:]) + 0.1 + 0.02 * (-1) ** np.arange(20)
    assert objections(table.run()) == {"test-fails": "Unsure"}


@pytest.mark.parametrize(("times", "expected"), [(1.6, {}), (1.9, {"test-worse": "Unsure"})])
def test_a_small_test_that_passes_may_still_be_worse(times, expected):
    table = calibration(30, 4)
    errors = times * rmse(validation_errors(table)) * np.array([1, 1, 1, -1])
    table.y[30:] = pls(table.X[:30], table.y[:30]).predict(table.X[30:]) + errors
    assert bool(stats.f.sf(times**2, 4, 30) < 0.05) == bool(expected)
    assert objections(table.run()) == expected


def saturated(outward=1):
    table = calibration(30, 12)
    table.X[-3:] = np.array([[5 + 3 * outward, 5, 5]] * 3) @ BANDS + 1
    table.y[-3:] = 5 + outward * np.array([4.5, 4.7, 4.9])
    return table


@pytest.mark.parametrize(("outward", "word"), [(1, "above"), (-1, "below")])
def test_a_model_that_fails_beyond_its_range_is_never_told_to_drop_the_samples(outward, word):
    outcome = saturated(outward).run()
    beyond = finding(outcome, "fails-beyond-range")
    assert (beyond.weight, beyond.names) == (Weight.FAULT, ["s39", "s40", "s41"])
    assert f"fails {word}" in beyond.text
    assert finding(outcome, "test-misses") is None
    assert not any("exclude" in one.text for one in outcome.findings)
    assert headline(outcome, "Outliers").value == 0


def test_samples_beyond_the_range_that_are_predicted_well_raise_nothing():
    table = calibration(30, 12)
    table.X[-1] = np.array([8.6, 5, 5]) @ BANDS + 1
    table.y[-1] = 8.6
    assert objections(table.run()) == {}


def test_one_far_miss_in_a_large_test_is_unsure():
    table = calibration(60, 200)
    row = 60 + np.abs(table.y[60:] - 5).argmin()
    table.y[row] = pls(table.X[:60], table.y[:60]).predict(table.X[[row]])[0] + 0.7
    outcome = table.run()
    assert objections(outcome) == {"test-misses": "Unsure"}
    assert finding(outcome, "test-misses").names == [f"s{row}"]


@pytest.mark.parametrize("factor", [10, 0.1, -1, 1000])
def test_a_slip_in_a_test_reference_is_the_one_reason_to_drop_it(factor):
    table = calibration(30, 12)
    meant = table.y[33]
    table.y[33] *= factor
    outcome = table.run()
    assert outcome.decision.findings[0].code == "slip"
    assert f"for {meant:.6g} (s33)" in finding(outcome, "slip").text
    assert cells(outcome.tables.samples)["Flag"][33] == "outlier"
    assert finding(outcome, "test-misses") is None


def excluding(table, rows, *, remembered):
    if remembered:
        table.labels["Last role"] = table.roles.copy()
    table.roles[rows] = "exclude"
    return table.run()


@pytest.mark.parametrize("remembered", [True, False])
def test_excluding_the_failures_does_not_make_a_pass(remembered):
    table = saturated()
    outcome = excluding(table, [39, 40, 41], remembered=remembered)
    assert objections(outcome) == {"test-trimmed": "Unsure"}
    errors = pls(table.X[:30], table.y[:30]).predict(table.X[30:]) - table.y[30:]
    figures = [headline(outcome, label).value for label in ("Excluded", "RMSEP", "RMSEP with the excluded")]
    assert_close(figures, [3, rmse(errors[:9]), rmse(errors)])
    without, with_them = (cells(outcome.tables.sections[place])["Verdict"] for place in (2, 3))
    assert ("fails" in without, "fails" in with_them) == (False, True)


def test_nor_does_excluding_the_whole_test():
    assert objections(excluding(saturated(), range(30, 42), remembered=False)) == {"test-trimmed": "Unsure"}


def test_one_missed_sample_that_was_excluded_counts_if_it_was_a_test():
    for row, expected in ((5, {}), (35, {"test-trimmed": "Unsure"})):
        table = calibration(30, 12)
        table.y[row] += 1
        outcome = excluding(table, [row], remembered=True)
        assert objections(outcome) == expected
        assert np.isnan(headline(outcome, "RMSEP with the excluded").value) == (row == 5)


@pytest.mark.parametrize("fault", ["slip", "spoilt", "cleared", "incomplete", "nothing"])
def test_a_test_sample_may_be_excluded_for_a_true_reason(fault):
    table = calibration(30, 12)
    match fault:
        case "slip":
            table.y[35] *= 10
        case "spoilt":
            table.X[35] = 100 * 10 ** -table.X[35]
        case "cleared":
            table.y[35] = np.nan
        case "incomplete":
            table.X[35, 2] = np.nan
    outcome = excluding(table, [35], remembered=True)
    assert answer(outcome) == "Yes"
    assert finding(outcome, "excluded").statement == "1 sample is excluded (s35)."


@pytest.mark.parametrize(
    ("size", "count", "is_many"), [(30, 2, False), (30, 3, True), (70, 3, False), (70, 4, True)]
)
def test_too_many_excluded_calibration_samples_are_no_mistakes(size, count, is_many):
    table = calibration(size)
    table.y[:count] += 1
    assert objections(excluding(table, range(count), remembered=True)) == (
        {"trimmed": "Unsure"} if is_many else {}
    )


def test_outliers_weigh_by_how_far_out_they_lie():
    seen = set()
    for size in np.geomspace(0.3, 3, 14):
        table = calibration(40)
        table.y[7] += size
        outcome = table.run(Components=3)
        screen = outcome.result.responses[0].screen
        others = np.delete(screen.values, 7)
        excess = screen.values[7] / (stats.t.isf(0.05 / 3 / 40 / 2, 39) * rmse(others))
        code = ["no-outlier", "slight-outliers", "outliers", "gross-outliers"][
            np.searchsorted([1, 1.25, 2], excess)
        ]
        assert [one.code for one in outcome.findings if "outlier" in one.code] == [code]
        seen.add((code, weights(outcome.findings)[code]))
    assert sorted(weight for _, weight in seen) == list(Weight)


@pytest.mark.parametrize("rows", [[3], [3, 4, 5, 6]])
def test_spectra_in_transmittance_give_no_until_they_are_excluded(rows):
    table = calibration(30, 0, 1)
    table.X[[*rows, 30]] = 100 * 10 ** (-table.X[[*rows, 30]] / 10)
    outcome = table.run()
    first = outcome.decision.findings[0]
    assert (answer(outcome), first.code, sorted(first.names)) == (
        "No",
        "gross-outliers",
        [f"s{row}" for row in rows],
    )
    assert cells(outcome.tables.samples)["Verdict"][30] != "within the limits"
    assert answer(excluding(table, rows, remembered=False)) == "Yes"


@pytest.mark.parametrize(
    ("unlike", "expected"),
    [(0, None), (2, "few-unlike"), (9, "test-unlike"), (10, "test-unlike"), (11, "changed")],
)
def test_unlike_test_samples_are_counted_by_the_limits_of_the_verdicts(unlike, expected):
    table = calibration(30, 20)
    table.X[30:] = (5 + (table.amounts[30:] - 5) / 2) @ BANDS + 1
    table.y[30:] -= (table.amounts[30:, 0] - 5) / 2
    table.X[30 : 30 + unlike] += 0.1 * FOREIGN
    outcome = table.run()
    assert sum("unlike" in verdict for verdict in cells(outcome.tables.samples)["Verdict"]) == unlike
    found = [one for one in outcome.findings if one.code in ("few-unlike", "test-unlike", "changed")]
    counts = [(one.code, one.sentence.split(" test")[0]) for one in found]
    assert counts == ([(expected, f"{unlike} of 20")] if unlike else [])
    assert answer(outcome) == ("Unsure" if unlike > 2 else "Yes")


def test_components_that_no_longer_suit():
    table = calibration(30)
    outcome = table.run(Components=2)
    assert objections(outcome)["components"] == "Unsure"
    assert f"with 3 it is {rmse(validation_errors(table)):.3g}" in finding(outcome, "components").text
    assert finding(table.run(Components=2, Needed_error=2), "components").weight is Weight.NOTE
    assert finding(table.run(Components=4), "components") is None


def test_a_response_that_would_do_better_alone():
    table = calibration(40)
    table.responses["z"] = table.amounts[:, 1] + table.y - table.amounts[:, 0]
    assert finding(table.run(), "better-alone") is None
    table.responses["y"] = np.random.default_rng(4).uniform(0, 0.3, 40)
    table.X += np.outer(table.y, FOREIGN)
    table.responses["z"] += np.random.default_rng(5).normal(0, 0.5, 40)
    table.responses["y"] += table.amounts[:, 0] / 2
    outcome = table.run()
    alone = min(
        rmse(
            left_out(
                40,
                lambda kept, row, count=count: pls(table.X[kept], table.y[kept], count).predict(table.X[row])[
                    0
                ],
            )
            - table.y
        )
        for count in (4, 5)
    )
    assert outcome.result.rmsecvs_alone[0] == pytest.approx(alone, rel=0.15)  # the one-sigma rule's margin
    assert objections(outcome)["better-alone"] == "Unsure"
    assert finding(outcome, "better-alone").text.startswith("y would")


@pytest.mark.parametrize(
    ("bend", "error", "weight", "ends"),
    [
        (0.1, 0.1, Weight.DOUBT, "low"),
        (-0.1, 0.1, Weight.DOUBT, "high"),
        (0.01, 0.01, Weight.NOTE, "low"),
        (0, 0.1, None, ""),
    ],
)
def test_errors_that_curve(bend, error, weight, ends):
    table = calibration(40, error=error)
    table.responses["y"] = table.y + bend * (table.amounts[:, 0] - 5) ** 2
    curvature = finding(table.run(Components=3), "curvature")
    assert (curvature and curvature.weight) == weight
    assert not weight or f"too {ends} at both ends" in curvature.text


def by_day(count=40):
    table = calibration(count)
    days = np.arange(count) % 4
    table.X += np.outer(days, FOREIGN)
    table.responses["y"] = table.y - table.amounts[:, 0] + 2 * days
    table.labels["Day"] = [f"day {day}" for day in days]
    return table


def test_a_response_that_a_column_of_labels_tells():
    table = by_day()
    assert objections(table.run()) == {"confounded": "Unsure"}
    table.labels["Fold"] = table.labels["Day"]
    assert "confounded" not in objections(table.run())
    table.labels["Fold"] = np.arange(40) // 8
    assert "confounded" in objections(table.run())


def test_labels_are_harmless_if_unrelated_or_if_the_model_sees_within_them():
    table = calibration(40)
    table.labels["Day"] = [f"day {row % 4}" for row in range(40)]
    table.labels["Grade"] = [f"grade {int(value / 1.5)}" for value in table.y]
    table.labels["Comment"] = [f"note {value}" for value in table.y]
    assert objections(table.run()) == {}


def test_two_clumps_of_references():
    table = by_day()
    del table.labels["Day"]
    assert objections(table.run()) == {}
    is_kept = np.isin(np.arange(40) % 4, [0, 3])
    table.roles[~is_kept] = "predict"
    assert objections(table.run()) == {"two-groups": "Unsure"}
    table.responses["y"] = table.y + table.amounts[:, 0] / 4
    assert "two-groups" not in objections(table.run())


def test_scans_on_both_sides_are_unsure():
    table = calibration(24).scanned(2)
    assert weights(table.run().remarks) == {"replicates": Weight.NOTE}
    table.labels["Fold"] = np.arange(48) % 5
    assert objections(table.run()) == {"replicates-split": "Unsure"}
    del table.labels["Fold"]
    table.roles[1] = "test"
    assert finding(table.run(), "test-dependent").names == ["s0"]


def test_missing_references_and_roles_are_notes():
    table = calibration(30, 4, 1)
    table.y[[31, 34]] = np.nan
    table.roles[34] = None
    outcome = table.run()
    assert weights(outcome.remarks) == {"no-role": Weight.NOTE, "no-reference": Weight.NOTE}
    assert finding(outcome, "no-reference").names == ["s31"]


@pytest.mark.parametrize(
    ("alpha", "meant"), [(0.95, "0.05"), (95, "0.05"), (5, "0.05"), ("99%", "0.01"), (0.51, "0.49")]
)
def test_a_confidence_level_for_alpha_is_refused_with_its_meaning(alpha, meant):
    with refused(f"Alpha must be a number above 0 and at most 0.5; .* give {meant}\\.$"):
        calibration(30).run(Alpha=alpha)
