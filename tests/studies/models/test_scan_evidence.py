"""Each kind of evidence that rows are one sample, where it just holds and where it just does not."""

import numpy as np
import pytest
from scipy import stats
from scipy.spatial.distance import cdist

from chemometrics.studies.models import neighbours
from chemometrics.studies.models.scans import Evidence, find_scans, numbered
from tests.studies.running import assert_close


def scans_of(samples, noise, *, names="s{0}_{1}", y=None, classes="", tests=0, stated="", width=12):
    """Rows that lie `noise` apart within a sample, where any two samples lie 1 apart."""
    samples = np.asarray(samples)
    count = len(samples)
    X = np.c_[np.eye(samples.max() + 1)[samples], noise * np.eye(count)]
    X = X @ np.linalg.qr(np.random.default_rng(1).normal(size=(max(X.shape[1], width), X.shape[1]))).Q.T
    assert X.shape[1] <= 100  # more would be thinned
    evidence = Evidence(
        names=[names.format(sample, row) for row, sample in enumerate(samples)],
        stated=np.broadcast_to(stated, count).tolist(),
        X=X,
        is_spectrum=True,
        Y=np.empty((count, 0)) if y is None else np.array(y, float)[:, None],
        classes=np.broadcast_to(np.array(classes, object), count),
        is_test=np.arange(count) >= count - tests,
    )
    return find_scans(evidence)


def verdict(scans):
    assert not (scans.are_inferred and scans.doubt)
    return "joined" if scans.are_inferred else "doubt" if scans.doubt else "apart"


def pairs(count):
    return np.arange(count).repeat(2)


@pytest.mark.parametrize(
    ("samples", "noise", "expected"),
    [
        (pairs(5), 0.35, "joined"),
        (pairs(5), 0.5, "doubt"),
        (pairs(4), 0.05, "apart"),
        (np.arange(5).repeat(12), 0.1, "joined"),
        (np.arange(5).repeat(13), 0.1, "apart"),
    ],
)
def test_without_references_endings_need_five_tight_groups(samples, noise, expected):
    assert verdict(scans_of(samples, noise)) == expected


@pytest.mark.parametrize(("noise", "expected"), [(0.35, "doubt"), (0.5, "apart")])
def test_tight_groups_with_different_references_are_a_doubt(noise, expected):
    assert verdict(scans_of(pairs(6), noise, y=range(12))) == expected


@pytest.mark.parametrize(("equal", "samples"), [(4, 6), (3, 9)])
def test_where_most_endings_have_equal_references_all_are_scans(equal, samples):
    y = np.where(pairs(6) < equal, pairs(6), 10 + np.arange(12))
    assert numbered(scans_of(pairs(6), 2, y=y).samples).max() + 1 == samples


@pytest.mark.parametrize(("size", "expected"), [(50, "joined"), (51, "apart")])
def test_equal_references_join_up_to_fifty_rows(size, expected):
    samples = np.r_[np.zeros(size, int), 1, 2, 3]
    assert verdict(scans_of(samples, 2, y=samples)) == expected


def test_numbered_members_of_a_class_are_no_scans():
    assert verdict(scans_of(pairs(6), 0.1, classes=pairs(6).astype(str))) == "apart"
    assert verdict(scans_of(pairs(6), 0.1, classes=(pairs(6) % 2).astype(str))) == "joined"
    assert verdict(scans_of(pairs(6), 0.1, classes=["a", "b"] * 6)) != "joined"


def test_what_is_stated_holds_and_the_rest_is_inferred():
    scans = scans_of(pairs(6), 0.1, y=pairs(6), stated=["a", "b", *[""] * 10])
    assert scans.samples == ["a", "b", *(f"s{sample}" for sample in pairs(6)[2:])]
    assert verdict(scans_of(pairs(6), 0, y=pairs(6), stated=[*"abcdefghijkl"])) == "apart"


@pytest.mark.parametrize(
    ("noise", "is_equal", "expected"),
    [(0, False, "joined"), (0.004, True, "joined"), (0.004, False, "apart"), (0.006, True, "apart")],
)
def test_a_copy_is_exact_or_nearly_so_with_the_same_reference(noise, is_equal, expected):
    y = [*range(12), 3 if is_equal else 12]
    scans = scans_of([*range(12), 3], noise, names="", y=y)
    assert verdict(scans) == expected
    assert scans.samples[3] == scans.samples[12] == ("copy 4" if expected == "joined" else "")


@pytest.mark.parametrize(
    ("y", "expected"),
    [
        (pairs(5), "doubt"),
        (pairs(4), "apart"),
        ([*pairs(5), 7], "apart"),
        ([*range(10)] * 2, "doubt"),
        ([*range(9)] * 2, "apart"),
        ([*range(10), *range(8)], "doubt"),
        ([*range(10), *range(7)], "apart"),
    ],
)
def test_references_that_repeat_in_runs_or_equally_often_are_a_doubt(y, expected):
    assert verdict(scans_of(np.arange(len(y)), 0, names="n{1}", y=y)) == expected


@pytest.mark.parametrize(
    ("samples", "noise", "expected"),
    [
        (pairs(5), 0.35, "doubt"),
        (pairs(5), 0.5, "apart"),
        (pairs(4), 0.1, "apart"),
        ([*pairs(8), 8, 9, 10, 11], 0.1, "doubt"),
        ([*pairs(8), 8, 9, 10, 11, 12], 0.1, "apart"),
    ],
)
def test_so_are_tight_clumps_of_nearly_all_rows(samples, noise, expected):
    assert verdict(scans_of(samples, noise, names="n{1}")) == expected


@pytest.mark.parametrize(
    ("twins", "others", "expected"), [(3, 0, "doubt"), (2, 0, "apart"), (3, 4, "doubt"), (3, 5, "apart")]
)
def test_so_are_test_rows_with_a_twin_in_the_calibration(twins, others, expected):
    samples = np.r_[np.arange(20 + others), 0:twins]
    assert verdict(scans_of(samples, 0.2, names="n{1}", y=samples, tests=twins + others)) == expected


@pytest.mark.parametrize(("count", "asked"), [(8, 8), (1000, 1000), (1001, 501)])
def test_the_nearest_rows_of_other_samples_are_those_of_scipy(count, asked):
    X = np.random.default_rng(2).normal(size=(count, 3))
    samples = np.arange(count) // 2
    found = neighbours.nearest(X, samples, np.arange(count) == 1)
    distances = np.where(samples[:, None] == samples, np.inf, cdist(X, X))[found.asked]
    assert (len(found.asked), *found.asked[:2]) == (asked, 0, 1)
    assert_close(found.distances, np.sort(distances)[:, : min(13, count - 1)])
    assert_close(found.rows[:, :6], np.argsort(distances)[:, :6])


def test_the_views_are_thinned_filled_and_scaled():
    X = np.random.default_rng(3).normal(size=(6, 101))
    thinned = X[:, 2::2].copy()
    X[:, 0] = X[0, 2] = np.nan
    thinned[0, 0] = thinned[1:, 0].mean()
    plain, without_scatter = neighbours.views(X, is_spectrum=True)
    assert_close(plain, thinned - thinned.mean(axis=0))
    assert_close(without_scatter, stats.zscore(thinned, axis=1) - stats.zscore(thinned, axis=1).mean(axis=0))
    assert_close(neighbours.views(X, is_spectrum=False), [stats.zscore(thinned)])
