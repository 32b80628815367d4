"""A trunk sensor's signals in the walker's own directions, however it was strapped on."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from processing._engine import quaternions
from processing._engine.forward import forward_angle
from processing._engine.gait import Motion
from processing._engine.rhythm import typical_step_s
from processing._engine.series import Mask, band, moving_mean, smooth, unwrapped
from processing._recording import Floats, Sensor

LONGEST_LANDING_S = 0.65
FAINTEST_STEP_SHARE, FAINTEST_STEP_MPS2 = 0.12, (0.05, 0.12)
"""Of the walker's usual vertical RMS, within these limits. Quiet standing gives about 0.02 m/s²."""


@dataclass(frozen=True, eq=False)
class TrunkSignals:
    """Accelerations are level and free of gravity. The heading is positive to the left, and 0 at the start.

    `forward` and `up` are unit vectors in the sensor's axes, in the mean walking posture, from which `tilt_rad` counts.
    `forward_assumed` is set if the walk showed the line of travel, but not which end of it is the front.
    """

    site: str
    rate_hz: float
    step_s: float
    forward: Floats
    forward_assumed: bool
    up: Floats
    ap_mps2: Floats
    ml_mps2: Floats
    vt_mps2: Floats
    roll_radps: Floats
    heading_rad: Floats
    tilt_rad: Floats

    @property
    def step(self) -> float:
        """Samples in a typical step: the unit of every window."""
        return self.step_s * self.rate_hz

    @property
    def quick(self) -> float:
        """The unit of windows on a landing, which grows with the step only up to an ordinary one."""
        return min(self.step_s, LONGEST_LANDING_S) * self.rate_hz

    @cached_property
    def moving(self) -> Mask:
        power = moving_mean(band(self.vt_mps2, 0.04 * self.quick, self.step) ** 2, self.step)
        usual_mps2 = np.sqrt(power @ power / (power.sum() + 1e-12))
        return power > np.clip(FAINTEST_STEP_SHARE * usual_mps2, *FAINTEST_STEP_MPS2) ** 2

    @property
    def bounces(self) -> bool:
        """For long enough to be worn by someone who walks."""
        return bool(np.count_nonzero(self.moving) > 3 * self.step)

    @cached_property
    def outline(self) -> Floats:
        """Vertical, forward and sideways acceleration, smooth enough to be drawn with eight points a step."""
        return np.array([smooth(axis, 0.08 * self.step) for axis in (self.vt_mps2, self.ap_mps2, self.ml_mps2)])


def trunk_signals(
    site: str, sensor: Sensor, motion: Motion, rate_hz: float, step_s: float | None = None, during: Mask | None = None
) -> TrunkSignals:
    """Up, forward and, unless it is given, `step_s` are learnt from the samples `during`, or from all.

    Level vectors are complex numbers on the way.
    """
    counts = 1.0 if during is None else during.astype(float)
    acc, gyr = motion.world_acc_mps2.T, motion.world_gyr_radps.T
    vertical = np.ascontiguousarray(acc[2])
    up = _walking_up(sensor, vertical * counts, rate_hz)
    to_sensor = quaternions.inverse(quaternions.levelling(up))
    w, x, y, z = quaternions.multiply(motion.quat, to_sensor).T
    heading = unwrapped(2 * np.arctan2(z, w))
    unturn = (w - 1j * z) ** 2 / (w * w + z * z + 1e-12)
    level_acc, level_gyr = (acc[0] + 1j * acc[1]) * unturn, (gyr[0] + 1j * gyr[1]) * unturn
    step_s = step_s or typical_step_s(
        np.array([level_acc.real, level_acc.imag, vertical, level_gyr.real, level_gyr.imag, gyr[2]]) * counts, rate_hz
    )
    angle, shown = forward_angle(level_acc * counts, vertical * counts, heading, step_s * rate_hz)
    ahead = np.exp(1j * angle)
    forward = quaternions.rotate(to_sensor, np.array([ahead.real, ahead.imag, 0.0]))
    if not shown and forward @ _likely_forward(site, sensor, up, rate_hz) < 0:
        ahead, forward = -ahead, -forward
    level_acc *= ahead.conjugate()
    return TrunkSignals(
        site=site,
        rate_hz=rate_hz,
        step_s=step_s,
        forward=forward,
        forward_assumed=not shown,
        up=up,
        ap_mps2=level_acc.real.copy(),
        ml_mps2=level_acc.imag.copy(),
        vt_mps2=vertical,
        roll_radps=(level_gyr * ahead.conjugate()).real.copy(),
        heading_rad=heading - heading[0],
        tilt_rad=2 * np.arcsin(np.sqrt(np.minimum(x * x + y * y, 1))),
    )


def _likely_forward(site: str, sensor: Sensor, up: Floats, rate_hz: float) -> Floats:
    """For a walk that does not tell front from back. A lean of over 5° since the first second is likelier forward.

    Failing that, the axes are the usual ones: x forward if it lies level, else z pointing out of the body.
    """
    first = sensor.acc_mps2[: round(rate_hz)].mean(axis=0)
    lean = first / (np.linalg.norm(first) + 1e-12) - up
    usual = np.array([1.0, 0, 0]) if abs(up[0]) < 0.7 else np.array([0, 0, 1.0 if site == "sternum" else -1.0])
    return usual + lean / np.radians(5)


def _walking_up(sensor: Sensor, vertical_mps2: Floats, rate_hz: float) -> Floats:
    """Gravity's mean direction while the body bounces, so that time spent sitting or on a table does not count."""
    bounce = moving_mean((vertical_mps2 - moving_mean(vertical_mps2, rate_hz)) ** 2, 2 * rate_hz)
    up = np.clip(bounce, 1e-6, 1.0) @ sensor.acc_mps2
    size = np.linalg.norm(up)
    return up / size if size > 0 else quaternions.UP
