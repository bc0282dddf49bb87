"""Control studies, against limits worked out from the definitions of the charts' constants."""

from functools import cache

import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad

from chemometrics.studies.control.charting import Statistic
from chemometrics.studies.findings import Weight
from tests.studies.running import assert_close, cells, refused, run, text_of, weights

CALM = [9.0, 11.0, 10.5, 9.5, 11.0, 9.0, 9.5, 10.5]  # their mean is 10


@cache
def range_constants(size):
    """d2 and d3: the mean and deviation of the range of normal readings."""
    chance_above = stats.studentized_range(size, np.inf).sf
    mean = quad(chance_above, 0, 15)[0]
    mean_square = quad(lambda width: 2 * width * chance_above(width), 0, 15)[0]
    return mean, np.sqrt(mean_square - mean**2)


def sigma_of(individuals):
    return np.abs(np.diff(individuals)).mean() / range_constants(2)[0]


def charted(study, monitored=(), settings=None):
    """Each row is one reading, or a list of them."""
    rows = [["study", *np.atleast_1d(row)] for row in study]
    rows += [["monitor", *np.atleast_1d(row)] for row in monitored]
    header = ["Role", *(f"x{number}" for number in range(1, len(rows[0])))]
    return run("control", header, rows, settings)


def calm_and_then(scores, settings=None):
    """The monitored readings lie so many sigmas from the centre."""
    return charted(CALM, 10 + sigma_of(CALM) * np.array(scores), settings)


def assert_chart(chart, values, center, error, multiple=3, floor=-np.inf):
    assert_close(chart.values, values)
    assert_close(chart.center, center)
    assert_close(chart.lower, np.maximum(center - multiple * error, floor))
    assert_close(chart.upper, center + multiple * error)


@pytest.mark.parametrize(("settings", "multiple"), [({}, 3), ({"Limits at": 2.5}, 2.5)])
def test_individuals_are_judged_by_the_limits_of_the_study_alone(settings, multiple):
    readings = [*CALM, 12, 30]
    charts = charted(CALM, [12, 30], settings).result.charts
    sigma = sigma_of(CALM)
    d2, d3 = range_constants(2)
    assert list(charts) == [Statistic.INDIVIDUALS, Statistic.MOVING_RANGES, Statistic.EWMA]
    assert_chart(charts[Statistic.INDIVIDUALS], readings, 10, sigma, multiple)
    moving_ranges = [np.nan, *np.abs(np.diff(readings))]
    assert_chart(charts[Statistic.MOVING_RANGES], moving_ranges, d2 * sigma, d3 * sigma, multiple, floor=0)

    averages = [10]
    for reading in readings:
        averages.append(0.2 * reading + 0.8 * averages[-1])
    errors = sigma * np.sqrt(0.2 / 1.8 * (1 - 0.8 ** (2 * np.arange(1, 11))))
    assert_chart(charts[Statistic.EWMA], averages[1:], 10, errors, multiple)


@pytest.mark.parametrize("size", [2, 10])
def test_subgroups_up_to_ten_get_ranges(size):
    X = np.random.default_rng(0).normal(50, 2, (8, size))
    charts = charted(X[:6], X[6:]).result.charts
    d2, d3 = range_constants(size)
    sigma = np.ptp(X[:6], axis=1).mean() / d2
    assert list(charts) == [Statistic.MEANS, Statistic.RANGES, Statistic.EWMA]
    assert_chart(charts[Statistic.MEANS], X.mean(axis=1), X[:6].mean(), sigma / np.sqrt(size))
    assert_chart(charts[Statistic.RANGES], np.ptp(X, axis=1), d2 * sigma, d3 * sigma, floor=0)


def test_subgroups_of_eleven_get_deviations():
    X = np.random.default_rng(0).normal(50, 2, (6, 11))
    charts = charted(X).result.charts
    deviation = stats.chi(10, scale=1 / np.sqrt(10))  # of 11 readings with a sigma of 1
    deviations = X.std(axis=1, ddof=1)
    sigma = deviations.mean() / deviation.mean()
    assert list(charts) == [Statistic.MEANS, Statistic.DEVIATIONS, Statistic.EWMA]
    assert_chart(charts[Statistic.MEANS], X.mean(axis=1), X.mean(), sigma / np.sqrt(11))
    assert_chart(charts[Statistic.DEVIATIONS], deviations, deviations.mean(), deviation.std() * sigma)


def test_a_blank_reading_makes_its_subgroup_smaller():
    means = charted([[9, 11], [11, 9]], [[np.nan, 12]]).result.charts[Statistic.MEANS]
    sigma = 2 / range_constants(2)[0]
    assert_chart(means, [10, 10, 12], 10, sigma / np.sqrt([2, 2, 1]))


def test_charts_of_counts():
    counts = np.array([12, 0, 20, 9, 45])
    sizes = np.array([100, 40, 150, 80, 45])
    rows = np.column_stack([counts, sizes])
    rate = 41 / 370  # of the first four rows
    binomial = stats.binom(sizes, rate)
    expected = {
        "p": (Statistic.FRACTION_DEFECTIVE, counts / sizes, rate, binomial.std() / sizes),
        "np": (Statistic.NUMBER_DEFECTIVE, counts, binomial.mean(), binomial.std()),
        "u": (Statistic.DEFECTS_A_UNIT, counts / sizes, rate, np.sqrt(rate / sizes)),
    }
    for kind, (statistic, values, center, error) in expected.items():
        charts = charted(rows[:4], rows[4:], {"Chart": kind}).result.charts
        assert list(charts) == [statistic]
        assert_chart(charts[statistic], values, center, error, floor=0)
    charts = charted(counts[:4], counts[4:], {"Chart": "c", "Limits at": 2}).result.charts
    assert_chart(charts[Statistic.DEFECTS], counts, 41 / 4, np.sqrt(41 / 4), multiple=2)


def test_a_u_chart_takes_parts_of_a_unit_and_more_defects_than_units():
    charts = charted([[3, 0.5], [5, 1.5]], settings={"Chart": "u"}).result.charts
    assert_chart(charts[Statistic.DEFECTS_A_UNIT], [6, 5 / 1.5], 4, np.sqrt([4 / 0.5, 4 / 1.5]), floor=0)


def test_a_size_without_a_count_is_skipped():
    outcome = charted([[3, 50], [np.nan, 50], [5, 50]], settings={"Chart": "p"})
    assert list(outcome.result.skipped_rows) == [1]


def test_each_stage_has_its_own_limits_and_a_blank_goes_on_with_the_one_above():
    rows = [["study", "old", 1], ["study", None, 3], ["exclude", None, 9]]
    rows += [["study", "new", 20], ["study", None, 26], ["monitor", None, 24]]
    outcome = run("control", ["Role", "Stage", "x"], rows, room={"variables": 2})
    errors = np.array([2, 2, 6, 6, 6]) / range_constants(2)[0]
    centers = np.array([2, 2, 23, 23, 23])
    assert_chart(outcome.result.charts[Statistic.INDIVIDUALS], [1, 3, 20, 26, 24], centers, errors)
    assert cells(outcome.tables.samples)["Stage"] == ["old", "old", "", "new", "new", "new"]
    assert outcome.tables.room.variables == 2


@pytest.mark.parametrize(
    ("calm", "signalling", "cause"),
    [
        ([2.99], [3.01], "Individual readings: beyond a limit"),
        ([0, -2.99], [0, -3.01], "Individual readings: beyond a limit"),
        ([-1.8, 1.8], [-1.9, 1.9], "Moving ranges: beyond a limit"),
        ([1.9, 1.9, 1.9], [1.9, 2.9, 1.9], "EWMA: beyond a limit"),
        ([2.01, 0, 1.99], [2.01, 0, 2.01], "2 of 3 beyond 2 sigma"),
        ([1.01, 1.01, 0, 1.01, 0.99], [1.01, 1.01, 0, 1.01, 1.01], "4 of 5 beyond 1 sigma"),
        ([-0.1] * 7, [-0.1] * 8, "8 on one side"),
    ],
)
def test_each_signal_is_marked_with_its_cause(calm, signalling, cause):
    assert not calm_and_then(calm).result.signals.any()
    outcome = calm_and_then(signalling)
    *earlier, last = cells(outcome.tables.samples)["Signal"]
    assert last == cause
    assert not any(earlier)


def test_only_the_rules_chosen_apply_but_the_limits_always_do():
    assert not calm_and_then([-0.1] * 8, {"Rules": "2"}).result.signals.any()
    result = calm_and_then([*[-0.1] * 9, 3.1], {"Rules": "2"}).result
    assert list(result.patterns) == ["9 on one side"]
    assert list(np.flatnonzero(result.breaks_a_rule)) == [16, 17]


def test_zone_rules_do_not_suit_rare_counts():
    rare = charted([1, 0, 2, 0, 4, 0], settings={"Chart": "c"})
    assert weights(rare.remarks) == {"unsuited-rules": Weight.NOTE}
    assert text_of(rare, "unsuited-rules").endswith(": 2 of 3 beyond 2 sigma; 4 of 5 beyond 1 sigma.")
    assert not charted([21, 18, 25, 17], settings={"Chart": "c"}).remarks


@pytest.fixture(scope="module")
def untidy():
    rows = [["study", f"lot {number}", reading] for number, reading in enumerate(CALM, 1)]
    rows += [["exclude", "spilt", 99], ["monitor", "lost"], [], [None, None, 12], ["monitor", "high", 15]]
    return run("control", ["Role", "Sample", "x"], rows)


def test_skipped_rows_and_rows_without_a_role_are_noted(untidy):
    assert weights(untidy.remarks) == {"skipped": Weight.NOTE, "no-role": Weight.NOTE}
    assert text_of(untidy, "skipped").endswith(": lost.")
    assert text_of(untidy, "no-role").startswith("1 row ")
    assert "(high)" in text_of(untidy, "new-points-far")
    assert "(spilt)" in text_of(untidy, "excluded")


def test_the_samples_keep_the_rows_of_the_table(untidy):
    samples = cells(untidy.tables.samples)
    assert samples["Sample"][7:] == ["lot 8", "spilt", "lost", "", "12", "high"]
    assert samples["Role"][7:] == ["study", "exclude", "monitor", "", "monitor", "monitor"]
    on_points = np.array([*[1] * 8, np.nan, np.nan, np.nan, 1, 1])
    assert_close(samples["Value"], [*CALM, np.nan, np.nan, np.nan, 12, 15])
    assert_close(samples["Center"], 10 * on_points)
    assert_close(samples["LCL"], (10 - 3 * sigma_of(CALM)) * on_points)
    assert_close(samples["UCL"], (10 + 3 * sigma_of(CALM)) * on_points)
    assert_close(samples["Moving ranges"][-2:], [1.5, 3])
    assert_close(untidy.tables.data["Readings"], np.c_[CALM])
    assert_close(untidy.tables.data["Later"], [[12], [15]])
    assert untidy.tables.room.variables == 1


def test_the_headlines_count_each_charts_signals_and_then_those_of_the_rules():
    # The EWMA passes its limit of about 1 at the third and fourth; the second to fourth break a rule.
    headlines = calm_and_then([2.1, 3.1, 2.1, 1.5, -1, -2, 2]).tables.headlines
    assert [headline.value for headline in headlines] == [1, 1, 2, 3]
    assert all(headline.is_alarm for headline in headlines)


def test_a_plot_marks_the_monitored_points_and_names_those_beyond_a_limit(untidy):
    plots = cells(untidy.tables.plots)
    title = "Individual readings"
    assert_close(plots[f"{title}: Point"], range(1, 11))
    assert_close(plots[f"{title}: Value"], [*CALM, 12, 15])
    assert_close(plots[f"{title}: Monitored"], [*[np.nan] * 8, 12, 15])
    assert_close(plots[f"{title}: Flagged"], [*[np.nan] * 9, 15])
    assert_close(plots[f"{title}: LCL"], 10 - 3 * sigma_of(CALM))
    assert_close(plots[f"{title}: UCL"], 10 + 3 * sigma_of(CALM))
    assert plots[f"{title}: names"][:2] == ["high", " "]
    assert cells(calm_and_then([4, 0, -4]).tables.plots)[f"{title}: names"][:3] == ["11", "9", " "]


@pytest.mark.parametrize(
    ("kind", "last_row", "words"),
    [
        ("p", [-1, 50], "row 3, column 2 is -1. A count is a whole number"),
        ("u", [1.5, 50], "row 3, column 2 is 1.5. A count is a whole number"),
        ("u", [0, 0], "row 3, column 3 is 0. The count needs its sample's size"),
        ("p", [1, np.nan], "row 3, column 3 is blank. The count needs"),
        ("np", [1, 49.5], "row 3, column 3 is 49.5. The count needs"),
        ("p", [51, 50], "row 3, column 2 is 51. That is more defectives than items"),
        ("c", [1, 50], "takes a column of counts; the table has 2"),
    ],
)
def test_impossible_counts_are_refused(kind, last_row, words):
    with refused(words):
        charted([[3, 50], last_row], settings={"Chart": kind})


def test_tables_that_cannot_set_limits_are_refused():
    with refused("at least 2 rows with the role study; there are 1"):
        charted([1], [2, 3])
    with refused("and one of sizes; the table has 1"):
        charted([1, 2], settings={"Chart": "p"})
    with refused("row 3, column 2 is text"):
        run("control", ["Role", "x"], [["study", 1], ["study", "n.d."], ["study", 2]])
    with refused("now has 1 variable,"):
        run("control", ["Role", "x"], [["study", 1], ["study", 2]], room={"variables": 2})
    rows = [["study", "a", 1], ["study", "a", 2], ["study", "b", 3], ["monitor", "b", 4]]
    with refused("row 4, column 2 .* starts a stage"):
        run("control", ["Role", "Stage", "x"], rows)
