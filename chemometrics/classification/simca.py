"""One class's SIMCA model: classic, as in the Unscrambler, or data-driven (Pomerantsev and Rodionova)."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import Any, TypeVar

import numpy as np

from chemometrics.core.arrays import Floats, Objects, check_size, column_squares, counted, or_else, ratio
from chemometrics.core.errors import ChemometricsError, NoSolution
from chemometrics.core.inference import t_critical
from chemometrics.core.labels import label_key, label_text, levels
from chemometrics.core.tolerances import whole
from chemometrics.projection import diagnostics, variances
from chemometrics.projection.calibration import Calibration
from chemometrics.projection.filling import choose_components
from chemometrics.projection.limits import moments
from chemometrics.projection.validation.cross_validation import LeftOut, left_out
from chemometrics.projection.validation.folds import Folds

_MOST_FREEDOM = 250
_ENOUGH_ACCEPTED = 0.92  # of a class's left-out samples, at Alpha 0.05
_MOST_LEFT_OUT_SINGLY, _USUAL_FOLDS = 60, 10  # where each fold is refitted

Result = TypeVar("Result")


@dataclass(frozen=True, eq=False)
class ClassModel(Calibration):
    members: np.ndarray  # which of all the rows are its own
    folds: Folds = None
    test: Floats | None = None

    @cached_property
    def left_out(self) -> LeftOut:
        return left_out(self, self.usual_folds)

    @property
    def usual_folds(self) -> Folds:
        slow = (self.model.x_scaling.mode.weights or self.relearn) and len(self.X) > _MOST_LEFT_OUT_SINGLY
        return _USUAL_FOLDS if self.folds is None and slow else self.folds

    def variances(self, rows: Floats | None = None) -> Floats:
        """Each variable's residual variance: of the class itself, or of other rows fitted to it."""
        squares = column_squares(
            self.model.x_scaling.without_rounding(self.model.residuals(or_else(rows, self.X)))
        )
        return squares / (
            len(self.X) if rows is None else len(rows) * (1 - self.model.components / len(squares))
        )

    def modelling_power(self) -> Floats:
        total = self.model.x_scaling.norms**2 / len(self.X)
        return 1 - np.sqrt(self.variances() / np.where(total > 0, total, np.nan))


@dataclass(frozen=True)
class Limits:
    """For "classic", h0 and q0 are the leverage limit and S0; the degrees of freedom are NaN."""

    h0: float
    h_freedom: float
    q0: float
    q_freedom: float
    critical: float

    def ratios(self, h: Floats, q: Floats) -> Floats:
        """For DD-SIMCA: at most 1 for a member."""
        return (self.h_freedom * h / self.h0 + self.q_freedom * q / self.q0) / self.critical


@dataclass(frozen=True)
class Models:
    """One class's failure leaves the others' results standing."""

    X: Floats
    method: str
    classes: dict[str, ClassModel | NoSolution]

    def each(self, use: Callable[[ClassModel], Result]) -> dict[str, Result | NoSolution]:
        return {
            name: model if isinstance(model, NoSolution) else _tried(name, use, model)
            for name, model in self.classes.items()
        }

    def distances(
        self, rows: Floats, alpha: float, own: bool = False
    ) -> dict[str, tuple[Floats, Floats, Floats] | NoSolution]:
        check_size(len(rows), 3 * len(self.classes))
        return self.each(
            lambda each: distances(
                each, limits(each, alpha, self.method), rows, each.members if own else None
            )
        )

    def pairs(self, *, pooled: bool) -> dict[tuple[str, str], Floats | NoSolution]:
        """Residual variance of two classes fitted to each other, over that when fitted to themselves."""
        if len(self.classes) < 2:
            raise ChemometricsError("Classes has one class; comparing models needs at least two.")
        check_size(self.X.shape[1], len(self.classes) * (len(self.classes) - 1) // 2)

        def between(one: ClassModel | NoSolution, other: ClassModel | NoSolution) -> Floats | NoSolution:
            if isinstance(one, NoSolution):
                return one
            if isinstance(other, NoSolution):
                return other
            crossed, own = (
                one.variances(other.X) + other.variances(one.X),
                one.variances() + other.variances(),
            )
            return crossed.sum() / own.sum() if pooled else ratio(crossed, own)

        return {(a, b): between(self.classes[a], self.classes[b]) for a, b in combinations(self.classes, 2)}


def fit_class(given: ClassModel, method: str) -> ClassModel:
    """`given.components` None is chosen for the method."""
    count = given.components or _best_count(given, method)
    if len(given.X) < count + 2:
        raise NoSolution(
            f"It has {counted(len(given.X), 'sample')}, and PC {count} needs at least {count + 2}."
        )
    found = replace(given, components=count)
    if not found.model.residuals(given.X).any():
        raise NoSolution(f"PC {count} leaves it no residual to judge by. Give a smaller PC.")
    return found


def _best_count(given: ClassModel, method: str) -> int:
    """The most components with which the class still accepts its own left-out samples.

    More components see more of what is foreign. PRESS bounds them, but on spectra it has no minimum.
    """
    most = min(choose_components(given.X, given.x_mode), max(len(given.X) // 4, 1))
    shares = acceptance(
        replace(given, components=most), method if method == "ddcv" else "dd", 0.05, given.X[:0]
    )[0]
    enough = np.flatnonzero(shares >= min(_ENOUGH_ACCEPTED, shares.max(initial=0)))
    return int(enough[-1]) + 1 if enough.size else 1


def acceptance(given: ClassModel, method: str, alpha: float, others: Floats) -> Floats:
    """2 x A: with 1, 2, ... components, the shares accepted of the left-out rows and of `others`."""
    out, model, shares = given.left_out, given.model, []

    def by_count(rows: Floats) -> tuple[Floats, Floats]:
        squares = model.scores(rows).T ** 2
        h = (squares / column_squares(model.T)[:, None]).cumsum(axis=0) * (len(given.X) - 1)
        return h, diagnostics.q_residuals(model, rows) + np.vstack(
            [squares[:0:-1].cumsum(axis=0)[::-1], np.zeros(len(rows))]
        )

    (h, q), foreign = by_count(given.X), by_count(others) if len(others) else None
    for a in range(model.components):
        if not (out.q[a + 1].any() and q[a].any()):
            break
        basis = (out.t2[a + 1], out.q[a + 1]) if method == "ddcv" else (h[a], q[a])
        limit = _data_driven(*basis, alpha, _robust if method == "ddrobust" else _moments)
        strangers = np.mean(limit.ratios(foreign[0][a], foreign[1][a]) <= 1) if foreign else np.nan
        shares.append((np.mean(limit.ratios(out.t2[a + 1], out.q[a + 1]) <= 1), strangers))
    return np.array(shares).reshape(-1, 2).T


def fit_classes(
    X: Floats,
    classes: Objects,
    counts: Floats | None,
    mode: int,
    method: str | None = None,
    folds: Folds = None,
    Xtest: Floats | None = None,
    test_classes: Objects | None = None,
) -> Models:
    """Each class's model by its name, or the reason that it has none."""
    names, index = levels(classes)
    counts = None if counts is None else whole(counts)
    if counts is not None and (
        len(counts) not in (1, len(names)) or (counts < 1).any() or (counts % 1).any()
    ):
        raise ChemometricsError(
            f"PC must be a whole number from 1, or one for each of the {len(names)} classes."
        )
    if isinstance(folds, np.ndarray) and len(folds) != len(X):
        raise ChemometricsError(f"Folds has {len(folds):,} labels but X has {len(X):,} rows.")
    if not (method == "classictest") == (Xtest is not None) == (test_classes is not None):
        raise ChemometricsError('Xtest, TestClasses and the Method "classictest" go together.')
    tested = np.array([label_key(each) for each in ([] if test_classes is None else test_classes)])
    models = Models(X, method or "classic", {})
    for place, name in enumerate(map(label_text, names)):
        rows, count = (
            np.flatnonzero(index == place),
            None if counts is None else int(counts[place % len(counts)]),
        )
        own_folds = folds[rows] if isinstance(folds, np.ndarray) else folds
        test = None if Xtest is None else Xtest[tested == label_key(name)]
        given = ClassModel(
            X[rows],
            count,
            mode,
            index == place,
            own_folds,
            test,
        )
        models.classes[name] = _tried(name, fit_class, given, method)
    return models


def _tried(name: str, use: Callable[..., Result], *arguments: Any) -> Result | NoSolution:
    try:
        return use(*arguments)
    except ChemometricsError as error:
        return NoSolution(f"Class {name} has no model. {error}")


def limits(given: ClassModel, alpha: float, method: str, among: np.ndarray | slice = slice(None)) -> Limits:
    """The data-driven methods can take theirs from only some of the class's rows."""
    X, pca = given.X, given.model
    if method == "ddcv":
        return _data_driven(given.left_out.t2[-1][among], given.left_out.q[-1][among], alpha)
    if method.startswith("dd"):
        h, q = diagnostics.hotelling(pca, X), diagnostics.q_residuals(pca, X)
        return _data_driven(h[among], q[among], alpha, _robust if method == "ddrobust" else _moments)
    if given.test is not None and not len(given.test):
        raise NoSolution("TestClasses has no sample of it.")
    folds, freedom = (
        ("leverage", len(X) - pca.components - pca.x_scaling.mode.centres)
        if method == "classic"
        else (given.usual_folds, len(or_else(given.test, X)))
    )
    s0 = np.sqrt(
        variances.residuals(given, folds, None if given.test is None else (given.test, None))["X"][1].total[
            -1
        ]
    )
    return Limits(
        3 * (pca.components + 1) / len(X), np.nan, s0, np.nan, s0 * t_critical(alpha, freedom)
    )  # the root of F(1, n)


def _moments(values: Floats) -> tuple[float, float]:
    mean, freedom = moments(values)
    return mean, min(max(round(freedom), 1), _MOST_FREEDOM)


def _data_driven(
    h: Floats, q: Floats, alpha: float, estimate: Callable[[Floats], tuple[float, float]] = _moments
) -> Limits:
    from scipy.special import chdtri

    if not (h.any() and q.any()):
        raise NoSolution("Its left-out samples have no distance to judge by. Give a smaller PC.")
    (h0, h_freedom), (q0, q_freedom) = estimate(h), estimate(q)
    return Limits(h0, h_freedom, q0, q_freedom, chdtri(h_freedom + q_freedom, alpha))


def distances(
    given: ClassModel, limit: Limits, rows: Floats, own: np.ndarray | None = None
) -> tuple[Floats, Floats, Floats]:
    """Within the model, off it, and the two as one number that is at most 1 for a member.

    In the classic methods, the rows marked `own` get the degrees of freedom of samples that made the model.
    """
    pca, q = given.model, diagnostics.q_residuals(given.model, rows)
    if not np.isnan(limit.h_freedom):
        h = diagnostics.hotelling(pca, rows)
        return h / limit.h0, q / limit.q0, limit.ratios(h, q)
    (I, J), A, C = given.X.shape, pca.components, pca.x_scaling.mode.centres
    freedom = J - A if own is None else np.where(own, (J * (I - C) - A * max(I - C, J)) / I, J - A)
    h, s = diagnostics.leverage(pca, rows), np.sqrt(q / freedom)
    return h, s, np.maximum(h / limit.h0, s / limit.critical)


def _robust(values: Floats) -> tuple[float, float]:
    from scipy.special import chdtri

    lower, median, upper = np.quantile(values, [0.25, 0.5, 0.75])
    if not median > 0:
        raise NoSolution('Half of its samples lie exactly on the model. Use the method "dd".')
    spread = (upper - lower) / median
    # The published approximation of the degrees of freedom from the quartiles, and its range.
    bounded = np.clip(spread, 0.194565, 2.685592)
    freedom = round(np.exp((1.380948 * np.log(2.68631 / bounded)) ** 1.185785))
    low, middle, high = chdtri(freedom, [0.75, 0.5, 0.25])
    return freedom / 2 * (median / middle + (upper - lower) / (high - low)), freedom
