"""One Gaussian process, on data that are already prepared."""

import numpy as np

from chemometrics.averaging import kernels, likelihood, search
from chemometrics.averaging.data import Data
from chemometrics.averaging.likelihood import RIDGES, Tridiagonal
from chemometrics.averaging.process import Process
from chemometrics.core.arrays import Floats, column_squares, or_else
from chemometrics.core.errors import NoSolution
from chemometrics.projection.scaling import CentWeight, preprocess

_LEAST_SHARE = 1e-13  # of the kernel's trace
_ALWAYS_CENTRED = {CentWeight.NONE: CentWeight.CENTRE, CentWeight.WEIGHT: CentWeight.AUTOSCALE}


def predict(
    X: Floats, Y: Floats, Xnew: Floats | None, mode: int, curvature: float | None, ridge: float | None
) -> Floats:
    """Rows x responses. A curvature or a ridge that is None is the likeliest."""
    Z, scaling = preprocess(X, _ALWAYS_CENTRED.get(CentWeight(mode), mode))
    if not column_squares(Z).any():
        raise NoSolution("X has no variation to model: its rows differ only by rounding.")
    new = scaling.apply(or_else(Xnew, X)) * (scaling.norms > 0)
    curvatures = kernels.OF_OTHER_DATA if curvature is None else (curvature,)
    columns = []
    for y in Y.T:
        data = Data(Z, y, None, np.arange(len(y)))
        own_curvature, own_ridge = _likeliest(data, curvatures, ridge)
        columns.append(Process(data, Z, own_curvature).function(own_ridge).values(new))
    return np.transpose(columns)


def _likeliest(data: Data, curvatures: tuple[float, ...], ridge: float | None) -> tuple[float, float]:
    Z, y, _ = data.searched
    all_kernels = search.centred_kernels(Z - Z.mean(axis=0), curvatures)
    reduced = [Tridiagonal.of(kernel, y) for kernel in all_kernels]
    traces = np.array([[one.trace] for one in reduced])
    shares = RIDGES if ridge is None else ridge / traces
    if shares.min() < _LEAST_SHARE:
        least = RIDGES[0] * traces.max()
        raise NoSolution(
            f"Ridge is so small that rounding would decide the result. Give {least:.1g} or more."
        )
    deviances = likelihood.deviances(reduced, shares)
    best = np.unravel_index(deviances.argmin(), deviances.shape)
    return curvatures[int(best[0])], float((shares * traces)[best])
