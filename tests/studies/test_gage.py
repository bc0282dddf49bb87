"""Gage studies, against statsmodels' analysis of variance and on both sides of each verdict's threshold."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.formula.api import ols
from statsmodels.stats.anova import anova_lm

from chemometrics.studies.findings import Weight
from tests.studies.running import assert_close, cells, headline, refused, run, text_of, weights

HEADER = ["Role", "Part", "Operator", "Value"]
RANGE_OF_TWO = stats.halfnorm(scale=np.sqrt(2))  # for a sigma of 1
RANGE_LIMIT = 1 + 3 * RANGE_OF_TWO.std() / RANGE_OF_TWO.mean()  # in mean ranges


def rows_of(X):
    """X is parts x operators x trials. The parts are p1, p2, ... and the operators A, B, ..."""
    return [
        ["study", f"p{part + 1}", chr(ord("A") + operator), value]
        for (part, operator, _), value in np.ndenumerate(X)
    ]


def studied(X, settings=None, room=None):
    return run("gage", HEADER, rows_of(X), settings, room=room)


def simulated(parts=5, operators=3, trials=2):
    random = np.random.default_rng(3)
    X = 50 + random.normal(0, 4, (parts, 1, 1)) + np.arange(operators)[:, None]
    return (
        X + random.normal(0, 0.5, (parts, operators, 1)) + random.normal(0, 0.2, (parts, operators, trials))
    )


def with_deviations(of_parts, of_operators=None):
    """Five parts, measured twice, whose repeatability is estimated as 1 and whose other sources as given."""
    operators = 1 if of_operators is None else 2
    # With two operators the 4 degrees of freedom of the interaction, which is 0, join the repeats' 10.
    half_range = np.sqrt(0.5 if operators == 1 else 0.7)
    parts = stats.zscore(np.arange(5), ddof=1) * np.sqrt(of_parts**2 + 1 / (2 * operators))
    biases = np.zeros(1)
    if operators == 2:
        biases = stats.zscore([0, 1], ddof=1) * np.sqrt(of_operators**2 + 1 / 10)
    return parts[:, None, None] + biases[:, None] + [-half_range, half_range]


def test_the_anova_and_the_components():
    X = simulated()
    outcome = studied(X, {"Tolerance": 20})
    part, operator, _ = np.indices(X.shape).reshape(3, -1)
    data = pd.DataFrame({"y": X.ravel(), "part": part, "operator": operator})
    anova = anova_lm(ols("y ~ C(part) * C(operator)", data).fit())
    of_parts, of_operators, of_interaction, of_repeats = anova["mean_sq"]
    F = [of_parts / of_interaction, of_operators / of_interaction, of_interaction / of_repeats]
    components, shown_anova, _ = map(cells, outcome.tables.sections)
    assert_close(shown_anova["DF"], [*anova["df"], 29])
    assert_close(shown_anova["SS"], [*anova["sum_sq"], anova["sum_sq"].sum()])
    assert_close(shown_anova["p"][:3], stats.f.sf(F, [4, 2, 8], [8, 8, 15]))

    reproducibility = (of_operators - of_interaction) / 10 + (of_interaction - of_repeats) / 2
    gage = of_repeats + reproducibility
    parts = (of_parts - of_interaction) / 6
    deviations = np.sqrt([of_repeats, reproducibility, gage, parts, gage + parts])
    categories = int(1.41 * np.sqrt(parts / gage))
    shares = {
        "Contribution": 100 * deviations**2 / (gage + parts),
        "Study": 100 * deviations / deviations[-1],
        "Tolerance": 100 * 6 * deviations / 20,
    }
    plots = cells(outcome.tables.plots)
    assert components["Source"][:5] == ["Repeatability", "Reproducibility", "Gage R&R", "Parts", "Total"]
    assert_close(components["Value"], [*deviations, categories])
    for heading, percentages in shares.items():
        assert_close(components[heading], [*percentages, np.nan])
        assert_close(plots[heading], percentages[:4])
    ranges = np.ptp(X, axis=2)
    signals = (ranges > RANGE_LIMIT * ranges.mean()).sum()
    assert_close(
        [line.value for line in outcome.tables.headlines],
        [30, *deviations[:3], shares["Study"][2], shares["Tolerance"][2], categories, signals],
    )
    assert headline(outcome, "Readings").about == "5 parts, 3 operators"


def test_the_average_and_range_method():
    X = simulated(parts=2, operators=2)
    result = studied(X, {"Gage method": "range"}).result
    repeatability = np.ptp(X, axis=2).mean() / RANGE_OF_TWO.mean()
    of_operators = np.ptp(X.mean(axis=(0, 2))) ** 2 / RANGE_OF_TWO.moment(2)
    assert_close(result.repeatability.deviation, repeatability)
    assert_close(result.reproducibility.deviation**2, of_operators - repeatability**2 / 4)
    assert_close(result.parts.deviation**2, np.ptp(X.mean(axis=(1, 2))) ** 2 / RANGE_OF_TWO.moment(2))


def test_a_good_gage_has_no_other_finding():
    outcome = studied(with_deviations(50, 0.5))
    assert weights(outcome.findings) == {"against-parts": Weight.GOOD, "repeats-differ": Weight.NOTE}


@pytest.mark.parametrize(
    ("percent", "weight", "grade"),
    [
        (9.9, Weight.GOOD, "acceptable"),
        (10, Weight.DOUBT, "marginal"),
        (30, Weight.DOUBT, "marginal"),
    ],
)
def test_the_gage_is_graded_against_the_parts_and_against_the_tolerance(percent, weight, grade):
    by_parts = studied(with_deviations(np.sqrt((100 / percent) ** 2 - 1)), {"Tolerance": 1000})
    assert weights(by_parts.verdicts[0]) == {"against-parts": weight, "against-tolerance": Weight.GOOD}
    assert f"is {grade} ({percent:.1f}%" in text_of(by_parts, "against-parts")
    by_tolerance = studied(with_deviations(50), {"Tolerance": 600 / percent})
    assert weights(by_tolerance.verdicts[0]) == {"against-parts": Weight.GOOD, "against-tolerance": weight}
    assert f"is {grade} ({percent:.1f}%" in text_of(by_tolerance, "against-tolerance")


def test_over_thirty_percent_is_not_acceptable_unless_the_gage_serves_the_tolerance():
    X = with_deviations(np.sqrt((100 / 30.1) ** 2 - 1), 0)
    assert weights(studied(X).verdicts[0]) == {"against-parts": Weight.FAULT}
    assert weights(studied(X, {"Tolerance": 1000}).verdicts[0])["against-parts"] is Weight.DOUBT
    assert (
        weights(studied(with_deviations(50), {"Tolerance": 19}).verdicts[0])["against-tolerance"]
        is Weight.FAULT
    )


def test_a_low_estimate_is_no_yes_while_its_limit_is_high():
    outcome = studied(with_deviations(20, 1.5))
    assert outcome.result.both.of_study < 10
    assert "not shown to be good" in text_of(outcome, "against-parts")


def test_the_limits_of_repeatability_are_those_of_chi_squared():
    outcome = studied(with_deviations(50), {"Tolerance": 600})
    limits = np.sqrt(5 / stats.chi2.ppf([0.95, 0.05], 5))
    assert outcome.result.estimates["Repeatability"].of_tolerance == pytest.approx([1, *limits], rel=0.005)


def test_the_limits_of_the_gages_share_cover_it():
    random, covered = np.random.default_rng(1), 0
    for _ in range(200):
        X = (
            random.normal(0, 4, (10, 1, 1))
            + random.normal(0, 0.5, (3, 1))
            + random.normal(0, 0.5, (10, 3, 1))
        )
        _, lower, upper = studied(X + random.normal(0, 0.5, (10, 3, 2))).result.estimates["Gage R&R"].of_study
        covered += lower <= 100 * np.sqrt(0.75 / 16.75) <= upper
    assert stats.binom.ppf(0.001, 200, 0.9) <= covered <= stats.binom.ppf(0.999, 200, 0.9)


@pytest.mark.parametrize("method", ["anova", "range"])
def test_an_interaction_is_named_and_decides_though_ranges_cannot_see_it(method):
    X = (
        10.0 * np.arange(6)[:, None, None]
        + 8 * (-1.0) ** np.add.outer(range(6), range(2))[:, :, None]
        + [-0.1, 0.1]
    )
    outcome = studied(X, {"Gage method": method})
    assert (outcome.result.both.of_study < 10) == (method == "range")
    assert (outcome.decision.answer.value, weights(outcome.verdicts[1])) == (
        "No",
        {"interaction": Weight.NOTE},
    )
    assert_close(headline(outcome, "Interaction").value, np.sqrt((24 * 64 / 5 - 0.02) / 2))


@pytest.mark.parametrize(("step", "is_coarse"), [(1, True), (0.01, False)])
def test_equal_repeats_for_want_of_digits(step, is_coarse):
    X = np.resize([0.0, 1, 2, 3], (10, 1, 1)) + np.zeros((3, 3))
    X[0, 0, 0] += step
    outcome = studied(X)
    assert ("resolution" in weights(outcome.findings), outcome.decision.answer.value == "Yes") == (
        is_coarse,
        not is_coarse,
    )


@pytest.mark.parametrize("is_named_apart", [True, False])
def test_a_nested_study(is_named_apart):
    X = np.random.default_rng(2).normal(0, 1, (5, 3, 1)) + 3 * np.arange(3)[:, None] + simulated() / 20
    rows = [[role, f"{part}{who}" if is_named_apart else part, who, y] for role, part, who, y in rows_of(X)]
    outcome = run("gage", HEADER, rows, {} if is_named_apart else {"Gage method": "nested"})
    of_repeats = X.var(axis=2, ddof=1).mean()
    of_parts = 2 * X.mean(axis=2).var(axis=0, ddof=1).mean()
    of_operators = 10 * X.mean(axis=(0, 2)).var(ddof=1)
    result = outcome.result
    deviations = [source.deviation for source in (result.repeatability, result.parts, result.reproducibility)]
    assert_close(
        deviations, np.sqrt([of_repeats, (of_parts - of_repeats) / 2, (of_operators - of_parts) / 10])
    )
    assert_close(result.anova["p"][1], stats.f.sf(of_operators / of_parts, 2, 12))
    assert weights(outcome.remarks) == {"nested": Weight.NOTE}


@pytest.mark.parametrize(("count", "code"), [(1, "excluded"), (3, "many-excluded")])
def test_excluded_readings(count, code):
    rows = rows_of(simulated())
    for row in rows[: 2 * count : 2]:
        row[0] = "exclude"
    assert list(weights(run("gage", HEADER, rows).remarks)) == [code]


def test_fewer_than_five_categories_are_mentioned():
    assert "only 4 of the 5 categories" in text_of(studied(with_deviations(4.99 / 1.41)), "against-parts")
    assert "categories" not in text_of(studied(with_deviations(5.01 / 1.41)), "against-parts")


@pytest.mark.parametrize(
    ("X", "code"),
    [
        (with_deviations(50), "one-operator"),
        (simulated(trials=1), "no-repeats"),
        (with_deviations(50, 1.01), "operators-differ"),
        (with_deviations(50, 1), "repeats-differ"),
    ],
)
def test_the_cause_of_the_variation(X, code):
    assert weights(studied(X).verdicts[1]) == {code: Weight.NOTE}


def test_repeats_on_one_part_count_as_repeats():
    X = simulated()
    X[1:, :, 1] = np.nan
    assert "operators-differ" in weights(studied(X).verdicts[1])


def test_one_operator_shows_no_reproducibility():
    alone = headline(studied(with_deviations(50)), "Reproducibility")
    assert np.isnan(alone.value)
    assert alone.about.startswith("One operator")
    assert headline(studied(with_deviations(50, 1)), "Reproducibility").about.startswith("AV")


def test_fewer_than_five_parts_are_a_doubt():
    assert weights(studied(simulated(parts=4)).remarks) == {"few-parts": Weight.DOUBT}
    assert not studied(simulated(parts=5)).remarks


def with_one_range_at(share_of_limit):
    """Of B on p3. The other nine ranges are 1, and all ten set the limit."""
    ranges = np.ones((5, 2, 1))
    mean_ranges = share_of_limit * RANGE_LIMIT
    ranges[2, 1] = 9 * mean_ranges / (10 - mean_ranges)
    return 20 * np.arange(5)[:, None, None] + ranges * [-0.5, 0.5]


def test_a_range_beyond_its_limit_is_noted_and_one_far_beyond_is_a_doubt():
    assert (
        weights(studied(with_one_range_at(1.5) + np.arange(2)[:, None] / 7).findings)["wide-ranges"]
        is Weight.DOUBT
    )
    assert "wide-ranges" not in weights(studied(with_one_range_at(0.99)).findings)
    X = with_one_range_at(1.01)
    outcome = studied(X)
    assert weights(outcome.verdicts[1])["wide-ranges"] is Weight.NOTE
    assert "for B on p3:" in text_of(outcome, "wide-ranges")
    assert headline(outcome, "Signals").value == 1
    assert headline(outcome, "Signals").is_alarm
    assert list(np.flatnonzero(cells(outcome.tables.samples)["Signal"])) == [10, 11]
    plots = cells(outcome.tables.plots)
    assert_close(plots["Ranges: Flagged"], [*[np.nan] * 7, np.ptp(X[2, 1]), np.nan, np.nan])
    assert plots["Ranges: names"][:2] == ["B, p3", " "]


def test_a_range_under_the_lower_limit_is_no_doubt():
    X = simulated(trials=10)
    X[0, 0] = X[0, 0, 0]
    assert "wide-ranges" not in weights(studied(X).findings)


def test_a_lost_reading_is_noted_and_the_samples_keep_the_rows_of_the_table():
    X = simulated()
    X[4, 2, 1] = np.nan
    rows = [["exclude", "p9", "Z", 99], [], *rows_of(X)]
    rows[2][0] = None
    outcome = run("gage", HEADER, rows)
    assert weights(outcome.remarks) == {"lost-readings": Weight.NOTE, "excluded": Weight.NOTE}
    assert text_of(outcome, "lost-readings").startswith("1 reading missing, and left out: Table, row 33,")
    assert headline(outcome, "Readings").value == 29
    samples = cells(outcome.tables.samples)
    assert samples["Role"] == ["exclude", "", *["study"] * 30]
    assert samples["Part"][:3] == ["p9", "", "p1"]
    assert samples["Operator"][:3] == ["Z", "", "A"]
    assert_close(samples["Value"], [np.nan, np.nan, *X.ravel()])
    assert_close(samples["Part number"], [np.nan, np.nan, *np.repeat([1, 2, 3, 4, 5], 6)[:-1], np.nan])


def test_a_pair_without_a_reading_is_noted():
    rows = [row for row in rows_of(simulated()) if row[1:3] != ["p4", "B"]]
    outcome = run("gage", HEADER, rows)
    assert weights(outcome.remarks) == {"unmeasured": Weight.NOTE}
    assert "by B on p4:" in text_of(outcome, "unmeasured")


def test_operators_whom_the_charts_leave_out_are_noted():
    assert not studied(simulated(operators=12)).remarks
    too_many = studied(simulated(operators=13))
    assert weights(too_many.remarks) == {"undrawn": Weight.NOTE}
    assert text_of(too_many, "undrawn") == "The figures count M, whom the charts leave out."
    assert too_many.tables.room.classes == 12
    outgrown = studied(simulated(), room={"classes": 2})
    assert text_of(outgrown, "undrawn").endswith("C, whom the charts leave out until you press Refresh.")


def test_one_wild_part_does_not_make_a_gage_good():
    X = with_deviations(3)
    assert "wild-part" not in weights(studied(X).findings)
    X[2] += 200
    assert weights(studied(X).remarks) == {"wild-part": Weight.DOUBT}


def test_an_operator_without_any_reading():
    X = simulated()
    X[:, 2] = np.nan
    assert text_of(studied(X), "absent").startswith("There is no result by C.")


def test_the_plots():
    X = simulated()
    plots = cells(studied(X, room={"classes": 4}).tables.plots)
    part, operator, _ = np.indices(X.shape).reshape(3, -1)
    ranges = np.ptp(X, axis=2)
    assert plots["Operators"] == ["A", "B", "C", " "]
    assert_close(plots["Operator"], operator + 1)
    assert_close(plots["Part"], part + 1 + np.array([-1 / 6, 0, 1 / 6])[operator])
    assert_close(plots["Parts: line x"], [1, 2, 3, 4, 5])
    assert_close(plots["Parts: line y"], X.mean(axis=(1, 2)))
    assert_close(plots["Operators: line y"], X.mean(axis=(0, 2)))
    assert_close(plots["UCL: line x"], range(1, 16))
    assert_close(plots["UCL: line y"], RANGE_LIMIT * ranges.mean())
    assert_close(plots["Center: line y"], ranges.mean())
    assert_close(plots["Readings 2"], np.where(operator == 1, X.ravel(), np.nan))
    assert_close(plots["Ranges 2"], [*[np.nan] * 5, *ranges[:, 1], *[np.nan] * 5])
    assert_close(plots["Means 2"], X[:, 1].mean(axis=1))
    assert_close(plots["Means 4"], [np.nan] * 5)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (["study", None, "A", 1], "row 2, column 2 is blank. Each reading needs its part"),
        (["study", "p1", None, 1], "row 2, column 3 is blank. Each reading needs its operator"),
        (["study", "p1", "A", "n.d."], "row 2, column 4 is text"),
        (["monitor", "p1", "A", 1], "A role is study or exclude"),
        (["study", "p1", "A"], "No row with the role study has a Value"),
        (["study", "p1", "A", 1], "at least 2 Parts"),
    ],
)
def test_unusable_rows_are_refused(row, words):
    with refused(words):
        run("gage", HEADER, [row])
