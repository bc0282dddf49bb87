from chemometrics.xlsx.package import Package  # noqa: F401
