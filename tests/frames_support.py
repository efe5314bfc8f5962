"""Poses as 4×4 matrices, for the tests of tree."""

import numpy as np
from support import rotcli


def homogeneous(rotation, position):
    """Return a pose from a SciPy rotation, or from any 3×3."""
    matrix = np.eye(4)
    matrix[:3, :3] = rotation.as_matrix() if hasattr(rotation, "as_matrix") else np.reshape(rotation, (3, 3))
    matrix[:3, 3] = position
    return matrix


def seen_from(base, frame):
    return np.linalg.inv(base) @ frame


def poses_of(result):
    """Return each record's pose."""
    return np.squeeze([homogeneous(x["matrix"], x["translation"]["vector"]) for x in result.records])


def looked_up(line, *more, **settings):
    return poses_of(rotcli(f"tree {line} --pose --to matrix", *more, **settings))
