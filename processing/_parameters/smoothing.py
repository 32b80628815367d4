"""The low-pass filters that the setting `smoothing` chooses between."""

from functools import lru_cache

import numpy as np
from scipy.ndimage import uniform_filter1d
from scipy.signal import butter, sosfilt

from processing._recording import Floats
from processing._settings import Settings

CUTOFF_HZ = 20.0
MOVING_AVERAGE_S = 6 / 128


def smoothed(series: Floats, rate_hz: float, settings: Settings) -> Floats:
    """Along the last axis. The series must be free of gravity, because the Butterworth filter starts from zero."""
    if settings.smoothing == "moving_average":
        return uniform_filter1d(series, max(1, round(MOVING_AVERAGE_S * rate_hz)), axis=-1)
    if rate_hz <= 2.2 * CUTOFF_HZ:
        return series
    sections = _butterworth(rate_hz)
    return np.ascontiguousarray(sosfilt(sections, sosfilt(sections, series[..., ::-1])[..., ::-1]))


@lru_cache(maxsize=16)
def _butterworth(rate_hz: float) -> Floats:
    return butter(4, CUTOFF_HZ, fs=rate_hz, output="sos")
