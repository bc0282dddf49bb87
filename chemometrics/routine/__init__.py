"""Using a finished model from day to day: its predictions, their log, its check and its adaptation."""
