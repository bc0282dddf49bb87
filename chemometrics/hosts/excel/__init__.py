"""Excel for Windows, through xlwings.

Only `server` imports xlwings: on import it registers an exit hook that kills every Excel without a window.
"""
