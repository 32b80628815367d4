"""What yaw is counted from. Without a magnetometer every sensor's heading starts anywhere and drifts."""

from collections.abc import Sequence

import numpy as np
from scipy.ndimage import correlate1d

from processing._engine.series import moving_mean, unwrapped
from processing._parameters.strides import Strides
from processing._recording import Floats, Span
from processing._result import Walk
from processing._runs import runs

HEADING_REACH_STRIDES = 6
DRIFT_SIGMA_S = 15.0
DRIFT_EXTRAPOLATION_S = 5.0
SLOPE_PENALTY_S2 = 200.0
"""(scatter of a stride's mean twist ÷ likely change of drift)², about (1.4° ÷ 0.1°/s)²: few strides show none."""


def walk_heading_rad(heading_rad: Floats, strides: Strides, walks: Sequence[Walk]) -> Floats:
    """Each walk's mean heading, as a series; in a long walk, the mean of the strides nearby.

    Between walks it turns with the body, so that yaw stays continuous.
    """
    time_s = np.arange(strides.samples) / strides.rate_hz
    course = moving_mean(heading_rad, strides.typical_samples)
    of_stride, middle_s = strides.means(heading_rad), (strides.start + strides.end) / 2
    offset = np.full(strides.samples, np.nan)
    for index, walk in enumerate(walks):
        members = np.flatnonzero(strides.walk == index)
        members = members[strides.steady[members]] if strides.steady[members].any() else members
        if len(members):
            inside = slice(int(walk.start * strides.rate_hz), int(walk.end * strides.rate_hz) + 2)
            nearby = _nearby_mean(of_stride[members], 2 * HEADING_REACH_STRIDES)
            offset[inside] = np.interp(time_s[inside], middle_s[members], nearby) - course[inside]
    known = np.flatnonzero(np.isfinite(offset))
    if not len(known):
        return course
    reference = course + np.interp(time_s, time_s[known], offset[known])
    reference[: known[0]], reference[known[-1] :] = reference[known[0]], reference[known[-1]]
    return reference


def _nearby_mean(values: Floats, reach: int) -> Floats:
    window = np.ones(2 * reach + 1)
    return (np.convolve(values, window) / np.convolve(np.ones(len(values)), window))[reach:-reach]


def drift_rad(difference_rad: Floats, strides: Strides, standing: Span | None, gaps: Sequence[Span] = ()) -> Floats:
    """The part of the difference between two sensors' headings that is drift and not twist.

    Two parts of one trunk cannot keep turning against each other, so the slow trend of the difference is drift.
    The trend is followed back to the standing, where the twist is zero by definition. A twist that the child takes
    up on setting off is thus kept, and one that builds up over a minute is lost.
    """
    time_s = np.arange(strides.samples) / strides.rate_hz
    middle_s = (strides.start + strides.end)[strides.typical] / 2
    drift = time_s * _typical_rate_radps(difference_rad, strides)
    drift += _lost_in_gaps_rad(difference_rad - drift, strides, gaps)
    drift += np.interp(
        time_s, *_local_line(middle_s, unwrapped(strides.means(difference_rad - drift)[strides.typical]))
    )
    if standing:
        # Of a long standing, the seconds nearest to the walking.
        nearest_s = np.clip(middle_s[np.abs(middle_s - np.mean(standing)).argmin()], *standing)
        anchor = (time_s >= standing[0]) & (time_s < standing[1]) & (np.abs(time_s - nearest_s) < 3)
        drift += unwrapped(difference_rad[anchor] - drift[anchor]).mean()
    return drift


def _lost_in_gaps_rad(difference_rad: Floats, strides: Strides, gaps: Sequence[Span]) -> Floats:
    """A sensor misses whatever the body turns while it loses samples. The twist is taken to be the same afterwards."""
    jumps, reach = np.zeros(strides.samples), round(strides.typical_samples)
    lost = np.zeros(strides.samples, dtype=bool)
    for start, end in gaps:
        lost[int(start * strides.rate_hz) : int(end * strides.rate_hz) + 1] = True
    edges = [0, *runs(lost).ravel().tolist(), strides.samples]
    for since, first, stop, until in zip(edges[::2], edges[1::2], edges[2::2], edges[3::2], strict=False):
        before = difference_rad[max(since, first - reach) : first]
        after = difference_rad[stop : min(until, stop + reach)]
        if len(before) and len(after):
            jumps[first:stop] = (after.mean() - before.mean()) / (stop - first)
    return np.cumsum(jumps)


def _typical_rate_radps(angle_rad: Floats, strides: Strides) -> float:
    """A gyroscope that never rested can be off by several °/s. The median ignores turns and changes of posture."""
    lag = round(min(2 * strides.typical_samples, strides.samples / 2))
    return float(np.median(angle_rad[lag:] - angle_rad[:-lag])) * strides.rate_hz / lag


def _local_line(time_s: Floats, values: Floats) -> tuple[Floats, Floats]:
    """Local linear regression with Gaussian weights, at each whole second that has data and just beyond both ends."""
    second = np.rint(time_s).astype(np.intp)
    count, total = np.bincount(second).astype(float), np.bincount(second, values).astype(float)
    lag_s = np.arange(-3 * DRIFT_SIGMA_S, 3 * DRIFT_SIGMA_S + 1)
    weight, knots = np.exp(-0.5 * (lag_s / DRIFT_SIGMA_S) ** 2), np.flatnonzero(count)

    def moment(series: Floats, power: int) -> Floats:
        return correlate1d(series, weight * lag_s**power, mode="constant")[knots]

    n, t, tt, y, ty = moment(count, 0), moment(count, 1), moment(count, 2), moment(total, 0), moment(total, 1)
    slope = (ty - t * y / n) / (tt - t * t / n + SLOPE_PENALTY_S2)
    level = (y - slope * t) / n
    beyond = DRIFT_EXTRAPOLATION_S
    return (
        np.concatenate([[knots[0] - beyond], knots, [knots[-1] + beyond]]),
        np.concatenate([[level[0] - beyond * slope[0]], level, [level[-1] + beyond * slope[-1]]]),
    )
