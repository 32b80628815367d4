"""The walker's typical step time, which sets the length of every later window."""

import numpy as np
from scipy import fft

from processing._engine.series import band, moving_mean, peak_between, peaks, thinned
from processing._recording import Floats

SHORTEST_STRIDE_S = 0.45
LONGEST_STRIDE_S = 4.0
USUAL_STEP_S = 0.55
_WORKING_RATE_HZ = 30


def typical_step_s(channels: Floats, rate_hz: float) -> float:
    """Half the time after which all channels repeat: acceleration and angular rate, each as x, y and vertical.

    After one step, three channels repeat and three are mirrored (sideways acceleration, roll and yaw), so with all six
    at equal weight their autocorrelations cancel. After one stride they add. This tells a step from a stride even in
    a limp whose two steps look nothing alike.
    """
    every = max(1, min(int(rate_hz / _WORKING_RATE_HZ), channels.shape[1]))
    rate_hz /= every
    channels = band(thinned(channels.T, every), 0.035 * rate_hz, 0.5 * rate_hz).T
    channels = np.vstack([_evened(group, rate_hz) for group in np.split(channels, [2, 3, 5])])
    longest = min(round(LONGEST_STRIDE_S * rate_hz), channels.shape[1])
    size = fft.next_fast_len(channels.shape[1] + longest, real=True)
    each = fft.irfft(np.abs(fft.rfft(channels, size)) ** 2, size)[:, :longest]
    likeness = _rhythmic(each, round(SHORTEST_STRIDE_S * rate_hz)) @ each
    lags = peaks(likeness)
    lags = lags[(lags >= SHORTEST_STRIDE_S * rate_hz) & (likeness[lags] > 0)]
    if not len(lags):
        return USUAL_STEP_S
    first = lags[likeness[lags] >= 0.7 * likeness[lags].max()][:1]
    return float(peak_between(likeness, first, 0, 0)[0] / rate_hz / 2)


def _rhythmic(likeness: Floats, shortest: int) -> Floats:
    """Each channel's weight: 1, unless it repeats under half as well as the best, as one with only turns does."""
    best = likeness[:, shortest:].max(axis=1, initial=0) / (likeness[:, 0] + 1e-12)
    return np.minimum(1, 2 * best / (best.max() + 1e-12)) ** 2


def _evened(channels: Floats, rate_hz: float) -> Floats:
    """With loud moments, such as turns and jumps, turned down, and with equal power in every direction."""
    loudness = np.abs(moving_mean((channels**2).sum(axis=0), 1.5 * rate_hz))
    channels = channels / np.sqrt(loudness + 0.5 * loudness.mean() + 1e-12)
    power, directions = np.linalg.eigh(channels @ channels.T)
    return (directions / np.sqrt(power + 0.02 * power.max() + 1e-12)).T @ channels
