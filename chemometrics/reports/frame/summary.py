"""The Summary sheet, down to its charts."""

import math
from dataclasses import replace

from chemometrics.reports.frame.check import IF_OK, IF_WHOLE, Watched
from chemometrics.reports.frame.settling import Settled
from chemometrics.reports.layout import style
from chemometrics.reports.layout.block import Block
from chemometrics.reports.layout.book import DECISION, Book
from chemometrics.reports.layout.page import Page
from chemometrics.sheet.studies import SummaryRows
from chemometrics.spectra.recipe import STEPS
from chemometrics.studies.decision import Answer
from chemometrics.studies.declared.forms import Repeated
from chemometrics.studies.tables import Headline

_SHOWN_FINDINGS = 5
ANSWER_LOOKS = {Answer.NO: style.FLAGGED, Answer.UNSURE: style.DOUBTED, Answer.YES: style.ACCEPTED}


def fill_summary(book: Book, page: Page, settled: Settled, details: Block, findings: Block | None) -> Watched:
    """`details` is the table of StudySummary, and `findings` that of StudyDecision."""
    page.prints_on_one_page = True
    decision = None
    results = []
    if findings is not None:
        decision = _add_decision(page, settled, findings)
        results += _add_findings(page, findings)
    page.flag(page.sentence("Check", "Checked", name="Check", apart=findings is None), 'LEFT({cell},2)<>"OK"')
    _add_settings(book, page, settled)
    page.note("Results", look="heading")
    rows = SummaryRows(settled.outcome)
    figures = []
    for row, headline in zip(rows.headlines, settled.outcome.tables.all_headlines, strict=True):
        value = IF_OK.format(details.cell(row, 1))
        cell = page.result(headline.label, value, details.cell(row, 2), number_format=_digits(headline))
        figures.append(cell)
        if headline.is_alarm:
            page.flag(cell, "N({cell})>0")
    results.append(_down_from(figures))
    if findings is None:
        verdicts: list[Block] = []
        for row in rows.verdicts:
            label = "" if verdicts else "Verdict"
            verdicts.append(page.sentence(label, IF_OK.format(details.cell(row, 1)), apart=not verdicts))
        results.append(_down_from(verdicts))
    return Watched(results, decision)


def _down_from(cells: list[Block]) -> Block:
    return replace(cells[0], rows=len(cells))


def colour_by_answer(page: Page, block: Block, cell: str, *, with_yes: bool) -> None:
    """Red, amber or green, by how the `cell` begins."""
    for answer, look in ANSWER_LOOKS.items():
        if with_yes or answer is not Answer.YES:
            word = f"{answer.value}."
            page.flag(block, f'LEFT({cell}&".",{len(word)})="{word}"', look)


def _add_decision(page: Page, settled: Settled, findings: Block) -> Block:
    question = settled.draft.kind.question
    assert question is not None
    page.note(question.text, look="heading")
    text = f'{findings.cell(0, 0)}&". "&{findings.cell(0, 2)}'
    cell = page.sentence(DECISION, IF_WHOLE.format(text), name=DECISION, apart=False, look="decision")
    colour_by_answer(page, cell, 'IF(LEFT(Check,2)="OK",{cell},"")', with_yes=True)
    return cell


def _add_findings(page: Page, findings: Block) -> list[Block]:
    """The first few, each with its answer as its label."""
    labels = []
    sentences = []
    for row in range(1, _SHOWN_FINDINGS + 1):
        answer, _, finding, action = (findings.cell(row, column) for column in range(findings.columns))
        label = f'IFERROR(IF({answer}&""="{Answer.YES.value}","Note",{answer}&""),"")'
        text = f'IFERROR(TRIM({finding}&" "&{action}),"")'
        if row == _SHOWN_FINDINGS:
            text += f'&IFERROR(IF(LEN({findings.cell(row + 1)})>0," The Findings sheet has more.",""),"")'
        label_cell, sentence = page.sentence_with_live_label(IF_OK.format(label), IF_OK.format(text))
        labels.append(label_cell)
        sentences.append(sentence)
    colour_by_answer(page, _down_from(labels), "{cell}", with_yes=False)
    return [_down_from(labels), _down_from(sentences)]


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
