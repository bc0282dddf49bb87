"""What an exported model says of itself."""

import math
from typing import Any

from chemometrics.core.labels import label_text
from chemometrics.files.units import spelt
from chemometrics.handover.numbers import NO_LIMIT, Lines
from chemometrics.handover.specification import SPECIFICATION, Specification
from chemometrics.handover.tasks import Task
from chemometrics.reports.layout.book import DECISION
from chemometrics.reports.selection.draft import Draft
from chemometrics.studies.auto import wording
from chemometrics.studies.auto.predictor import AveragePredictor
from chemometrics.studies.auto.result import AutoResult
from chemometrics.studies.calibration.responses import ResponsesResult
from chemometrics.studies.decision import Answer, Decision
from chemometrics.studies.findings import Weight
from chemometrics.studies.models.predictor import Predictor, SimcaPredictor
from chemometrics.studies.models.result import ModelResult
from chemometrics.studies.study import Outcome

REFERENCE_RANGES = "Range of the references"
FORMULAS = "Formulas"
EXPORTED = "Exported"
STATED_ERROR = "Stated error"


def card_of(draft: Draft, outcome: Outcome, task: Task[Any], specification: Specification | None) -> Lines:
    """A label and its values in each row; a label alone is a heading. It names no sample."""
    result: ModelResult = outcome.result
    variables = result.predictor.variables
    is_of_classes = draft.kind.study_for(draft.responses) != draft.kind.study
    ends = f"from {label_text(variables[0])} to {label_text(variables[-1])}"
    lines: Lines = [
        *decision_lines(outcome.decision),
        ["Kind", f"{draft.kind.title}, of classes" if is_of_classes else draft.kind.title],
        [task.outputs_are, ", ".join(result.predictor.outputs)],
        ["Axis", f"{len(variables):,} variables, {ends}"],
        *([["Units", spelt(*draft.units)]] if any(draft.units) else []),
        *([[SPECIFICATION, specification.text]] if specification else []),
        *_settings(draft, outcome),
        ["Calibration samples", len(result.samples.calibration_rows)],
        *map(list, cautions_of(outcome, task).items()),
        *_members(result),
    ]
    if isinstance(result, ResponsesResult):
        lines += [[], [REFERENCE_RANGES]]
        for response in result.responses:
            lines.append([response.name, *response.ends])
    return [*lines, [], ["Validation"], *_figures(outcome)]


def cautions_of(outcome: Outcome, task: Task[Any]) -> dict[str, str]:
    """By label, what the owner of a curved average should know before passing it on."""
    result = outcome.result
    if not isinstance(result, AutoResult):
        return {}
    cautions = {}
    if any(len(search.validated.average.landmarks) for search in result.searches):
        cautions["Calibration data"] = (
            "This file holds the calibration's spectra or measurements, which its curved members need, but "
            "not "
            "their names or references. With Method linear it would hold none."
        )
    if not task.has_formulas:
        errors = ", ".join(
            f"{search.linear_error:.3g} for {response.name}, beside {response.validation.rmse:.3g}"
            for response, search in zip(result.responses, result.searches, strict=True)
        )
        cautions[FORMULAS] = (
            "This model is too large for plain formulas, and serves chemometrics predict alone. With Method "
            f"linear it would export as formulas, and RMSECV would be {errors}."
        )
    return cautions


def _members(result: ModelResult) -> Lines:
    if not isinstance(result, AutoResult):
        return []
    lines: Lines = []
    for response, search in zip(result.responses, result.searches, strict=True):
        lines += [[], [f"Members for {response.name}"]]
        for number, member in enumerate(search.validated.average.members, 1):
            lines.append([f"Member {number}", member.shape, wording.of_view(result, member.view)])
    return lines


def decision_texts(decision: Decision) -> list[str]:
    """The same as a model keeps them, and as commands print them."""
    return [f"{DECISION}: {decision.text}", *(f"{answer}: {words}" for answer, words in objections(decision))]


def objections(decision: Decision) -> list[tuple[str, str]]:
    """The answer and the sentence of each finding that stands against a Yes, without any sample's name."""
    return [
        (Answer.of(finding.weight).value, finding.sentence)
        for finding in decision.findings
        if finding.weight >= Weight.DOUBT
    ]


def decision_lines(decision: Decision | None) -> Lines:
    """With which every Card begins."""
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
        [headline.label, six_digits(float(headline.value)), headline.about_on_card or headline.about]
        for headline in outcome.tables.all_headlines
        if headline.is_on_card and not math.isnan(float(headline.value))
    ]
    if isinstance(outcome.result, ResponsesResult):
        for response in outcome.result.responses:
            about = f"{response.name}, in cross-validation and any test together"
            lines.append([STATED_ERROR, six_digits(response.unseen.rmse), about])
    return lines + limit_lines(outcome.result.predictor)


def limit_lines(predictor: Predictor) -> Lines:
    """Those of T2 and Q, unless each class has its own."""
    if isinstance(predictor, SimcaPredictor):
        return []
    suffixes = [""]
    if isinstance(predictor, AveragePredictor):
        suffixes += [f" {name}" for name in predictor.outputs[1:]]
    return [
        [f"Limit of {name}{suffix}", six_digits(limit)]
        for suffix, limits in zip(suffixes, predictor.limits, strict=False)
        for name, limit in zip(("T2", "Q"), limits, strict=True)
        if limit < NO_LIMIT
    ]


def six_digits(number: float) -> float:
    """As a Card gives its figures."""
    return float(f"{number:.6g}")
