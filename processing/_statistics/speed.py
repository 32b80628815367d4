"""Trunk accelerations rise with walking speed, so a change in speed can pass for a change in trunk control."""

import math

import numpy as np

from processing._recording import Floats
from processing._statistics.intervals import Interval, Values, t_critical

FEWEST_DEGREES_OF_FREEDOM = 8
LARGE_SPEED_CHANGE = 0.10
SMALL_SPEED_CHANGE = 0.03


def slope_within(*, speed: Floats, value: Floats, visit: np.ndarray) -> Interval | None:
    """The rise of a parameter per m/s, from the faster and slower walks of one child on one day.

    Each visit is its own baseline, so neither differences between children nor the therapy enter the slope.
    The arguments hold one entry for each walk. None unless the slope is clearly above zero.
    """
    known = np.isfinite(speed) & np.isfinite(value)
    _, group, sizes = np.unique(visit[known], return_inverse=True, return_counts=True)
    df = len(group) - len(sizes) - 1
    if df < FEWEST_DEGREES_OF_FREEDOM:
        return None
    x, y = (series[known] - (np.bincount(group, series[known]) / sizes)[group] for series in (speed, value))
    if x @ x < 1e-12:
        return None
    slope = float(x @ y / (x @ x))
    error = math.sqrt(((y - slope * x) ** 2).sum() / df / (x @ x))
    interval = Interval.around(slope, t_critical(df) * error)
    return interval if interval.low > 0 else None


def at_equal_speed(change: Values, *, speed_change: Values, slope: float) -> Values:
    return change - slope * speed_change


def speed_may_explain(change: float, *, pre_speed: float, post_speed: float, slope: float | None) -> bool:
    """Speed moved the same way: by a tenth, or by less where the slope then accounts for half of the change."""
    speed_change = post_speed - pre_speed
    if change * speed_change <= 0 or abs(speed_change) < SMALL_SPEED_CHANGE * pre_speed:
        return False
    accounts_for_half = slope is not None and abs(slope * speed_change) >= abs(change) / 2
    return accounts_for_half or abs(speed_change) >= LARGE_SPEED_CHANGE * pre_speed
