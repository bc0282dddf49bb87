"""A report and its model keep their axis and their units."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from sklearn.cross_decomposition import PLSRegression

from chemometrics.cli import main
from tests.handover.models import results
from tests.reports.samples import AXIS, FAT, SPECTRA, Stored, write

ABSORBANCE = SPECTRA / 5 + 0.1
PEER = PLSRegression(3, scale=False).fit(ABSORBANCE[:24], FAT[:24])


def jcamp(path, values, y_unit="ABSORBANCE", x_unit="NANOMETERS", axis=AXIS):
    points = "\n".join(f"{x}, {y!r}" for x, y in zip(axis, values.tolist(), strict=True))
    path.write_text(
        f"##TITLE={path.stem}\n##JCAMP-DX=4.24\n##XUNITS={x_unit}\n##YUNITS={y_unit}\n"
        f"##NPOINTS={len(axis)}\n##XYPOINTS=(XY..XY)\n{points}\n##END=\n"
    )
    return str(path)


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    folder = tmp_path_factory.mktemp("units")
    files = [jcamp(folder / f"S{row}.jdx", ABSORBANCE[row]) for row in range(24)]
    lab = write(folder / "lab.tsv", [["Sample", "fat"], *([f"S{row}", FAT[row]] for row in range(24))])
    report, model = str(folder / "report.xlsx"), str(folder / "model.xlsx")
    assert main(["report", "pls", *files, str(lab), "--y", "fat", "--pc", "3", "-o", report]) == 0
    assert main(["export", report, "--rows", "1", "-o", model]) < 2
    return {"predict": model, "refresh": report}


@pytest.fixture(params=["predict", "refresh"])
def predicted(request, books, tmp_path):
    """The last sample's fat by either command, or None if it is refused."""

    def predicted(file, *flags):
        output = tmp_path / "out.xlsx"
        main([request.param, books[request.param], str(file), *flags, "-o", str(output)])
        if not output.exists():
            return None
        if request.param == "predict":
            return results(output, "Predictions", 1)["fat"][-1]
        return Stored(output).column("Predicted fat")[-1]

    return predicted


@pytest.mark.parametrize("factor", [1, 100])
def test_transmittance_is_converted(predicted, tmp_path, capsys, factor):
    fat = predicted(jcamp(tmp_path / "new.jdx", factor * 10 ** -ABSORBANCE[25], "TRANSMITTANCE"))
    assert_allclose(fat, PEER.predict(ABSORBANCE[25:26]))
    assert "to absorbance" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("units", "named"),
    [(("KUBELKA-MUNK",), ("Kubelka-Munk", "absorbance")), (("ABSORBANCE", "1/CM"), ("cm-1", "nm"))],
)
def test_another_unit_is_refused_by_name(predicted, tmp_path, capsys, units, named):
    assert predicted(jcamp(tmp_path / "new.jdx", ABSORBANCE[25], *units)) is None
    said = "".join(capsys.readouterr())
    assert all(unit in said for unit in named)


@pytest.mark.parametrize("is_percent", [True, False])
def test_a_spectrum_that_only_looks_like_another_unit_is_told_so(predicted, tmp_path, capsys, is_percent):
    values = 100 * 10 ** -ABSORBANCE[25] if is_percent else ABSORBANCE[25]
    predicted(write(tmp_path / "new.tsv", zip(AXIS, values, strict=True)))
    assert ("looks like percent transmittance" in capsys.readouterr().out) == is_percent


@pytest.mark.parametrize("heading", ["{} nm", "X{}", "{},0"])
def test_dressed_headings_are_the_same_wavelengths(predicted, tmp_path, heading):
    rows = [["Sample", *map(heading.format, AXIS)], *([f"n{row}", *ABSORBANCE[row]] for row in (26, 25))]
    rows = [[str(cell).replace(".", ",") for cell in row] for row in rows] if "," in heading else rows
    assert_allclose(predicted(write(tmp_path / "new.tsv", rows)), PEER.predict(ABSORBANCE[25:26]))


@pytest.mark.parametrize(("late", "is_taken"), [(0.2, True), (6, False)])
def test_an_axis_may_start_a_fraction_of_a_step_late(predicted, tmp_path, late, is_taken):
    line = 0.1 + (AXIS + late - 1000) / 1000
    fat = predicted(jcamp(tmp_path / "new.jdx", line, axis=AXIS + late), "--resample")
    assert fat == (pytest.approx(PEER.predict([0.1 + (AXIS - 1000) / 1000])[0]) if is_taken else None)


def test_the_card_states_the_units(books):
    assert np.all([unit in Stored(books["predict"]).beside("Card", "Units") for unit in ("absorbance", "nm")])
