"""Specifications, the reasons for a flag, the display of results, and a model's fingerprint."""

import datetime
import re
import zipfile

import numpy as np
import pytest

from chemometrics.handover import card, model_book
from chemometrics.handover.specification import Specification
from tests.handover.models import calculated, results
from tests.reports.samples import Stored
from tests.routine.lab import AXIS, CALIBRATION, FAT, Samples, exported, predicted, run

FOREIGN = 0.02 * np.exp(-0.5 * ((AXIS - 1185) / 4) ** 2)
JUDGED = ["does not conform", "too close to call", "conforms", "too close to call", "does not conform"]


@pytest.fixture
def graded():
    """Five about the limits of 4 and 6; then one within them, and one beyond, that hold a foreign band."""
    samples = Samples(2, 7)
    samples.amounts[:, :2] = np.c_[[3.2, 4.1, 5, 6.1, 7, 5, 7], np.full(7, 5.0)]
    samples.X = samples.measured()
    samples.X[5:] += FOREIGN
    return samples


def test_the_whole_interval_decides_and_a_flagged_sample_never_conforms(model, graded, tmp_path):
    found = predicted(model, graded.file(tmp_path / "new.tsv"), "--lsl", 4, "--usl", 6)
    assert found["Specification"] == [*JUDGED, "too close to call", "does not conform"]
    assert "Specification" not in predicted(model, tmp_path / "new.tsv")


@pytest.mark.parametrize(
    ("value", "words"),
    [(4.5, "conforms"), (4.25, "too close to call"), (3.5, "too close to call"), (3.25, "does not conform")],
)
def test_an_interval_that_touches_a_limit(value, words):
    specification = Specification(["fat"], np.array([4.0]), np.array([6.0]))
    judged = specification.judge(np.array([[value]]), np.array([[0.5]]), ["within the limits"])
    assert judged == {"Specification": [words]}


@pytest.mark.parametrize("command", [FAT, "auto spectra --y fat --method linear"])
def test_stored_limits_serve_predict_and_the_sheet_alike(graded, tmp_path, command):
    model = exported(tmp_path, command, "--lsl", 4, "--usl", 6)
    by_command = predicted(model, graded.file(tmp_path / "new.tsv"))["Specification"]
    on_sheet = results(calculated(model, [*graded.X.tolist(), [1.0]], tmp_path))["Specification"]
    assert by_command[:6] == [*JUDGED, "too close to call"]
    assert on_sheet == [*by_command, "no result"]
    assert predicted(model, tmp_path / "new.tsv", "--usl", "none")["Specification"][4] == "conforms"


def test_each_response_has_its_own_limits_and_the_row_gets_the_worst(graded, tmp_path):
    model = exported(tmp_path, "pls spectra --y fat,water --pc 3", "--lsl", "fat=4", "--usl", "6,5.05")
    found = predicted(model, graded.file(tmp_path / "new.tsv"))
    assert found["Specification fat"][:5] == JUDGED
    assert set(found["Specification water"]) == {"too close to call"}
    assert found["Specification"][:3] == ["does not conform", "too close to call", "too close to call"]
    on_sheet = results(calculated(model, graded.X.tolist(), tmp_path))
    for title in ("Specification", "Specification fat", "Specification water"):
        assert on_sheet[title][:7] == found[title]


def test_nothing_conforms_by_a_model_that_is_not_fit(graded, tmp_path):
    model = exported(tmp_path, f"{FAT} --needed 0.01", "--lsl", 4, "--usl", 6)
    assert "conforms" not in predicted(model, graded.file(tmp_path / "new.tsv"))["Specification"]
    assert "conforms" not in results(calculated(model, graded.X.tolist(), tmp_path))["Specification"]


@pytest.mark.parametrize(
    ("limits", "words"),
    [
        ("--lsl 6 --usl 4", "is not under the upper"),
        ("--lsl 4,5", "decimals with a point"),
        ("--usl nan", "must be a number"),
        ("--usl ash=3", "names ash"),
        ("--usl fat=3 Fat=4", "more than one"),
        ("--usl 3 4", "one upper limit for each response"),
    ],
)
def test_bad_limits(model, graded, tmp_path, capsys, limits, words):
    source = graded.file(tmp_path / "new.tsv")
    assert run("predict", model, source, *limits.split(), "-o", tmp_path / "out.xlsx") == 2
    assert words in capsys.readouterr().err


@pytest.mark.parametrize(
    "command", [FAT, "auto spectra --y fat", "pca spectra --pc 3", "simca spectra --class kind"]
)
def test_a_flagged_sample_is_traced_to_its_foreign_band(graded, tmp_path, command):
    found = predicted(exported(tmp_path, command), graded.file(tmp_path / "new.tsv"))
    assert not found["Most unusual at"][2]
    assert abs(float(found["Most unusual at"][5].split(";")[0]) - 1185) <= 15
    drawn = results(tmp_path / "predicted.xlsx", "Flagged cells", 1)
    assert drawn["S6x"] == pytest.approx(graded.X[5])
    assert sum(drawn["S6x, %"]) == pytest.approx(100)
    assert drawn["High"] == pytest.approx(CALIBRATION.X.mean(axis=0) + 2 * CALIBRATION.X.std(axis=0, ddof=1))
    assert "xl/charts/chart2.xml" in zipfile.ZipFile(tmp_path / "predicted.xlsx").namelist()


def test_without_a_flag_there_is_no_sheet_for_it(model, graded, tmp_path):
    predicted(model, graded.file(tmp_path / "new.tsv", np.tile(CALIBRATION.X.mean(axis=0), (7, 1))))
    assert Stored(tmp_path / "predicted.xlsx").book.sheetnames == ["Predictions", "Source"]


@pytest.mark.parametrize(("times", "look"), [(1, "0.00"), (100, "0"), (0.01, "0.0000")])
def test_results_show_two_digits_of_their_uncertainty(graded, tmp_path, times, look):
    """The intervals are about 0.2 on each side, before they are scaled."""
    samples = Samples(1, 60)
    samples.fat = samples.fat * times
    model = exported(tmp_path, samples=samples)
    predicted(model, graded.file(tmp_path / "new.tsv"))
    assert Stored(tmp_path / "predicted.xlsx").cell("Predictions", "fat").offset(1).number_format == look
    assert Stored(model).cell("Predict", "fat").offset(1).number_format == look


def test_a_fingerprint_follows_the_model_and_not_the_day(model, tmp_path, monkeypatch, capsys):
    class Later(datetime.date):
        @classmethod
        def today(cls):
            return cls(2031, 2, 3)

    monkeypatch.setattr(model_book, "date", Later)
    later = Stored(exported(tmp_path))
    fingerprint = Stored(model).named("Fingerprint")
    assert "2031" in str(later.beside("Card", card.EXPORTED))
    assert later.named("Fingerprint") == fingerprint
    capsys.readouterr()
    predicted(tmp_path / "pls.xlsx", tmp_path / "spectra.tsv")
    assert re.search(r"fingerprint (\S+)\.", capsys.readouterr().out)[1] == fingerprint
    assert Stored(exported(tmp_path, FAT, "--usl", 6)).named("Fingerprint") == fingerprint
    for command in (FAT.replace("3", "4"), f"{FAT} --alpha 0.01"):
        assert Stored(exported(tmp_path, command)).named("Fingerprint") != fingerprint
