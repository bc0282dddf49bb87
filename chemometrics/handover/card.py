"""What an exported model says of itself."""

import math
from datetime import date
from typing import Any

from chemometrics import __version__
from chemometrics.core.labels import label_text
from chemometrics.files.units import spelt
from chemometrics.handover.numbers import Lines
from chemometrics.handover.tasks import Task
from chemometrics.reports.layout.book import DECISION
from chemometrics.reports.selection.draft import Draft
from chemometrics.studies.calibration.result import CalibrationResult
from chemometrics.studies.decision import Answer, Decision
from chemometrics.studies.findings import Weight
from chemometrics.studies.models.result import LatentResult, ModelResult
from chemometrics.studies.study import Outcome

REFERENCE_RANGES = "Range of the references"


def card_of(draft: Draft, outcome: Outcome, task: Task[Any]) -> Lines:
    """A label and its values in each row; a label alone is a heading. It names no sample."""
    result: ModelResult = outcome.result
    variables = result.predictor.variables
    is_of_classes = draft.kind.study_for(draft.responses) != draft.kind.study
    ends = f"from {label_text(variables[0])} to {label_text(variables[-1])}"
    lines: Lines = [
        *_decision(outcome.decision),
        ["Kind", f"{draft.kind.title}, of classes" if is_of_classes else draft.kind.title],
        [task.outputs_are, ", ".join(result.predictor.outputs)],
        ["Axis", f"{len(variables):,} variables, {ends}"],
        *([["Units", spelt(*draft.units)]] if any(draft.units) else []),
        *_settings(draft, outcome),
        ["Calibration samples", len(result.samples.calibration_rows)],
    ]
    if isinstance(result, CalibrationResult):
        lines += [[], [REFERENCE_RANGES]]
        for response in result.responses:
            lines.append([response.name, *response.ends])
    lines += [[], ["Validation"], *_figures(outcome)]
    return [*lines, [], ["Exported", date.today().isoformat()], ["Chemometrics version", __version__]]


def objections(decision: Decision) -> list[tuple[str, str]]:
    """The answer and the sentence of each finding that stands against a Yes, without any sample's name."""
    return [
        (Answer.of(finding.weight).value, finding.sentence)
        for finding in decision.findings
        if finding.weight >= Weight.DOUBT
    ]


def _decision(decision: Decision | None) -> Lines:
    assert decision is not None
    return [[DECISION, decision.text], *map(list, objections(decision)), []]


def _settings(draft: Draft, outcome: Outcome) -> Lines:
    lines = []
    for setting in draft.kind.cells(outcome.tables.outline):
        typed = draft.settings.get(setting.label)
        cell: Any = outcome.tables.chosen.get(setting.label, setting.default if typed is None else typed)
        label = setting.card_label or setting.label
        if cell not in (None, ""):
            lines.append([label, setting.values.in_words(cell)])
        elif setting.blank_on_card:
            lines.append([label, setting.blank_on_card])
    return lines


def _figures(outcome: Outcome) -> Lines:
    lines: Lines = [
        [headline.label, _six_digits(float(headline.value)), headline.about_on_card or headline.about]
        for headline in outcome.tables.all_headlines
        if headline.is_on_card and not math.isnan(float(headline.value))
    ]
    if isinstance(outcome.result, LatentResult):
        distances = outcome.result.distances
        for name, limit in (("T2", distances.t2.limit), ("Q", distances.q.limit)):
            if math.isfinite(limit):
                lines.append([f"Limit of {name}", _six_digits(limit)])
    return lines


def _six_digits(number: float) -> float:
    return float(f"{number:.6g}")
