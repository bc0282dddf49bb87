import numpy as np
import pytest

from chemometrics.core.cache import Cache


def test_the_cache_fits_once_and_never_serves_a_stale_or_altered_result():
    calls = []
    fit = Cache(most_bytes=4000)(lambda X: calls.append(1) or X[:])
    X = np.ones((2, 2))
    first = fit(X)
    assert fit(X.copy()) is first
    X[1, 1] = 5
    assert (fit(X)[1, 1], first[1, 1], len(calls)) == (5, 1, 2)
    with pytest.raises(ValueError, match="read-only"):
        first[0, 0] = 0


def test_the_cache_is_bounded_in_bytes():
    calls = []
    fit = Cache(most_bytes=4000)(lambda X: calls.append(X[0]))
    for value in (0, 1, 2, 3, 4, 5, 5, 0):
        fit(np.full(100, float(value)))
    assert calls == [0, 1, 2, 3, 4, 5, 0]


def test_nan_equals_itself_and_true_is_not_one():
    fit = Cache(most_bytes=4000)(lambda X: [])
    assert fit(np.array([np.nan])) is fit(np.array([np.nan]))
    assert fit(np.array([True], object)) is not fit(np.array([1.0], object))
