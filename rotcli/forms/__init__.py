"""The table of forms and presets, and the checked step from numbers to rotations."""
