"""Each sensor's orientation over time, and its signals in world axes."""

import numpy as np
from vqf import offlineVQF

from processing._engine import quaternions
from processing._engine.gait import Motion
from processing._recording import GRAVITY_MPS2, Floats, Sensor
from processing._settings import Settings
from processing._sites import SPINE_SITES

REST_S = 1.0
REST_GYR_SD_RADPS = np.radians(1.5)
LARGEST_BIAS_RADPS = np.radians(20.0)

SPINE_TAU_S = 4.5
"""How slowly VQF follows the accelerometer on the trunk.

Walking a few metres back and forth is an acceleration with a period near 10 s, which its own 3 s reads as a tilt of 1°.
"""


def track(sensor: Sensor, rate_hz: float, settings: Settings) -> Motion:
    """Follow one sensor with the filter that `settings` names. The world rate is free of the gyroscope's bias.

    The default is the offline form of VQF (Laidig and Seel 2023), which runs both ways in time and so needs no
    time to settle. The magnetometer is used only if it is asked for and present.
    """
    acc = np.ascontiguousarray(sensor.acc_mps2, dtype=float)
    gyr = sensor.gyr_radps - _resting_bias(sensor.gyr_radps, rate_hz)
    mag = sensor.mag_ut if settings.magnetometer else None
    if settings.orientation == "vqf":
        mag = None if mag is None else np.ascontiguousarray(mag, dtype=float)
        tuning = {"tauAcc": SPINE_TAU_S} if sensor.site in SPINE_SITES else {}
        estimate = offlineVQF(_between_samples(gyr), acc, mag, 1 / rate_hz, tuning)
        quat = estimate["quat6D" if mag is None else "quat9D"]
        gyr = gyr - estimate["bias"]
    else:
        from processing._engine import orientation_ahrs  # ahrs is slow to import and seldom used

        quat = orientation_ahrs.estimate(settings.orientation, _between_samples(gyr), acc, mag, rate_hz)
    world_acc = quaternions.rotate(quat, acc)
    world_acc[:, 2] -= GRAVITY_MPS2
    return Motion(quat, world_acc, quaternions.rotate(quat, gyr))


def _between_samples(gyr_radps: Floats) -> Floats:
    """The mean rate since the previous sample. Without it, every filter runs half a sample ahead."""
    between = np.array(gyr_radps, dtype=float, order="C")
    between[1:] = (gyr_radps[1:] + gyr_radps[:-1]) / 2
    return between


def _resting_bias(gyr_radps: Floats, rate_hz: float) -> Floats:
    """The gyroscope's reading at rest; zero if it never rests.

    VQF follows a bias only up to 2°/s, and the other filters follow none.
    """
    size = max(2, round(REST_S * rate_hz))
    seconds = np.ascontiguousarray(gyr_radps[: len(gyr_radps) // size * size].T).reshape(3, -1, size)
    means, unrest = seconds.mean(axis=2), seconds.std(axis=2).max(axis=0)
    resting = (unrest < REST_GYR_SD_RADPS) & (np.abs(means) < LARGEST_BIAS_RADPS).all(axis=0)
    if not resting.any():
        return np.zeros(3)
    stillest = resting & (unrest <= 2 * unrest[resting].min())  # a slow lean is smooth, but less so than rest
    return np.median(means[:, stillest], axis=1)
