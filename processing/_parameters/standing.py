"""Inclination and sway in quiet standing."""

import numpy as np

from processing._catalogue.words import TRUNK
from processing._engine import quaternions
from processing._parameters.rotations import body_axes
from processing._parameters.segment import samples_of
from processing._parameters.sheet import Sheet
from processing._parameters.smoothing import smoothed
from processing._parameters.walking import Walking

CHI_SQUARED_95 = -2 * np.log(0.05)
"""With two degrees of freedom."""


def inclination_and_sway(walking: Walking, sheet: Sheet) -> None:
    """Inclination is that of the sensor's most upright axis. What has no direction needs no walking."""
    standing, recording = walking.gait.standing, walking.recording
    if not standing:
        return
    sheet.overall["standing_duration"] = standing[1] - standing[0]
    for site in TRUNK:
        if site not in walking.motions or (walking.gait.strides and site not in walking.segments):
            continue
        acc = recording.by_site[site].acc_mps2[samples_of(standing, recording.rate_hz)]
        up, forward = acc.mean(axis=0), walking.gait.forward.get(site)
        axes = quaternions.levelling(up) if forward is None else body_axes(up, forward)
        x, y, z = quaternions.rotate(axes, np.sign(up) * np.eye(3)[np.abs(up).argmax()])
        sway = smoothed(quaternions.rotate(axes, acc - up).T[:2], recording.rate_hz, walking.settings)
        (ap, both), (_, ml) = sway @ sway.T / len(acc)
        values = {
            "standing_inclination": np.degrees(np.arctan2(np.hypot(x, y), z)),
            "sway_area": np.pi * CHI_SQUARED_95 * np.sqrt(max(ap * ml - both**2, 0)),
        }
        if forward is not None:
            values |= {
                "standing_pitch": np.degrees(np.arctan2(x, z)),
                "standing_roll": np.degrees(np.arctan2(-y, z)),
                "sway_rms_ap": np.sqrt(ap),
                "sway_rms_ml": np.sqrt(ml),
            }
        sheet.overall.update({f"{site}_{name}": value for name, value in values.items()})
