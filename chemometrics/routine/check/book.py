"""A check as a workbook of values and charts, which needs no add-in."""

from typing import Any

import numpy as np

from chemometrics.handover.tasks import SAMPLE
from chemometrics.reports.frame.summary import colour_by_answer
from chemometrics.reports.kinds._model_charts import round_ends
from chemometrics.reports.layout import style
from chemometrics.reports.layout.block import Block
from chemometrics.reports.layout.book import DECISION, Book
from chemometrics.reports.layout.charts import Chart, Series
from chemometrics.reports.layout.page import Content, Page
from chemometrics.routine.check.findings import QUESTION
from chemometrics.routine.check.result import Checked, CheckedResponse
from chemometrics.studies.decision import Decision, told_findings
from chemometrics.studies.models.wording import VERDICT, is_warning

_OUTCOMES = {True: "passes", False: "fails", None: "not tested"}
_LINES = (("Warning limits", 2, style.ORANGE), ("Action limits", 3, style.RED))  # in stated errors


def told(checked: Checked, decision: Decision) -> list[str]:
    """What the command prints."""
    lines = [checked.loaded.introduction, *checked.compared.notes, f"{DECISION}: {decision.text}"]
    lines += [f"  {label}: {text}" for label, text in told_findings(decision)]
    for name, test, value, limit, outcome in _tests(checked):
        if not np.isnan(value):
            allowed = {"Bias": "0 +- ", "Slope": "1 +- "}.get(test, "")
            lines.append(f"  {test} of {name}: {value:.4g}, which {outcome}  (limit {allowed}{limit:.3g})")
    return lines


def _tests(checked: Checked) -> list[tuple[str, str, float, float, str]]:
    return [
        (response.name, name, test.value, test.limit, _OUTCOMES[test.passes])
        for response in checked.responses
        for name, test in (("Bias", response.bias), ("Slope", response.slope), ("SEP", response.sep))
    ]


def as_workbook(checked: Checked, decision: Decision) -> bytes:
    """The sheets Summary, Samples and Source."""
    book = Book("Check of a model")
    summary = book.page("Summary", "Check of a model", checked.loaded.introduction)
    summary.prints_on_one_page = True
    summary.note(QUESTION, look="heading")
    colour_by_answer(
        summary,
        summary.statement(DECISION, decision.text, name=DECISION, look="decision"),
        "{cell}",
        with_yes=True,
    )
    for label, text in told_findings(decision):
        colour_by_answer(summary, summary.statement(label, text).row_labels, "{cell}", with_yes=False)
    samples = _add_samples(book, checked)
    if checked.responses:
        _table(
            summary,
            "Tests",
            ["Response", "Test", "Value", "Limit", "Verdict"],
            _tests(checked),
            _test_formats(checked),
        )
        plots = book.page("Plots", "Helper cells of the charts", last=True)
        summary.room_for_charts(2 * len(checked.responses))
        for response in checked.responses:
            for chart in _charts(response, samples, plots):
                summary.chart(chart)
    else:
        rates = [
            (rate.judge, rate.judged, rate.test.samples, 100 * rate.test.share) for rate in checked.rates
        ]
        _table(summary, "Rates", ["Class", "Samples of", "Samples", "Right, %"], rates, {3: "0"})
    book.page("Source", "What was read", *checked.compared.notes, last=True)
    return book.build().content


def _test_formats(checked: Checked) -> dict[int, str]:
    least = min(0.1, *(response.promised.sep for response in checked.responses))
    return dict.fromkeys((2, 3), style.format_for(least / 10))


def _table(page: Page, title: str, header: list[str], rows: Any, formats: dict[int, str]) -> Block:
    block = page.room(title, len(rows), header)
    for column, cells in enumerate(zip(*rows, strict=True)):
        page.contents.append(
            Content(
                block.column(column), "value", [[cell] for cell in cells], number_format=formats.get(column)
            )
        )
    return block


def _add_samples(book: Book, checked: Checked) -> Block:
    samples = checked.compared
    predictor = checked.loaded.model.task.predictor
    columns: dict[str, Any] = {"Number": range(1, len(samples.names) + 1), SAMPLE: samples.names}
    formats: dict[int, str] = {}
    for place, response in enumerate(checked.responses):
        formats |= dict.fromkeys(
            (len(columns), len(columns) + 2), style.format_for(2 * response.promised.sep)
        )
        columns[f"Predicted {response.name}"] = samples.values[:, place].tolist()
        columns[f"Reference {response.name}"] = samples.references[:, place].tolist()
        columns[f"Difference in {response.name}"] = (samples.values - samples.references)[:, place].tolist()
    if checked.rates:
        columns["Reference class"] = samples.references[:, 0]
        for name, values in zip(predictor.outputs, samples.values.T, strict=True):
            formats[len(columns)] = "0.000"
            columns[f"For {name}"] = values.tolist()
    columns[VERDICT] = samples.verdicts
    page = book.page("Samples", "The samples, in the order of time")
    block = _table(page, "", list(columns), list(zip(*columns.values(), strict=True)), formats)
    page.flag(block[VERDICT], is_warning("{cell}"))
    return block


def _charts(response: CheckedResponse, samples: Block, plots: Page) -> list[Chart]:
    if not response.rows.size:
        return []
    name = response.name
    error = response.promised.sep
    both = np.r_[response.errors.measured, response.errors.predicted]
    axis = round_ends(np.r_[both.min() - error, both.max() + error], fewest_ticks=4)
    ends = {"Number": [0, samples.rows + 1], "Ideal": [axis["min"], axis["max"]], "Zero": [0, 0]}
    ends |= {f"{sign * times:+}": [sign * times * error] * 2 for _, times, _ in _LINES for sign in (-1, 1)}
    lines = plots.data(name, list(zip(*ends.values(), strict=True)), list(ends))
    plots.below()
    differences = [
        Series(None, samples["Number"], samples[f"Difference in {name}"], "linepoints", style.BLUE),
        Series(None, lines["Number"], lines["Zero"], "thin", style.GREY),
        *(
            Series(title if sign > 0 else None, lines["Number"], lines[f"{sign * times:+}"], "dashed", color)
            for title, times, color in _LINES
            for sign in (1, -1)
        ),
    ]
    agreement = [
        Series(None, samples[f"Reference {name}"], samples[f"Predicted {name}"], color=style.BLUE),
        Series(None, lines["Ideal"], lines["Ideal"], "thin", style.GREY),
    ]
    in_time = {"min": 0, "max": samples.rows + 1}
    return [
        Chart(
            f"Differences in {name}",
            "Sample, in the order of time",
            "Predicted less reference",
            differences,
            in_time,
        ),
        Chart(f"Predicted against reference {name}", "Reference", "Predicted", agreement, axis, axis),
    ]
