"""Calculating an .xlsx file with no spreadsheet program. Internal."""

from chemometrics.hosts.workbook.calculation import Calculation, calculate

__all__ = ["Calculation", "calculate"]
