"""Every demo, stripped of its results and calculated by `soffice --convert-to`."""

import re
import zipfile

import pytest

from chemometrics.core import shipped
from chemometrics.hosts.calc import doctor, installer
from chemometrics.sheet import CellError
from tests.support import filled_cells, near


def strip_results(source, target):
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        for part in old.namelist():
            new.writestr(part, re.sub(rb"(</f>)<v>[^<]*</v>", rb"\1", old.read(part)))


def stored(path):
    as_kind = {"n": float, "b": float, "e": CellError}
    return {
        place: as_kind.get(cell.data_type, str)(cell.value)
        for place, cell in filled_cells(path, stored=True).items()
        if cell.value != ""
    }


def assert_calc_agrees(path, folder):
    strip_results(path, folder / path.name)
    expected = stored(path)
    assert len(stored(folder / path.name)) < len(expected)
    doctor.convert(installer.find_program("soffice"), folder / path.name, "xlsx", folder / "calculated")
    found = stored(folder / "calculated" / path.name)
    assert found == {place: near(cell, 1e-6, 1e-9) for place, cell in expected.items()}
    assert {cell.code for cell in found.values() if isinstance(cell, CellError)} <= {"#N/A"}


@pytest.mark.parametrize("path", shipped.demo_workbooks(), ids=lambda path: path.stem)
def test_each_demo(installed, path, tmp_path):
    assert_calc_agrees(path, tmp_path)
