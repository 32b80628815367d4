"""How a sensor sits on a thigh, shank or foot.

Standing gives the segment's long axis. The source takes the forward direction from the magnetometer; here it comes
from the walk, in which a leg's segments swing about their sideways axes.
"""

from dataclasses import dataclass

import numpy as np

from processing._engine import quaternions
from processing._engine.gait import Motion
from processing._engine.series import Mask, unwrapped
from processing._parameters.rotations import body_axes
from processing._parameters.strides import Strides
from processing._recording import Floats, Sensor
from processing._sites import Side

_LEFT = np.array([0.0, 1.0, 0.0])
_SWING_FROM_POINT = 62
_LEAST_RATE_RADPS = 0.15
_CLEAR_SKEW = 0.15
_FIRST_WOBBLE_HARMONIC = 4
_CLEAR_WOBBLE_RATIO = 2.0
_MOST_WOBBLE_TILT_RAD = np.radians(25)


@dataclass(frozen=True, eq=False)
class Swing:
    """`axis` points left, in the sensor's axes. `out_of_step` says that it swings when the other leg should."""

    axis: Floats
    out_of_step: bool


def find_swing(sensor: Sensor, strides: Strides, side: Side) -> Swing | None:
    """None if the sensor does not swing like part of a walking leg.

    The axis is the main one of the rotation across the segment's length. Every segment turns backwards about it in
    the last third of its cycle. A thigh or shank also turns faster that way than the other, which needs no events,
    and so checks them.
    """
    own: Mask = strides.typical & strides.on[side]
    if not own.any():
        return None
    cycles = strides.cycles(sensor.gyr_radps.T)[:, own]
    along = strides.means(sensor.acc_mps2.T)[:, own].mean(axis=1)
    rates = cycles.reshape(3, -1)
    variances, axes = np.linalg.eigh(np.cov(rates - np.outer(along, along @ rates) / max(along @ along, 1e-9)))
    if variances[-1] < _LEAST_RATE_RADPS**2:
        return None
    axis = -axes[:, -1] * np.copysign(1, axes[:, -1] @ cycles[:, :, _SWING_FROM_POINT:].mean(axis=(1, 2)))
    pitch_rate = axis @ rates - (axis @ rates).mean()
    skew = (pitch_rate**3).mean() / pitch_rate.std() ** 3
    return Swing(axis, bool(not str(sensor.site).endswith("foot") and skew > _CLEAR_SKEW))


def segment_quat(motion: Motion, swing: Swing, standing_up: Floats) -> Floats:
    """From the segment's axes to the sensor's world. The segment is upright in the standing pose."""
    mounting = body_axes(standing_up, np.cross(swing.axis, standing_up))
    return quaternions.multiply(motion.quat, quaternions.inverse(mounting))


def heading_rad(quat: Floats) -> Floats:
    """Of the sideways axis, which stays level however far a foot pitches."""
    x, y, _ = quaternions.rotate(quat, _LEFT).T
    return unwrapped(np.arctan2(-x, y))


def wobble_axis(thigh: Floats, motion: Motion, strides: Strides) -> Floats:
    """The direction in the thigh, near its length, about which the soft tissue lets the sensor turn.

    The muscle rolls around the bone by tens of degrees, about an axis that leans with the thigh's taper, and part of
    that reads as flexion. The axis itself stays put, and it shows as the main one of the rotation that is too quick
    to be gait. Without a clear one, it is the long axis.
    """
    rates = strides.cycles(quaternions.rotate(quaternions.inverse(thigh), motion.world_gyr_radps).T)[:, strides.typical]
    quick = np.fft.rfft(rates[..., :-1])[..., _FIRST_WOBBLE_HARMONIC:].reshape(3, -1)
    powers, axes = np.linalg.eigh((quick @ quick.conj().T).real)
    _, sideways, up = axes[:, -1] * np.copysign(1, axes[2, -1])
    if powers[-1] < _CLEAR_WOBBLE_RATIO * powers[-2] or up < np.cos(_MOST_WOBBLE_TILT_RAD):
        return quaternions.UP
    return np.array([0.0, sideways, up])
