"""The constants in B = W · A · M, from pairs of poses A and B: a change of world, and a mounting on the body."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from . import estimate, matrix, pose, quaternion
from .kinematics import to_space
from .ndim import Array
from .pose import ORIGIN, Pose
from .quaternion import IDENTITY, Quaternion, conjugate, multiply
from .vector import add, norm, scale

NO_CHANGE = Pose(IDENTITY, ORIGIN)

# The places of the unknowns, in a step and in the Jacobian.
WORLD, BODY, WORLD_TRANSLATION, BODY_TRANSLATION = (slice(i, i + 3) for i in (0, 3, 6, 9))
SCALE, DELAY, UNKNOWNS = slice(12, 13), slice(13, 14), 14
LENGTHS = slice(6, 13)  # The positions are linear in these.


class Model(NamedTuple):
    """B(t) = W · A(t − delay) · M, once A's positions are multiplied by the scale. W and M are in B's lengths."""

    world: Pose = NO_CHANGE
    body: Pose = NO_CHANGE
    delay: float = 0.0
    scale: float = 1.0

    def predicted(self, a: Pose) -> Pose:
        return pose.compose(pose.compose(self.world, Pose(a.q, scale(self.scale, a.t))), self.body)

    def errors(self, a: Pose, b: Pose) -> Array:
        """Return [pair, 2, 3]: the rotation vector from W A M to B, in B's axes, and the offset of B's position."""
        p = self.predicted(a)
        turn = quaternion.to_rotvec(quaternion.between(p.q, b.q))
        return np.column_stack(np.broadcast_arrays(*turn, *add(b.t, scale(-1.0, p.t)))).reshape(-1, 2, 3)

    def misfits(self, a: Pose, b: Pose) -> Array:
        """Return [pair, 2]: the angle and the distance from W A M to B."""
        p = self.predicted(a)
        angle = quaternion.angle_of(quaternion.between(p.q, b.q), "rad")
        return np.column_stack(np.broadcast_arrays(angle, norm(add(b.t, scale(-1.0, p.t)))))

    def jacobian(self, a: Pose) -> Array:
        """Return how W A M moves with each unknown, as [pair, 2, 3, unknown]. The delay's column is left at zero."""
        p = self.predicted(a)
        lever = np.broadcast_arrays(*matrix.skew(add(p.t, scale(-1.0, self.world.t))), p.q.w)[:9]
        jacobian = np.zeros((len(p.q.w), 2, 3, UNKNOWNS))
        turn, position = jacobian[:, 0], jacobian[:, 1]
        turn[..., WORLD] = matrices(conjugate(p.q))
        turn[..., BODY] = position[..., WORLD_TRANSLATION] = np.eye(3)
        position[..., WORLD] = -np.stack(lever, axis=-1).reshape(-1, 3, 3)
        position[..., BODY_TRANSLATION] = matrices(multiply(self.world.q, a.q))
        position[..., SCALE] = np.stack(to_space(self.world.q, a.t), axis=-1)[..., None]
        return jacobian

    def moved(self, step: Array) -> Model:
        change = step.tolist()
        world = multiply(quaternion.from_rotvec(change[WORLD]), self.world.q)
        body = multiply(self.body.q, quaternion.from_rotvec(change[BODY]))
        return Model(
            Pose(world, add(self.world.t, change[WORLD_TRANSLATION])),
            Pose(body, add(self.body.t, change[BODY_TRANSLATION])),
            self.delay + change[DELAY][0],
            self.scale + change[SCALE][0],
        )


def matrices(q: Quaternion) -> Array:
    return np.stack(matrix.from_quaternion(q), axis=-1).reshape(-1, 3, 3)


def products(a: Quaternion, b: Quaternion) -> Array:
    """Return for each pair the 9×9 matrix P, a rearranged B ⊗ A, for which trace(Bᵀ W A M) = vec(W)ᵀ P vec(M)."""
    return np.asarray(np.einsum("nil,njk->nijkl", matrices(b), matrices(a)).reshape(-1, 9, 9))


def closed_form(sums: Array, fits_world: bool, fits_body: bool) -> tuple[Array, Array]:
    """Return vec(W) and vec(M) for each sum of products. If both are fitted, W is from the top singular vector."""
    world = body = np.tile(np.eye(3).ravel(), (len(sums), 1))
    if fits_world and fits_body:
        top = np.linalg.svd(sums)[0][..., 0]
        world = _nearest_rotations(top * np.sign(np.linalg.det(top.reshape(-1, 3, 3)))[:, None])
    elif fits_world:
        world = _nearest_rotations(np.einsum("nij,nj->ni", sums, body))
    if fits_body:
        body = _nearest_rotations(np.einsum("ni,nij->nj", world, sums))
    return world, body


def _nearest_rotations(entries: Array) -> Array:
    u, _, vt = np.linalg.svd(entries.reshape(-1, 3, 3))
    u[..., 2] *= np.linalg.det(u @ vt).round()[:, None]
    return np.asarray((u @ vt).reshape(-1, 9))


def angles_left(products: Array, world: Array, body: Array) -> Array:
    """Return the angle from W A M to B, as [W and M, pair]."""
    traces = np.einsum("ni,nj->nij", world, body).reshape(-1, 81) @ products.reshape(-1, 81).T
    return np.asarray(np.arccos(np.clip((traces - 1) / 2, -1, 1)))


def first_guesses(products: Array, fits_world: bool, fits_body: bool) -> list[Model]:
    """Return rotations to start from, the simplest first: no change, W alone, M alone, and both."""
    choices = dict.fromkeys([(False, False), (fits_world, False), (False, fits_body), (fits_world, fits_body)])
    solutions = [closed_form(products.sum(axis=0)[None], *choice) for choice in choices]
    return [Model(_turn(world[0]), _turn(body[0])) for world, body in solutions]


def _turn(entries: Array) -> Pose:
    return Pose(matrix.to_quaternion(entries.tolist()), ORIGIN)


def turned_to(model: Model, profile: Array, a: Quaternion, b: Quaternion) -> Model:
    """Return the model with W as the best fit to Σ r_B r_Aᵀ, and with the M that goes with that W."""
    world = estimate.best_fit(profile)[0]
    mountings = np.array(quaternion.between(multiply(world, a), b))
    return model._replace(world=Pose(world, ORIGIN), body=Pose(estimate.mean(mountings @ mountings.T)[0], ORIGIN))


class Sway(NamedTuple):
    """A body's three principal directions, from the steadiest. One that never moves is the only axis of turning."""

    angles: Array  # The RMS angle by which each moves.
    in_world: Array  # [direction, 3]
    in_body: Array

    @classmethod
    def of(cls, q: Quaternion) -> Sway:
        u, lengths, vt = np.linalg.svd(matrices(q).mean(axis=0))
        return cls(np.sqrt(np.maximum(2 * (1 - lengths), 0.0)), u.T, vt)

    @property
    def total(self) -> float:
        """The RMS angle from the mean attitude, where that is small."""
        return float(np.sqrt(self.angles @ self.angles / 2))
