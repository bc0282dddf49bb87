"""Faults that leave the headline figures looking well."""

import numpy as np
import pytest

from chemometrics.studies.findings import Weight
from tests.studies.models.simulated import (
    BANDS,
    FOREIGN,
    answer,
    calibration,
    classes,
    finding,
    objections,
    spectra,
)
from tests.studies.running import cells, refused, run


@pytest.mark.parametrize("band", [0, 0.5])
def test_a_few_spectra_with_one_weak_foreign_band(band):
    table = calibration(40)
    table.X[:4] += band * FOREIGN
    outcome = table.run(Components=4)
    assert answer(outcome) == ("Unsure" if band else "Yes")
    assert [flag == "outlier" for flag in cells(outcome.tables.samples)["Flag"][:5]] == [bool(band)] * 4 + [
        False
    ]


@pytest.mark.parametrize("bias", [0, 0.5])
def test_a_supplier_whose_samples_are_all_missed_one_way(bias):
    table = calibration(48)
    table.labels["Supplier"] = [f"farm {row % 6}" for row in range(48)]
    table.y[::6] += bias
    assert objections(table.run(Components=3)).get("biased-group") == ("Unsure" if bias else None)
    assert "biased-group" not in objections(table.run(Components=3, Needed_error=1))


@pytest.mark.parametrize("power", [0, 2])
def test_errors_that_grow_with_the_level_are_a_note_and_no_outliers(power):
    table = calibration(80, error=0)
    table.responses["y"] = table.y + np.random.default_rng(3).normal(0, 0.1, 80) * (table.y / 5) ** power
    outcome = table.run(Components=3)
    assert (finding(outcome, "uneven-errors") is not None, answer(outcome)) == (bool(power), "Yes")


@pytest.mark.parametrize("flaw", ["none", "blanks", "a wrong label", "time stamps"])
def test_classes_that_follow_the_day_however_it_is_written(flaw):
    table = classes(40)
    days = [f"2024-03-0{1 + row % 4}" for row in range(40)]
    if flaw == "blanks":
        days[:3] = [None] * 3
    elif flaw == "a wrong label":
        days[0] = days[1]
    elif flaw == "time stamps":
        days = [f"{day} 10:{row:02}" for row, day in enumerate(days)]
    table.labels["Date"] = days
    assert objections(table.run(Components=4)) == {"confounded": "Unsure"}


def test_another_rounded_result_of_the_laboratory_is_no_label():
    table = calibration(90)
    table.labels["Day"] = [f"d{value}" for value in (4 * table.y).round()]
    table.y[:] = (4 * table.y).round() / 4
    assert "confounded" in objections(table.run(Components=3))
    del table.labels["Day"]
    header = ["Role", "y", *range(12), "Last role", "Carbon"]
    rows = [["calibration", y, *x, "calibration", y] for y, x in zip(table.y, table.X, strict=True)]
    assert (
        objections(
            run(
                "pls",
                [float(one) if isinstance(one, int) else one for one in header],
                rows,
                {"Components": 3},
                ["y"],
            )
        )
        == {}
    )


def test_a_mixture_of_two_classes_is_between_them():
    table = classes(40, 0, 2)
    table.X[40] += 0.45 * FOREIGN
    verdicts = cells(table.run(Components=4).tables.samples)["Verdict"][40:]
    assert verdicts == ["between the classes", "within the limits"]


@pytest.mark.parametrize(("test_error", "is_met"), [(0, True), (0.22, False)])
def test_a_large_calibration_cannot_outvote_a_test_that_misses_the_need(test_error, is_met):
    table = calibration(150, 8)
    table.y[150:] += test_error * np.array([1, -1] * 4)
    assert (finding(table.run(Components=3, Needed_error=0.18), "need-met") is not None) == is_met


@pytest.mark.parametrize("apart", [0, 0.3])
def test_tight_groups_that_lie_across_the_components(apart):
    table = spectra(60)
    random = np.random.default_rng(4)
    side = np.arange(60) % 2 - 0.5
    across = apart * 7 * side + random.normal(0, 0.1 if apart else 1, 60)
    scores = np.c_[across, random.normal(0, 1.05, (60, 2))] @ np.linalg.qr(random.normal(size=(3, 3))).Q
    table.X = scores @ np.eye(3, 12) + random.normal(0, 0.01, (60, 12))
    assert ("groups" in objections(table.run("pca", Components=3))) == bool(apart)


@pytest.mark.parametrize(("count", "weight"), [(2, Weight.NOTE), (8, Weight.DOUBT)])
def test_results_beyond_a_limit_stay_in_view(count, weight):
    table = calibration(30)
    assert finding(table.run(Components=3), "beyond-limit") is None
    table.labels["y as reported"] = ["<2.5"] * count + [None] * (30 - count)
    outcome = table.run(Components=3)
    assert finding(outcome, "beyond-limit").weight is weight
    assert finding(outcome, "beyond-limit").text.startswith(f"{count} results")


@pytest.mark.parametrize(("text", "is_missed"), [(">9", True), (">1", False), ("<1", True), ("<9", False)])
def test_a_prediction_on_the_wrong_side_of_a_reported_limit(text, is_missed):
    table = calibration(30, 10)
    table.y[39] = np.nan
    table.labels["y as reported"] = [None] * 39 + [text]
    assert objections(table.run(Components=3)) == ({"limit-contradicted": "Unsure"} if is_missed else {})


@pytest.mark.parametrize(("fakes", "own"), [(9, 10), (10, 0)])
def test_only_foreign_samples_count_as_strangers(fakes, own):
    table = spectra(30, fakes + own)
    table.labels["Class"] = ["A"] * (30 + own) + ["fake"] * fakes
    table.X[30 + own :] += FOREIGN
    assert ("few-strangers" in objections(table.run("simca", Components_of_A=3))) == (fakes < 10)


def test_a_row_with_one_of_two_references_needs_its_role():
    table = calibration(30)
    table.responses["z"] = np.r_[np.nan, table.amounts[1:, 1]]
    table.roles[0] = None
    with refused("Choose its role"):
        table.run()


def test_a_need_for_a_response_that_is_gone_is_not_dropped_quietly():
    table = calibration(30)
    assert objections(table.run(Components=3, Needed_error_of_fat=0.01)) == {"unused-need": "Unsure"}


@pytest.mark.parametrize("size", [9, 10])
def test_a_bend_is_looked_for_from_ten_samples(size):
    table = calibration(size, error=0)
    table.amounts[:, 0] = np.linspace(2, 8, size)
    table.X = table.amounts[:, :1] @ BANDS[:1] + np.random.default_rng(1).normal(0, 0.001, (size, 12))
    table.responses["y"] = table.amounts[:, 0] + 0.03 * (table.amounts[:, 0] - 5) ** 2
    assert (finding(table.run(Components=1), "curvature") is not None) == (size == 10)
