"""A regression with its validation, as the studies of responses and of classes both need it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.projection.calibration import Fit, Regression
from chemometrics.projection.orthogonal import fit_opls
from chemometrics.projection.pls import fit_pls
from chemometrics.projection.related import fit_pcr, fit_simpls
from chemometrics.projection.validation.cross_validation import (
    LeftOut,
    left_out,
    select_components,
    validated,
)
from chemometrics.projection.validation.folds import Folds
from chemometrics.studies.declared import kinds, settings
from chemometrics.studies.given import Given
from chemometrics.studies.models import counts
from chemometrics.studies.models.preparing import Prepared
from chemometrics.studies.models.samples import Samples


@dataclass(frozen=True)
class Method:
    """A way to find components."""

    fit: Fit
    usual_most: int
    noun: str = "component"
    fewest: int | None = None  # as in `Regression`


_METHODS = {"pls": Method(fit_pls, 15), "pcr": Method(fit_pcr, 20), "simpls": Method(fit_simpls, 15)}
_ORTHOGONAL = Method(fit_opls, 6, "orthogonal component", fewest=0)


def method_of(given: Given) -> Method:
    """By the kind, and its setting Method."""
    return _ORTHOGONAL if given.kind is kinds.OPLS else _METHODS[given.settings[settings.REGRESSION_METHOD]]


@dataclass(frozen=True, eq=False)
class Candidates:
    """The models of some of the calibration's rows, with every number of components up to the most."""

    among: np.ndarray  # their places among the calibration's rows
    widest: Regression
    folds: Folds

    @cached_property
    def _every_count(self) -> LeftOut | None:
        return left_out(self.widest, self.folds) if self.widest.nested or self.widest.twin else None

    @cached_property
    def validated(self) -> Floats:
        """(1 + most) x rows x responses: each row as predicted without its fold."""
        if self._every_count is None:
            return validated(self.widest, self.folds)
        return self._every_count.predicted[-1 - self.widest.model.count :]

    def choose(self, count: int) -> "Chosen":
        """The model with this many components."""
        regression = replace(self.widest, components=count)
        if self._every_count is None:
            return Chosen(self, regression, left_out(regression, self.folds))
        return Chosen(self, regression, counts.up_to(self._every_count, regression.model.components))


@dataclass(frozen=True, eq=False)
class Chosen:
    """The candidate in use."""

    candidates: Candidates
    regression: Regression
    left_out: LeftOut


@dataclass(frozen=True)
class Counts:
    """Numbers of components."""

    used: int
    suggested: int
    most: int


def fit_candidates(
    given: Given, samples: Samples, prepared: Prepared, among: np.ndarray, Y: Floats, folds: Folds
) -> Candidates:
    """Y has a row for each of the calibration's."""
    method = method_of(given)
    X = prepared.X[samples.calibration_rows[among]]
    x_scaling, y_scaling = prepared.recipe.modes
    widest: Regression = Regression(
        X,
        counts.most_to_compare(given, method.usual_most),
        x_scaling,
        Y[among],
        y_scaling,
        method.fit,
        method.fewest,
        relearn=prepared.relearn_among(among, Y),
    )
    # The intervals need degrees of freedom, of which O-PLS's predictive components take some.
    uncounted = widest.model.components - widest.model.count
    most = min(widest.model.count, len(X) - 3 - uncounted)
    counts.check_supported(None, most, method.noun)
    if most < widest.model.count:
        widest = replace(widest, components=most)
    return Candidates(among, widest, folds)


def choose_counts(given: Given, all_candidates: Sequence[Candidates], calibration_size: int) -> Counts:
    """One number of components serves all the models."""
    asked = counts.asked_count(given)
    most = min(candidates.widest.model.count for candidates in all_candidates)
    counts.check_supported(asked, most, method_of(given).noun)
    all_errors = []
    for candidates in all_candidates:
        widest = candidates.widest
        errors = np.zeros((most + 1, calibration_size, widest.Y.shape[1]))
        errors[:, candidates.among] = (
            candidates.validated[: most + 1] - widest.Y
        ) / widest.model.y_scaling.scale
        all_errors.append(errors)
    suggested = select_components(np.concatenate(all_errors, axis=2))
    return Counts(used=asked or suggested, suggested=suggested, most=most)
