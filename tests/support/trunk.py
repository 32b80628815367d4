"""A trunk that moves by formula, with exact events, so that every parameter's answer is known in advance."""

from dataclasses import dataclass, field, replace

import numpy as np
from scipy.spatial.transform import Rotation

from processing._engine.gait import Gait
from processing._engine.orientation import track
from processing._parameters import measure
from processing._recording import GRAVITY_MPS2, Recording, Sensor
from processing._result import Contact, Stride, Walk
from processing._settings import Settings
from processing._trial import Trial

STANDING_S = 4.0
WALK_START_S = 6.0


def wave(**amplitudes):
    """`wave(k2=1.5)` is 1.5 sin 2θ, where θ runs once round in a stride. `k0` is a constant."""
    return lambda theta: (
        sum(
            size * (np.sin(int(name[1:]) * theta) if name != "k0" else 1 + 0 * theta)
            for name, size in amplitudes.items()
        )
        + 0 * theta
    )


@dataclass(frozen=True)
class Part:
    """Level acceleration in m/s² and angles in degrees, which set in between the standing and the walk."""

    ap: object = field(default_factory=lambda: wave(k2=1.5, k1=0.2))
    ml: object = field(default_factory=lambda: wave(k1=1.0, k2=0.2))
    vt: object = field(default_factory=lambda: wave(k2=2.0, k1=0.2))
    roll: object = field(default_factory=wave)
    pitch: object = field(default_factory=wave)
    yaw: object = field(default_factory=wave)
    mounting: Rotation = field(default_factory=Rotation.identity)
    gyr_drift_dps: float = 0.0


@dataclass(frozen=True)
class Scene:
    recording: Recording
    gait: Gait

    def with_gait(self, **changes):
        return replace(self, gait=replace(self.gait, **changes))

    def measure(self, settings=None, trial=None):
        settings = settings or Settings()
        motions = {
            site: track(sensor, self.recording.rate_hz, settings) for site, sensor in self.recording.by_site.items()
        }
        return measure(self.recording, motions, self.gait, trial or Trial(), settings)


def scene(*, strides=8, stride_s=1.0, rate_hz=128.0, left_step=0.5, stance=(0.6, 0.6), **parts):
    """One straight walk. `left_step` and `stance` (left, right) are shares of the stride."""
    time_s = np.arange(round((WALK_START_S + strides * stride_s + 4) * rate_hz)) / rate_hz
    parts = parts or {"lumbar": Part()}
    sensors = tuple(_sensor(site, part, time_s, stride_s) for site, part in parts.items())
    initial = [
        Contact(WALK_START_S + (index // 2 + index % 2 * (1 - left_step)) * stride_s, ("left", "right")[index % 2])
        for index in range(2 * strides + 1)
    ]
    final = [Contact(c.t + (stance[c.side == "right"] - 1) * stride_s, c.side) for c in initial]
    distance = {"stride_length": 1.2, "speed": 1.2 / stride_s}
    gait = Gait(
        initial_contacts=tuple(initial),
        final_contacts=tuple(final),
        walks=(Walk(initial[0].t, initial[-1].t),),
        strides=tuple(Stride(a.t, b.t, a.side, 0, True, distance) for a, b in zip(initial, initial[2:], strict=False)),
        standing=(0.0, STANDING_S),
        forward={site: part.mounting.inv().apply([1, 0, 0]) for site, part in parts.items()},
    )
    return Scene(Recording("formula", rate_hz, sensors), gait)


def _sensor(site, part, time_s, stride_s):
    def at(t, *waves):
        onset = np.sin(np.pi / 2 * np.clip(t - STANDING_S, 0, 1)) ** 2
        return onset[:, None] * np.column_stack([w(2 * np.pi * (t - WALK_START_S) / stride_s) for w in waves])

    def attitude(t):
        return Rotation.from_euler("xyz", at(t, part.roll, part.pitch, part.yaw), degrees=True) * part.mounting

    to_sensor = attitude(time_s).inv()
    acc = to_sensor.apply(at(time_s, part.ap, part.ml, part.vt) + np.array([0, 0, GRAVITY_MPS2]))
    gyr = (attitude(time_s - 1e-4).inv() * attitude(time_s + 1e-4)).as_rotvec() / 2e-4
    # A bias that keeps growing after the standing, where it could have been measured.
    gyr += to_sensor.apply(np.outer(time_s / time_s[-1], [0, 0, np.radians(part.gyr_drift_dps)]))
    return Sensor(site, site, acc, gyr)
