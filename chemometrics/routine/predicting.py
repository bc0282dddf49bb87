"""One run of predictions, as the command and the button both make it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from chemometrics.core.arrays import counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.progress import Progress, silent
from chemometrics.files.listing import Listing
from chemometrics.files.table import Reading
from chemometrics.handover import results_file
from chemometrics.handover.predicting import Predictions, predict
from chemometrics.handover.specification import SPECIFICATION, specified
from chemometrics.routine.loading import Loaded
from chemometrics.routine.log import files as log_files


@dataclass(frozen=True)
class Run:
    """The predictions, and what to tell of them."""

    loaded: Loaded
    predictions: Predictions
    notes: list[str]

    @property
    def has_problems(self) -> bool:
        """Whether a file or a sample has no result, or the model is not fit for use."""
        predictions = self.predictions
        return bool(
            predictions.failures or predictions.without_result or self.loaded.model.task.predictor.is_unfit
        )

    def as_workbook(self) -> bytes:
        """With the notes, and the charts of any flagged samples."""
        return results_file.as_workbook(self.loaded.model, self.predictions, self.notes)


def with_specification(loaded: Loaded, lowest: Sequence[str], highest: Sequence[str]) -> Loaded:
    """The words after --lsl and --usl, laid over any limits that the model has."""
    model = loaded.model
    specification = specified(model.task.predictor, model.specification, lowest, highest)
    return replace(loaded, model=replace(model, specification=specification))


def run_predictions(
    loaded: Loaded, listing: Listing, reading: Reading, log: Path | None = None, progress: Progress = silent
) -> Run:
    """The model and the `log` may lie among the files."""
    ours = [loaded.path, *([log, log_files.waiting_file(log)] if log else [])]
    ours = [path for path in ours if path.exists()]
    paths = [path for path in listing if not any(map(path.samefile, ours))]
    model = loaded.model
    predictions = predict(model, paths, reading, progress)
    if not predictions.files:
        reasons = "\n  ".join(predictions.failures[:10])
        raise ChemometricsError(reasons or "There is no file besides the model.")
    notes = [
        loaded.introduction,
        *model.decision,
        *model.remarks,
        *([f"{SPECIFICATION}: {model.specification.text}."] if model.specification else []),
        *listing.notes,
        *predictions.notes,
        f"{counted(len(predictions.files), 'sample')}: {predictions.tally}.",
        *(f"Not predicted: {failure}" for failure in predictions.failures),
    ]
    return Run(loaded, predictions, notes)
