"""Time series: correlation, smoothing, seasons and ARIMA models."""
