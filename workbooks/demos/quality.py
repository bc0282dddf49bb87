"""Quality.xlsx: charts, capability, a gage study, a sampling plan and a Pareto chart, on simulated data."""

import numpy as np

from chemometrics.reports.layout.block import Block
from chemometrics.reports.layout.book import Book
from chemometrics.reports.layout.charts import Chart, Series
from chemometrics.reports.selection.request import Request
from workbooks.reports import add_demo_report


def make() -> Book:
    book, random = Book("Quality"), np.random.default_rng(4)
    weights = (random.normal(10, 0.02, (25, 4)) + 0.025 * (np.arange(25) >= 20)[:, None]).round(3)
    columns = {f"Bottle {place}": column for place, column in enumerate(weights.T, 1)}
    request = Request.of("capability", test="21-25", lsl=9.91, usl=10.09)
    add_demo_report(book, columns, request, Measure="Fill weight, g")
    _cusum(book)
    _stages(book)
    _skewed(book)

    page = book.page("Studies", "Data of the other studies", "Simulated.", last=True)
    sizes = random.normal(10, 0.1, 5)
    rows = [
        [part + 1, operator, round(sizes[part] + bias + random.normal(0, 0.005), 3)]
        for part in range(5)
        for operator, bias in (("A", 0), ("A", 0), ("B", 0.006), ("B", 0.006))
    ]
    gage = page.data("Gage study", rows, ["Part", "Operator", "Reading"])
    causes = [["Label", 14], ["Seal", 41], ["Dent", 6], ["Underfill", 23], ["Cap", 3]]
    defects = page.data("Defects", causes, ["Cause", "Count"])

    _gage(book, gage["Reading"], gage["Part"], gage["Operator"])
    _sampling(book)
    _pareto(book, defects["Cause"], defects["Count"])
    return book


def _cusum(book: Book) -> None:
    page = book.page("Cusum", "Cumulative sum", "It shows a small lasting shift sooner than the means do.")
    page.room_for_charts(1)
    found = page.table("Chart", "ChartCusum(Readings,Later)", 25, ["Point", "Value", "Center", "LCL", "UCL"])
    lines = [Series(None, found["Point"], found[name], "dashed") for name in ("LCL", "UCL")]
    sums = Series(None, found["Point"], found["Value"], "linepoints")
    page.chart(Chart("Cumulative sum", "Subgroup", "Standard errors", [sums, *lines]))


def _stages(book: Book) -> None:
    page = book.page(
        "Stages", "Before and after", "Each stage has its own limits. The rules are Nelson's 1, 2 and 5."
    )
    page.room_for_charts(1)
    noise = np.random.default_rng(1).normal(size=30)
    moisture = np.r_[5.2 + 0.3 * noise[:15], 4.6 + 0.1 * noise[15:]].round(2)
    rows = [[value, "old dryer" if row < 15 else "new dryer"] for row, value in enumerate(moisture.tolist())]
    data = page.data("Readings", rows, ["Moisture", "Dryer"], look="input")
    book.names |= {"Moisture": data["Moisture"], "Dryer": data["Dryer"]}
    header = ["Point", "Value", "Center", "LCL", "UCL", "Z", "Signal", "Stage"]
    found = page.table("Chart", "ChartIndividuals(Moisture,,,,,,Dryer)", 30, header)
    page.table("Run rules", f'RunRules({found.with_header},"1,2,5")', 30, ["Point", "Signal"])
    lines = [Series(None, found["Point"], found[name], "dashed") for name in ("Center", "LCL", "UCL")]
    values = Series(None, found["Point"], found["Value"], "linepoints")
    page.chart(Chart("Individuals", "Batch", "Moisture, %", [values, *lines], y_axis={"min": 4}))


def _skewed(book: Book) -> None:
    page = book.page(
        "Skewed",
        "Capability of a skewed process",
        "A normal curve would pass this impurity; its small p says that it does not fit.",
    )
    page.setting("Limit", 1.5, "ImpurityLimit", "The most that is allowed.")
    page.below()
    impurity = np.random.default_rng(5).lognormal(-1, 0.5, (20, 4)).round(2)
    page.data("Impurity, %", impurity, list("1234"), name="Impurity", look="input")
    for curve in ("normal", "lognormal"):
        formula = f'Capability(Impurity,,ImpurityLimit,,,,"{curve}")'
        page.table(curve.title(), formula, 16, ["Index", "Value"], padded=True, number_format="0.000")


def _gage(book: Book, values: Block, parts: Block, operators: Block) -> None:
    page = book.page(
        "Gage", "Gage R&R", "EV is repeatability, AV reproducibility, and GRR both; under 10% is good."
    )
    page.room_for_charts(1)
    header = ["Source", "Value", "Contribution", "Study"]
    found = page.table("Variation", f"GageRR({values},{parts},{operators})", 6, header, padded=True).part(
        slice(4)
    )
    anova = f'GageRR({values},{parts},{operators},,,"anova")'
    page.table("Analysis of variance", anova, 5, ["Source", "DF", "SS", "MS", "F", "p"], padded=True)
    page.below()
    repeats = np.random.default_rng(0).normal(10.002, 0.003, 25).round(3)
    standard = page.data("A standard of 10.000", repeats, ["Reading"], look="input")
    page.table(
        "Type 1 study, for a tolerance of 0.18",
        f"GageType1({standard},10,0.18)",
        8,
        ["Statistic", "Value"],
        number_format="0.0000",
    )
    page.chart(
        Chart(
            "Share of the study's variation", "", "%", [Series(None, found["Source"], found["Study"], "bars")]
        )
    )


def _sampling(book: Book) -> None:
    page = book.page(
        "Sampling", "Sampling plan", "Inspect N items, and accept the lot if at most C are defective."
    )
    page.setting("Good lot", 0.01, "GoodLot", "Fraction defective that should pass 95% of the time.")
    page.setting("Bad lot", 0.06, "BadLot", "Fraction defective that should pass only 10% of the time.")
    page.room_for_charts(1)
    plan = page.table("Plan", "PlanAttributes(GoodLot,BadLot)", 1, ["N", "C", "Alpha", "Beta"])
    curve = page.table("OC curve", f"OCCurve({plan['N']},{plan['C']})", 41, ["Fraction", "Accept"])
    line = Series(None, curve["Fraction"], curve["Accept"], "line")
    page.chart(
        Chart("OC curve", "Fraction defective", "Probability of acceptance", [line], y_axis={"max": 1})
    )


def _pareto(book: Book, causes: Block, counts: Block) -> None:
    page = book.page("Pareto", "Pareto chart", "The few causes behind most of the defects.")
    page.room_for_charts(1)
    header = ["Label", "Count", "Percent", "Cumulative"]
    found = page.table("Causes", f"ParetoTable({causes},{counts})", causes.rows, header)
    series = [
        Series(name, found["Label"], found[name], "bars" if name == "Percent" else "linepoints")
        for name in header[2:]
    ]
    page.chart(Chart("Defects by cause", "", "%", series, y_axis={"max": 100}))
