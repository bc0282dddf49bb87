"""Attribute agreement, against statsmodels' kappas and on both sides of each finding."""

import numpy as np
import pytest
from scipy import stats
from statsmodels.stats.inter_rater import aggregate_raters, cohens_kappa, fleiss_kappa

from chemometrics.functions import AttributeAgreement
from chemometrics.studies.findings import Weight
from tests.studies.running import assert_close, cells, refused, run, weights

WORDS = np.array(["pass", "fail", "rework"])
TRUTH = 1 * (np.arange(40) < 15)


def rows_of(X, truth):
    """X is parts x appraisers x trials."""
    return [
        [
            "study",
            f"p{part}",
            "ABC"[who],
            None if truth is None else str(WORDS[truth[part]]),
            str(WORDS[judged]),
        ]
        for (part, who, _), judged in np.ndenumerate(X)
    ]


def studied(X, truth=TRUTH, change=lambda rows: rows):
    return run("agreement", ["Role", "Part", "Operator", "Standard", "Value"], change(rows_of(X, truth)))


def judged(wrong=(), truth=TRUTH, trials=slice(None)):
    """C is wrong on these parts."""
    X = np.tile(truth[:, None, None], (1, 3, 2))
    X[list(wrong), 2, trials] ^= 1
    return X


def test_the_table():
    random = np.random.default_rng(0)
    truth = random.integers(0, 3, 30)
    X = np.where(random.random((30, 3, 2)) < 0.8, truth[:, None, None], random.integers(0, 3, (30, 3, 2)))
    _, parts, appraisers, standards, ratings = zip(*rows_of(X, truth), strict=True)
    sets = [*X.transpose(1, 0, 2), X.reshape(30, -1)]
    agreed = [np.sum(np.ptp(one, axis=1) == 0) for one in sets] + [
        (one.T == truth).all(axis=0).sum() for one in sets
    ]
    kappas = [fleiss_kappa(aggregate_raters(one)[0]) for one in sets]
    kappas += [
        cohens_kappa(stats.contingency.crosstab(truth.repeat(one.shape[1]), one.ravel()).count).kappa
        for one in sets
    ]
    limits = [stats.binomtest(int(count), 30).proportion_ci() for count in agreed]
    for table in (
        AttributeAgreement(ratings, parts, appraisers, standards),
        cells(studied(X, truth).tables.sections[0]),
    ):
        assert list(table["Appraiser"]) == ["A", "B", "C", "All"] * 2
        assert_close(table["Agreed"], agreed)
        assert_close(table["Kappa"], kappas)
        assert_close(np.c_[table["Lower"], table["Upper"]], 100 * np.array(limits))


def misspelt(rows):
    rows[-1][4] = "pas"
    return rows


def one_excluded(rows):
    rows[0][0] = "exclude"
    return rows


FEW_BAD = 1 * (np.arange(40) < 9)


@pytest.mark.parametrize(
    ("outcome", "expected"),
    [
        (lambda: studied(judged()), {}),
        (lambda: studied(judged([39])), {}),
        (lambda: studied(judged([0])), {"mistakes": Weight.DOUBT}),
        (
            lambda: studied(judged([0, 30, 31, 32, 33])),
            {"mistakes": Weight.DOUBT, "sometimes-wrong": Weight.DOUBT},
        ),
        (
            lambda: studied(judged(range(15))),
            {"mistakes": Weight.FAULT, "often-wrong": Weight.FAULT, "inconsistent": Weight.DOUBT},
        ),
        (
            lambda: studied(judged(range(40), trials=0), None),
            {"inconsistent": Weight.FAULT, "no-standard": Weight.DOUBT},
        ),
        (lambda: studied(judged(truth=FEW_BAD), FEW_BAD), {"too-few": Weight.DOUBT}),
        (lambda: studied(judged()[:29]), {"too-few": Weight.DOUBT}),
        (lambda: studied(judged(), change=misspelt), {"stray-words": Weight.DOUBT}),
        (lambda: studied(judged(), change=one_excluded), {"excluded-judgements": Weight.DOUBT}),
    ],
)
def test_findings(outcome, expected):
    assert {
        code: weight for code, weight in weights(outcome().findings).items() if weight > Weight.NOTE
    } == expected


def test_the_wrong_judgements_are_marked():
    assert list(np.flatnonzero(cells(studied(judged([1])).tables.samples)["Signal"])) == [10, 11]


def test_blank_standards_and_a_blank_appraiser_are_told():
    def blanked(rows):
        return [
            [role, part, who, None if part == "p39" else true, None if who == "C" else given]
            for role, part, who, true, given in rows
        ]

    assert set(weights(studied(judged(), change=blanked).remarks)) == {
        "lost-readings",
        "absent",
        "some-without-standard",
    }
    assert not studied(judged()).remarks


def test_a_part_has_one_standard():
    with refused("Part p0 has two different standards"):
        studied(judged(), change=lambda rows: [*rows, ["study", "p0", "A", "pass", "pass"]])
