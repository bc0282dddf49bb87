"""Check, and what it finds with the spreadsheet's own functions, so that it speaks without the add-in too."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from chemometrics.reports.layout.block import Block
from chemometrics.reports.layout.book import Book
from chemometrics.reports.layout.page import Page
from chemometrics.studies.declared.roles import EXCLUDE

SHEET = "Checks"
# Check looks at the results, so they cannot look at Check: they follow the steps before it.
IF_OK = 'IF(LEFT(DataChecked,2)="OK",{},"")'
IF_WHOLE = 'IF(LEFT(ResultsChecked,2)="OK",{},"")'
TYPED_OVER = "A result was typed over or deleted: undo that, or press Refresh."
FROZEN = "(A copy of values: no figure follows the data.)"
BESIDE = (
    "Numbers lie just right of the table: press Refresh to take in a column that has a heading, or move "
    "them away."
)
_WIDE = 20_000  # more than a sheet's columns, so that one number holds a row and a column
_NOWHERE = 1e15
_NAME_ERROR = 5  # the ERROR.TYPE of #NAME?


@dataclass(frozen=True)
class Watched:
    """The cells that must keep their formulas."""

    results: Sequence[Block]
    decision: Block | None


def add_checks(
    book: Book,
    table: Block,
    verdict: Block,
    off_chart: Sequence[str],
    watched: Watched,
    *,
    allows_words: bool,
) -> Page:
    """Defines Place and Checked. `verdict` is the study's own Check; `off_chart` count points not drawn."""
    page = book.page(
        SHEET, "What Check looks at", "These cells need no add-in. Leave them as they are.", last=True
    )
    corner = table.cell(0)
    page.result(
        "The table starts at", f'"{table.sheet}!"&ADDRESS(ROW({corner}),COLUMN({corner}),4)', name="Place"
    )
    outside = _cells_outside(page, table, book.names["Xraw"])
    bad_cell = _first_bad_cell(page, table, verdict, allows_words=allows_words)
    failure = _cause_of_failure(page, verdict)
    hidden = _points_off_charts(page, off_chart)
    studied = page.result(
        "From the study",
        f'IF(ISERROR({verdict}),IFERROR({bad_cell},"")&{failure},{verdict}&IF({hidden}>0," (A point lies off '
        'a chart: press Refresh.)",""))',
    )
    of_data = page.result(
        "Of the data",
        f'IFERROR(IF({outside}="",{studied},{outside}),"A row or column that the report needs was deleted: '
        'undo that, or press Refresh.")',
        name="DataChecked",
    )
    of_results = _unless_typed_over(page, "With the results", of_data, watched.results, "ResultsChecked")
    _unless_typed_over(page, "Check", of_results, [watched.decision] if watched.decision else [], "Checked")
    return page


def _unless_typed_over(page: Page, label: str, so_far: Block, blocks: Sequence[Block], name: str) -> Block:
    """Excel before 2013 has no ISFORMULA, and cannot tell. A cell that was deleted has no row."""
    counts = [
        _known(
            page,
            "Typed over",
            f"IF(ISERROR(ROWS({block})),1,IFERROR(SUM(1-_xlfn.ISFORMULA({block})),0))",
            0.0,
        )
        for block in blocks
    ]
    if not counts:
        return page.result(label, str(so_far), name=name)
    total = f"SUM({replace(counts[0], rows=len(counts))})"
    return page.result(label, f'IF(AND({total}>0,LEFT({so_far},2)="OK"),"{TYPED_OVER}",{so_far})', name=name)


def _cells_outside(page: Page, table: Block, variables: Block) -> Block:
    last = table.columns - 1
    # Whole columns, so that a row inserted just under the table is seen too. Any may be deleted.
    counts = [
        f"IFERROR(COUNTA({table.whole_column(column)})-COUNTA({table.column(column)}),0)"
        for column in sorted({0, 1, variables.left + variables.columns - 1})
    ]
    below = page.result("Rows below it", f"MAX({','.join(counts)})")
    beside = page.result("Numbers beside it", f"COUNT({table.whole_column(last + 1)})")
    return page.result(
        "Outside the table",
        f'IF({below}>0,{below}&IF({below}=1," row lies"," rows lie")&" below the table: press '
        f'Refresh.",IF({beside}>0,"{BESIDE}",""))',
    )


def _first_bad_cell(page: Page, table: Block, verdict: Block, *, allows_words: bool) -> Block:
    """It is looked for only where the study gives no answer."""

    def first(label: str, condition: str, cells: str) -> Block:
        place = f"MIN(IF({condition},ROW({cells})*{_WIDE}+COLUMN({cells}),{_NOWHERE:.0E}))"
        return _known(page, label, f"IF(ISERROR({verdict}),{place},{_NOWHERE:.0E})", _NOWHERE)

    error = first("First error", "ISERROR(DataTable)", "DataTable")
    text = first("First text", "FALSE" if allows_words else f'ISTEXT(Xraw)*(Roles<>"{EXCLUDE}")', "Xraw")
    either = page.result("First of the two", f"MIN({error},{text})")
    address = f'"{table.sheet}!"&ADDRESS(INT({either}/{_WIDE}),MOD({either},{_WIDE}),4)'
    words = f'{address}&IF({either}={error}," holds an error. "," is text. ")'
    return _known(page, "In words", f'IF({either}<{_NOWHERE:.0E},{words},"")', "")


def _cause_of_failure(page: Page, verdict: Block) -> Block:
    no_add_in = "The add-in is not installed, so no figure follows the data."
    other = "The study cannot be calculated: mend that cell, or press Explain Error on the Details sheet."
    cause = f'IF(IFERROR(ERROR.TYPE({verdict}),0)={_NAME_ERROR},"{no_add_in}","{other}")'
    return _known(page, "Without a study", f'IF(ISERROR({verdict}),{cause},"")', "")


def _points_off_charts(page: Page, counts: Sequence[str]) -> Block:
    """Two charts a cell, since Fix Links cannot enter a formula of more than 255 letters."""
    total = page.result("Points off a chart", f"IFERROR({'+'.join(counts[:2]) or '0'},0)")
    for start in range(2, len(counts), 2):
        total = page.result("Points off a chart", f"{total}+IFERROR({'+'.join(counts[start : start + 2])},0)")
    return total


def _known(page: Page, label: str, formula: str, while_all_is_well: float | str) -> Block:
    """A result that need not be calculated when the report is made."""
    cell = page.result(label, formula)
    page.contents[-1] = replace(page.contents[-1], results=[[while_all_is_well]])
    return cell
