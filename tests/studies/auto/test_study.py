"""The automatic calibration as a study: what it states, what it concludes, and whom it lets pass."""

import re

import numpy as np
import pytest

from benchmarks.automatic import on_the_test, public_sets
from chemometrics import sheet
from chemometrics.core.progress import Stopped, watching
from chemometrics.functions import CVPredictAuto, IntervalAuto, StudySummary
from chemometrics.studies.models.predictor import Verdict
from tests.averaging import plain
from tests.studies.models.simulated import answer, calibration, finding, rmse
from tests.studies.running import assert_close, cells, headline, refused, run, text_of

X, Y = plain.spectra(60, seed=1)
AXIS = 1000.123456 + 2.5 * np.arange(50)
ROLES = ["calibration"] * 40 + ["test"] * 20


def study(kind="auto", X=X, y=Y, roles=ROLES, axis=AXIS, **settings):
    rows = [[role, value, *x] for role, value, x in zip(roles, y, X, strict=True)]
    return run(kind, ["Role", "y", *np.asarray(axis).tolist()], rows, settings, ["y"])


@pytest.fixture(scope="module")
def outcome():
    return study()


def test_its_figures_are_those_of_the_functions(outcome):
    samples = cells(outcome.tables.samples)
    intervals = IntervalAuto(X[:40], Y[:40], X[40:], Axis=AXIS)
    assert_close(
        samples["Predicted y"],
        np.r_[np.ravel(CVPredictAuto(X[:40], Y[:40], Axis=AXIS)), intervals["Predicted"]],
    )
    assert_close(samples["Upper y"][40:], intervals["Upper"])
    assert ["unlike" in verdict for verdict in samples["Verdict"][40:]] == list(intervals["Unlike"] > 1)
    assert_close(headline(outcome, "RMSEP").value, rmse(intervals["Predicted"] - Y[40:]))
    assert answer(outcome) == "Yes"


def test_the_comparison_is_with_the_reports_that_it_names(outcome):
    assert_close(headline(outcome, "Plain PLS").value, headline(study("pls"), "RMSECV").value)
    linear = study(Method="linear")
    assert_close(headline(outcome, "Linear average").value, headline(linear, "RMSECV").value)
    assert set(cells(linear.tables.members)["Shape"]) <= {"linear", ""}
    assert np.isnan(cells(linear.tables.sections[0])["RMSECV"][3])


@pytest.mark.parametrize(
    ("axis", "settings"),
    [(AXIS, {}), (AXIS[::-1], {"Preprocessing": "log", "Ranges": "1005:1050, 1060:1120", "Folds": 5})],
)
def test_the_best_single_pls_is_ready_to_type(axis, settings):
    outcome = study(axis=axis, **settings)
    typed = dict(cell.split(" ", 1) for cell in headline(outcome, "Best single PLS").about.split("; "))
    typed = {label: float(text) if text.isdigit() else text for label, text in typed.items()}
    assert not re.search(r"\.\d\d", typed.get("Ranges", ""))
    shown = headline(study("pls", axis=axis, **settings | typed), "RMSECV").value
    assert (
        f"Its own report shows {shown:.4g},"
        in cells(outcome.tables.sections[0])["Settings of a PLS report"][1]
    )


def test_it_says_when_plain_pls_is_as_good(outcome):
    assert not finding(outcome, "plain-as-good")
    assert finding(calibration(30).run("auto"), "plain-as-good")


def test_pls_points_here_for_its_error_or_a_bend_and_the_search_does_not():
    bent = calibration(40)
    bent.y[:] = bent.y + 0.1 * (bent.y - 5) ** 2
    assert "report auto" in text_of(bent.run(), "curvature")
    assert answer(bent.run("auto")) == "Yes"
    rough = calibration(40, error=0.8)
    assert "report auto" in text_of(rough.run(), "rough")
    assert "report auto" not in text_of(rough.run("auto"), "rough")
    assert "report auto" not in text_of(calibration(40).run(), "error")


def test_the_importance_is_greatest_at_the_band_of_the_response():
    random = np.random.default_rng(0)
    amounts = random.uniform(1, 3, (60, 2))
    rows = amounts @ np.exp(-0.5 * ((np.arange(50) - [[12], [38]]) / 2) ** 2) + random.normal(
        0, 0.02, (60, 50)
    )
    importance = np.array(cells(study(X=rows, y=amounts[:, 0]).tables.variables)["Importance y"])
    assert abs(importance.argmax() - 12) <= 2
    assert np.mean(importance**2) == pytest.approx(1)


def test_each_response_has_its_own_model_and_samples():
    table = calibration(30, 6)
    table.responses["z"] = np.where(np.arange(36) % 5, table.amounts[:, 1] ** 2, np.nan)
    both = cells(table.run("auto").tables.samples)
    del table.responses["z"]
    assert_close(both["Predicted y"], cells(table.run("auto").tables.samples)["Predicted y"])
    assert np.isnan(both["Fitted z"][0])
    assert_close(both["Predicted z"][0] - both["Lower z"][0], both["Upper z"][0] - both["Predicted z"][0])


@pytest.mark.parametrize("scans", [1, 3])
def test_shuffled_references_never_get_yes(scans):
    table = calibration(24)
    for seed in range(20):
        table.responses["y"] = np.random.default_rng(seed).permutation(table.y)
        assert answer(table.scanned(scans).run("auto", Needed_error=5.0)) != "Yes"


def verdicts(outcome, rows):
    predictor = outcome.result.predictor
    predicted = predictor.apply(np.array(rows, float))
    return predictor.verdicts(predicted), predicted.values[:, 0], predictor.half_widths(predicted)[:, 0]


def test_far_rows_are_flagged_though_their_predictions_look_plausible(outcome):
    assert "linear" not in cells(outcome.tables.members)["Shape"][:3]
    away = X[40:] - X.mean(axis=0)
    away *= np.linalg.norm(away, axis=1).max() / np.linalg.norm(away, axis=1, keepdims=True)
    spoilt = [X.mean(axis=0) + times * away for times in (4, 30, 1e4)]
    spoilt += [10.0 ** -X[40:], X[40:, ::-1] + np.linspace(0, 1, 50), np.roll(X[40:], 4, axis=1)]
    for rows in spoilt:
        found, *_ = verdicts(outcome, rows)
        assert Verdict.FINE not in found


def test_a_band_anywhere_is_flagged_even_where_no_member_looks():
    rows = np.column_stack([X, 1 + np.random.default_rng(0).normal(0, 0.003, (60, 100))])
    outcome = study(X=rows, axis=np.arange(150.0))
    bands = np.exp(-0.5 * ((np.arange(150) - np.arange(0, 150, 5)[:, None]) / 2) ** 2)
    assert verdicts(outcome, rows[40:41])[0] == [Verdict.FINE]
    assert Verdict.FINE not in verdicts(outcome, rows[40] + 0.3 * bands)[0]


def test_a_result_beyond_the_range_is_said_to_be():
    table = calibration(40)
    beyond = table.X.mean(axis=0) + np.outer(
        [-5, 5], np.linalg.lstsq(np.c_[table.amounts, np.ones(40)], table.X, rcond=None)[0][0]
    )
    assert all(Verdict.OUT_OF_RANGE in verdict for verdict in verdicts(table.run("auto"), beyond)[0])


def test_a_hole_among_other_data_is_flagged_and_so_is_a_constant_that_changes():
    random = np.random.default_rng(0)
    angles = random.uniform(0, 2 * np.pi, 120)
    ring = np.column_stack([np.cos(angles), np.sin(angles)]) * random.uniform(0.9, 1.1, (120, 1))
    rows = np.column_stack([ring, np.full(120, 1 / 3)])
    y = np.cos(4 * angles) + random.normal(0, 0.05, 120)
    outcome = study(X=rows, y=y, roles=["calibration"] * 120, axis=["a", "b", "c"])
    assert cells(outcome.tables.members)["Shape"][:2] == ["strongly curved", ""]
    found, values, half_widths = verdicts(
        outcome, [[1, 0, 1 / 3], [0, 0, 1 / 3], [1.6, 0, 1 / 3], [1, 0, 0.4]]
    )
    assert [bool(verdict) for verdict in found] == [False, True, True, True]
    assert abs(values[0] - 1) < half_widths[0] < 0.2


def test_a_flat_row_has_no_result_and_in_the_test_is_refused():
    rows = np.vstack([X[:59], np.zeros(50)])
    outcome = study(X=rows, y=[*Y[:59], None], roles=[*ROLES[:59], "predict"])
    samples = cells(outcome.tables.samples)
    assert (samples["Flag"][-1], samples["Verdict"][-1][:26]) == ("no result", "no result: the row is flat")
    assert np.isnan(samples["Predicted y"][-1])
    assert answer(study(X=rows, roles=[*ROLES[:59], "exclude"])) == "Yes"
    with refused("the row is flat.*exclude"):
        study(X=rows)


def test_what_it_refuses():
    with refused('has "snv", but the search chooses'):
        study(Preprocessing="snv")
    with refused("needs a response"):
        run("auto", ["Role", "a", "b"], [["calibration", 1, 2]] * 9)


def test_only_an_edit_of_the_calibration_starts_a_search(outcome):
    study()
    steps = []
    with watching(steps.append):
        study(X=[*X, X[50]], y=[*Y, None], roles=[*ROLES, "predict"], Alpha=0.1, **{"Needed error": 0.2})
        study(y=np.r_[Y[:40], Y[40:] + 1])
        assert steps == []
        study(y=np.r_[Y[0] + 0.01, Y[1:]])
    assert steps


def test_a_stopped_search_shows_in_check_and_is_tried_again():
    def stop(step):
        raise Stopped("You stopped it.")

    table = [
        ["Role", "y", *AXIS.tolist()],
        *(["calibration", y, *x] for y, x in zip(Y[:25], X[:25].tolist(), strict=True)),
    ]
    with watching(stop):
        assert StudySummary("auto", table, None, "y")["Value"] == ["You stopped it."]
        assert sheet.StudyDecision("auto", table, None, "y")[0][0].message == "You stopped it."
    assert StudySummary("auto", table, None, "y")["Value"][0] == "OK"


def test_it_halves_the_error_of_pls_on_the_biscuit_doughs():
    data = next(data for data in public_sets() if data.name == "Biscuit, fat")
    assert max(on_the_test(data)) < 0.6
