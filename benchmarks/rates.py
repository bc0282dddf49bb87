"""How often samples that had no part in a model pass its limits, over 70/30 splits of the public data."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from chemometrics import functions
from chemometrics.core.arrays import Floats
from tests.support import data_file, data_matrix, data_rows

SPLITS = 40


@dataclass(frozen=True)
class DataSet:
    name: str
    X: Floats
    Y: Floats | None
    mode: int
    components: int
    foreign: Floats | None = None


def public_sets() -> Iterator[DataSet]:
    gasoline, tecator = (data_matrix(f"chemometrics/{name}.csv") for name in ("gasoline", "tecator"))
    m5, mp5, corn = (
        data_matrix(f"chemometrics/corn_{name}.csv")
        for name in ("m5_spectra", "mp5_spectra", "property_values")
    )
    lines = data_file("instrument/beer_nir_decimal_comma.csv").read_text(encoding="utf-8-sig").splitlines()
    beer = np.array([line.replace(",", ".").split(";") for line in lines[1:]], float)
    ages = np.array([[row[1]] for row in data_rows("chemometrics/sacurine_samples.csv")[1:]], float)
    people = data_matrix("chemometrics/people.csv", 1)
    yield DataSet("Gasoline", gasoline[:, 1:], gasoline[:, :1], 1, 5)
    yield DataSet("Tecator", tecator[:, :100], tecator[:, [101, 100, 102]], 1, 14)
    yield DataSet("Corn", m5, corn[:, [2, 0, 1, 3]], 1, 10, mp5)
    yield DataSet("Beer", beer[:, 1:], beer[:, :1], 1, 5)
    yield DataSet("Oregano", data_matrix("chemometrics/oregano_train.csv", 2), None, 1, 5)
    yield DataSet("Sacurine", data_matrix("chemometrics/sacurine_X.csv", 1), ages, 3, 3)
    yield DataSet("People", np.delete(people, 3, axis=1), people[:, [3]], 3, 3)


def rates(data: DataSet, splits: int = SPLITS) -> dict[str, float]:
    """Percentages of the new samples, at Alpha 0.05."""
    random, shares = np.random.default_rng(0), defaultdict[str, list[float]](list)
    for _ in range(splits):
        own, new = np.split(random.permutation(len(data.X)), [round(0.7 * len(data.X))])
        for name, passed in _verdicts(data, own, new):
            shares[name].append(100 * float(np.mean(passed)))
    return {name: float(np.mean(each)) for name, each in shares.items()}


def _verdicts(data: DataSet, own: np.ndarray, new: np.ndarray) -> Iterator[tuple[str, Floats]]:
    X, Xnew, pca = data.X[own], data.X[new], (data.X[own], data.components, data.mode)
    for method in ("ddcv", "dd"):
        yield (
            f'Accepted by "{method}"',
            functions.ClassifySIMCA(X, ["a"] * len(X), None, data.mode, Xnew, Method=method)["a"],
        )
    if data.foreign is not None:
        yield (
            'Foreign, accepted by "ddcv"',
            functions.ClassifySIMCA(X, ["a"] * len(X), None, data.mode, data.foreign[new], Method="ddcv")[
                "a"
            ],
        )
    for method in ("jm", "cv"):
        yield (
            f'Past QLimitPCA, "{method}"',
            functions.QResPCA(*pca, Xnew) > functions.QLimitPCA(*pca, Method=method),
        )
    yield "Past T2LimitPCA", functions.T2PCA(*pca, Xnew) > functions.T2LimitPCA(*pca)
    if data.Y is None:
        return
    pls = (X, data.Y[own, :1], data.components, data.mode, 1)
    yield 'Past QLimitPLS, "cv"', functions.QResPLS(*pls, Xnew) > functions.QLimitPLS(*pls, Method="cv")
    yield "Past T2LimitPLS", functions.T2PLS(*pls, Xnew) > functions.T2LimitPLS(*pls)
    kinds = [("Inside IntervalPLS", 1, None), ("The same with Folds 10", 1, 10)]
    kinds.append(("The same by leave-one-out, as in reports", 1, len(X)))
    if data.Y.shape[1] > 1:
        kinds.append(("The same for all responses", 9, None))
    for name, count, folds in kinds:
        found = functions.IntervalPLS(X, data.Y[own, :count], *pls[2:], Xnew, Folds=folds)
        truth = data.Y[new, :count].T.ravel()
        yield name, (found["Lower"] < truth) & (truth < found["Upper"])


def table() -> str:
    found = {f"{data.name}, {data.components}": rates(data) for data in public_sets()}
    names = max(found.values(), key=len)
    rows = [["Percent of new samples", *found], ["---"] * (len(found) + 1)]
    rows += [
        [name, *(f"{each[name]:.1f}" if name in each else "" for each in found.values())] for name in names
    ]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)
