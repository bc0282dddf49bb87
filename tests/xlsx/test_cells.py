"""Both ways of writing a cell, read back by openpyxl; and our reading of XlsxWriter's cells."""

import io
import math

import numpy as np
import openpyxl
import pytest
from openpyxl.utils.escape import unescape

from chemometrics.hosts.excel.stored_values import stored_results
from chemometrics.sheet import CellError
from chemometrics.xlsx import patching, splicing
from chemometrics.xlsx.addresses import Area
from chemometrics.xlsx.package import Package, zipped
from chemometrics.xlsx.writing import new_workbook

SHEET = "xl/worksheets/sheet1.xml"


def headed(width):
    """A package whose sheet has one row, and a format for each column."""
    file = io.BytesIO()
    with new_workbook(file) as workbook:
        sheet = workbook.add_worksheet()
        sheet.set_column(0, width - 1, 12, workbook.add_format({"italic": True}))
        sheet.write_row(0, 0, ["title"] * width)
    return Package(file.getvalue(), "It", math.inf)


def sheet_of(content):
    return openpyxl.load_workbook(io.BytesIO(content)).active


def spliced(value):
    package = headed(1)
    package.parts[SHEET] = splicing.with_rows(package.parts[SHEET], [[value]])
    return sheet_of(zipped(package.parts))["A2"]


def patched(value):
    package = headed(1)
    xml = package.xml(SHEET)
    cell = patching.cells_with(xml, [(1, 0)])[1, 0]
    patching.set_result(cell, value)
    patching.drop_formula(cell)
    return sheet_of(package.with_parts({SHEET: xml}))["A2"]


@pytest.mark.parametrize("write", [spliced, patched])
@pytest.mark.parametrize(
    ("value", "kind", "expected"),
    [
        (0.1 + 0.2, "n", 0.1 + 0.2),
        (3, "n", 3),
        (False, "b", False),
        ("<0.5 & µg", "s", "<0.5 & µg"),
        ("=1+1", "s", "=1+1"),
        (CellError("#N/A"), "e", "#N/A"),
        (CellError("#SPILL!"), "e", "#VALUE!"),
    ],
)
def test_a_value_keeps_its_type(write, value, kind, expected):
    cell = write(value)
    assert (cell.data_type, cell.value) == (kind, expected)


@pytest.mark.parametrize("write", [spliced, patched])
def test_a_letter_that_xml_cannot_hold_is_not_lost(write):
    assert unescape(write("lot\x1d7").value) == "lot\x1d7"


def test_a_gap_in_a_block_is_blank_or_has_its_text():
    package = headed(1)
    numbers = np.array([[1.5, np.nan, np.nan, 2.5]])
    xml = splicing.with_block(package.parts[SHEET], Area(0, 1, 0, 4), numbers, {(0, 2): "<LOD"})
    sheet = sheet_of(zipped(package.parts | {SHEET: xml}))
    assert list(sheet.values) == [("title", 1.5, None, "<LOD", 2.5)]


def test_stored_results_are_those_of_each_formulas_area(tmp_path):
    with new_workbook(tmp_path / "book.xlsx") as workbook:
        sheet = workbook.add_worksheet("Lots")
        sheet.write_number("A1", 9)
        sheet.write_formula("B1", "=1/0", None, "#DIV/0!")
        sheet.write_array_formula("A2:C2", "=D1:F1", None, 1.5)
        sheet.write_string("B2", "two")
        sheet.write_blank("C2", None, workbook.add_format())
        sheet.write_formula("A3", "=A1", workbook.add_format({"num_format": "yyyy-mm-dd"}), 9)
    assert list(stored_results(tmp_path / "book.xlsx")) == [
        ("Lots", "B1", [[CellError("#DIV/0!")]]),
        ("Lots", "A2:C2", [[1.5, "two", ""]]),
        ("Lots", "A3", [[9.0]]),
    ]


@pytest.mark.parametrize("row_by_row", [False, True])
def test_a_workbook_with_a_title_names_us(row_by_row):
    file = io.BytesIO()
    new_workbook(file, "Fat in milk", row_by_row=row_by_row).close()
    properties = openpyxl.load_workbook(file).properties
    assert (properties.title, properties.creator) == ("Fat in milk", "Chemometrics for Excel")
