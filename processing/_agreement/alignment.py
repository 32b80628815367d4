"""Where in the sensors' recording an optical recording belongs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.signal import correlate, correlation_lags, find_peaks

from processing._recording import Floats

_LEAST_OVERLAP = 0.7
_LEAST_MOVEMENT = 0.1
_RIVAL_APART_S = 0.3
_CLEAR_MISFIT_RATIO = 1.5


@dataclass(frozen=True)
class Alignment:
    """The optical recording starts `lag_s` after the sensors'. `ambiguous`: another stride fits nearly as well."""

    lag_s: float
    r: float
    ambiguous: bool


def align(pairs: Sequence[tuple[Floats, Floats]], rate_hz: float) -> Alignment | None:
    """By the correlation of all (sensors, reference) pairs together, each about its mean where the two overlap.

    The reference may have gaps. A lag counts only if the overlap holds much of the movement, because any two
    recordings of standing look alike.
    """
    lags = correlation_lags(len(pairs[0][0]), len(pairs[0][1]))
    overlap, product, own, other = np.sum([_sums(*pair) for pair in pairs], axis=0)
    usable = (overlap >= _LEAST_OVERLAP * overlap.max()) & (
        np.minimum(own, other) > _LEAST_MOVEMENT * other.max() + 1e-6
    )
    if not usable.any():
        return None
    r = np.full(len(lags), -1.0)
    r[usable] = product[usable] / np.sqrt(own[usable] * other[usable])
    best = int(r.argmax())
    rivals = [r[peak] for peak in find_peaks(r)[0] if abs(peak - best) > _RIVAL_APART_S * rate_hz]
    shift = 0.0
    if 0 < best < len(r) - 1 and usable[best - 1] and usable[best + 1]:
        shift = (r[best + 1] - r[best - 1]) / max(2 * (2 * r[best] - r[best - 1] - r[best + 1]), 1e-12)
    ambiguous = 1 - max(rivals, default=-1) < _CLEAR_MISFIT_RATIO * (1 - r[best]) + 1e-4
    return Alignment(float((lags[best] + shift) / rate_hz), float(r[best]), bool(ambiguous))


def _sums(sensors: Floats, reference: Floats) -> Floats:
    """At every lag: the samples in common, and over them the centred sum of products and both sums of squares."""
    everywhere, seen = np.ones(len(sensors)), np.isfinite(reference).astype(float)
    x, y = sensors - sensors.mean(), np.nan_to_num(reference - np.nanmean(reference))
    count, sum_x, sum_y, xy, xx, yy = (
        correlate(first, second, method="fft")
        for first, second in (
            (everywhere, seen),
            (x, seen),
            (everywhere, y),
            (x, y),
            (x * x, seen),
            (everywhere, y * y),
        )
    )
    divisor = np.maximum(count, 1)
    return np.array([count, xy - sum_x * sum_y / divisor, xx - sum_x**2 / divisor, yy - sum_y**2 / divisor])
