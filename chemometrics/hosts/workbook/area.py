from chemometrics.xlsx.addresses import Area, Position, parse_area  # noqa: F401
