"""Control charts and process capability."""
