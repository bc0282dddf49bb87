"""Each conclusion of a check, from files and from a log."""

import datetime

import numpy as np
import openpyxl
import pytest
from scipy import stats

from benchmarks.routine import USES, check_answers
from chemometrics.files.listing import Listing
from chemometrics.files.table import Reading
from chemometrics.routine.check.findings import decision_of
from chemometrics.routine.check.result import bias_test, check
from chemometrics.routine.loading import load
from chemometrics.studies.calibration.testing import Errors, Promised
from tests.handover.models import results
from tests.handover.test_released import RELEASED
from tests.reports import samples as released
from tests.reports.samples import Stored, write
from tests.routine.lab import AXIS, ERROR, FAT, PEER, Samples, exported, run, typed

NEW = Samples(3, 40, "N")
LATE = np.arange(40) >= 25
BAND = 0.02 * np.exp(-0.5 * ((AXIS - 1190) / 3) ** 2)


def decided(model, path, **options):
    decision = decision_of(check(load(model), Listing([path]), Reading(), **options))
    return decision.text, {finding.code for finding in decision.findings}


def only(count):
    return np.where(np.arange(40) < count, NEW.fat.astype(str), "")


@pytest.mark.parametrize(
    ("references", "start", "codes"),
    [
        (NEW.fat, "Yes. Go on", {"agrees"}),
        (NEW.fat + 1.5 * ERROR, "No. Correct the bias", {"biased"}),
        (NEW.fat - 3 * ERROR * LATE, "No. Correct the bias", {"biased"}),
        (1.3 * NEW.fat - 1.5, "No. Recalibrate", {"wrong-slope"}),
        (
            PEER.predict(NEW.X) + 2 * ERROR * np.resize([1, -1, 0.5, -0.5, 1.5, -1.5], 40),
            "No. Recalibrate",
            {"scattered"},
        ),
        (NEW.fat + 2.0 * (np.arange(40) == 38), "Unsure", {"agrees", "far-differences"}),
        (NEW.fat + 2.0 * (np.arange(40) == 2), "Yes", {"agrees", "far-differences"}),
        (PEER.predict(NEW.X), "Unsure", {"too-good"}),
        (only(3), "Unsure", {"too-few"}),
        (
            np.where(np.arange(40) < 5, (PEER.predict(NEW.X) + 0.5 * ERROR).astype(str), ""),
            "Unsure",
            {"unproved"},
        ),
    ],
    ids=[
        "sound",
        "bias",
        "late bias",
        "slope",
        "scatter",
        "recent slip",
        "old slip",
        "copied",
        "three",
        "five",
    ],
)
def test_responses(model, tmp_path, references, start, codes):
    text, found = decided(model, NEW.file(tmp_path / "new.tsv", fat=references))
    assert (text[: len(start)], found) == (start, codes)


def test_the_workbook_has_the_differences_in_the_order_of_time(model, tmp_path, capsys):
    days = [f"2026-03-{day:02}" if day <= 31 else f"2026-04-{day - 31:02}" for day in range(1, 41)]
    references = NEW.fat - 5 * ERROR * LATE
    header, *rows = NEW.rows(Date=days, Lab=references)
    source = write(tmp_path / "new.tsv", [header, *rows[::-1]])
    assert run("check", model, source, "--y", "Lab", "-o", tmp_path / "check.xlsx") == 1
    said = capsys.readouterr().out
    assert "too high, since about N26x" in said
    stored = Stored(tmp_path / "check.xlsx")
    assert stored.named("Decision").startswith("No. Correct the bias")
    assert stored.column("Difference in fat") == pytest.approx(PEER.predict(NEW.X) - references)
    assert len(openpyxl.load_workbook(tmp_path / "check.xlsx")["Summary"]._charts) == 2
    stated = Stored(tmp_path / "check.xlsx").column("+2", "Plots")[0] / 2
    assert stated == pytest.approx(Stored(model.with_name("pls.xlsx")).beside("Summary", "RMSECV"))


DAYS = [datetime.datetime(2025, 12, 1, 9) + datetime.timedelta(hours=30 * row) for row in range(40)]


@pytest.mark.parametrize(
    "form", ["%d.%m.%Y", "%d.%m.%y", "%m/%d/%Y", "%d-%b-%Y", "%b %d, %Y", "%m/%d/%Y %I:%M %p", "%Y%m%d"]
)
def test_the_newest_sample_may_come_first(model, tmp_path, form):
    dates = [day.strftime(form) for day in DAYS]
    dates[7] = ""
    header, *rows = NEW.rows(Date=dates, fat=NEW.fat - 4 * ERROR * (np.arange(40) >= 32))
    source = write(tmp_path / "new.tsv", [header, *rows[::-1]])
    assert decided(model, source)[0].startswith("No. Correct the bias")
    assert decided(model, source, last=8)[0].startswith("No. Correct the bias")


def test_dates_that_cannot_be_read_are_a_doubt(model, tmp_path):
    source = NEW.file(tmp_path / "new.tsv", Date=["last week", "today"] * 20, fat=NEW.fat)
    assert decided(model, source)[1] == {"agrees", "unread-dates"}


def logged(model, samples, references, folder, X=None):
    log = folder / "log.xlsx"
    run("predict", model, samples.file(folder / "new.tsv", X), "--log", log)
    typed(log, references)
    return log


def test_sorting_a_log_changes_nothing(model, tmp_path):
    log = logged(model, NEW, (NEW.fat - 4 * ERROR * (np.arange(40) >= 32)).tolist(), tmp_path)
    before = decided(model, log, last=8)
    book = openpyxl.load_workbook(log)
    rows = list(book["Log"].values)[:0:-1]
    book["Log"].delete_rows(2, 40)
    for row in rows:
        book["Log"].append(row)
    book.save(log)
    assert decided(model, log, last=8) == before == ("No. Correct the bias.", {"biased"})


def test_scans_in_a_log_are_one_sample(model, tmp_path):
    scans = Samples(4, 20)
    scans.names = [f"B{row // 5}_{row % 5 + 1}" for row in range(20)]
    scans.amounts = scans.amounts[:4].repeat(5, axis=0)
    log = logged(model, scans, scans.fat[:4].repeat(5).tolist(), tmp_path, scans.measured())
    assert decided(model, log)[1] == {"too-few"}


def test_old_references_do_not_clear_what_came_after_them(model, tmp_path):
    log = logged(model, NEW, NEW.fat[:25].tolist(), tmp_path, NEW.X + np.outer(LATE, BAND))
    assert decided(model, log)[1] & {"changed", "stale"} == {"changed"}
    book = openpyxl.load_workbook(log)
    book["Log"]["A41"] = book["Log"]["A41"].value + datetime.timedelta(days=91)
    book.save(log)
    assert "stale" in decided(model, log)[1]


@pytest.mark.parametrize(("needed", "is_raised"), [(0.11, True), (0.2, False)])
def test_the_needed_error(tmp_path, needed, is_raised):
    source = NEW.file(tmp_path / "new.tsv", fat=PEER.predict(NEW.X) + 0.12 * (-1) ** np.arange(40) + 0.01)
    assert (
        "need-unproved" in decided(exported(tmp_path, f"{FAT} --needed {needed}"), source)[1]
    ) == is_raised


def test_the_limit_of_a_bias_is_that_of_two_means():
    errors = Errors(np.zeros(10), 0.1 * (-1.0) ** np.arange(10), np.arange(10))
    limit = stats.t.ppf(0.975, 48) * 0.5 * np.sqrt(1 / 10 + 1 / 40)
    assert bias_test(errors, Promised(0.5, 40, 2.0), 0.05).limit == pytest.approx(limit)


def test_scans_of_a_few_samples_are_no_proof(model, tmp_path):
    few = Samples(4, 3)
    rows = [few.rows(few.measured(), fat=few.fat) for _ in range(8)]
    source = write(tmp_path / "new.tsv", [rows[0][0], *(row for scan in rows for row in scan[1:])])
    assert decided(model, source)[1] == {"too-few"}


def test_spectra_that_have_changed_are_a_doubt_though_the_results_agree(model, tmp_path):
    text, codes = decided(model, NEW.file(tmp_path / "new.tsv", NEW.X + BAND, fat=NEW.fat))
    assert (text[:6], codes) == ("Unsure", {"agrees", "changed"})


def test_a_model_that_was_never_fit_does_not_become_so(tmp_path):
    model = exported(tmp_path, f"{FAT} --needed 0.01")
    text, codes = decided(model, NEW.file(tmp_path / "new.tsv", fat=NEW.fat))
    assert (text[:2], "doubted-model" in codes) == ("No", True)


def test_a_response_without_references_is_not_cleared_by_the_other(tmp_path):
    model = exported(tmp_path, "pls spectra --y fat,water --pc 3")
    assert decided(model, NEW.file(tmp_path / "a.tsv", fat=NEW.fat, water=NEW.water))[0].startswith("Yes")
    assert decided(model, NEW.file(tmp_path / "b.tsv", fat=NEW.fat))[1] == {"agrees", "too-few"}


def test_a_log_with_typed_references(model, tmp_path, capsys):
    log = tmp_path / "log.xlsx"
    run("predict", model, NEW.file(tmp_path / "new.tsv"), "--log", log)
    assert run("check", model, log) == 2
    assert "Type them under Reference fat" in capsys.readouterr().err
    typed(log, NEW.fat.tolist())
    assert decided(model, log)[0].startswith("Yes")
    typed(log, (NEW.fat + 3 * ERROR * ~LATE).tolist())
    assert decided(model, log, last=15)[0].startswith("Yes")
    typed(log, [*NEW.fat[:-1].tolist(), "7,5"])
    assert "unusable" in decided(model, log)[1]
    assert run("check", exported(tmp_path, FAT.replace("3", "4")), log) == 2
    assert "another model predicted them" in capsys.readouterr().err
    assert results(log, "Log", 1)["Sample"] == NEW.names


@pytest.mark.parametrize("command", ["pls spectra --y kind --pc 3", "simca spectra --class kind --pc 3"])
def test_classes(tmp_path, command):
    model = exported(tmp_path, command)
    many = Samples(3, 80, "N")
    assert decided(model, many.file(tmp_path / "a.tsv", kind=many.kinds))[0].startswith("Yes")
    assert decided(model, many.file(tmp_path / "b.tsv", kind=many.kinds[::-1]))[0].startswith("No. Recal")
    lately = np.r_[many.kinds[:-5], many.kinds[-6:-1]]
    assert "lately-wrong" in decided(model, many.file(tmp_path / "d.tsv", kind=lately))[1]
    assert "too-few" in decided(model, Samples(3, 6).file(tmp_path / "c.tsv", kind=many.kinds[:6]))[1]
    assert run("check", model, tmp_path / "a.tsv", "-o", tmp_path / "check.xlsx") == 0


def test_a_model_of_the_first_format(tmp_path):
    rows = zip(released.FAT + 1, released.SPECTRA[:, ::2].tolist(), strict=True)
    source = write(tmp_path / "new.tsv", [["fat", *released.AXIS[::2]], *([y, *x] for y, x in rows)])
    text, codes = decided(RELEASED / "pls.xlsx", source)
    assert text.startswith("No. Correct the bias")
    assert "undecided-model" in codes


def test_refusals(model, tmp_path, capsys):
    source = NEW.file(tmp_path / "new.tsv", Lab=NEW.fat)
    for used, words in ((model, "name the column with --y"), (RELEASED / "pca.xlsx", "nothing to check")):
        assert run("check", used, source) == 2
        assert words in capsys.readouterr().err


def test_how_often_it_is_right():
    """The manual has the rates of many more trials. These bounds allow for the chance in 60."""
    uses = {use.name: use for use in USES}
    sound = check_answers(uses["A sound model, 20 samples"], range(5000, 5060))
    biased = check_answers(uses["A bias of one SEP, 20 samples"], range(5000, 5060))
    assert sound["Correct the bias."] + sound["Recalibrate."] <= stats.binom.ppf(0.99, 60, 0.07)
    assert biased["Correct the bias."] >= stats.binom.ppf(0.01, 60, 0.9)
