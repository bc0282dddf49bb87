"""The decision as StudyDecision gives it, and quick versions of the measured scenarios."""

import re

import pytest

from benchmarks.decisions import SCENARIOS, tally
from benchmarks.decisions.simulating import Truth
from chemometrics import sheet
from chemometrics.functions import StudyDecision, StudySummary
from chemometrics.studies.decision import decide
from chemometrics.studies.declared.kinds import PLS
from chemometrics.studies.findings import Finding, Weight, worst_first
from tests.studies.models.simulated import FOREIGN, calibration
from tests.support import ROOT, assert_refused

OF_PROCESSES = ("control", "capability", "monitor", "gage", "agreement")
TRIALS = range(1000, 1005)  # other seeds than those of the manual's table


@pytest.mark.parametrize(
    ("weights", "answer", "kept"),
    [
        ([], "Yes", 0),
        ([Weight.GOOD, Weight.NOTE], "Yes", 2),
        ([Weight.GOOD, Weight.DOUBT, Weight.NOTE], "Unsure", 3),
        ([Weight.GOOD, Weight.DOUBT, Weight.FAULT, Weight.NOTE], "No", 3),
    ],
)
def test_the_decision_is_the_worst_weight(weights, answer, kept):
    decision = decide(PLS.question, [Finding("any", weight, "So it is.") for weight in weights])
    assert (decision.text.split(".")[0], len(decision.findings)) == (answer, kept)


def test_causes_come_first_and_what_is_no_obstacle_keeps_its_order():
    findings = [
        Finding("good", Weight.GOOD, "."),
        Finding("note", Weight.NOTE, "."),
        Finding("doubt", Weight.DOUBT, "."),
        Finding("effect", Weight.FAULT, "."),
        Finding("cause", Weight.FAULT, ".", is_cause=True),
    ]
    assert [one.code for one in worst_first(findings)] == ["cause", "effect", "doubt", "good", "note"]


def cells_of(table):
    return [
        ["Role", "y", *"abcdefghijkl"],
        *(["calibration", y, *x] for y, x in zip(table.y, table.X, strict=True)),
    ]


def test_the_table_of_the_function():
    table = calibration(12)
    table.X[3] += 3 * FOREIGN
    arguments = ("pls", cells_of(table), [["Scaling", 1], ["Components", 4]], "y")
    decision = StudyDecision(*arguments)
    assert list(decision) == ["Answer", "Code", "Finding", "Action"]
    rows = list(zip(decision["Answer"], decision["Code"], strict=True))
    assert rows[:2] == [("No", "decision"), ("No", "gross-outliers")]
    assert ("Unsure", "too-few") in rows
    assert decision["Finding"][1].endswith("(Row 5).")
    summary = StudySummary(*arguments)
    assert summary["Value"][list(summary["Item"]).index("Verdict")].startswith("Decision: No.")


def test_no_decision_is_given_for_a_table_that_fails_check():
    cells = cells_of(calibration(12))
    cells[2][3] = "x"
    assert_refused(sheet.StudyDecision("pls", cells, None, "y"), "#VALUE!", "row 3, column 4 is text")


def test_the_manual_has_every_code_that_can_stand_against_a_model():
    page = "".join(
        (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8") for name in ("decisions", "process")
    )
    codes = set()
    for folder in ("models", "calibration", "discriminant", "simca", "pca", *OF_PROCESSES):
        for path in (ROOT / "chemometrics" / "studies" / folder).rglob("*.py"):
            source = path.read_text(encoding="utf-8")
            codes |= set(re.findall(r'Finding\(\s*"([\w-]+)",\s*(?!\s|Weight\.(?:GOOD|NOTE))', source))
    assert len(codes) > 25
    assert {code for code in codes if not re.search(rf"[|,] {code}(,| \|)", page)} == set()


@pytest.mark.parametrize("scenario", SCENARIOS, ids=lambda scenario: scenario.name)
def test_each_scenario(scenario):
    answers, codes = tally(scenario, TRIALS)
    if scenario.truth is Truth.GOOD:
        assert answers["Yes"] >= 3
        assert answers["No"] <= 1
    else:
        assert answers["Yes"] <= (scenario.truth is Truth.FAULTY)
    assert not scenario.code or codes[scenario.code] >= 3
