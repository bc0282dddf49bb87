"""The workbook of an exported model, and the checks by which it knows that it is whole."""

import io
import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from chemometrics import __version__
from chemometrics.handover import stored
from chemometrics.handover.card import EXPORTED
from chemometrics.handover.numbers import MODEL, SUM_OF_SQUARES, Lines, Numbers, rounded
from chemometrics.handover.predict_sheet import PREDICT, SPECTRA, add_predictions, add_spectra
from chemometrics.handover.protected_book import ProtectedBook
from chemometrics.handover.stored import CARD, Model
from chemometrics.handover.tasks import Meaning
from chemometrics.handover.work_sheet import CHECK_SAMPLE, EMPTY, WORK, Work
from chemometrics.reports.layout.block import Block
from chemometrics.reports.layout.book import DECISION

_CHECK_RESULTS = "check results"
_TOLERANCE = "1E-7"
_LETTERS_A_LINE = 78


def write_model(model: Model, card: Lines, samples: int) -> tuple[bytes, str]:
    """The file and its fingerprint. With room for no `samples`, it has no formulas."""
    fingerprint = stored.fingerprint(model)
    numbers = stored.as_numbers(model)
    model = stored.from_numbers(numbers)  # with the digits that the file has
    task = model.task
    predicted = task.predictor.apply(model.usual[None, task.predictor.used])
    examples = task.results(predicted)
    checked = [place for place, result in enumerate(examples) if result.meaning is not Meaning.CLASS]
    numbers.put(_CHECK_RESULTS, [[examples[place].values[0] for place in checked]])

    file = io.BytesIO()
    book = ProtectedBook(
        file, "Exported model", [PREDICT, SPECTRA, CARD, MODEL, WORK] if samples else [CARD, MODEL]
    )
    check_formulas = []
    if samples:
        work = Work(
            task.predictor, task.recipes, numbers, samples, add_spectra(book, task.predictor, samples)
        )
        laid = task.lay_out(work)
        check_formulas = [laid.results[place](CHECK_SAMPLE) for place in checked]
        is_whole = _add_self_checks(book, numbers, check_formulas, task.rounding, _add_stages(book, work))
        add_predictions(
            book, model, numbers, laid, examples, list(task.further_verdicts(predicted)), is_whole
        )
    _add_numbers(book, numbers)
    known = list(zip((examples[place].title for place in checked), numbers.row(_CHECK_RESULTS), strict=True))
    _add_card(book, [*card, *_origin()], known, check_formulas, fingerprint)
    book.book.close()
    return file.getvalue(), fingerprint


def _add_stages(book: ProtectedBook, work: Work) -> int:
    """Returns the row at which a further band would start."""
    sheet = book.sheets[WORK]
    header = book.look("header")
    sheet.print_area(0, 0, 20, 10)
    tops = sorted({stage.block.top for stage in work.stages})
    for top in tops:
        band = [stage for stage in work.stages if stage.block.top == top]
        for stage in band:
            book.put(WORK, top - 1, stage.block.left, [stage.title], header)
        for sample in range(work.samples + 1):
            for stage in band:
                at_first = EMPTY if stage.is_state and sample != CHECK_SAMPLE else ""
                cells = stage.block.row(sample).corners
                sheet.write_array_formula(*cells, f"={stage.formula(sample)}", None, at_first)
    return tops[-1] + work.samples + 3


def _add_self_checks(
    book: ProtectedBook, numbers: Numbers, check_formulas: list[str], rounding: float, top: int
) -> Block:
    """Of the sums of squares, the header, the decision and the check results. Returns the cell of all."""
    tests = []
    for label, lines in numbers.lines.items():
        for place, line in enumerate(lines):
            if _sum_of_squares(line) is not None:
                cells = numbers.cells(label).row(place)
                total = replace(cells, left=SUM_OF_SQUARES, columns=1)
                tests.append(f"ABS(SUMSQ({cells})-{total})<=1E-12*{total}")
    variables = numbers.cells("variables")
    tests.append(
        f"SUMPRODUCT(1*({Block(SPECTRA, 0, 1, 1, variables.columns)}={variables}))={variables.columns}"
    )
    tests.append(f'LEFT({DECISION}&".",LEN({numbers.cells("answer")})+1)={numbers.cells("answer")}&"."')
    all_known = numbers.cells(_CHECK_RESULTS)
    for place, formula in enumerate(check_formulas):
        known = all_known.column(place)
        size = f"(ABS({known})+0.001*SQRT(SUMSQ({all_known})))"
        allowed = f"{_TOLERANCE}*{size}+{rounding:.1E}" if rounding else f"{_TOLERANCE}*{size}"
        tests.append(f"ABS({formula}-{known})<={allowed}")
    sheet = book.sheets[WORK]
    book.put(WORK, top - 1, 0, ["Unchanged"], book.look("header"))
    for row, test in enumerate(tests, top):
        sheet.write_formula(row, 0, f"=IFERROR(IF({test},1,0),0)", None, 1)
    is_whole = Block(WORK, top + len(tests), 0)
    sheet.write_formula(is_whole.top, 0, f"=SUM({Block(WORK, top, 0, len(tests))})={len(tests)}", None, True)
    return is_whole


def _sum_of_squares(line: Sequence[Any]) -> float | None:
    values = [cell for cell in line if not isinstance(cell, str)]
    return float(f"{sum(value * value for value in values):.15g}") if values else None


def _add_numbers(book: ProtectedBook, numbers: Numbers) -> None:
    rows = [[label, _sum_of_squares(line), *line] for label, lines in numbers.lines.items() for line in lines]
    book.sheets[MODEL].set_column(0, 1, 22)
    book.sheets[MODEL].print_area(0, 0, len(rows), 9)
    book.put(MODEL, 0, 0, ["Row", "Sum of squares", "Values"], book.look("header"))
    for row, cells in enumerate(rows, 1):
        book.put(MODEL, row, 0, cells)


def _origin() -> Lines:
    return [[], [EXPORTED, date.today().isoformat()], ["Chemometrics version", __version__]]


def _add_card(
    book: ProtectedBook, card: Lines, known: list[tuple[str, float]], formulas: list[str], fingerprint: str
) -> None:
    """With the check spectrum's `known` results beside those of any `formulas`."""
    sheet = book.sheets[CARD]
    sheet.hide_gridlines(2)
    for column, width in enumerate((26, 24, 52)):
        sheet.set_column(column, column, width)
    sheet.fit_to_pages(1, 1)
    sheet.set_portrait()
    label = book.look("label")
    heading = book.look("heading")
    left = book.look("value", align="left")
    wrapped = book.look("sentence")
    book.put(CARD, 0, 0, ["Model card"], book.look("title"))
    lines = [
        *rounded(card),
        [],
        [stored.CHECK_HEADING, "Known result", "On this sheet" if formulas else None],
    ]
    for row, line in enumerate(lines, stored.FIRST_CARD_ROW):
        book.put(CARD, row, 0, line[:1], label if len(line) > 1 else heading)
        is_decision = row < stored.FIRST_CARD_ROW + card.index([])
        if is_decision or (len(line) == 2 and len(str(line[1])) > _LETTERS_A_LINE):
            sheet.set_row(row, 15 * math.ceil(len(line[1]) / _LETTERS_A_LINE) + 3)
            sheet.merge_range(row, 1, row, 2, "", wrapped)
            book.put(CARD, row, 1, line[1:], wrapped)
        else:
            book.put(CARD, row, 1, line[1:], left)
    first_known = stored.FIRST_CARD_ROW + len(lines)
    for place, (title, value) in enumerate(known):
        book.put(CARD, first_known + place, 0, [title, value], left)
        if formulas:
            sheet.write_formula(first_known + place, 2, f"={formulas[place]}", left, value)

    top = first_known + len(known) + 1
    book.put(CARD, top, 0, ["Format", stored.FORMAT], left)
    book.put(CARD, top + 1, 0, [stored.FINGERPRINT_NAME, fingerprint], left)
    book.put(CARD, top + 2, 0, [stored.SEAL_NAME], left)
    book.put(CARD, top + 2, 1, [stored.seal([book.typed[CARD], book.typed[MODEL]])], left)
    for row, name in enumerate((stored.FORMAT_NAME, stored.FINGERPRINT_NAME, stored.SEAL_NAME), top):
        book.name(name, Block(CARD, row, 1))
