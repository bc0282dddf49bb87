"""Transformations of spectra, a row each. A row that cannot be transformed comes back as NaN."""

from chemometrics.spectra.filters import savgol
from chemometrics.spectra.scatter import msc, snv

__all__ = ["msc", "savgol", "snv"]
