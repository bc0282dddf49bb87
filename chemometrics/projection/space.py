"""A latent model as bare numbers, which place a new row within it and tell how far from it the row lies."""

from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import Floats, column_squares
from chemometrics.core.tolerances import ROUNDING
from chemometrics.projection.latent import Latent

DIFFERS = 4 * ROUNDING  # from the one value of a constant column


@dataclass(frozen=True, kw_only=True)
class Space:
    """One latent model, turned so that a row's leverage is the sum of its squared scores."""

    center: Floats  # J
    weight: Floats  # J, 0 for an autoscaled constant column
    unheard_of: Floats  # J, what any other value in such a column counts as
    R: Floats  # J x A
    P: Floats  # J x A
    size: float  # the rows that made it
    t2_limit: float = np.inf
    q_limit: float = np.inf

    @staticmethod
    def of(model: Latent, t2_limit: float = np.inf, q_limit: float = np.inf) -> "Space":
        """A model's numbers, without its samples."""
        scaling = model.x_scaling
        whitening = model.whitening
        unheard_of = np.where(scaling.norms == 0, scaling.unheard_of, 0.0)
        return Space(
            center=scaling.center,
            weight=np.where(unheard_of == 0, 1 / scaling.scale, 0.0),
            unheard_of=unheard_of,
            R=model.R @ whitening,
            P=model.P @ np.linalg.inv(whitening).T,
            size=float(len(model.T)),
            t2_limit=t2_limit,
            q_limit=q_limit,
        )

    @property
    def components(self) -> int:
        """How many scores it gives."""
        return self.R.shape[1]

    def scaled(self, X: Floats) -> Floats:
        """Preprocessed rows, centred and weighted."""
        centred = X - self.center
        E = centred * self.weight
        if self.unheard_of.any():
            differs = np.abs(centred) > DIFFERS * np.abs(self.center)
            E += np.sign(centred) * differs * self.unheard_of
        return E

    def project(self, X: Floats) -> tuple[Floats, Floats, Floats]:
        """The scores, T2 and Q of preprocessed rows."""
        E = self.scaled(X)
        T = E @ self.R
        E -= T @ self.P.T
        return T, (self.size - 1) * column_squares(T.T), column_squares(E.T)

    def contributions(self, X: Floats) -> tuple[Floats, Floats]:
        """Rows x J twice: each variable's part of T2, and of Q."""
        E = self.scaled(X)
        T = E @ self.R
        return (self.size - 1) * E * (T @ self.R.T), (E - T @ self.P.T) ** 2
