"""From a user's table and request, or from a draft, to a finished workbook."""

from dataclasses import dataclass, replace
from importlib import import_module

from chemometrics.core.progress import Progress, silent
from chemometrics.files.table import Table
from chemometrics.reports.frame.assembling import add_report
from chemometrics.reports.frame.drawing import Sheets
from chemometrics.reports.frame.settling import settle
from chemometrics.reports.layout.book import DECISION, Book, Built
from chemometrics.reports.selection.draft import Draft
from chemometrics.reports.selection.request import Picker, Request
from chemometrics.reports.selection.units import with_units


@dataclass(frozen=True)
class Report:
    """A finished workbook."""

    built: Built
    notes: list[str]  # what was read, and what was done with it

    @property
    def told(self) -> list[str]:
        """What a button says: the notes, and any decision."""
        return [*self.notes, f"{DECISION}: {self.built.decision}"] if self.built.decision else self.notes


def sheets_of(study: str) -> Sheets:
    """How the report of this study is made."""
    return import_module(f"{__package__}.kinds.{study}").SHEETS


def draft_of(table: Table, request: Request) -> Draft:
    """The columns, roles and settings that the request picks. Its notes say what became of the rest."""
    picker = Picker(table, request)
    draft = sheets_of(request.kind.study).select(picker, request)
    draft = replace(
        draft,
        settings=request.settings | draft.settings,
        notes=table.notes + picker.notes,
        details=table.details,
    )
    return with_units(draft, table, picker.ignored)


def make_report(table: Table, request: Request, progress: Progress = silent) -> Report:
    """The report of a user's table."""
    return build_report(draft_of(table, request), progress)


def build_report(draft: Draft, progress: Progress = silent) -> Report:
    """The workbook of a draft."""
    book = Book(f"{draft.kind.name} report")
    progress("Calculating the study")
    add_draft(book, draft)
    return Report(book.build(progress), list(draft.notes))


def add_draft(book: Book, draft: Draft) -> None:
    """The sheets of its report, in a workbook that may have others."""
    add_report(book, settle(draft), sheets_of(draft.kind.study_for(draft.responses)))
