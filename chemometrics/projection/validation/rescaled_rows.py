"""PLS folds after a scatter correction, without preparing X anew for each.

MSC divides each row by its size beside the fold's mean spectrum. If only linear steps follow, a fold's X is
then the same rows with other factors, plus a constant row that centring removes.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.projection.calibration import Relearn
from chemometrics.projection.scaling import CentWeight
from chemometrics.projection.validation.fast_folds import Columns, FoldBlock
from chemometrics.projection.validation.folds import MOST_COMPONENTS


@dataclass(frozen=True, eq=False)
class RescaledRows:
    """A `Relearn` that knows of that form."""

    relearn: Relearn
    rows: Floats  # I x J
    factors: Callable[[Sequence[np.ndarray]], Floats]  # from the rows of G folds to G x I; NaN if in doubt

    def __call__(self, left_out: np.ndarray, Y: Floats | None) -> Floats:
        return self.relearn(left_out, Y)

    @cached_property
    def columns(self) -> Columns:
        """The rows, which each fold centres for itself; on their own axes if those are fewer."""
        columns = Columns.of(self.rows, CentWeight.NONE)
        if 2 * len(self.rows) < self.rows.shape[1]:
            columns = columns.rotated(MOST_COMPONENTS)
        return replace(columns, mode=CentWeight.CENTRE)


class RescaledBlock(FoldBlock):
    """For `by_masks`, with X and Y both centred."""

    def __init__(
        self, given: RescaledRows, y: Columns, held: list[np.ndarray], components: int, full: bool
    ) -> None:
        x = given.columns
        super().__init__(x, y, y.values.T @ x.values, held, components, full)
        factors = given.factors(held)
        self.unsure |= np.isnan(factors).any(axis=1)
        self._factors = np.nan_to_num(factors)
        sums = (self._factors * self.mask) @ x.values
        own_factors = np.take_along_axis(self._factors, self.rows, axis=1)
        self.x = replace(
            self.x, held=self.x.held * own_factors[:, :, None], sums=sums, center=sums / self.count
        )
        self.S = self._times_x(self.masked_y())

    def _scores(self, weights: Floats) -> Floats:
        return super()._scores(weights) * self._factors

    def _times_x(self, rows: Floats) -> Floats:
        return super()._times_x(rows * self._factors[:, None])
