"""One table, as people and programs save it."""

import random
from datetime import datetime

import pytest

from chemometrics import ChemometricsError
from chemometrics.files.formats import encoding
from tests.files.tables import cells, workbook

CLEAN = "Name,Na,Mass\nZoë,1.5,-20\nB 2,2.25,1300\nC,0.125,4.5\nD,7,0.001\n"
TABLE = [["Name", "Na", "Mass"], ["Zoë", 1.5, -20], ["B 2", 2.25, 1300], ["C", 0.125, 4.5], ["D", 7, 0.001]]
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
HEADER, BODY = CLEAN.split("\n", 1)
SAME = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "spaces": CLEAN.replace("B 2", '"B 2"').replace(",", "   "),
    "comma and space": CLEAN.replace(",", ", "),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": EUROPEAN,
    "decimal commas and tabs": EUROPEAN.replace(";", "\t"),
    "decimal commas and spaces": EUROPEAN.replace("B 2", '"B 2"').replace(";", " "),
    "quoted decimal commas": '"' + EUROPEAN.strip().replace(";", '","').replace("\n", '"\n"') + '"',
    "thousands": CLEAN.replace("1300", '"1,300"'),
    "European thousands": EUROPEAN.replace("1300", "1.300,0"),
    "spaced thousands": EUROPEAN.replace("1300", "1\u00a0300"),
    "exponents and a true minus": CLEAN.replace("0.001", "1E-03").replace("-20", "\u22122.0D+1"),
    "mark": CLEAN.encode("utf-8-sig"),
    **{name: CLEAN.encode(name) for name in ("utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")},
    "Windows line ends": CLEAN.replace("\n", "\r\n") + "\x1a",
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "sep line": "sep=;\n" + EUROPEAN,
    "title": "Results of run 12, March\n\n" + CLEAN,
    "title as wide as the table": "Run 12, by Ann, in March\n" + CLEAN,
    "padded title": "Results,,\nScans,16,\n,,\n" + CLEAN,
    "preamble": "".join(f"Setting {n};{n}\n" for n in range(3)) + EUROPEAN,
    "comments": "# made by X, version 2\n" + CLEAN.replace("C,", "# a remark\nC,") + "# end\n",
    "commented header": "# " + CLEAN,
    "units": f"{HEADER}\n,mg/L,(g)\n{BODY}",
    "dashes for units": f"{HEADER}\n,-,-\n{BODY}",
    "rule": f"{HEADER}\n------------\n{BODY}",
    "empty rows": "\n" + CLEAN.replace("C,", "\n,,\nC,") + "\n\n",
    "closing delimiters": CLEAN.replace("\n", ",\n"),
    "closing delimiters under a header without": f"{HEADER}\n" + BODY.replace("\n", ",\n"),
    "footer": CLEAN + "End of report\n",
    "repeated header": CLEAN.replace("C,", f"{HEADER}\nC,"),
    "workbook": workbook(Sheet=TABLE),
    "workbook with margins": workbook(
        Notes=[["See the next sheet"]], Run=[["Title"], [], *([None, *row] for row in TABLE)]
    ),
    "numbers stored as text": workbook(Sheet=[line.split(";") for line in EUROPEAN.splitlines()]),
}


@pytest.mark.parametrize("form", SAME)
def test_each_form_gives_the_clean_table(load, form):
    assert cells(load(SAME[form])) == TABLE


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("a,b\n1,NA\n,2\nn/a,#N/A\n3,4", [["a", "b"], [1, None], [None, 2], [None, None], [3, 4]]),
        ("id,a,b\np,NA,NA\nq,1,2\nr,2,3", [["id", "a", "b"], ["p", None, None], ["q", 1, 2], ["r", 2, 3]]),
        ("y,900,902\n8,0.1,0.3\n9,0.2,0.1", [["y", 900, 902], [8, 0.1, 0.3], [9, 0.2, 0.1]]),
        (",900,902\np,0.1,0.3\nq,0.2,0.1", [["Column 1", 900, 902], ["p", 0.1, 0.3], ["q", 0.2, 0.1]]),
        ("y;900,5;902\n8;0,1;3\n9;2;1", [["y", 900.5, 902], [8, 0.1, 3], [9, 2, 1]]),
        ("1.5,7\n2,3\n0.5,4", [["Column 1", "Column 2"], [1.5, 7], [2, 3], [0.5, 4]]),
        ('"a" "b"\n"p" 1 2\n"q" 3 4', [["Column 1", "a", "b"], ["p", 1, 2], ["q", 3, 4]]),
        ("w\n12,5\n13\n11,25", [["w"], [12.5], [13], [11.25]]),
        ("a,b\n12,5\n13,25", [["a", "b"], [12, 5], [13, 25]]),
        ("id,v\n007,1\n010,2", [["id", "v"], ["007", 1], ["010", 2]]),
        ("id,v\n#1,1\n#2,2\n#3,5", [["id", "v"], ["#1", 1], ["#2", 2], ["#3", 5]]),
        (
            'id,v\n5" pipe,1\n"open,2\nr,3\ns",4',
            [["id", "v"], ['5" pipe', 1], ["open", 2], ["r", 3], ['s"', 4]],
        ),
        ('id,v\n"two\nlines",1\n"a ""b"", c",2', [["id", "v"], ["two\nlines", 1], ['a "b", c', 2]]),
        ("d\tn\n74.030\t1\n74.002\t2\n73.995\t1", [["d", "n"], [74.03, 1], [74.002, 2], [73.995, 1]]),
        ("id,v\nПроба,1\nОбразец,2".encode("cp1251"), [["id", "v"], ["Проба", 1], ["Образец", 2]]),
        ("id,v\np,12.5%\nq,50%", [["id", "v"], ["p", 0.125], ["q", 0.5]]),
        (
            workbook(S=[["day", "ok", "v"], [datetime(2024, 3, 1), True, 2]]),
            [["day", "ok", "v"], ["2024-03-01", "TRUE", 2]],
        ),
    ],
)
def test_other_tables(load, content, expected):
    assert cells(load(content)) == expected


@pytest.mark.parametrize(("page", "name"), [("cp932", "試料表"), ("cp1250", "Łódź")])
def test_windows_own_code_page_comes_before_a_guess(load, monkeypatch, page, name):
    monkeypatch.setattr(encoding, "system_code_page", lambda: page)
    assert cells(load(f"id,v\n{name},1".encode(page)))[1] == [name, 1]


def spectra(first):
    chance = random.Random(0)
    rows = [first, *([round(chance.random(), 4) for _ in first] for _ in range(5))]
    return "\n".join(",".join(map(str, row)) for row in rows)


def test_a_row_of_wavelengths_is_a_header_and_a_spectrum_is_not(load):
    assert load(spectra(range(1700, 1600, -10))).columns[0].name == 1700
    assert load(spectra([0.5, 0.1, 0.9] * 4)).rows == 6
    rising = "\n".join(",".join(str(row / 7 + step**2 / 50) for step in range(10)) for row in range(6))
    assert load(rising).rows == 6


@pytest.mark.parametrize(
    ("content", "words", "flags", "last"),
    [
        ("a\tb\n1,250\t2\n3,500\t4", ['"1,250" in line 2', "--decimal"], ["--decimal", "point"], [3500, 4]),
        ("a;b\n1.250;2\n3.500;4", ["--decimal"], ["--decimal", "comma"], [3500, 4]),
        ("a\tb\n45.000\t2\n3.500\t4", ["--decimal"], ["--decimal", "point"], [3.5, 4]),
        ("12,5\n13,25", ["--delimiter"], ["--delimiter", "none", "--decimal", "comma"], [13.25]),
        ("a,b\n1,2\n3,4\n<LOD,5", ['Line 4 has "<LOD"', "--missing"], ["--missing", "<LOD"], [None, 5]),
        ("a,b\n<LOD,5\n1,2\n3,4", ["Line 2"], ["--missing", "<LOD"], [3, 4]),
        ("id,b\n1,2\n2,4\n2b,5", ["--labels"], ["--labels", "ID"], ["2b", 5]),
        ("id,b\np,2\nq,4\nTotal,6", ["summary", "--lines 1-3"], ["--lines", "1-3"], ["q", 4]),
        ("a,b,c\n1,2,3\n4,5,6\n7,8,9\n1,2", ["Line 5 has 2 cells"], ["--lines", "1-4"], [7, 8, 9]),
        ("a,b\n1,5,2,5\n3,5,4,5", ["2 names", "--header no"], ["--header", "no"], [3, 5, 4, 5]),
        ("p0,280,254\np,1,2\nq,2,1\nr,3,2", ["--header yes"], ["--header", "yes"], ["r", 3, 2]),
        (
            "id,v\n丸累表シイェス,2".encode("cp932"),
            ["--encoding"],
            ["--encoding", "cp932"],
            ["丸累表シイェス", 2],
        ),
        ("id,v\n試料表,1\n標準ソ,2".encode("cp932"), ["--encoding"], ["--encoding", "cp932"], ["標準ソ", 2]),
    ],
)
def test_what_is_open_is_asked_and_the_flag_settles_it(load, content, words, flags, last):
    with pytest.raises(ChemometricsError) as refusal:
        load(content)
    assert all(word in str(refusal.value) for word in ["data.csv", *words]), refusal.value
    assert cells(load(content, *flags))[-1] == last


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "empty"),
        ("a,b\n", "no table of numbers"),
        (b"\x01\x02binary\x00\x03" * 9, "not text"),
        ("a;b\n1.5;2\n2,5;3\n1.25;3", 'Line 3 has "2,5"'),
        ("a,b\n1,2\n3,inf\n4,5", '"inf"'),
        ("a,b\n1,2\n3,1e999\n4,5", '"1e999"'),
        ("id,a,b\np,1,2.5 mg\nq,3,1.5 g", '"2.5 mg"'),
        ("a,b\n1,2\n3,4,5\n6,7", "Line 3 has 3 cells"),
        (workbook(S=[["a", "b"], [1, "=A2*2"], [2, 3]]), "B2 of sheet S has a formula but no stored result"),
        (workbook(S=TABLE)[:-40], "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(99), ".xls"),
    ],
)
def test_refusals(load, content, words):
    with pytest.raises(ChemometricsError, match=words):
        load(content)


def test_it_says_what_it_read_and_left_out(load):
    (note,) = load(("Run 12\n" + EUROPEAN.replace("7;", "NA;") + "End\n").encode("cp1252")).notes
    for words in (
        "4 rows",
        "(Na, Mass)",
        "1 missing",
        "cp1252",
        "semicolons",
        "decimal commas",
        "header in line 2",
    ):
        assert words in note
    assert "line 1, as not part of the table: Run 12" in note
    assert "line 7, as not part of the table: End" in note


def test_samples_in_columns(load):
    saved = "Run 5\nnm;101;102;103\nclass;old;new;new\n"
    saved += "900;0,1;0,2;0,3\n902;0,4;NA;0,6\n904;1;2;3\noctane;88;89;87\n"
    assert cells(load(saved.replace("101;102;103", "p;q;r"), "--samples-in-columns")) == [
        ["Sample", "class", 900, 902, 904, "octane"],
        ["p", "old", 0.1, 0.4, 1, 88],
        ["q", "new", 0.2, None, 2, 89],
        ["r", "new", 0.3, 0.6, 3, 87],
    ]
    numbered = load(saved.replace("class;old;new;new\n", ""), "--samples-in-columns")
    assert [row[:2] for row in cells(numbered)] == [["Sample", 900], ["101", 0.1], ["102", 0.2], ["103", 0.3]]


def test_a_spoilt_file_is_refused_or_every_line_is_accounted_for(load):
    chance, read = random.Random(2), 0
    lines = ["id,a,b,c", *(f"s{n},{n}.5,{n * n % 7}.25,-{n % 5}" for n in range(12))]
    for _ in range(2000):
        spoilt = lines[:]
        for line in chance.sample(range(13), 2):
            place = chance.randrange(len(lines[line]))
            junk = chance.choice([*',;"#\t x-.', "", "NA", ",,"])
            spoilt[line] = lines[line][:place] + junk + lines[line][place + chance.randrange(3) :]
        try:
            table = load("\n".join(spoilt))
        except ChemometricsError:
            continue
        read += 1
        rows = cells(table)
        for line in set(spoilt[1:]) & set(lines[1:]):
            name, *numbers = line.split(",")
            assert [name, *map(float, numbers)] in rows, spoilt
        assert table.rows == 12 or "left out" in table.notes[0], spoilt
    assert read > 200
