"""A part of the trunk, seen through the sensor on it, however that was stuck on."""

from functools import cached_property

import numpy as np

from processing._engine import quaternions
from processing._engine.gait import Gait, Motion
from processing._engine.series import Mask, moving_mean, unwrapped
from processing._parameters.rotations import body_axes, roll_pitch_yaw
from processing._parameters.smoothing import smoothed
from processing._parameters.strides import Strides
from processing._recording import Floats, Recording, Span
from processing._settings import Settings


def samples_of(span: Span, rate_hz: float) -> slice:
    return slice(round(span[0] * rate_hz), round(span[1] * rate_hz))


class Segment:
    """Series are (3, samples) in the order forward, left, up. The segment is upright in its reference posture.

    `intact` marks the strides in which the sensor lost no samples.
    """

    def __init__(
        self, site: str, recording: Recording, motion: Motion, gait: Gait, strides: Strides, settings: Settings
    ) -> None:
        self._sensor, self._motion, self._strides, self._settings = recording.by_site[site], motion, strides, settings
        self._standing = samples_of(gait.standing, recording.rate_hz) if gait.standing else None
        self.intact: Mask = np.ones(len(strides), dtype=bool)
        self.gaps = recording.gaps_at(site)
        for start, end in self.gaps:
            self.intact &= (strides.end <= start) | (strides.start >= end)
        self._mounting = body_axes(self._reference_up(), gait.forward[site])
        self.quat = quaternions.multiply(motion.quat, quaternions.inverse(self._mounting))
        self.roll_rad, self.pitch_rad, yaw_rad = roll_pitch_yaw(self.quat)
        self.heading_rad = unwrapped(yaw_rad)

    def cycles(self, series: Floats) -> Floats:
        cycles = self._strides.cycles(series)
        cycles[:, ~self.intact] = np.nan
        return cycles

    @cached_property
    def level_acc_mps2(self) -> Floats:
        """Unfiltered and free of gravity, along and across the walking line.

        Over whole strides the body neither rises nor sinks, so what remains upward is the sensor's own offset.
        """
        acc = self._along_the_walk(self._motion.world_acc_mps2)
        acc[2] -= np.median(self._strides.means(acc[2])[self._strides.typical])
        return acc

    @cached_property
    def acc_mps2(self) -> Floats:
        """Smoothed and free of gravity, in the frame that the settings name."""
        level = self._settings.frame == "level"
        acc = self.level_acc_mps2 if level else self._in_reference_posture(self._sensor.acc_mps2)
        return smoothed(acc, self._strides.rate_hz, self._settings)

    @cached_property
    def acc_cycles(self) -> Floats:
        return self.cycles(self.acc_mps2)

    def gyr_radps(self) -> Floats:
        if self._settings.frame == "level":
            gyr = self._along_the_walk(self._motion.world_gyr_radps)
        else:
            gyr = self._in_reference_posture(self._sensor.gyr_radps)
        return smoothed(gyr, self._strides.rate_hz, self._settings)

    def _reference_up(self) -> Floats:
        """Standing, the accelerometer itself shows the vertical. Walking, the tracked orientation does."""
        if self._standing:
            return self._reference_mean(self._sensor.acc_mps2)
        return self._reference_mean(quaternions.rotate(quaternions.inverse(self._motion.quat), quaternions.UP))

    def _reference_mean(self, vectors: Floats) -> Floats:
        if self._standing:
            return vectors[self._standing].mean(axis=0)
        return self._strides.means(vectors.T)[:, self._strides.typical].mean(axis=1)

    def _in_reference_posture(self, vectors: Floats) -> Floats:
        return quaternions.rotate(self._mounting, vectors - self._reference_mean(vectors)).T

    @cached_property
    def _walking_line(self) -> tuple[Floats, Floats]:
        """Cosine and sine of the heading over one stride, in which the trunk's own swing cancels."""
        heading = moving_mean(self.heading_rad, self._strides.typical_samples)
        return np.cos(heading), np.sin(heading)

    def _along_the_walk(self, world: Floats) -> Floats:
        (cos, sin), (x, y, z) = self._walking_line, world.T
        return np.array([cos * x + sin * y, cos * y - sin * x, z])
