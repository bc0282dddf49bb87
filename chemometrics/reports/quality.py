"""The sheets of a quality study, for any data. Each piece adds one sheet."""

from chemometrics.reports import style
from chemometrics.reports.block import Block
from chemometrics.reports.book import Book
from chemometrics.reports.charts import Chart, Series

_CHART = ["Point", "Value", "Center", "LCL", "UCL", "Z", "Signal"]


def add_control_charts(book: Book, formulas: dict[str, str], points: int) -> None:
    """`formulas` has a chart function's call under each title."""
    page = book.page("Control", "Control charts", "A red diamond marks a point beyond the limits.")
    page.room_for_charts(len(formulas))
    for title, formula in formulas.items():
        page.below()
        found = page.table(title, formula, points, _CHART)
        marked = f"IF({found['Signal']},{found['Value']},NA())"
        signals = page.array("", marked, points, ["Marked"], caption="#N/A: no signal")
        series = [Series(None, found["Point"], found["Value"], "linepoints")]
        series += [Series(None, found["Point"], found[name], "dashed") for name in _CHART[2:5]]
        page.chart(
            Chart(title, "Subgroup", "Value", [*series, Series(None, found["Point"], signals, "flags")])
        )


def add_capability(book: Book, data: Block, lsl: float, usl: float) -> None:
    page = book.page(
        "Capability", "Capability", "Cpk above 1.33 is usually asked for. K and PPM have no interval."
    )
    page.setting("Lower limit", lsl, "LowerSpec")
    page.setting("Upper limit", usl, "UpperSpec")
    page.room_for_charts(1)
    header = ["Index", "Value", "Lower", "Upper"]
    page.table("Indices", f"Capability({data},LowerSpec,UpperSpec)", 10, header, padded=True)
    steps = page.data("Histogram", [[step] for step in range(-1, 13)], ["Bin"])
    width = "(UpperSpec-LowerSpec)/12"
    middles = page.array("", f"LowerSpec+({steps}+0.5)*{width}", 14, ["Middle"])
    above = [f'COUNTIF({data},">="&ROUND({middles}{side}{width}/2,10))' for side in "-+"]
    counts = "-".join(above)
    counted = page.array("", counts, 14, ["Count"])
    outside = page.array("", f"(({steps}<0)+({steps}>11))*MAX({counted})", 14, ["Outside"])
    bars = [Series("Readings", middles, counted, "bars", options={"overlap": 100, "gap": 10})]
    shade = {"fill": {"color": style.RED, "transparency": 75}}
    bars.append(Series("Outside the specification", middles, outside, "bars", options=shade))
    page.chart(Chart("Histogram", "Reading", "Count", bars, {"num_format": "0.000"}))


def add_gage(book: Book, values: Block, parts: Block, operators: Block) -> None:
    page = book.page(
        "Gage", "Gage R&R", "EV is repeatability, AV reproducibility, and GRR both; under 10% is good."
    )
    page.room_for_charts(1)
    header = ["Source", "Value", "Contribution", "Study"]
    found = page.table("Variation", f"GageRR({values},{parts},{operators})", 6, header, padded=True).part(
        slice(4)
    )
    page.chart(
        Chart(
            "Share of the study's variation", "", "%", [Series(None, found["Source"], found["Study"], "bars")]
        )
    )


def add_sampling(book: Book) -> None:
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


def add_pareto(book: Book, causes: Block, counts: Block) -> None:
    page = book.page("Pareto", "Pareto chart", "The few causes behind most of the defects.")
    page.room_for_charts(1)
    header = ["Label", "Count", "Percent", "Cumulative"]
    found = page.table("Causes", f"ParetoTable({causes},{counts})", causes.rows, header)
    series = [
        Series(name, found["Label"], found[name], "bars" if name == "Percent" else "linepoints")
        for name in header[2:]
    ]
    page.chart(Chart("Defects by cause", "", "%", series, y_axis={"max": 100}))
