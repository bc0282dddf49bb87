"""The numbers that reports store, against other programs and published figures."""

import zipfile

import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_allclose
from openpyxl.worksheet.formula import ArrayFormula
from scipy.signal import savgol_filter
from sklearn.cross_decomposition import PLSRegression
from sklearn.decomposition import PCA
from sklearn.model_selection import LeaveOneGroupOut, LeaveOneOut, cross_val_predict

from chemometrics.cli import main
from chemometrics.hosts.workbook import calculate
from tests.reports.samples import EVERY_KIND, FAT, KINDS, NAMES, SPECTRA, TABLES, WEIGHTS, Stored, make
from tests.support import data_file, data_matrix


def result_of(path, formula):
    book = openpyxl.load_workbook(path)
    book.create_sheet("Mine")["A1"] = ArrayFormula("A1", f"={formula}")
    book.save(path)
    return calculate(path).values["Mine"][0, 0]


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
    texts = [getattr(formula, "text", formula) for formula in formulas]
    assert "=1+1" not in texts, "a label became a formula"
    assert max(map(len, texts)) <= 255, "Fix Links could not enter it again"
    assert sum("Study" in text for text in texts) <= 6, "X crosses the link once for each"
    assert stored.named("Check").startswith("OK")
    assert any("charts/chart" in part for part in zipfile.ZipFile(path).namelist())
    if "Suggested" in [cell.value for cell in stored.book.worksheets[0]["A"]] and "--pc" not in command:
        assert stored.beside("Summary", "Suggested") == stored.named("Components")


def test_a_preprocessed_calibration_agrees_with_scikit_learn(tmp_path):
    stored = report(tmp_path, "pls spectra --y fat --pc 3 --test 25-30 --preprocess snv+d1 --window 7")
    X = savgol_filter((SPECTRA - SPECTRA.mean(1)[:, None]) / SPECTRA.std(1, ddof=1)[:, None], 7, 2, 1, 10)
    peer = PLSRegression(3, scale=False)
    validated = cross_val_predict(peer, X[:24], FAT[:24], cv=LeaveOneOut())
    assert_allclose(stored.beside("Summary", "RMSECV"), np.mean((validated - FAT[:24]) ** 2) ** 0.5)
    predicted = peer.fit(X[:24], FAT[:24]).predict(X[24:])
    assert_allclose(stored.beside("Summary", "RMSEP"), np.mean((predicted - FAT[24:]) ** 2) ** 0.5)
    assert_allclose(stored.under("Details", "Intercept", 1), peer.predict(X[:1] * 0))


def test_folds_by_label_keep_replicates_together(tmp_path):
    stored = report(tmp_path, "pls spectra --y fat --pc 3 --folds site")
    validated = cross_val_predict(
        PLSRegression(3, scale=False), SPECTRA, FAT, groups=list("ABC" * 10), cv=LeaveOneGroupOut()
    )
    assert_allclose(stored.column("Predicted fat"), validated)


def test_pca_finds_the_rank_flags_the_spike_and_names_the_points(tmp_path):
    stored = report(tmp_path, "pca spectra")
    assert stored.named("Components") == 3
    assert_allclose(np.abs(stored.under("Samples", "PC2", 30)), np.abs(PCA(2).fit_transform(SPECTRA)[:, 1]))
    assert [row for row, flag in enumerate(stored.column("Flag")) if flag == "outlier"] == [6]
    assert stored.under("Plots", "Distances: names", 2) == ["S7", " "]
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
    assert stored.column("Predicted fat")[29:] == [pytest.approx(expected)]


def test_gaps_are_refused_dropped_or_filled_as_asked(tmp_path, capsys):
    rows = without((4, 15))
    assert make(tmp_path, "pca spectra", rows)[0] == 2
    assert "Sample S4 has no 1100" in capsys.readouterr().err
    assert report(tmp_path, "pca spectra --gaps drop", rows).column("Role").index("exclude") == 3
    assert "Left out, for their missing values: 1 sample (S4)" in capsys.readouterr().out
    filled = result_of(make(tmp_path, "pca spectra --gaps fill", rows)[1], "INDEX(Xcal,4,11)")
    assert filled == pytest.approx(SPECTRA[3, 10], abs=0.04)


def test_other_properties_and_row_numbers_stay_out_of_x(tmp_path, capsys):
    assert_allclose(report(tmp_path, "pls spectra --y fat").named("Xraw")[:30], SPECTRA)
    assert "Not used: kind, site, water." in capsys.readouterr().out
    assert_allclose(
        report(tmp_path, "pca spectra --x 1055:1100 fat").named("Xraw")[:30], np.c_[SPECTRA[:, 6:11], FAT]
    )
    rows = [
        ["Sample No", "pH", "NO", "T"],
        *([row + 1, FAT[row], row % 4, SPECTRA[row, 9]] for row in range(30)),
    ]
    assert len(report(tmp_path, "pls spectra --y pH", rows).named("Xraw")[0]) == 2


def test_classes_are_told_apart(tmp_path):
    assert report(tmp_path, "opls spectra --y kind --test 3,4").column("Predicted class")[2:4] == KINDS[2:4]
    assert report(tmp_path, "simca spectra --y kind --pc 3 --test 1-2").column("Accepted by")[:2] == KINDS[:2]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("SUM(Xraw)", SPECTRA.sum()),
        ("SUM(Xcal)", np.log10(SPECTRA[:24] + 1).sum()),
        ("SUM(XcalRaw)-SUM(XtestRaw)", (SPECTRA[:24] + 1).sum() - (SPECTRA[24:29] + 1).sum()),
        ("SUM(Xtest)", np.log10(SPECTRA[24:29] + 1).sum()),
        ("SUM(Xnew)", np.log10(SPECTRA[29] + 1).sum()),
        ("SUM(Ycal)+10*SUM(Ytest)", FAT[:24].sum() + 10 * FAT[24:29].sum()),
        ('SUM(1*(Classes="old"))', 12),
        ("INDEX(CrossValPLS(Xcal,Ycal,Components,Scaling,1,Folds),5,4)+Alpha", None),
    ],
)
def test_the_documented_names_serve_a_users_own_formulas(tmp_path, formula, expected):
    header, *rows = without((30, 3))
    rows = [header, *([*row[:5], *(each + 1 for each in row[5:])] for row in rows)]
    path = make(tmp_path, "pls spectra --y fat --class kind --pc 3 --test 25-29 --preprocess log", rows)[1]
    expected = Stored(path).beside("Summary", "RMSECV") + 0.05 if expected is None else expected
    assert result_of(path, formula) == pytest.approx(expected + 900 * ("Xraw" in formula))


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
    assert_allclose(stored.named("Xraw")[:20], WEIGHTS)
    upper = WEIGHTS[:16].mean() + 0.7286 * np.ptp(WEIGHTS[:16], axis=1).mean()  # A2 from the tables
    assert stored.under("Samples", "UCL", 1) == [pytest.approx(upper, abs=1e-4)]
    assert ["Means: beyond" in (each or "") for each in stored.under("Samples", "Signal", 20)] == [
        row == 17 for row in range(20)
    ]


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
    found = [stored.beside("Summary", name) for name in ("RMSECV", "RMSEP")]
    assert_allclose(found, data_matrix("chemometrics/gasoline_expected.csv")[8, 2:4], rtol=1e-8)


def test_sacurine_as_in_ropls(tmp_path):
    stored = public(
        tmp_path, "opls", "chemometrics/sacurine_X.csv chemometrics/sacurine_samples.csv", "--y gender --pc 2"
    )
    assert_allclose(
        [stored.under("Details", name, 3)[2] for name in ("X, % in all", "Y, % in all")],
        [27.5, 73],
        atol=0.05,
    )


def test_oregano_accepts_its_own_new_samples(tmp_path):
    test = ",".join(map(str, range(4, 53, 4)))
    stored = public(tmp_path, "simca", "chemometrics/oregano_train.csv", f"--class Class --test {test}")
    assert stored.beside("Summary", "Test sensitivity, %") >= 88


def test_a_reference_wrong_by_3_octane_is_an_outlier(tmp_path):
    header, *rows = (
        line.split(",") for line in data_file("chemometrics/gasoline.csv").read_text().splitlines()
    )
    for row in (20, 55):
        rows[row][0] = float(rows[row][0]) + 3
    stored = report(tmp_path, "pls spectra --y octane --test 51-60", [header, *rows])
    flags, reasons = stored.column("Flag"), stored.column("Reason")
    assert all("the reference octane" in reasons[row] for row in (20, 55))
    assert (flags[20], flags[55]) == ("outlier", "unusual")  # a test sample is never one for its error
    assert "misses octane by far" in " ".join(stored.column("Finding", "Findings"))
    assert stored.beside("Summary", "Outliers") == flags.count("outlier") <= 3


def test_piston_rings_as_in_qcc(tmp_path):
    stored = public(
        tmp_path, "capability", "qc/pistonrings.csv", "--lsl 73.95 --usl 74.05 --test trial=FALSE"
    )
    assert_allclose(stored.beside("Summary", "Cpk"), 1.663, atol=5e-4)
    assert_allclose(
        [stored.under("Samples", end, 1)[0] for end in ("LCL", "UCL")], [73.98805, 74.0143], atol=5e-5
    )
