"""Projection methods. Samples are rows and variables are columns."""

from chemometrics.projection.pca import PCA, fit_pca
from chemometrics.projection.pls import PLS, fit_pls
from chemometrics.projection.scaling import CentWeight, Scaling

__all__ = ["PCA", "PLS", "CentWeight", "Scaling", "fit_pca", "fit_pls"]
