"""Scores, loadings and predictions of one model come from separate formulas; the model is fitted once."""

from chemometrics.core.cache import Cache

cached = Cache(most_bytes=256_000_000)
