"""Notices about comparing and fitting two logs."""

from . import Kind


class Fitting(Kind):
    FIGURES = "{sentence}"
    NOT_UNIQUE = "The fit is not unique: {reason}. One that fits is shown."
    UNKNOWN_LENGTH = "One log has no known unit of length, and is taken to be in {unit}."
    INVERSE_FITS = (
        "The inverse of {name} fits far better: {inverse:.3g}° RMS against {direct:.3g}°. "
        "Add :inverse to its spec, as in quat:inverse:FILE."
    )
