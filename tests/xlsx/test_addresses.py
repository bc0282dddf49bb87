"""Addresses, against XlsxWriter's and openpyxl's."""

import subprocess
import sys

import pytest
from openpyxl.utils import get_column_letter
from xlsxwriter.utility import xl_range, xl_range_abs, xl_rowcol_to_cell

from chemometrics.core.arrays import MAX_COLUMNS, MAX_ROWS
from chemometrics.xlsx import addresses
from chemometrics.xlsx.addresses import Area, parse_area, split_sheet


def test_every_column_has_the_letters_that_openpyxl_gives_it():
    letters = [get_column_letter(index + 1) for index in range(MAX_COLUMNS)]
    assert [addresses.column_letters(index) for index in range(MAX_COLUMNS)] == letters
    assert [addresses.column_index(name) for name in letters] == list(range(MAX_COLUMNS))
    assert addresses.column_index("ab") == letters.index("AB")


@pytest.mark.parametrize("position", [(0, 0), (9, 25), (99, 26), (MAX_ROWS - 1, MAX_COLUMNS - 1)])
@pytest.mark.parametrize("absolute", [False, True])
def test_a_cell_and_its_address(position, absolute):
    address = xl_rowcol_to_cell(*position, absolute, absolute)
    assert addresses.cell_address(*position, absolute=absolute) == address
    assert addresses.cell_position(address) == position


@pytest.mark.parametrize("area", [Area(0, 0, 0, 0), Area(3, 25, 3, 26), Area(1, 2, 700, 702)])
def test_an_area_and_its_address(area):
    assert area.address == xl_range(*area)
    assert area.absolute_address == xl_range_abs(*area)
    assert parse_area(xl_range_abs(*area)) == area


@pytest.mark.parametrize(
    ("address", "area"),
    [
        ("c4:a2", Area(1, 0, 3, 2)),
        ("$B:$C", Area(0, 1, MAX_ROWS - 1, 2)),
        ("2:3", Area(1, 0, 2, MAX_COLUMNS - 1)),
        ("A0", None),
        ("XFE1", None),
        (f"A{MAX_ROWS + 1}", None),
        ("Spectra", None),
    ],
)
def test_other_spellings_of_an_area(address, area):
    assert parse_area(address) == area


def test_a_sheets_name_loses_its_quotes():
    assert split_sheet("'Jo''s lots!'!A1") == ("Jo's lots!", "A1")
    assert split_sheet("A1") == ("", "A1")


@pytest.mark.parametrize(
    ("convert", "arguments", "words"),
    [
        (addresses.column_letters, [-1], "no column -1"),
        (addresses.cell_address, [-1, 0], "no row -1"),
        (addresses.column_index, [""], "not the letters"),
        (addresses.column_index, ["A1"], "not the letters"),
        (addresses.column_index, ["Ä"], "not the letters"),
        (addresses.cell_position, ["A1:B2"], "not the address"),
    ],
)
def test_what_is_no_cell_is_refused(convert, arguments, words):
    with pytest.raises(ValueError, match=words):
        convert(*arguments)


def test_addresses_load_no_heavy_library():
    code = "import sys, chemometrics.xlsx.addresses; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {"numpy", "lxml", "xlsxwriter", "openpyxl"} & set(loaded.split())
