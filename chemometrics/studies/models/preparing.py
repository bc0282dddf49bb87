"""X after preprocessing, which is learnt from the calibration alone."""

from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.errors import ChemometricsError
from chemometrics.projection.calibration import Relearn
from chemometrics.projection.scaling import CentWeight
from chemometrics.projection.validation.rescaled_rows import RescaledRows
from chemometrics.spectra.recipe import BadRow, Recipe, failure
from chemometrics.studies.declared import settings
from chemometrics.studies.declared.roles import EXCLUDE, PREDICT, TEST
from chemometrics.studies.given import Given
from chemometrics.studies.models.samples import Samples


@dataclass(frozen=True, eq=False)
class Prepared:
    """X has a row for each of the table's, with NaN in those that are not in use or have a reason."""

    X: Floats
    reasons: dict[int, str]  # why a row to predict has no result
    recipe: Recipe
    relearn: Relearn | None  # for the calibration's rows

    @property
    def scaling(self) -> int:
        """The CentWeight of X in the model."""
        return self.recipe.modes[0]

    @property
    def usable_rows(self) -> np.ndarray:
        """The rows that have a result."""
        return np.flatnonzero(~np.isnan(self.X[:, 0]))

    def relearn_among(self, among: np.ndarray, Y: Floats | None = None) -> Relearn | None:
        """For a model of only these of the calibration's rows. Y has a row for each of the calibration's."""
        relearn = self.relearn
        if relearn is None:
            return None

        def of_some(left_out: np.ndarray, _: Floats | None) -> Floats:
            return relearn(among[left_out], Y)[among]

        if not isinstance(relearn, RescaledRows):
            return of_some
        factors = relearn.factors
        return RescaledRows(
            of_some, relearn.rows[among], lambda folds: factors([among[rows] for rows in folds])[:, among]
        )


def prepare(
    given: Given, samples: Samples, Y: Floats | None = None, y_scaling: int = CentWeight.CENTRE
) -> Prepared:
    """Y, of the calibration's rows, is for orthogonal filters. Only a row to predict may fail."""
    unlearnt = _recipe(given, samples, y_scaling)
    calibration_rows = samples.calibration_rows
    X = np.full(samples.raw.shape, np.nan)
    try:
        recipe, X[calibration_rows] = unlearnt.learnt(samples.raw[calibration_rows], Y)
    except BadRow as bad:
        raise _refusal(samples, int(calibration_rows[bad.row]), f"the row {failure(bad.step)}") from None

    new_rows = np.flatnonzero(np.isin(samples.roles, (TEST, PREDICT)))
    X[new_rows], problems = recipe.apply_each(samples.raw[new_rows])
    reasons = {int(new_rows[place]): reason for place, reason in problems.items()}
    columns = samples.variables.columns
    bad_cells = samples.records.bad_cells(samples.roles == PREDICT, columns, blanks=recipe.fills)
    for row in np.flatnonzero(bad_cells.any(axis=1)).tolist():
        X[row] = np.nan
        reasons[row] = samples.records.describe(row, columns[bad_cells[row].argmax()])
    check_has_results(samples, reasons)
    return Prepared(X, reasons, recipe, unlearnt.relearning(samples.raw[calibration_rows]))


def check_has_results(samples: Samples, reasons: dict[int, str]) -> None:
    """Refuse a row without a result, unless it is one to predict."""
    for row, reason in reasons.items():
        if samples.roles[row] != PREDICT:
            raise _refusal(samples, row, reason)


def _recipe(given: Given, samples: Samples, y_scaling: int) -> Recipe:
    variables = samples.variables
    scaling = given.settings[settings.SCALING]
    if scaling is None:
        scaling = CentWeight.AUTOSCALE if variables.axis is None else CentWeight.CENTRE
    return Recipe.of(
        given.settings[settings.PREPROCESSING],
        given.settings[settings.WINDOW],
        1.0 if variables.axis is None else variables.axis[variables.used],
        len(variables.used),
        (int(scaling), int(y_scaling)),
    )


def _refusal(samples: Samples, row: int, reason: str) -> ChemometricsError:
    start = samples.records.address(row, samples.variables.columns[0])
    return ChemometricsError(f"From {start}, {reason}. Mend it, or give it the role {EXCLUDE}.")
