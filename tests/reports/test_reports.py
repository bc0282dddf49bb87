"""The numbers that reports store, against other programs and published figures."""

import zipfile

import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_allclose
from scipy.signal import savgol_filter
from sklearn.cross_decomposition import PLSRegression
from sklearn.decomposition import PCA
from sklearn.model_selection import LeaveOneGroupOut, LeaveOneOut, cross_val_predict

from chemometrics.cli import main
from chemometrics.hosts.workbook import calculate
from tests.reports.samples import EVERY_KIND, FAT, KINDS, NAMES, SPECTRA, TABLES, WEIGHTS, Stored, make
from tests.support import data_file, data_matrix


def report(folder, command, rows=None):
    status, path = make(folder, command, rows)
    assert status == 0
    return Stored(path)


@pytest.mark.parametrize("command", EVERY_KIND)
def test_each_kind_is_live_and_holds_what_its_formulas_give(tmp_path, command):
    stored = report(tmp_path, command)
    path = tmp_path / f"{command.split()[0]}.xlsx"
    fresh = calculate(path)
    assert not fresh.failures
    for name, cells in fresh.values.items():
        for (row, column), value in cells.items():
            held = stored.book[name].cell(row + 1, column + 1).value
            assert held == (
                pytest.approx(value, rel=1e-7, abs=1e-10)
                if type(value) is float
                else value
                if type(value) is bool
                else str(value) or None
            )
    formulas = [
        cell.value
        for page in openpyxl.load_workbook(path)
        for row in page.iter_rows()
        for cell in row
        if cell.data_type == "f"
    ]
    assert all(hasattr(formula, "text") for formula in formulas), "a label became a formula"
    assert max(len(formula.text) for formula in formulas) <= 255, "Fix Links could not enter it again"
    assert any("charts/chart" in part for part in zipfile.ZipFile(path).namelist())
    if "Suggested" in [cell.value for cell in stored.book.worksheets[0]["A"]] and "--pc" not in command:
        assert stored.beside("Model", "Suggested") == stored.named("Components")


def test_a_preprocessed_calibration_agrees_with_scikit_learn(tmp_path):
    stored = report(tmp_path, "pls spectra --y fat --pc 3 --test 25-30 --preprocess snv+d1 --window 7")
    X = savgol_filter((SPECTRA - SPECTRA.mean(1)[:, None]) / SPECTRA.std(1, ddof=1)[:, None], 7, 2, 1, 10)
    peer = PLSRegression(3, scale=False)
    validated = cross_val_predict(peer, X[:24], FAT[:24], cv=LeaveOneOut())
    assert_allclose(stored.beside("Model", "RMSECV"), np.mean((validated - FAT[:24]) ** 2) ** 0.5)
    predicted = peer.fit(X[:24], FAT[:24]).predict(X[24:])
    assert_allclose(stored.beside("Model", "RMSEP"), np.mean((predicted - FAT[24:]) ** 2) ** 0.5)
    assert_allclose(stored.beside("Variables", "Intercept"), peer.predict(X[:1] * 0))


def test_folds_by_label_keep_replicates_together(tmp_path):
    stored = report(tmp_path, "pls spectra --y fat --pc 3 --folds site")
    validated = cross_val_predict(
        PLSRegression(3, scale=False), SPECTRA, FAT, groups=list("ABC" * 10), cv=LeaveOneGroupOut()
    )
    assert_allclose(np.ravel(stored.named("Validated")), validated)


def test_pca_finds_the_rank_flags_the_spike_and_names_the_points(tmp_path):
    stored = report(tmp_path, "pca spectra")
    assert stored.named("Components") == 3
    assert_allclose(np.abs(stored.under("Samples", "PC2", 30)), np.abs(PCA(2).fit_transform(SPECTRA)[:, 1]))
    assert [row for row, (flag,) in enumerate(stored.named("Flags")) if flag == "outlier"] == [6]
    with zipfile.ZipFile(tmp_path / "pca.xlsx") as archive:
        assert any(b"<a:t>S30</a:t>" in archive.read(part) for part in archive.namelist() if "chart" in part)
    assert stored.under("Data", "Sample", 30) == NAMES


def without(*places):
    rows = [row[:] for row in TABLES["spectra"]]
    for row, column in places:
        rows[row][column] = "NA"
    return rows


def test_rows_without_a_reference_are_predicted(tmp_path, capsys):
    stored = report(tmp_path, "pls spectra --y fat --pc 3", without((30, 3)))
    assert "To be predicted, having no reference: 1 sample (S30)" in capsys.readouterr().out
    expected = PLSRegression(3, scale=False).fit(SPECTRA[:29], FAT[:29]).predict(SPECTRA[29:])[0]
    assert stored.under("Predict", "fat", 2) == [pytest.approx(expected), None]


def test_gaps_are_refused_dropped_or_filled_as_asked(tmp_path, capsys):
    rows = without((4, 15))
    assert make(tmp_path, "pca spectra", rows)[0] == 2
    assert "Sample S4 has no 1100" in capsys.readouterr().err
    assert len(report(tmp_path, "pca spectra --gaps drop", rows).named("Xcal")) == 29
    assert "Left out, for their missing values: 1 sample (S4)" in capsys.readouterr().out
    assert report(tmp_path, "pca spectra --gaps fill", rows).named("Xcal")[3][10] == pytest.approx(
        SPECTRA[3, 10], abs=0.04
    )


def test_other_properties_and_row_numbers_stay_out_of_x(tmp_path, capsys):
    assert_allclose(report(tmp_path, "pls spectra --y fat").named("Xraw"), SPECTRA)
    assert "Not used: kind, site, water." in capsys.readouterr().out
    assert_allclose(
        report(tmp_path, "pca spectra --x 1055:1100 fat").named("Xraw"), np.c_[SPECTRA[:, 6:11], FAT]
    )
    rows = [
        ["Sample No", "pH", "NO", "T"],
        *([row + 1, FAT[row], row % 4, SPECTRA[row, 9]] for row in range(30)),
    ]
    assert len(report(tmp_path, "pls spectra --y pH", rows).named("Xraw")[0]) == 2


def test_classes_are_told_apart(tmp_path):
    assert (
        report(tmp_path, "opls spectra --y kind --test 3,4").under("Test", "Predicted class", 2) == KINDS[2:4]
    )
    assert (
        report(tmp_path, "simca spectra --y kind --pc 3 --test 1-2").named("Verdicts_test") != [["none"]] * 2
    )


@pytest.mark.parametrize(
    "command",
    [
        "control weights --test 65-80",
        "control wide --test 17-20",
        "control weights --y weight --subgroup 4 --test 65-80",
    ],
)
def test_subgroups_in_any_layout(tmp_path, command):
    stored = report(tmp_path, command)
    assert_allclose(stored.named("Readings"), WEIGHTS[:16])
    upper = WEIGHTS[:16].mean() + 0.7286 * np.ptp(WEIGHTS[:16], axis=1).mean()  # A2 from the tables
    assert stored.under("Control", "UCL", 1) == [pytest.approx(upper, abs=1e-4)]
    assert stored.under("Control", "Signal", 20) == [row == 17 for row in range(20)]


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("pls spectra", "kind, site, fat, water"),
        ("pls spectra --y fatt", "The nearest: fat"),
        ("pls spectra --y fat --pc 28", "support only"),
        ("pls spectra --y fat --test 25-31", "from 1 to 30"),
        ("pls spectra --y fat --test site=D", "A, B, C"),
        ("pls spectra --y fat --test 1-27", "at least 5"),
        ("pls spectra --y fat --preprocess svn", '"svn"'),
        ("pls spectra --y fat --preprocess d1 --window 4", "odd"),
        ("pls spectra --y fat --x site 1000", "site holds text"),
        ("simca spectra --class kind --pc 14", "Class old has no model"),
        ("control counts", "--y"),
        ("control counts --y size --chart p --sizes bad", "more defectives"),
        ("control weights --test 3-9", "splits subgroup 1"),
        ("capability wide", "--lsl"),
        ("capability wide --lsl 11 --usl 9", "below"),
    ],
)
def test_refusals_write_nothing(tmp_path, capsys, command, words):
    status, output = make(tmp_path, command)
    assert (status, output.exists()) == (2, False)
    assert words in capsys.readouterr().err


def public(folder, kind, names, options):
    files = [str(data_file(name)) for name in names.split()]
    assert main(["report", kind, *files, *options.split(), "-o", str(folder / "out.xlsx")]) == 0
    return Stored(folder / "out.xlsx")


def test_gasoline_as_in_r(tmp_path):
    stored = public(tmp_path, "pls", "chemometrics/gasoline.csv", "--y octane --pc 8 --test 51-60")
    found = [stored.beside("Model", name) for name in ("RMSECV", "RMSEP")]
    assert_allclose(found, data_matrix("chemometrics/gasoline_expected.csv")[8, 2:4], rtol=1e-8)


def test_sacurine_as_in_ropls(tmp_path):
    stored = public(
        tmp_path, "opls", "chemometrics/sacurine_X.csv chemometrics/sacurine_samples.csv", "--y gender --pc 2"
    )
    assert_allclose(
        [stored.under("OPLS", name, 3)[2] for name in ("Cumulative", "CumulativeY")], [27.5, 73], atol=0.05
    )


def test_people_as_in_pls_toolbox(tmp_path):
    stored = public(tmp_path, "pca", "instrument/people_decimal_comma.csv", "--pc 2")
    assert_allclose(stored.named("LimitQ"), 8.91523789, rtol=1e-8)


def test_oregano_as_in_ddsimca(tmp_path):
    stored = public(tmp_path, "simca", "chemometrics/oregano_train.csv", "--pc 2")
    assert_allclose(
        [stored.under("Model", name, 1)[0] for name in ("h0", "q0", "Nq")], [1.962, 0.222, 4], atol=5e-4
    )


def test_piston_rings_as_in_qcc(tmp_path):
    stored = public(
        tmp_path, "capability", "qc/pistonrings.csv", "--lsl 73.95 --usl 74.05 --test trial=FALSE"
    )
    assert_allclose(stored.beside("Capability", "Cpk"), 1.663, atol=5e-4)
    assert_allclose(
        [stored.under("Control", end, 1)[0] for end in ("LCL", "UCL")], [73.98805, 74.0143], atol=5e-5
    )
