"""The declarations. Each module has a `family`; its name starts with one of these words."""

ORDER = (
    "original",
    "calibration",
    "spectra",
    "classification",
    "quality",
    "design",
    "regression",
    "multivariate",
    "timeseries",
)
