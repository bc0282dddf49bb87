import io
import zipfile

import openpyxl
import pytest

from chemometrics.cli import main
from chemometrics.hosts.workbook import calculate, calculation
from chemometrics.hosts.workbook.reader import read
from chemometrics.xlsx.package import Package
from tests.hosts.workbook.books import book, edited, shown


def test_the_copy_has_fresh_values_and_the_input_is_untouched(tmp_path, capsys):
    formulas = {"A1": "#=MIdent(2)", "D1:D3": '#={"a";TRUE}', "F1": "=Unheard()"}
    source, copy, content = tmp_path / "in.xlsx", tmp_path / "out.xlsx", book(formulas)
    source.write_bytes(content)
    assert main(["calc", str(source), "-o", str(copy)]) == 1
    assert "S!F1  =Unheard()  not calculated: The function UNHEARD is not known" in capsys.readouterr().out
    assert main(["calc", str(source), "-o", str(source)]) == 2
    assert source.read_bytes() == content
    assert list(openpyxl.load_workbook(copy, data_only=True)["S"].values) == [
        (1, 0, None, "a", None, "#N/A"),
        (0, 1, None, True, None, None),
        (None,) * 6,
    ]
    spill = openpyxl.load_workbook(copy)["S"]["A1"].value
    assert (spill.text, spill.ref) == ("=MIdent(2)", "A1:B2")
    with zipfile.ZipFile(source) as before, zipfile.ZipFile(copy) as after:
        changed = [part for part in before.namelist() if before.read(part) != after.read(part)]
    assert changed == ["xl/worksheets/sheet1.xml"]


def test_shared_formulas_move_with_their_cells():
    content = book({"B1": "=A1*2", "B2": "=0"}, {"A1": 1, "A2": 5})
    content = edited(content, b"<f>A1*2", b'<f t="shared" ref="B1:B2" si="0">A1*2')
    content = edited(content, b"<f>0</f>", b'<f t="shared" si="0"/>')
    assert shown(calculate(content), "B1:B2") == [[2], [10]]


OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (None, "No such file"),
        (b"", "damaged"),
        (book({})[:900], "damaged"),
        (edited(book({}), b"</sheetData>", b""), "damaged"),
        (edited(book({}), b"<worksheet ", b"<!DOCTYPE worksheet><worksheet "), "damaged"),
        (edited(book({}), b"<v>10</v>", b"<v>ten</v>"), "damaged"),
        (edited(book({}), b"<v>10</v>", b"<v>NaN</v>"), "damaged"),
        (OLE, "Save it as .xlsx"),
        (OLE + "EncryptedPackage".encode("utf-16-le"), "password"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unreadable_file_gets_one_clear_line(tmp_path, capsys, content, reason):
    path = tmp_path / "book.xlsx"
    if content is not None:
        path.write_bytes(content)
    assert main(["calc", str(path)]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert reason in line
    assert "book.xlsx" in line


def test_a_file_that_unpacks_too_far_is_refused(monkeypatch):
    monkeypatch.setattr(calculation, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(ValueError, match="unpacks to"):
        calculate(book({}))


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (
            '<c r="B2" s="3" t="n"><v>-1.5E-3</v></c><c r="C2" t="b"><v>1</v></c>',
            {(1, 1): -0.0015, (1, 2): True},
        ),
        ('<c r="B2"><v>1</v></c><c><v>2</v></c>', {(1, 1): 1, (1, 2): 2}),
        ('<!-- <c r="A2"><v>9</v></c> --><c r="B2"><v>1</v></c>', {(1, 1): 1}),
    ],
)
def test_numbers_taken_out_before_parsing_keep_their_places(cells, expected):
    file = io.BytesIO()
    openpyxl.Workbook().save(file)
    package, part = Package(file.getvalue(), "", 1e9), "xl/worksheets/sheet1.xml"
    package.parts[part] = f'<worksheet><sheetData><row r="2">{cells}</row></sheetData></worksheet>'.encode()
    assert read(package).sheets["Sheet"].typed == expected
