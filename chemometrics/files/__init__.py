"""Users' files as one table: bytes to rows of cells, rows to a table, and several tables to one."""
