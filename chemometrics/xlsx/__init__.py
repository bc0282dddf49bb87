"""The .xlsx format: its addresses, its zip package, and the reading and writing of its cells."""
