"""The part of the extension that runs in LibreOffice's own Python.

That may be as old as 3.8, and has neither numpy nor the rest of this package but `hosts.syntax`,
which it imports by a relative name.
"""
