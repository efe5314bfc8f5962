"""The two constant poses in B = W · A · M, from pairs of A and B: a change of world, and a mounting on the body."""

from __future__ import annotations

import numpy as np

from . import estimate, matrix, pose, quaternion
from .ndim import Array
from .pose import ORIGIN, Pose
from .quaternion import IDENTITY, Quaternion, conjugate, multiply
from .vector import Vector, add, scale

NO_CHANGE = Pose(IDENTITY, ORIGIN)


def _matrices(q: Quaternion) -> Array:
    return np.stack(matrix.from_quaternion(q), axis=-1).reshape(-1, 3, 3)


def _mean(q: Quaternion) -> Quaternion:
    columns = np.array(q)
    return estimate.mean(columns @ columns.T)[0]


def first_guesses(a: Quaternion, b: Quaternion, fits_world: bool, fits_body: bool) -> list[tuple[Pose, Pose]]:
    """Return rotations W and M to start from: each alone, and both from the top singular pair of Σ B ⊗ A."""
    found = [(IDENTITY, IDENTITY)]
    if fits_world:
        found.append((_mean(multiply(b, conjugate(a))), IDENTITY))
    if fits_body:
        found.append((IDENTITY, _mean(multiply(conjugate(a), b))))
    if fits_world and fits_body:
        products = (_matrices(a).reshape(-1, 9).T @ _matrices(b).reshape(-1, 9)).reshape(3, 3, 3, 3)
        u, _, vt = np.linalg.svd(products.transpose(2, 0, 1, 3).reshape(9, 9))
        sign = np.sign(np.linalg.det(u[:, 0].reshape(3, 3))) or 1.0
        world, body = (estimate.best_fit(sign * x.reshape(3, 3))[0] for x in (u[:, 0], vt[0]))
        found.append((world, body))
    return [(Pose(world, ORIGIN), Pose(body, ORIGIN)) for world, body in found]


def predicted(world: Pose, a: Pose, body: Pose) -> Pose:
    return pose.compose(pose.compose(world, a), body)


def errors(world: Pose, a: Pose, body: Pose, b: Pose) -> Array:
    """Return for each pair the rotation vector from W A M to B, in B's axes, and then the offset of B's position."""
    p = predicted(world, a, body)
    turn = quaternion.to_rotvec(quaternion.between(p.q, b.q))
    return np.column_stack(np.broadcast_arrays(*turn, *add(b.t, scale(-1.0, p.t))))


def jacobian(world: Pose, a: Pose, body: Pose) -> Array:
    """Return how each W A M moves, [pair, error, unknown], with a turn of W, a turn of M, W's offset and M's."""
    p, carried = predicted(world, a, body), multiply(world.q, a.q)
    lever = np.broadcast_arrays(*matrix.skew(add(p.t, scale(-1.0, world.t))), p.q.w)[:9]
    found = np.zeros((len(p.q.w), 6, 12))
    found[:, :3, :3] = _matrices(conjugate(p.q))
    found[:, :3, 3:6] = found[:, 3:, 6:9] = np.eye(3)
    found[:, 3:, :3] = -np.stack(lever, axis=-1).reshape(-1, 3, 3)
    found[:, 3:, 9:] = _matrices(carried)
    return found


def moved(world: Pose, body: Pose, step: Vector) -> tuple[Pose, Pose]:
    """Return W and M after a step in the twelve unknowns of ``jacobian``."""
    new_world = multiply(quaternion.from_rotvec(step[:3]), world.q)
    new_body = multiply(body.q, quaternion.from_rotvec(step[3:6]))
    return Pose(new_world, add(world.t, step[6:9])), Pose(new_body, add(body.t, step[9:12]))


def off_axis(a: Quaternion) -> float:
    """Return the RMS angle by which a motion departs from turning about one axis. Only that parts W from M."""
    largest = np.linalg.svd(_matrices(a).mean(axis=0), compute_uv=False)[0]
    return float(np.sqrt(max(2 * (1 - largest), 0.0)))
