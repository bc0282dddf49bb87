"""Looking for groups in any direction of the scores, since they seldom part along one component."""

from collections.abc import Callable, Iterator

import numpy as np

from chemometrics.core.arrays import Floats

_STARTS = 12
_ROUNDS = 5


def directions(scores: Floats, part: Callable[[Floats], Floats], *, from_far: bool) -> Iterator[Floats]:
    """The rows' places along some directions, each turned until it shows the groups of `part` best.

    The columns of `scores` are centred and orthonormal. `part` gives each value its group's level.
    The search starts along each component, and towards rows: the farthest, or else some of all kinds.
    """
    by_distance = np.argsort(-(scores**2).sum(axis=1), kind="stable")
    rows = by_distance[:_STARTS] if from_far else by_distance[:: max(len(scores) // (2 * _STARTS), 1)]
    for direction in [*np.eye(scores.shape[1]), *scores[rows]]:
        for _ in range(_ROUNDS):
            turned = scores.T @ part(scores @ direction)
            if not turned.any() or np.array_equal(turned, direction):
                break
            direction = turned
        yield scores @ direction
