"""Operations on evenly sampled series, all along the first axis and none with a time lag."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import correlate1d, uniform_filter1d

from processing._recording import Floats, Span

Indexes = NDArray[np.intp]
Mask = NDArray[np.bool_]
Complexes = NDArray[np.complex128]
Series = TypeVar("Series", Floats, Complexes)

_LONGEST_EXACT_SIGMA = 8


def moving_mean(values: Series, width: float) -> Series:
    """Over the odd number of samples nearest to `width`."""
    return uniform_filter1d(values, 2 * int(width / 2) + 1, axis=0, output=np.empty_like(values))


def smooth(values: Series, sigma: float) -> Series:
    """A Gaussian of `sigma` samples. A wide one is three moving means, whose cost does not grow with the width."""
    if sigma <= _LONGEST_EXACT_SIGMA:
        reach = int(3.5 * sigma + 0.5)
        weights = np.exp(np.arange(-reach, reach + 1) ** 2 * (-0.5 / sigma**2))
        return correlate1d(values, weights / weights.sum(), axis=0, output=np.empty_like(values))
    narrow = 2 * int(sigma - 0.5) + 1
    wide_passes = round(3 * (4 * sigma**2 + 1 - narrow**2) / (4 * narrow + 4))
    for index in range(3):
        values = moving_mean(values, narrow + 2 * (index < wide_passes))
    return values


def band(values: Series, narrow: float, wide: float) -> Series:
    """What a Gaussian of `narrow` samples keeps and one of `wide` samples removes. It never rings."""
    values = smooth(values, narrow)
    return values - smooth(values, wide)


def integrate(values: Floats, rate_hz: float) -> Floats:
    """By the trapezoid rule, from 0."""
    return (np.cumsum(values, axis=0) - (values + values[0]) / 2) / rate_hz


def median(values: Floats) -> Floats:
    """A tenth of the cost of NumPy's on short series, of which we take many."""
    ordered = np.sort(values, axis=0)
    return (ordered[len(ordered) // 2] + ordered[(len(ordered) - 1) // 2]) / 2


def slope(values: Series) -> Series:
    """The change per sample, by central differences; 0 at both ends."""
    change = np.zeros(len(values), values.dtype)
    change[1:-1] = 0.5 * (values[2:] - values[:-2])
    return change


def thinned(values: Series, every: int) -> Series:
    """Each `every`-th sample, with what lies between averaged in."""
    return moving_mean(values, every)[::every]


def unwrapped(angle_rad: Floats) -> Floats:
    return angle_rad - 2 * np.pi * np.cumsum(np.rint(np.diff(angle_rad, prepend=angle_rad[0]) / (2 * np.pi)))


def at(values: Floats, positions: Floats | Indexes) -> Floats:
    """The series between its samples. Beyond its ends it stays level."""
    positions = np.minimum(np.maximum(positions, 0), len(values) - 1)
    before = positions.astype(np.intp)
    low = values[before]
    return low + (values[np.minimum(before + 1, len(values) - 1)] - low) * (positions - before)


def peak_between(values: Floats, centres: Floats | Indexes, before: float, after: float) -> Floats:
    """The position of the highest value near each centre, to a fraction of a sample."""
    offsets = np.arange(-round(before), round(after) + 1)
    windows = np.clip(np.rint(centres).astype(np.intp)[:, None] + offsets, 1, len(values) - 2)
    best = windows[np.arange(len(windows)), values[windows].argmax(axis=1)]
    left, middle, right = values[best - 1], values[best], values[best + 1]
    return best + np.clip((right - left) / np.maximum(2 * (2 * middle - left - right), 1e-12), -0.5, 0.5)


def peaks(values: Floats) -> Indexes:
    return np.flatnonzero((values[1:-1] > values[:-2]) & (values[1:-1] >= values[2:])) + 1


def overlaps(start: Floats, end: Floats, spans: Sequence[Span] | Floats) -> Mask:
    """Whether each interval reaches into any of the spans. To touch one is not enough."""
    starts, ends = np.sort(np.reshape(spans, (-1, 2)), axis=0).T
    return np.searchsorted(starts, end) > np.searchsorted(ends, start, side="right")
