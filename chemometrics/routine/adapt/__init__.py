"""A model for a changed or a second instrument, from a few samples measured there."""
