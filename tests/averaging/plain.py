"""Gaussian processes by the textbook, with dense solves, and data to try them on."""

import numpy as np
from scipy.linalg import null_space
from scipy.signal import savgol_filter
from scipy.spatial.distance import cdist

RIDGES = np.logspace(-10, 0, 41)


def spectra(count, seed=0, columns=50, bend=0.15):
    """Bands under scatter, and a response that curves."""
    random = np.random.default_rng(seed)
    amounts = random.uniform(1, 3, (count, 3))
    bands = np.exp(-0.5 * ((np.linspace(0, 1, columns) - [[0.3], [0.5], [0.7]]) / 0.09) ** 2)
    matrix = 1 + 30 * np.sin(np.linspace(0, 9, columns)) ** 2
    X = (matrix + amounts @ bands) * random.normal(1, 0.1, (count, 1)) + random.normal(
        0, 0.003, (count, columns)
    )
    return X, amounts[:, 0] + bend * amounts[:, 0] ** 2 + random.normal(0, 0.02, count)


def kernel(A, B, Z, curvature):
    unit = cdist(Z, Z, "sqeuclidean").mean()
    return np.exp(-curvature * cdist(A, B, "sqeuclidean") / unit) if curvature else A @ B.T / unit


def deviance(K, y, ridge):
    """Minus twice the likelihood of the contrasts of y, at the likeliest scale, less a constant."""
    C = null_space(np.ones((1, len(y))))
    V = C.T @ K @ C + ridge * np.eye(len(y) - 1)
    return (len(y) - 1) * np.log(C.T @ y @ np.linalg.solve(V, C.T @ y)) + np.linalg.slogdet(V)[1]


def ridges_of(K):
    return RIDGES * (np.trace(K) - K.sum() / len(K))


def kriged(K, y, ridge, K_new):
    """With an unknown constant mean."""
    count = len(y)
    system = np.block([[K + ridge * np.eye(count), np.ones((count, 1))], [np.ones(count), 0]])
    *heights, mean = np.linalg.solve(system, np.r_[y, 0])
    return K_new @ heights + mean


def _snv(X):
    return (X - X.mean(axis=1, keepdims=True)) / X.std(axis=1, ddof=1, keepdims=True)


def views(X):
    """By steps, window, first and last column, and CentWeight: all rows after the steps."""
    columns = X.shape[1]
    for first, last in ((0, 5), (0, 3), (1, 4), (2, 5)):
        start, stop = columns * first // 5, columns * last // 5
        raw = X[:, start:stop]
        points = np.arange(stop - start)
        trends = np.array([np.polyval(np.polyfit(points, row, 2), points) for row in _snv(raw)])
        after = {("none", 11): raw, ("snv", 11): _snv(raw), ("snv+detrend", 11): _snv(raw) - trends}
        for order in (1, 2):
            for window in (11, 25):
                after[f"d{order}", window] = savgol_filter(raw, window, 2, order)
                after[f"d{order}+snv", window] = _snv(after[f"d{order}", window])
        for (steps, window), rows in after.items():
            for mode in (3, 1) if steps in ("none", "snv") else (3,):
                yield (steps, window, start + 1, stop, mode), rows


def kernels(X, count, curvatures):
    """By view and curvature: all rows against the first `count`, which set the scaling."""
    for view, rows in views(X):
        Z = (rows - rows[:count].mean(axis=0)) / (rows[:count].std(axis=0) if view[-1] == 3 else 1)
        yield view, {curvature: kernel(Z, Z[:count], Z[:count], curvature) for curvature in curvatures}


def average(all_kernels, y, kept, new):
    """The members that the `kept` rows choose, and their mean for the `new` ones."""
    C = null_space(np.ones((1, len(kept))))
    candidates = []
    for view, by_curvature in all_kernels:
        tried = []
        for curvature, K in by_curvature.items():
            ridges = ridges_of(K[: K.shape[1]])
            V = C.T @ K[np.ix_(kept, kept)] @ C + ridges[:, None, None] * np.eye(len(kept) - 1)
            contrasts = C.T @ y[kept]
            misfits = np.linalg.inv(V) @ contrasts @ contrasts
            deviances = (len(kept) - 1) * np.log(misfits) + np.linalg.slogdet(V)[1]
            tried.append((deviances.min(), view, curvature, ridges[deviances.argmin()], K))
        candidates.append(min(tried, key=lambda one: one[0]))
    best = sorted(candidates, key=lambda one: one[0])[:8]
    best = [one for one in best if one[0] <= best[0][0] + 2 * len(kept) * np.log(1.25)]
    predictions = [
        kriged(K[np.ix_(kept, kept)], y[kept], ridge, K[np.ix_(new, kept)]) for *_, ridge, K in best
    ]
    return [(*view, curvature, ridge) for _, view, curvature, ridge, _ in best], np.mean(predictions, axis=0)
