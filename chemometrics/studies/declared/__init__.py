"""Each kind of report and each setting, declared once. Flags, yellow cells, the Card and buttons follow.

Every command imports this as it starts, so nothing here imports numpy.
"""
