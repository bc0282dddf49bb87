"""Design.xlsx: a report, then screening, a surface and a mixture by formulas, with simulated responses."""

import numpy as np

from chemometrics import sheet
from chemometrics.design.planning import Factor, Wishes, plan
from chemometrics.reports.layout import style
from chemometrics.reports.layout.book import Book
from chemometrics.reports.layout.charts import Chart, Series
from chemometrics.reports.selection.request import Request
from workbooks.reports import add_demo_report


def make() -> Book:
    book, random = Book("Design"), np.random.default_rng(2)
    _report(book)
    _screening(book, random)
    _surface(book, random)
    _mixture(book)
    return book


def _report(book: Book) -> None:
    """Two responses in two blocks, with the last run yet to do."""
    factors = [Factor("Heat (°C)", (60, 80)), Factor("Time (min)", (10, 30))]
    made = plan(factors, Wishes("optimise", centres=4, replicates=2, blocks=2))
    (heat, time), day = np.array(made.columns), np.array(made.blocks)
    a, b, noise = (heat - 74) / 10, (time - 22) / 10, np.random.default_rng(1).normal(size=(2, len(heat)))
    yields = (88 - 5 * a**2 - 3 * b**2 + 2 * a * b + 1.5 * day + 0.4 * noise[0]).round(1)
    costs = (12 + a + 2 * b + 0.2 * noise[1]).round(1)
    yields[-1] = costs[-1] = np.nan
    columns = {"Block": day, "Heat (°C)": heat, "Time (min)": time, "Yield (%)": yields, "Cost": costs}
    request = Request.of("design", y=["Yield (%)", "Cost"], goal=["maximum", "minimum"])
    add_demo_report(book, {title: values.tolist() for title, values in columns.items()}, request)


def _screening(book: Book, random: np.random.Generator) -> None:
    page = book.page(
        "Screening",
        "Screening",
        "Type the ranges, make the runs in order, and type in the yields. Real effects lie "
        "off the line of the small ones.",
    )
    page.room_for_charts(1)
    names = ["A: Heat", "B: Time", "C: pH", "D: Stirring"]
    ranges = page.data("Ranges", [[60, 10, 5, 100], [80, 30, 7, 300]], names, ["Low", "High"], look="input")
    page.below()
    coded = page.array(
        "Coded runs", "DesignRandomize(DesignFractional(4,16))", 16, list("ABCD"), name="Coded"
    )
    page.array("Run sheet", f"DesignDecode({coded},{ranges.row(0)},{ranges.row(1)})", 16, names)
    a, b, *_ = np.array(sheet.DesignRandomize(sheet.DesignFractional(4, 16))).T
    page.data(
        "",
        (70 + 5 * a + 3 * b - 2 * a * b + random.normal(0, 1, 16)).round(1),
        ["Yield"],
        name="Yields",
        look="input",
    )
    page.below()
    header = ["Term", "Effect", "Statistic", "p", "NormalScore"]
    found = page.table("Effects", 'Effects(Coded,Yields,"full")', 15, header)
    terms = [row[0] for row in sheet.Effects(sheet.DesignFractional(4, 16), range(16), "full")[1:]]
    points = Series(None, found["Effect"], found["NormalScore"], labels=[*map(str, terms)])
    page.chart(Chart("Normal plot of effects", "Effect", "Normal score", [points]))


def _surface(book: Book, random: np.random.Generator) -> None:
    page = book.page(
        "Surface",
        "Response surface",
        "A central composite design, and the contours 2, 5 and 10 below the fitted maximum.",
    )
    page.room_for_charts(1)
    runs = page.array("Runs", "DesignCCD(2)", 12, ["A", "B"], name="Composite")
    a, b = np.array(sheet.DesignCCD(2)).T - [[0.4], [-0.2]]
    page.data(
        "",
        (90 - 5 * a**2 - 3 * b**2 + 2 * a * b + random.normal(0, 0.4, 12)).round(1),
        ["Yield"],
        name="Heights",
        look="input",
    )
    c = page.table("Model", "FitSurface(Composite,Heights)", 6, ["Term", "Coef", "SE", "t", "p"])["Coef"]
    top = page.table("Optimum", "OptimumSurface(Composite,Heights)", 5, ["Term", "Value"])["Value"]
    page.below()
    header = ["Source", "DF", "SS", "MS", "F", "p"]
    page.table(
        "Analysis of variance",
        'AnovaSurface(Composite,Heights,"A+B+A*B+A^2+B^2",,TRUE)',
        10,
        header,
        padded=True,
    )
    page.below()
    angles = np.linspace(0, 2 * np.pi, 25)
    ray = page.data("Contours", np.column_stack([np.cos(angles), np.sin(angles)]).round(4), ["cos", "sin"])
    bend = f"({c.cell(3)}*{ray['cos']}*{ray['sin']}+{c.cell(4)}*{ray['cos']}^2+{c.cell(5)}*{ray['sin']}^2)"
    series = [Series("Runs", runs["A"], runs["B"]), Series("Optimum", top.cell(0), top.cell(1), "flags")]
    for drop in (2, 5, 10):
        ring = page.array(
            "", f"TRANSPOSE({top.part(slice(2))})+{ray}*SQRT(-{drop}/{bend})", 25, [f"A {drop}", f"B {drop}"]
        )
        series.append(Series(f"{drop} below", ring.column(0), ring.column(1), "line"))
    page.chart(Chart("Contours", "A, coded", "B, coded", series))


def _mixture(book: Book) -> None:
    page = book.page(
        "Mixture",
        "Constrained mixture",
        "The vertices and centroids of the blends that the bounds allow; #N/A rows are unused.",
    )
    page.room_for_charts(1)
    names = ["Water", "Oil", "Wax"]
    bounds = page.data("Bounds", [[0.2, 0.1, 0.05], [0.7, 0.6, 0.4]], names, ["Lower", "Upper"], look="input")
    corners = page.data("Triangle", [[0, 0], [1, 0], [0.5, 0.866], [0, 0]], ["x", "y"])
    page.below()
    blends = page.array("Blends", f"DesignVertices({bounds.row(0)},{bounds.row(1)},1,,2)", 13, names)
    places = page.array("", f"{blends['Oil']}*{{1,0}}+{blends['Wax']}*{{0.5,0.866}}", 13, ["x", "y"])
    series = [
        Series(None, places["x"], places["y"]),
        Series(None, corners["x"], corners["y"], "thin", style.GREY, [*names, " "]),
    ]
    hidden = {"visible": False, "major_gridlines": {"visible": False}}
    page.chart(Chart("Blends on the triangle", "", "", series, {**hidden, "min": -0.4, "max": 1.4}, hidden))
