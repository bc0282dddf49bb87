"""An automatic calibration, handed over."""

import numpy as np
import pytest

from chemometrics.cli import main
from chemometrics.handover import average_task
from tests.handover.models import RAW, assert_agrees, calculated, export, results
from tests.reports.samples import Stored, make

angles = np.random.default_rng(0).uniform(0, 2 * np.pi, 90)
POINTS = np.column_stack([np.cos(angles), np.sin(angles), np.full(90, 0.1)])
POINTS[26] = [0, 0, 0.1]  # in the hole
POINTS[27, 2] = 0.2
WAVE = np.cos(4 * angles)
NOISE = np.random.default_rng(1).normal(0, 0.05, 90)
RING = [["y", "a", "b", "c"], *np.column_stack([WAVE + NOISE, POINTS]).tolist()]


def labels(model):
    return [cell.value for cell in Stored(model).book["Model"]["A"]]


def test_a_strongly_curved_model_has_formulas_and_its_guard_with_them(tmp_path):
    report, model = export(tmp_path, "auto spectra --y y", rows=RING)
    found = results(calculated(model, POINTS[24:30].tolist(), tmp_path))
    assert_agrees(found, report)
    assert ["unlike" in verdict for verdict in found["Verdict"][:6]][2:4] == [True, True]
    assert Stored(model).beside("Card", "Member 1") == "strongly curved"
    assert "holds the calibration's" in Stored(model).beside("Card", "Calibration data")


def test_the_sheet_trusts_a_model_of_references_without_noise_though_its_terms_cancel(tmp_path):
    rows = [RING[0], *np.column_stack([1e6 * (WAVE - WAVE.mean()), POINTS]).tolist()]
    path = calculated(export(tmp_path, "auto spectra --y y", rows=rows)[1], POINTS[:1].tolist(), tmp_path)
    assert Stored(path).named("Check") == "OK"
    assert results(path)["y"][0] == pytest.approx(rows[1][0], rel=1e-3)


def test_a_linear_model_holds_no_calibration_row(tmp_path, capsys):
    _, model = export(tmp_path, "auto spectra --y fat --method linear", "--rows", "2")
    assert "holds the calibration's" not in capsys.readouterr().out
    assert not [label for label in labels(model) if "calibration" in label or "landmarks" in label]


def test_a_model_too_large_for_formulas_serves_predict_and_names_the_linear_error(
    tmp_path, monkeypatch, capsys
):
    monkeypatch.setattr(average_task, "_MOST_LANDMARK_CELLS", 100)
    report, model = export(tmp_path, "auto spectra --y y", rows=RING)
    stored = Stored(model)
    assert stored.book.sheetnames == ["Card", "Model"]
    (linear,) = Stored(report).headlines("Linear average")
    assert f"RMSECV would be {linear:.3g} for y" in stored.beside("Card", "Formulas")
    assert labels(model).count("calibration rows") == 84
    main(["predict", str(model), str(tmp_path / "spectra.tsv"), "-o", str(tmp_path / "out.xlsx")])
    assert_agrees(
        {title: cells[24:] for title, cells in results(tmp_path / "out.xlsx", "Predictions", 1).items()},
        report,
    )
    assert main(["export", str(report), "--rows", "5", "-o", str(tmp_path / "other.xlsx")]) == 2
    assert "too large for plain formulas" in capsys.readouterr().err


def test_a_flat_row_on_the_sheet_is_never_within_the_limits(tmp_path):
    _, model = export(tmp_path, "auto spectra --y fat", "--rows", "2")
    flat, good = results(calculated(model, [[1.0] * 30, RAW[24].tolist()], tmp_path))["Verdict"]
    assert flat.startswith(("no result", "unlike"))
    assert not good.startswith("no result")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--y kind", "For classes, make a PLS"),
        ("--class kind", "with --y"),
        ("--y fat --preprocess msc", "chooses such steps"),
    ],
)
def test_the_command_refuses(tmp_path, capsys, options, words):
    assert make(tmp_path, f"auto spectra {options}")[0] == 2
    assert words in capsys.readouterr().err
