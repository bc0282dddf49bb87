"""Projection methods. Samples are rows and variables are columns."""

from chemometrics.projection.pca import PCA, fit_pca
from chemometrics.projection.pls import PLS, fit_pls
from chemometrics.projection.related import fit_pcr, fit_simpls
from chemometrics.projection.scaling import CentWeight, Scaling
from chemometrics.projection.validation.cross_validation import cross_validate

__all__ = [
    "PCA",
    "PLS",
    "CentWeight",
    "Scaling",
    "cross_validate",
    "fit_pca",
    "fit_pcr",
    "fit_pls",
    "fit_simpls",
]
