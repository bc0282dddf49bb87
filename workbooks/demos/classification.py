"""Classification.xlsx: SIMCA and PLS-DA on two simulated oils, and a blend that is neither."""

import numpy as np

from chemometrics.projection import CentWeight
from chemometrics.reports.layout.book import Book
from chemometrics.reports.selection.request import Request
from workbooks.reports import Columns, add_demo_report

CLASSES = ["Olive"] * 20 + ["Rapeseed"] * 20
TRUTH = ["Olive"] * 4 + ["Rapeseed"] * 4 + ["Blend"] * 2
TEST = [f"T{number}" for number in range(1, 11)]
VARIABLES = [f"Peak {number}" for number in range(1, 9)]


def make() -> Book:
    random = np.random.default_rng(3)
    centres = dict(zip(("Olive", "Rapeseed"), random.normal(5, 0.5, (2, 8)), strict=True))
    centres["Blend"] = (centres["Olive"] + centres["Rapeseed"]) / 2
    X = np.array([centres[name] for name in CLASSES + TRUTH]) + random.normal(0, 0.1, (50, 8))
    X = (X + random.normal(size=(50, 2)) @ random.normal(0, 0.3, (2, 8))).round(3)

    book = Book("Classification")
    book.page(
        "Intro",
        "Which oil is it?",
        "Simulated peak areas of two oils. The test samples T9 and T10 are blends.",
    )
    columns: Columns = {"Sample": [*(f"C{number}" for number in range(1, 41)), *TEST], "Oil": CLASSES + TRUTH}
    columns |= dict(zip(VARIABLES, X.T, strict=True))
    add_demo_report(
        book, columns, Request.of("simca", classes="Oil", test="41-50", pc=2, scale=CentWeight.CENTRE)
    )
    page = book.page(
        "PLSDA", "PLS-DA", "PLS-DA must choose a known class, so it misses the blends that SIMCA rejects."
    )
    predicted = page.array("Predicted", "ClassifyPLSDA(Xcal,Classes,3,Scaling,Xtest)", 10, ["Class"], TEST)
    header = ["Class", "Olive", "Rapeseed", "Blend", "Sensitivity", "Specificity"]
    page.table(
        "Confusion table", f"Confusion(TestClasses,{predicted})", 3, header, caption="A row a true class"
    )
    return book
