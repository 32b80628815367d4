"""A trunk sensor's signals in the walker's own directions, however it was strapped on."""

from dataclasses import dataclass

import numpy as np
from scipy import fft
from scipy.signal import find_peaks

from processing._engine import quaternions
from processing._engine.gait import Motion
from processing._engine.series import band, integrate, smooth
from processing._recording import Floats, Sensor

SHORTEST_STRIDE_S = 0.45
LONGEST_STRIDE_S = 4.0
USUAL_STEP_S = 0.55


@dataclass(frozen=True, eq=False)
class TrunkSignals:
    """Accelerations are level and free of gravity. `forward` is in the sensor's axes, and `step_s` is typical."""

    site: str
    rate_hz: float
    step_s: float
    forward: Floats
    ap_mps2: Floats
    ml_mps2: Floats
    vt_mps2: Floats
    roll_radps: Floats
    yaw_radps: Floats
    heading_rad: Floats
    tilt_rad: Floats

    @property
    def step(self) -> float:
        """Samples in a step: the unit of every window."""
        return self.step_s * self.rate_hz


def trunk_signals(site: str, sensor: Sensor, motion: Motion, rate_hz: float) -> TrunkSignals:
    vertical = np.ascontiguousarray(motion.world_acc_mps2[:, 2])
    bounce = np.minimum(smooth(band(vertical, 0.03 * rate_hz, 0.4 * rate_hz) ** 2, 0.5 * rate_hz), 1.0)
    to_sensor = quaternions.inverse(quaternions.levelling((bounce + 1e-9) @ sensor.acc_mps2))
    w, x, y, z = quaternions.multiply(motion.quat, to_sensor).T
    heading = np.unwrap(2 * np.arctan2(z, w))
    unturn = np.exp(-1j * heading)
    level_acc = (motion.world_acc_mps2[:, 0] + 1j * motion.world_acc_mps2[:, 1]) * unturn
    level_gyr = (motion.world_gyr_radps[:, 0] + 1j * motion.world_gyr_radps[:, 1]) * unturn
    step_s = _step_time_s(vertical, level_acc, rate_hz)
    angle = _forward_angle(vertical, level_acc, step_s * rate_hz)
    level_acc *= np.exp(-1j * angle)
    return TrunkSignals(
        site=site,
        rate_hz=rate_hz,
        step_s=step_s,
        forward=quaternions.rotate(to_sensor, np.array([np.cos(angle), np.sin(angle), 0.0])),
        ap_mps2=level_acc.real,
        ml_mps2=level_acc.imag,
        vt_mps2=vertical,
        roll_radps=(level_gyr * np.exp(-1j * angle)).real,
        yaw_radps=motion.world_gyr_radps[:, 2],
        heading_rad=heading - heading[0],
        tilt_rad=2 * np.arcsin(np.minimum(np.hypot(x, y), 1)),
    )


def _step_time_s(vertical, level, rate_hz):
    x = band(np.column_stack([vertical, level.real, level.imag]), 0.04 * rate_hz, 0.8 * rate_hz)
    size = fft.next_fast_len(len(x) + round(LONGEST_STRIDE_S * rate_hz), real=True)
    acf = fft.irfft(np.abs(fft.rfft(x, size, axis=0)) ** 2, size, axis=0)[: round(LONGEST_STRIDE_S * rate_hz)]
    acf = acf[:, 0] / (acf[0, 0] + 1e-12)
    peaks = find_peaks(acf)[0]
    peaks = peaks[peaks > SHORTEST_STRIDE_S / 2 * rate_hz]
    if not len(peaks) or acf[peaks].max() <= 0:
        return USUAL_STEP_S
    return peaks[acf[peaks] >= 0.5 * acf[peaks].max()][0] / rate_hz


def _forward_angle(vertical, level, step):
    rise = band(integrate(vertical, 1), 0.2 * step, 0.3 * step)
    return float(np.angle(-(rise @ level)))
