"""SIMCA, PLS-DA and the confusion table."""

from collections.abc import Callable
from itertools import combinations
from typing import Any

import numpy as np

from chemometrics.arrays import Floats, check_size, ratio
from chemometrics.classification import simca
from chemometrics.errors import ChemometricsError
from chemometrics.projection.scaling import CentWeight
from chemometrics.sheet.arguments import label_text, labels, levels, series, word
from chemometrics.sheet.cache import cached
from chemometrics.sheet.cell import CellError
from chemometrics.sheet.families._common import (
    ALPHA,
    CENT_WEIGHT_X,
    CLASSES,
    EXAMPLE_X,
    EXAMPLE_X_NEW,
    PC,
    X_NEW,
    X,
    pls,
)
from chemometrics.sheet.function import Family
from chemometrics.sheet.results import Gaps, Table, no_value

family = Family("Classification")

_COUNTS = series("PC", "Components: one number, or one a class. Default: by cross-validation in each class.")
_SIMCA = (X, CLASSES.matching(rows="X"), _COUNTS.optional(), CENT_WEIGHT_X)
_METHOD = word("Method", "The Unscrambler's limits, or DD-SIMCA's.", "classic", "dd", "ddrobust")
_LABELS = [["A"], ["B"], ["A"], ["B"], ["A"], ["B"], ["B"], ["A"]]
_EXAMPLE = (EXAMPLE_X, _LABELS, 1, 1)
_CONSTANT = no_value("This variable has no residual variation within the classes.")
_fit_class = cached(simca.fit_class)


def _dummies(classes: np.ndarray) -> tuple[list[Any], Floats]:
    """The classes in order of first appearance, and a 0/1 column for each."""
    names, index = levels(classes)
    check_size(len(classes), len(names))
    return names, (index[:, None] == np.arange(len(names))) * 1.0


def _each_class(given: tuple[Any, ...], use: Callable[[simca.ClassModel], Any]) -> dict[str, Any]:
    """What `use` makes of each class's model; a class that has none gets its reason instead."""
    X, classes, counts, mode = given[:4]
    names, members = _dummies(classes)
    if counts is not None and (
        len(counts) not in (1, len(names)) or (counts < 1).any() or (counts % 1).any()
    ):
        raise ChemometricsError(
            f"PC must be a whole number from 1, or one for each of the {len(names)} classes."
        )
    results: dict[str, Any] = {}
    for index, name in enumerate(map(label_text, names)):
        count = None if counts is None else int(counts[index % len(counts)])
        try:
            results[name] = use(_fit_class(X[members[:, index] > 0], count, mode))
        except ChemometricsError as error:
            results[name] = CellError("#NUM!", f"Class {name} has no model. {error}")
    return results


def _distances(given: tuple[Any, ...]) -> tuple[dict[str, Any], int]:
    rows = given[0] if given[4] is None else given[4]
    check_size(len(rows), 3 * len(set(given[1])))
    return _each_class(
        given, lambda model: simca.distances(model, simca.limits(model, *given[5:]), rows)
    ), len(rows)


def _pairs(given: tuple[Any, ...]) -> dict[tuple[str, str], Any]:
    models = _each_class(given, lambda model: model)
    if len(models) < 2:
        raise ChemometricsError("Classes has one class; comparing models needs at least two.")
    check_size(given[0].shape[1], len(models) * (len(models) - 1) // 2)
    return {
        (first, second): next((each for each in (one, other) if isinstance(each, CellError)), None)
        or simca.between(one, other)
        for (first, one), (second, other) in combinations(models.items(), 2)
    }


@family.function(*_SIMCA, X_NEW, ALPHA, _METHOD, example=(*_EXAMPLE, EXAMPLE_X_NEW))
def ClassifySIMCA(*given: Any) -> Table:
    """Whether each sample fits each class's own PCA model.

    A table with a TRUE/FALSE column a class, in order of first appearance. A sample may fit none or
    several.
    """
    found, rows = _distances(given)
    return Table(
        {name: [each] * rows if isinstance(each, CellError) else each[2] <= 1 for name, each in found.items()}
    )


@family.function(*_SIMCA, X_NEW, ALPHA, _METHOD, example=(*_EXAMPLE, EXAMPLE_X_NEW))
def DistanceSIMCA(*given: Any) -> Table:
    """Each sample's distances to each class, for Coomans and acceptance plots.

    A table with three columns a class: Leverage, Distance and Ratio, each followed by the class's name. In
    DD-SIMCA the first two are h/h0 and q/q0. Ratio is the sample's distance over the limit: at most 1 for a
    member.
    """
    found, rows = _distances(given)
    return Table(
        [
            (f"{title} {name}", [each] * rows if isinstance(each, CellError) else each[index])
            for name, each in found.items()
            for index, title in enumerate(("Leverage", "Distance", "Ratio"))
        ]
    )


@family.function(*_SIMCA, ALPHA, _METHOD, example=(*_EXAMPLE, 0.05, "dd"))
def LimitsSIMCA(*given: Any) -> Table:
    """Each class's acceptance limits.

    A table: Class, N, PC, then for "classic" LeverageLimit, S0, Smax (by leverage correction), and for DD-
    SIMCA h0, Nh, q0, Nq, Critical, where a member has Nh h/h0 + Nq q/q0 at most Critical.
    """
    classic = given[5] == "classic"
    titles = ("LeverageLimit", "S0", "Smax") if classic else ("h0", "Nh", "q0", "Nq", "Critical")

    def row(model: simca.ClassModel) -> tuple[float, ...]:
        found = simca.limits(model, *given[4:])
        values = (found.h0, found.h_freedom, found.q0, found.q_freedom, found.critical)
        return len(model.X), model.pca.components, *values[:: 2 if classic else 1]

    rows = (
        (name, *([each] * (len(titles) + 2) if isinstance(each, CellError) else each))
        for name, each in _each_class(given, row).items()
    )
    return Table.of_rows(("Class", "N", "PC", *titles), rows)


@family.function(*_SIMCA, example=_EXAMPLE)
def ModelDistanceSIMCA(*given: Any) -> Table:
    """How far apart each two class models are, as a ratio of residual variances.

    A table: First, Second, Distance.
    """
    rows = (
        (*pair, each if isinstance(each, CellError) else each[0].sum() / each[1].sum())
        for pair, each in _pairs(given).items()
    )
    return Table.of_rows(("First", "Second", "Distance"), rows)


def _by_variable(columns: dict[str, Any], count: int) -> Table:
    cells = (
        (name, each if isinstance(each, CellError) else Gaps(each, _CONSTANT))
        for name, each in columns.items()
    )
    return Table([("Variable", np.arange(count) + 1), *cells])


@family.function(*_SIMCA, example=_EXAMPLE)
def DiscrimPowerSIMCA(*given: Any) -> Table:
    """How well each variable tells each two classes apart.

    A table: Variable, then a column a pair.
    """
    pairs = _pairs(given).items()
    powers = {" / ".join(pair): each if isinstance(each, CellError) else ratio(*each) for pair, each in pairs}
    return _by_variable(powers, given[0].shape[1])


@family.function(*_SIMCA, example=_EXAMPLE)
def ModelPowerSIMCA(*given: Any) -> Table:
    """How well each class's model describes each variable, up to 1.

    A table: Variable, then a column a class.
    """
    return _by_variable(_each_class(given, simca.ClassModel.modelling_power), given[0].shape[1])


@family.function(X, CLASSES.matching(rows="X"), PC, CENT_WEIGHT_X, X_NEW, example=(*_EXAMPLE, EXAMPLE_X_NEW))
def ClassifyPLSDA(
    X: Floats, classes: np.ndarray, count: int | None, mode: int, Xnew: Floats | None
) -> list[Any]:
    """Each sample's class by PLS discriminant analysis: that with the highest predicted 0/1 value.

    The 0/1 values are centred when X is. Every sample gets a class; SIMCA can also reject one.
    """
    names, members = _dummies(classes)
    if len(names) < 2:
        raise ChemometricsError("Classes has one class; PLS-DA needs at least two.")
    predicted = pls(X, members, count, mode, int(CentWeight(mode).centres)).predict(Xnew)
    return [names[index] for index in predicted.argmax(axis=1)]


@family.function(CLASSES, example=(_LABELS,))
def ClassDummies(classes: np.ndarray) -> Floats:
    """A 0/1 column a class, in order of first appearance, to use as Y in any PLS or O-PLS function."""
    return _dummies(classes)[1]


@family.function(
    CLASSES,
    labels("Predicted", "Each sample's predicted class.").matching(rows="Classes"),
    example=(_LABELS, _LABELS[::-1]),
)
def Confusion(classes: np.ndarray, predicted: np.ndarray) -> Table:
    """Counts of samples by true class (rows) and predicted class (columns).

    A table: Class, a column a class, then Sensitivity and Specificity.
    """
    names, members = _dummies(np.concatenate([classes, predicted]))
    check_size(len(names), len(names))
    counts = members[: len(classes)].T @ members[len(classes) :]
    right, actual, absent = (
        np.diag(counts),
        counts.sum(axis=1),
        no_value("There are no samples to take this share of."),
    )
    specificity = 1 - ratio(counts.sum(axis=0) - right, len(classes) - actual)
    shares = [("Sensitivity", Gaps(ratio(right, actual), absent)), ("Specificity", Gaps(specificity, absent))]
    return Table([("Class", names), *zip(map(label_text, names), counts.T, strict=True), *shares])
