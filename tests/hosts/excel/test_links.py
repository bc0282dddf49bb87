"""Fix Links, and the mending of a workbook as it opens."""

from contextlib import closing

import pytest
import xlsxwriter
from openpyxl import load_workbook
from pyopenvba.apps.excel import Application, Range, Worksheet

from chemometrics.commands.doctor import demo_and_report
from chemometrics.commands.report import KINDS
from chemometrics.core.shipped import demo_workbooks
from chemometrics.hosts.excel import links, self_test
from chemometrics.sheet import catalogue
from tests.hosts.excel.simulator import ADDIN, AUTOMATIC, MANUAL
from tests.hosts.excel.windows import ComObject
from tests.hosts.workbook.books import edited
from tests.reports.samples import EVERY_KIND, make
from tests.support import filled_cells

OURS = "Chemometrics for Excel"


@pytest.mark.parametrize(
    ("formula", "plain"),
    [
        (r"='C:\Bob''s (old)\Chemometrics.xla'!ScoresPCA(X,2)", "=ScoresPCA(X,2)"),
        ("=2*@chemometrics.xlam!MTRACE(_xludf.MIdent(2))", "=2*@MTrace(MIdent(2))"),
        ("=ORG.CHEMOMETRICS.FUNCTIONS.MIDENT(2)", "=MIdent(2)"),
        ("=mtrace('MTrace(x)'!A1)&\"_xludf.mtrace(\"", "=MTrace('MTrace(x)'!A1)&\"_xludf.mtrace(\""),
        ("=SUM(Lots[[#All],[bias(g)]])", ""),
        ("=SUM(T[No'#])+ORG.CHEMOMETRICS.FUNCTIONS.MTRACE(T[No'#])", "=SUM(T[No'#])+MTrace(T[No'#])"),
        ("=Other.xlam!MTrace(1)+MyChemometrics.xla!MTrace(1)+OTHER.MTRACE(1)", ""),
        ("=Chemometrics.xla!Unknown(1)+SUM(A1)", ""),
    ],
)
def test_only_prefixes_of_ours_are_removed(formula, plain):
    assert links.plain_formula(formula) == [[plain]]


def test_fix_links(excel):
    others = [r"C:\Data\Book.xlsx", r"C:\MyChemometrics.xla", ADDIN]
    excel.links += [r"D:\Old\CHEMOMETRICS.XLA", r"C:\Users\Bob\Chemometrics.xlam", *others]
    assert excel.enter("D1:E2", "=Org.Chemometrics.MIdent(2)")[0][0] == "#NAME?"
    excel.sheet.Range("G1").Formula2 = "=Org.Chemometrics.MCutRows(A1:B3,1,1)"
    excel.write("J1:J2", [["=Unknown(1)"], ["=1+1"]])
    excel.book.Names.Add("Total", "=Org.Chemometrics.MTrace(3)")
    excel.book.Worksheets.Add().Protect()

    report = excel.press("FixLinks")
    assert "Changed 2 link(s) and entered 2 formula(s) again. Renewed 1 defined name(s)." in report
    assert "is protected" in report
    assert excel.links == [ADDIN, ADDIN, *others]
    assert excel.read("D1:E2") == [[1, 0], [0, 1]]
    assert excel.sheet.Range("E2").HasArray
    assert excel.read("G1:H2") == [[10, 10], [13, 14]]
    assert excel.read("J1:J2") == [["#NAME?"], [2]]
    assert excel.book.Names("Total").RefersTo.upper() == "=MTRACE(3)"
    assert "Changed 0 link(s) and entered 0" in excel.press("FixLinks")


@pytest.mark.parametrize("mode", [MANUAL, AUTOMATIC])
@pytest.mark.parametrize("python_starts", [True, False])
def test_fix_links_leaves_the_calculation_mode_as_it_was(excel, mode, python_starts):
    excel.write("D1", "=Org.Chemometrics.MTrace(1)")
    excel.book.Application.Calculation = mode
    excel.python_starts = python_starts
    assert ("Python did not start" in excel.press("FixLinks")) != python_starts
    assert excel.book.Application.Calculation == mode


def count_calls(excel, owner, name):
    calls, member = [], owner._vba_members[name.lower()]
    excel.add_member(owner, name, lambda *given: calls.append(given) or member.getter(*given), member.kind)
    return calls


def test_each_formula_is_visited_once_however_many_cells_it_fills(excel):
    areas = ["D1:M30", "N1:N12", "N13:P30", "O1:P5", "D31:E33", "A40"]  # they touch, and leave a hole
    for area in areas:
        excel.enter(area, "=Org.Chemometrics.MIdent(2)")
    visits = count_calls(excel, Range, "HasArray")
    assert f"entered {len(areas)} formula(s)" in excel.press("FixLinks")
    assert len(visits) < 6 * len(areas)
    assert [excel.read(area)[0][0] for area in areas] == [1] * len(areas)


@pytest.mark.parametrize("mode", [AUTOMATIC, MANUAL])
def test_fix_links_calculates_that_workbook_alone(excel, mode):
    excel.enter("D1", "=MTrace(A1)")
    excel.book.Application.Calculation = mode
    if mode == MANUAL:
        excel.write("A1", 8)
    other = excel.book.Application.Workbooks.Add()
    other.Worksheets(1).Range("A1").FormulaArray = "=Org.Chemometrics.MTrace(3)"
    switched_off = other.Worksheets.Add()
    switched_off.EnableCalculation = False
    excel.calculated.clear()
    assert ("press F9" in excel.press("FixLinks")) == (mode == MANUAL)
    assert {name for name, *_ in excel.calculated} == {other.Name}
    assert other.Worksheets(2).Range("A1").Value2 == 3
    assert not switched_off.EnableCalculation


def saved(folder, author):
    """Its first sheet depends on its second, and both hold a stored value that is wrong."""
    with xlsxwriter.Workbook(folder / "book.xlsx") as book:
        book.set_properties({"author": author})
        book.add_worksheet("First").write_array_formula("A1", "=2*MTrace(Second!A1:B2)", None, -1)
        second = book.add_worksheet("Second")
        second.write_array_formula("A1:B2", "=MIdent(2)", None, -1)
        second.write_array_formula("D1", "=SUM(A1:B2)", None, -1)
    return folder / "book.xlsx"


def results(book):
    """As they are shown: reading them through the model would calculate them."""
    first, second = book.target.sheets_
    return first.cell(1, 1).value, second.cell(1, 4).value


@pytest.mark.parametrize("is_open_first", [False, True])
def test_a_workbook_of_ours_is_mended_if_its_bare_names_do_not_bind(excel, tmp_path, is_open_first):
    excel.binds_bare_names = False
    book = (excel if is_open_first else excel.start()).open(saved(tmp_path, OURS))
    if is_open_first:
        excel.start()
    assert results(book) == (4, 2)
    assert not excel.model.dialogs


def test_a_workbook_that_leaves_protected_view_is_mended_once_it_is_active(excel, tmp_path):
    excel.binds_bare_names = False
    excel.add_member(Application, "ProtectedViewWindows", lambda _: ComObject(Count=1.0), "property")
    book = excel.start().open(saved(tmp_path, OURS))
    assert results(book) == (-1, -1)
    excel.model.run("Events.host_WorkbookActivate", book.target)
    assert results(book) == (4, 2)
    excel.calculated.clear()
    excel.model.run("Events.host_WorkbookActivate", book.target)
    assert not excel.calculated


@pytest.mark.parametrize("prefix", ["", "ORG.CHEMOMETRICS.FUNCTIONS."])
def test_defined_names_are_entered_again_and_the_empty_ones_of_calc_dropped(excel, tmp_path, prefix):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        book.set_properties({"author": OURS})
        book.add_worksheet().write_array_formula("A1", "=MTrace(Unit)", None, -1)
        book.define_name("Unit", f"={prefix}MIdent(3)")
        book.define_name("Others", "=SUM(1,2)")
    calcs = b'<definedName function="true" hidden="false" name="MTrace" vbProcedure="true"></definedName>'
    path = tmp_path / "book.xlsx"
    path.write_bytes(edited(path.read_bytes(), b"</definedNames>", calcs + b"</definedNames>"))
    excel.binds_bare_names, entered = bool(prefix), []
    owner = type(excel.book.Names.Add("Any", "=1").target)
    member = owner._vba_members["refersto"]

    def enter(name, formula):
        entered.append(formula)
        member.setter(name, formula)

    excel.add_member(owner, "RefersTo", member.getter, "property", enter)
    opened = excel.start().open(path)
    assert entered == ["=MIdent(3)"]
    assert [opened.Names(number + 1).Name for number in range(opened.Names.Count)] == ["Others", "Unit"]
    assert opened.target.sheets_[0].cell(1, 1).value == 3
    assert not excel.model.dialogs


def test_if_they_bind_only_one_formula_is_tried(excel, tmp_path):
    excel.start().open(saved(tmp_path, OURS))
    assert {place[1:] for place in excel.calculated} == {("First", 1, 1)}


@pytest.mark.parametrize("link", [r"C:\Users\Bob\XLSTART\Chemometrics.xlam", r"D:\Chemometrics.xla"])
def test_anyones_workbook_is_mended_if_it_points_at_another_copy(excel, tmp_path, link):
    excel.start().links.append(link)
    assert results(excel.open(saved(tmp_path, "Bob"))) == (4, 2)
    assert excel.links == [ADDIN]
    assert not excel.model.dialogs


@pytest.mark.parametrize("linked", [[], [ADDIN], [r"C:\Data\Other.xlsx"]])
def test_no_cell_of_any_other_workbook_is_looked_at(excel, tmp_path, linked):
    excel.binds_bare_names, excel.links = False, list(linked)
    reads = count_calls(excel, Worksheet, "UsedRange")
    assert results(excel.start().open(saved(tmp_path, "Bob"))) == (-1, -1)
    assert (reads, excel.calculated, excel.starts, excel.model.dialogs) == ([], [], [], [])
    assert excel.links == linked


@pytest.mark.parametrize("is_visible", [True, False])
def test_a_failure_to_mend_is_told_unless_excel_is_hidden(excel, tmp_path, is_visible):
    excel.python_starts = False
    excel.add_member(Application, "Visible", lambda _: is_visible, "property")
    assert results(excel.start().open(saved(tmp_path, OURS))) == (-1, -1)
    told = ["Python did not start" in prompt for _, prompt, _, _ in excel.model.dialogs]
    assert told == ([True] if is_visible else [])


def test_the_doctor_compares_a_demo_with_its_stored_values(excel, tmp_path):
    demo, _ = demo_and_report(tmp_path)
    excel.binds_bare_names = False
    assert "gives #NAME?" in str(self_test.check_file(excel.book.Application, demo))
    check = self_test.check_file(excel.start().book.Application, demo)
    assert not check.remedy, check
    assert "gives 4.0 in row 1, column 1, not -1.0" in str(
        self_test.check_file(excel.book.Application, saved(tmp_path, OURS))
    )


def assert_can_be_mended(path):
    with closing(load_workbook(path, read_only=True)) as book:
        assert book.properties.creator == OURS
        hiding = [name for name in book.defined_names if catalogue.find(name)]
    assert hiding == [], "it would hide the function"
    formulas = [getattr(cell.value, "text", "") for cell in filled_cells(path, stored=False).values()]
    ours = [formula for formula in formulas if links.plain_formula(formula)[0][0]]
    assert max(map(len, ours)) <= 255, "VBA cannot enter a longer array formula"


@pytest.mark.parametrize("path", demo_workbooks(), ids=lambda path: path.stem)
def test_every_demo_can_be_mended(path):
    assert_can_be_mended(path)


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_report_can_be_mended(kind, tmp_path):
    assert_can_be_mended(make(tmp_path, next(each for each in EVERY_KIND if each.split()[0] == kind))[1])
