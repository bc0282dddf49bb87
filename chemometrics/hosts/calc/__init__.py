"""LibreOffice Calc: an extension that hands each call to a worker in this Python."""
