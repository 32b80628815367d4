"""Whether a sensor is on a walking foot at all, and which of its movements may be given a length."""

import numpy as np

from processing._engine.feet.path import Path
from processing._engine.feet.segments import norm
from processing._engine.gait import Motion
from processing._engine.series import Mask
from processing._recording import GRAVITY_MPS2, Floats, Sensor

LEAST_TURNING_RAD = 1.0
"""A swinging foot's top angular rate times its stride time is about 10."""
MOST_ROCKING = 0.15
"""Of the top angular rate, at rest. A foot stays under 0.04, an ankle under 0.14."""
MOST_GRAVITY_ERROR = 0.2
PAUSE_STRIDES = 2.0
FEWEST_SWINGS = 2
MOST_LOST = 0.1
"""The share of a movement's samples that may be interpolated or clipped."""
NARROWEST_RANGE_MPS2, NARROWEST_RANGE_RADPS = 19.0, 4.0
"""Just under 2 g and 250°/s. A signal that stays below them has not clipped."""


def like_a_foot(sensor: Sensor, motion: Motion, path: Path) -> Mask:
    """The movements that close, turn as a foot does, and end in a real rest."""
    movements = path.movements
    rate_radps = norm(motion.world_gyr_radps)
    top_radps = movements.segments.max(rate_radps)
    return (
        path.closes
        & (top_radps * movements.stride_s > LEAST_TURNING_RAD)
        & (rate_radps[movements.arrives] < MOST_ROCKING * top_radps)
        & (np.abs(norm(sensor.acc_mps2[movements.arrives]) / GRAVITY_MPS2 - 1) < MOST_GRAVITY_ERROR)
    )


def walking(landings_strides: Floats, foot_like: Mask) -> Mask:
    """The swings of those bouts that are mostly foot-like. So one odd step stays in a walk, and handling goes."""
    bout = np.cumsum(np.diff(landings_strides, prepend=landings_strides[:1]) > PAUSE_STRIDES)
    good, every = np.bincount(bout, foot_like), np.bincount(bout)
    walked = good >= every / 2
    return walked[bout] & np.any(good[walked] >= FEWEST_SWINGS)


def measurable(sensor: Sensor, path: Path) -> Mask:
    """The movements that close, and were recorded from rest to rest with few samples lost."""
    movements, each = path.movements, path.movements.segments
    lost = _clipped(sensor.acc_mps2, NARROWEST_RANGE_MPS2) | _clipped(sensor.gyr_radps, NARROWEST_RANGE_RADPS)
    if sensor.filled is not None:
        lost |= sensor.filled
    count = each.count(lost & each.between(movements.leaves, movements.arrives))
    whole = count <= MOST_LOST * (movements.arrives - movements.leaves)
    whole[0] &= not movements.cut[0]
    whole[-1] &= not movements.cut[1]
    return whole & path.closes


def _clipped(signal: Floats, narrowest_range: float) -> Mask:
    """The samples at the signal's extreme, since few files state their range. Unclipped, there are only one or two."""
    size = np.abs(signal.T, order="C").max(axis=0)
    return size > max(narrowest_range, 0.98 * size.max())
