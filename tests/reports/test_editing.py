"""Reports in the embedded engine, while a user works in them."""

import numpy as np
import pytest
from sklearn.cross_decomposition import PLSRegression

from tests.reports.editing import EDITED, Desk, Engine, work_as_a_user
from tests.reports.samples import FAT, SPECTRA, make


@pytest.fixture
def desk(tmp_path):
    def desk(kind):
        path = make(tmp_path, EDITED[kind][0])[1]
        return Desk(Engine(path), path, kind)

    return desk


@pytest.mark.parametrize("kind", EDITED)
def test_after_each_edit_the_figures_are_fresh_or_check_says_why(desk, kind):
    work_as_a_user(desk(kind))


def test_a_test_sample_without_a_reference_is_left_out_of_rmsep(desk):
    desk = desk("pls")
    desk.put(30, 2, [[None]])
    shown, errors = (
        desk.shown(),
        PLSRegression(3, scale=False).fit(SPECTRA[:24], FAT[:24]).predict(SPECTRA) - FAT,
    )
    assert dict(shown.headlines)["RMSEP"] == pytest.approx(np.sqrt(np.mean(errors[24:29] ** 2)))
    assert shown.check == "OK. 1 test sample without a reference value: left out of RMSEP (S30)."
    desk.put(2, 2, [[None]])
    desk.assert_refused("Data!C3 is blank", "predict")


def test_pasted_spectra_need_no_name_or_role_and_a_short_one_gets_its_reason(desk):
    desk = desk("pls")
    desk.put(31, desk.first, [SPECTRA[29].tolist(), [*SPECTRA[28, :-1].tolist(), None]])
    shown = desk.shown()
    header, *rows = shown.samples()
    whole, short = (dict(zip(header, row, strict=True)) for row in rows[30:32])
    expected = PLSRegression(3, scale=False).fit(SPECTRA[:24], FAT[:24]).predict(SPECTRA[29:])[0]
    assert (whole["Sample"], whole["Predicted fat"]) == ("Row 32", pytest.approx(expected))
    assert (short["Predicted fat"], short["Reason"]) == ("", "Data!AG33 is blank")
    assert "No result for 1 sample" in shown.check


def test_a_class_is_known_through_spaces_and_case_and_a_blank_is_none(desk):
    desk = desk("plsda")
    before = desk.shown().headlines
    desk.put(3, 2, [["OLD "]])
    assert desk.shown().headlines == before
    for label, words in ((None, "is blank"), ("olf", "1 calibration sample")):
        desk.put(3, 2, [[label]])
        desk.assert_refused("Data!C4", words)


def test_a_skipped_subgroup_leaves_the_rules_at_work(desk):
    desk = desk("control")
    desk.put(21, 0, [[None, f"n{row}", *[None if row == 4 else 10.03] * 4] for row in range(9)])
    desk.assert_fresh("Skipped, having no reading: n4")
    header, *rows = desk.shown().samples()
    assert rows[28][header.index("Signal")] == "8 on one side"


def test_a_note_beside_the_table_does_no_harm_but_a_shifted_paste_is_seen(desk):
    desk = desk("control")
    desk.host.put("Data", 0, len(desk.header), [["Comment"], ["new operator"]])
    desk.assert_fresh()
    desk.host.put("Data", 21, 3, [[10, 10, 10, 10]])
    desk.assert_refused("Data!C22 is blank", "too far to the right")
    desk.host.put("Data", 21, len(desk.header) - 3, [[10, 10, 10, 10]])
    desk.assert_refused("Numbers lie just right of the table")


def test_a_bare_spectrum_below_the_table_is_seen(desk):
    desk = desk("pls")
    desk.host.put("Data", desk.room + 1, desk.first, [SPECTRA[0].tolist()])
    desk.assert_refused("1 row lies below the table")


def test_a_renamed_class_says_that_its_components_are_chosen_anew(desk):
    desk = desk("simca")
    desk.put(1, 2, [["aged" if row[2] == "old" else row[2]] for row in desk.rows])
    assert '"Components of old" is not used' in desk.shown().check
