"""Spectra.xlsx: preprocessing, O-PLS, curve resolution and N-PLS on simulated data."""

import numpy as np

from chemometrics.reports.layout import style
from chemometrics.reports.layout.block import Block
from chemometrics.reports.layout.book import Book
from chemometrics.reports.layout.charts import Chart, Series
from chemometrics.reports.selection.request import Request
from workbooks.reports import Columns, add_demo_report

AXIS = list(range(400, 701, 10))
SAMPLES = [f"S{number}" for number in range(1, 13)]
BANDS = np.exp(-0.5 * ((np.array(AXIS) - [[490], [560], [630]]) / 28) ** 2)


def make() -> Book:
    book, random = Book("Spectra"), np.random.default_rng(5)
    amounts = random.uniform([0.2, 0.9, 0.3], [0.6, 1.1, 0.5], (12, 3)).round(2)
    X = amounts @ BANDS * random.uniform(0.8, 1.2, (12, 1)) + random.uniform(0, 0.3, (12, 1))
    X = (X + random.normal(0, 0.002, X.shape)).round(4)
    columns: Columns = {"Sample": SAMPLES, "Analyte": amounts[:, 0], **dict(zip(AXIS, X.T, strict=True))}
    add_demo_report(book, columns, Request.of("opls", y=["Analyte"], pc=3), Axis="Wavelength, nm")
    _preprocessing(book)
    _resolution(book, random)
    _three_way(book, random)
    return book


def _curves(title: str, axis: Block, rows: Block) -> Chart:
    series = [Series(None, axis, rows.row(row), "thin", style.BLUE) for row in range(rows.rows)]
    return Chart(title, "Wavelength, nm", "Signal", series, {"min": 400, "max": 700})


def _preprocessing(book: Book) -> None:
    page = book.page(
        "Preprocess",
        "Preprocessing",
        "Simulated spectra whose size and offset vary with scatter. The first sheets model them by O-PLS.",
    )
    page.setting("Filter window", 5, "Points", "An odd number of points.")
    page.room_for_charts(4)
    raw = book.names["Xraw"].part(slice(len(SAMPLES)))
    axis = raw.with_header.row(0)
    page.chart(_curves("Raw", axis, raw))
    for title, formula in (
        ("SNV", "SNV(Xraw)"),
        ("MSC", "MSC(Xraw)"),
        ("Derivative", "SavGol(Xraw,Points,2,1,10)"),
    ):
        page.below()
        page.chart(
            _curves(title, axis, page.array(title, formula, 12, AXIS, SAMPLES, number_format="0.0000"))
        )


def _resolution(book: Book, random: np.random.Generator) -> None:
    page = book.page(
        "MCR", "Curve resolution", "Two overlapping peaks elute; MCR-ALS finds their profiles and spectra."
    )
    page.room_for_charts(2)
    times = np.arange(1, 16)
    C = np.exp(-0.5 * ((times[:, None] - [6, 10]) / 1.8) ** 2)
    time = page.data("Profiles", times, ["Time"])
    profiles = page.array("", 'ConcentrationsMCR(Run,2,"unimodal")', 15, ["First", "Second"])
    page.data(
        "Spectra over time: Run",
        (C @ BANDS[:2] + random.normal(0, 0.002, (15, 31))).round(4),
        AXIS,
        name="Run",
    )
    page.below()
    pure = page.array(
        "Pure spectra", 'SpectraMCR(Run,2,"unimodal")', 2, AXIS, profiles.header, number_format="0.0000"
    )
    page.chart(
        Chart("Profiles", "Time", "Amount", [Series(n, time, profiles[n], "line") for n in profiles.header])
    )
    lines = [
        Series(name, pure.with_header.row(0), pure.row(row), "line")
        for row, name in enumerate(profiles.header)
    ]
    page.chart(Chart("Pure spectra", "Wavelength, nm", "Signal", lines, {"min": 400, "max": 700}))


def _three_way(book: Book, random: np.random.Generator) -> None:
    page = book.page(
        "NPLS", "Three-way data", "Each row holds a sample's 4 emission values at each of 3 excitations."
    )
    page.room_for_charts(2)
    amounts = random.uniform(1, 5, (12, 2)).round(2)
    X = amounts @ [np.kron([1, 3, 1], [1, 4, 2, 0]), np.kron([0, 1, 3], [0, 1, 3, 3])] + random.normal(
        0, 0.2, (12, 12)
    )
    y = page.data("Data: Amount and Cube", amounts[:, 0], ["Amount"], SAMPLES, name="Amount")
    page.data("", X.round(2), [f"Ex{a} Em{b}" for a in "123" for b in "1234"], name="Cube")
    page.below()
    model = "(Cube,Amount,4,2,1,1)"
    fit = page.array("Each sample", f"CVPredictNPLS{model}", 12, ["Left out"], SAMPLES)
    for title, name in (("T2", "T2NPLS"), ("Q", "QResNPLS")):
        page.array("", name + model, 12, [title])
    header = ["Response", "PC", "RMSEC", "RMSECV"]
    errors = page.table("Errors", "CrossValNPLS(Cube,Amount,4,4,1,1)", 4, header)
    page.chart(Chart("Predicted against known", "Amount", "Predicted, when left out", [Series(None, y, fit)]))
    curves = [Series(name, errors["PC"], errors[name], "linepoints") for name in header[2:]]
    page.chart(Chart("Error against components", "Components", "Error", curves, {"major_unit": 1}))
