"""PLS-DA and SIMCA, against plain refits, and their findings."""

import numpy as np
import pytest
from scipy import stats
from sklearn.metrics import confusion_matrix

from chemometrics.studies.decision import Risks
from chemometrics.studies.findings import Weight
from chemometrics.studies.models.findings.classes import USUAL, weakest
from chemometrics.studies.models.rates import Rate, Tally
from tests.studies.models.simulated import (
    FOREIGN,
    answer,
    classes,
    distances,
    finding,
    left_out,
    objections,
    pls,
    rmse,
    spectra,
    validated_distances,
)
from tests.studies.running import assert_close, cells, headline, refused, weights

THREE_EACH = {"Components_of_A": 3, "Components_of_B": 3}


def test_the_confusion_table_is_that_of_cross_validation_and_not_of_the_fit():
    table = classes(30, 10, apart=0.02)
    X, y = table.X, (table.labels["Class"] == "B").astype(float)
    validated = left_out(30, lambda kept, row: pls(X[kept], y[kept], 5).predict(X[row])[0])
    fitted = pls(X[:30], y[:30], 5).predict(X)
    expected = confusion_matrix(y[:30], validated > 0.5)
    assert np.trace(expected) < np.sum((fitted[:30] > 0.5) == y[:30])

    outcome = table.run(Components=5)
    validation, test = map(cells, outcome.tables.sections[:2])
    assert_close(np.c_[validation["As A"], validation["As B"]], expected)
    assert_close(validation["Sensitivity, %"], 100 * np.diag(expected) / 15)
    assert_close(validation["Specificity, %"], 100 * np.diag(expected)[::-1] / 15)
    assert_close(np.c_[test["As A"], test["As B"]], confusion_matrix(y[30:], fitted[30:] > 0.5))
    wrong = (np.r_[validated, fitted[30:]] > 0.5) != y
    errors = validated - y[:30]
    figures = [
        rmse(errors),
        1 - 4 * rmse(errors) ** 2,
        rmse((fitted - y)[30:]),
        wrong[:30].sum(),
        wrong[30:].sum(),
    ]
    assert_close(
        [line.value for line in outcome.tables.headlines[1:8]], [*figures, *100 * np.diag(expected) / 15]
    )
    samples = cells(outcome.tables.samples)
    assert_close(samples["Membership B"], np.r_[validated, fitted[30:]])
    assert ["predicted as" in reason for reason in samples["Reason"]] == list(wrong)
    assert cells(outcome.tables.components)["Misclassified"][5] == wrong[:30].sum()
    assert_close(cells(outcome.tables.variables)["Coefficient B"], pls(X[:30], y[:30], 5).coef_[0])
    assert_close(outcome.tables.data["Ytest"], y[30:, None])


def ratios(t2, q, of_t2, of_q):
    """DD-SIMCA's distance over its limit, with the moments of other distances."""
    freedoms = [max(round(2 * values.mean() ** 2 / values.var(ddof=1)), 1) for values in (of_t2, of_q)]
    total = freedoms[0] * t2 / of_t2.mean() + freedoms[1] * q / of_q.mean()
    return total / stats.chi2.isf(0.05, sum(freedoms))


@pytest.mark.parametrize("method", ["ddcv", "dd"])
def test_simcas_sensitivity_is_that_of_cross_validation_and_not_of_the_fit(method):
    table = classes(40, 10, apart=0.04)
    own = table.X[:40:2]
    validated = validated_distances(own)
    basis = validated if method == "ddcv" else distances(own, own)
    expected = ratios(*distances(own, table.X), *basis)
    by_fit = expected[:40:2].copy()
    expected[:40:2] = ratios(*validated, *basis)
    assert np.mean(expected[:40:2] <= 1) < np.mean(by_fit <= 1)

    outcome = table.run("simca", Method=method, **THREE_EACH)
    assert_close(cells(outcome.tables.samples)["Ratio A"], expected)
    accepted = 100.0 * (expected <= 1)
    shares = [
        accepted[:40:2].mean(),
        100 - accepted[1:40:2].mean(),
        accepted[40::2].mean(),
        100 - accepted[41::2].mean(),
    ]
    assert_close([column[0] for column in [*cells(outcome.tables.sections[0]).values()][1:]], shares)
    assert_close(
        [line.value for line in [*outcome.tables.headlines[:3], outcome.tables.further_headlines[0]]], shares
    )
    components = cells(outcome.tables.components)
    assert_close([components["Sensitivity A"][3], components["Specificity A"][3]], shares[:2])
    limits = cells(outcome.tables.sections[1])
    assert_close([limits["N"][0], limits["h0"][0], limits["q0"][0]], [20, basis[0].mean(), basis[1].mean()])
    samples = cells(outcome.tables.samples)
    accepting = (np.c_[samples["Ratio A"], samples["Ratio B"]] <= 1) @ [1, 2]
    assert samples["Accepted by"] == [["none", "A", "B", "several"][code] for code in accepting]
    assert headline(outcome, "Samples in no class").value == np.sum(accepting[:40] == 0)
    plots = cells(outcome.tables.plots)
    assert_close(plots["Coomans: x"], np.log1p(expected))
    edge = (
        np.expm1([plots["Acceptance 1: line x"], plots["Acceptance 1: line y"]])
        * np.c_[[basis[0].mean(), basis[1].mean()]]
    )
    assert_close(ratios(*edge, *basis), np.ones(21))


@pytest.mark.parametrize(("kind", "settings"), [("pls", {}), ("opls", {}), ("simca", THREE_EACH)])
def test_classes_far_apart_get_yes_if_each_has_ten_samples(kind, settings):
    assert answer(classes(60, 10, apart=3).run(kind, **settings)) == "Yes"
    assert finding(classes(20, apart=3).run(kind, **settings), "too-few") is None
    assert "10 of B." in finding(classes(19, apart=3).scanned(2).run(kind, **settings), "too-few").text


def weight_of(validation, test=(0, 0), needed=None):
    rate = Rate("A", "A", Tally(*validation), Tally(*test))
    found = weakest([rate], USUAL.unless_needed(needed), Risks.of(0.05), "Mend it.")
    return found.code, found.weight


def test_the_limits_of_a_rate_are_clopper_and_pearsons():
    interval = stats.binomtest(17, 20).proportion_ci(0.9)
    assert_close([Tally(17, 20).at_least(0.05), Tally(17, 20).at_most(0.05)], list(interval))


def test_a_rate_must_reach_the_usual_aim_and_gives_no_when_surely_under_the_floor():
    surely_under = max(right for right in range(40) if stats.binom.cdf(right, 40, 0.8) < 0.05 / 4)
    assert weight_of((36, 40)) == ("sensitivity", Weight.GOOD)
    assert weight_of((35, 40)) == weight_of((surely_under + 1, 40)) == ("low-sensitivity", Weight.DOUBT)
    assert (
        weight_of((surely_under, 40))
        == weight_of((400, 400), (surely_under, 40))
        == ("low-sensitivity", Weight.FAULT)
    )


def test_a_good_validation_does_not_hide_a_poor_test():
    assert weight_of((100, 100), (4, 5))[1] is Weight.GOOD
    assert weight_of((100, 100), (3, 5))[1] is Weight.DOUBT
    assert weight_of((1000, 1000), (900, 1000))[1] is Weight.GOOD


def test_a_needed_rate_must_be_proved():
    assert weight_of((59, 59), needed=0.95) == ("sensitivity", Weight.GOOD)
    assert weight_of((58, 58), needed=0.95) == ("sensitivity-unproved", Weight.DOUBT)
    assert weight_of((36, 40), needed=0.99) == ("low-sensitivity", Weight.FAULT)
    outcome = classes(40, apart=3).run(Needed_sensitivity=0.95, Needed_specificity="99%")
    assert objections(outcome) == {"sensitivity-unproved": "Unsure", "specificity-unproved": "Unsure"}
    assert "at least 59 of a class" in finding(outcome, "sensitivity-unproved").action
    assert answer(classes(40, apart=3).run(Needed_sensitivity=80)) == "Yes"


@pytest.mark.parametrize(
    ("rate", "words"), [(0.05, "give 95"), (100, "can prove 100%"), ("high", "above 50")]
)
def test_a_needed_rate_that_would_allow_anything_is_refused(rate, words):
    with refused(words):
        classes(40).run(Needed_specificity=rate)


def test_scans_share_their_samples_vote():
    outcome = classes(40, apart=3).scanned(4).run(Needed_sensitivity=95)
    assert "20 of its own 20 samples" in finding(outcome, "sensitivity-unproved").text


def one_class(fakes, like_it):
    table = spectra(30, 10 + fakes)
    table.labels["Class"] = np.array(["real"] * 40 + ["fake"] * fakes, object)
    table.X[30:] = (table.X[30:] + table.X[:30].mean(axis=0)) / 2
    table.X[40 + like_it :] += FOREIGN
    return table.run("simca", Components_of_real=3)


def test_one_class_is_judged_by_the_fakes_that_it_accepts():
    assert answer(one_class(10, like_it=0)) == "Yes"
    outcome = one_class(10, like_it=8)
    assert objections(outcome) == {"low-specificity": "No"}
    assert (
        "20%: in the test, real accepts 8 of 10 samples of fake" in finding(outcome, "low-specificity").text
    )
    assert "(fake)" in finding(outcome, "unknown-class").text
    assert cells(outcome.tables.samples)["Verdict"][40::9] == [
        "model not fit for use: accepted by real",
        "none",
    ]
    assert objections(one_class(9, like_it=0)) == objections(one_class(0, 0)) == {"few-strangers": "Unsure"}


def test_an_easy_class_does_not_hide_a_hard_one():
    table = spectra(30, 110)
    table.labels["Class"] = np.array(["real"] * 30 + ["easy"] * 100 + ["hard"] * 10, object)
    table.X[30:130] += FOREIGN
    assert "of hard" in finding(table.run("simca", Components_of_real=3), "low-specificity").text


def test_a_drifted_test_fails_and_its_samples_are_no_outliers():
    table = classes(60, 20, apart=3)
    table.X[60:, 0] += 1
    outcome = table.run("simca", **THREE_EACH)
    assert objections(outcome) == {"low-sensitivity": "No"}
    assert headline(outcome, "Outliers").value == 0


@pytest.mark.parametrize(("kind", "settings"), [("pls", {}), ("simca", THREE_EACH)])
def test_excluding_a_test_sample_that_is_judged_wrongly_stays_in_view(kind, settings):
    table = classes(60, 10, apart=3)
    table.X[60:] = (table.X[:10] + table.X[10:20]) / 2
    table.labels["Last role"] = table.roles.copy()
    table.roles[[0, 60]] = "exclude"
    assert answer(table.run(kind, **settings)) == "Yes"
    wrong_before = headline(table.run(kind, **settings), "Wrong with the excluded").value
    table.labels["Class"][60] = "B"
    outcome = table.run(kind, **settings)
    assert objections(outcome) == {"test-trimmed": "Unsure"}
    with_them = headline(outcome, "Wrong with the excluded")
    assert (with_them.value, with_them.about) == (
        wrong_before + 1,
        f"Of 10 samples; without them, {wrong_before} of 9",
    )


def test_a_class_takes_its_limits_from_its_ordinary_samples():
    table = classes(60, apart=3)
    table.X[0] += 30 * np.eye(12)[0]
    outcome = table.run("simca", Components_of_A=4, Components_of_B=3)
    assert finding(outcome, "gross-outliers").names == ["s0"]
    assert_close(
        cells(outcome.tables.sections[1])["q0"][0], validated_distances(table.X[::2], 4)[1][1:].mean()
    )


def test_random_classes_are_not_told_to_change_priors_but_a_small_class_is():
    table = classes(60, apart=0, names="AAAB")
    outcome = table.run()
    assert objections(outcome) == {"chance": "No"}
    assert "Priors" not in finding(outcome, "chance").text
    assert objections(classes(12, apart=0).run())["chance"] == "Unsure"
    table = classes(120, names="AAAAAB", apart=0)
    table.X[5::6] += 0.028 * FOREIGN
    assert "Priors" in finding(table.run(Components=4), "low-sensitivity").action
    assert not any("Priors" in one.text for one in table.run(Components=4, Priors="equal").findings)
    assert "Priors" not in finding(classes(120, apart=0.02).run(Components=4), "low-sensitivity").action


def test_components_that_no_longer_suit():
    table = classes(40, apart=0.3)
    assert objections(table.run(Components=1))["components"] == "Unsure"
    assert objections(table.run(Components=5)) == {}


@pytest.mark.parametrize(("kind", "settings"), [("pls", {}), ("simca", THREE_EACH)])
def test_classes_that_coincide_with_a_column(kind, settings):
    table = classes(60, apart=3)
    table.labels["Day"] = [f"day {row % 3}" for row in range(60)]
    assert objections(table.run(kind, **settings)) == {}
    table.labels["Day"] = [f"day {row % 6}" for row in range(60)]
    assert objections(table.run(kind, **settings)) == {"confounded": "Unsure"}
    table.labels["Fold"] = table.labels["Day"]
    assert "confounded" not in objections(table.run(kind, **settings))


def test_a_misspelt_test_class_is_named_and_a_blank_one_left_out():
    table = classes(40, 10, apart=3)
    table.labels["Class"][[40, 41]] = ["Aa", None]
    outcome = table.run()
    assert weights(outcome.remarks) == {"no-class": Weight.NOTE, "unknown-class": Weight.DOUBT}
    assert "(Aa)" in finding(outcome, "unknown-class").text
    assert finding(outcome, "test-rates").text == "1 of 9 test samples get the wrong class."


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("nonenzymatic", ["nonenzymatic", "B", "none"]),
        ("None", ["class None", "class B", "in no class"]),
        ("several", ["class several", "class B", "in no class"]),
        ("no result yet", ["class no result yet", "class B", "in no class"]),
    ],
)
def test_no_class_name_can_be_mistaken_for_a_verdict(name, expected):
    table = classes(60, 0, 3, apart=3, names=[name, "B"])
    table.X[60:] = [table.X[:60:2].mean(axis=0), table.X[1:60:2].mean(axis=0), np.zeros(12)]
    outcome = table.run("simca", **{f"Components of {name}": 3, "Components of B": 3})
    samples = cells(outcome.tables.samples)
    assert samples["Verdict"][60:] == samples["Accepted by"][60:] == expected
    assert finding(outcome, "new-in-no-class").names == ["s62"]
    assert samples["Reason"][60:] == ["", "", "accepted by no class"]


def test_unusable_classes_are_refused():
    table = classes(20)
    table.labels["Class"][3] = "b "
    assert table.run().result.samples.class_names == ["A", "B"]
    with refused("2 classes"):
        table.run(room={"classes": 3})
    table.labels["Class"][3] = "C"
    with refused("row 5, column 3 .* has 1 calibration sample and needs 2"):
        table.run()
    table.labels["Class"][[5, 7]] = "C"
    with refused("has 3 calibration samples and needs 4"):
        table.run("simca")
    with refused("has one class"):
        classes(20, names="A").run()
    with refused("Class A has no model"):
        classes(20).run("simca", Components_of_A=9)
