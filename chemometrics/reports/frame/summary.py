"""The Summary sheet, down to its charts."""

import math

from chemometrics.reports.frame.check import IF_OK
from chemometrics.reports.frame.settling import Settled
from chemometrics.reports.layout import style
from chemometrics.reports.layout.block import Block
from chemometrics.reports.layout.book import Book
from chemometrics.reports.layout.page import Page
from chemometrics.sheet.studies import SummaryRows
from chemometrics.spectra.recipe import STEPS
from chemometrics.studies.declared.forms import Repeated
from chemometrics.studies.tables import Headline


def fill_summary(book: Book, page: Page, settled: Settled, details: Block) -> None:
    """`details` is the table of StudySummary."""
    page.prints_on_one_page = True
    banner = page.sentence("Check", "Checked", name="Check")
    page.flag(banner, 'LEFT({cell},2)<>"OK"')
    page.flag(banner, 'LEFT({cell},2)="OK"', style.ACCEPTED)
    _add_settings(book, page, settled)
    page.note("Results", look="heading")
    rows = SummaryRows(settled.outcome)
    for row, headline in zip(rows.headlines, settled.outcome.tables.headlines, strict=True):
        value = IF_OK.format(details.cell(row, 1))
        cell = page.result(headline.label, value, details.cell(row, 2), number_format=_digits(headline))
        if headline.is_alarm:
            page.flag(cell, "N({cell})>0")
    for row in rows.verdicts:
        is_first = row == rows.verdicts[0]
        page.sentence("Verdict" if is_first else "", IF_OK.format(details.cell(row, 1)), apart=is_first)


def _add_settings(book: Book, page: Page, settled: Settled) -> None:
    """Defines Settings, the labels with their values, and each setting's own name."""
    steps = ", ".join(STEPS)
    cells = []
    for setting in settled.cells:
        cell = page.setting(
            setting.label,
            settled.draft.settings[setting.label],
            "",
            setting.hint.format(most=settled.room.components, steps=steps),
            choices=setting.suggestions or setting.values.words,
            as_text=setting.is_text,
        )
        cells.append(cell)
        if setting.name:
            is_repeated = setting.repeated is not Repeated.NEVER
            first = book.names.get(setting.name, cell) if is_repeated else cell
            book.names[setting.name] = Block(page.name, first.top, first.left, cell.top - first.top + 1)
    book.names["Settings"] = Block(page.name, cells[0].top, 0, len(cells), 2)


def _digits(headline: Headline) -> str:
    value = headline.value
    if isinstance(value, int | str) or math.isnan(value) or value == 0:
        return "General"
    return style.decimal_format([float(value)], more=int(headline.needs_more_digits))
