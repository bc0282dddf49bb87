"""`chemometrics import`, `refresh` and `export`, with choosers and questions in place of their arguments."""

import argparse
import re
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from chemometrics.commands import _files, report
from chemometrics.commands._buttons.dialogue import (
    LONGEST_QUESTION,
    Asking,
    Parser,
    chosen_with_lab_sheet,
    deliver,
    with_decimal_point,
)
from chemometrics.core.errors import ChemometricsError
from chemometrics.files.reading import read
from chemometrics.handover import exporting
from chemometrics.hosts.buttons import Step, Steps
from chemometrics.hosts.workbook import reader
from chemometrics.hosts.workbook.calculation import MAX_UNPACKED_BYTES
from chemometrics.reports.making import Report
from chemometrics.reports.plain_table import as_workbook
from chemometrics.reports.reopening.opened import Opened
from chemometrics.reports.reopening.refreshing import refreshed, reopen
from chemometrics.studies.models.predictor import ResponsePredictor
from chemometrics.xlsx.package import Package

Made = TypeVar("Made")


def import_spectra() -> Steps:
    paths = yield from chosen_with_lab_sheet("the data")
    table = yield from _with_options(
        Parser(), "--samples-in-columns", lambda options: read(paths, _files.reading(options))
    )
    yield from deliver("The table", "imported", as_workbook(table), table.notes)


def refresh() -> Steps:
    opened = yield from _active_workbook()
    reopened = reopen(opened)
    if (
        yield Step("confirm", "Add samples from further files?\n\nNo rebuilds the report from its own data.")
    ):
        paths = yield from chosen_with_lab_sheet("the data")

        def with_files(options: argparse.Namespace) -> Report:
            more = read(paths, report.reading_for(reopened.draft.kind, options))
            return refreshed(reopened, more, options.role, options.resample)

        parser = Parser()
        parser.add_argument("--role", type=str.casefold)
        made = yield from _with_options(parser, "--role exclude", with_files)
    else:
        made = refreshed(reopened)
    name = re.sub(r"( refreshed \d+)?$", " refreshed", _stem(opened), count=1)
    notes = [*made.told, f"{opened.package.name} is left as it was."]
    yield from deliver("The new report", name, made.built.content, notes, made.built.calculation.failures)


def export_model() -> Steps:
    opened = yield from _active_workbook()
    reported = exporting.report_to_export(opened)
    predictor = reported.model.task.predictor
    limits: dict[str, list[str]] = {"lowest": [], "highest": []}
    question = "Should the model judge its results against specification limits?"
    if isinstance(predictor, ResponsePredictor) and (yield Step("confirm", question)):
        for name in predictor.outputs:
            for side, words in limits.items():
                answer = yield Step("ask", f"What is the {side} {name} that conforms? Leave empty for none.")
                words.append(f"{name}={with_decimal_point(answer.strip())}")
    made = exporting.export_reported(reported, None, limits["lowest"], limits["highest"])
    yield from deliver("The model", f"{_stem(opened)} model", made.content, made.notes, made.failures)


def export_values() -> Steps:
    opened = yield from _active_workbook()
    made = exporting.export_values(opened)
    # Excel refuses a file whose name belies its kind.
    suffix = next(iter(re.findall(r"\.(?:xlsm|xltx|xltm)$", opened.package.name.lower())), ".xlsx")
    yield from deliver("The copy", f"{_stem(opened)} values", made.content, made.notes, made.failures, suffix)


def _stem(opened: Opened) -> str:
    return Path(opened.package.name).stem


def _active_workbook() -> Asking[Opened]:
    """As the user sees it, and under the name that they know."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        yield Step("copy", folder)
        copy = max(Path(folder).iterdir(), key=lambda path: path.stat().st_size)  # not a lock file
        if copy.suffix.lower() in (".xlsb", ".csv", ".txt", ".ods"):
            raise ChemometricsError(f"{copy.name} is not in the .xlsx format. Save it as .xlsx first.")
        package = Package(copy.read_bytes(), copy.name, MAX_UNPACKED_BYTES)
    return Opened(package, reader.read(package))


def _with_options(parser: Parser, example: str, make: Callable[[argparse.Namespace], Made]) -> Asking[Made]:
    """Asks again while a refusal names an option, so that the files need not be chosen anew."""
    _files.add_reading(parser)
    question = f"Any options, such as: {example} --match Sample\n\nIf unsure, leave this empty."
    refused = None
    while True:
        answer = (yield Step("ask", question)).strip()
        try:
            return make(parser.typed(answer))
        except ChemometricsError as error:
            if answer == refused or "--" not in str(error):
                raise
            refused, question = answer, f"{str(error)[-LONGEST_QUESTION:]}\n\nType all the options to use:"
