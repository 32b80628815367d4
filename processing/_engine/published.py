"""The two ways in which Guzman Alfaro (2024) finds steps in the trunk, with thresholds that set themselves.

The thesis gives no side; ours is read from the sway, as in the default method. Neither way gives final contacts.
"""

import numpy as np
from scipy.ndimage import uniform_filter1d
from scipy.signal import butter, find_peaks, oaconvolve, sosfiltfilt

from processing._engine.chain import best_chain
from processing._engine.contacts import Contacts
from processing._engine.series import Indexes, Mask, integrate, peak_between, peaks
from processing._engine.trunk_contacts import leftness
from processing._engine.trunk_signals import TrunkSignals
from processing._recording import Floats, Sensor

MOVING_AVERAGE_S = 6 / 128
BAND_PER_STEP = (0.5, 1.5)
"""The published 1 to 3 Hz, at 120 steps a minute."""
CONFIRMED_WITHIN_S = 0.05
TROUGH_WITHIN_S = (0.02, 0.25)
LATEST_TROUGH_STEPS = 0.75
"""Without a heel strike the trough comes half a step after the peak, or later."""
LEAST_PROMINENCE = 0.25
"""Of the median step's."""
_CERTAIN = 20.0


def lowest_points(trunk: TrunkSignals, sensor: Sensor) -> Contacts:
    """Double support, where the twice integrated vertical acceleration is lowest. That is a little after contact."""
    vertical = _along(sensor, trunk.up, trunk.rate_hz)
    edges = np.minimum(np.divide(BAND_PER_STEP, trunk.step), 0.45)
    sections = butter(2, edges, "bandpass", fs=1, output="sos")
    height = integrate(integrate(vertical, trunk.rate_hz), trunk.rate_hz)
    depth = -sosfiltfilt(sections, height, padlen=min(len(height) - 1, round(4 * trunk.step)))
    return _with_sides(trunk, depth, _step_peaks(trunk, depth))


def forward_peaks(trunk: TrunkSignals, sensor: Sensor) -> Contacts:
    """Peaks of forward acceleration that a Morlet wavelet confirms and that a trough follows."""
    forward, rate_hz = _along(sensor, trunk.forward, trunk.rate_hz), trunk.rate_hz
    found = peaks(forward)
    confirmed = peaks(oaconvolve(forward, _morlets(trunk.step), mode="same"))
    reach = np.float64(CONFIRMED_WITHIN_S * rate_hz)
    found = found[_any_between(confirmed, found - reach, found + reach)]
    soonest, latest = np.multiply(TROUGH_WITHIN_S, rate_hz)
    latest = max(latest, LATEST_TROUGH_STEPS * trunk.step)
    found = found[_any_between(peaks(-forward), found + soonest, found + latest)]
    troughs = np.rint(peak_between(-forward, found, -soonest, latest)).astype(np.intp)
    drops = np.zeros_like(forward)
    drops[found] = forward[found] - forward[troughs]
    return _with_sides(trunk, forward, _step_peaks(trunk, drops))


METHODS = {"displacement": (lowest_points, 0.12), "wavelet": (forward_peaks, 0.0)}
"""By the setting `events`, each with how many steps after the true contact its event lies."""


def _along(sensor: Sensor, direction: Floats, rate_hz: float) -> Floats:
    """Acceleration along an axis that is fixed to the sensor, less its mean, under the published moving average."""
    values = sensor.acc_mps2 @ direction
    return uniform_filter1d(values - values.mean(), max(1, round(MOVING_AVERAGE_S * rate_hz)))


def _morlets(step: float) -> Floats:
    """The sum of real Morlet wavelets at one to four times the step frequency."""
    cycles = np.outer([1, 2, 3, 4], np.arange(-round(3 * step), round(3 * step) + 1) / step)
    wavelets = np.cos(2 * np.pi * cycles) * np.exp(-((2 * np.pi * cycles / 5) ** 2) / 2)
    return np.array([1, 2, 3, 4]) @ wavelets


def _any_between(positions: Indexes, low: Floats, high: Floats) -> Mask:
    return np.searchsorted(positions, high, side="right") > np.searchsorted(positions, low)


def _step_peaks(trunk: TrunkSignals, values: Floats) -> Indexes:
    found, measured = find_peaks(values, distance=max(1, 0.6 * trunk.step), prominence=0, wlen=2 * trunk.step + 2)
    found, prominence = found[trunk.moving[found]], measured["prominences"][trunk.moving[found]]
    return found[prominence >= LEAST_PROMINENCE * np.median(prominence)] if len(found) else found


def _with_sides(trunk: TrunkSignals, values: Floats, found: Indexes) -> Contacts:
    if not len(found):
        return Contacts.none()
    chosen, left = best_chain(found / trunk.step, np.full(len(found), _CERTAIN), leftness(trunk, found))
    return Contacts(peak_between(values, found[chosen], 0, 0) / trunk.rate_hz, left)
