"""The contract of every preprocessing step: it learns, applies, is stored, and has its plain formulas."""

import io

import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_allclose

from chemometrics.core.errors import ChemometricsError
from chemometrics.files.conversion import Units
from chemometrics.handover import stored
from chemometrics.handover.model_book import write_model
from chemometrics.handover.stored import task_of
from chemometrics.hosts.workbook import calculate
from chemometrics.spectra.recipe import Recipe
from chemometrics.spectra.steps import STEPS_BY_NAME
from chemometrics.studies.decision import Answer
from tests.studies.models.simulated import AXIS, calibration

TABLE = calibration(20, 0, 2)

pytestmark = pytest.mark.parametrize("step", STEPS_BY_NAME.values(), ids=STEPS_BY_NAME)


def model_with(step):
    predictor = TABLE.run(Preprocessing=step.name, Window=5, Components=2, Folds=4).result.predictor
    return stored.Model(task_of(predictor), "", Units(), TABLE.X[0], Answer.YES, ["Decision: Yes. So it is."])


def test_applying_the_lesson_repeats_the_learning_and_each_row_stands_alone(step):
    recipe, learnt = Recipe.of(step.name, 5, AXIS, 12).learnt(TABLE.X[:20], TABLE.y[:20, None])
    (lesson,) = recipe.lessons
    assert [part.ndim for part in lesson] == [1 + part.is_matrix for part in step.parts]
    assert_allclose(recipe.apply(TABLE.X[:20]), learnt, atol=1e-12)
    assert_allclose(recipe.apply(TABLE.X[20:])[:1], recipe.apply(TABLE.X[20:21]), atol=1e-12)


def test_its_stored_parts_give_the_same_predictions(step):
    model = model_with(step)
    restored = stored.from_numbers(stored.as_numbers(model))
    before, after = (one.task.predictor.apply(TABLE.X[20:]) for one in (model, restored))
    assert_allclose([after.values, after.q], [before.values, before.q], rtol=1e-7)


def test_its_formulas_give_them_too_or_it_is_refused(step, tmp_path):
    model = model_with(step)
    card = [["Decision", "Yes"], []]
    if step.formulas is None:
        with pytest.raises(ChemometricsError, match=f'cannot do the step "{step.name}"'):
            write_model(model, card, 1)
        return
    book = openpyxl.load_workbook(io.BytesIO(write_model(model, card, 1)[0]))
    for column, value in enumerate(TABLE.X[21], 2):
        book["Spectra"].cell(2, column, value)
    book.save(tmp_path / "model.xlsx")
    shown = calculate(tmp_path / "model.xlsx").values["Predict"]
    predicted = model.task.predictor.apply(TABLE.X[21:])
    assert shown[3, 1] == "OK"
    assert_allclose([shown[6, 2], shown[6, 6]], np.ravel([predicted.values, predicted.q]), rtol=1e-7)
