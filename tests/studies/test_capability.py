"""Capability studies, against the indices' definitions and on both sides of each verdict's threshold."""

import numpy as np
import pytest
from scipy import stats
from scipy.optimize import brentq

from chemometrics.quality.curve_limits import likely_points
from chemometrics.quality.curves import fit_curve
from chemometrics.studies.findings import Weight
from tests.studies.running import assert_close, cells, headline, refused, run, text_of, weights

RANGE_OF_TWO = stats.halfnorm(scale=np.sqrt(2))  # for a sigma of 1
WIDE = {"Lower limit": -100, "Upper limit": 100}


def studied(study, settings, monitored=()):
    """Each row is one reading, or a list of them."""
    rows = [["study", *np.atleast_1d(row)] for row in study]
    rows += [["monitor", *np.atleast_1d(row)] for row in monitored]
    header = ["Role", *(f"x{number}" for number in range(1, len(rows[0])))]
    return run("capability", header, rows, settings)


def quantiles(distribution, count):
    """Readings that follow the distribution closely, in a random order."""
    return np.random.default_rng(1).permutation(distribution.ppf((np.arange(count) + 0.5) / count))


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
    assert_close(studied(NORMAL, WIDE, [30]).result.values, [*NORMAL, 30])
    study_alone = studied(NORMAL, WIDE | {"Indices from": "study"}, [30])
    assert_close(study_alone.result.ppk, 90 / (3 * NORMAL.std(ddof=1)))
    assert weights(study_alone.findings)["new-points-far"] is Weight.FAULT


def test_the_remarks_of_the_charts_are_passed_on():
    rows = [["study", "a", 1], ["study", "b", 2], ["study", "c"], [None, "d", 1.5]]
    outcome = run("capability", ["Role", "Sample", "x"], rows, WIDE)
    assert weights(outcome.remarks) == {"skipped": Weight.NOTE, "no-role": Weight.NOTE}
    assert_close(cells(outcome.tables.samples)["Value"], [1, 2, np.nan, 1.5])


MANY = quantiles(stats.norm(10, 1), 200)
SKEWED = quantiles(stats.lognorm(0.5), 200)


def obstacles(outcome):
    return {finding.code for finding in outcome.findings if finding.weight >= Weight.DOUBT}


def index_whose_limit_is(limit, side):
    """By Bissell's formula, for 200 readings."""
    reach = side * stats.norm.ppf(0.975)
    return brentq(lambda index: index + reach * np.sqrt(1 / 1800 + index**2 / 398) - limit, 0.5, 3)


@pytest.mark.parametrize(
    ("index", "settings", "answer", "code"),
    [
        (index_whose_limit_is(1.331, -1), {}, "Yes", "capable"),
        (index_whose_limit_is(1.329, -1), {}, "Unsure", "unproved"),
        (index_whose_limit_is(1.329, -1), {"Alpha": 0.5}, "Unsure", "unproved"),
        (index_whose_limit_is(1.329, -1), {"Needed index": 1.3}, "Yes", "capable"),
        (index_whose_limit_is(1.331, 1), {}, "Unsure", "unproved"),
        (index_whose_limit_is(1.329, 1), {}, "No", "not-capable"),
    ],
)
def test_the_confidence_limits_decide(index, settings, answer, code):
    outcome = studied(MANY - 10, {"Upper limit": 3 * MANY.std(ddof=1) * index} | settings)
    assert (outcome.decision.answer.value, outcome.verdicts[0][0].code) == (answer, code)


def test_unsure_says_how_many_readings_would_settle_it():
    outcome = studied(MANY - 10, {"Upper limit": 3 * MANY.std(ddof=1) * 1.4})
    count = stats.norm.ppf(0.975) ** 2 * (1 / 9 + 1.4**2 / 2) / 0.07**2
    assert f"About {round(count, -1):.0f} readings" in text_of(outcome, "unproved")


def test_two_readings_prove_nothing():
    outcome = studied([99.9, 100.3], {"Lower limit": 90, "Upper limit": 110})
    assert (outcome.decision.answer.value, "too-few" in obstacles(outcome)) == ("Unsure", True)
    assert "stable" not in weights(outcome.findings)


def test_a_yes_must_hold_under_every_curve_that_fits():
    few = quantiles(stats.lognorm(0.25), 30)
    assert obstacles(studied(few, {"Upper limit": 2.5})) == {"other-curve"}
    assert obstacles(studied(few, {"Upper limit": 5})) == set()


def test_the_curve_that_is_shown_must_fit():
    assert "wrong-curve" in obstacles(studied(SKEWED, {"Upper limit": 20}))
    assert obstacles(studied(SKEWED, {"Upper limit": 20, "Distribution": "lognormal"})) == set()


def test_a_limit_of_nought_cannot_be_passed_by_a_lognormal_process():
    assert (
        obstacles(studied(SKEWED, {"Lower limit": 0, "Upper limit": 20, "Distribution": "lognormal"}))
        == set()
    )


@pytest.mark.parametrize(
    ("name", "family", "fixed"),
    [
        ("weibull", stats.weibull_min, {"floc": 0}),
        ("right-skewed", stats.gumbel_r, {}),
        ("left-skewed", stats.gumbel_l, {}),
    ],
)
def test_the_indices_of_a_curve_are_those_of_scipys_fit(name, family, fixed):
    curve = family(*family.fit(NORMAL, **fixed))
    bottom, median, top = curve.ppf([0.00135, 0.5, 0.99865])
    outcome = studied(NORMAL, {"Lower limit": 5, "Upper limit": 15, "Distribution": name})
    expected = {
        "Pp": 10 / (top - bottom),
        "Ppk": min((median - 5) / (median - bottom), (15 - median) / (top - median)),
        "PPM expected": 1e6 * (curve.cdf(5) + curve.sf(15)),
    }
    assert {label: headline(outcome, label).value for label in expected} == pytest.approx(expected, rel=1e-3)
    assert np.isnan(headline(outcome, "Cpk").value)
    assert outcome.result.shown.curve.log_likelihood(NORMAL) == pytest.approx(curve.logpdf(NORMAL).sum())
    plots = cells(outcome.tables.plots)
    assert plots["Ranked: line x"][:40] == pytest.approx(curve.ppf((np.arange(40) + 0.625) / 40.25), rel=1e-4)
    assert_close(plots["Ranked: line y"][:40], np.sort(NORMAL))


def test_the_limits_of_a_normal_quantile_are_those_of_the_noncentral_t():
    points = likely_points(fit_curve(NORMAL, "normal"), NORMAL, stats.norm.cdf([3.0]), 40)
    factors = stats.nct.ppf([0.05, 0.95], 39, 3 * np.sqrt(40)) / np.sqrt(40)
    assert np.quantile(points, [0.05, 0.95]) == pytest.approx(10 + factors * NORMAL.std(ddof=1), abs=0.01)


def test_the_limits_of_an_extreme_quantile_cover_it():
    random, shares, missed = np.random.default_rng(0), np.array([0.99865]), np.zeros(2)
    for _ in range(400):
        values = random.gumbel(size=12)
        lower, upper = np.quantile(
            likely_points(fit_curve(values, "right-skewed"), values, shares, 12), [0.1, 0.9]
        )
        missed += [lower > stats.gumbel_r.ppf(0.99865), upper < stats.gumbel_r.ppf(0.99865)]
    least, most = stats.binom.interval(0.999, 400, 0.1)
    assert ((least <= missed) & (missed <= most)).all()


def test_large_subgroups_use_their_deviations():
    X = MANY.reshape(10, 20)
    sigma = X.std(axis=1, ddof=1).mean() / stats.chi(19, scale=1 / np.sqrt(19)).mean()
    outcome = studied(X, {"Lower limit": 4, "Upper limit": 17})
    figures = [headline(outcome, label).value for label in ("Sigma within", "Sigma overall", "Cp", "Cpk")]
    assert_close(figures, [sigma, MANY.std(ddof=1), 13 / 6 / sigma, 2 / sigma])


@pytest.mark.parametrize(("value", "is_outside"), [(19, True), (11, False)])
def test_an_excluded_failure_stays_on_the_summary(value, is_outside):
    rows = [*(["study", f"B{row}", one] for row, one in enumerate(MANY)), ["exclude", "Bad", value]]
    outcome = run("capability", ["Role", "Sample", "x"], rows, {"Upper limit": 18})
    assert headline(outcome, "Excluded").value == 1
    assert ("1 among the excluded (Bad)" in headline(outcome, "Readings").about) == is_outside
    assert obstacles(outcome) == ({"excluded-outside", "unjudged"} if is_outside else set())


@pytest.mark.parametrize(("limit", "weight"), [(13, None), (12.7, Weight.DOUBT), (12, Weight.FAULT)])
def test_readings_outside(limit, weight):
    outcome = studied(MANY, {"Upper limit": limit})
    assert weights(outcome.findings).get("outside") is weight
    assert headline(outcome, "PPM observed").value == 1e6 * np.mean(MANY > limit)


@pytest.mark.parametrize(
    ("readings", "code"),
    [
        (quantiles(stats.arcsine(), 200), "no-curve"),
        (np.round(MANY / 2.5), "coarse"),
        (MANY + 2 * (np.arange(200) >= 120), "step"),
    ],
)
def test_what_makes_an_index_worthless(readings, code):
    assert code in obstacles(studied(readings, WIDE))
    assert obstacles(studied(MANY, WIDE)) == set()


def test_cpk_must_reach_the_need_too():
    pairs = np.column_stack([MANY[:100], 20 - MANY[:100] + 0.8 * (MANY[100:] - 10)]) - 10
    assert "half-capable" in obstacles(studied(pairs, {"Upper limit": 5.4}))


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
