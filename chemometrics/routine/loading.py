"""A model from its file, which may also be its report."""

from dataclasses import dataclass
from pathlib import Path

from chemometrics.core.progress import Progress, silent
from chemometrics.handover import stored
from chemometrics.handover.card import EXPORTED, card_of
from chemometrics.handover.exporting import model_of_report
from chemometrics.handover.numbers import Lines
from chemometrics.handover.stored import Model
from chemometrics.reports.reopening.opened import Opened


@dataclass(frozen=True)
class Loaded:
    """A model, and what identifies and describes it."""

    model: Model
    path: Path
    fingerprint: str
    card: Lines  # up to the date of its export

    @property
    def introduction(self) -> str:
        """The line that names it."""
        return f"Model: {self.path.name}, fingerprint {self.fingerprint}."


def load(path: Path, progress: Progress = silent) -> Loaded:
    """A report has the fingerprint that its export would have."""
    opened = Opened.of(path, progress)
    if not stored.is_model(opened):
        reported = model_of_report(opened)
        card = card_of(reported.draft, reported.outcome, reported.model.task, None)
        return Loaded(reported.model, path, stored.fingerprint(reported.model), card)
    model = stored.read_model(opened)
    card = stored.read_card(opened)
    end = max(row for row, line in enumerate(card) if line[:1] == [EXPORTED]) - 1
    return Loaded(model, path, str(opened.value(stored.FINGERPRINT_NAME)), card[:end])
