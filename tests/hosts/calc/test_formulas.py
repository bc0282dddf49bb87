"""Formulas in the cells of a real, headless Calc."""

import pytest

from chemometrics import sheet
from chemometrics.sheet import CellError, catalogue
from chemometrics.sheet.grid import as_grid
from tests.hosts.calc.office import area, assert_same, eventually

NA, VALUE = CellError("#N/A"), CellError("#VALUE!")
LINE = [[7, 6], [10, 10], [13, 14]]  # along (3, 4), 5 apart: the centred scores are -5, 0 and 5
READINGS = [[4.0], [5.5], [3.5], [5.0], [4.5], [6.0]]


@pytest.mark.parametrize(
    "function", [f for f in catalogue.functions() if not f.volatile], ids=lambda f: f.name
)
def test_each_example(calc, function):
    references, top = [], 0
    for argument in function.example:
        if argument is None:
            references.append("")
            continue
        rows = as_grid(argument, function.name)
        address = area(len(rows), len(rows[0]), top)
        calc.put(address, [[float(c) if isinstance(c, bool) else c for c in row] for row in rows])
        references.append(address if len(rows) * len(rows[0]) > 1 else address.partition(":")[0])
        top += len(rows)
    expected = function(*function.example)
    formula = f"={function.name}({';'.join(references)})"
    assert_same(calc.result(area(len(expected), len(expected[0]), top), formula), expected)


def test_the_wizard_has_every_function_with_its_help(calc):
    calc.enter("A1", "=MTrace(1)")
    listed = calc.wizard()
    for function in catalogue.functions():
        help, arguments = listed[function.name.upper()]
        assert help == function.help
        assert [name for name, _ in arguments] == [each.name for each in function.arguments]
        assert all(each.help in text for each, (_, text) in zip(function.arguments, arguments, strict=True))


@pytest.mark.parametrize(
    ("address", "formula", "expected"),
    [
        ("D1:D3", "=ScoresPCA(A1:B3;1;1)", [[-5], [0], [5]]),
        ("D1:D2", "=ScoresPCA(A1:B3;1;1)", [[-5], [0]]),
        ("D1", "=ScoresPCA(A1:B3;1;1)", [[-5]]),
        ("D1:F4", "=ScoresPCA(A1:B3;1;1)", [[-5, NA, NA], [0, NA, NA], [5, NA, NA], [NA] * 3]),
        ("D1:F3", "=MIdent(2)", [[1, 0, NA], [0, 1, NA], [NA] * 3]),
        ("D1:E2", "=MTrace(A1:B2)", [[17, NA], [NA, NA]]),
        ("D1:E2", "=MCutRows(A1:B3;1;2)", [[13, 14], [NA, NA]]),
        ("D1:E2", "=ScoresPCA(A1:B3;2;1)", [[-5, NA], [0, NA]]),
        ("D1:D2", "=LoadingsPCA(A1:B3;;1)", [[0.6], [0.8]]),
        ("D1:D2", "=LoadingsPCA(A1:B3;C1;1)", [[0.6], [0.8]]),
        ("D1:D3", "=ScoresPCA(A1:C500;1;1)", [[-5], [0], [5]]),
        ("D1:D3", "=ScoresPCA(A:B;1;1)", [[-5], [0], [5]]),
        ("D1:F1", "=TRANSPOSE(ScoresPCA(A1:B3;1;1))", [[-5, 0, 5]]),
        ("D1:E1", "=SUMSQ(ScoresPCA(A1:B3;1;1))", [[50, 50]]),
        ("D1", "=mtrace(MIdent(4))", [[4]]),
        ("D1:E1", "=MTrace(A1:B3)", [[VALUE, VALUE]]),
        ("D1", "=MIdent(100000)", [[CellError("#NUM!")]]),
        ("D1:D1", "=MTrace(A1:B2/0)", [[CellError("#DIV/0!")]]),
        ("D1:D2", '=MCutRows({"é=ж"|"b"|"=1+1"};2;1)', [["é=ж"], ["=1+1"]]),
    ],
)
def test_areas_and_arguments(calc, address, formula, expected):
    calc.put("A1:B3", LINE)
    assert_same(calc.result(address, formula), expected)


def test_padding_never_reaches_a_function_that_takes_the_same_result(calc):
    calc.put("A1:B3", LINE)
    calc.enter("D1:F3", "=ScoresPCA(A1:B3;1;1)")
    assert_same(calc.result("H1", "=SUMSQ(ScoresPCA(A1:B3;1;1))"), [[50]])


@pytest.mark.parametrize(("cell", "words"), [(None, "row 2, column 1 is blank"), ("high", '"high", where a')])
def test_a_bad_cell_is_named(calc, cell, words):
    calc.put("A1:B3", [[7, 6], [cell, 10], [13, 14]])
    assert calc.result("D1", "=ScoresPCA(A1:B3)") == [[VALUE]]
    assert words in calc.reason()


def test_an_error_in_a_range_is_an_error_and_ifna_passes_gaps(calc):
    calc.put("A1:B3", LINE)
    calc.enter("A2", "=NA()")
    assert isinstance(calc.result("D1", "=MTrace(A1:B2)")[0][0], CellError)
    calc.put("A4:B4", [[16, 18]])
    filled = calc.result("F1:G2", '=FillMissing(IFNA(A1:B4;"");1;1)')
    assert filled[1] == pytest.approx([10, 10])


def test_editing_an_input_changes_the_result(calc):
    calc.put("A1:B3", LINE)
    assert calc.result("D1", "=MTrace(A1:B2)") == [[17]]
    calc.put("B2", [[100]])
    assert calc.read("D1") == [[107]]


@pytest.mark.parametrize("lower", ["B1", "$Sheet1.$B$1", "LowerSpec"])
def test_a_blank_limit_is_no_limit_and_a_zero_is_zero(calc, lower):
    blank, zero = sheet.Capability(READINGS, None, 9), sheet.Capability(READINGS, 0, 9)
    address = area(len(blank), len(blank[0]), 10)
    calc.put("A1:A6", READINGS)
    calc.name("LowerSpec", "$Sheet1.$B$1")
    assert_same(calc.result(address, f"=Capability(A1:A6;{lower};9)"), blank)
    calc.put("B1", [[0]])
    assert_same(calc.read(address), zero)
    calc.clear("B1")
    assert_same(calc.read(address), blank)


def test_blank_and_zero_limits_side_by_side(calc):
    calc.put("A1:A6", READINGS)
    calc.put("B1:C2", [[None, 9], [0, 8]])
    calc.fill("E1:E2", [[f"=INDEX(Capability(A1:A6;B{row};C{row});2;2)"] for row in (1, 2)])
    expected = [[sheet.Capability(READINGS, *limits)[1][1]] for limits in ((None, 9), (0, 8))]
    assert_same(calc.read("E1:E2"), expected)
    calc.put("C2", [[9]])  # now nothing tells the two calls apart
    assert isinstance(calc.read("E2")[0][0], CellError)
    assert "LSL may be either in this Capability formula" in calc.reason()


@pytest.mark.parametrize(
    ("lower", "expected"),
    [
        ("IF(F1=1;C1;C2)", None),
        ("IF(F1=2;C1;C2)", 0),
        ('IF(F2="tea";C1;C2)', None),
        ("IF(F3;C1;C3)", None),  # a formula decides, but only one of the two could be passed as 0
        ("IF(F3;C2;C3)", 0),
        ("IF(F3;0;C3)", 0),
        ("INDEX(C1:C3;1)", None),
        ("INDEX(C1:C3;F1+1)", 0),
        ("INDEX(B1:C3;MATCH(F2;B1:B3;0);2)", None),
        ('INDEX(C1:C9;MATCH("Milk";B1:B9;0))', 0),
        ("INDEX(C3:C5;F3+1)", None),
        ("VLOOKUP(F2;B1:C3;2;0)", None),
        ('IFERROR(VLOOKUP("milk";B1:C3;2;FALSE());C1)', 0),
        ("CHOOSE(F1;C1;C2)", None),
        ("OFFSET(B1;0;1)", None),
        ("OFFSET(C1;F1;0)", 0),
        ('INDIRECT("C1")', None),
        ("(C1)", None),
        ("Picked", None),
        ("C1+0", 0),
        ("IF(F3;C1;C2)", "unknown"),
        ("INDEX(C1:C3;F3)", "unknown"),
    ],
)
def test_a_blank_that_a_function_picks(calc, lower, expected):
    calc.put("A1:A6", READINGS)
    calc.put("B1:C3", [["tea", None], ["milk", 0], ["salt", 2]])
    calc.put("F1:F2", [[1], ["tea"]])
    calc.enter("F3", "=F1")
    calc.name("Picked", "INDEX($Sheet1.$C$1:$C$3;$Sheet1.$F$1)")
    wanted = sheet.Capability(READINGS, None if expected is None else 0, 9)
    found = calc.result(area(len(wanted), len(wanted[0]), 10), f"=Capability(A1:A6;{lower};9)")
    if expected == "unknown":
        assert found[0][0] == VALUE
        assert 'LSL may be either in this Capability formula or a like one. Enter =""' in calc.reason()
    else:
        assert_same(found, wanted)


def test_like_formulas_are_told_apart_by_their_data(calc):
    others = [[reading + 1] for (reading,) in READINGS]
    calc.put("A1:B7", [*(one + other for one, other in zip(READINGS, others, strict=True)), [None, 0]])
    expected = [sheet.Capability(READINGS, None, 9), sheet.Capability(others, 0, 9)]
    places = [area(len(expected[0]), 2, 10, left) for left in (0, 3)]
    for place, column in zip(places, "AB", strict=True):
        calc.enter(place, f"=Capability({column}1:{column}6;{column}7;9)")
    calc.recalculate()
    for place, rows in zip(places, expected, strict=True):
        assert_same(calc.read(place), [row[:2] for row in rows])


def test_a_doubt_that_changes_nothing_is_no_error(calc):
    calc.put("A1:A6", READINGS)
    calc.put("C2", [[0]])
    calc.enter("F3", "=1")
    expected = sheet.ChartMR(READINGS)  # moving ranges do not depend on the mean
    assert_same(
        calc.result(area(len(expected), len(expected[0]), 10), "=ChartMR(A1:A6;;IF(F3;C1;C2))"), expected
    )


def test_an_error_in_a_range_is_explained_though_calc_makes_no_call(calc):
    calc.put("A1:B3", LINE)
    calc.name("Readings", "$Sheet1.$A$1:$B$2")
    calc.enter("D1", "=MTrace(Readings)")
    calc.enter("F1:I2", "=ChemoErrors(1)")
    calc.enter("B2", "=1/0")
    reason = "Sheet1.D1: X holds the error #DIV/0! in Sheet1.B2. Mend that cell."
    eventually(lambda: calc.read("G2:I2") == [["MTrace", "Err:504", reason]])


def test_a_study_gets_its_table_with_the_errors_in_it(calc):
    rows = [
        ["Role", "a", "b"],
        *(["calibration", a, b] for a, b in [*LINE, [8, 12], [9, 9]]),
        ["exclude", 1, 1],
    ]
    calc.put("A1:C7", rows)
    calc.enter("C7", "=1/0")
    calc.fill("B2", [["=MTrace(7)"]])  # calculated while the table is being read
    assert calc.result("E1:F2", '=StudyData("pca";A1:C7;"XcalRaw")') == LINE[:2]
    calc.recalculate()
    assert calc.read("E1:F2") == LINE[:2]
    calc.put("A7", [["calibration"]])
    assert isinstance(calc.read("E1")[0][0], CellError)
    assert "#DIV/0!" in calc.reason()


def test_texts_in_results_can_be_compared_as_the_manual_says(calc):
    calc.put("A1:A3", [["in"], ["out"], ["out"]])
    calc.enter("C1:C3", "=MCutRows(A1:A3;1;0)")
    formulas = ['=C2&""="out"', '=SUMPRODUCT(C1:C3&""="out")', '=MATCH("out";C1:C3&"";0)']
    assert [calc.result("E1:E1", formula) for formula in formulas] == [[[1]], [[2]], [[2]]]


def test_the_list_of_errors_renews_itself(calc):
    calc.enter("A1:D2", "=ChemoErrors(2)")
    calc.enter("F1", "=MIdent(-77)")
    eventually(lambda: "-77" in str(calc.read("D2")[0][0]))


def test_a_last_count_may_be_blank_beside_its_size(calc):
    calc.put("A1:B3", [[4.0, 50.0], [7.0, 60.0], [5.0, 50.0]])
    calc.put("B4:B4", [[70.0]])
    expected = sheet.ChartP([[4], [7], [5], [None]], [[50], [60], [50], [70]])
    assert_same(calc.result("D1:J5", "=ChartP(A1:A99;B1:B99)"), expected)
