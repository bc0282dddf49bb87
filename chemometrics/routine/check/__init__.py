"""Whether a model still agrees with the reference method."""
