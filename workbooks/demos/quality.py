"""Quality.xlsx: charts, capability, a gage study, a sampling plan and a Pareto chart, on simulated data."""

import numpy as np

from chemometrics.reports import quality
from chemometrics.reports.book import Book


def make() -> Book:
    book, random = Book("Quality"), np.random.default_rng(4)
    page = book.page(
        "Data", "Data", "Simulated fill weights, whose mean rises in the later subgroups.", last=True
    )
    weights = (random.normal(10, 0.02, (25, 4)) + 0.025 * (np.arange(25) >= 20)[:, None]).round(3)
    first = page.data("Study: Weights", weights[:20], range(1, 5), name="Weights")
    page.data("Later: Later", weights[20:], range(1, 5), name="Later")
    page.below()
    sizes = random.normal(10, 0.1, 5)
    rows = [
        [part + 1, operator, round(sizes[part] + bias + random.normal(0, 0.005), 3)]
        for part in range(5)
        for operator, bias in (("A", 0), ("A", 0), ("B", 0.006), ("B", 0.006))
    ]
    gage = page.data("Gage study", rows, ["Part", "Operator", "Reading"])
    causes = [["Label", 14], ["Seal", 41], ["Dent", 6], ["Underfill", 23], ["Cap", 3]]
    defects = page.data("Defects", causes, ["Cause", "Count"])

    titles = {"Means": "Xbar", "Ranges": "R", "EWMA": "EWMA", "Cumulative sum": "Cusum"}
    quality.add_control_charts(
        book, {title: f"Chart{name}(Weights,Later)" for title, name in titles.items()}, 25
    )
    quality.add_capability(book, first, 9.91, 10.09)
    quality.add_gage(book, gage["Reading"], gage["Part"], gage["Operator"])
    quality.add_sampling(book)
    quality.add_pareto(book, defects["Cause"], defects["Count"])
    return book
