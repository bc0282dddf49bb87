"""The two sheets of an exported model that its user works in: Spectra and Predict."""

from collections.abc import Sequence
from typing import Any

from chemometrics.handover.numbers import Numbers
from chemometrics.handover.protected_book import ProtectedBook
from chemometrics.handover.specification import CONFORMS, FAILS, SPECIFICATION, TOO_CLOSE, judging_formula
from chemometrics.handover.stored import CARD, SPECIFICATION_ROWS, Model
from chemometrics.handover.tasks import SAMPLE, Laid, Meaning, Result, Task
from chemometrics.handover.work_sheet import EMPTY
from chemometrics.reports.frame.summary import ANSWER_LOOKS
from chemometrics.reports.layout import style
from chemometrics.reports.layout.block import Block
from chemometrics.reports.layout.book import DECISION
from chemometrics.studies.decision import Answer
from chemometrics.studies.models.predictor import Predictor
from chemometrics.studies.models.wording import NO_RESULT, VERDICT, is_warning
from chemometrics.xlsx.addresses import SHEET_COLUMNS

PREDICT = "Predict"
SPECTRA = "Spectra"
DAMAGED = "The model's cells were changed, so it gives no result. Take a fresh copy."
SPECIFICATION_LOOKS = {CONFORMS: style.ACCEPTED, TOO_CLOSE: style.DOUBTED, FAILS: style.FLAGGED}
_DECISION_ROW = 2
_CHECK_ROW = 3
_HEADER_ROW = 5
_FIRST_RESULT = 2  # the column, after the sample and its verdict


def add_spectra(book: ProtectedBook, predictor: Predictor, samples: int) -> Block:
    """Returns the column beside the table. What is pasted beyond the table must get in, to be reported."""
    sheet = book.sheets[SPECTRA]
    table = Block(SPECTRA, 1, 1, samples, len(predictor.variables))
    sheet.set_column(0, 0, 18, book.book.add_format({"locked": False, "num_format": "@"}))
    sheet.set_column(1, SHEET_COLUMNS - 1, None, book.book.add_format({"locked": False}))
    book.put(SPECTRA, 0, 0, [SAMPLE, *predictor.variables], book.look("header"))
    yellow = {"bg_color": style.STYLES["input"]["bg_color"]}
    book.colour(Block(SPECTRA, 1, 0, samples, table.columns + 1), "TRUE", yellow)
    sheet.freeze_panes(1, 1)
    sheet.print_area(0, 0, samples, min(table.columns, 12))
    book.name("Xnew", table)
    book.name("SampleNames", table.row_labels)
    return Block(SPECTRA, 1, table.columns + 1, samples)


def add_predictions(
    book: ProtectedBook,
    model: Model,
    numbers: Numbers,
    laid: Laid,
    examples: Sequence[Result],
    further: Sequence[str],
    is_whole: Block,
) -> None:
    """`examples` are the check spectrum's results, and `further` the titles of any further verdicts.

    `is_whole` is TRUE while the model is unchanged.
    """
    task = model.task
    sheet = book.sheets[PREDICT]
    shown = sorted(zip(examples, laid.results, strict=True), key=lambda pair: pair[0].meaning.value)
    results = [result for result, _ in shown]
    table = Block(PREDICT, _HEADER_ROW + 1, 0, laid.state.rows - 1, _FIRST_RESULT + len(shown))
    sheet.hide_gridlines(2)
    judged = model.specification.titles if model.specification else []
    first_judged = table.columns + len(further)
    sheet.set_column(table.columns, first_judged + len(judged), 30)
    sheet.set_column(0, 0, 18)
    sheet.set_column(1, 1, 46)
    for column, result in enumerate(results, _FIRST_RESULT):
        sheet.set_column(column, column, min(max(12, len(result.title) + 3), 40))
    book.put(PREDICT, 0, 0, ["Predictions"], book.look("title"))
    advice = f"Paste raw spectra, a row each, into the yellow rows of {SPECTRA}. {CARD} describes the model."
    book.put(PREDICT, 1, 0, [advice], book.look("note"))
    _add_decision(book, model)
    _add_check(book, task.predictor, table.column(1), is_whole)
    if model.specification:
        book.put(PREDICT, _CHECK_ROW + 1, 0, [SPECIFICATION], book.look("label"))
        book.put(PREDICT, _CHECK_ROW + 1, 1, [model.specification.text])
    book.put(PREDICT, _HEADER_ROW, 0, [SAMPLE, VERDICT], book.look("header"))
    titles = [result.title for result in results]
    book.put(PREDICT, _HEADER_ROW, _FIRST_RESULT, titles, book.look("header", align="right"))
    book.put(PREDICT, _HEADER_ROW, table.columns, [*further, *judged], book.look("header", indent=1))

    formats = task.number_formats(model.usual)
    looks = [book.look("value", align="right", num_format=formats.get(title, "General")) for title in titles]
    left = book.look("value", align="left")
    indented = book.look("value", align="left", indent=1)
    for sample, row in enumerate(range(table.top, table.top + table.rows), 1):
        state = laid.state.row(sample)
        name = f"INDEX(SampleNames,{sample},1)"
        sheet.write_formula(row, 0, f'=IF({state}="{EMPTY}","",IF({name}="",{sample},{name}))', left, "")
        verdict = f'IF({state}="",{laid.verdict.row(sample)},{state})'
        verdict = f'IF(NOT({is_whole}),"{NO_RESULT}: the model was changed",{verdict})'
        sheet.write_formula(row, 1, f'=IF({state}="{EMPTY}","",{verdict})', left, "")
        for column, ((_, formula), look) in enumerate(zip(shown, looks, strict=True), _FIRST_RESULT):
            sheet.write_formula(
                row, column, f'=IF(AND({state}="",{is_whole}),{formula(sample)},"")', look, ""
            )
        for column, block in enumerate(laid.further_verdicts, table.columns):
            sheet.write_formula(
                row, column, f'=IF(AND({state}="",{is_whole}),{block.row(sample)},"")', indented, ""
            )

        for column, judging in enumerate(_judging(model, numbers, laid, sample), first_judged):
            formula_text = f'=IF({state}="{EMPTY}","",IF(AND({state}="",{is_whole}),{judging},"{NO_RESULT}"))'
            sheet.write_formula(row, column, formula_text, indented, "")
    if judged:
        cells = Block(PREDICT, table.top, first_judged, table.rows, len(judged))
        for words, look in SPECIFICATION_LOOKS.items():
            book.colour(cells, f'{cells.cell(0).relative}="{words}"', look)
        book.name(SPECIFICATION, cells.column(0))
    book.colour(table, is_warning(f"$B{table.top + 1}"), style.FLAGGED)
    sheet.freeze_panes(table.top, 1)
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(_HEADER_ROW)
    _name_columns(book, task, table, [result.meaning for result in results])


def _add_decision(book: ProtectedBook, model: Model) -> None:
    assert model.answer is not None
    text = model.decision[0].removeprefix(f"{DECISION}: ")
    if model.answer is not Answer.YES:
        text += f" {CARD} says why."
    cell = Block(PREDICT, _DECISION_ROW, 1)
    book.put(PREDICT, cell.top, 0, [DECISION], book.look("label"))
    look = book.look("result", **ANSWER_LOOKS[model.answer])
    book.sheets[PREDICT].merge_range(cell.top, 1, cell.top, 4, text, look)
    book.name(DECISION, cell)


def _name_columns(book: ProtectedBook, task: Task[Any], table: Block, meanings: list[Meaning]) -> None:
    for name, meaning in ({"Verdicts": None} | task.names).items():
        if meaning is None:
            book.name(name, table.column(1))
        else:
            first = _FIRST_RESULT + meanings.index(meaning)
            book.name(name, table.part(columns=slice(first, first + meanings.count(meaning))))


def _judging(model: Model, numbers: Numbers, laid: Laid, sample: int) -> list[str]:
    """The formulas of a sample's columns of the specification."""
    specification = model.specification
    if specification is None:
        return []
    limits = numbers.cells(SPECIFICATION_ROWS)

    def formula(places: list[int]) -> str:
        # Each response has three results: itself, and the ends of its interval.
        lowers, uppers = ([laid.results[3 * place + end](sample) for place in places] for end in (1, 2))
        ends = [(str(limits.cell(0, place)), str(limits.cell(1, place))) for place in places]
        return judging_formula(lowers, uppers, ends, str(laid.verdict.row(sample)))

    formulas = [formula(specification.places), *(formula([place]) for place in specification.places)]
    return formulas[: len(specification.titles)]


def _add_check(book: ProtectedBook, predictor: Predictor, verdicts: Block, is_whole: Block) -> None:
    sheet = book.sheets[PREDICT]
    samples = verdicts.rows
    counts_below = [
        f"COUNTA({Block(SPECTRA, 1, 1).whole_column(column)})-1-COUNTA(INDEX(Xnew,0,{column + 1}))"
        for column in sorted({int(predictor.used[0]), int(predictor.used[-1])})
    ]
    below = f"MAX({','.join(counts_below)})"
    lacking = f'COUNTIF({verdicts},"{NO_RESULT}*")'
    is_resized = f"OR(ROWS(Xnew)>{samples},COLUMNS(Xnew)<>{len(predictor.variables)})"
    too_many = (
        f'"No result for the "&{below}&" past the last of the {samples} yellow rows: '
        'paste them in a second time."'
    )
    ok = f'"OK"&IF({lacking}>0,". Rows without a result: "&{lacking}&".","")'
    formula = f'IF(OR(NOT({is_whole}),{is_resized}),"{DAMAGED}",IF({below}>0,{too_many},{ok}))'
    cell = Block(PREDICT, _CHECK_ROW, 1)
    book.put(PREDICT, cell.top, 0, ["Check"], book.look("label"))
    sheet.merge_range(cell.top, 1, cell.top, 4, "")
    sheet.write_formula(cell.top, 1, f'=IFERROR({formula},"{DAMAGED}")', book.look("value"), "OK")
    book.colour(cell, 'LEFT(Check,2)<>"OK"', style.FLAGGED)
    book.name("Check", cell)
