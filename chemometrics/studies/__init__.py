"""What a report concludes and shows, worked out from one table, its roles and its settings.

A kind is declared in `declared`. Its study has a folder of its own: `result` calculates, `findings` draws
conclusions from the result, and `tables` lays both out. Nothing reads a table or a sentence back.
"""
