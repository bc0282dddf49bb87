"""Data with a way to model them. Validation is written once, against these."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Generic, TypeAlias, TypeVar

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.errors import NoSolution
from chemometrics.core.limits import check_work
from chemometrics.projection.latent import Latent
from chemometrics.projection.orthogonal import fit_opls
from chemometrics.projection.pca import PCA, fit_pca
from chemometrics.projection.pls import PLS, fit_pls
from chemometrics.projection.related import fit_simpls
from chemometrics.projection.scaling import preprocess
from chemometrics.projection.validation.fast_folds import Columns
from chemometrics.projection.validation.folds import MOST_COMPONENTS

Fit: TypeAlias = Callable[[Floats, Floats, int | None, int, int], PLS]
Relearn: TypeAlias = Callable[[np.ndarray, Floats | None], Floats]
Model = TypeVar("Model", bound=PLS)
Kind = TypeVar("Kind", bound="Calibration")


@dataclass(frozen=True, eq=False)
class Calibration:
    """X and its principal components. `components` None is all that the data support."""

    X: Floats
    components: int | None
    x_mode: int
    # For X made by steps that learn from the data: X as it is when these rows have no say, given Y.
    relearn: Relearn | None = field(default=None, kw_only=True)

    @cached_property
    def model(self) -> Latent:
        return fit_pca(self.X, self.components, self.x_mode)

    @cached_property
    def principal(self) -> Columns:
        return Columns.of(self.X, self.x_mode).rotated(self.components or MOST_COMPONENTS)

    @property
    def is_rotated(self) -> bool:
        return "principal" in vars(self)

    @property
    def nested(self) -> bool:
        """Whether fewer components are the first of more."""
        return True

    @property
    def counts(self) -> range:
        """The numbers of components that validation compares."""
        return range(self.model.count + 1)

    def fitted(self: Kind) -> Kind:
        """Itself, with the model made now rather than when first asked for."""
        _ = self.model
        return self

    def with_model(self: Kind, model: Latent) -> Kind:
        """Itself, given the model that it would make."""
        vars(self)["model"] = model
        return self

    def without(self, rows: np.ndarray, count: int) -> tuple[Latent, Floats]:
        """The model of the other rows, with no component if they support none, and all of X as it sees it."""
        X = self.relearn(rows, None) if self.relearn else self.X
        x = np.delete(X, rows, axis=0)
        try:
            return fit_pca(x, count, self.x_mode), X
        except NoSolution:
            return PCA(preprocess(x, self.x_mode)[1], *(np.empty((size, 0)) for size in x.shape)), X

    def check_refits(self, folds: int, count: int) -> None:
        check_work(folds * self.X.size * (min(self.X.shape) + 20.0 * count))


@dataclass(frozen=True, eq=False)
class Regression(Calibration, Generic[Model]):
    Y: Floats
    y_mode: int
    fit: Callable[[Floats, Floats, int | None, int, int], Model]
    fewest: int | None = None  # unless nested: each count from this one is fitted by itself

    @cached_property
    def model(self) -> Model:
        return self.fit(self.X, self.Y, self.components, self.x_mode, self.y_mode)

    @property
    def nested(self) -> bool:
        return self.fewest is None

    @property
    def counts(self) -> range:
        return range(self.fewest or 0, self.model.count + 1)

    @cached_property
    def twin(self) -> "Regression[PLS] | None":
        """For one response, O-PLS and SIMPLS span the scores of a PLS model, which is quicker to validate."""
        if self.Y.shape[1] > 1 or self.fit not in (fit_opls, fit_simpls):
            return None
        return Regression(
            self.X, self.model.components, self.x_mode, self.Y, self.y_mode, fit_pls, relearn=self.relearn
        )

    def with_responses(self, Y: Floats) -> "Regression[Model]":
        other = replace(self, Y=Y)
        if self.is_rotated:
            vars(other)["principal"] = self.principal
        return other

    def without(self, rows: np.ndarray, count: int) -> tuple[PLS, Floats]:
        X = self.relearn(rows, self.Y) if self.relearn else self.X
        x, y = np.delete(X, rows, axis=0), np.delete(self.Y, rows, axis=0)
        try:
            return self.fit(x, y, count, self.x_mode, self.y_mode), X
        except NoSolution:
            T, P, Q = (np.empty((size, 0)) for size in (*x.shape, y.shape[1]))
            return PLS(preprocess(x, self.x_mode)[1], preprocess(y, self.y_mode)[1], T, P, P, P, Q), X

    def predictions(self, Xnew: Floats | None = None) -> Floats:
        """Counts x rows x K."""
        if self.nested:
            return self.model.predict_by_count(self.model.components, Xnew)
        if self.twin:
            return self.twin.model.predict_by_count(self.model.components, Xnew)[1:]
        return np.array([replace(self, components=count).model.predict(Xnew) for count in self.counts])
