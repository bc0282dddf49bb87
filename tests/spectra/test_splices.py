import numpy as np
import pytest
from numpy.testing import assert_allclose

from chemometrics import sheet
from tests.support import assert_refused, values

AXIS = np.arange(350.0, 2501, 10)
random = np.random.default_rng(3)
SMOOTH = random.uniform(0.2, 1, (8, 3)) @ np.exp(-(((AXIS - [[700], [1400], [2100]]) / 300) ** 2))
STEPS = random.uniform(0.02, 0.08, (8, 2))
STEPPED = SMOOTH + STEPS[:, :1] * (AXIS <= 1000) - STEPS[:, 1:] * (AXIS > 1800)


def by_lines(row):
    """With numpy's own fits, keeping the middle stretch, which is the widest."""

    def gap(join):
        below, above = np.flatnonzero(AXIS <= join)[-5:], np.flatnonzero(AXIS > join)[:5]
        low, high = (np.polyval(np.polyfit(AXIS[side], row[side], 1), join + 5) for side in (below, above))
        return high - low

    return row + gap(1000) * (AXIS <= 1000) - gap(1800) * (AXIS > 1800)


@pytest.mark.parametrize("joins", [[1000, 1800], None], ids=["given", "found"])
@pytest.mark.parametrize("way", [1, -1], ids=["rising", "falling"])
def test_the_stretches_meet(joins, way):
    spliced = values(sheet.Splice(STEPPED[:, ::way], joins, AXIS[::way]))[:, ::way]
    assert_allclose(spliced, [by_lines(row) for row in STEPPED], atol=1e-10)
    assert_allclose(spliced, SMOOTH, atol=1e-3)


def test_new_rows_are_corrected_where_x_has_its_steps():
    assert_allclose(values(sheet.Splice(STEPPED, None, AXIS, 5, SMOOTH[:1]))[0], by_lines(SMOOTH[0]))


def test_noise_a_spike_and_a_sharp_band_are_no_steps():
    X = SMOOTH + random.normal(0, 1e-3, SMOOTH.shape) + np.exp(-(((AXIS - 900) / 15) ** 2))
    X[:, 150] += 0.5
    assert_allclose(values(sheet.Splice(X)), X)


def test_a_join_off_the_axis_is_refused():
    assert_refused(sheet.Splice(STEPPED, 3000, AXIS), "#VALUE!", "within the axis")
