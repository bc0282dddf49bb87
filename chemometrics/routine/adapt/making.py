"""From a model and the standards' files to the new model's file."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_text
from chemometrics.core.progress import Progress, silent
from chemometrics.files.listing import Listing
from chemometrics.files.table import Reading
from chemometrics.handover import card, stored
from chemometrics.handover.card import six_digits
from chemometrics.handover.exporting import Export, written
from chemometrics.handover.numbers import Lines
from chemometrics.handover.specification import SPECIFICATION
from chemometrics.reports.layout.book import DECISION
from chemometrics.routine.adapt.findings import decision_of
from chemometrics.routine.adapt.result import Adapted, AdaptedResponse, adapt
from chemometrics.routine.adapt.standards import read_standards
from chemometrics.routine.check.compared import is_log
from chemometrics.routine.loading import Loaded
from chemometrics.routine.measured import read_part
from chemometrics.spectra.recipe import step_named
from chemometrics.studies.decision import Answer, Decision, told_findings


def adapted_from_files(
    loaded: Loaded,
    files: Listing,
    primary_files: Listing | None,
    reading: Reading,
    headings: Sequence[str] = (),
    *,
    has_slope: bool = False,
    progress: Progress = silent,
) -> Adapted:
    """`files` are the new instrument's."""
    if path := next(filter(is_log, files), None):
        raise ChemometricsError(f"{path.name} is a log, which holds no spectra. Give the standards' files.")
    second = read_part(loaded, files, reading, progress)
    first = read_part(loaded, primary_files, reading, progress) if primary_files else None
    by_order = reading.match == "order"
    with np.errstate(all="ignore"):
        standards = read_standards(
            loaded.model, second, first, headings, by_order=by_order, resample=reading.resample
        )
        return adapt(loaded.model, standards, has_slope=has_slope)


def new_model(loaded: Loaded, adapted: Adapted, rows: int | None = None) -> Export:
    """Its file, with room for `rows` samples on its sheet."""
    decision = decision_of(adapted)
    predictor = replace(adapted.predictor, is_unfit=decision.answer is Answer.NO)
    usual = np.zeros(len(predictor.variables))
    secondary = adapted.standards.secondary
    usual[predictor.used] = np.average(secondary, axis=0, weights=np.arange(1, len(secondary) + 1))
    band = loaded.model.band
    if band is not None and adapted.on_primary is None:  # its samples are drawn as they are measured
        band = np.array([predictor.as_modelled(secondary).mean(axis=0), band[1]])
    model = replace(
        loaded.model,
        task=stored.task_of(predictor),
        usual=usual,
        answer=decision.answer,
        decision=card.decision_texts(decision),
        remarks=(),
        errors=[response.stated for response in adapted.responses],
        band=band,
    )
    notes = [
        loaded.introduction,
        *adapted.standards.notes,
        _what_was_done(adapted),
        *(f"{response.name}: {_account(response)}." for response in adapted.responses),
        f"{DECISION}: {decision.text}",
        *(f"  {label}: {text}" for label, text in told_findings(decision)),
    ]
    if rows is None and not _has_formulas(model):
        rows = 0
    return written(model, _card(loaded, adapted, decision), rows, notes)


def _has_formulas(model: stored.Model) -> bool:
    return all(step_named(name).formulas for name in model.task.predictor.recipe.steps)


def _what_was_done(adapted: Adapted) -> str:
    done = []
    if adapted.standards.start.variables != adapted.parent.task.predictor.variables:
        done.append("resampling")
    if adapted.on_primary:
        done.append("piecewise direct standardisation")
    if any(response.has_references for response in adapted.responses):
        done.append(
            "a correction of the slope and the bias" if adapted.has_slope else "a correction of the bias"
        )
    return f"Adapted by {' and '.join(done)}, from {counted(adapted.standards.count, 'standard')}."


def _account(response: AdaptedResponse) -> str:
    against = "the references" if response.has_references else "the first instrument"
    before = float(np.sqrt(np.mean(response.before**2)))
    words = (
        f"the standards differ from {against} by {response.errors.rmse:.3g} when left out, and by "
        f"{before:.3g} before"
    )
    if not response.has_references:
        return words
    times = f"{response.slope:.6g} times " if response.slope != 1 else ""
    sign = "less" if response.offset < 0 else "plus"
    return f"{words}; the result is {times}the old one {sign} {abs(response.offset):.6g}"


def _card(loaded: Loaded, adapted: Adapted, decision: Decision) -> Lines:
    variables = adapted.predictor.variables
    specification = loaded.model.specification
    lines: Lines = [
        *card.decision_lines(decision),
        ["Parent", f"{loaded.path.name}, fingerprint {loaded.fingerprint}"],
        ["What was done", _what_was_done(adapted)],
        [
            "Axis",
            f"{len(variables):,} variables, from {label_text(variables[0])} to {label_text(variables[-1])}",
        ],
        *([[SPECIFICATION, specification.text]] if specification else []),
        [],
        ["Validation, by leaving standards out"],
    ]
    for response in adapted.responses:
        lines.append([card.STATED_ERROR, six_digits(response.stated.error), response.name])
        lines.append(["Intervals widened by", six_digits(response.widening), response.name])
        lines.append([f"Correction of {response.name}", f"{_account(response).capitalize()}."])
    parents = [line for line in loaded.card if line[:1] != [SPECIFICATION]]
    if parents[0][0] == DECISION:  # lest it be taken for this model's
        parents = parents[parents.index([]) + 1 :]
    return [*lines, *card.limit_lines(adapted.predictor), [], ["The parent's own card"], *parents]
