"""Plain NIPALS, step by step as in the original add-in's manual: the oracle."""

import numpy as np


def scaled(X, mode, new=None):
    X = np.asarray(X, float)
    deviation = X.std(axis=0, ddof=1)
    center = X.mean(axis=0) if mode in (1, 3, 4) else 0.0
    scale = {2: deviation, 3: deviation, 4: np.sqrt(deviation)}.get(mode, 1.0)
    return ((X if new is None else new) - center) / scale


def start_column(E):
    squares = (E**2).sum(axis=0)
    return E[:, np.flatnonzero(squares >= squares.max() * (1 - 1e-9))[-1]]


def converge(step, vector):
    for _ in range(100_000):
        following, *rest = step(vector)
        if np.linalg.norm(following - vector) <= 1e-14 * np.linalg.norm(following):
            return following, *rest
        vector = following
    raise AssertionError("NIPALS did not converge")


def pca(E, count):
    """T and P."""

    def step(t):
        p = t @ E
        p /= np.linalg.norm(p)
        return E @ p, p

    found = []
    for _ in range(count):
        t, p = converge(step, start_column(E))
        E = E - np.outer(t, p)
        found.append((t, p))
    return [np.column_stack(vectors) for vectors in zip(*found, strict=True)]


def pls(E, F, count):
    """T, U, P, W and Q."""

    def step(u):
        w = u @ E
        w /= np.linalg.norm(w)
        t = E @ w
        q = t @ F / (t @ t)
        return F @ q / (q @ q), t, w, q

    found = []
    for _ in range(count):
        u, t, w, q = converge(step, start_column(F))
        p = t @ E / (t @ t)
        E, F = E - np.outer(t, p), F - np.outer(t, q)
        found.append((t, u, p, w, q))
    return [np.column_stack(vectors) for vectors in zip(*found, strict=True)]


def pls_new(E, F, P, W, Q):
    """T and U of new rows."""
    found = []
    for p, w, q in zip(P.T, W.T, Q.T, strict=True):
        t = E @ w
        found.append((t, F @ q / (q @ q)))
        E, F = E - np.outer(t, p), F - np.outer(t, q)
    return [np.column_stack(vectors) for vectors in zip(*found, strict=True)]
