import numpy as np
import pytest
from numpy.testing import assert_allclose

from chemometrics import sheet
from tests.support import assert_refused, data_rows, table


def test_capability_with_one_limit():
    data = [[9, 10, 11], [9, 10, 11]]
    found = {row[0]: row[1] for row in sheet.Capability(data, None, 13, None, None, "pooled")}
    assert [found["Cpk"], found["Ppk"], found["PPM"]] == pytest.approx([1, 1.25**0.5, 1349.898])
    assert str(found["Cp"]) == str(found["Cpl"]) == "#N/A"
    assert_refused(sheet.Capability(data, 13, 7), "#VALUE!", "below USL")


def test_capability_of_piston_rings():
    rings = np.array([row[0] for row in data_rows("qc/pistonrings.csv")[1:126]], float).reshape(25, 5)
    rows = sheet.Capability(rings, 73.95, 74.05, 74.02)
    expected = [1.703, 1.491, 1.915, 1.663, 1.448, 1.878, 0.786]
    assert [*rows[1][1:], *rows[2][1:], rows[5][1]] == pytest.approx(expected, abs=5e-4)


def test_gage_without_interaction():
    # Mean squares: parts 200, operators 8, pooled error 8/5.
    found = table(sheet.GageRR([[v] for v in (0, 2, 2, 4, 10, 12, 12, 14)], *sheet.GageRR.example[1:]))
    assert found["Value"][:4] ** 2 == pytest.approx([1.6, 1.6, 3.2, 49.6])


@pytest.mark.parametrize(
    ("method", "expected", "tolerance"),
    [
        ("anova", [0.199933, 0.226838, 0.302373, 1.042327, 4], 5e-6),
        ("range", [0.20188, 0.22963, 0.30575, 1.10456, 5], 3e-4),
    ],
)
def test_gage_of_the_aiag_manual(method, expected, tolerance):
    # The manual's range factors have four figures.
    columns = zip(
        *(([float(v)], [p], [o]) for p, o, _, v in data_rows("qc/aiag_gage_rr.csv")[1:]), strict=True
    )
    found = table(sheet.GageRR(*map(list, columns), method))["Value"]
    assert found[[0, 1, 2, 3, 5]] == pytest.approx(expected, rel=tolerance)


def test_the_intervals_of_cpm_and_cr_cover_their_true_values():
    random, covered = np.random.default_rng(0), []
    for _ in range(1500):
        rows = sheet.Capability(random.normal(11, 1, (2, 30)), 4, 16, 10, 0.1, "pooled")
        limits = {name: ends for name, _, *ends in rows}
        covered.append(
            [limits[name][0] < true < limits[name][1] for name, true in (("Cpm", 2**0.5), ("Cr", 0.5))]
        )
    assert_allclose(np.mean(covered, axis=0), 0.9, atol=0.025)
