"""PCA against scikit-learn, and whether its samples are of one population."""

import numpy as np
import pytest
from scipy import stats
from sklearn.decomposition import PCA

from chemometrics.studies.pca.grouping import best_split, share_between
from tests.studies.models.simulated import (
    BANDS,
    FOREIGN,
    answer,
    chi_square_limit,
    distances,
    finding,
    objections,
    spectra,
    validated_distances,
)
from tests.studies.running import assert_close, cells, headline, refused


def test_the_figures():
    table = spectra(30, 3)
    X = table.X[:30]
    outcome = table.run("pca")
    model = PCA(3).fit(X)
    assert outcome.decision.text == "Yes. The samples are of one population."
    assert headline(outcome, "Suggested").value == 3
    assert_close(headline(outcome, "Explained, %").value, 100 * model.explained_variance_ratio_.sum())
    assert f"explains {model.explained_variance_ratio_.sum():.1%}" in finding(outcome, "explained").text
    assert_close(
        cells(outcome.tables.components)["Percent"][:4], [np.nan, *100 * model.explained_variance_ratio_]
    )
    assert_close(np.abs(cells(outcome.tables.variables)["PC3"]), np.abs(model.components_[2]))
    samples = cells(outcome.tables.samples)
    validated = validated_distances(X)
    assert_close([samples["T2"], samples["Q"]], np.hstack([validated, distances(X, table.X[30:])]))
    assert_close(np.abs(samples["PC2"]), np.abs(model.transform(table.X)[:, 1]))
    assert_close(np.abs(outcome.result.predicted.values), np.abs(model.transform(table.X)))
    assert_close(
        cells(outcome.tables.sections[0])["Limit"], [chi_square_limit(values) for values in validated]
    )


def test_a_handful_of_samples_is_unsure():
    assert objections(spectra(19).scanned(2).run("pca")) == {"too-few": "Unsure"}
    assert objections(spectra(20).run("pca")) == {}


@pytest.mark.parametrize("sizes", [(20, 20), (30, 10), (14, 13, 13)])
def test_groups_give_no(sizes):
    table = spectra(40)
    table.X += np.outer(np.arange(len(sizes)).repeat(sizes), 30 * FOREIGN)
    outcome = table.run("pca")
    assert objections(outcome)["groups"] == "No"
    assert len(finding(outcome, "groups").names) == min(sizes)
    assert finding(outcome, "groups").text.startswith("Along PC1")


@pytest.mark.parametrize("draw", ["uniform", "normal", "exponential"])
def test_one_population_seldom_splits(draw):
    random = np.random.default_rng(0)
    chances = np.array([best_split(getattr(random, draw)(size=40)).p for _ in range(500)])
    assert np.mean(chances < 0.01) <= 0.03  # two tests, and the doubt of 500 trials


def test_groups_whose_edges_touch_are_found_too():
    half = stats.norm.ppf((np.arange(100) + 0.5) / 100)
    values = np.r_[half, half + 5]
    split = best_split(values)
    assert split.p < 1e-4
    assert list(split.is_high) == list(values > 2.5)


def test_the_share_between_groups_is_that_of_anova():
    values = np.random.default_rng(0).normal(size=30)
    groups = np.arange(30) % 3
    f = stats.f_oneway(*(values[groups == group] for group in range(3))).statistic
    assert_close(share_between(groups, values), 2 * f / (2 * f + 27))


@pytest.mark.parametrize("heading", ["Class", "Day"])
@pytest.mark.parametrize(("shift", "expected"), [(0, None), (1.4, "Unsure"), (3, "No")])
def test_labels_that_account_for_a_component(heading, shift, expected):
    table = spectra(80)
    table.X += np.outer(np.arange(80) % 2, shift * BANDS.sum(axis=0))
    table.labels[heading] = ["old", "new"] * 40
    assert objections(table.run("pca")).get("labelled-groups") == expected


def test_unlike_tests_answer_the_question():
    table = spectra(30, 10)
    table.X[30] += FOREIGN
    assert objections(table.run("pca")) == {"far-tests": "Unsure"}
    table.X[31:] += FOREIGN
    assert objections(table.run("pca"))["changed"] == "No"


def test_an_outlier_gives_no_until_it_is_excluded():
    table = spectra(30)
    table.X[5] += FOREIGN
    assert objections(table.run("pca")) == {"gross-outliers": "No"}
    table.roles[5] = "exclude"
    outcome = table.run("pca")
    assert (answer(outcome), headline(outcome, "Excluded").value) == ("Yes", 1)
    assert finding(outcome, "excluded").names == ["s5"]


@pytest.mark.parametrize(("count", "is_apart"), [(9, True), (10, False)])
def test_a_far_group_of_under_ten_is_outliers_and_a_larger_one_a_group(count, is_apart):
    table = spectra(60)
    table.X[:count] += 300 * FOREIGN
    outcome = table.run("pca")
    assert objections(outcome) == {"gross-outliers" if is_apart else "groups": "No"}
    assert ("one of a few samples" in cells(outcome.tables.samples)["Reason"][0]) == is_apart


def test_data_along_one_line_are_refused():
    table = spectra(30)
    table.X = np.outer(table.amounts[:, 0], BANDS[0])
    with refused("only one direction"):
        table.run("pca")
