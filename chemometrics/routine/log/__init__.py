"""The log of predictions: a workbook that only ever gains rows."""
