"""Classification methods, reached through `chemometrics.sheet`."""
