"""Classification.xlsx: SIMCA and PLS-DA on two simulated oils, and a blend that is neither."""

import numpy as np

from chemometrics.reports.book import Book
from chemometrics.reports.charts import Chart, Series

CLASSES = ["Olive"] * 20 + ["Rapeseed"] * 20
TRUTH = ["Olive"] * 4 + ["Rapeseed"] * 4 + ["Blend"] * 2
NEW = [f"N{number}" for number in range(1, 11)]
VARIABLES = [f"Peak {number}" for number in range(1, 9)]


def make() -> Book:
    book = Book("Classification")
    _simca(book)
    page = book.page(
        "PLSDA", "PLS-DA", "PLS-DA must choose a known class, so it misses the blends that SIMCA rejects."
    )
    predicted = page.array("Predicted", "ClassifyPLSDA(Xcal,Classes,3,1,Xnew)", 10, ["Class"], NEW)
    header = ["Class", "Olive", "Rapeseed", "Blend", "Sensitivity", "Specificity"]
    page.table("Confusion table", f"Confusion(Truth,{predicted})", 3, header, caption="A row a true class")

    random = np.random.default_rng(3)
    centres = dict(zip(("Olive", "Rapeseed"), random.normal(5, 0.5, (2, 8)), strict=True))
    centres["Blend"] = (centres["Olive"] + centres["Rapeseed"]) / 2
    X = np.array([centres[name] for name in CLASSES + TRUTH]) + random.normal(0, 0.1, (50, 8))
    X = (X + random.normal(size=(50, 2)) @ random.normal(0, 0.3, (2, 8))).round(3)
    page = book.page("Data", "Data", "Simulated peak areas of two oils. N9 and N10 are blends.")
    page.data("New samples: Xnew", [[name] for name in TRUTH], ["Truth"], NEW, name="Truth")
    page.data("", X[40:], VARIABLES, name="Xnew", look="input")
    page.below()
    page.data("Training samples: Xcal", [[name] for name in CLASSES], ["Class"], range(1, 41), name="Classes")
    page.data("", X[:40], VARIABLES, name="Xcal")
    return book


def _simca(book: Book) -> None:
    page = book.page(
        "SIMCA",
        "DD-SIMCA",
        "Each class has its own PCA model. A sample belongs where its Ratio is at most 1.",
    )
    page.setting("Components", 2, "Components", "For each class.", between=(1, 6))
    page.setting("Alpha", 0.05, "Alpha", "The share of true members that is rejected.")
    page.room_for_charts(2)
    model, names = 'Xcal,Classes,Components,1,Xnew,Alpha,"dd"', ["Olive", "Rapeseed"]
    page.table("Accepted?", f"ClassifySIMCA({model})", 10, names, NEW)
    header = [f"{title} {name}" for name in names for title in ("Leverage", "Distance", "Ratio")]
    found = page.table("Distances", f"DistanceSIMCA({model})", 10, header)
    page.below()
    header = ["Class", "N", "PC", "h0", "Nh", "q0", "Nq", "Critical"]
    olive = page.table("Limits", 'LimitsSIMCA(Xcal,Classes,Components,1,Alpha,"dd")', 2, header).row(0)
    page.below()
    logs = f"LN(1+{found.part(columns=slice(2))})"
    points = page.array("Olive, on a log scale", logs, 10, ["h", "q"], NEW, caption="ln(1 + distance)")
    share = page.data("Its boundary", np.linspace(0, 1, 11), ["Share"])
    ends = f"{olive['Critical']}/({{1,0}}*{olive['Nh']}+{{0,1}}*{olive['Nq']})"
    edge = page.array("", f"LN(1+({share}*{{1,-1}}+{{0,1}})*{ends})", 11, ["h", "q"])
    cross = page.data("Coomans limits", [[0.1, 1], [100, 1], [1, 0.1], [1, 100]], ["x", "y"])
    lines = [
        Series(None, cross["x"].part(part), cross["y"].part(part), "dashed")
        for part in (slice(2), slice(2, 4))
    ]
    ratios, scale = Series(None, found["Ratio Olive"], found["Ratio Rapeseed"], labels=NEW), {"log_base": 10}
    page.chart(Chart("Coomans plot", "Ratio to olive", "Ratio to rapeseed", [ratios, *lines], scale, scale))
    series = [
        Series(None, points["h"], points["q"], labels=NEW),
        Series(None, edge["h"], edge["q"], "dashed"),
    ]
    page.chart(Chart("Acceptance plot for olive", "ln(1 + h/h0)", "ln(1 + q/q0)", series))
