"""One voice: the exported sheet and `predict` give each verdict, and carry the decision."""

import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_allclose
from sklearn.decomposition import PCA
from sklearn.linear_model import LinearRegression
from sklearn.pipeline import make_pipeline

from chemometrics.cli import main
from tests.handover.models import calculated, results
from tests.reports.samples import Stored, make, write
from tests.studies.models.simulated import AXIS, BANDS, FOREIGN, calibration, classes

USUAL = np.array([5, 5, 5]) @ BANDS + 1


class HandedOver:
    """A table's report and model, and what the model's sheet and `predict` say of new rows."""

    def __init__(self, folder, table, command, new):
        columns = {"Name": [f"lot{row}x" for row in range(len(table.X))]} | table.labels | table.responses
        rows = [[*labels, *x] for *labels, x in zip(*columns.values(), table.X, strict=True)]
        kind, _, options = command.partition(" ")
        self.report = make(folder, f"{kind} data {options}", [[*columns, *AXIS], *rows])[1]
        self.model, self.output = folder / "model.xlsx", folder / "out.xlsx"
        self.export_status = main(
            ["export", str(self.report), "--rows", str(len(new)), "-o", str(self.model)]
        )
        self.pasted = calculated(self.model, np.asarray(new).tolist(), folder)
        source = write(folder / "new.tsv", [["Name", *AXIS], *([f"n{row}", *x] for row, x in enumerate(new))])
        self.predict_status = main(["predict", str(self.model), str(source), "-o", str(self.output)])
        self.predicted = results(self.output, "Predictions", 1)

    def agreed(self, title="Verdict"):
        on_sheet = results(self.pasted)[title]
        assert on_sheet == pytest.approx(self.predicted[title])
        return on_sheet


def test_each_verdict(tmp_path):
    amounts = [[5, 5, 5], [5, 5, 5], [5, 12, 5], [5, 12, 5], [8.6, 5, 5], [1.3, 5, 5], [-2, 5, 5]]
    new = np.array(amounts) @ BANDS + 1 + np.outer([0, 1, 0, 1, 0, 0, 0], 0.2 * FOREIGN)
    made = HandedOver(tmp_path, calibration(30), "pls --y y --pc 3", new)
    assert made.agreed() == [
        "within the limits",
        "unlike the calibration: Q",
        "unlike the calibration: T2",
        "unlike the calibration: T2 and Q",
        "outside the calibrated range",
        "outside the calibrated range",
        "unlike the calibration: T2; outside the calibrated range",
    ]
    assert (made.export_status, made.predict_status, set(made.predicted["Decision"])) == (0, 0, {"Yes"})
    assert list(made.predicted) == [
        "Sample",
        "y",
        "Lower y",
        "Upper y",
        "T2",
        "Q",
        "Verdict",
        "File",
        "Decision",
        "Most unusual at",
    ]
    assert Stored(made.model).named("Decision") == "Yes. This model is fit for use."


def test_a_constant_column_is_not_ignored(tmp_path):
    table = calibration(30)
    table.X[:, 0] = 7
    new = [np.r_[value, USUAL[1:]] for value in (7, 7.01, 6.99)]
    made = HandedOver(tmp_path, table, "pls --y y --pc 3 --scale auto", new)
    assert made.agreed() == ["within the limits", *["unlike the calibration: Q"] * 2]
    assert made.agreed("Q")[1] > 1


def test_each_response_has_its_own_verdict(tmp_path):
    table = calibration(50)
    table.X[1::2] += FOREIGN
    table.responses["z"] = [
        value if row % 2 == 0 else "NA" for row, value in enumerate(table.y + table.amounts[:, 1])
    ]
    made = HandedOver(tmp_path, table, "pls --y y z --pc 4", [USUAL, USUAL + FOREIGN])
    assert made.agreed("Verdict y") == ["within the limits"] * 2
    assert made.agreed("Verdict z") == made.agreed()
    assert [verdict[:6] for verdict in made.agreed()] == ["within", "unlike"]
    assert made.agreed("z")[0] == pytest.approx(10, abs=0.1)
    assert [
        Stored(made.pasted).named(name)[0][1] for name in ("LowerLimits", "UpperLimits")
    ] == pytest.approx([made.predicted["Lower z"][0], made.predicted["Upper z"][0]])


def test_the_method_pcr_goes_through_to_the_export(tmp_path):
    table = calibration(30)
    made = HandedOver(tmp_path, table, "pls --y y --pc 2 --method pcr", table.X[:3])
    assert_allclose(
        made.agreed("y"), make_pipeline(PCA(2), LinearRegression()).fit(table.X, table.y).predict(table.X[:3])
    )


@pytest.mark.parametrize(
    ("command", "verdicts"),
    [
        ("pls --y y --pc 3", ["model not fit for use", "unlike the calibration: Q"]),
        ("pca --pc 4", ["model not fit for use", "unlike the calibration: Q"]),
        ("simca --pc 4", ["model not fit for use: accepted by Target", "none"]),
    ],
)
def test_a_model_with_no_is_exported_and_calls_nothing_within_the_limits(tmp_path, capsys, command, verdicts):
    table = calibration(30)
    table.X[7] += 3 * FOREIGN
    made = HandedOver(tmp_path, table, command, [USUAL, USUAL + 3 * np.eye(12)[0]])
    assert (made.export_status, made.predict_status, made.agreed()) == (1, 1, verdicts)
    assert made.predicted["Decision"] == ["No", "No"]
    assert capsys.readouterr().out.count("\nDecision: No. ") == 3
    model = Stored(made.model)
    assert model.named("Decision").startswith("No. ")
    assert "1 gross outlier" in model.beside("Card", "No")
    assert not any("lot7x" in str(cell) for page in model.book for row in page.values for cell in row)


def test_unsure_is_shown_beside_the_results(tmp_path):
    table = calibration(12)
    made = HandedOver(tmp_path, table, "pls --y y --pc 3", [table.X.mean(axis=0)])
    assert (made.export_status, made.predict_status, made.agreed()) == (0, 0, ["within the limits"])
    assert made.predicted["Decision"] == ["Unsure"]
    assert Stored(made.pasted).named("Decision").endswith("Card says why.")
    assert "too few" in Stored(made.model).beside("Card", "Unsure")
    assert "too few" in " ".join(row[0] for row in Stored(made.output).book["Source"].values)


def test_a_class_named_none_and_classes_that_overlap(tmp_path):
    table = classes(90, apart=3, names=["none", "B", "C"])
    middles = [table.X[start::3].mean(axis=0) for start in range(3)]
    made = HandedOver(tmp_path, table, "simca --class Class --pc 3", [*middles[:2], 0 * USUAL])
    assert made.agreed() == ["class none", "class B", "in no class"]
    assert Stored(made.pasted).named("Predicted") == [[verdict] for verdict in made.agreed()]
    (tmp_path / "overlap").mkdir()
    assert HandedOver(
        tmp_path / "overlap", classes(60, apart=0), "simca --class Class --pc 3", [USUAL]
    ).agreed() == ["several"]


def test_the_card_counts_what_was_excluded_and_gives_the_test_with_it(tmp_path):
    table = calibration(40)
    table.y[39] += 2
    made = HandedOver(tmp_path, table, "pls --y y --pc 3 --test 31-40", [USUAL])
    rmsep = Stored(made.report).beside("Summary", "RMSEP")
    book = openpyxl.load_workbook(made.report)
    book["Data"]["A41"] = "exclude"
    book.save(made.report)
    assert main(["export", str(made.report), "--rows", "0", "-f", "-o", str(made.model)]) == 0
    model = Stored(made.model)
    assert model.beside("Card", "Decision").startswith("Unsure")
    assert model.beside("Card", "Excluded") == 1
    assert model.beside("Card", "RMSEP with the excluded") == pytest.approx(rmsep, rel=1e-5)  # six digits
    assert model.beside("Card", "RMSEP") < rmsep / 3
