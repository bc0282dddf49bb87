"""The log gains each measurement once, keeps what its user adds, and loses nothing."""

import datetime
import errno
import os
import subprocess
import sys
import zipfile

import openpyxl
import pytest
from openpyxl.styles import Font
from openpyxl.worksheet.table import Table

from tests.handover.models import NEEDS_CALC, recalculated, results
from tests.handover.test_released import RELEASED
from tests.reports import samples as released
from tests.reports.samples import Stored, write
from tests.routine.lab import AXIS, PEER, Samples, exported, run

FIRST, SECOND, THIRD = (Samples(seed, 4, prefix) for seed, prefix in enumerate("ABC", 5))


@pytest.fixture
def log(model, tmp_path):
    """With the first samples. The files of the others lie ready."""
    for name, samples in zip("abc", (FIRST, SECOND, THIRD), strict=True):
        samples.file(tmp_path / f"{name}.tsv")
    assert run("predict", model, tmp_path / "a.tsv", "--log", tmp_path / "log.xlsx") == 0
    return tmp_path / "log.xlsx"


@pytest.fixture
def add(model, log):
    return lambda name, *words: run("predict", model, log.with_name(f"{name}.tsv"), "--log", log, *words)


def columns(log):
    return results(log, "Log", 1)


def test_what_a_row_holds(model, log):
    found = columns(log)
    assert found["Sample"] == FIRST.names
    assert found["fat"] == pytest.approx(PEER.predict(FIRST.X))
    assert set(found["File"]) == {"a.tsv"}
    assert set(found["Model"]) == {Stored(model).named("Fingerprint")}
    assert "within the limits" in found["Verdict"]
    assert abs(found["Time"][0] - datetime.datetime.now()) < datetime.timedelta(hours=1)
    assert all(cell.data_type != "f" for row in openpyxl.load_workbook(log)["Log"] for cell in row)


def test_a_folder_gives_only_what_is_new_and_a_second_measurement_is_new(model, tmp_path, capsys):
    def measure(name, spectrum):
        write(tmp_path / f"{name}.txt", zip(AXIS, spectrum, strict=True))
        assert run("predict", model, tmp_path, "--log", tmp_path / "log.xlsx") == 0

    measure("one", FIRST.X[0])
    measure("two", FIRST.X[1])
    content = (tmp_path / "log.xlsx").read_bytes()
    measure("two", FIRST.X[1])
    assert (tmp_path / "log.xlsx").read_bytes() == content
    assert "It had 2 of the samples already" in capsys.readouterr().out
    measure("one", FIRST.measured()[0])
    assert columns(tmp_path / "log.xlsx")["Sample"] == ["one", "two", "one"]


def test_equal_readings_of_a_few_variables_are_still_separate_rows(tmp_path):
    rows = [["fat", "Fe", "Cu"], *zip(released.FAT, *released.SPECTRA[:, [8, 14]].T, strict=True)]
    report = released.make(tmp_path, "pls spectra --y fat --pc 2", rows)[1]
    for count in (2, 3):
        source = write(tmp_path / "new.tsv", [["Sample", "Fe", "Cu"], *[["tank", 2.5, 3.0]] * count])
        run("predict", report, source, "--log", tmp_path / "log.xlsx")
        assert columns(tmp_path / "log.xlsx")["Sample"] == ["tank"] * count


def test_the_trends_follow_the_rows(log, add):
    add("b")
    charts = openpyxl.load_workbook(log)["Trends"]._charts
    letters = {cell.value: cell.column_letter for cell in openpyxl.load_workbook(log)["Log"][1]}
    drawn = [[series.val.numRef.f for series in chart.series] for chart in charts]
    cells = {title: f"Log!${letter}$2:${letter}$9" for title, letter in letters.items()}
    assert drawn == [[cells["fat"]], [cells["Q"], cells["Limit of Q"]]]


@pytest.mark.parametrize("saved_by", ["openpyxl", pytest.param("Calc", marks=NEEDS_CALC)])
def test_what_the_user_adds_survives(log, add, tmp_path, saved_by):
    book = openpyxl.load_workbook(log)
    sheet = book["Log"]
    sheet.insert_cols(3)
    sheet["C1"], sheet["C3"] = "Operator", "Night & <day>"
    sheet["C3"].font = Font(bold=True)
    last = sheet.max_column
    sheet.cell(2, last, 4.25)
    sheet.cell(1, last + 1, "Twice")
    for row in range(2, 12):
        sheet.cell(row, last + 1, f"=2*ROW(A{row})")
    book.create_sheet("Mine")["A1"] = "mine"
    book.save(log)
    if saved_by == "Calc":
        os.replace(recalculated([log], tmp_path)[0], log)
    assert (add("a"), add("b")) == (0, 0)
    book, found = openpyxl.load_workbook(log), columns(log)
    assert found["Sample"][:9] == [*FIRST.names, *SECOND.names, None]
    assert found["fat"][4:8] == pytest.approx(PEER.predict(SECOND.X))
    assert (found["Operator"][1], found["Reference fat"][0]) == ("Night & <day>", 4.25)
    assert isinstance(found["Time"][7], datetime.datetime)
    assert book["Log"]["C3"].font.bold
    assert (book["Log"].cell(9, last + 1).value, book["Mine"]["A1"].value) == ("=2*ROW(A9)", "mine")


def test_a_note_under_the_rows_is_not_overwritten_and_a_table_grows(log, add):
    book = openpyxl.load_workbook(log)
    sheet = book["Log"]
    sheet.auto_filter.ref = None
    sheet.add_table(Table(displayName="Mine", ref="A1:C5"))
    sheet["B6"] = "lamp changed"
    book.save(log)
    add("b")
    assert columns(log)["Sample"] == [*FIRST.names, "lamp changed", *SECOND.names]
    assert openpyxl.load_workbook(log)["Log"].tables["Mine"].ref == "A1:C10"


def test_limits_that_come_later_get_their_columns(log, add):
    add("b", "--usl", 100)
    found = columns(log)
    assert found["Limits applied"] == [None] * 4 + ["fat at most 100"] * 4
    assert "conforms" in found["Specification"][4:]


@pytest.mark.parametrize("marker", [".~lock.log.xlsx#", "~$log.xlsx"])
def test_while_the_log_is_open_the_rows_wait_though_their_files_are_gone(log, add, capsys, marker):
    content = log.read_bytes()
    log.with_name(marker).touch()
    with log.open("rb"):  # which is what stops Windows from replacing it
        assert (add("b"), add("b")) == (1, 1)
    assert "Waiting in log.xlsx.waiting: 4 rows" in capsys.readouterr().out
    assert log.read_bytes() == content
    log.with_name(marker).unlink()
    log.with_name("b.tsv").unlink()
    assert add("c") == 0
    assert columns(log)["Sample"] == FIRST.names + SECOND.names + THIRD.names
    assert not log.with_name("log.xlsx.waiting").exists()


def test_a_full_disk_leaves_the_log_whole_and_says_so(log, add, monkeypatch, capsys):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    content = log.read_bytes()
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        assert add("b") == 2
    assert "No space left" in capsys.readouterr().err
    assert (log.read_bytes(), list(log.parent.glob(".*.part"))) == (content, [])
    add("b")
    assert columns(log)["Sample"] == FIRST.names + SECOND.names


def started(model, log, name, prelude):
    code = f"import os, sys, time\n{prelude}\nfrom chemometrics.cli import main\nsys.exit(main(sys.argv[1:]))"
    words = ["predict", model, log.with_name(f"{name}.tsv"), "--log", log]
    return subprocess.Popen([sys.executable, "-c", code, *words], stdout=subprocess.DEVNULL)


@pytest.mark.parametrize(
    "death",
    [
        "os.fsync = lambda file: (os.ftruncate(file, 100), os._exit(9))",
        "move = os.replace; os.replace = lambda *paths: (move(*paths), os._exit(9))",
    ],
    ids=["while writing", "before clearing the rows that waited"],
)
def test_a_killed_run_loses_no_row_and_doubles_none(model, log, add, death):
    log.with_name(".~lock.log.xlsx#").touch()
    add("b")
    log.with_name(".~lock.log.xlsx#").unlink()
    assert started(model, log, "c", death).wait(120) == 9
    assert columns(log)["Sample"][:4] == FIRST.names
    assert add("c") == 0
    assert columns(log)["Sample"] == FIRST.names + SECOND.names + THIRD.names
    assert not list(log.parent.glob(".*.part"))


def test_a_log_is_never_taken_for_the_output(model, log):
    assert run("predict", model, log.with_name("b.tsv"), "-f", "-o", log) == 2
    assert columns(log)["Entry"] == [1, 2, 3, 4]


def test_two_runs_at_once(model, log):
    """Each lingers between reading the log and replacing it, where the other would otherwise slip in."""
    runs = [started(model, log, name, "os.fsync = lambda file: time.sleep(1.5)") for name in "bc"]
    assert [process.wait(120) for process in runs] == [0, 0]
    assert sorted(columns(log)["Sample"]) == FIRST.names + SECOND.names + THIRD.names


def test_another_workbook_a_damaged_log_and_another_analyte_are_left_alone(model, log, tmp_path, capsys):
    (tmp_path / "water").mkdir()
    of_water = exported(tmp_path / "water", "pls spectra --y water --pc 3")
    openpyxl.Workbook().save(tmp_path / "other.xlsx")
    (tmp_path / "cut.xlsx").write_bytes(log.read_bytes()[:2000])
    for used, name, words in (
        (model, "other.xlsx", "is no log"),
        (model, "cut.xlsx", "cut.xlsx"),
        (of_water, "log.xlsx", "has no column water"),
    ):
        content = (tmp_path / name).read_bytes()
        assert run("predict", used, tmp_path / "b.tsv", "--log", tmp_path / name) == 2
        assert words in capsys.readouterr().err
        assert (tmp_path / name).read_bytes() == content


@pytest.mark.parametrize("old", sorted(RELEASED.glob("*.xlsx")), ids=lambda path: path.stem)
def test_every_kind_of_the_first_format_keeps_a_log(old, tmp_path):
    for count in (2, 5):
        rows = [
            ["Name", *released.AXIS[::2]],
            *([f"n{row}", *released.SPECTRA[row, ::2]] for row in range(count)),
        ]
        assert run("predict", old, write(tmp_path / "new.tsv", rows), "--log", tmp_path / "log.xlsx") == 0
    assert columns(tmp_path / "log.xlsx")["Sample"] == [f"n{row}" for row in range(5)]
    assert "xl/charts/chart1.xml" in zipfile.ZipFile(tmp_path / "log.xlsx").namelist()
