"""Automatic calibration: the mean of the likeliest Gaussian processes, over several views of the data.

The processes and their likelihood are those of Rasmussen and Williams (2006), with an unknown constant mean.
"""
