"""Angles from quaternions, with x forward, y left and z up.

Positive roll and bending lean right, positive pitch and flexion bend forward, positive yaw and twist turn left.
"""

import numpy as np

from processing._engine import quaternions
from processing._recording import Floats


def roll_pitch_yaw(quat: Floats) -> Floats:
    """Radians, (3, samples). The segment is turned by yaw, then pitched, then rolled."""
    w, x, y, z = quat.T
    return np.array(
        [
            np.arctan2(w * x + y * z, 0.5 - x * x - y * y),
            np.arcsin(np.clip(2 * (w * y - z * x), -1, 1)),
            np.arctan2(w * z + x * y, 0.5 - y * y - z * z),
        ]
    )


def bending_flexion_twist(quat: Floats) -> Floats:
    """Tilt-twist angles in radians, (3, samples), which need no order of rotations (Crawford 1999).

    The tilt takes the lower segment's long axis to the upper one's by the shortest way, and is split by its
    direction. The twist is the rotation about the long axis that remains.
    """
    w, x, y, z = quat.T
    forward, right = 2 * (x * z + w * y), 2 * (w * x - y * z)
    lean = np.sqrt(forward**2 + right**2)
    tilt_per_lean = np.arctan2(lean, 1 - 2 * (x * x + y * y)) / np.maximum(lean, 1e-12)
    return np.array([tilt_per_lean * right, tilt_per_lean * forward, np.arctan2(2 * w * z, w * w - z * z)])


def body_axes(up: Floats, forward: Floats) -> Floats:
    """The rotation from a sensor's axes to the body's, given both directions in the sensor's axes."""
    level = quaternions.levelling(up)
    x, y, _ = quaternions.rotate(level, forward)
    return quaternions.multiply(quaternions.about_vertical(-np.arctan2(y, x)), level)


def wrapped(angle_rad: Floats) -> Floats:
    return angle_rad - 2 * np.pi * np.rint(angle_rad / (2 * np.pi))
