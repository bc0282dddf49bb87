"""Reports in a real Calc: recalculated from nothing, and following what a user changes."""

import numpy as np
import pytest

from chemometrics.cli import main
from chemometrics.sheet import CellError
from tests.handover.models import results, status_of
from tests.hosts.calc.office import area
from tests.hosts.calc.test_workbooks import assert_calc_agrees
from tests.reports.editing import EDITED, Desk, Engine, work_as_a_user
from tests.reports.samples import EVERY_KIND, Stored, make
from tests.reports.summaries import live_summary
from tests.support import data_file, data_matrix


class InCalc:
    def __init__(self, calc, path):
        self.calc = calc
        calc.open(path.as_uri())

    def put(self, sheet, top, left, rows):
        address = area(len(rows), len(rows[0]), top, left)
        self.calc.clear(address, sheet)
        if isinstance(rows[0][0], CellError):
            self.calc.fill(address, [["=NA()"]], sheet)
        else:
            self.calc.put(address, rows, sheet)

    def shift(self, row, by):
        self.calc.shift("Data", row, by)

    def reader(self):
        return lambda sheet, place: self.calc.read(area(*place.shape, place.top, place.left), sheet)


@pytest.mark.parametrize("command", EVERY_KIND)
def test_each_kind(installed, tmp_path, command):
    (tmp_path / "made").mkdir()
    assert_calc_agrees(make(tmp_path / "made", command)[1], tmp_path)


@pytest.mark.parametrize("kind", EDITED)
def test_a_user_works_in_it_saves_it_and_refreshes_it(calc, tmp_path, capsys, kind):
    path, saved, fresh = make(tmp_path, EDITED[kind][0])[1], tmp_path / "saved.xlsx", tmp_path / "fresh.xlsx"
    desk = Desk(InCalc(calc, path), path, kind)
    work_as_a_user(desk)
    calc.save(saved.as_uri(), "Calc MS Excel 2007 XML")
    assert main(["refresh", str(saved), "-o", str(fresh)]) == 0
    assert "Not carried over" not in capsys.readouterr().out
    after = Desk(Engine(fresh), fresh, kind)
    assert [row[1] for row in after.rows] == [row[1] for row in desk.rows if row[1]]
    after.flags = desk.flags
    after.assert_fresh()


def test_the_gasoline_spectra_from_report_to_predictions(calc, tmp_path):
    source, by_r = (
        str(data_file("chemometrics/gasoline.csv")),
        data_matrix("chemometrics/gasoline_expected.csv"),
    )
    path, saved, model, output = (
        tmp_path / f"{name}.xlsx" for name in ("report", "saved", "model", "output")
    )
    assert (
        main(["report", "pls", source, "--y", "octane", "--test", "51-60", "--pc", "3", "-o", str(path)]) == 0
    )
    desk = Desk(InCalc(calc, path), path, "pls")
    desk.set("Components", 4)
    assert dict(desk.shown().headlines)["RMSEP"] == pytest.approx(by_r[4, 3], rel=1e-7)
    calc.save(saved.as_uri(), "Calc MS Excel 2007 XML")
    assert main(["export", str(saved), "--rows", "1", "-o", str(model)]) == status_of(saved)
    assert main(["predict", str(model), source, "-o", str(output)]) == status_of(saved)
    errors = (results(output, "Predictions", 1)["octane"] - data_matrix("chemometrics/gasoline.csv")[:, 0])[
        50:
    ]
    assert np.sqrt(np.mean(errors**2)) == pytest.approx(by_r[4, 3], rel=1e-7)
    assert Stored(model).named("Decision").startswith(desk.shown().values[0])


def test_a_result_that_is_typed_over_fails_check(calc, tmp_path):
    path = make(tmp_path, EDITED["pls"][0])[1]
    desk = Desk(InCalc(calc, path), path, "pls")
    desk.host.put("Summary", Stored(path).cell("Summary", "RMSEP").row - 1, 1, [[0.01]])
    shown = desk.shown()
    assert (shown.check[:23], shown.values[0]) == ("A result was typed over", "")


def test_a_plan_comes_alive_as_its_responses_are_typed(calc, tmp_path):
    path = tmp_path / "plan.xlsx"
    assert main(["design", "Heat=60:80", "Time=10:30", "--aim", "optimise", "-o", str(path)]) == 0
    host, runs = InCalc(calc, path), Stored(path).named("DataTable")[1:12]
    host.contents = Engine(path).contents
    host.put("Data", 1, 4, [[90.0 - (heat - 74) ** 2 - (time - 18) ** 2] for _, _, heat, time, _ in runs])
    shown = live_summary(host)
    assert [shown[label] for label in ("Best A", "Best B", "Predicted")] == pytest.approx([74, 18, 90])
