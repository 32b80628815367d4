"""Operations on evenly sampled series, all along the first axis and none with a time lag."""

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter1d, uniform_filter1d

from processing._recording import Floats

Indexes = NDArray[np.intp]
Mask = NDArray[np.bool_]

_LONGEST_EXACT_SIGMA = 8


def moving_mean(values: Floats, width: float) -> Floats:
    """Over the odd number of samples nearest to `width`."""
    return uniform_filter1d(values, 2 * int(width / 2) + 1, axis=0, mode="reflect")


def smooth(values: Floats, sigma: float) -> Floats:
    """A Gaussian of `sigma` samples. A wide one is three moving means, whose cost does not grow with the width."""
    if sigma <= _LONGEST_EXACT_SIGMA:
        return gaussian_filter1d(values, sigma, axis=0, mode="reflect", truncate=3.5)
    narrow = 2 * int(sigma - 0.5) + 1
    wide_passes = round(3 * (4 * sigma**2 + 1 - narrow**2) / (4 * narrow + 4))
    for index in range(3):
        values = moving_mean(values, narrow + 2 * (index < wide_passes))
    return values


def band(values: Floats, narrow: float, wide: float) -> Floats:
    """What a Gaussian of `narrow` samples keeps and one of `wide` samples removes. Unlike most filters it never rings."""
    values = smooth(values, narrow)
    return values - smooth(values, wide)


def integrate(values: Floats, rate_hz: float) -> Floats:
    """By the trapezoid rule, from 0."""
    return (np.cumsum(values, axis=0) - (values + values[0]) / 2) / rate_hz


def runs(mask: Mask) -> Indexes:
    """One row for each stretch of True: its first index, and the one after its last."""
    return np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2)


def at(values: Floats, positions: Floats) -> Floats:
    """The series between its samples. Beyond its ends it stays level."""
    return np.interp(positions, np.arange(len(values)), values)


def peak_between(values: Floats, centres: Floats, before: float, after: float) -> Floats:
    """The position of the highest value near each centre, to a fraction of a sample."""
    offsets = np.arange(-round(before), round(after) + 1)
    windows = np.clip(np.rint(centres).astype(np.intp)[:, None] + offsets, 1, len(values) - 2)
    best = windows[np.arange(len(windows)), values[windows].argmax(axis=1)]
    left, middle, right = values[best - 1], values[best], values[best + 1]
    return best + np.clip((right - left) / np.maximum(2 * (2 * middle - left - right), 1e-12), -0.5, 0.5)
