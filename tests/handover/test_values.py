"""`chemometrics export --values`."""

import zipfile
from pathlib import Path

import openpyxl
import pytest
from openpyxl.worksheet.formula import ArrayFormula

from chemometrics.cli import main
from chemometrics.hosts.workbook import calculate
from tests.reports.samples import FAT, Stored, make
from tests.support import ROOT


def copy_of(path, folder, status=0):
    assert main(["export", str(path), "--values", "-o", str(folder / "copy.xlsx")]) == status
    return folder / "copy.xlsx"


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {part: archive.read(part) for part in archive.namelist()}


def test_our_formulas_give_way_to_fresh_values_and_the_users_stay(tmp_path):
    book = openpyxl.load_workbook(path := make(tmp_path, "pls spectra --y fat --pc 3 --test 25-30")[1])
    before = Stored(path).beside("Summary", "RMSECV")
    book["Summary"]["B13"] = 1
    mine = book.create_sheet("Mine")
    for address, formula in (
        ("A1", "=2*MTrace({1,2;3,4})"),
        ("A2", "=A1+1"),
        ("A3", '="SNV("&A1'),
        ("A4", "=SUM(Ycal)"),
    ):
        mine[address] = formula
    mine["C1"] = ArrayFormula("C1:D2", "=MIdent(2)")
    book.save(path)
    copy = copy_of(path, tmp_path)
    kept, stored = openpyxl.load_workbook(copy), Stored(copy)
    assert [cell.value for cell in kept["Mine"]["A"]] == [
        10,
        "=A1+1",
        '="SNV("&A1',
        pytest.approx(FAT[:24].sum()),
    ]
    assert (stored.book["Mine"]["A2"].value, kept["Mine"]["C1"].value, kept["Mine"]["D2"].value) == (11, 1, 1)
    assert stored.beside("Summary", "RMSECV") > 2 * before
    assert stored.named("Check").endswith("(A copy of values: no figure follows the data.)")
    assert not any(b"Study" in part.replace(b"Study ", b"") for part in parts(copy).values())
    assert not calculate(copy).failures
    assert main(["refresh", str(copy), "-o", str(tmp_path / "live.xlsx")]) == 0
    assert Stored(tmp_path / "live.xlsx").beside("Summary", "RMSECV") == pytest.approx(
        stored.beside("Summary", "RMSECV")
    )


@pytest.mark.parametrize(
    "path",
    [ROOT / "workbooks" / "Projection.xlsx", Path(ROOT, "tests/reports/released/format_1/simca.xlsx")],
    ids=["demo", "released"],
)
def test_charts_and_formats_stay(tmp_path, path):
    old, new = parts(path), parts(copy := copy_of(path, tmp_path))
    assert (old.keys(), old["xl/styles.xml"]) == (new.keys(), new["xl/styles.xml"])
    assert not any(
        b"ScoresPCA(X" in part.partition(b"<f")[2] or b"SIMCA(X" in part
        for name, part in new.items()
        if "sheets/" in name
    )
    sheet = "PCA" if "Projection" in path.name else "Model"
    assert [*Stored(copy).book[sheet].values] == [
        pytest.approx(row) for row in Stored(path).book[sheet].values
    ]


def test_a_failure_is_listed(tmp_path, capsys):
    book = openpyxl.Workbook()
    book.active["A1"] = "=MTrace({1,2})"
    book.save(tmp_path / "mine.xlsx")
    assert Stored(copy_of(tmp_path / "mine.xlsx", tmp_path, 1)).book.active["A1"].value == "#VALUE!"
    assert "square" in capsys.readouterr().out


def test_what_excel_keeps_about_the_formulas_goes_with_them(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = "=[1]!MTrace({1,2;3,4})"
    book.save(tmp_path / "plain.xlsx")
    held, kinds = (
        parts(tmp_path / "plain.xlsx"),
        "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
    )

    def link(key, kind, target):
        return f'<Relationship Id="{key}" Type="{kinds}/{kind}" Target="{target}"/>'

    links = link("c", "calcChain", "calcChain.xml") + link(
        "e", "externalLink", "externalLinks/externalLink1.xml"
    )
    for part, end, more in (
        ("xl/_rels/workbook.xml.rels", "</Relationships>", links),
        ("[Content_Types].xml", "</Types>", '<Override PartName="/xl/calcChain.xml" ContentType="x"/>'),
        (
            "xl/workbook.xml",
            "<definedNames",
            f'<externalReferences><externalReference xmlns:r="{kinds}" r:id="e"/></externalReferences>',
        ),
    ):
        assert end.encode() in held[part]
        held[part] = held[part].replace(end.encode(), (more + end).encode())
    held |= {"xl/calcChain.xml": "<calcChain/>", "xl/externalLinks/externalLink1.xml": "<externalLink/>"}
    held["xl/externalLinks/_rels/externalLink1.xml.rels"] = (
        f"<Relationships>{link('a', 'path', 'file:///C:/a/Chemometrics.xlam')}</Relationships>"
    )
    with zipfile.ZipFile(tmp_path / "excel.xlsx", "w") as archive:
        for part, content in held.items():
            archive.writestr(part, content)
    copy = copy_of(tmp_path / "excel.xlsx", tmp_path)
    everything = b" ".join(name.encode() + part for name, part in parts(copy).items())
    assert (b"calcChain" in everything, b"external" in everything, Stored(copy).book.active["A1"].value) == (
        False,
        False,
        5,
    )
