"""Models of format 1, as 898e617 exported them."""

from pathlib import Path

import numpy as np
import pytest

from chemometrics.cli import main
from tests.handover.models import calculated, results
from tests.reports.samples import AMOUNTS, AXIS, SPECTRA, write

RELEASED = Path(__file__).with_name("released")


def predicted(model, rows, folder):
    source = write(
        folder / "new.tsv", [["Name", *AXIS[::2]], *([f"n{row}", *x] for row, x in enumerate(rows))]
    )
    assert main(["predict", str(model), str(source), "-o", str(folder / "out.xlsx")]) == 0
    return results(folder / "out.xlsx", "Predictions", 1)


@pytest.mark.parametrize("model", sorted(RELEASED.glob("*.xlsx")), ids=lambda path: path.stem)
def test_predict_gives_what_the_models_own_sheet_does(tmp_path, capsys, model):
    rows = SPECTRA[[0, 6, 27], ::2].tolist()
    on_sheet = results(calculated(model, rows, tmp_path))
    by_command = predicted(model, rows, tmp_path)
    del on_sheet["Sample"]
    assert len(on_sheet) > 3
    for title, values in on_sheet.items():
        assert by_command[title] == (
            values if isinstance(values[0], str) else pytest.approx(values, rel=1e-9)
        )
    assert "Decision" not in by_command
    assert "exported without a decision" in capsys.readouterr().out


def test_the_range_comes_from_the_card(tmp_path):
    bands = np.linalg.lstsq(AMOUNTS, SPECTRA[:, ::2])[0]
    by_command = predicted(
        RELEASED / "pls2.xlsx", np.array([[2, 2, 3], [3.1, 2, 3], [2, 0.85, 3]]) @ bands, tmp_path
    )
    outside = [["range" in verdict for verdict in by_command[f"Verdict {name}"]] for name in ("fat", "water")]
    assert outside == [[False, True, False], [False, False, True]]
