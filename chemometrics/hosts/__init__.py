"""The programs that formulas come from. Each hands cells to `chemometrics.sheet` and takes rows back."""
