"""Stride length: from the feet's paths, else from the rise of the lower back, else from the walkway."""

from collections.abc import Mapping, Sequence

import numpy as np

from processing._engine.contacts import Contacts
from processing._engine.feet import FootTrack
from processing._engine.series import at, integrate, median, smooth
from processing._engine.strides import StrideTable
from processing._engine.trunk_signals import TrunkSignals
from processing._engine.walks import containing, moving_time_s
from processing._findings import Finding
from processing._recording import GRAVITY_MPS2, Floats, Span
from processing._result import Turn
from processing._sites import Side
from processing._text import Text
from processing._trial import Trial

SENSOR_HEIGHT_SHARE = 0.59
"""The height of the lower back over the body's."""
PENDULUM_FACTOR = 1.34
"""The body also advances in double support, where it does not vault. Fitted to adults' foot paths."""
BRISKEST_CADENCE = 0.72
"""Steps in √(sensor height ÷ g), or 135 a minute for an adult. Beyond it the knees flatten the pendulum's arc."""
TOO_BRISK = Finding(
    "speed_out_of_range",
    "warning",
    Text(
        "The steps are too quick for speed and stride length to be estimated well from the lower back; both may be "
        "off by a quarter. Use foot sensors, or have the child walk at their usual pace."
    ),
)
MIDDLING_SENSOR_HEIGHT_M = 0.8
"""For a body of 1 to 2 m, the pendulum is within a fifth of what this height gives."""
WALKWAY_MISFIT = 1.8
"""A factor beyond what the pendulum's error, an unknown height and the ground covered in turns add up to."""
DISAGREEMENT_M, DISAGREEMENT_SHARE = 0.1, 0.15
FEWEST_TO_DISAGREE = 6
_POINTS = np.linspace(0, 1, 17)


def from_feet(strides: StrideTable, feet: Mapping[Side, FootTrack]) -> Floats:
    """NaN where unknown. A stride that its own foot cannot measure takes the speed of the two that overlap it."""
    lengths = np.full(len(strides), np.nan)
    for side, foot in feet.items():
        own = strides.left == (side == "left")
        spans = zip(strides.start[own].tolist(), strides.end[own].tolist(), strict=True)
        lengths[own] = [foot.length_m(start, end) or np.nan for start, end in spans]
    speed = lengths / strides.time_s
    overlapping = strides.start[1:] < strides.end[:-1]
    before, after = np.full((2, len(strides)), np.nan)
    before[1:], after[:-1] = np.where(overlapping, speed[:-1], np.nan), np.where(overlapping, speed[1:], np.nan)
    beside = (np.fmin(before, after) + np.fmax(before, after)) / 2
    return np.where(np.isnan(lengths), beside * strides.time_s, lengths)


def short_foot(strides: StrideTable, lengths_m: Floats) -> Side | None:
    """Both feet cover the same ground, whatever the limp. A clipped or loose sensor measures less of it."""
    known = np.isfinite(lengths_m) & strides.under_way
    left, right = lengths_m[known & strides.left], lengths_m[known & ~strides.left]
    if min(len(left), len(right)) < FEWEST_TO_DISAGREE:
        return None
    left_m, right_m = float(median(left)), float(median(right))
    if abs(left_m - right_m) < max(DISAGREEMENT_M, DISAGREEMENT_SHARE * max(left_m, right_m)):
        return None
    return "left" if left_m < right_m else "right"


def sensor_height_m(trial: Trial) -> float | None:
    return trial.sensor_height_m or (trial.height_m and SENSOR_HEIGHT_SHARE * trial.height_m)


def too_brisk(step_s: float, trial: Trial) -> bool:
    """For the inverted pendulum. The cadence shows it, which unlike the speed does not rest on that model."""
    return bool(np.sqrt((sensor_height_m(trial) or 0) / GRAVITY_MPS2) / step_s > BRISKEST_CADENCE)


def from_lumbar(strides: StrideTable, contacts: Contacts, trunk: TrunkSignals, leg_m: float, late_s: float) -> Floats:
    """The inverted pendulum (Zijlstra and Hof 2003): step = 2 √(2 l h − h²), times a constant.

    We depart in h. It is the rise above the line that joins the heights at the step's two contacts, not the whole
    range: the dip after a contact is the knee giving way, which a shuffle has too, and it carries nobody forward.
    In a turn the two steps meet at an angle, and the stride is their chord. `late_s` is how late the contacts are.
    """
    height = trunk.vt_mps2
    for _ in range(2):
        height = integrate(height - smooth(height, trunk.step), trunk.rate_hz)
    height = height - smooth(height, trunk.step)
    middle = np.where(strides.whole, contacts.t[strides.first + 1], (strides.start + strides.end) / 2)
    start, end = np.array([strides.start, middle])[..., None], np.array([middle, strides.end])[..., None]
    path = at(height, (start + (end - start) * _POINTS - late_s) * trunk.rate_hz)
    rise = (path - path[..., :1] - (path[..., -1:] - path[..., :1]) * _POINTS).max(axis=-1)
    rise = np.clip(rise, 0, leg_m)
    first, second = PENDULUM_FACTOR * 2 * np.sqrt(2 * leg_m * rise - rise**2)
    turned = at(trunk.heading_rad, strides.end * trunk.rate_hz) - at(trunk.heading_rad, strides.start * trunk.rate_hz)
    return np.abs(first + second * np.exp(0.5j * turned))


def walkway_speeds(walks: Sequence[Span], turns: Sequence[Turn], contact_s: Floats, walkway_m: float) -> Floats:
    """The walkway's length over each walk's time, pauses left out. NaN for walks that share one length."""
    if len(contact_s) < 2:
        return np.full(len(walks), np.nan)
    length = np.searchsorted([turn.start for turn in turns], [(start + end) / 2 for start, end in walks])
    time_s = moving_time_s(walks, contact_s, float(median(np.diff(contact_s))))
    return np.where(np.bincount(length)[length] == 1, walkway_m / time_s, np.nan)


def from_walkway(strides: StrideTable, walks: Sequence[Span], speeds: Floats) -> Floats:
    """Every stride of a walk has that walk's speed. Strides in turns have none."""
    return np.append(speeds, np.nan)[containing(walks, strides.start, strides.end)] * strides.time_s


def walkway_misfit(lengths_m: Floats, sensed_m: Floats, trial: Trial) -> list[Finding]:
    """The same strides' lengths, from the walkway and roughly from the sensors."""
    known = (lengths_m > 0) & (sensed_m > 0)
    if not known.any() or 1 / WALKWAY_MISFIT < median(sensed_m[known] / lengths_m[known]) < WALKWAY_MISFIT:
        return []
    text = Text(
        "Speed and stride length assume a walkway of {length:g} m, but the steps suggest a very different distance. "
        "Do not rely on them until the length has been checked. With the child's height or with foot sensors, they "
        "need no walkway.",
        length=trial.walkway_m or 0,
    )
    return [Finding("walkway_misfit", "warning", text)]
