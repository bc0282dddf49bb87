"""Results as laboratories write them, and the lines and numbers that only look like something else."""

import numpy as np
import pytest

from chemometrics import ChemometricsError
from tests.files.tables import cells

LATER = "B2,4.1\nB3,5.2\nB4,4.8\nB5,5.0\n"


def refused(words):
    return pytest.raises(ChemometricsError, match=words)


@pytest.mark.parametrize("first", [">10", "<0.1", "12.4*", "n.d.", "(3.2)", "12.4 H", "pending", "see note"])
@pytest.mark.parametrize("title", ["", "Results of March\n\n"])
def test_a_first_result_that_is_no_number_never_becomes_the_header(load, first, title):
    with refused(f"Line {2 + title.count(chr(10))} has") as refusal:
        load(f"{title}Batch,Lead\nB1,{first}\n{LATER}")
    assert first in str(refusal.value)


@pytest.mark.parametrize("odd", [">12", "12.4*", "12.4 H", "12.4 (retest)", "~12.4", "n.d."])
@pytest.mark.parametrize("line", [2, 7])
def test_nor_is_one_lost_at_either_end_of_a_single_column(load, odd, line):
    lines = ["Weight", "10.1", "9.9", "10.0", "10.2", "9.8"]
    assert len(cells(load("\n".join([*lines, "End of report"])))) == 6
    lines.insert(line - 1, odd)
    with refused(f"[Ll]ine {line}"):
        load("\n".join(lines))


def test_a_row_of_units_under_the_header_is_still_no_sample(load):
    assert cells(load(f"Batch,Lead\n,mg/kg\n{LATER}"))[1] == ["B2", 4.1]


def test_a_line_above_the_header_that_looks_like_a_row_is_not_dropped(load):
    with refused('Line 1, "B1", looks like a row'):
        load(f"B1,lost\nBatch,Lead\n{LATER}")
    assert len(cells(load(f"B1,lost\nBatch,Lead\n{LATER}", "--lines", "2-"))) == 5
    assert len(cells(load(f"Operator,night shift\nBatch,Lead\n{LATER}"))) == 5


@pytest.mark.parametrize(
    ("treatment", "expected"),
    [("half", [0.1, 10]), ("limit", [0.2, 10]), ("zero", [0, 10]), ("missing", [None, None])],
)
def test_results_beyond_a_limit_are_treated_as_asked_and_kept_in_words(load, treatment, expected):
    table = load(f"Batch,Lead\nB0,< 0.2\nB1,>10\n{LATER}", "--censored", treatment)
    assert cells(table)[:4] == [
        ["Batch", "Lead", "Lead as reported"],
        ["B0", expected[0], "< 0.2"],
        ["B1", expected[1], ">10"],
        ["B2", 4.1, ""],
    ]
    assert "Lead has 2 results beyond a limit" in table.notes[0]


def test_a_column_that_is_mostly_below_the_limit_still_holds_results(load):
    content = "Batch;Lead\nB1;<0,1\nB2;<0,1\nB3;0,4\nB4;<0,1\n"
    with refused("3 results beyond a limit.*--censored half"):
        load(content)
    assert [row[1] for row in cells(load(content, "--censored", "half"))[1:]] == [0.05, 0.05, 0.4, 0.05]


def test_so_do_columns_that_are_wholly_below_it(load):
    table = load("Batch,Pb,Cd,Zn\nB1,<1,<2,4.5\nB2,<1,<2,5.5\nB3,<1,<2,3.5\n", "--censored", "limit")
    assert cells(table)[1] == ["B1", 1, "<1", 2, "<2", 4.5]


def test_grades_such_as_under_and_over_five_are_labels(load):
    assert cells(load("Name,Age,x\na,<5,1.5\nb,>5,2.5\nc,<5,3.5\n"))[2] == ["b", ">5", 2.5]


def test_cells_of_one_unit_are_numbers_and_of_two_are_refused(load):
    table = load("Name,Zinc\na,12.1 mg/kg\nb,11 mg/kg\nc,9.5mg/kg\n")
    assert [row[1] for row in cells(table)] == ["Zinc", 12.1, 11, 9.5]
    assert "without their unit mg/kg" in table.notes[0]
    with refused('"12.1 mg/kg" in line 2, but "0.5 g/kg" in line 3'):
        load("Name,x,Zinc\na,1.5,12.1 mg/kg\nb,2.5,0.5 g/kg\nc,3.5,9.5 mg/kg\n")
    assert cells(load("Time,x\n1 h,0.5\n2 h,0.7\n4 h,0.8\n"))[1] == ["1 h", 0.5]


def test_their_decimal_mark_is_found_or_asked_for_like_any_other(load):
    assert cells(load("Name\tZinc\na\t1,210 mg/kg\nb\t9,5 mg/kg\n"))[1] == ["a", 1.21]
    with refused("decimals or thousands"):
        load("Name\tZinc\na\t1,210 mg/kg\nb\t2,950 mg/kg\n")


def test_a_percent_sign_in_only_some_cells_is_a_question(load):
    content = "Name,Fat\na,12.1\nb,10.7%\nc,11.5\n"
    with refused('"10.7%" in line 3, but "12.1" in line 2'):
        load(content)
    assert cells(load(content, "--percent", "number"))[2] == ["b", 10.7]
    assert cells(load(content, "--percent", "fraction"))[2] == ["b", pytest.approx(0.107)]
    assert cells(load("Name,Fat\na,12%\nb,0\nc,50%\n"))[3] == ["c", 0.5]


@pytest.mark.parametrize("marker", [-1.23e34, 9.9e37, 3.4028235e38, -9999, -999.25])
def test_a_number_that_marks_a_missing_point_is_none(load, marker):
    table = load(f"Name,400,410,420,430\na,0.1,{marker},0.3,0.2\nb,0.2,0.4,0.1,0.3\n")
    assert cells(table)[1] == ["a", 0.1, None, 0.3, 0.2]
    assert "marks no value" in table.notes[0]


@pytest.mark.parametrize("values", [(-999, -870, 15), (6e30, 2e29, 4e28)])
def test_such_a_number_among_its_like_is_real(load, values):
    table = load("Name,x\n" + "".join(f"{name},{value}\n" for name, value in zip("abc", values, strict=True)))
    assert np.array_equal(table.columns[1].values, values)
