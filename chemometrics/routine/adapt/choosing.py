"""Which samples to take as standards."""

import numpy as np

from chemometrics.core.arrays import Floats, counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.progress import Progress, silent
from chemometrics.files.listing import Listing
from chemometrics.files.table import Reading
from chemometrics.handover.predicting import wanted_by
from chemometrics.routine.loading import Loaded
from chemometrics.routine.measured import measured, read_part
from chemometrics.spectra.transfer import kennard_stone
from chemometrics.studies.auto.predictor import AveragePredictor
from chemometrics.studies.models.predictor import UNLIKE, Predicted, Predictor, Verdict

USUAL_COUNT = 15
_UNSUITED = UNLIKE | Verdict.NO_RESULT | Verdict.NO_CLASS


def choose_standards(
    loaded: Loaded, listing: Listing, reading: Reading, count: int, progress: Progress = silent
) -> list[str]:
    """The names of those that span the model best, by Kennard and Stone's way; the most telling come first.

    The files are of the instrument that the model is for. A sample that it flags is no standard.
    """
    model = loaded.model
    predictor = model.task.predictor
    part = read_part(loaded, listing, reading, progress)
    samples = measured(model, part, wanted_by(model).within(part, reading.resample))
    with np.errstate(all="ignore"):
        predicted = predictor.apply(samples.raw)
    suited = [row for row, verdict in enumerate(predictor.verdicts(predicted)) if not verdict & _UNSUITED]
    rows = list({samples.scan_of[row]: row for row in reversed(suited)}.values())[::-1]
    if len(rows) < count:
        raise ChemometricsError(
            f"The files have only {counted(len(rows), 'sample')} within the model's limits, and {count} are "
            "wanted. "
            "Give samples that were measured on the instrument that the model is for."
        )
    places = _places(predictor, samples.raw, predicted)[rows]
    return [samples.scan_of[rows[place]] for place in kennard_stone(places, count)]


def _places(predictor: Predictor, raw: Floats, predicted: Predicted) -> Floats:
    """The scores, and the results with as much say as all those together."""
    scores = predicted.terms[:, 1:]
    if isinstance(predictor, AveragePredictor):
        X, _ = predictor.recipe.apply_each(predictor.as_modelled(raw))
        watch = predictor.guards[0].watches[0]
        scores = watch.space.project(watch.view.each_of(X, predictor.averages[0].axis)[0])[0]
    return np.hstack([_of_unit_size(scores), _of_unit_size(predicted.values)])


def _of_unit_size(columns: Floats) -> Floats:
    deviations = np.nanstd(columns, axis=0)
    return columns / np.where(deviations > 0, deviations, 1.0) / np.sqrt(columns.shape[1])
