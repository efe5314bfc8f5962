"""Weighted least squares on errors that come as 3-vectors of several kinds, such as turns and offsets."""

from __future__ import annotations

from math import exp

import numpy as np

from ..core.ndim import Array

BLOCKS, FEWEST_IN_A_BLOCK = 8, 3  # For the jackknife.
LEAST_NOISE = 1e-5  # Of the extent. It limits the weight of exact data.


class Equations:
    """Errors as [pair, kind, 3], and their Jacobian. Each kind is weighted by the inverse of its own RMS.

    The columns of ``basis`` are the directions in which the unknowns may move, each as long as the most that it could
    be wrong by. That is a weak prior, which keeps steps and covariances finite where the data give no constraint.
    ``extents`` are sizes of each kind that are alike, such as a radian and the radius of the motion.
    """

    def __init__(self, errors: Array, jacobian: Array, basis: Array, extents: Array) -> None:
        self.errors, self.basis = errors, basis
        self.jacobian = (jacobian.reshape(-1, len(basis)) @ basis).reshape(*errors.shape, -1)
        by_kind = self.jacobian.swapaxes(0, 1).reshape(errors.shape[1], 3 * len(errors), -1)
        normals = by_kind.swapaxes(1, 2) @ by_kind
        squares = (errors**2).sum(axis=(0, 2))
        self.freedom = np.full(len(squares), 3.0 * len(errors))  # The degrees of freedom of each kind.
        for _ in range(3):  # The weights decide each kind's share of the unknowns, which changes the weights.
            self.rms = _noise(squares, self.freedom, extents)
            self.weights = 3 / np.maximum(self.rms, LEAST_NOISE * extents) ** 2
            self.normals = normals * self.weights[:, None, None]
            self._whole = self.normals.sum(axis=0) + np.eye(basis.shape[1])
            self.inverse = _inverse(self._whole)
            self.freedom = np.maximum(3 * len(errors) - (self.normals * self.inverse).sum(axis=(1, 2)), 0.5)
        self.gradients = np.einsum("nkiu,nki->nu", self.jacobian, errors * self.weights[:, None])

    @property
    def misfit(self) -> float:
        """The geometric mean of the kinds' RMS, which the weighted steps lower."""
        return float(np.exp(np.log(self.rms + 1e-14).mean()))

    @property
    def step(self) -> Array:
        return np.asarray(self.basis @ self.inverse @ self.gradients.sum(axis=0))

    @property
    def has_converged(self) -> bool:
        """Tell whether the step is under a hundredth of its standard error, or is lost in rounding."""
        gradient = self.gradients.sum(axis=0)
        return bool(gradient @ self.inverse @ gradient <= 1e-4 * self._variances.min() + 1e-19 * len(self.errors))

    @property
    def _variances(self) -> Array:
        """Of the weighted errors: 1, unless the RMS is below its floor."""
        return np.asarray(self.weights * self.rms**2 / 3)

    @property
    def caution(self) -> Array:
        """A factor for thresholds on each RMS, since one from few degrees of freedom may be far too small."""
        return np.array([exp(3 / max(freedom, 2)) for freedom in self.freedom])

    def surprises(self, errors: Array, jacobian: Array) -> Array:
        """Return the sizes of other pairs' errors, less what the uncertainty of the fit accounts for."""
        effects = jacobian @ self.basis
        spread = np.eye(3) + effects @ self.inverse @ effects.swapaxes(2, 3) * self.weights[:, None, None]
        return np.asarray(np.sqrt(abs((errors * np.linalg.solve(spread, errors[..., None])[..., 0]).sum(axis=2))))

    def effect(self, unknowns: slice) -> float:
        """Return the least that a unit change in some unknowns moves a pair, beyond what the others can undo.

        It is a multiple of the residual's RMS.
        """
        variance = np.linalg.eigvalsh((self.basis @ self.inverse @ self.basis.T)[unknowns, unknowns])[-1]
        return float(1 / np.sqrt(3 * len(self.errors) * variance))

    def covariances(self) -> list[Array]:
        """Return the unknowns' covariance for independent errors; and with enough pairs, for correlated ones too."""
        student = self.freedom / np.maximum(self.freedom - 2, self.freedom / 3)  # The variance of Student's t.
        noise = np.tensordot(self._variances * student, self.normals, axes=1) + np.eye(len(self.inverse))
        estimates = [self.inverse @ noise @ self.inverse]
        if len(self.errors) >= BLOCKS * FEWEST_IN_A_BLOCK:
            estimates.append(self._jackknife())
        return [self.basis @ estimate @ self.basis.T for estimate in estimates]

    def _jackknife(self) -> Array:
        """Return the covariance that follows from how far the fit moves when each run of pairs is left out.

        The runs have equal leverage. A tenth of each one's weight stays, in case it alone fixes some unknown.
        """
        whole, weighted = self._whole, self.jacobian * np.sqrt(self.weights)[:, None, None]
        leverage = np.cumsum((weighted @ self.inverse * weighted).sum(axis=(1, 2, 3)))
        edges = np.searchsorted(leverage, np.linspace(0, leverage[-1], BLOCKS + 1)[1:-1])
        moves = []
        for block, gradients in zip(np.split(weighted, edges), np.split(self.gradients, edges)):
            rows = block.reshape(-1, len(whole))
            moves.append(_inverse(whole - 0.9 * rows.T @ rows) @ gradients.sum(axis=0))
        return np.asarray(np.transpose(moves) @ moves)


def _noise(squares: Array, freedom: Array, extents: Array) -> Array:
    """Return the RMS of each kind's noise, of which a fit has absorbed some.

    Three pairs' offsets can be fitted exactly, so a kind that lacks degrees of freedom borrows from the first kind.
    """
    lacking = np.maximum(4 - freedom, 0)
    borrowed = lacking * squares[0] / freedom[0] * (extents / extents[0]) ** 2
    return np.asarray(np.sqrt(3 * (squares + borrowed) / (freedom + lacking)))


def _inverse(normal: Array) -> Array:
    """Return the inverse of a normal matrix, whose columns differ in size, and which rounding may make singular."""
    sizes = np.sqrt(np.maximum(np.diag(normal), 1.0))
    values, vectors = np.linalg.eigh(normal / np.outer(sizes, sizes))
    return np.asarray((vectors / np.maximum(values, 1e-14)) @ vectors.T / np.outer(sizes, sizes))
