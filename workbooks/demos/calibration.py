"""Calibration.xlsx: from simulated spectra to a prediction with its interval."""

import numpy as np

from chemometrics.reports import calibration, style
from chemometrics.reports.book import Book
from chemometrics.reports.charts import Chart, Series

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
    page = book.page(
        "Data",
        "From spectra to a prediction",
        "Simulated near-infrared spectra of 30 samples with known protein, and 6 new ones, of which N6 is "
        "contaminated. Take the sheets from left to right.",
    )
    page.room_for_charts(1)
    page.data("Reference: Ycal", y, [RESPONSE], samples, name="Ycal")
    spectra = page.data("Calibration spectra: Xcal", X[:30], WAVELENGTHS, name="Xcal")
    page.below()
    page.data("New spectra: Xnew", X[30:], WAVELENGTHS, new_samples, name="Xnew", look="input")
    axis = spectra.with_header.row(0)
    curves = [Series(None, axis, spectra.row(row), "thin", style.BLUE) for row in range(30)]
    page.chart(Chart("Spectra", "Wavelength, nm", "Absorbance", curves, {"min": 1000, "max": 2000}))

    data = calibration.Calibration(samples, new_samples, axis, RESPONSE, "Wavelength, nm")
    calibration.add_model(book, data, components=3, most=8)
    calibration.add_samples(book, data)
    calibration.add_variables(book, data)
    calibration.add_predictions(book, data)
    return book
