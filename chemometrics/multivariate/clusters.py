"""Hierarchical and k-means clustering. Merges are in scipy's form: left, right, height, size."""

import numpy as np

from chemometrics.core.arrays import Floats, counted
from chemometrics.core.errors import ChemometricsError, NoSolution
from chemometrics.core.limits import check_work
from chemometrics.core.tolerances import TIE, slack, tied, whole

LINKAGES = ("ward", "nearest", "furthest", "average", "centroid", "median", "flexible")
DISTANCES = ("euclidean", "squared", "cityblock", "correlation")
MAX_SAMPLES = 6000

_SCIPY_NAMES = {"nearest": "single", "furthest": "complete", "squared": "sqeuclidean"}
_STARTS, _MOST_STEPS, _MOST_MEANS = 20, 2000, 200
_MANY_TIES = 0.01  # fewer are chance, among the millions of distances of a large table
_USUAL_WORK = 20_000_000  # cells x clusters x starts


def check_distance(method: str, distance: str) -> None:
    if method in ("ward", "centroid", "median", "kmeans") and distance != "euclidean":
        raise ChemometricsError(f'The Method "{method}" needs the Distance "euclidean". Or use "average".')


def check_count(X: Floats, count: int) -> None:
    different = len(np.unique(X + 0.0, axis=0))
    if count > different:
        raise ChemometricsError(f"Count is {count:,}, but X has only {counted(different, 'different row')}.")


def merges(X: Floats, method: str, distance: str = "euclidean", beta: float = -0.25) -> Floats:
    from scipy.cluster.hierarchy import linkage
    from scipy.spatial.distance import pdist, squareform

    check_distance(method, distance)
    if not 2 <= len(X) <= MAX_SAMPLES:
        raise NoSolution(f'A tree takes 2 to {MAX_SAMPLES:,} rows, and "kmeans" more; X has {len(X):,}.')
    if distance == "correlation":
        constant = np.ptp(X, axis=1) == 0
        if constant.any():
            row = constant.argmax()
            raise NoSolution(f"Row {row + 1} of X is constant, so it has no correlation with the others.")
    distances = pdist(X, _SCIPY_NAMES.get(distance, distance))
    distances, unit = _free_of_unit(distances, 1.0 if distance == "correlation" else _size(X, distance))
    if method == "flexible":
        found = _flexible(squareform(distances), beta)
    else:
        found = linkage(distances, _SCIPY_NAMES.get(method, method))
    return found * [1, 1, unit, 1]


def _size(X: Floats, distance: str) -> float:
    """Of the numbers whose rounding a distance inherits."""
    return float(np.abs(X).max() * (np.ptp(X, axis=0).max() if distance == "squared" else 1))


def _free_of_unit(distances: Floats, size: float) -> tuple[Floats, float]:
    """Rounded readings give equal distances. Those must be the same numbers in any unit, to merge alike."""
    ranked = np.sort(distances)
    room = float(slack(size, ranked[len(ranked) // 2] / 10))
    if not ranked[-1] or (np.diff(ranked) <= room).sum() <= _MANY_TIES * len(ranked):
        return distances, 1.0
    unit = ranked[min(int(np.searchsorted(ranked, room, "right")), len(ranked) - 1)]
    fraction, exponent = np.frexp(tied(distances, room) / unit)
    return np.ldexp(np.round(fraction * 2**26) / 2**26, exponent), unit


def _flexible(D: Floats, beta: float) -> Floats:
    """Lance and Williams's rule, which scipy lacks. A row's nearest neighbour is renewed only on need."""
    count = len(D)
    np.fill_diagonal(D, np.inf)
    nearest, least, found = D.argmin(axis=1), D.min(axis=1), list[list[float]]()
    names, sizes = np.arange(count), np.ones(count)
    while len(found) < count - 1:
        kept = int(least.argmin())
        gone, height = nearest[kept], least[kept]
        if D[kept, gone] == height:
            sizes[kept] += sizes[gone]
            found.append([*sorted(names[[kept, gone]]), height, sizes[kept]])
            names[kept] = count + len(found) - 1
            D[kept] = D[:, kept] = (1 - beta) / 2 * (D[kept] + D[gone]) + beta * height
            D[gone] = D[:, gone] = least[gone] = np.inf
            nearest[D[kept] < least], least = kept, np.minimum(least, D[kept])
        nearest[kept], least[kept] = D[kept].argmin(), D[kept].min()
    return np.array(found)


def cut(merges: Floats, count: int) -> np.ndarray:
    """Undo the last merges. Cutting at a height would fail on ties, and where heights fall."""
    samples = len(merges) + 1
    cluster = np.arange(2 * samples - 1)
    for step in reversed(range(samples - count)):
        cluster[merges[step, :2].astype(int)] = cluster[samples + step]
    return _in_order_of_appearance(cluster[:samples])


def kmeans(X: Floats, count: int, seed: int = 0, starts: int | None = None) -> np.ndarray:
    """Lloyd's steps from k-means++ starts; scipy's own loop does not tell whether it has settled."""
    if count > _MOST_MEANS:
        raise NoSolution(f'Count is {count:,}; the limit for "kmeans" is {_MOST_MEANS}.')
    # Without `starts`, ties fall as they always have, so that stored workbooks keep their clusters.
    X, tie = (_in_steps(X), TIE) if starts else (X, 0.0)
    centred, random = X - X.mean(axis=0), np.random.default_rng(seed)
    starts = starts or int(np.clip(_USUAL_WORK // (X.size * count), 2, _STARTS))
    check_work(100.0 * starts * X.size * count, "Use fewer Starts.")
    squares, labels = np.inf, np.zeros(0, int)
    for _ in range(starts):
        trial = _settled(centred, _spread_centres(centred, count, random))
        if trial[0] < squares * (1 - tie):
            squares, labels = trial
    if np.isinf(squares):
        raise NoSolution('"kmeans" did not settle on that many clusters. Try another Count or Method.')
    return _in_order_of_appearance(labels)


def _in_steps(X: Floats) -> Floats:
    """Readings on a grid as whole numbers, so that one midway between centres goes one way in any unit."""
    gaps, room = np.diff(np.sort(X, axis=0), axis=0), slack(np.abs(X).max(), np.ptp(X, axis=0).max())
    step = gaps[gaps > room].min(initial=np.inf)
    steps = whole((X - X.min(axis=0)) / step, 1e-6)
    return X if np.isinf(step) or (steps % 1).any() else steps


def _spread_centres(X: Floats, count: int, random: np.random.Generator) -> Floats:
    centres, squares = [X[random.integers(len(X))]], np.full(len(X), np.inf)
    for _ in range(count - 1):
        squares = np.minimum(squares, ((X - centres[-1]) ** 2).sum(axis=1))
        centres.append(X[random.choice(len(X), p=squares / squares.sum() if squares.any() else None)])
    return np.array(centres)


def _settled(X: Floats, centres: Floats) -> tuple[float, np.ndarray]:
    from scipy.cluster.vq import vq
    from scipy.sparse import csr_array

    labels, rows = np.full(len(X), -1), np.arange(len(X))
    for _ in range(_MOST_STEPS):
        before, (labels, distances) = labels, vq(X, centres, check_finite=False)
        sizes = np.bincount(labels, minlength=len(centres))
        if not sizes.all():
            break
        if (labels == before).all():
            return float(distances @ distances), labels
        centres = csr_array((1 / sizes[labels], (labels, rows))) @ X
    return np.inf, labels


def _in_order_of_appearance(labels: np.ndarray) -> np.ndarray:
    _, first, index = np.unique(labels, return_index=True, return_inverse=True)
    return first.argsort().argsort()[index] + 1
