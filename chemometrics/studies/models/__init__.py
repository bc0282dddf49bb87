"""What the studies of PCA, PLS, O-PLS and SIMCA share: samples, limits, and the finished model."""
