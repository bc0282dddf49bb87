"""What every declared kind and setting must give: a flag, a yellow cell and a line on the Card."""

import argparse

import pytest

from chemometrics.commands import report
from chemometrics.studies.declared import settings
from chemometrics.studies.declared.forms import Outline
from chemometrics.studies.declared.kinds import KINDS, PLS, SIMCA
from chemometrics.studies.declared.values import Unacceptable
from tests.handover.models import export
from tests.reports.samples import Stored, make

EVERY_SETTING = [
    pytest.param(kind, setting, id=f"{kind.name} {setting.label}")
    for kind in KINDS.values()
    for setting in kind.settings
]


@pytest.mark.parametrize(("kind", "setting"), EVERY_SETTING)
def test_a_setting_takes_its_default_and_all_that_it_suggests(kind, setting):
    offered = [*setting.suggestions, *map(setting.values.cell_of, setting.values.words)]
    for cell in offered:
        assert setting.values.read(cell) == cell
    assert setting.default is None or setting.values.read(setting.default) == setting.default
    assert [one.label for one in kind.settings].count(setting.label) == 1


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_each_flag_of_a_choice_fills_its_cell(kind):
    parser = argparse.ArgumentParser()
    report.add_options(parser, kind)
    chosen = {one: one.values.words[-1] for one in kind.settings if one.option and one.values.words}
    words = [f"{setting.option.flag}={word}" for setting, word in chosen.items()]
    request = report.request(parser.parse_args(words, argparse.Namespace(kind=kind.name)))
    assert request.settings == {
        setting.label: setting.values.cell_of(word) for setting, word in chosen.items()
    }


def test_the_cells_follow_the_responses_and_the_classes():
    def labels(kind, **outline):
        return [cell.label for cell in kind.cells(Outline(**outline))]

    assert labels(PLS, responses=["fat"])[-1] == "Needed error"
    assert labels(PLS, responses=["fat", "ash"])[-2:] == ["Needed error of fat", "Needed error of ash"]
    assert labels(PLS, classes=["a", "b"])[-2:] == ["Needed sensitivity", "Needed specificity"]
    assert labels(SIMCA, classes=["a", "b"])[:2] == ["Components of a", "Components of b"]
    assert ("Folds" in labels(PLS), "Folds" in labels(PLS, has_fold_column=True)) == (True, False)
    assert ("Priors" in labels(PLS), "Priors" in labels(PLS, responses=["fat"])) == (True, False)


@pytest.mark.parametrize(
    ("setting", "cell", "value"),
    [
        (settings.COMPONENTS, 0.1 * 30, 3),
        (settings.COMPONENTS, 999.0, 999),
        (settings.ALPHA, 0.5, 0.5),
        (settings.NEEDED_SENSITIVITY, 0.95, 0.95),
        (settings.NEEDED_SENSITIVITY, 95.0, 0.95),
        (settings.NEEDED_SENSITIVITY, "95 %", 0.95),
        (settings.REGRESSION_METHOD, " PCR ", "pcr"),
        (settings.RANGES, 1100.0, "1100"),
        (settings.GOAL, "Minimum", "minimum"),
    ],
)
def test_what_a_cell_means(setting, cell, value):
    assert setting.values.read(cell) == value


@pytest.mark.parametrize(
    ("setting", "cell"),
    [
        (settings.COMPONENTS, 2.5),
        (settings.COMPONENTS, 0.0),
        (settings.COMPONENTS, 1000.0),
        (settings.ALPHA, 0.0),
        (settings.NEEDED_ERROR, 0.0),
        (settings.NEEDED_ERROR, "5%"),
        (settings.NEEDED_SENSITIVITY, 50.0),
        (settings.REGRESSION_METHOD, "mlr"),
        (settings.GOAL, "most"),
    ],
)
def test_what_a_cell_may_not_hold(setting, cell):
    with pytest.raises(Unacceptable):
        setting.values.read(cell)


@pytest.mark.parametrize(
    ("command", "cells", "on_card"),
    [
        (
            "pls spectra --y fat --method pcr --scale pareto --needed 0.5",
            {"Method": "pcr", "Scaling": 4, "Needed error": 0.5},
            {"Method": "pcr", "Scaling": "Pareto", "Needed error": 0.5, "Ranges": "all"},
        ),
        (
            "pls spectra --y fat,water --needed 0.5 2",
            {"Needed error of water": 2},
            {"Needed error of fat": 0.5},
        ),
        (
            "simca spectra --class kind --needed 0.9,99%",
            {"Needed sensitivity": 90},
            {"Needed specificity": "99%"},
        ),
    ],
)
def test_flags_reach_the_yellow_cells_and_the_card(tmp_path, command, cells, on_card):
    made, model = map(Stored, export(tmp_path, command, "--rows", "0"))
    assert {label: made.beside("Summary", label) for label in cells} == cells
    assert {label: model.beside("Card", label) for label in on_card} == on_card


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--y fat --needed 0,5", "Write decimals with a point"),
        ("--y kind --needed 5", "give 95"),
        ("--y fat --needed x", "not a number"),
    ],
)
def test_an_unusable_need_is_refused(tmp_path, capsys, options, words):
    assert make(tmp_path, f"pls spectra {options}")[0] == 2
    assert words in capsys.readouterr().err
