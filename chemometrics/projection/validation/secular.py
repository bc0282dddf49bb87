"""The leading eigenvalues and vectors of D - z z', for a diagonal D and many z at once."""

import numpy as np

from chemometrics.core.arrays import EPS, Floats

_MOST_STEPS = 30


def downdated(d: Floats, Z: Floats, count: int) -> tuple[Floats, Floats]:
    """G x count values and G x count x r unit vectors, for falling d and each row z of Z; NaN on failure.

    Value a lies between d[a + 1] and d[a], where sum(z^2 / (d - value)) is 1. Each step solves a model of
    that sum with those two poles (Li's middle way). The unknown is the distance from the nearer pole, which
    keeps the digits that the vector z / (d - value) needs.
    """
    upper, lower, w = d[:count], np.append(d, 0.0)[1 : count + 1], Z**2
    middle = (upper + lower) / 2
    origin = np.where(w @ (1 / (d[:, None] - middle)) > 1, lower, upper)
    poles, above, below = d - origin[:, :, None], upper - origin, lower - origin
    x, higher = middle - origin, np.tri(count)
    inverse = np.empty_like(poles)
    for _ in range(_MOST_STEPS):
        np.reciprocal(np.subtract(poles, x[:, :, None], out=inverse), out=inverse)
        excess = (inverse @ w[:, :, None])[:, :, 0] - 1
        near = inverse[:, :, :count] * w[:, None, :count] * higher
        high_sum, high_slope = near.sum(axis=2), (near * inverse[:, :, :count]).sum(axis=2)
        slope = (np.square(inverse, out=inverse) @ w[:, :, None])[:, :, 0]
        settled = np.abs(excess) <= 16 * EPS * (2 * high_sum + np.abs(x) * slope)
        if (settled | np.isnan(excess)).all():
            break
        u, l = above - x, below - x
        a, b = (u + l) * excess - u * l * slope, u * l * excess
        c = excess - high_slope * u - (slope - high_slope) * l
        root = np.sqrt(np.abs(a**2 - 4 * b * c))
        ahead = x + np.where(a <= 0, (a - root) / (2 * c), 2 * b / (a + root))
        x = np.where(settled, x, np.where((below < ahead) & (ahead < above), ahead, x / 1024))
    vectors = Z[:, None] / (poles - x[:, :, None])
    vectors /= np.sqrt(slope)[:, :, None]
    return np.where(settled, origin + x, np.nan), vectors
