"""PLS discriminant analysis, and the table of right and wrong classes."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from chemometrics.core.arrays import Floats, Objects, check_size, ratio
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import dummies
from chemometrics.core.tolerances import TIE
from chemometrics.projection.calibration import Regression, Relearn
from chemometrics.projection.pls import PLS, fit_pls
from chemometrics.projection.scaling import CentWeight
from chemometrics.projection.validation.folds import Folds, held_out_rows

Priors: TypeAlias = str | Floats


def as_regression(
    X: Floats, classes: Objects, count: int | None, mode: int, relearn: Relearn | None = None
) -> Regression:
    """Of a 0/1 column a class, which is centred when X is."""
    members = dummies(classes)[1]
    if members.shape[1] < 2:
        raise ChemometricsError("Classes has one class; PLS-DA needs at least two.")
    return Regression(
        X, count, mode, members, int(CentWeight(mode).centres), fit_pls, relearn=relearn
    ).fitted()


def class_loadings(model: PLS, members: Floats, priors: Priors, count: int | None = None) -> Floats:
    """(1 + A) x classes: the 0/1 values regressed on the scores, each class weighing as much as its prior.

    With "proportional" priors that is the model's own regression.
    """
    sizes, centres = members.sum(axis=0), model.y_scaling.mode.centres
    if isinstance(priors, str):
        priors = sizes if priors == "proportional" else np.ones(len(sizes))
    elif len(priors) != len(sizes) or (priors <= 0).any():
        raise ChemometricsError(
            f"Priors needs {len(sizes)} numbers above 0, one a class in order of first appearance."
        )
    root, lengths = (
        np.sqrt(members @ (priors / np.maximum(sizes, 1)))[:, None],
        np.linalg.norm(model.T[:, :count], axis=0),
    )
    design = np.column_stack(
        [np.full(len(members), centres / np.sqrt(len(members))), model.T[:, :count] / lengths]
    )
    found = np.linalg.lstsq(root * design, root * members, rcond=None)[0]
    return found / np.r_[np.sqrt(len(members)), lengths][:, None]


def memberships(loadings: Floats, T: Floats) -> Floats:
    return loadings[0] + T[:, : len(loadings) - 1] @ loadings[1:]


def winners(values: Floats) -> np.ndarray:
    """The place of the highest along the last axis; the first of equals."""
    return np.argmax(values >= values.max(axis=-1, keepdims=True) - TIE, axis=-1)


def classify(given: Regression, priors: Priors, Xnew: Floats | None) -> np.ndarray:
    return winners(memberships(class_loadings(given.model, given.Y, priors), given.model.scores(Xnew)))


def stratified(folds: Folds, members: Floats, groups: np.ndarray | None = None) -> Folds:
    """A number of folds as labels that share out each class evenly, and keep any groups whole."""
    if not isinstance(folds, int):
        return folds
    groups = np.arange(len(members)) if groups is None else groups
    firsts = np.unique(groups, return_index=True)[1]
    return (members[firsts].argmax(axis=1).argsort(kind="stable").argsort() % folds)[groups]


def validated_memberships(
    given: Regression, members: Floats, folds: Folds, priors: Priors, counts: Sequence[int]
) -> Floats:
    """Counts x I x classes, for each row without its fold."""
    held, found = held_out_rows(len(members), folds), np.empty((len(counts), *members.shape))
    given.check_refits(len(held) * (1 if given.nested else len(counts)), max(counts))
    for rows in held:
        others, widest = (
            np.delete(members, rows, axis=0),
            given.without(rows, max(counts)) if given.nested else None,
        )
        for place, count in enumerate(counts):
            model, X = widest or given.without(rows, count)
            found[place, rows] = memberships(
                class_loadings(model, others, priors, count if widest else None), model.scores(X[rows])
            )
    return found


def confusion(classes: Objects, predicted: Objects) -> tuple[list[Any], Floats, Floats, Floats]:
    """The classes; counts with a row a true class; and each class's sensitivity and specificity."""
    names, members = dummies(np.concatenate([classes, predicted]))
    check_size(len(names), len(names))
    counts = members[: len(classes)].T @ members[len(classes) :]
    return names, counts, *class_rates(counts)


def class_rates(counts: Floats) -> tuple[Floats, Floats]:
    right, actual = np.diag(counts), counts.sum(axis=1)
    return ratio(right, actual), 1 - ratio(counts.sum(axis=0) - right, counts.sum() - actual)
