"""From a plan to its conclusion, and the report of an experiment already run."""

import shlex
from collections import Counter

import numpy as np
import openpyxl
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.formula.api import ols

from chemometrics.cli import main
from chemometrics.design.planning import Factor, Wishes, plan
from chemometrics.files.table import Column, Table
from chemometrics.functions import StudyPlots, StudySummary
from chemometrics.reports.making import draft_of
from chemometrics.reports.selection.request import Request
from tests.reports.editing import Engine
from tests.reports.samples import CODED, TABLES, YIELDS, Stored, make, write
from tests.reports.summaries import change_setting, live_summary
from tests.support import data_file


def planned(folder, words):
    return main(["design", *shlex.split(words), "-o", str(folder / "plan.xlsx")]), folder / "plan.xlsx"


def ranges(count):
    return [Factor(f"f{place}", (10, 20 + place)) for place in range(count)]


def as_table(columns, y, blocks=None):
    named = {f"f{place}": column for place, column in enumerate(columns)} | {"y": y}
    frame = pd.DataFrame({"Role": "run"} | named | ({} if blocks is None else {"Block": blocks}))
    return [list(frame), *frame.to_numpy().tolist()]


def verdicts(table, *settings):
    found = StudySummary("design", table, [*settings] or None, "y")
    return " ".join(
        str(value)
        for item, value in zip(found["Item"], found["Value"], strict=True)
        if item in ("Check", "Verdict")
    )


def test_the_run_sheet_is_values_and_its_analysis_comes_alive(tmp_path):
    path = planned(
        tmp_path, '"Heat (C)=60:80" Time=10:30 --aim optimise --response Yield --response Cost=min'
    )[1]
    rows = [row for row in openpyxl.load_workbook(path)["Data"].values if row[0]]
    assert rows[0] == ("Role", "Run", "Heat (C)", "Time", "Yield", "Cost")
    assert {row[2:4] for row in rows[1:]} == {(heat, time) for heat in (60, 70, 80) for time in (10, 20, 30)}
    host, runs = Engine(path), pd.DataFrame([row[2:4] for row in rows[1:]], columns=["heat", "time"])
    assert (live_summary(host)["Runs done"], live_summary(host)["Best A"]) == (0, "")
    runs["y"] = 90 - (runs.heat - 74) ** 2 / 20 - (runs.time - 18) ** 2 / 30 + np.sin(runs.index) / 20
    host.put("Data", 1, 4, runs[["y"]][:2].to_numpy().tolist())
    assert "9 runs not yet done (3, 4, 5, 6, ...), and the others are too few" in live_summary(host)["Check"]

    host.put("Data", 1, 4, runs[["y", "time"]][:-1].to_numpy().tolist())
    change_setting(host, "Goal 2", "None")
    shown, expected = live_summary(host), ols("y ~ heat * time + I(heat**2) + I(time**2)", runs[:-1]).fit()
    b = expected.params.to_numpy()
    assert "Yield: 1 run not yet done (11), left out" in shown["Check"]
    assert_allclose([shown["R2"], shown["Residual SD"]], [expected.rsquared, expected.mse_resid**0.5])
    top = np.linalg.solve([[2 * b[4], b[3]], [b[3], 2 * b[5]]], -b[1:3])
    assert_allclose([shown["Best A"], shown["Best B"]], top, rtol=1e-6)
    change_setting(host, "Goal 2", "minimum")
    assert live_summary(host)["Best B"] < top[1] - 1


def test_a_user_edits_an_experiment(tmp_path):
    host = Engine(make(tmp_path, "design runs")[1])
    runs = pd.DataFrame(np.c_[CODED, YIELDS], columns=list("abcy"))
    assert live_summary(host)["Best C"] == "K"
    change_setting(host, "Model", "heat + Heat^2 + C")
    host.put("Data", 3, 0, [["Exclude"]])
    shown = live_summary(host)
    assert shown["R2"] == pytest.approx(ols("y ~ a + I(a**2) + c", runs.drop(2)).fit().rsquared)
    assert shown["Best B"] == "any"
    change_setting(host, "Model", None)
    host.put("Data", 6, 5, [[YIELDS[5] / 10]])
    assert "Run 6 is far from the model" in live_summary(host)["Verdict"]
    for row, column, cell, words in (
        (9, 4, "Naa", "a level of no other run"),
        (8, 2, "70 C", "Data!C9 is text"),
        (7, 5, "n.d.", "Data!F8 is text"),
    ):
        host.put("Data", row, column, [[cell]])
        assert words in live_summary(host)["Check"]


def test_further_runs_are_added_by_their_headings(tmp_path):
    header, *rows = TABLES["runs"]
    path = make(tmp_path, "design runs", [header, *rows[:12]])[1]
    more = write(tmp_path / "more.tsv", [row[::-1] for row in (header, *rows[12:])])
    assert main(["refresh", str(path), str(more), "-o", str(tmp_path / "all.xlsx")]) == 0
    assert_allclose(Stored(tmp_path / "all.xlsx").column("Measured Yield"), YIELDS)


@pytest.mark.parametrize(
    ("name", "column", "published"),
    [
        ("bhh_process_2x4", 1, {"A": -8, "B": 24, "C": -2.25, "D": -5.5, "AB": 1, "BD": 4.5}),
        ("cornell_yarn", 2, {"polyethylene": 11.7, "polystyrene": 9.4, "polystyrene*polypropylene": -9.6}),
    ],
)
def test_published_experiments(tmp_path, name, column, published):
    assert (
        main(["report", "design", str(data_file(f"designs/{name}.csv")), "-o", str(tmp_path / "a.xlsx")]) == 0
    )
    stored = Stored(tmp_path / "a.xlsx")
    assert {
        term: stored.cell("Details", term).offset(column=column).value for term in published
    } == pytest.approx(published)


def test_the_charts_draw_the_model():
    a, b = 15 + 5 * CODED[:9, 0], 200 + 100 * CODED[:9, 1]
    plots = StudyPlots("design", as_table([a, b], 2 * a + b / 50 + (a - 15) * (b - 200) / 100), None, "y")
    assert_allclose(plots["Main 1: line y"][[0, 12]], [24, 44])
    assert_allclose([plots[f"Interaction {line}: line y"][12] for line in (1, 2)], [37, 51])
    for number, level in enumerate(plots["Contour names"][:5], 1):
        x, y = (plots[f"Contour {number}: line {axis}"] for axis in "xy")
        assert_allclose((34 + 10 * x + 2 * y + 5 * x * y)[~np.isnan(x)], float(level))
        assert (~np.isnan(x)).sum() > 5
    assert list(plots["Axis names"])[:8] == ["f0", "f1", "10", "100", "15", "200", "20", "300"]


@pytest.mark.parametrize(
    ("factors", "wishes", "runs", "words"),
    [
        (ranges(3), Wishes("screen"), 11, "each main effect and two-factor interaction. Centre points show"),
        (ranges(6), Wishes("screen", centres=0), 16, "cannot tell these interactions apart"),
        (ranges(7), Wishes("screen", 8), 11, "cannot tell a main effect from"),
        (ranges(10), Wishes("screen", 12), 15, "may bias them"),
        (ranges(3), Wishes("screen", 4, 0, 2, 2), 8, "cannot show curvature"),
        (ranges(4), Wishes("screen", centres=0, blocks=4), 16, "The blocks hide"),
        (ranges(1), Wishes("optimise"), 9, "curves"),
        (ranges(4), Wishes("optimise"), 27, "curves"),
        ([*ranges(2), Factor("salt", ["Na", "K", "Li"])], Wishes("optimise"), 17, "curves"),
        ([*ranges(3), Factor("salt", ["Na", "K", "Li"])], Wishes("screen"), 11, "main effects"),
        (ranges(3), Wishes("mixture", total=45), 14, "each component, and whether two"),
        ([Factor(name, (0, 1)) for name in "abcd"], Wishes("mixture"), 18, "whether two"),
    ],
)
def test_a_plan_stays_in_its_ranges_says_what_it_can_estimate_and_finds_an_effect(
    factors, wishes, runs, words
):
    made = plan(factors, wishes)
    assert len(made.columns[0]) == runs
    for factor, column in zip(factors, made.columns, strict=True):
        assert min(factor.levels) <= min(column) < max(column) <= max(factor.levels)
    if wishes.aim == "mixture":
        assert_allclose(np.sum(made.columns, axis=0), wishes.total or 1)
    if made.blocks is not None:
        assert (list(made.blocks), len(set(Counter(made.blocks).values()))) == (sorted(made.blocks), 1)
    first = np.array(made.columns[0])
    y = 10 * first / np.ptp(first) + np.random.default_rng(0).normal(0, 0.05, runs)
    said = verdicts(as_table(made.columns, y, made.blocks))
    assert words in said
    assert ": f0 " in said.partition("Significant effects")[2][:60]


def test_the_order_follows_the_seed():
    first, again, other = (plan(ranges(4), Wishes("screen", seed=seed)).columns for seed in (0, 0, 1))
    assert first == again != other
    assert sorted(zip(*first, strict=True)) == sorted(zip(*other, strict=True))


def test_curvature_and_a_mistyped_blend_are_told():
    made = plan(ranges(3), Wishes("screen"))
    y = np.array(made.columns[1]) + 9 * (np.array(made.columns[0]) == 15) + np.sin(np.arange(11)) / 9
    assert "ignore the curvature" in verdicts(as_table(made.columns, y))
    blends = np.array(plan(ranges(3), Wishes("mixture", total=45)).columns)
    blends[0, 3] += 2
    assert "add up to 47, and those of the other blends to 45" in verdicts(as_table(blends, np.arange(14.0)))


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ("a=1:2 b=1-2 --aim screen", '"b=1-2"'),
        ("a=1:2 b=0,5:1,5 --aim screen", "decimal points"),
        ("a=1:2 b=3:3 --aim screen", "all different"),
        ("a=1:2 A=3:4 --aim screen", "names two columns"),
        ("a=1:2 b=5,lots --aim screen", "all numbers or all names"),
        ("a=1:2 b=1:2 --aim optimise --runs 4", "from 6"),
        ("a=1:2 b=1:2 --aim optimise --blocks 2", "2 replicates"),
        ("a=1:20 b=1:20 --aim mixture", "adds up to 100"),
        ("a=1:2 b=1:2 --aim screen --response y=best", '"best"'),
    ],
)
def test_a_plan_that_cannot_be_made_says_why(tmp_path, capsys, words, reason):
    status, path = planned(tmp_path, words)
    assert (status, path.exists()) == (2, False)
    assert reason in capsys.readouterr().err


@pytest.mark.parametrize("order", ["abcyz", "yzabc", "pqry", "ypqr"])
def test_responses_are_told_from_factors_and_components(order):
    shares = np.random.default_rng(0).dirichlet([1] * 3, 18).T
    columns = dict(zip("abcpqryz", [*CODED.T * 1.0, *shares, YIELDS, YIELDS**2], strict=True))
    draft = draft_of(Table("", [Column(title, columns[title]) for title in order]), Request.of("design"))
    assert draft.responses == [title for title in order if title in "yz"]
