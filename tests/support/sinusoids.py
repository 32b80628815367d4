"""Walks made of sinusoids, as a researcher writes them to check against known answers. No simulator is involved."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from processing._recording import Recording, Sensor

VERTICAL = {2: 2.0, 4: 0.5, 1: 0.4, 3: 0.3}
FORWARD = {2: 1.2, 4: 0.3, 5: 0.4}
SIDEWAYS = {1: 0.8, 3: 0.3, 6: 0.3}
"""Amplitudes in m/s², by harmonic of the stride. A harmonic in both level axes would leave forward open to choice."""
AXES = {"ap": FORWARD, "ml": SIDEWAYS, "vt": VERTICAL}
STANDING_S, TURN_S = 3.0, 2.0


@dataclass(frozen=True)
class Sinusoids:
    """`sway_deg` is the amplitude of roll, pitch and yaw. Phases are those of the step, against the vertical."""

    step_s: float = 0.5
    rate_hz: float = 128.0
    walk_s: float = 20.0
    walks: int = 1
    last_turn: bool = False
    forward_phase_deg: float = 0.0
    sideways_phase_deg: float = 0.0
    sway_deg: tuple = (0.0, 0.0, 0.0)
    lean_deg: float = 0.0
    sternum_share: float | None = None
    noise_mps2: float = 0.0
    ramp_s: float = 0.0
    rest_s: float = 0.0
    turned: bool = False

    def rms(self):
        return {axis: np.sqrt(sum(a * a for a in of.values()) / 2) for axis, of in AXES.items()}

    def harmonic_ratios(self):
        ratios = {axis: [sum(a for k, a in of.items() if k % 2 == odd) for odd in (0, 1)] for axis, of in AXES.items()}
        return {axis: odd / even if axis == "ml" else even / odd for axis, (even, odd) in ratios.items()}

    def recording(self):
        rng = np.random.default_rng(0)
        shares = {"lumbar": 1.0} | ({"sternum": self.sternum_share} if self.sternum_share else {})
        return Recording("plain", self.rate_hz, tuple(self._sensor(*pair, rng) for pair in shares.items()))

    def _sensor(self, site, share, rng):
        turns = self.walks - 1 + self.last_turn
        moving_s = self.walks * self.walk_s + turns * TURN_S
        t = np.arange(0, STANDING_S + moving_s + self.rest_s, 1 / self.rate_hz) - STANDING_S
        angle = np.pi * t / self.step_s
        gain = _eased(t / (self.ramp_s or 1e-9)) * _eased((moving_s - t) / (self.ramp_s or 1e-9))
        shifts = np.radians([self.forward_phase_deg / 2, self.sideways_phase_deg, 0])
        waves = [
            sum((a * np.sin(k * (angle + shift)) for k, a in of.items()), 0 * t)
            for of, shift in zip(AXES.values(), shifts, strict=True)
        ]
        course = sum((np.pi * _eased((t - (n + 1) * self.walk_s) / TURN_S - n) for n in range(turns)), 0 * t)
        roll, pitch, yaw = np.radians(self.sway_deg)[:, None] * np.sin(np.outer([1, 2, 1], angle)) * _eased(t) * gain
        pitch = pitch + np.radians(self.lean_deg) * _eased(t) * (site == "sternum" or not self.sternum_share)
        pose = Rotation.from_euler("ZYX", np.column_stack([course + yaw, pitch, roll]))
        pose = pose * Rotation.from_quat(rng.normal(size=4) if self.turned else [0, 0, 0, 1])
        world = Rotation.from_euler("z", course[:, None]).apply(share * (np.array(waves) * gain).T)
        acc = pose.inv().apply(world + np.array([0, 0, 9.81]))
        gyr = np.pad((pose[:-2].inv() * pose[2:]).as_rotvec() * self.rate_hz / 2, ((1, 1), (0, 0)), mode="edge")
        noise = rng.normal(size=(2, *acc.shape)) * self.noise_mps2
        return Sensor(site, site, acc + noise[0], gyr + 0.1 * noise[1])


def _eased(share):
    return (1 - np.cos(np.pi * np.clip(share, 0, 1))) / 2
