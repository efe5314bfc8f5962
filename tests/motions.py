"""Smooth random motions, with what a gyro and an accelerometer would measure."""

import numpy as np
from scipy.spatial.transform import Rotation


class Motion:
    def __init__(self, seed, amplitudes=(1.0, 0.4, 0.6)):
        self.generator, self.amplitudes = np.random.default_rng(seed), amplitudes
        self.speeds, self.phases = self.generator.uniform(0.4, 2.2, (2, 3)), self.generator.uniform(0, 6, (2, 3))

    def __call__(self, t):
        waves = np.sin(np.multiply.outer(t, self.speeds) + self.phases).sum(axis=1)
        return Rotation.from_euler("ZYX", waves * self.amplitudes)

    def rates(self, t, h=1e-5):
        return (self(t - h).inv() * self(t + h)).as_rotvec() / (2 * h)

    def noise(self, count, degrees):
        return Rotation.from_rotvec(self.generator.normal(0, degrees, (count, 3)), degrees=True)
