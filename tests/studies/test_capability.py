"""Capability studies, against the indices' definitions and on both sides of each verdict's threshold."""

import numpy as np
import pytest
from scipy import stats

from chemometrics.studies.findings import Weight
from tests.studies.running import assert_close, cells, headline, refused, run, text_of, weights

RANGE_OF_TWO = stats.halfnorm(scale=np.sqrt(2))  # for a sigma of 1
WIDE = {"Lower limit": -100, "Upper limit": 100}
STABLE = {"stable-normal": Weight.GOOD}


def studied(study, settings, monitored=()):
    """Each row is one reading, or a list of them."""
    rows = [["study", *np.atleast_1d(row)] for row in study]
    rows += [["monitor", *np.atleast_1d(row)] for row in monitored]
    header = ["Role", *(f"x{number}" for number in range(1, len(rows[0])))]
    return run("capability", header, rows, settings)


def quantiles(distribution, count):
    """Readings that follow the distribution closely, in a random order."""
    return np.random.default_rng(1).permutation(distribution.ppf((np.arange(count) + 0.5) / count))


def short_term_sigma(individuals):
    return np.abs(np.diff(individuals)).mean() / RANGE_OF_TWO.mean()


NORMAL = quantiles(stats.norm(10, 1), 40)


def test_the_indices_and_their_intervals():
    X = NORMAL.reshape(20, 2)
    outcome = studied(X, {"Lower limit": 6, "Upper limit": 15, "Target": 11, "Alpha": 0.1})
    sigma = np.ptp(X, axis=1).mean() / RANGE_OF_TWO.mean()
    overall = NORMAL.std(ddof=1)
    cp = 9 / (6 * sigma)
    cpk = 4 / (3 * sigma)
    expected = {
        "Cp": cp,
        "Cpk": cpk,
        "Cpl": cpk,
        "Cpu": 5 / (3 * sigma),
        "Cpm": 9 / (6 * np.sqrt(sigma**2 + 1)),
        "Cr": 1 / cp,
        "K": -1 / 4.5,
        "Pp": 9 / (6 * overall),
        "Ppk": 4 / (3 * overall),
        "PPM": 1e6 * (stats.norm.cdf(6, 10, sigma) + stats.norm.sf(15, 10, sigma)),
    }
    section = cells(outcome.tables.sections[0])
    assert section["Index"] == list(expected)
    assert_close(section["Value"], list(expected.values()))
    cp_interval = cp * np.sqrt(stats.chi2.ppf([0.05, 0.95], 39) / 39)
    assert_close([section["Lower"][0], section["Upper"][0]], cp_interval)
    cpk_interval = stats.norm.interval(0.9, cpk, np.sqrt(1 / (9 * 40) + cpk**2 / (2 * 39)))
    assert_close([section["Lower"][1], section["Upper"][1]], cpk_interval)
    assert_close([outcome.result.cpk, outcome.result.ppk], [cpk, expected["Ppk"]])
    assert_close([line.value for line in outcome.tables.headlines[:4]], [40, 10, cpk, expected["Ppk"]])
    assert headline(outcome, "Mean").needs_more_digits


def test_a_reading_on_a_limit_is_inside():
    outcome = studied([3, 1, 5, 2, 7, 4, 6], {"Lower limit": 2, "Upper limit": 5})
    assert outcome.result.outside == 3
    assert headline(outcome, "Readings").about.startswith("3 outside")


def test_monitored_rows_count_unless_the_indices_are_from_the_study():
    everything = studied(NORMAL, WIDE, [30])
    assert_close(everything.result.values, [*NORMAL, 30])
    assert weights(everything.verdicts[1]) == {"unstable": Weight.FAULT, "not-normal": Weight.DOUBT}
    study_alone = studied(NORMAL, WIDE | {"Indices from": "study"}, [30])
    assert_close(study_alone.result.ppk, 90 / (3 * NORMAL.std(ddof=1)))
    assert weights(study_alone.verdicts[1]) == STABLE
    assert weights(study_alone.verdicts[3]) == {"monitored-signals": Weight.FAULT}


def test_the_remarks_and_verdicts_of_the_charts_are_passed_on():
    rows = [["study", "a", 1], ["study", "b", 2], ["study", "c"], [None, "d", 1.5]]
    outcome = run("capability", ["Role", "Sample", "x"], rows, WIDE)
    assert weights(outcome.remarks) == {"skipped": Weight.NOTE, "no-role": Weight.NOTE}
    assert weights(outcome.verdicts[2]) == {"study-calm": Weight.GOOD}
    assert weights(outcome.verdicts[3]) == {"monitored-calm": Weight.GOOD}
    assert_close(cells(outcome.tables.samples)["Value"], [1, 2, np.nan, 1.5])


@pytest.mark.parametrize("readings", [[9, 11, 9, 11, 9, 11], [9, 9, 9, 11, 11, 11]], ids=["Ppk", "Cpk"])
@pytest.mark.parametrize(
    ("choose_sigma", "index", "expected"),
    [
        (max, 1.33, {"capable": Weight.GOOD}),
        (max, 1.329, {"half-capable": Weight.DOUBT}),
        (min, 1.33, {"half-capable": Weight.DOUBT}),
        (min, 1.329, {"not-capable": Weight.FAULT}),
    ],
)
def test_both_indices_must_reach_the_aim_whichever_is_higher(readings, choose_sigma, index, expected):
    sigma = choose_sigma(short_term_sigma(readings), np.std(readings, ddof=1))
    outcome = studied(readings, {"Upper limit": 10 + 3 * sigma * index})
    assert weights(outcome.verdicts[0]) == expected


def test_the_verdict_gives_both_indices_and_warns_where_an_assumption_fails():
    cpk = 5 / (3 * short_term_sigma(NORMAL))
    ppk = 5 / (3 * NORMAL.std(ddof=1))
    text = text_of(studied(NORMAL, {"Lower limit": 5}), "capable")
    assert text == f"Cpk is {cpk:.2f} and Ppk {ppk:.2f}: both reach the usual 1.33."
    assert text_of(studied(NORMAL, WIDE, [30]), "capable").endswith("do not rely on them yet.")


def instability_with(scores, count, settings=None):
    """Of `count` pairs of normal readings, the last have means so many standard errors from the centre."""
    means = quantiles(stats.norm(0, 0.5), count - len(scores))
    half_ranges = quantiles(RANGE_OF_TWO, len(means)).clip(max=3) / 2
    error = 2 * half_ranges.mean() / RANGE_OF_TWO.mean() / np.sqrt(2)
    study = np.column_stack([means - half_ranges, means + half_ranges])
    later = [[score * error - 0.5, score * error + 0.5] for score in scores]
    return weights(studied(study, WIDE | (settings or {}), later).verdicts[1]).get("unstable")


def test_one_point_far_beyond_a_limit_is_instability():
    assert instability_with([-4.19], 30) is None
    assert instability_with([-4.21], 30) is Weight.FAULT
    assert instability_with([4.21], 30, {"Limits at": 3.1}) is None


@pytest.mark.parametrize("beyond", [1, 2, 3])
def test_more_points_beyond_the_limits_than_chance_gives_are_instability(beyond):
    counts = np.arange(5, 200)
    chances = stats.poisson.sf(beyond - 1, 7 * stats.norm.sf(3) * counts)
    fewest_to_explain_them = counts[chances > 0.1][0]
    assert instability_with([3.1] * beyond, fewest_to_explain_them) is None
    assert instability_with([3.1] * beyond, fewest_to_explain_them - 1) is Weight.FAULT


def test_a_drift_that_only_the_ewma_shows_is_not_instability():
    assert instability_with([2.5] * 6, 30) is None


@pytest.mark.parametrize(
    ("distribution", "count", "is_sure", "is_skewed", "has_odd_tails"),
    [
        (stats.gamma(14), 600, True, True, False),
        (stats.gamma(17), 600, True, False, False),
        (stats.pearson3(-0.55), 600, True, True, False),
        (stats.beta(1.4, 1.4), 300, True, False, True),
        (stats.beta(1.6, 1.6), 300, True, False, False),
        (stats.uniform(), 76, True, False, True),
        (stats.uniform(), 73, False, False, True),
    ],
)
def test_readings_are_far_from_normal_only_if_that_is_both_sure_and_large(
    distribution, count, is_sure, is_skewed, has_odd_tails
):
    readings = quantiles(distribution, count)
    skewness = np.mean(stats.zscore(readings) ** 3)
    excess_kurtosis = np.mean(stats.zscore(readings) ** 4) - 3
    p = stats.shapiro(readings).pvalue
    assert (p < 0.01, abs(skewness) > 0.5, abs(excess_kurtosis) > 1) == (is_sure, is_skewed, has_odd_tails)

    outcome = studied(readings, WIDE | {"Limits at": 9})
    shape = outcome.result.shape
    assert_close([shape.skewness, shape.excess_kurtosis, shape.p], [skewness, excess_kurtosis, p])
    if is_sure and (is_skewed or has_odd_tails):
        assert weights(outcome.verdicts[1]) == {"not-normal": Weight.DOUBT}
        assert "do not rely" in text_of(outcome, "capable")
    else:
        assert weights(outcome.verdicts[1]) == STABLE


def test_the_shape_needs_eight_readings():
    assert studied(NORMAL[:7], WIDE).result.shape is None
    assert_close(studied(NORMAL[:8], WIDE).result.shape.skewness, stats.skew(NORMAL[:8]))


@pytest.mark.parametrize(("count", "stride"), [(5000, 1), (5010, 2)])
def test_the_test_of_shape_is_thinned_to_five_thousand_readings(count, stride):
    readings = np.random.default_rng(0).normal(size=count)
    shape = studied(readings.reshape(-1, 10), WIDE).result.shape
    assert_close(shape.p, stats.shapiro(np.sort(readings)[::stride]).pvalue)


def test_the_histogram_spans_the_specification():
    plots = cells(studied(NORMAL, {"Lower limit": 6, "Upper limit": 15}).tables.plots)
    counts, edges = np.histogram(NORMAL, 20, (6, 15))
    bars = np.column_stack([plots["Bars: line x"], plots["Bars: line y"]]).reshape(20, 4, 2)
    for bar, left, right, count in zip(bars, edges[:-1], edges[1:], counts, strict=True):
        assert_close(bar, [[left, 0], [left, count], [right, count], [right, 0]])
    assert_close(plots["Normal: line x"], (edges[:-1] + edges[1:]) / 2)
    assert_close(plots["Normal: line y"], 40 * np.diff(stats.norm.cdf(edges, 10, NORMAL.std(ddof=1))))
    assert_close(plots["Lower limit: line x"], [6, 6])
    assert_close(plots["Upper limit: line x"], [15, 15])
    assert_close(plots["Upper limit: line y"], [0, 1.1 * counts.max()])


def test_an_absent_limit_is_not_drawn_and_does_not_stretch_the_axis():
    plots = cells(studied(NORMAL, {"Upper limit": 15}).tables.plots)
    assert_close(plots["Lower limit: line x"], [NORMAL.min()] * 2)
    assert_close(plots["Lower limit: line y"], [np.nan] * 2)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({}, "Give the specification"),
        ({"Lower limit": 12, "Upper limit": 8}, "must be below"),
        ({"Lower limit": 8, "Upper limit": 12, "Target": 13}, "must lie between"),
    ],
)
def test_an_unusable_specification_is_refused(settings, words):
    with refused(words):
        studied(NORMAL, settings)
