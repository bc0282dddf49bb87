"""The checks that several studies of models share."""
