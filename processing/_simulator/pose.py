"""A body segment's path through the room, and the helpers that shape it.

Room axes: x along the first walk, y to its left, z up. Segment axes: x forward, y left, z up.
"""

from dataclasses import dataclass

import numpy as np
from scipy import fft
from scipy.spatial.transform import Rotation

from processing._recording import Floats


@dataclass(frozen=True, eq=False)
class Pose:
    """`position_m` is the point under the sensor. `angles_rad` are roll, pitch and yaw, applied in that order."""

    position_m: Floats
    angles_rad: Floats

    @property
    def rotation(self) -> Rotation:
        return Rotation.from_euler("xyz", self.angles_rad)


def about_vertical(vectors: Floats, angle_rad: Floats) -> Floats:
    cos, sin = np.cos(angle_rad), np.sin(angle_rad)
    x, y, z = vectors.T
    return np.column_stack([cos * x - sin * y, sin * x + cos * y, z])


def ease(share: Floats) -> Floats:
    """From 0 to 1 without a jump in speed or acceleration."""
    share = np.clip(share, 0, 1)
    return share**3 * (10 - 15 * share + 6 * share**2)


def wander(rng: np.random.Generator, time_s: Floats, band_hz: tuple[float, float], integrals: int = 0) -> Floats:
    """Three columns of noise in a band with an RMS of 1, integrated `integrals` times."""
    count = fft.next_fast_len(len(time_s), real=True)
    frequency_hz = fft.rfftfreq(count, time_s[1] - time_s[0])
    inside = np.flatnonzero((frequency_hz >= band_hz[0]) & (frequency_hz <= band_hz[1]))
    spectrum = np.zeros((len(frequency_hz), 3), dtype=complex)
    amplitude = count / np.sqrt(2 * max(len(inside), 1)) / (2 * np.pi * frequency_hz[inside, None]) ** integrals
    spectrum[inside] = amplitude * np.exp(2j * np.pi * rng.random((len(inside), 3)))
    return fft.irfft(spectrum, count, axis=0)[: len(time_s)]


def hop_height_m(time_s: Floats, take_offs_s: tuple[float, ...], *, knees_bend: bool) -> Floats:
    """A flight of a quarter of a second from each take-off. The trunk dips before and after it, the feet do not."""
    flight_s, bend_s = 0.25, 0.3
    launch_mps = 9.81 * flight_s / 2
    height_m = np.zeros_like(time_s)
    for take_off_s in take_offs_s:
        since_s = time_s - take_off_s
        height_m += np.maximum(0, 9.81 / 2 * since_s * (flight_s - since_s))
        if knees_bend:
            grounded = np.clip((np.abs(since_s - flight_s / 2) - flight_s / 2) / bend_s, 0, 1)
            height_m -= launch_mps * bend_s * grounded * (1 - grounded) ** 2
    return height_m
