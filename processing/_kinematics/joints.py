"""The angles between two segments. Axes are x forward, y left and z up."""

import numpy as np
from scipy.signal import savgol_filter

from processing._engine import quaternions
from processing._recording import Floats
from processing._sites import Side

_WINDOW_S = 21 / 128


def cardan_deg(quat: Floats) -> Floats:
    """α, β and γ of Ry(α) · Rx(β) · Rz(γ), the order of Plug-in Gait, for the distal segment in the proximal one."""
    w, x, y, z = quat.T
    return np.degrees(
        [
            np.arctan2(x * z + w * y, 0.5 - x * x - y * y),
            np.arcsin(np.clip(2 * (w * x - y * z), -1, 1)),
            np.arctan2(x * y + w * z, 0.5 - x * x - z * z),
        ]
    )


def clinical_deg(quat: Floats, joint: str, side: Side) -> Floats:
    """Flexion (ankle: dorsiflexion), adduction (ankle: inversion) and internal rotation, alike on both sides."""
    inward = 1 if side == "right" else -1
    return cardan_deg(quat) * np.array([[1 if joint == "knee" else -1], [inward], [inward]])


def hinge_flexion_deg(knee: Floats, thigh_axis: Floats) -> Floats:
    """How far a direction in the thigh leans back in the shank's sagittal plane. For a true hinge this is α."""
    forward, _, up = quaternions.rotate(quaternions.inverse(knee), thigh_axis).T
    return np.degrees(np.arctan2(-forward, up))


def smoothed(angles_deg: Floats, rate_hz: float) -> Floats:
    """Savitzky-Golay of order 3 over 0.16 s (−3 dB at 6.5 Hz). The thesis's 0.42 s takes up to 9° off the knee."""
    return savgol_filter(angles_deg, max(5, 2 * int(_WINDOW_S * rate_hz / 2) + 1), 3, mode="nearest")
