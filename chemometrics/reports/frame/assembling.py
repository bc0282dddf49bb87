"""Putting a report's sheets together."""

import json
from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
from typing import Any

from chemometrics.core.labels import label_text
from chemometrics.reports.frame import check, columns_sheet, data_sheet
from chemometrics.reports.frame.drawing import Charts, Frame, Sheets
from chemometrics.reports.frame.settling import Settled
from chemometrics.reports.frame.summary import colour_by_answer, fill_summary
from chemometrics.reports.layout import style
from chemometrics.reports.layout.block import Block
from chemometrics.reports.layout.book import Book
from chemometrics.reports.layout.charts import Chart
from chemometrics.reports.layout.page import Content, Page
from chemometrics.sheet import studies
from chemometrics.sheet.results import Table, to_rows
from chemometrics.studies.models import wording
from chemometrics.studies.models.screening import Flag
from chemometrics.studies.tables import Column, Columns, Holds

FORMAT = 3
INFO = "ReportInfo"
SOURCE = "Source"
_SENTENCE_WIDTH = 60
_VERDICT_WIDTH = 34
_WORDS_WIDTH = 22
_MOST_FINDINGS = 60


@dataclass(frozen=True)
class _Part:
    """The table of one Study function."""

    name: str  # of its sheet, and of the function after "Study"
    title: str
    columns: Columns
    rows: Sequence[Sequence[Any]]  # as the function gives them
    height: int  # to allow for

    @staticmethod
    def of(name: str, title: str, columns: Columns, table: Table, room: int) -> "_Part":
        rows = to_rows(table)
        return _Part(name, title, columns, rows, max(room, len(rows) - 1))

    def blocks(self, table: Block) -> dict[Column, Block]:
        return {column: table.column(place) for place, column in enumerate(self.columns)}


def add_report(book: Book, settled: Settled, sheets: Sheets) -> None:
    """All the sheets, with the names that they and the user's own formulas need."""
    draft = settled.draft
    tables = settled.outcome.tables
    summary = book.page("Summary", draft.kind.title, draft.kind.note)
    setting_names = {setting.name for setting in settled.cells}
    for name in tables.data:
        if name not in setting_names:
            book.formulas[name] = _call("Data", settled, f'"{name}",')

    findings = _add_findings(book, settled)
    parts = _parts(settled)
    plots = _Part.of(
        "Plots",
        "Helper cells of the charts",
        tables.plots,
        studies.drawn_table(tables.plots, "plots"),
        settled.room.samples,
    )
    # The charts stand above the tables that they draw, so they are counted before those have a place.
    blocks: dict[Column, Block] = {}
    for part in (*parts, plots):
        blocks |= part.blocks(Block("", 0, 0, part.height, len(part.columns)))
    frame = Frame(draft, settled.room, tables.drawn, blocks)
    counted = _charts_by_sheet(sheets.charts(frame))
    pages = {}
    anchors = [] if findings is None else [findings.with_header.cell(0)]
    for part in parts:
        pages[part.name] = page = _checked_page(book, part.name, part.title)
        page.room_for_charts(len(counted[part.name]))
        blocks |= _add_table(page, part, settled)
        anchors.append(blocks[part.columns[0]].with_header.cell(0))
    details = _add_details(book, settled)
    anchors.append(details.with_header.cell(0))
    page = book.page(plots.name, plots.title, "A point that is not to be drawn is #N/A, in white.", last=True)
    blocks |= _add_table(page, plots, settled)

    shown = fill_summary(book, summary, settled, details, findings)
    charts = sheets.charts(frame)
    summary.room_for_charts(len(charts.summary))
    for chart in charts.summary:
        summary.chart(chart)
    for name, page in pages.items():
        for chart in _charts_by_sheet(charts)[name]:
            page.chart(chart)
    data = sheets.add_data(book, draft, settled.room.samples)
    columns_sheet.add_columns(book, draft)
    book.page(SOURCE, "How this report began", *draft.notes, *draft.details, last=True)
    watched = replace(shown, results=[*shown.results, *anchors])
    checks = check.add_checks(
        book, data, details.cell(0, 1), charts.off_chart, watched, allows_words=draft.kind.may_hold_words
    )
    _add_info(book, checks, settled)


def _charts_by_sheet(charts: Charts) -> dict[str, Sequence[Chart]]:
    return {
        "Samples": charts.samples,
        "Components": charts.components,
        "Members": charts.members,
        "Variables": charts.variables,
    }


def _call(function: str, settled: Settled, after_table: str = "") -> str:
    kind = settled.draft.kind.name
    room = ",".join(map(str, astuple(settled.room)))
    return f'Study{function}("{kind}",DataTable,{after_table}Settings,,{{{room}}},Place,{columns_sheet.NAME})'


def _parts(settled: Settled) -> list[_Part]:
    tables = settled.outcome.tables
    room = settled.room
    samples = studies.samples_table(tables.samples, room.samples)
    parts = [_Part.of("Samples", "A row for each row of Data", tables.samples, samples, room.samples)]
    for name, title, columns, height in (
        ("Components", "Each number of components", tables.components, room.components + 1),
        ("Members", "The models whose mean is the prediction", tables.members, 0),
        ("Variables", "Each variable", tables.variables, room.variables),
    ):
        if columns:
            parts.append(_Part.of(name, title, columns, studies.drawn_table(columns, name), height))
    return parts


def _add_table(page: Page, part: _Part, settled: Settled) -> dict[Column, Block]:
    blocks = part.blocks(page.known_table(_call(part.name, settled), part.rows, part.height))
    for column, block in blocks.items():
        if column.holds is Holds.FLAGS:
            for flag in (Flag.OUTLIER, Flag.NO_RESULT):
                # Calc compares an add-in's text rightly only once it is joined to another.
                page.flag(block, f'{{cell}}&""="{flag.value}"')
        if column.holds is Holds.VERDICTS:
            page.flag(block, wording.is_warning("{cell}"))
            page.widths[block.left] = _VERDICT_WIDTH
        if column.holds is Holds.WORDS:
            page.widths[block.left] = _WORDS_WIDTH
        if column.holds is Holds.SIGNALS:
            page.flag(block, "LEN({cell})>1")
        if column.holds in (Holds.REASONS, Holds.SIGNALS):
            page.widths[block.left] = _SENTENCE_WIDTH
    return blocks


def _add_findings(book: Book, settled: Settled) -> Block | None:
    decision = settled.outcome.decision
    if decision is None:
        return None
    page = _checked_page(book, "Findings", "The decision, and every finding", columns=3)
    rows = to_rows(studies.decision_table(decision))
    findings = page.known_table(_call("Decision", settled), rows, _MOST_FINDINGS)
    colour_by_answer(page, findings.column(0), "{cell}", with_yes=False)
    page.tall_rows = range(findings.top, findings.top + min(len(rows) + 5, findings.rows))
    page.widths = {1: 20, 2: 62, 3: 62}
    return findings


def _add_details(book: Book, settled: Settled) -> Block:
    page = _checked_page(book, "Details", "The figures of the summary, and the small tables")
    rows = studies.SummaryRows(settled.outcome)
    header_rows = tuple(1 + row for row in rows.section_headers)
    details = page.known_table(_call("Summary", settled), to_rows(rows.table), header_rows=header_rows)
    page.tall_rows = [details.top + row for row in (0, *rows.verdicts)]
    page.widths = {1: 50, 2: 52}
    return details


def _checked_page(book: Book, name: str, title: str, columns: int = style.SENTENCE_COLUMNS) -> Page:
    page = book.page(name, title)
    page.sentence_columns = columns
    page.flag(page.sentence("Check", "Checked", apart=False), 'LEFT({cell},2)<>"OK"')
    return page


def _add_info(book: Book, checks: Page, settled: Settled) -> None:
    """What a refresh needs, and cannot see in the sheets."""
    info = {
        "format": FORMAT,
        "kind": settled.draft.kind.name,
        "responses": list(map(label_text, settled.draft.responses)),
        "origin": settled.draft.origin,
        "room": astuple(settled.room),
        "charts": book.chart_count,
        "names": sorted([*book.names, *book.formulas, INFO]),
    }
    checks.note("For Refresh", look="heading")
    # A cell holds 32,767 letters, and a line of the footprint is far shorter.
    lines = [json.dumps(info)]
    for name, areas in book.footprint().items():
        if name not in (data_sheet.SHEET, SOURCE, check.SHEET):
            lines.append(json.dumps([name, areas]))
    block = book.names[INFO] = Block(check.SHEET, checks.rows, 0, len(lines))
    checks.contents += [Content(block.row(row), "hint", [[line]]) for row, line in enumerate(lines)]
