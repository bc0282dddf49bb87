"""How alike two rows are. Curvature 0 gives a linear model, and a greater one lets it bend more."""

from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import Floats, column_squares

LINEAR = 0.0
OF_SPECTRA = (LINEAR, 0.01, 0.1)
OF_OTHER_DATA = (LINEAR, 0.01, 0.03, 0.1, 0.3, 1.0, 3.0)


@dataclass(frozen=True, eq=False)
class Pairs:
    """Some rows against others. Both are divided by the unit, so that distances are about 1."""

    products: Floats
    squared_distances: Floats

    @staticmethod
    def of(rows: Floats, others: Floats, unit: float) -> "Pairs":
        """`unit` is the calibration's `mean_squared_distance`."""
        products = rows @ others.T
        products /= unit
        distances = -2 * products
        distances += column_squares(rows.T)[:, None] / unit
        distances += column_squares(others.T) / unit
        return Pairs(products, distances)

    def kernel(self, curvature: float) -> Floats:
        """The products, or exp(-curvature x squared distance)."""
        if curvature == LINEAR:
            return self.products
        return np.exp(-curvature * self.squared_distances)


def mean_squared_distance(Z: Floats) -> float:
    """Between two rows drawn at random from the centred Z."""
    return 2 * float(column_squares(Z).sum()) / len(Z)


def centred(kernel: Floats) -> Floats:
    """A square kernel, without the part that a constant mean explains."""
    means = kernel.mean(axis=0)
    result = kernel - means
    result -= (means - means.mean())[:, None]
    return result


def eigen_of_centred(kernel: Floats) -> tuple[Floats, Floats]:
    """Its n - 1 eigenvalues and vectors, without the constant vector.

    That one is moved to the top first, since rounding would mix it with the smallest.
    """
    values, vectors = np.linalg.eigh(kernel + 2 * kernel.trace() / len(kernel))
    return values[:-1].clip(min=0), vectors[:, :-1]
