"""How well a model does on rows that had no part in it: folds, their models, and the statistics."""
