"""Fourier series of exactly one stride, and the symmetry measures made from them.

Harmonic 1 is the stride frequency; the constant term is never used. Two equal steps give only even harmonics
forward and vertically, and only odd ones from side to side. Arrays hold harmonics 1 to 20 along their last axis.
"""

import numpy as np
from numpy.typing import NDArray

from processing._recording import Floats

Coefficients = NDArray[np.complex128]

HARMONICS = 20
FEWEST_SAMPLES = 2 * HARMONICS + 1
AMPLE_RATE_HZ = 48
"""What such a rate cannot hold lies above 24 Hz, where the smoothing leaves next to nothing at any rate."""
_ORDERS = np.arange(1, HARMONICS + 1)
_ROUNDING = 1e-12


def too_coarse(stride_s: Floats, rate_hz: float) -> NDArray[np.bool_]:
    """Whether each stride lacks harmonics that a higher rate would have shown."""
    return (np.rint(stride_s * rate_hz) < FEWEST_SAMPLES) & (rate_hz < AMPLE_RATE_HZ)


def coefficients(stride: Floats) -> Coefficients:
    """b_k − i·a_k, whose size is the amplitude c_k. `stride` leaves out the sample of the closing contact."""
    spectrum = np.fft.rfft(stride)[..., : HARMONICS + 1] * (2 / stride.shape[-1])
    size = np.abs(spectrum)
    return np.where(size <= _ROUNDING * size[..., :1], 0, spectrum)[..., 1:]


def displacement(acceleration: Coefficients, stride_s: Floats) -> Coefficients:
    """Integrates each harmonic twice, which cannot drift (Sabatini 2015)."""
    return acceleration / -((2 * np.pi * _ORDERS / stride_s[..., None]) ** 2)


def curve(series: Coefficients, points: int) -> Floats:
    """One cycle, with both of its contacts."""
    cycle = np.fft.irfft(np.concatenate([np.zeros_like(series[..., :1]), series], axis=-1), points - 1)
    return np.concatenate([cycle, cycle[..., :1]], axis=-1) * ((points - 1) / 2)


def harmonic_ratio(amplitudes: Floats, *, sideways: bool = False) -> Floats:
    in_phase, out_of_phase = _split(amplitudes, sideways)
    return in_phase / out_of_phase


def energy_index(amplitudes: Floats, *, sideways: bool = False) -> Floats:
    """The in-phase share of the power.

    Of displacement it is the index of Ochoa-Diaz and Padilha (2020); of acceleration, and times 100, the improved
    harmonic ratio of Pasciuto (2015).
    """
    in_phase, out_of_phase = _split(amplitudes**2, sideways)
    return in_phase / (in_phase + out_of_phase)


def amplitude_index(amplitudes: Floats, *, sideways: bool = False) -> Floats:
    """The in-phase share of the first six amplitudes (Minetti 2011)."""
    in_phase, out_of_phase = _split(amplitudes[..., :6], sideways)
    return in_phase / (in_phase + out_of_phase)


def _split(values: Floats, sideways: bool) -> tuple[Floats, Floats]:
    odd, even = values[..., 0::2].sum(axis=-1), values[..., 1::2].sum(axis=-1)
    return (odd, even) if sideways else (even, odd)
