"""What some fields mean: which of them are a rotation, and in what convention. Nothing here prints or changes state."""
