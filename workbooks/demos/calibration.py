"""Calibration.xlsx: from simulated spectra to a prediction with its interval."""

import numpy as np

from chemometrics.reports.layout.book import Book
from chemometrics.reports.layout.charts import Chart, Series
from chemometrics.reports.selection.request import Request
from workbooks.reports import Columns, add_demo_report

WAVELENGTHS = list(range(1000, 2001, 20))
RESPONSE = "Protein, %"


def make() -> Book:
    random = np.random.default_rng(11)
    amounts = random.uniform([8, 10, 2, 0], [16, 14, 6, 0], (36, 4))
    amounts[-1, 3] = 0.6  # a contaminant that the calibration has not seen
    centres, widths = [[1500], [1420], [1720], [1200]], [[90], [70], [80], [40]]
    bands = np.exp(-0.5 * ((np.array(WAVELENGTHS) - centres) / widths) ** 2) / 20
    X = (amounts @ bands + random.normal(0, 0.002, (36, len(WAVELENGTHS)))).round(4)
    y = (amounts[:30, 0] + random.normal(0, 0.15, 30)).round(2)
    samples, new_samples = [f"S{n}" for n in range(1, 31)], [f"N{n}" for n in range(1, 7)]

    book = Book("Calibration")
    book.page(
        "Intro",
        "From spectra to a prediction",
        "Simulated near-infrared spectra of 30 samples with known protein, and 6 new ones, of which N6 is "
        "contaminated. Take the sheets from left to right.",
        "For the same sheets on your own data, press PLS on the Chemometrics tab, or run chemometrics "
        "report pls.",
    )
    columns: Columns = {"Sample": samples + new_samples, RESPONSE: [*y, *[np.nan] * 6]}
    columns |= dict(zip(WAVELENGTHS, X.T, strict=True))
    add_demo_report(book, columns, Request.of("pls", y=[RESPONSE], pc=3), Axis="Wavelength, nm")
    page = book.page(
        "Coefficients",
        "Coefficients with their intervals",
        "A formula of your own can use the report's names.",
    )
    page.room_for_charts(1)
    formula, header = "CoefIntervalPLS(Xcal,Ycal,Components,Scaling,1)", ["Coef", "SE", "Lower", "Upper"]
    found = page.table("95% intervals", formula, len(WAVELENGTHS), header, WAVELENGTHS)
    series = [
        Series(name, found.row_labels, found[name], "line" if name == "Coef" else "dashed")
        for name in ("Coef", "Lower", "Upper")
    ]
    page.chart(Chart("Coefficients", "Wavelength, nm", "Coefficient", series, {"min": 1000, "max": 2000}))
    return book
