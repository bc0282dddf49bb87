"""A model for a second instrument: its numbers, its limits, its sheet and its decision."""

import numpy as np
import pytest

from chemometrics.files.listing import Listing
from chemometrics.files.table import Reading
from chemometrics.routine.adapt.findings import decision_of
from chemometrics.routine.adapt.making import adapted_from_files
from chemometrics.routine.loading import load
from chemometrics.studies.findings import Weight
from tests.handover.models import NEEDS_CALC, calculated, pasted, recalculated, results
from tests.handover.test_released import RELEASED
from tests.reports import samples as released
from tests.reports.samples import Stored, write
from tests.routine.lab import AXIS, CALIBRATION, ERROR, FAT, PEER, Samples, exported, predicted, run
from tests.studies.running import weights

STANDARDS = Samples(11, 16, "T")
THERE = STANDARDS.on_second_instrument()
LATER = Samples(12, 100, "L")
LATER_THERE = LATER.on_second_instrument()
OTHER_AXIS = np.arange(990.0, 1210, 4)


def adapted(model, folder, *words, X=THERE, axis=AXIS, **columns):
    second = STANDARDS.file(folder / "second.tsv", X, axis, **columns)
    assert run("adapt", model, second, *words, "--rows", 8, "-f", "-o", folder / "new.xlsx") < 2
    return folder / "new.xlsx"


def primary(folder):
    """In another order, since the names match them."""
    header, *rows = STANDARDS.rows()
    return "--primary", write(folder / "first.tsv", [header, *rows[::-1]])


def test_the_bias_is_the_mean_difference_and_the_slope_comes_on_request(model, tmp_path):
    later = LATER.file(tmp_path / "later.tsv", LATER_THERE)
    before, of_standards = PEER.predict(LATER_THERE), PEER.predict(THERE)
    found = predicted(adapted(model, tmp_path, fat=STANDARDS.fat), later)
    assert found["fat"] == pytest.approx(before + np.mean(STANDARDS.fat - of_standards))
    found = predicted(adapted(model, tmp_path, "--slope", fat=STANDARDS.fat), later)
    assert found["fat"] == pytest.approx(np.polyval(np.polyfit(of_standards, STANDARDS.fat, 1), before))


def test_the_stated_error_is_that_of_standards_left_out(model, tmp_path):
    references = STANDARDS.fat + 2 * ERROR * (-1) ** np.arange(16)
    differences = PEER.predict(THERE) - references
    left_out = [differences[row] - np.delete(differences, row).mean() for row in range(16)]
    stored = Stored(adapted(model, tmp_path, fat=references))
    assert stored.beside("Card", "Stated error") == pytest.approx(np.sqrt(np.mean(np.square(left_out))), 1e-5)
    assert Stored(model).named("Fingerprint") in stored.beside("Card", "Parent")
    assert "correction of the bias, from 16 standards" in stored.beside("Card", "What was done")
    assert stored.named("Fingerprint") != Stored(model).named("Fingerprint")


@pytest.mark.parametrize("axis", [AXIS, OTHER_AXIS, OTHER_AXIS[::-1]], ids=["same", "other", "falling"])
def test_standardisation_needs_no_references(model, tmp_path, axis):
    new = adapted(model, tmp_path, *primary(tmp_path), X=STANDARDS.on_second_instrument(axis), axis=axis)
    X = LATER.on_second_instrument(axis)
    found = predicted(new, LATER.file(tmp_path / "later.tsv", X, axis))
    assert Stored(new).named("Decision").startswith("Yes")
    assert np.sqrt(np.mean((PEER.predict(LATER_THERE) - LATER.fat) ** 2)) > 3 * ERROR
    assert np.sqrt(np.mean((found["fat"] - LATER.fat) ** 2)) < 1.2 * ERROR
    assert np.mean((found["Lower fat"] <= LATER.fat) & (LATER.fat <= found["Upper fat"])) >= 0.9
    assert found["Verdict"].count("within the limits") >= 80
    foreign = X + 0.03 * np.exp(-0.5 * ((axis - 1120) / 5) ** 2)
    assert "within the limits" not in predicted(new, LATER.file(tmp_path / "f.tsv", foreign, axis))["Verdict"]


def test_after_a_bias_the_new_instrument_is_accepted_and_the_old_one_is_not(model, tmp_path):
    later = LATER.file(tmp_path / "later.tsv", LATER.measured(tilt=0.05))
    assert "within the limits" not in predicted(model, later)["Verdict"]
    new = adapted(model, tmp_path, X=STANDARDS.measured(tilt=0.05), fat=STANDARDS.fat)
    assert predicted(new, later)["Verdict"].count("within the limits") >= 80
    assert "within the limits" not in predicted(new, LATER.file(tmp_path / "old.tsv"))["Verdict"]


def assert_same(on_sheet, by_command):
    del on_sheet["Sample"]
    assert len(on_sheet) > 3
    for title, values in on_sheet.items():
        expected = by_command[title][:8]
        assert values == (expected if isinstance(values[0], str) else pytest.approx(expected, 1e-7, 1e-9))


@pytest.mark.parametrize(
    ("command", "has_primary"),
    [
        (f"{FAT} --preprocess snv+d1 --window 5 --ranges 1020:1090,1110:1180", True),
        ("pls spectra --y fat,water --pc 3 --preprocess msc", False),
        ("auto spectra --y fat", True),
        ("auto spectra --y fat", False),
        ("pls spectra --y kind --pc 3", True),
        ("simca spectra --class kind --pc 3", True),
        ("pca spectra --pc 3", True),
    ],
)
def test_the_sheet_agrees_with_predict_for_every_kind(tmp_path, command, has_primary):
    axis = OTHER_AXIS
    words = primary(tmp_path) if has_primary else ()
    references = {"fat": STANDARDS.fat, "water": STANDARDS.water}
    X = STANDARDS.on_second_instrument(axis)
    model = exported(tmp_path, command)
    new = adapted(model, tmp_path, *words, X=X, axis=axis, **references)
    later = LATER.on_second_instrument(axis)
    by_command = predicted(new, LATER.file(tmp_path / "later.tsv", later, axis))
    assert_same(results(calculated(new, later[:8].tolist(), tmp_path)), by_command)
    if "kind" in command:
        title = "Verdict" if "simca" in command else "Predicted class"
        on_first = predicted(model, LATER.file(tmp_path / "later.tsv"))[title]
        assert np.sum(by_command[title] == LATER.kinds) >= np.sum(on_first == LATER.kinds) - 10


@NEEDS_CALC
def test_the_sheet_in_calc(model, tmp_path):
    X = STANDARDS.on_second_instrument(OTHER_AXIS)
    new = adapted(model, tmp_path, *primary(tmp_path), "--lsl", 4, "--usl", 7, X=X, axis=OTHER_AXIS)
    (path,) = recalculated([pasted(new, X[:8].tolist(), tmp_path / "pasted.xlsx")], tmp_path)
    assert Stored(path).named("Check") == "OK"
    assert_same(results(path), predicted(new, tmp_path / "second.tsv"))


def test_an_adapted_model_is_adapted_again(model, tmp_path):
    once = adapted(model, tmp_path, *primary(tmp_path)).rename(tmp_path / "once.xlsx")
    twice = adapted(once, tmp_path, fat=STANDARDS.fat + 1)
    before = np.array(predicted(once, tmp_path / "second.tsv")["fat"])
    after = predicted(twice, tmp_path / "second.tsv")["fat"]
    assert after == pytest.approx(before + np.mean(STANDARDS.fat + 1 - before))


def codes_of(model, folder, samples=STANDARDS, X=THERE, first=None, **columns):
    second = Listing([samples.file(folder / "second.tsv", X, **columns)])
    first = None if first is None else Listing([samples.file(folder / "first.tsv", first)])
    decision = decision_of(adapted_from_files(load(model), second, first, Reading()))
    return decision.answer.value, {finding.code for finding in decision.findings} - {"wide-limits"}


SHIFTED = STANDARDS.X + 0.01
NOISE = (-1) ** np.arange(16)


@pytest.mark.parametrize(
    ("references", "answer", "code"),
    [
        (STANDARDS.fat, "Yes", "error"),
        (np.where(np.arange(16) < 6, STANDARDS.fat.astype(str), ""), "Unsure", "too-few"),
        (PEER.predict(STANDARDS.X) + 1.6 * ERROR * NOISE, "Unsure", "worse"),
        (STANDARDS.fat + 8 * ERROR * NOISE, "No", "worse"),
        (1.15 * STANDARDS.fat, None, "wrong-slope"),
        (STANDARDS.fat + 1.5 * (np.arange(16) == 4), None, "odd-standards"),
    ],
)
def test_conclusions_from_references(model, tmp_path, references, answer, code):
    found, codes = codes_of(model, tmp_path, X=SHIFTED, fat=references)
    assert code in codes
    assert found == answer if answer else found != "Yes"
    assert answer != "Yes" or codes == {code}


@pytest.mark.parametrize("spoilt", [1, 3, 5, 8])
def test_spoilt_standards_cannot_open_the_limits_unnoticed(model, tmp_path, spoilt):
    X = STANDARDS.X + np.outer(np.arange(16) < spoilt, 0.03 * np.exp(-0.5 * ((AXIS - 1190) / 4) ** 2))
    assert codes_of(model, tmp_path, X=X, fat=STANDARDS.fat)[0] != "Yes"


def test_instruments_that_were_swapped(model, tmp_path):
    assert "swapped" in codes_of(model, tmp_path, X=STANDARDS.X, first=THERE)[1]


@pytest.mark.parametrize(
    ("references", "answer"), [(100 - STANDARDS.fat, "No"), (1.1 * STANDARDS.fat, "Yes")]
)
def test_a_slope_that_no_instrument_gives(model, tmp_path, references, answer):
    new = adapted(model, tmp_path, "--slope", X=SHIFTED, fat=references)
    assert Stored(new).named("Decision").startswith(answer)


def test_standards_that_are_much_alike(model, tmp_path):
    alike = Samples(13, 16)
    alike.amounts[:, 0] = 5 + 0.2 * NOISE
    assert "narrow" in codes_of(model, tmp_path, alike, alike.measured(), fat=alike.amounts[:, 0])[1]


@pytest.mark.parametrize(
    ("needed", "noise", "code"),
    [(0.3, 1, "need-met"), (0.14, 1.3, "need-unproved"), (0.14, 4, "need-missed")],
)
def test_the_needed_error_carries_over(tmp_path, needed, noise, code):
    model = exported(tmp_path, f"{FAT} --needed {needed}")
    references = PEER.predict(STANDARDS.X) + noise * ERROR * NOISE
    assert code in codes_of(model, tmp_path, X=SHIFTED, fat=references)[1]


@pytest.mark.parametrize("command", [FAT, "pca spectra --pc 3", "simca spectra --class kind --pc 3"])
def test_standards_that_were_mixed_up_give_no_fit_model(tmp_path, command):
    model = exported(tmp_path, command)
    alarms = {"worse", "poor-transfer", "odd-standards"}
    assert not alarms & codes_of(model, tmp_path, first=STANDARDS.X)[1]
    for order in (np.roll(np.arange(16), 3), [2, 1, 0, *range(3, 16)]):
        assert alarms & codes_of(model, tmp_path, first=STANDARDS.X[order])[1]


def test_a_model_of_the_first_format(tmp_path):
    rows = zip(released.FAT + 1, released.SPECTRA[:, ::2].tolist(), strict=True)
    source = write(tmp_path / "s.tsv", [["fat", *released.AXIS[::2]], *([y, *x] for y, x in rows)])
    assert run("adapt", RELEASED / "pls.xlsx", source, "-o", tmp_path / "new.xlsx") == 0
    assert Stored(tmp_path / "new.xlsx").named("Decision").startswith("Unsure")
    assert np.mean(predicted(tmp_path / "new.xlsx", source)["fat"]) == pytest.approx(released.FAT.mean() + 1)


def test_the_chosen_standards_span_the_calibration_and_hold_no_stranger(model, tmp_path, capsys):
    X = CALIBRATION.X.copy()
    X[9, 20] += 0.5
    assert run("adapt", model, CALIBRATION.file(tmp_path / "all.tsv", X), "--choose", 10) == 0
    rows = [CALIBRATION.names.index(name) for name in capsys.readouterr().out.splitlines()[1:]]
    assert len(set(rows) - {9}) == 10
    assert (np.ptp(CALIBRATION.amounts[rows], axis=0) > 0.75 * np.ptp(CALIBRATION.amounts, axis=0)).all()


def test_refusals(model, tmp_path, capsys):
    bare = STANDARDS.file(tmp_path / "bare.tsv", THERE)
    two = Samples(1, 2).file(tmp_path / "two.tsv", fat=[3, 4])
    short = STANDARDS.file(tmp_path / "short.tsv", THERE[:, :30], AXIS[:30], fat=STANDARDS.fat)
    for words, said in (
        ([model, bare], "no reference values of fat"),
        ([model, bare, "--primary", bare], "very same numbers"),
        ([model, two], "A bias takes 3"),
        ([model, short], "1195"),
        ([model, bare, "--primary", LATER.file(tmp_path / "l.tsv")], "0 samples in common"),
        ([model, bare, *primary(tmp_path), "--slope"], "A slope takes"),
        ([exported(tmp_path, "pca spectra --pc 3"), bare], "has no bias to correct"),
    ):
        assert run("adapt", *words, "-o", tmp_path / "new.xlsx") == 2
        assert said in capsys.readouterr().err
        assert not (tmp_path / "new.xlsx").exists()


@pytest.mark.parametrize(("noise", "weight"), [(0, None), (0.0022, Weight.NOTE), (0.006, Weight.DOUBT)])
def test_limits_that_had_to_grow(model, tmp_path, noise, weight):
    X = SHIFTED + np.random.default_rng(0).normal(0, noise, SHIFTED.shape)
    second = Listing([STANDARDS.file(tmp_path / "second.tsv", X, fat=STANDARDS.fat)])
    decision = decision_of(adapted_from_files(load(model), second, None, Reading()))
    assert weights(decision.findings).get("wide-limits") is weight


def test_standards_that_the_first_instrument_flags_cannot_set_limits(model, tmp_path):
    band = 0.03 * np.exp(-0.5 * ((AXIS - 1190) / 4) ** 2)
    assert "limits-kept" in codes_of(model, tmp_path, X=THERE + band, first=STANDARDS.X + band)[1]


def test_a_model_that_only_just_served_is_rough_after_a_little_more_error(tmp_path):
    noisy = Samples(1, 60)
    noisy.fat = PEER.predict(noisy.X) + 0.55 * (-1) ** (np.arange(60) // 2)
    references = PEER.predict(STANDARDS.X) + 0.7 * NOISE
    assert "rough" in codes_of(exported(tmp_path, samples=noisy), tmp_path, X=SHIFTED, fat=references)[1]
