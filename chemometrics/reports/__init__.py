"""Sheets of live formulas and native charts, for the reports and the demo workbooks. Internal."""
