"""The trunk's angles against the room, and of its parts against each other."""

from collections.abc import Iterable

import numpy as np

from processing._catalogue.posture import SPINE_PAIRS, TILT_TWIST
from processing._catalogue.words import ROTATIONS, TRUNK
from processing._engine import quaternions
from processing._parameters.heading import walk_heading_rad
from processing._parameters.rotations import bending_flexion_twist, roll_pitch_yaw, wrapped
from processing._parameters.sheet import Sheet
from processing._parameters.walking import Walking
from processing._recording import Floats


def absolute(walking: Walking, sheet: Sheet) -> None:
    """Roll and pitch from the reference posture, and yaw from the walk's heading."""
    if not walking.segments:
        return
    lead = next(iter(walking.segments.values()))
    heading = walk_heading_rad(lead.heading_rad, walking.strides, walking.gait.walks)
    for site, segment in walking.among(TRUNK).items():
        yaw = wrapped(segment.heading_rad - walking.drift_rad[site] - heading)
        degrees = np.degrees([segment.roll_rad, segment.pitch_rad, yaw])
        _add_euler(sheet, site, degrees, segment.cycles(degrees))


def relative(walking: Walking, sheet: Sheet) -> None:
    """The upper segment in the lower one's axes: q_lower⁻¹ ⊗ q_upper."""
    for pair in SPINE_PAIRS:
        if len(segments := walking.among(pair)) < 2:
            continue
        upper, lower = segments.values()
        same_world = quaternions.about_vertical(walking.drift_rad[pair[1]] - walking.drift_rad[pair[0]])
        quat = quaternions.multiply(quaternions.inverse(lower.quat), quaternions.multiply(same_world, upper.quat))
        lost = np.where(lower.intact, 0, np.nan)[:, None]
        if pair == TRUNK:
            degrees = np.degrees(roll_pitch_yaw(quat))
            _add_euler(sheet, "relative", degrees, upper.cycles(degrees) + lost)
        cycles = upper.cycles(np.degrees(bending_flexion_twist(quat))) + lost
        _summarise(sheet, ["_".join((*pair, name)) for name in TILT_TWIST], cycles, ("mean", "range"))


def _add_euler(sheet: Sheet, segment: str, degrees: Floats, cycles: Floats) -> None:
    keys = [f"{segment}_{name}" for name in ROTATIONS]
    sheet.angles.update(zip(keys, degrees, strict=True))
    _summarise(sheet, keys, cycles, ("mean", "min", "max", "range"))


def _summarise(sheet: Sheet, keys: list[str], cycles: Floats, names: Iterable[str]) -> None:
    low, high = cycles.min(axis=2), cycles.max(axis=2)
    statistics = {"mean": cycles[..., :-1].mean(axis=2), "min": low, "max": high, "range": high - low}
    sheet.per_stride.update({f"{key}_{name}": statistics[name][row] for name in names for row, key in enumerate(keys)})
    sheet.add_curves(keys, cycles)
