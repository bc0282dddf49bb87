"""`chemometrics predict` on files as they come."""

import csv

import numpy as np
import pytest
from numpy.testing import assert_allclose
from sklearn.cross_decomposition import PLSRegression

from chemometrics.cli import main
from tests.handover.models import RAW, export, results
from tests.reports.samples import AXIS, FAT, Stored, write

PEER = PLSRegression(3, scale=False).fit(RAW[:24], FAT[:24])


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    return export(tmp_path_factory.mktemp("model"), "pls spectra --y fat --pc 3", "--rows", "1")[1]


@pytest.fixture
def predict(model, tmp_path):
    def predict(*words, model=model):
        status, output = (
            main(["predict", str(model), *map(str, words), "-f", "-o", str(tmp_path / "out.csv")]),
            tmp_path / "out.csv",
        )
        rows = [*csv.DictReader(output.read_text("utf-8-sig").splitlines())] if status < 2 else []
        return status, {title: [row[title] for row in rows] for title in rows[0]} if rows else {}

    return predict


def test_a_folder_with_one_unreadable_file(predict, tmp_path, capsys):
    (folder := tmp_path / "scans").mkdir()
    for number, spectrum in enumerate(RAW):
        write(folder / f"scan {number}.txt", [*zip(AXIS, spectrum, strict=True)][:: 1 - 2 * (number % 2)])
    (folder / "scan 7.txt").write_bytes(b"\0\1\2" * 50)
    status, found = predict(folder)
    assert (status, found["Sample"][6:8]) == (1, ["scan 6", "scan 8"])
    assert_allclose(np.array(found["fat"], float), np.delete(PEER.predict(RAW), 7))
    assert "Not predicted: " + str(folder / "scan 7.txt") in capsys.readouterr().out


def test_variables_are_found_by_wavelength_among_others(predict, tmp_path):
    order = np.random.default_rng(1).permutation(30)
    rows = [["Name", "water", 990, *AXIS[order]], *([f"n{row}", 5, 1, *RAW[row, order]] for row in range(4))]
    assert_allclose(
        np.array(predict(write(tmp_path / "new.tsv", rows))[1]["fat"], float), PEER.predict(RAW[:4])
    )


def test_variables_are_found_by_name_and_by_position_only_without_headings(predict, tmp_path, capsys):
    X = RAW[:, [5, 12, 20, 25]]
    rows = [["id", "fat", "Fe", "Cu", "Class", "Zn"], *([f"s{row}", FAT[row], *X[row]] for row in range(30))]
    model = export(tmp_path, "pls spectra --y fat --pc 2", "--rows", "1", rows=rows)[1]
    expected = PLSRegression(2).fit(X[:24], FAT[:24]).predict(X[:3])
    for new in ([["zn", "Class", "CU", "Fe"], *X[:3, ::-1]], X[:3]):
        found = predict(write(tmp_path / "new.tsv", new), "--samples-in-rows", model=model)[1]
        assert_allclose(np.array(found["fat"], float), expected)
    assert predict(write(tmp_path / "new.tsv", [["Fe", "Cu", "Class", "Pb"], *X[:3]]), model=model)[0] == 2
    assert "lacks 1 variable of the model (Zn)" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("axis", "flag", "words"),
    [
        (
            np.arange(995, 1300, 5.5),
            "-f",
            "30 points from 1000 to 1290, but new.tsv has 56 points from 995 to 1297.5",
        ),
        (np.arange(1010, 1300, 5.5), "--resample", "do not cover"),
        (np.r_[995:1100:3, 1200:1300:3], "--resample", "none between 1097 and 1200"),
    ],
)
def test_another_axis_is_refused(predict, tmp_path, capsys, axis, flag, words):
    assert predict(write(tmp_path / "new.tsv", [["Name", *axis], ["a", *np.sin(axis / 50)]]), flag)[0] == 2
    assert words in capsys.readouterr().err


@pytest.mark.parametrize(("shift", "status"), [(0.09, 0), (0.11, 2)])
def test_an_axis_may_be_off_by_a_hundredth_of_a_step(predict, tmp_path, shift, status):
    axis = np.r_[AXIS[0], AXIS[1:-1] + shift, AXIS[-1]]
    assert predict(write(tmp_path / "new.tsv", [["Name", *axis], ["a", *RAW[0]]]))[0] == status


def test_repeated_points_of_an_axis_are_averaged_and_only_on_request(predict, tmp_path):
    spectrum = np.r_[RAW[0, :10], RAW[0, 10] - 0.1, RAW[0, 10] + 0.1, RAW[0, 11:]]
    path = write(tmp_path / "new.txt", [*zip(np.insert(AXIS, 10, AXIS[10]), spectrum, strict=True)])
    assert predict(path)[0] == 2
    assert_allclose(float(predict(path, "--resample")[1]["fat"][0]), PEER.predict(RAW[:1])[0])


def test_resampling_is_within_the_axis(predict, tmp_path):
    axis = np.arange(995, 1300, 5.5)
    found = predict(write(tmp_path / "new.tsv", [["Name", *axis], ["a", *np.sin(axis / 50)]]), "--resample")[
        1
    ]
    assert_allclose(float(found["fat"][0]), PEER.predict(np.interp(AXIS, axis, np.sin(axis / 50))[None])[0])


def test_names_stay_text_and_an_incomplete_row_has_no_number(predict, model, tmp_path):
    names = ["=1+1", "+49 x", "-a", "@home", "007", "Müller"]
    rows = [["Name", *AXIS], *([name, *RAW[row]] for row, name in enumerate(names))]
    rows[2][4] = "NA"
    (path := tmp_path / "new.tsv").write_text("\n".join("\t".join(map(str, row)) for row in rows), "utf-8")
    status, found = predict(path)
    assert (status, found["Sample"]) == (1, ["'=1+1", "'+49 x", "'-a", "'@home", "007", "Müller"])
    assert (found["fat"][1], found["Verdict"][1]) == ("", "no result: 29 of the 30 values are there")
    main(["predict", str(model), str(path), "-o", str(tmp_path / "out.xlsx")])
    assert results(tmp_path / "out.xlsx", "Predictions", 1)["Sample"] == names
    assert Stored(model).named("Fingerprint") in Stored(tmp_path / "out.xlsx").book["Source"]["A1"].value


def test_names_come_from_the_column_that_named_the_calibration(predict, tmp_path):
    rows = [["Sample", "Name", *AXIS], *([f"a{row}", f"b{row}", *RAW[row]] for row in range(2))]
    assert predict(write(tmp_path / "new.tsv", rows))[1]["Sample"] == ["b0", "b1"]


def test_the_workbook_of_results_colours_verdicts_and_the_decision(model, tmp_path):
    new = write(tmp_path / "new.tsv", [AXIS, *RAW[:3]])
    main(["predict", str(model), str(new), "-o", str(tmp_path / "out.xlsx")])
    sheet = Stored(tmp_path / "out.xlsx").book["Predictions"]
    letters = {cell.value: cell.column_letter for cell in sheet[1]}
    rules = {str(one.sqref): len(one.rules) for one in sheet.conditional_formatting}
    assert rules == {
        "{0}2:{0}4".format(letters[title]): count for title, count in (("Verdict", 1), ("Decision", 3))
    }
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("B2", sheet.dimensions)
