"""The statistics behind the findings, each against another calculation and on both sides of its threshold."""

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats
from sklearn.cluster import KMeans

from chemometrics.projection import rounding
from chemometrics.studies.calibration import references
from chemometrics.studies.calibration.findings import model
from chemometrics.studies.discriminant.result import _least_memberships
from chemometrics.studies.models import apart, limits
from chemometrics.studies.models.findings import confounding
from chemometrics.studies.pca import grouping
from tests.studies.running import assert_close


@pytest.fixture
def random():
    return np.random.default_rng(11)


def predictive(values):
    """The distribution of the next of some normal values."""
    return stats.t(len(values) - 1, values.mean(), values.std(ddof=1) * np.sqrt(1 + 1 / len(values)))


def test_the_far_limits_are_prediction_limits(random):
    values = random.chisquare(3, 15)
    assert_close(limits.far_distance(values, 0.008), predictive(values**0.25).isf(0.001) ** 4)
    assert_close(
        limits.far_error(values, 0.01), stats.t.isf(0.005, 15) * np.linalg.norm(values) / np.sqrt(15)
    )
    assert limits.distance_limit(np.zeros(9), 0.05) == 0


@pytest.mark.parametrize(("samples", "most"), [(6, 0), (7, 1), (19, 2), (20, 3), (200, 10)])
def test_so_many_outliers_cannot_hide_each_other(samples, most):
    def limit(outliers):
        values = np.where(np.arange(samples) < outliers, 50.0, 1.0).repeat(2)
        return limits.outlier_limit(values, np.arange(samples).repeat(2), lambda rest, _: 2 * rest.max(), 0)

    assert (limit(most), limit(most + 1)) == (2, 100)


def test_the_last_digit_of_each_column():
    columns = [[0, 1.01, 2.5], [100, 7100, 5000], [0, 1, 2], [0, np.pi, 10], [4, 4, 4], [0.5, np.nan, 10.6]]
    assert_close(rounding.last_digits(np.transpose(columns)), [0.01, 100, 0.04, 1e-5, 0, 0.1])


def test_a_bend_is_tested_as_statsmodels_does_with_hc3(random):
    x = random.uniform(0, 3, 14)
    errors = 0.2 * x**2 + random.normal(0, 0.1, 14) * (1 + x)
    line, curve = (sm.OLS(errors, np.vander(x, terms)).fit(cov_type="HC3", use_t=True) for terms in (2, 3))
    expected = [
        np.sign(curve.params[0]) * np.sqrt(line.ssr - curve.ssr),
        1 - curve.ssr / line.ssr,
        curve.pvalues[0],
    ]
    assert_close(model._bend(x, errors), expected)


def test_the_most_biased_group_is_tested_as_a_regression_on_the_groups_does(random):
    groups = np.repeat([0, 1, 2, 3], [9, 3, 2, 8])
    errors = np.array([0.05, -0.4, 3, 0])[groups] + random.normal(0, 0.1, 22)
    fit = sm.OLS(errors, np.eye(4)[groups]).fit()
    assert_close(model._most_biased(groups, errors), [1, fit.params[1], 4 * fit.pvalues[1]])


def test_errors_grow_where_spearmans_correlation_passes_its_one_percent_point(random):
    levels = np.arange(1.0, 21)
    draws = levels + random.normal(0, 8, (200, 20))
    expected = [stats.spearmanr(levels, draw).statistic * np.sqrt(19) > 2.33 for draw in draws]
    assert 50 < sum(expected) < 150
    assert [references.errors_grow(levels, draw) for draw in draws] == expected
    assert [references.errors_grow(one, one) for one in (levels[1:], levels - 11, levels / 20)] == [
        False,
        False,
        True,
    ]


@pytest.mark.parametrize(
    ("measured", "predicted", "half_width", "meant"),
    [
        *[(5 / factor, 5.0, 0.2, 5) for factor in (-1, 10, 0.1, 100, 0.01, 1000, 0.001)],
        (50, 5.28, 0.2, 5),
        (50, 5.32, 0.2, np.nan),
        (50, 5, 1.2, 5),
        (50, 5, 1.3, np.nan),
        (81, 8.1, 0.2, 8.1),
        (83, 8.3, 0.2, np.nan),
        (19, 1.9, 0.2, 1.9),
        (17, 1.7, 0.2, np.nan),
    ],
)
def test_what_a_slip_of_the_pen_meant(measured, predicted, half_width, meant):
    arguments = np.array([[measured], [predicted], [half_width]], float)
    assert_close(references.meant_values(*arguments, np.array([2, 8])), [meant])


def test_the_least_membership_is_a_prediction_limit_of_those_rightly_found(random):
    members = np.eye(4)[np.repeat([0, 1, 2, 3], [12, 3, 2, 6])]
    validated = members + random.normal(0, 1, members.shape) * [0.08, 0.03, 0.01, 0.001]
    validated[0] = [0.2, 0.8, 0, 0]
    expected = [predictive(validated[1:12, 0]).ppf(0.01), predictive(validated[12:15, 1]).ppf(0.01), 0, 0.9]
    assert_close(_least_memberships(validated, members, 0.05), expected)


def test_a_groups_level_is_the_median_of_its_other_members(random):
    groups = np.repeat([0, 1, 2, 3], [1, 2, 5, 6])
    values = random.normal(size=14)
    others = (groups == groups[:, None]) & ~np.eye(14, dtype=bool)
    expected = [np.median(values[row] if row.any() else values) for row in others]
    assert_close(confounding.levels_of(groups, values), expected)
    assert_close(confounding.usual_size(np.r_[[3.0, -3] * 9, 50, -70]), 3)


@pytest.mark.parametrize(("noise", "is_told"), [(0.3, True), (0.8, False)])
def test_labels_tell_values_if_they_leave_under_a_fifth(random, noise, is_told):
    groups = np.arange(400) % 2
    assert confounding.tells(groups, 2.0 * groups + random.normal(0, noise, 400)) == is_told


@pytest.mark.parametrize(("wrong", "is_told"), [(9, True), (11, False)])
def test_labels_tell_a_class_unless_a_tenth_are_wrong(wrong, is_told):
    groups = np.arange(100) % 2
    assert confounding.tells(groups, np.where(np.arange(100) < wrong, 1.0 - groups, groups)) == is_told


@pytest.mark.parametrize(
    ("heading", "values", "expected"),
    [
        ("Time", 45000.3 + np.arange(20) // 10 + np.arange(20) / 100, np.arange(20) // 10),
        ("Run", np.arange(20), np.arange(20) // 4),
        ("Run", np.arange(60), np.arange(60) // 6),
        ("Weight", np.arange(10), np.arange(10)),
        ("Run", [*"abcdef"], np.arange(6)),
        ("Run", [*"aabbcc"], np.arange(6) // 2),
    ],
)
def test_times_that_all_differ_are_grouped_by_day_or_period(heading, values, expected):
    assert_close(confounding._groups(heading, np.array(values).astype(str)), expected)


@pytest.mark.parametrize(
    ("levels", "step", "is_measured"), [(10, 0.5, False), (11, 0.5, True), (11, 1, False)]
)
def test_many_levels_with_decimals_are_a_measurement(levels, step, is_measured):
    labels = (step * np.arange(levels)).astype(str)
    assert (confounding._is_measured("pH", labels), confounding._is_measured("Time", labels)) == (
        is_measured,
        False,
    )


@pytest.mark.parametrize(
    ("samples", "far", "distance", "is_apart"),
    [
        (20, 4, 4, True),
        (20, 4, 3.9, False),
        (20, 5, 9, False),
        (20, 1, 9, True),
        (60, 9, 9, True),
        (60, 10, 9, False),
    ],
)
def test_a_small_group_is_apart_at_four_times_the_rest(samples, far, distance, is_apart):
    distances = np.r_[np.full(far, distance), np.linspace(0.5, 1, samples - far)] / 4
    expected = np.where(is_apart & (np.arange(samples) < far), distance, np.nan)
    assert_close(apart._gaps(distances, np.arange(samples)), expected)


def test_distances_from_the_middle_are_scaled_by_the_middle_three_fifths(random):
    X = np.c_[random.normal(size=30), np.arange(30) == 0, np.ones(30)] * [1, 3, 1]
    first = (X[:, 0] - np.median(X[:, 0])) / stats.iqr(X[:, 0], rng=(20, 80))
    assert_close(apart._from_middle(X, is_scaled=True), np.c_[first, X[:, 1] / 3, np.zeros(30)])
    assert_close(apart._from_middle(X, is_scaled=False), X - np.median(X, axis=0))


@pytest.mark.parametrize("sign", [1, -1])
def test_the_widest_gap_is_sought_at_the_longer_end(sign):
    values = sign * np.array([9, 8.5, 3, 2.5, 2, -4, -6])
    assert apart._beyond_widest_gap(values, 3).tolist() == [1, 1, 0, 0, 0, 0, 0]


def test_the_chance_of_a_gap_is_that_of_a_uniform_spacing():
    assert_close(grouping._chance_of_gap(3, 10, 8), stats.beta.sf(0.3, 1, 7))
    values = np.r_[np.linspace(0, 1, 20), np.linspace(4, 5, 10)]
    split = grouping._by_gap(values, values)
    assert_close(split.p, 25 * stats.beta.sf(0.6, 1, 28))  # 25 gaps lie between the third from each end
    assert_close(split.is_high, values > 2)


@pytest.mark.parametrize(("few", "spread", "is_group"), [(3, 0.1, True), (2, 0.1, False), (3, 20, False)])
def test_a_gap_needs_a_tight_group_of_three_beyond_it(few, spread, is_group):
    values = np.r_[np.linspace(0, 1, 25), 6 + np.linspace(0, spread, few)]
    assert (grouping._by_gap(values, values).p < 0.01) == is_group


def test_the_tightest_split_is_that_of_k_means_and_its_p_is_uniform_by_chance(random):
    values = np.r_[random.normal(0, 1, 25), random.normal(4, 1, 15)]
    peer = KMeans(2, n_init=5, random_state=0).fit(values[:, None])
    assert_close(grouping._split_shares(np.sort(values)).max(), 1 - peer.inertia_ / (40 * values.var()))
    assert_close(
        grouping._by_tightness(values, np.sort(values)).is_high, values > peer.cluster_centers_.mean()
    )
    assert_close(grouping._group_levels(values, 2), peer.cluster_centers_[peer.labels_, 0])
    chances = [grouping._by_tightness(row, row).p for row in np.sort(random.random((600, 30)))]
    assert stats.kstest(chances, "uniform").statistic < 0.06


@pytest.mark.parametrize(
    ("sizes", "noise", "count"),
    [
        ((60, 60), 0.125, 2),
        ((60, 60), 0.17, 0),
        ((40, 40, 40), 0.12, 3),
        ((40, 40, 40), 0.165, 0),
        ((21, 99), 0.02, 2),
        ((19, 101), 0.02, 0),
    ],
)
def test_groups_across_the_components_must_be_tight_and_not_small(random, sizes, noise, count):
    groups = np.arange(len(sizes)).repeat(sizes)
    across = groups + noise * stats.zscore(random.normal(size=120))
    scores = np.c_[across, random.normal(0, across.std(), 120)] @ [[0.8, 0.6], [-0.6, 0.8]]
    found = grouping.groups_in_any_direction(scores)
    assert (0 if found is None else found.max() + 1) == count
