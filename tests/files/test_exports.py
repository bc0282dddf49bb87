"""Real instruments' files, against what other programs read from them; and small files of one fault each."""

import json
import struct

import numpy as np
import pytest

from chemometrics.files.reading import expand, read, read_file
from chemometrics.files.table import Reading
from tests.files.tables import cells
from tests.support import data_file

FIRST = [0.3, 0.3482, 0.3258, 0.2656, 0.2558, 0.3108, 0.3499, 0.316, 0.2586, 0.2619, 0.321, 0.3493]


def test_every_export():
    expected = json.loads(data_file("exports/expected.json").read_text())
    assert len(expected) >= 30
    for name, facts in expected.items():
        part = read_file(
            data_file(f"exports/{name}"), Reading(channel="sample" if name.endswith(".asd") else "")
        )
        found = [*part.spectra.shape, *part.axis[[0, -1]], part.spectra[0, 0], np.nansum(part.spectra[0])]
        keys = ("spectra", "points", "first_x", "last_x", "first_y", "sum_y")
        assert found == pytest.approx([facts[key] for key in keys], rel=1e-7, abs=0), name


def test_asd_reflectance_is_the_sample_over_the_white_reference():
    path = data_file("exports/v8sample00001.asd")
    sample, white = (struct.unpack_from("<2151d", path.read_bytes(), at) for at in (484, 484 + 8 * 2151 + 20))
    assert read_file(path, Reading()).spectra[0].tolist() == [
        a / b for a, b in zip(sample, white, strict=True)
    ]


def layout(names, **flags):
    return read(expand([str(data_file(f"layouts/{name}")) for name in names.split()]), Reading(**flags))


@pytest.mark.parametrize(
    ("names", "rows"),
    [
        *(
            (name, 1)
            for name in ("repeated_x.txt", "two_tables.txt", "nul_padding.ttt", "numeric_footer.txt")
        ),
        *((name, 1) for name in ("numeric_preamble.csv", "settings_above.sig", "comma_xypoints.jdx")),
        ("in_columns.csv", 4),
        ("two_axis_rows.csv", 6),
        ("channels", 2),
        ("dark_reference", 2),
        ("skipped", 3),
        ("long_form.txt", 3),
    ],
)
def test_layouts_of_spectra(names, rows):
    table = layout(names)
    assert (table.rows, [each.values[0] for each in table.columns if isinstance(each.name, float)]) == (
        rows,
        FIRST,
    )


def test_layouts_of_tables():
    for table in (
        layout("spectra lab_number_first.csv"),
        layout("numbered lab_sorted_ids.csv"),
        layout("in_columns.csv lab.csv", samples_in_columns=True),
    ):
        assert table.column("fat", "").values.tolist() == [10.5, 11.5, 12.5, 13.5]
    assert cells(layout("type_row.csv"))[0][:2] == ["id", "Fat"]
    assert cells(layout("spaced_header.txt"))[0] == ["Column 1", "Column 2", "Column 3", "Column 4"]
    assert cells(layout("lab.xls")) == cells(layout("lab.ods")) == cells(layout("lab.xlsx"))
