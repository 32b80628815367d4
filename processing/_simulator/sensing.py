"""What a sensor strapped to a moving segment reads.

Poses come at twice the sensor's rate with `MARGIN` extra points at either end, so that differences are centred.
"""

import numpy as np
from scipy import signal
from scipy.spatial.transform import Rotation

from processing._recording import GRAVITY_MPS2, Floats, Sensor
from processing._simulator.pose import Pose
from processing._simulator.scenario import Kit

MARGIN = 2
LABELS = {"sternum": "Sternum", "lumbar": "Lumbar", "left_foot": "LeftFoot", "right_foot": "RightFoot"}

# Sensor axes as columns in segment axes, and the forward slope of the skin under the sensor in degrees.
_OPAL = {
    "sternum": ([[0, 0, 1], [0, 1, 0], [-1, 0, 0]], -15),
    "lumbar": ([[0, 0, -1], [0, -1, 0], [-1, 0, 0]], 8),
    "left_foot": (np.eye(3), 20),
    "right_foot": (np.eye(3), 20),
}
_EARTH_FIELD_UT = np.array([12.0, 15.5, -45.0])
_MAG_NOISE_UT = 0.3
_SKIN_HZ, _SKIN_DAMPING, _SKIN_LEVER_M = 18.0, 0.25, 0.1


def pose_times_s(samples: int, rate_hz: float) -> Floats:
    return np.arange(-MARGIN, 2 * samples - 1 + MARGIN) / (2 * rate_hz)


def at_samples(values: Floats) -> Floats:
    return values[MARGIN:-MARGIN:2]


def acceleration_mps2(position_m: Floats, rate_hz: float) -> Floats:
    """The second difference averages over two sample periods, as a sensor's anti-aliasing filter does."""
    return np.diff(position_m[::2], 2, axis=0) * rate_hz**2


def _skin_lag_m(position_m: Floats, rate_hz: float) -> Floats:
    """How far a mass on a damped spring lags behind the bone."""
    omega = 2 * np.pi * _SKIN_HZ
    numerator, denominator = signal.bilinear([-1], [1, 2 * _SKIN_DAMPING * omega, omega**2], 2 * rate_hz)
    bone_mps2 = np.pad(np.diff(position_m, 2, axis=0), ((1, 1), (0, 0)), mode="edge") * (2 * rate_hz) ** 2
    return signal.lfilter(numerator, denominator, bone_mps2, axis=0)


def _mounting(site: str, kit: Kit, rng: np.random.Generator) -> Rotation:
    if kit.mounting == "random":
        return Rotation.from_quat(rng.normal(size=4))
    axes, slope_deg = _OPAL[site]
    askew = Rotation.from_rotvec(kit.misalignment_deg * rng.normal(size=3), degrees=True)
    return askew * Rotation.from_euler("y", slope_deg, degrees=True) * Rotation.from_matrix(axes)


def sense(site: str, pose: Pose, kit: Kit, rng: np.random.Generator) -> tuple[Sensor, Rotation]:
    """The sensor, and the rotation that takes its axes to the segment's."""
    mounting = _mounting(site, kit, rng)
    lag_m = kit.wobble * _skin_lag_m(pose.position_m, kit.rate_hz)
    rocking = Rotation.from_rotvec(np.cross([0, 0, 1], lag_m) / _SKIN_LEVER_M)
    rotation = rocking * pose.rotation * mounting
    to_sensor = rotation[MARGIN:-MARGIN:2].inv()
    acc = to_sensor.apply(acceleration_mps2(pose.position_m + lag_m, kit.rate_hz) + np.array([0, 0, GRAVITY_MPS2]))
    halfway = rotation[1::2]
    gyr = (halfway[:-1].inv() * halfway[1:]).as_rotvec() * kit.rate_hz
    acc += kit.acc_bias_mps2 * rng.normal(size=3) + kit.acc_noise_mps2 * rng.normal(size=acc.shape)
    gyr += kit.gyr_bias_radps * rng.normal(size=3) + kit.gyr_noise_radps * rng.normal(size=gyr.shape)
    mag = to_sensor.apply(_EARTH_FIELD_UT) + _MAG_NOISE_UT * rng.normal(size=acc.shape) if kit.magnetometer else None
    return Sensor(LABELS[site], site, np.ascontiguousarray(acc), np.ascontiguousarray(gyr), mag), mounting
