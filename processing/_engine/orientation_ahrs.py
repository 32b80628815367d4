"""The EKF, Madgwick and complementary filters of `ahrs`, brought to our axes and to the recording's rate."""

import numpy as np
from ahrs.filters import EKF, Complementary, Madgwick
from scipy.ndimage import uniform_filter1d
from scipy.spatial.transform import Rotation

from processing._engine import quaternions
from processing._recording import GRAVITY_MPS2, Floats
from processing._settings import Orientation

PUBLISHED_GAIN = 0.95
PUBLISHED_RATE_HZ = 128.0
NORTH_WINDOW_S = 18.0


def estimate(name: Orientation, gyr_radps: Floats, acc_mps2: Floats, mag_ut: Floats | None, rate_hz: float) -> Floats:
    """Quaternions from the sensor's axes to a world with z up.

    The signals are levelled first, as the published method does: the complementary filter works in Euler angles,
    which are singular for a sensor whose x axis is vertical.
    """
    level = quaternions.levelling(acc_mps2.mean(axis=0))
    gyr, acc = quaternions.rotate(level, gyr_radps), quaternions.rotate(level, acc_mps2)
    acc[~acc.any(axis=1), 2] = GRAVITY_MPS2  # ahrs divides by the length
    start = quaternions.levelling(acc[: max(1, round(rate_hz))].mean(axis=0))
    if name == "ekf":
        # In ahrs 0.4 it is "NED" that expects a resting accelerometer to read +z. The magnetic reference is unused,
        # but without one the library loads a model of the earth's field.
        quat = EKF(gyr, acc, frequency=float(rate_hz), frame="NED", q0=start, P=np.eye(4) * 1e-4, magnetic_ref=60.0).Q
    elif name == "madgwick":
        quat = Madgwick(gyr, acc, frequency=float(rate_hz), q0=start).Q
    else:
        quat = _complementary(gyr, acc, rate_hz)
    quat = quaternions.multiply(np.asarray(quat), level)
    return quat if mag_ut is None else _towards_north(quat, mag_ut, rate_hz)


def _complementary(gyr_radps: Floats, acc_mps2: Floats, rate_hz: float) -> Floats:
    """Keeps the published time constant at any rate. ahrs gives no heading here, so the vertical rate is summed."""
    gain = PUBLISHED_GAIN ** (PUBLISHED_RATE_HZ / rate_hz)
    angles = Complementary(gyr_radps, acc_mps2, frequency=float(rate_hz), gain=gain).W
    angles[:, 2] = np.cumsum(gyr_radps[:, 2]) / rate_hz
    return Rotation.from_euler("xyz", angles).as_quat(scalar_first=True)


def _towards_north(quat: Floats, mag_ut: Floats, rate_hz: float) -> Floats:
    """Turn the heading so that the field points along y, as VQF does. A disturbed field cannot then tilt the sensor."""
    field = uniform_filter1d(quaternions.rotate(quat, mag_ut), round(NORTH_WINDOW_S * rate_hz), axis=0)
    return quaternions.multiply(quaternions.about_vertical(np.arctan2(field[:, 0], field[:, 1])), quat)
