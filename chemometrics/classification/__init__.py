"""SIMCA, and discriminant, cluster and factor analysis."""
