"""The reports of processes and gages, from files: ours, and published ones."""

import numpy as np
import pytest

from chemometrics.cli import main
from chemometrics.functions import ChartLaneyP, ChartP
from tests.handover.models import results
from tests.reports.samples import Stored, make, write
from tests.support import data_file, data_matrix

random = np.random.default_rng(6)
PLANT = random.normal(size=(130, 2)) @ random.normal(size=(2, 25)) + random.normal(0, 0.2, (130, 25))
PLANT[115:, 20] += 4
SENSORS = [*(f"Meas{number}" for number in range(1, 16)), *(f"Valve{number}" for number in range(1, 11))]
LOGGED = [["Minutes", *SENSORS], *([1.5 * row, *values] for row, values in enumerate(PLANT))]


def report(folder, kind, names, *words):
    sources = [str(data_file(f"process/{name}.csv")) for name in names.split()]
    assert main(["report", kind, *sources, *words, "-f", "-o", str(folder / "report.xlsx")]) == 0
    return Stored(folder / "report.xlsx")


def test_a_label_that_comes_again_starts_a_subgroup(tmp_path):
    values = random.normal(size=100) + 4 * (np.arange(100) >= 60)
    rows = [["Shift", "x"], *([f"shift {row // 5 % 4}", value] for row, value in enumerate(values))]
    stored = Stored(make(tmp_path, "control weights --y x --subgroup Shift", rows)[1])
    assert stored.column("Value") == pytest.approx(values.reshape(20, 5).mean(axis=1))
    assert "at about point 13 (shift 0)" in stored.column("Finding", "Findings")[1]


def test_a_gage_study_of_words_is_one_of_agreement(tmp_path):
    stored = Stored(make(tmp_path, "gage judged")[1])
    assert stored.beside("Summary", "% with standard") == pytest.approx(100 * 8 / 9)


def test_monitoring_refreshes_exports_and_predicts_whatever_its_alarms(tmp_path):
    path = make(tmp_path, "monitor spectra", LOGGED[:101])[1]
    later = write(tmp_path / "later.tsv", [LOGGED[0], *LOGGED[101:]])
    grown, model, output = (tmp_path / f"{name}.xlsx" for name in ("grown", "model", "output"))
    assert Stored(path).named("Decision").startswith("Yes")
    assert main(["refresh", str(path), str(later), "-o", str(grown)]) == 0
    stored = Stored(grown)
    assert stored.column("Variable", "Variables") == SENSORS
    assert (stored.named("Decision")[:2], stored.beside("Summary", "First alarm")) == ("No", "172.5")
    assert main(["export", str(grown), "--rows", "2", "-o", str(model)]) == 0
    assert main(["predict", str(model), str(later), "-o", str(output)]) == 0
    found = results(output, "Predictions", 1)
    assert found["Q"] == pytest.approx(stored.column("Q")[100:])
    assert (found["Verdict"][0], found["Most unusual at"][-1]) == ("within the limits", "Valve6")


def test_pca_takes_both_series_of_names(tmp_path):
    stored = Stored(make(tmp_path, "pca spectra --ignore Minutes", LOGGED)[1])
    assert stored.column("Variable", "Variables") == SENSORS


def test_tennessee_eastman(tmp_path):
    stored = report(tmp_path, "monitor", "te_normal te04", "--test", "501-1460", "--alpha", "0.01")
    alarms = np.array([bool(signal) for signal in stored.under("Samples", "Signal", 1460)[500:]])
    assert alarms[:160].mean() <= 0.05
    assert alarms[160:].mean() >= 0.95
    assert "row 661" in stored.column("Finding", "Findings")[1]
    assert "Most changed: XMV10" in stored.column("Finding", "Findings")[1]


def test_ldpe(tmp_path):
    stored = report(tmp_path, "monitor", "LDPE", "--test", "51-54")
    assert not stored.named("Decision").startswith("Yes")
    assert "Most changed: z2, Fi2" in stored.column("Finding", "Findings")[1]


def test_laneys_chart_of_the_nhs_counts_is_that_of_r():
    _, counts, sizes = data_matrix("process/nhs_accidents.csv").T
    plain, laney = ChartP(counts, sizes), ChartLaneyP(counts, sizes)
    assert (sum(plain["Signal"]), sum(laney["Signal"])) == (16, 0)
    assert np.divide(plain["Z"], laney["Z"]) == pytest.approx(np.full(20, 10.64), abs=0.005)


def test_published_gages(tmp_path):
    assert report(tmp_path, "gage", "nested").beside("Summary", "% of study") == pytest.approx(
        22.40, abs=0.005
    )
    stored = report(tmp_path, "gage", "gagerr")
    deviations = [stored.beside("Summary", label) for label in ("Repeatability", "Interaction", "Operators")]
    assert deviations == pytest.approx([0.0274165, 0.1143095, 0], abs=1e-7)
