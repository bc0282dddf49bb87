"""`chemometrics report` for the selected cells, with questions in place of its options."""

from typing import Any

from chemometrics.commands import _files, report
from chemometrics.commands._buttons.dialogue import Parser, deliver, with_decimal_point
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import AS_REPORTED
from chemometrics.files.columns import as_table
from chemometrics.files.formats.sheets import as_rows
from chemometrics.files.reading import account
from chemometrics.files.table import Choice, Reading, Table, listed
from chemometrics.hosts.buttons import Step, Steps
from chemometrics.reports.making import Report, make_report
from chemometrics.studies.declared.forms import Kind
from chemometrics.studies.declared.values import Number


def report_of_selection(kind: Kind) -> Steps:
    """Ask for each option that has a question, and then for any others."""
    cells = yield Step("selection")
    column_names = _column_names(cells)
    words = []
    for option in kind.options:
        if not option.question:
            continue
        takes_number = isinstance(option.values, Number)
        question = option.question if takes_number else option.question + column_names
        answer = (yield Step("ask", question)).strip()
        if takes_number:
            answer = with_decimal_point(answer)
        if answer:
            words.append(f"{option.flag}={answer}")
    question = f"Any further options, such as: {kind.button.example}\n\nIf unsure, leave this empty."
    further = (yield Step("ask", question)).strip()

    parser = Parser()
    report.add_options(parser, kind)
    while True:
        options = parser.typed(further, words, kind=kind.name, samples_in_columns=False)
        try:
            table = _table(cells, _files.reading(options))
            table.notes = [f"Read the selected cells: {account(table)}"]
            made = make_report(table, report.request(options))
            break
        except Choice as choice:
            answer = (yield Step("ask", f"{choice}\n\nType one of those options:")).strip()
            if not answer:
                raise
            further += f" {answer}" if answer.startswith("--") else f" {choice.flag} {answer}"
    yield from opened(made, f"{kind.name} report")


def opened(made: Report, name: str) -> Steps:
    """Save and open a finished report."""
    yield from deliver("The report", name, made.built.content, made.told, made.built.calculation.failures)


def _column_names(cells: list[list[Any]]) -> str:
    try:
        columns = _table(cells, Reading(samples_in_columns=False, censored="limit", percent="number")).columns
    except ChemometricsError:  # an option may yet settle it
        return ""
    titles = [
        column.title
        for column in columns
        if isinstance(column.name, str) and not column.title.endswith(AS_REPORTED)
    ]
    return f"\n\nThe columns: {listed(titles, 10)}"


def _table(cells: list[list[Any]], reading: Reading) -> Table:
    try:
        return as_table(reading.within_lines(as_rows(cells)), "Sample", reading)
    except Choice:
        raise
    except ChemometricsError as error:
        raise ChemometricsError(f"The selection: {error}") from None
