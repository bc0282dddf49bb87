"""What every host knows of how a formula is written.

The Calc extension carries a copy, so it must run on Python 3.8 and import nothing else of this package.
"""
