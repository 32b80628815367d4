"""From movements to steps: which of them are swings, and whether the sensor is on a walking foot at all."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from processing._engine import quaternions
from processing._engine.feet.contacts import landings, lift_offs
from processing._engine.feet.path import Path, follow
from processing._engine.feet.rests import find_rests, norm
from processing._engine.gait import Motion
from processing._engine.series import Mask, integrate
from processing._recording import Floats, Sensor
from processing._sites import Side

SHORTEST_M = 0.05
SHORTEST_SHARE = 0.1
LONGEST_SWING_STRIDES = 1.0
FEWEST_SWINGS = 2
TOGETHER_SWINGS = 0.3


def _none() -> Floats:
    return np.empty(0)


@dataclass(frozen=True, eq=False)
class FootTrack:
    pitch_radps: Floats
    final_s: Floats = field(default_factory=_none)
    initial_s: Floats = field(default_factory=_none)
    turned_deg: Floats = field(default_factory=_none)
    prints_m: Floats = field(default_factory=_none)

    @property
    def usable(self) -> bool:
        return len(self.initial_s) >= FEWEST_SWINGS

    def length_m(self, start_s: float, end_s: float) -> float | None:
        if not self.usable:
            return None
        first, last = (np.abs(self.initial_s - moment).argmin() for moment in (start_s, end_s))
        return float(np.hypot(*(self.prints_m[last] - self.prints_m[first]))) if first < last else None


def track_feet(feet: Mapping[Side, tuple[Sensor, Motion]], rate_hz: float) -> dict[Side, FootTrack]:
    return {side: _track(sensor, motion, rate_hz) for side, (sensor, motion) in feet.items()}


def _track(sensor: Sensor, motion: Motion, rate_hz: float) -> FootTrack:
    rests = find_rests(motion, rate_hz)
    if rests is None:
        return FootTrack(np.zeros(len(motion.quat)))
    path = follow(motion, rests, rate_hz)
    leaves, arrives = path.rests.leaves, path.rests.arrives
    prints = path.position_m[arrives, :2]
    travel = prints - path.position_m[leaves, :2]
    left = quaternions.rotate(quaternions.inverse(motion.quat[arrives]), np.c_[-travel[:, 1], travel[:, 0], 0 * leaves]).sum(axis=0)
    pitch = -sensor.gyr_radps @ (left / max(np.linalg.norm(left), 1e-9))
    final, initial = lift_offs(path, pitch, rate_hz), landings(path, rate_hz)
    distance = norm(travel)
    swing = distance > max(SHORTEST_M, SHORTEST_SHARE * np.percentile(distance, 75))
    yaw = np.degrees(integrate(motion.world_gyr_radps[:, 2], rate_hz))
    return FootTrack(pitch, final[swing] / rate_hz, initial[swing] / rate_hz, (yaw[arrives] - yaw[leaves])[swing], prints[swing])
