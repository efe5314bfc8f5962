"""Text to named fields. Nothing here knows what a rotation is."""
