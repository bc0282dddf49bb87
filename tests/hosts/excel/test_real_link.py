"""The built add-in's VBA, in the interpreter, through xlwings' real DLL and COM to a Python of its own.

They need 64-bit Windows, or Wine: see .ci/windows. Everything is installed in a temporary profile.
"""

import os
import re
import shutil
import signal
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pyopenvba.interpreter._values import VBAArray

from chemometrics import sheet
from chemometrics.core.shipped import demo_workbooks
from chemometrics.hosts.excel import doctor, installer, links, self_test
from chemometrics.hosts.excel.profile import Profile
from chemometrics.hosts.excel.stored_values import stored_results
from chemometrics.hosts.workbook import calculate
from chemometrics.sheet import catalogue
from tests.hosts.excel.simulator import area
from tests.hosts.excel.windows import ComObject, as_com, reply_of, to_python, to_vba
from tests.reports.samples import TABLES, Stored
from tests.support import data_matrix, near, values

if sys.platform != "win32" or sys.maxsize < 2**32:
    pytest.skip("they need 64-bit Windows or Wine", allow_module_level=True)

from tests.hosts.excel.com import WindowsExcel

SERVER = "chemometrics.hosts.excel.server"


def installed(folder, patch):
    for variable in ("APPDATA", "LOCALAPPDATA"):
        patch.setenv(variable, str(folder / "Zoë Ann" / variable))
    user = Profile.of_user()
    installer.install(user)
    return user


@pytest.fixture
def user(tmp_path, monkeypatch):
    return installed(tmp_path, monkeypatch)


@pytest.fixture
def excel(user, monkeypatch):
    excel = WindowsExcel(monkeypatch)
    yield excel
    excel.quit()


def is_ours(page, address):
    return bool(links.plain_formula(page.Range(address).Cells(1, 1).Formula)[0][0])


def before_starting(user, code):
    user.starter.write_text(f"{code}\n{user.starter.read_text()}", "utf-8")


def assert_same(real, expected):
    """Types, bounds and all. Two processes may round differently."""
    assert type(real) is type(expected)
    if isinstance(real, VBAArray):
        assert (real.bounds, real.element_type) == (expected.bounds, expected.element_type)
        for pair in zip(real.items, expected.items, strict=True):
            assert_same(*pair)
    else:
        assert real == near(expected, 1e-9, 1e-12)


class TestWithOneServer:
    @pytest.fixture(scope="class")
    @classmethod
    def excel(cls, tmp_path_factory):
        with pytest.MonkeyPatch.context() as patch:
            installed(tmp_path_factory.mktemp("profile"), patch)
            excel = WindowsExcel(patch).start()
            yield excel
            excel.quit()

    @pytest.fixture
    def checked(self, excel, monkeypatch):
        """Each reply is compared with that of the stand-ins, which the other tests rely on."""

        def call(module, entry, request):
            reply = WindowsExcel.call_udf(excel, module, entry, request)
            while reply.items[0] == -1:
                reply = WindowsExcel.call_udf(excel, module, "wait", to_vba(["wait"]))
            expected = reply_of(module, entry, request)
            while expected.items[0] == -1:
                expected = reply_of(module, "wait", to_vba(["wait"]))
            assert_same(reply, expected)
            return reply

        monkeypatch.setattr(excel, "call_udf", call)
        return excel

    @pytest.mark.parametrize(
        "function", [each for each in catalogue.functions() if not each.volatile], ids=lambda each: each.name
    )
    def test_every_example(self, checked, function):
        given = as_com(function.example)
        result = to_python(checked.model.interpreter.run(function.name, [to_vba(each, 1) for each in given]))
        rows = result if isinstance(result, tuple) else ((result,),)
        for row, expected_row in zip(rows, function(*given), strict=True):
            for cell, expected in zip(row, expected_row, strict=True):
                assert type(expected) is not float or cell == near(expected, 1e-9, 1e-12)

    def test_typed_arrays_with_other_cells_among_them(self, checked):
        rows = np.random.default_rng(0).normal(size=(40, 30)).tolist()
        rows[0][0], rows[7][3], rows[39][29] = "Zoë \N{GRINNING FACE}", True, "last"
        checked.sheet = checked.book.Worksheets.Add()
        checked.write(area(40, 30), rows)
        assert checked.enter("A61:AD100", "=MCutRows(A1:AD50,2,0)") == rows
        checked.write("C9", "=1/0")
        assert checked.enter("A51", "=MCutRows(A1:AD50,2,0)") == [["#DIV/0!"]]
        assert "row 9, column 3 holds the error #DIV/0!" in checked.explain("A51")

    def test_the_doctors_formulas(self, checked):
        book = checked.book.Application.Workbooks.Add()
        checks = list(self_test.check_workbook(book, [catalogue.find("ScoresPCA")]))
        assert [str(check) for check in checks if check.remedy] == []

    def test_every_formula_of_the_projection_demo(self, excel, monkeypatch):
        monkeypatch.setattr(excel, "binds_bare_names", False)  # so each is entered again as it opens
        path = next(path for path in demo_workbooks() if path.stem == "Projection")
        book, expected = excel.open(path), calculate(path).values
        ours = [each for each in stored_results(path) if is_ours(book.Worksheets(each.sheet), each.address)]
        assert len({call for call in excel.calculated if call[0] == path.name}) == len(ours) > 16
        for name, cells in expected.items():
            for (row, column), cell in cells.items():
                shown = book.Worksheets(name).Cells(row + 1, column + 1).Value2
                assert shown == near(cell, 1e-9, 1e-12), (name, row, column)
        book.Close(False)

    def test_a_pls_model_of_the_gasoline_spectra(self, excel):
        table, by_r = (data_matrix(f"chemometrics/gasoline{name}.csv") for name in ("", "_expected"))
        y, X = table[:, :1], table[:, 1:]
        excel.book.Activate()
        excel.sheet = excel.book.Worksheets.Add()
        excel.write("A1:OL60", table.tolist())
        predicted = excel.enter("A101:A110", "=PredictPLS(B1:OL50,A1:A50,3,1,1,B51:OL60)")
        assert_allclose(predicted, values(sheet.PredictPLS(X[:50], y[:50], 3, 1, 1, X[50:])), rtol=1e-9)
        assert np.sqrt(np.mean((predicted - y[50:]) ** 2)) == pytest.approx(by_r[3, 3], abs=1e-8)
        loadings = excel.enter("A201:C601", "=LoadingsPLS(B1:OL50,A1:A50,3,1,1)")
        assert_allclose(loadings, values(sheet.LoadingsPLS(X[:50], y[:50], 3, 1, 1)), rtol=1e-9, atol=1e-13)

    def test_the_study_of_a_gasoline_report_follows_its_edits(self, excel):
        table, by_r = (data_matrix(f"chemometrics/gasoline{name}.csv") for name in ("", "_expected"))
        roles = ["calibration"] * 50 + ["test"] * 10
        rows = [[role, *cells] for role, cells in zip(roles, table.tolist(), strict=True)]
        excel.book.Activate()
        excel.sheet = excel.book.Worksheets.Add()
        excel.write("A1:OM61", [["Role", "octane", *map(float, range(900, 1701, 2))], *rows])
        excel.write("A70:B71", [["Components", 3.0], ["Needed error", 1.0]])
        arguments = '"pls",A1:OM61,A70:B71,B1'
        summary = excel.enter("A80:B85", f"=StudySummary({arguments})")
        assert summary[5] == ["RMSEP", near(float(by_r[3, 3]), 1e-7, 0)], excel.explain("A80")
        assert excel.enter("D80:D81", f"=StudyDecision({arguments})")[1] != ["No"]
        excel.write("B70:B71", [[4.0], [0.01]])
        assert excel.read("B85") == [[near(float(by_r[4, 3]), 1e-7, 0)]]
        assert excel.read("D81") == [["No"]]

    def test_a_report_button(self, excel, tmp_path, monkeypatch):
        def create(name):  # the report must not go to the real Documents
            real = WindowsExcel.create_object(excel, name)
            expand = lambda text: real.vba_get("ExpandEnvironmentStrings", [text])  # noqa: E731
            ours = ComObject(SpecialFolders=lambda _: str(tmp_path), ExpandEnvironmentStrings=expand)
            return ours if name == "WScript.Shell" else real

        monkeypatch.setitem(
            excel.model.interpreter._intrinsics, "createobject", lambda _, given, named: create(*given)
        )
        excel.book.Activate()
        excel.sheet = excel.book.Worksheets.Add()
        rows = TABLES["spectra"]
        excel.write(area(len(rows), len(rows[0])), [[*as_com(row)] for row in rows])
        excel.sheet.Range("B2").Select()
        excel.typed[:] = ["fat", "--pc 2"]
        path = tmp_path / "Chemometrics" / "pls report 1.xlsx"
        said = excel.press("Pls")
        assert said.startswith(f"The report is saved as {path}")
        assert "could not" not in said
        assert Stored(path).column("Measured fat")[0] == rows[1][3]


def kill_server(user):
    os.kill(
        int(re.findall(r"as process (\d+)", (user.home / "server.log").read_text("utf-8"))[-1]),
        signal.SIGTERM,
    )


def test_a_killed_server_is_started_again(excel, user, monkeypatch):
    before_starting(user, f"import {SERVER} as server; server.PATIENCE_SECONDS = 0")
    assert excel.enter("A1", "=MTrace(1)") == [[1]]
    kill_server(user)
    assert excel.enter("A2", "=MTrace(2)") == [[2]]

    def killing(module, entry, request):
        if entry == "begin_calculation":
            kill_server(user)
        return WindowsExcel.call_udf(excel, module, entry, request)

    with monkeypatch.context() as during_the_call:
        during_the_call.setattr(excel, "call_udf", killing)
        assert "Python stopped before it answered" in excel.explain("A2")
    assert "The error went" in excel.explain("A2")


def test_a_broken_package_is_named_in_the_cell_and_by_the_doctor(excel, user):
    (user.home / "numpy.py").write_text("raise ImportError('DLL load failed.')")
    before_starting(user, f"import sys; sys.path.insert(0, {str(user.home)!r})")
    assert excel.enter("A1", "=MTrace(1)") == [["#VALUE!"]]
    assert "server.log. ImportError: DLL load failed. Press Install" in excel.explain("A1")
    assert "DLL load failed" in (user.home / "server.log").read_text("utf-8")
    assert "PROBLEM Server: ImportError: DLL load failed" in "".join(map(str, doctor.checks(user)))
    assert "Wrote" in excel.press("Install")
    assert excel.read("A1") == [[1]]


def test_the_server_imports_no_pandas_and_nothing_from_excels_folder(excel, user, tmp_path, monkeypatch):
    for name in ("numpy", "traceback", "chemometrics", "sitecustomize"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('came with a workbook')")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    (user.home / "pandas.py").write_text("print('pandas was imported')")
    before_starting(user, f"import sys; sys.path.insert(0, {str(user.home)!r})")
    assert excel.enter("A1", "=MTrace(1)") == [[1]]
    assert "pandas" not in (user.home / "server.log").read_text("utf-8").partition("\n")[2]


@pytest.fixture
def first_release():
    if not os.environ.get("CHEMOMETRICS_FIRST_RELEASE"):
        pytest.skip("CHEMOMETRICS_FIRST_RELEASE does not name a copy of that release")
    return Path(os.environ["CHEMOMETRICS_FIRST_RELEASE"])


@pytest.mark.parametrize("older", ["add-in", "package"])
def test_with_the_first_release_formulas_work_and_buttons_say_what_to_do(
    user, first_release, monkeypatch, older
):
    shutil.copyfile(first_release / "chemometrics/hosts/excel/start_server.py", user.starter)
    if older == "package":
        before_starting(user, f"import sys; sys.path.insert(0, {str(first_release)!r})")
    addin = (first_release / "addin/Chemometrics.xlam").read_bytes() if older == "add-in" else None
    excel, X = WindowsExcel(monkeypatch, addin), np.random.default_rng(0).normal(size=(40, 30))
    try:
        excel.write(area(40, 30), X.tolist())
        assert excel.enter("A41:AD80", "=MCutRows(A1:AD40,2,0)") == X.tolist()
        assert "Close Excel and run: chemometrics install" in excel.press("Help")
    finally:
        excel.quit()
