"""Which rows and columns of different files are the same, and formats that are easily mistaken."""

import numpy as np
import pytest

from chemometrics import ChemometricsError
from chemometrics.cli import main
from chemometrics.core.wavelengths import as_wavelengths
from tests.files.tables import cells, jdx
from tests.reports.samples import Stored


def spectra(*names):
    return "Sample,400,410,420\n" + "".join(f"{name},0.{row}1,0.5,0.3\n" for row, name in enumerate(names))


def references(load, names, lab, *flags):
    return [row[-1] for row in cells(load({"spectra.csv": spectra(*names), "lab.csv": lab}, *flags))[1:]]


def test_numbers_under_a_strange_heading_are_names_or_a_question_but_never_ignored(load):
    names = ["g11", "g12", "g13", "g15"]
    assert references(load, names, "Glas,Fat\n15,5.5\n13,3.3\n11,1.1\n12,2.2\n") == [1.1, 2.2, 3.3, 5.5]
    other = "Glas,Fat\n25,5.5\n13,3.3\n21,1.1\n12,2.2\n"
    with pytest.raises(ChemometricsError, match=r"under Glas in lab\.csv may name the samples"):
        references(load, names, other)
    assert references(load, names, other, "--match", "order") == [5.5, 3.3, 1.1, 2.2]
    assert references(load, names, "Fat\n5.5\n3.3\n1.1\n2.2\n") == [5.5, 3.3, 1.1, 2.2]


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["mix 1", "mix 1.5", "mix 2"], [1.1, None, 2.2]),
        (["mix 1.1", "mix 1.2", "mix 2.1", "mix 2.2"], [1.1, 1.1, 2.2, 2.2]),
        (["mix1_00000", "mix1_00001", "mix2_00000"], [1.1, 1.1, 2.2]),
        (["mix1_20240301_1200", "mix2 2024-03-01T12-05-59"], [1.1, 2.2]),
        (["mix1_2_20240301", "mix2_1_20240302", "mix21"], [1.1, 2.2, None]),
    ],
)
def test_endings_match_but_decimals_do_not(load, names, expected):
    assert references(load, names, "Sample,Fat\nmix 1,1.1\nmix 2,2.2\n") == expected


def test_names_such_as_1_10_stay_as_they_were_written(load):
    assert references(load, ["1.1", "1.10", "1.2"], "Sample,Fat\n1.2,2.2\n1.1,1.1\n") == [1.1, None, 2.2]
    assert references(load, ["1.10", "1.20", "1.25"], "Sample,Fat\n1.2,2.2\n1.1,1.1\n") == [1.1, 2.2, None]


def test_source_lists_every_inexact_match(tmp_path):
    (tmp_path / "s.csv").write_text(spectra("S0", *(f"s-{row}_1" for row in range(1, 12))))
    (tmp_path / "lab.csv").write_text("Sample,Fat\n" + "".join(f"S{row},{row}.5\n" for row in range(12)))
    assert (
        main(["import", str(tmp_path / "s.csv"), str(tmp_path / "lab.csv"), "-o", str(tmp_path / "t.xlsx")])
        == 0
    )
    lines = [
        row[0]
        for row in Stored(tmp_path / "t.xlsx").book["Source"].values
        if str(row[0]).startswith('Matched "')
    ]
    assert lines == [f'Matched "s-{row}_1" to "S{row}" of lab.csv.' for row in range(1, 12)]


def test_a_sample_in_two_formats_counts_once_unless_its_values_differ(load):
    as_text = "nm,Absorbance\n" + "".join(f"{point},{point / 2}\n" for point in range(1, 11))
    files = {"a.jdx": jdx("1 1 2 3 4 5 6 7 8 9 10"), "b.jdx": jdx("1 2 2 3 4 5 6 7 8 9 10")}
    table = load(files | {"a.csv": as_text})
    assert table.rows == 2
    assert any("Skipped a.csv" in note for note in table.notes)
    assert load(files | {"b.csv": as_text}).rows == 3


def test_resampling_draws_no_line_across_a_band_that_was_cut_out(load):
    def text(axis):
        return "nm,Absorbance\n" + "".join(f"{point},{point / 100}\n" for point in axis)

    whole = np.arange(400, 460, 2)
    table = load({"a.csv": text(whole), "b.csv": text(np.r_[399:420:2, 441:462:2])}, "--resample")
    expected = np.where((whole > 419) & (whole < 441), np.nan, whole / 100)
    np.testing.assert_allclose(np.array(cells(table)[2][1:], float), expected)


@pytest.mark.parametrize(
    ("headings", "expected"),
    [
        (["y", "1100,5", "1102,5", "1104"], ["y", 1100.5, 1102.5, 1104]),
        (["1,100", "1,102", "1,104"], [1100, 1102, 1104]),
        (["y", "1100 nm", "1102 nm", "1104 nm"], ["y", 1100, 1102, 1104]),
        ([f"X{point}" for point in range(1100, 1120, 2)], list(range(1100, 1120, 2))),
        ([f"X{count}" for count in range(1, 20)], None),
        (["450 nm", "pH", "620 nm"], None),
        (["450 nm", 1100.0, 1102.0, 1104.0], None),
    ],
)
def test_one_reading_of_headings(headings, expected):
    assert as_wavelengths(headings) == (expected or headings)


def test_jcamps_concentrations_are_references_which_a_lab_sheet_replaces(load):
    def file(stated):
        return jdx("1 1 2 3 4 5 6 7 8 9 10").replace(
            "##FIRSTX", f"##CONCENTRATIONS=(NCU)\n{stated}\n##FIRSTX"
        )

    files = {"a.jdx": file("(Fat, 3.5, %)\n(<Dry, total>, 12, %)"), "b.jdx": file("(fat,4.25,%)")}
    table = load(files)
    assert table.column("Fat", "").values.tolist() == [3.5, 4.25]
    np.testing.assert_array_equal(table.column("Dry, total", "").values, [12, np.nan])
    odd = load(
        {"a.jdx": file("(fat, 12,5, %) (1,2-diol, 3.5, %(w/w))\n(lead, <0.1, ppm)")}, "--censored", "half"
    )
    assert [odd.column(name, "").values[0] for name in ("fat", "1,2-diol", "lead", "lead as reported")] == [
        12.5,
        3.5,
        0.05,
        "<0.1",
    ]
    assert load(files | {"lab.csv": "Sample,Fat\nb,2\na,1.5\n"}).column("Fat", "").values.tolist() == [1.5, 2]


EMSA = (
    "#FORMAT : EMSA/MAS Spectral Data File\n#NPOINTS : 4.\n#XUNITS : eV\n#DATATYPE : {}\n#XPERCHAN : "
    "10.\n#OFFSET : -5\n"
)


@pytest.mark.parametrize(
    ("name", "content", "axis"),
    [
        ("a.msa", EMSA.format("Y") + "#SPECTRUM : here\n7., 8.,\n9., 6.,\n#ENDOFDATA :\n", [-5, 5, 15, 25]),
        ("a.txt", EMSA.format("XY") + "#SPECTRUM :\n1, 7\n2, 8\n4, 9\n8, 6\n#ENDOFDATA :\n", [1, 2, 4, 8]),
        ("a.asp", "4\n4000\n1000\n1\n2\n4\n7\n8\n9\n6\n", [4000, 3000, 2000, 1000]),
    ],
)
def test_emsa_and_asp_are_read_and_refused_when_cut_short(load, name, content, axis):
    assert cells(load({name: content})) == [["Sample", *axis], ["a", 7, 8, 9, 6]]
    with pytest.raises(ChemometricsError, match="cut short"):
        load({name: content[: content.rindex("6")]})


@pytest.mark.parametrize(
    ("name", "content", "reason"),
    [
        ("a.hdr", "ENVI\nsamples = 640\nwavelength = {\n400.1,\n402.2,\n404.3}\n", "header of an ENVI"),
        ("a.tvf", "<!-- made by a spectrometer -->\n<Data>\n1 2\n3 4\n</Data>", "XML"),
        ("a.img", b"IM\x20\x03\x00\x04\x00\x04" + bytes(600), "image"),
    ],
)
def test_a_format_that_is_not_read_is_named(load, name, content, reason):
    with pytest.raises(ChemometricsError, match=reason):
        load({name: content})
