"""Designs of experiments and their analysis, reached through `chemometrics.sheet`."""
