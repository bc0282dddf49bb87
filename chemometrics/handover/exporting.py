"""From a report to its model, and from any workbook to a copy of its values."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from chemometrics.core.arrays import Floats, counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.progress import Progress, silent
from chemometrics.handover import stored, values_copy
from chemometrics.handover.card import FORMULAS, card_of, cautions_of, decision_texts
from chemometrics.handover.model_book import write_model
from chemometrics.handover.numbers import Lines
from chemometrics.handover.specification import SPECIFICATION, specified
from chemometrics.handover.stored import Model, StatedError
from chemometrics.reports.frame.assembling import INFO
from chemometrics.reports.frame.check import TYPED_OVER
from chemometrics.reports.frame.settling import run_draft
from chemometrics.reports.reopening.current import read_info
from chemometrics.reports.reopening.opened import Opened
from chemometrics.reports.reopening.refreshing import reopen
from chemometrics.reports.reopening.typed_over import has_live_check, is_typed_over
from chemometrics.reports.selection.draft import ON_DATA_SHEET, Draft, picked_rows
from chemometrics.studies.calibration.responses import Response, ResponsesResult
from chemometrics.studies.decision import Answer, decide
from chemometrics.studies.declared.kinds import IS_IT_FIT, MONITORING
from chemometrics.studies.declared.roles import EXCLUDE, SAMPLE, STUDY
from chemometrics.studies.declared.settings import ROW_SHOWN
from chemometrics.studies.findings import Weight
from chemometrics.studies.models.result import ModelResult
from chemometrics.studies.models.samples import Samples
from chemometrics.studies.study import Outcome

USUAL_ROWS = 200
MOST_ROWS = 5000
_USUAL_CELLS = 200_000
_MOST_CELLS = 2_000_000


@dataclass(frozen=True)
class Export:
    """A new file, and what to tell its user."""

    content: bytes
    notes: list[str]
    is_sound: bool  # or else it is written, but is not to be relied on
    failures: tuple[str, ...] = ()  # formulas


@dataclass(frozen=True)
class Reported:
    """A report's model, with what it was made from."""

    model: Model
    draft: Draft
    outcome: Outcome


def model_of_report(opened: Opened) -> Reported:
    """Refuses a report whose Check is not OK."""
    reopened = reopen(opened)
    draft = _without_monitored(reopened.draft) if reopened.draft.kind is MONITORING else reopened.draft
    not_ok = f"The Check of {opened.package.name} is not OK:"
    if reopened.fault:
        raise ChemometricsError(f"{not_ok} {reopened.fault}")
    opened.progress("Calculating the study")
    try:
        outcome = run_draft(draft, reopened.room)
    except ChemometricsError as error:
        was_upgraded = not reopened.room.samples
        if was_upgraded and ON_DATA_SHEET.sheet in str(error):
            raise ChemometricsError(f"{not_ok} {error} (Addresses are those after a refresh.)") from None
        raise ChemometricsError(f"{not_ok} {error}") from None
    result = outcome.result
    if not isinstance(result, ModelResult):
        raise ChemometricsError(f"A {draft.kind.name} report has no model to apply to new samples.")
    if draft.kind is MONITORING:  # its report's question is about the later rows
        outcome = replace(outcome, decision=decide(IS_IT_FIT, outcome.findings))
    decision = outcome.decision
    assert decision is not None
    model = Model(
        task=stored.task_of(result.predictor),
        names_column=draft.origin.get(SAMPLE, ""),
        units=draft.units,
        usual=_check_spectrum(result.samples),
        answer=decision.answer,
        decision=decision_texts(decision),
        remarks=[
            *reopened.remarks,
            *(remark.text for remark in outcome.remarks if remark.weight < Weight.DOUBT),
        ],
        alpha=result.alpha,
        errors=[stated_error(response) for response in result.responses]
        if isinstance(result, ResponsesResult)
        else (),
        band=_band(result),
    )
    return Reported(model, draft, outcome)


def _without_monitored(draft: Draft) -> Draft:
    """A model of a normal period is no worse for the alarms that it has raised."""
    records = draft.records
    rows = np.flatnonzero(np.isin(records.roles(MONITORING.roles), (STUDY, EXCLUDE)))
    last = np.flatnonzero(records.roles(MONITORING.roles) == STUDY).max(initial=0)
    settings = draft.settings | {ROW_SHOWN.label: None}
    return replace(draft, records=picked_rows(records, rows[rows <= last].tolist()), settings=settings)


def stated_error(response: Response) -> StatedError:
    """What the model keeps of its validation."""
    unseen = response.unseen
    return StatedError(unseen.rmse, unseen.samples, response.spread, response.needed_error or 0.0)


def _band(result: ModelResult) -> Floats:
    rows = result.samples.calibration_rows
    raw = result.samples.raw[rows[result.screening.ordinary(rows)]]
    return np.nan_to_num([np.nanmean(raw, axis=0), np.nanstd(raw, axis=0, ddof=1)])


def export_model(
    opened: Opened, rows: int | None = None, lowest: Sequence[str] = (), highest: Sequence[str] = ()
) -> Export:
    """With 0 `rows` there is no sheet to paste into. The others are the words of a specification."""
    return export_reported(report_to_export(opened), rows, lowest, highest, opened.progress)


def report_to_export(opened: Opened) -> Reported:
    """Refuses a model."""
    if stored.is_model(opened):
        raise ChemometricsError(f"{opened.package.name} is an exported model already. Export its report.")
    return model_of_report(opened)


def export_reported(
    reported: Reported,
    rows: int | None,
    lowest: Sequence[str],
    highest: Sequence[str],
    progress: Progress = silent,
) -> Export:
    """The same, of a report that has been calculated."""
    task = reported.model.task
    model = replace(reported.model, specification=specified(task.predictor, None, lowest, highest))
    cautions = cautions_of(reported.outcome, task)
    if rows and not task.has_formulas:
        raise ChemometricsError(f"{cautions[FORMULAS]} Leave --rows out.")
    progress("Writing the model")
    card = card_of(reported.draft, reported.outcome, task, model.specification)
    return written(model, card, rows, [*model.decision, *model.remarks, *cautions.values()])


def written(model: Model, card: Lines, rows: int | None, notes: Sequence[str]) -> Export:
    """The model's file, with room for `rows` samples, or for as many as is usual."""
    width = model.task.width
    most = min(MOST_ROWS, _MOST_CELLS // width)
    if rows is None:
        rows = min(USUAL_ROWS, max(_USUAL_CELLS // width, 1)) if model.task.has_formulas else 0
    if not 0 <= rows <= most:
        raise ChemometricsError(
            f"--rows is from 0 to {most:,} for this model. For more, use chemometrics predict."
        )
    content, fingerprint = write_model(model, card, rows)
    limits = [f"{SPECIFICATION}: {model.specification.text}."] if model.specification else []
    room = f"Its sheet takes {counted(rows, 'sample')} at a time." if rows else "It serves predict alone."
    notes = [*notes, *limits, f"The model's fingerprint is {fingerprint}. {room}"]
    return Export(content, notes, is_sound=model.answer is not Answer.NO)


def _check_spectrum(samples: Samples) -> Floats:
    """A blend of all the samples, so that it is none of them; uneven, so that its scores are not 0."""
    raw = samples.raw[samples.calibration_rows]
    ranks = 1.0 + np.argsort(np.argsort(np.nanmean(raw, axis=1)))
    weights = np.where(np.isnan(raw), 0.0, ranks[:, None])
    blend = np.nansum(raw * weights, axis=0) / weights.sum(axis=0)
    return np.nan_to_num(samples.variables.spread(blend))


def export_values(opened: Opened) -> Export:
    """Any workbook, with values in place of the formulas that need the add-in."""
    is_report = opened.find(INFO) is not None and opened.find("Settings") is not None
    typed_over = is_report and is_typed_over(opened, read_info(opened)[1])
    if typed_over and not has_live_check(opened):
        raise ChemometricsError(
            f"The Check of {opened.package.name} was itself typed over: undo that, or press Refresh."
        )
    content, notes, failures = values_copy.with_values(opened, TYPED_OVER if typed_over else "")
    if typed_over:
        notes.append(f"Check is not OK: {TYPED_OVER}")
    return Export(content, notes, is_sound=not typed_over, failures=failures)
