"""Small workbooks for the tests."""

import io
import zipfile

import xlsxwriter

from chemometrics.hosts.workbook import calculate
from chemometrics.xlsx.addresses import parse_area
from tests.support import D1_X, D1_Y

STALE = 999


def book(formulas, typed=(), names=()):
    """D1 is Xcal and Ycal on 'My data'. On the sheet S, {=...} is an array formula and #=... spills."""
    file = io.BytesIO()
    workbook = xlsxwriter.Workbook(file, {"in_memory": True})
    results, data = workbook.add_worksheet("S"), workbook.add_worksheet("My data")
    for row, (x, y) in enumerate(zip(D1_X, D1_Y, strict=True)):
        data.write_row(row, 0, [*x, y])
    for name, formula in {
        "Xcal": "='My data'!$A$1:$B$4",
        "Ycal": "='My data'!$C$1:$C$4",
        **dict(names),
    }.items():
        workbook.define_name(name, formula)
    for address, formula in formulas.items():
        area = parse_area(address)
        if formula.startswith("#"):
            results.write_dynamic_array_formula(*area, formula[1:], None, STALE)
        elif formula.startswith("{"):
            results.write_array_formula(*area, formula, None, STALE)
        else:
            results.write_formula(address, formula, None, STALE)
    for address, value in dict(typed).items():
        results.write(address, value)
    workbook.close()
    return file.getvalue()


def edited(content, old, new):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(file, "w") as target:
        assert any(old in source.read(part) for part in source.namelist())
        for part in source.namelist():
            target.writestr(part, source.read(part).replace(old, new))
    return file.getvalue()


def shown(calculation, address):
    area, cells = parse_area(address), calculation.values["S"]
    return [
        [cells[row, column] for column in range(area.left, area.right + 1)]
        for row in range(area.top, area.bottom + 1)
    ]


def spilt(formula):
    calculation = calculate(book({"A1": f"#{formula}"}))
    bottom, right = max(calculation.values["S"])
    return [
        [calculation.values["S"][row, column] for column in range(right + 1)] for row in range(bottom + 1)
    ]
