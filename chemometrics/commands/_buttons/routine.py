"""`chemometrics predict`, `check` and `adapt`, with choosers and questions in place of their arguments."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from chemometrics.commands import _files
from chemometrics.commands._buttons.dialogue import (
    LONGEST_QUESTION,
    Asking,
    Parser,
    chosen_names,
    chosen_with_lab_sheet,
    deliver,
    unused_path,
)
from chemometrics.commands._buttons.recent import Recent
from chemometrics.core.errors import ChemometricsError
from chemometrics.files.listing import expand
from chemometrics.hosts.buttons import Step, Steps
from chemometrics.routine.adapt import findings as adapt_findings
from chemometrics.routine.adapt.choosing import USUAL_COUNT, choose_standards
from chemometrics.routine.adapt.making import adapted_from_files, new_model
from chemometrics.routine.adapt.result import Adapted
from chemometrics.routine.check import book
from chemometrics.routine.check.findings import decision_of
from chemometrics.routine.check.result import check
from chemometrics.routine.loading import Loaded, load
from chemometrics.routine.log.adding import add_to_log
from chemometrics.routine.predicting import run_predictions

Made = TypeVar("Made")

_YES_OR_NO = {
    "--resample": "The files have other wavelengths than the model. Interpolate them?\n\nThat does not allow "
    "for another instrument: Adapt Model does.",
    "--match order": "The names of the samples do not match. Are they in the same order in both files?",
}


def predict_files() -> Steps:
    home = Path((yield Step("home")))
    recent = Recent.read(home)
    if not (recent.is_whole and (yield Step("confirm", f"Predict as last time?\n\n{recent.text}"))):
        model = yield from _model_path(recent)
        files = yield from chosen_names("the samples")
        recent = Recent(str(model), files, (yield from _log_path(recent, model)))
    loaded = load(Path(recent.model))
    log = Path(recent.log) if recent.log else None
    listing = expand(recent.files)
    run = yield from _settled(lambda options: run_predictions(loaded, listing, _files.reading(options), log))
    logged = [add_to_log(log, loaded, run.predictions).note] if log else []
    recent.write(home)
    yield from deliver("The table", f"{loaded.path.stem} results", run.as_workbook(), [*run.notes, *logged])


def check_model() -> Steps:
    recent = Recent.read(Path((yield Step("home"))))
    loaded = load((yield from _model_path(recent)))
    if (yield Step("confirm", "Are the references typed in a log, and saved?\n\nNo lets you choose files.")):
        listing = expand([(yield from _remembered(recent.log, "log"))])
    else:
        listing = yield from chosen_with_lab_sheet("the samples")
    checked = yield from _settled(lambda options: check(loaded, listing, _files.reading(options), options.y))
    decision = decision_of(checked)
    content = book.as_workbook(checked, decision)
    yield from deliver("The check", f"{loaded.path.stem} check", content, book.told(checked, decision))


def adapt_model() -> Steps:
    loaded = yield from _model()
    listing = yield from chosen_with_lab_sheet("the standards on the new instrument")
    primary = None
    if (yield Step("confirm", "Were the same samples also measured on the first instrument?")):
        primary = expand((yield from chosen_names("the standards on the first instrument")))

    def adapted_with(options: argparse.Namespace, *, has_slope: bool = False) -> Adapted:
        reading = _files.reading(options)
        return adapted_from_files(loaded, listing, primary, reading, options.y, has_slope=has_slope)

    options, adapted = yield from _settled(lambda options: (options, adapted_with(options)))
    slopes = " ".join(finding.sentence for finding in adapt_findings.wrong_slopes(adapted))
    if slopes and (yield Step("confirm", f"{slopes} Correct the slope as well as the bias?")):
        adapted = adapted_with(options, has_slope=True)
    made = new_model(loaded, adapted)
    yield from deliver("The new model", f"{loaded.path.stem} adapted", made.content, made.notes)


def standards() -> Steps:
    loaded = yield from _model()
    listing = expand((yield from chosen_names("the samples on the first instrument")))
    answer = (yield Step("ask", f"How many standards? Leave this empty for {USUAL_COUNT}.")).strip()
    try:
        count = _files.count(answer) if answer else USUAL_COUNT
    except argparse.ArgumentTypeError:
        raise ChemometricsError(f'The number of standards must be 1 or more; it is "{answer}".') from None
    names = yield from _settled(
        lambda options: choose_standards(loaded, listing, _files.reading(options), count)
    )
    yield Step("say", "\n".join(["Take these as standards, the most telling first:", *names]))


def _model() -> Asking[Loaded]:
    recent = Recent.read(Path((yield Step("home"))))
    return load((yield from _model_path(recent)))


def _model_path(recent: Recent) -> Asking[Path]:
    return Path((yield from _remembered(recent.model, "model")))


def _remembered(path: str, what: str) -> Asking[str]:
    if Path(path).is_file() and (yield Step("confirm", f"Use this {what}?\n\n{path}")):
        return path
    paths: list[str] = (yield Step("files", f"The {what}")).splitlines()
    if len(paths) > 1:
        raise ChemometricsError(f"Choose one file as the {what}; you chose {len(paths)}.")
    return paths[0]


def _log_path(recent: Recent, model: Path) -> Asking[str]:
    if not (yield Step("confirm", "Keep the results in a log as well?")):
        return ""
    if (yield Step("confirm", "Is there a log already?\n\nNo starts one.")):
        return (yield from _remembered(recent.log, "log"))
    return str((yield from unused_path(f"{model.stem} log")))


def _settled(make: Callable[[argparse.Namespace], Made]) -> Asking[Made]:
    """Asks only about what a refusal names, and about each thing once."""
    parser = Parser()
    _files.add_reading(parser)
    _files.add_references(parser)
    words: list[str] = []
    typed = ""
    while True:
        try:
            return make(parser.typed(typed, words))
        except ChemometricsError as error:
            refusal = str(error)
            flag = next((flag for flag in _YES_OR_NO if flag in refusal), None)
            if flag:
                if flag.split()[0] in words or not (yield Step("confirm", _YES_OR_NO[flag])):
                    raise
                words += flag.split()
            elif "--y" in refusal:
                question = "Type the heading of the references' column. Separate several with semicolons."
                answer = yield Step("ask", f"{refusal[-LONGEST_QUESTION:]}\n\n{question}")
                if "--y" in words or not answer.strip():
                    raise
                words += ["--y", *map(str.strip, answer.split(";"))]
            elif "--" in refusal:
                answer = yield Step("ask", f"{refusal[-LONGEST_QUESTION:]}\n\nType the options to use:")
                if answer.strip() in ("", typed):
                    raise
                typed = answer.strip()
            else:
                raise
